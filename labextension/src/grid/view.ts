import type { Arrangement, Filter, SavedGrid } from "../../../wire/grid";
import type { Style } from "../../../wire/sheet/number-format";
import { wholeArea } from "../../../wire/sheet/sheet";
import { GridBody } from "./body";
import { button, element, named, passRunKey, setText } from "../dom";
import { type Notation, NOTATIONS } from "./export";
import { Footer } from "./footer";
import { filterForm, goToForm } from "./forms";
import type { HeatRange } from "./heat";
import { Latest } from "./latest";
import { GridModel } from "./model";
import type { Destination } from "./parsing";
import { Ruler } from "./ruler";
import { areaOf, type Place, single } from "./selection";
import type { LiveSettings } from "./settings";
import { AS_STORED, type KernelLink } from "./sources";
import { type FormName, Toolbar } from "./toolbar";
import { Transfers } from "./transfers";
import { countText, filterText } from "./wording";

/** A value with no more cells than this shows its tools only under the pointer or the focus. */
const TIDY_CELLS = 64;

/** How a grid stands to the others of its output. */
export interface Siblings {
  /** Members of one object all start with the same precision, vectors too. */
  readonly isMember: boolean;
  /** Called when the user chooses a style, which is for all of them. */
  setStyle(style: Style): void;
}

/** What the user has done to a grid, for carrying over to a newer grid of the same value. */
export interface GridPlace {
  readonly chosen: { readonly style?: Style; readonly hasHeat?: boolean };
  readonly arrangement: Arrangement;
  readonly corner: Place;
}

/** One grid: its header, tools, cells and footer, and the keys that work them. */
export class GridView {
  readonly node = element("div", "gramian-Grid");
  private readonly model: GridModel;
  private readonly body: GridBody;
  private readonly toolbar: Toolbar;
  private readonly footer: Footer;
  private readonly transfers: Transfers;
  private readonly filters = element("div", "gramian-Grid-filters");
  private readonly passing = element("span", "");
  private readonly heatRange = new Latest<HeatRange>(() => this.repaint());
  private readonly ruler = new Ruler(() => this.repaint());
  /** What the user has chosen in this grid. The rest follows the settings. */
  private chosen: GridPlace["chosen"] = {};
  private form?: { name: FormName; node: HTMLElement; open: AbortController };
  private listedFilters = AS_STORED.filters;
  private maxWidth = 0;
  private isPaintDue = false;

  /** Throws if the saved grid is damaged. */
  constructor(
    saved: SavedGrid,
    label: string | undefined,
    private readonly settings: LiveSettings,
    link: KernelLink | undefined,
    private readonly siblings?: Siblings,
  ) {
    this.model = new GridModel(saved, link);
    const name = label === undefined ? String(saved.title) : `${label}: ${saved.title}`;
    this.body = new GridBody(this.model, name, { onChanged: () => this.repaint(), onSort: (col) => this.sort(col) });
    this.footer = new Footer(this.model, () => this.repaint());
    this.transfers = new Transfers(this.model);
    this.toolbar = new Toolbar({
      setStyle: (style) => (siblings ?? this).setStyle(style),
      toggleHeat: () => this.choose({ hasHeat: !this.hasHeat }),
      toggleForm: (form) => this.showForm(this.form?.name === form ? undefined : form),
      copy: () => this.copy(),
      download: () => this.transfers.download(),
    });

    const header = element("div", "gramian-Grid-header", element("span", "gramian-Grid-title", String(saved.title)));
    if (label !== undefined) header.prepend(element("span", "gramian-Grid-label", String(label)));
    this.node.append(header);
    if (saved.rows * saved.cols === 0) return;
    this.node.append(this.filters, this.body.node, this.footer.node, this.transfers.node, this.ruler.node);
    const isTidy = saved.rows * saved.cols <= TIDY_CELLS;
    this.node.classList.toggle("gramian-mod-tidy", isTidy);
    // Small members of one object sit closer together with their tools underneath.
    if (isTidy && label !== undefined) this.body.node.after(this.toolbar.node);
    else header.append(this.toolbar.node);
    // In the notebook, `b` adds a cell and `d d` deletes one. Notebook 7 takes keys before the grid can stop them,
    // and its shortcuts match any focused element that is not itself marked.
    this.node.addEventListener("focusin", ({ target }) =>
      (target as Element).setAttribute("data-lm-suppress-shortcuts", ""),
    );
    this.node.addEventListener("keydown", (event) => this.onKeyDown(event));
    this.model.changed.connect(this.repaint, this);
    settings.changed.connect(this.repaint, this);
  }

  /** Lays the grid out in at most `width` pixels. Nothing is drawn before the first call. */
  fit(width: number): void {
    this.maxWidth = width;
    this.repaint();
  }

  setStyle(style: Style): void {
    this.choose({ style });
  }

  get place(): GridPlace {
    return { chosen: this.chosen, arrangement: this.model.arrangement, corner: this.body.corner };
  }

  /** A sort or filter on a column that is no longer there is dropped. */
  set place({ chosen, arrangement: { sort, filters }, corner }: GridPlace) {
    const exists = ({ col = 0 }: { col?: number }): boolean => col < this.model.saved.cols;
    this.model.arrange({ sort: sort && exists(sort) ? sort : undefined, filters: filters.filter(exists) });
    this.body.corner = corner;
    this.choose(chosen);
  }

  dispose(): void {
    this.maxWidth = 0;
    this.settings.changed.disconnect(this.repaint, this);
    this.heatRange.forget();
    this.transfers.cancel();
    for (const part of [this.ruler, this.footer, this.body, this.model]) part.dispose();
  }

  private get hasHeat(): boolean {
    return this.chosen.hasHeat ?? this.settings.values.heatMap;
  }

  private get defaultPrecision(): number {
    const { precision, vectorPrecision } = this.settings.values;
    return this.model.saved.cols === 1 && !this.siblings?.isMember ? vectorPrecision : precision;
  }

  private get style(): Style {
    return this.chosen.style ?? this.defaultPrecision;
  }

  private choose(choice: GridView["chosen"]): void {
    this.chosen = { ...this.chosen, ...choice };
    this.repaint();
  }

  private repaint(): void {
    if (this.isPaintDue) return;
    this.isPaintDue = true;
    queueMicrotask(() => {
      this.isPaintDue = false;
      this.paint();
    });
  }

  private paint(): void {
    const { model, hasHeat, maxWidth, style } = this;
    const character = maxWidth > 0 && this.ruler.measure();
    if (!character) return;
    const defaults = this.settings.values;
    const isPreview = model.absence !== undefined;
    if (isPreview && this.form?.name === "filter") this.showForm(undefined);
    const heat = this.findHeatRange(hasHeat && !isPreview);
    this.body.paint({
      maxWidth,
      character,
      maxRows: defaults.visibleRows,
      style,
      heat: heat === "pending" ? undefined : heat,
    });
    this.toolbar.update({ style, hasHeat, isPreview, form: this.form?.name });
    this.footer.update(this.body.selection, style === "fractions" ? this.defaultPrecision : style, heat);
    this.listFilters();
  }

  private findHeatRange(isWanted: boolean): HeatRange | "pending" | undefined {
    if (!isWanted) return void this.heatRange.forget();
    const range = this.heatRange.get("whole value", async (signal) => {
      const { finiteMin, finiteMax } = await this.model.summarize(wholeArea(this.model.saved), AS_STORED, signal);
      return { min: finiteMin, max: finiteMax };
    });
    return range ?? "pending";
  }

  private listFilters(): void {
    const { model } = this;
    const { filters } = model.arrangement;
    const isCounted = model.windows.length > 0;
    setText(
      this.passing,
      isCounted ? `${model.rows.toLocaleString("en-US")} of ${countText(model.saved.rows, "row")}` : "",
    );
    if (filters === this.listedFilters) return;
    this.listedFilters = filters;
    const chips = filters.map((filter) => {
      const text = filterText(model, filter);
      const remove = (): void => this.arrange({ filters: filters.filter((other) => other !== filter) });
      return named(`Remove the filter: ${text}`, button("gramian-Grid-chip", text, remove));
    });
    this.filters.replaceChildren(...chips, ...(chips.length > 0 ? [this.passing] : []));
  }

  private arrange(change: Partial<Arrangement>): void {
    this.body.focus();
    if (this.model.absence) return;
    this.model.arrange({ ...this.model.arrangement, ...change });
    this.body.rewind();
  }

  /** Ascending, then descending, then as stored. */
  private sort(col: number): void {
    const { sort } = this.model.arrangement;
    const isSame = sort?.col === col;
    this.arrange({ sort: isSame && sort.descending ? undefined : { col, descending: isSame } });
  }

  private addFilter(filter: Filter): void {
    const isReplaced = ({ col, condition }: Filter): boolean =>
      col === filter.col && condition.kind === filter.condition.kind;
    this.arrange({ filters: [...this.model.arrangement.filters.filter((other) => !isReplaced(other)), filter] });
    this.showForm(undefined);
  }

  private async goTo({ row, col }: Destination, signal: AbortSignal): Promise<void> {
    const { model } = this;
    const name = typeof col === "string" ? col : undefined;
    const isDirect = name === undefined && model.arrangement === AS_STORED;
    const { position, namedCol } = isDirect ? { position: row, namedCol: -1 } : await model.locate(row, name, signal);
    const place = { position, col: typeof col === "number" ? col : namedCol };
    if (place.col < 0) throw new Error(`No column is named “${name}”.`);
    if (position < 0) throw new Error(`A filter hides row ${row}.`);
    if (position >= model.rows || place.col >= model.cols) throw new Error("That cell is outside the preview.");
    this.body.select(single(place));
    this.showForm(undefined);
    this.body.focus();
  }

  private showForm(name: FormName | undefined): void {
    this.form?.open.abort();
    this.form?.node.remove();
    this.form = undefined;
    this.repaint();
    if (!name) return;
    const open = new AbortController();
    const node =
      name === "filter"
        ? filterForm(this.model, this.body.currentColumn, (filter) => this.addFilter(filter))
        : name === "copy-as"
          ? this.copyAsForm()
          : goToForm(this.model, (destination) => this.goTo(destination, open.signal));
    this.form = { name, node, open };
    this.filters.before(node);
    (node.querySelector("input") ?? node.querySelector("button"))?.focus();
  }

  private copyAsForm(): HTMLElement {
    const choice = (notation: Notation): HTMLElement =>
      button("gramian-Grid-button", notation, () => {
        this.copy(notation);
        this.showForm(undefined);
        this.body.focus();
      });
    return element("div", "gramian-Grid-form", "Copy as", ...NOTATIONS.map(choice));
  }

  private copy(notation?: Notation): void {
    const area = this.body.selection ? areaOf(this.body.selection) : wholeArea(this.model);
    this.transfers.copy(area, notation && { notation, style: this.style });
  }

  private onKeyDown(event: KeyboardEvent): void {
    const hasAccel = event.ctrlKey || event.metaKey;
    const key = `${hasAccel ? "Accel " : ""}${event.key.toLowerCase()}`;
    event.stopPropagation();
    if (passRunKey(event)) return;
    // Saving stays a shortcut too, so it is pressed again just outside the grid.
    if (hasAccel && event.key === "s") this.node.parentElement?.dispatchEvent(new KeyboardEvent("keydown", event));
    else if (event.key === "Escape") this.escape();
    else if (key === "Accel g") this.showForm("go-to");
    else if (key === "Accel f" && !this.model.absence) this.showForm("filter");
    else if (event.target !== this.body.node || !this.act(event, key)) return;
    event.preventDefault();
  }

  /** Does what a key means among the cells, and tells whether it means anything. */
  private act(event: KeyboardEvent, key: string): boolean {
    if (key === "Accel c") this.copy();
    else if (key === "enter" && !event.shiftKey && !event.altKey) this.sort(this.body.currentColumn);
    else return this.body.selectWith(event);
    return true;
  }

  /** Steps back: out of a form, then out of the selection, then to the notebook's cell. */
  private escape(): void {
    if (this.form) {
      this.showForm(undefined);
      this.body.focus();
    } else if (this.body.selection) this.body.select(undefined);
    else this.node.closest<HTMLElement>(".jp-Cell")?.focus({ preventScroll: true });
  }
}
