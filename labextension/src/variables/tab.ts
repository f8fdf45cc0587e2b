import { Widget } from "@lumino/widgets";
import type { SavedGrid } from "../../../wire/grid";
import type { ValuePath, VariablesAnswers } from "../../../wire/variables";
import { element, setText } from "../dom";
import { LiveSettings } from "../grid/settings";
import type { GridView } from "../grid/view";
import { pathText } from "./rows";
import type { Subject } from "./subject";

const RETRY_MS = 1000;
/** What the grid's header, column names, scroll bar and footer take of the tab's height, and what a row adds to its text. */
const CHROME_PIXELS = 115;
const ROW_MARGIN_PIXELS = 9;

/** One variable as a grid that fills a tab, and shows the new value after each run. */
export class VariableTab extends Widget {
  private readonly note = element("p", "gramian-Variables-note");
  private readonly content = element("div", "gramian-Output-parts");
  private readonly settings = new LiveSettings();
  private readonly resizing = new ResizeObserver(() => requestAnimationFrame(() => this.fitView()));
  private view: GridView | undefined;
  private grid: SavedGrid | undefined;
  private refreshes = 0;
  private wantsFocus = false;

  constructor(
    readonly subject: Subject,
    readonly path: ValuePath,
    private readonly gridSettings: LiveSettings,
  ) {
    super();
    this.node.classList.add("gramian-VariableTab", "gramian-Output");
    this.node.tabIndex = -1;
    this.note.role = "status";
    this.node.append(this.note, this.content);
    Object.assign(this.title, { label: pathText(path), closable: true });
    this.title.caption = `${pathText(path)} in ${subject.context.name}`;
    this.resizing.observe(this.node);
    subject.outdated.connect(this.refresh, this);
    gridSettings.changed.connect(this.fitView, this);
  }

  override dispose(): void {
    if (this.isDisposed) return;
    this.resizing.disconnect();
    this.clear();
    super.dispose();
  }

  protected override onCloseRequest(): void {
    this.dispose();
  }

  protected override onAfterAttach(): void {
    void this.refresh();
  }

  protected override onAfterShow(): void {
    void this.refresh();
  }

  protected override onActivateRequest(): void {
    this.wantsFocus = !this.view;
    this.focusCells();
  }

  private focusCells(): void {
    (this.content.querySelector<HTMLElement>('[role="application"]') ?? this.node).focus();
  }

  private async refresh(): Promise<void> {
    const refresh = ++this.refreshes;
    if (!this.isVisible) return;
    const [reply, { GridView }] = await Promise.all([
      this.subject.ask({ action: "grid", path: this.path }),
      import("../grid/view"),
    ]);
    if (this.isDisposed || refresh !== this.refreshes)
      return this.release(reply?.status === "ok" ? reply.grid : undefined);
    if (reply?.status === "ok") return this.display(reply, GridView);
    if (reply?.status === "busy") {
      setTimeout(() => refresh === this.refreshes && void this.refresh(), RETRY_MS);
      return setText(this.note, "Code is running. The value is brought up to date when it ends.");
    }
    this.clear();
    const absence = reply ? `There is no ${pathText(this.path)} in the kernel now.` : "No Gramian kernel answers.";
    setText(this.note, reply?.status === "error" ? reply.evalue : absence);
  }

  private display({ grid, text = "" }: VariablesAnswers["grid"], View: typeof GridView): void {
    setText(this.note, "");
    if (grid && JSON.stringify(grid) === JSON.stringify(this.grid)) return;
    const hadFocus = this.node.contains(document.activeElement);
    const place = this.view?.place;
    this.clear();
    this.grid = grid;
    this.view = grid && new View(grid, pathText(this.path), this.settings, this.subject);
    if (this.view && place) this.view.place = place;
    this.content.append(this.view?.node ?? element("div", "gramian-Output-text", element("pre", "", text)));
    this.fitView();
    if (hadFocus || this.wantsFocus) queueMicrotask(() => this.focusCells());
    this.wantsFocus = false;
  }

  private fitView(): void {
    if (this.content.clientWidth === 0) return;
    const rowPixels = 1.2 * parseFloat(getComputedStyle(this.content).fontSize) + ROW_MARGIN_PIXELS;
    const visibleRows = Math.max(3, Math.floor((this.node.clientHeight - CHROME_PIXELS) / rowPixels));
    this.settings.update({ ...this.gridSettings.values, visibleRows });
    this.view?.fit(this.content.clientWidth);
  }

  private clear(): void {
    this.view?.dispose();
    this.release(this.grid);
    this.view = this.grid = undefined;
    this.content.replaceChildren();
  }

  private release(grid: SavedGrid | undefined): void {
    if (grid?.id) void this.subject.request({ action: "release", ids: [grid.id] });
  }
}
