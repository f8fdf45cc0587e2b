import type { IRenderMime } from "@jupyterlab/rendermime";
import { Widget } from "@lumino/widgets";
import { DEBUGGER_METADATA } from "../../../wire/debugger";
import { GRID_MIME_TYPE, LIST_MIME_TYPE, type SavedList, type SavedOutput, type SavedPart } from "../../../wire/grid";
import type { Style } from "../../../wire/sheet/number-format";
import { element } from "../dom";
import type { Host } from "./hosts";
import { idsIn } from "./ledger";
import { Pager } from "./pager";
import type { LiveSettings } from "./settings";
import type { GridView } from "./view";

/** One output: a grid, the labelled members of an object side by side, or a page of those of a long list. */
export class GridRenderer extends Widget implements IRenderMime.IRenderer {
  private readonly parts = element("div", "gramian-Output-parts");
  private readonly resizing = new ResizeObserver(() => requestAnimationFrame(() => this.fitViews()));
  private views: GridView[] = [];
  private pager?: Pager;
  /** What the user has chosen for any of the members, and so for all. */
  private style?: Style;
  private latestModel?: IRenderMime.IMimeModel;

  constructor(
    private readonly settings: LiveSettings,
    private readonly findHost: () => Host | undefined,
  ) {
    super();
    this.addClass("gramian-Output");
    this.node.append(this.parts);
    this.resizing.observe(this.parts);
  }

  async renderModel(model: IRenderMime.IMimeModel): Promise<void> {
    this.latestModel = model;
    try {
      const { GridView } = await import("./view");
      if (this.isDisposed || model !== this.latestModel) return;
      this.pager?.dispose();
      const host = this.findHost();
      if (!model.metadata[DEBUGGER_METADATA]) host?.ledger.add(idsIn(model.data));
      const saved = (model.data[LIST_MIME_TYPE] ?? model.data[GRID_MIME_TYPE]) as unknown as SavedOutput | SavedList;
      const show = (parts: readonly SavedPart[]): void => this.showParts(parts, GridView, host);
      if (saved.version === 1) return show(saved.parts);
      if (saved.version !== 2) throw new Error("This output was saved by another version of Gramian.");
      this.pager = new Pager(saved, host, show);
      this.parts.before(this.pager.node);
      await this.pager.turnTo(0);
    } catch (error) {
      this.clear();
      const reason = `The grid cannot be shown. ${error instanceof Error ? error.message : ""}`;
      this.parts.append(textNode(undefined, `${String(model.data["text/plain"] ?? "")}\n\n${reason}`));
    }
  }

  override dispose(): void {
    if (this.isDisposed) return;
    this.resizing.disconnect();
    this.pager?.dispose();
    this.clear();
    this.findHost()?.ledger.review();
    super.dispose();
  }

  protected override onAfterAttach(): void {
    this.fitViews();
  }

  private showParts(parts: readonly SavedPart[], View: typeof GridView, host: Host | undefined): void {
    this.clear();
    const setStyle = (style: Style): void => {
      this.style = style;
      for (const view of this.views) view.setStyle(style);
    };
    const nodeOf = (part: SavedPart): HTMLElement => {
      if (!("grid" in part)) return textNode(part.label, part.text);
      const view = new View(part.grid, part.label, this.settings, host, {
        isMember: part.label !== undefined,
        setStyle,
      });
      this.views.push(view);
      return view.node;
    };
    this.parts.append(...parts.map(nodeOf));
    if (this.style !== undefined) setStyle(this.style);
    this.fitViews();
  }

  private fitViews(): void {
    const width = this.parts.clientWidth;
    if (width > 0) for (const view of this.views) view.fit(width);
  }

  private clear(): void {
    for (const view of this.views) view.dispose();
    this.views = [];
    this.parts.replaceChildren();
  }
}

function textNode(label: string | undefined, text: string): HTMLElement {
  const heading = label === undefined ? [] : [element("span", "gramian-Grid-label", String(label))];
  return element("div", "gramian-Output-text", ...heading, element("pre", "", String(text)));
}
