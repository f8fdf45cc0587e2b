import type { Style } from "../../../wire/sheet/number-format";
import { ColumnNeeds, textWidth } from "./columns";
import type { HeatRange } from "./heat";
import type { GridModel } from "./model";
import { admitCells, paintRows } from "./picture";
import { clamp, type Place, type Selection, selectByKey, single } from "./selection";
import { type PaintedColumn, Table } from "./table";
import { type Layout, Viewport } from "./viewport";

export interface Appearance {
  readonly maxWidth: number;
  readonly maxRows: number;
  /** The size of one character, in pixels. */
  readonly character: { readonly width: number; readonly height: number };
  readonly style: Style;
  readonly heat?: HeatRange;
}

export interface BodyEvents {
  /** Something in view has changed, and `paint` should be called soon. */
  onChanged(): void;
  onSort(col: number): void;
}

/** Twice --gramian-cell-padding, and the rules. */
const CELL_MARGIN_PIXELS = 13;
const ROW_MARGIN_PIXELS = 9;
const MIN_COLUMN_CHARACTERS = 3;
const MAX_TITLE_CHARACTERS = 24;
const SORT_ARROW_CHARACTERS = 2;
const DRAG_SCROLL_MS = 50;

/** The cells of a grid: their layout, scrolling, and selection by mouse and keyboard. */
export class GridBody {
  readonly node: HTMLElement;
  selection?: Selection;

  private readonly viewport: Viewport;
  private readonly table: Table;
  private readonly draggedWidths = new Map<number, number>();
  private needs?: ColumnNeeds;
  /** The cell to keep in view as columns load and widen, until the user scrolls. */
  private target?: Place;
  private wantedCorner?: Place;
  private dragging?: AbortController;

  constructor(
    private readonly model: GridModel,
    label: string,
    private readonly events: BodyEvents,
  ) {
    this.viewport = new Viewport(() => {
      this.target = undefined;
      events.onChanged();
    });
    this.table = new Table(this.viewport.stage, label, {
      onHeaderClicked: events.onSort,
      onColumnResized: (col, width) => {
        this.draggedWidths.set(col, width);
        events.onChanged();
      },
    });
    this.node = this.viewport.node;
    this.node.tabIndex = 0;
    this.node.setAttribute("role", "application");
    this.node.setAttribute("aria-label", `${label}. Arrow keys move, Shift selects, Enter sorts, Escape leaves.`);
    this.viewport.stage.addEventListener("mousedown", (event) => this.onMouseDown(event));
  }

  /** The column that tools apply to unless told otherwise. */
  get currentColumn(): number {
    return this.selection?.cursor.col ?? this.viewport.visible.left;
  }

  /** The first cell in view. */
  get corner(): Place {
    const { top, left } = this.viewport.visible;
    return this.wantedCorner ?? { position: top, col: left };
  }

  /** Takes effect at the next paint. */
  set corner(place: Place) {
    this.wantedCorner = place;
  }

  paint(appearance: Appearance): void {
    const { style, heat } = appearance;
    const { model, viewport } = this;
    if (this.needs?.style !== style) this.needs = new ColumnNeeds(style, model.savedSheet);
    const { needs } = this;
    for (const window of model.windows) needs.measure(window);
    const isOutside = ({ position, col }: Place): boolean => position >= model.rows || col >= model.cols;
    if (this.selection && [this.selection.anchor, this.selection.cursor].some(isOutside)) this.select(undefined);

    const layout = this.layoutFor(needs, appearance);
    viewport.arrange(layout, this.target);
    if (this.wantedCorner) viewport.scrollTo(this.wantedCorner);
    this.wantedCorner = undefined;
    admitCells(model, viewport.visible, needs);
    viewport.arrange(layout, this.target);
    const area = viewport.visible;
    model.show(area);
    this.table.paint({
      rows: paintRows(model, area, { needs, heat, selection: this.selection }),
      columns: Array.from({ length: area.cols }, (_, j) => this.paintColumn(area.left + j, needs, layout)),
      indexWidth: layout.indexWidth,
      rowHeight: layout.rowHeight,
      headerHeight: layout.headerHeight,
      totalRows: model.rows,
      totalCols: model.cols,
      canSort: !model.absence,
    });
  }

  /** Selects, and brings the cursor into view. */
  select(selection: Selection | undefined): void {
    this.selection = selection;
    this.target = selection?.cursor;
    this.events.onChanged();
  }

  /** Goes back to the first row, for a new order. The cursor keeps its column. */
  rewind(): void {
    this.viewport.scrollTo({ ...this.corner, position: 0 });
    const { selection } = this;
    const { left, cols } = this.viewport.visible;
    const col = selection?.cursor.col ?? -1;
    this.select(col >= left && col < left + cols ? single({ position: 0, col }) : undefined);
  }

  /** Moves or extends the selection, and tells whether the key was one that does. */
  selectWith(event: KeyboardEvent): boolean {
    const { rows, cols } = this.model;
    if (rows === 0) return false;
    const visible = this.viewport.visible;
    const start = single({ position: visible.top, col: visible.left });
    const extent = { rows, cols, pageRows: visible.rows, pageCols: Math.max(1, visible.cols - 1) };
    const next = selectByKey(this.selection ?? start, event, extent);
    const isFirstStep =
      !this.selection && event.key.startsWith("Arrow") && !event.shiftKey && !event.ctrlKey && !event.metaKey;
    if (next) this.select(isFirstStep ? start : next);
    return next !== undefined;
  }

  focus(): void {
    this.node.focus({ preventScroll: true });
  }

  dispose(): void {
    this.dragging?.abort();
    this.table.dispose();
  }

  private titleOf(col: number): string {
    return this.model.columnName(col) ?? (this.model.saved.isVector ? "value" : String(col));
  }

  private paintColumn(col: number, needs: ColumnNeeds, layout: Layout): PaintedColumn {
    const { sort } = this.model.arrangement;
    const direction = sort?.descending ? "descending" : "ascending";
    const column = { col, title: this.titleOf(col), width: layout.widthOf(col), isText: needs.isText(col) };
    return sort?.col === col ? { ...column, sort: direction } : column;
  }

  private layoutFor(needs: ColumnNeeds, { maxWidth, maxRows, character }: Appearance): Layout {
    const { rows, cols, saved, absence, arrangement } = this.model;
    // A vector that is all in view has nothing to say in a header.
    const hasHeader = !saved.isVector || saved.rows > maxRows;
    const pixels = (characters: number): number => Math.ceil(characters * character.width) + CELL_MARGIN_PIXELS;
    const widthOf = (col: number): number => {
      const arrow = arrangement.sort?.col === col ? SORT_ARROW_CHARACTERS : 0;
      const title = hasHeader ? Math.min(textWidth(this.titleOf(col)), MAX_TITLE_CHARACTERS) + arrow : 0;
      return this.draggedWidths.get(col) ?? pixels(Math.max(needs.width(col), title, MIN_COLUMN_CHARACTERS));
    };
    const indexWidth = pixels(String((absence ? rows : saved.rows) - 1).length);
    const rowHeight = Math.round(character.height) + ROW_MARGIN_PIXELS;
    return {
      rows,
      cols,
      maxRows,
      maxWidth,
      indexWidth,
      widthOf,
      rowHeight,
      headerHeight: hasHeader ? rowHeight : 0,
    };
  }

  private onMouseDown(event: MouseEvent): void {
    const { top, left } = this.viewport.visible;
    const pressed = this.viewport.placeAt(event.clientX, event.clientY);
    if (event.button !== 0) return;
    event.preventDefault();
    this.focus();
    if (pressed.position < top || this.model.rows === 0) return;
    const selectsRows = pressed.col < left;
    const cursorAt = ({ clientX, clientY }: MouseEvent): Place => {
      const { position, col } = this.viewport.placeAt(clientX, clientY);
      const { rows, cols } = this.model;
      return { position: clamp(position, 0, rows - 1), col: selectsRows ? left : clamp(col, 0, cols - 1) };
    };
    const anchor = (event.shiftKey && this.selection?.anchor) || cursorAt(event);
    this.followDrag(event, (latest) => {
      const cursor = cursorAt(latest);
      if (!selectsRows) return this.select({ anchor, cursor });
      this.select({ anchor: { ...anchor, col: this.model.cols - 1 }, cursor: { ...cursor, col: 0 } });
      this.target = cursor;
    });
  }

  /** Calls `track` now, on each move, and steadily while the pointer rests outside, until the button is let go. */
  private followDrag(start: MouseEvent, track: (latest: MouseEvent) => void): void {
    this.dragging?.abort();
    const dragging = (this.dragging = new AbortController());
    const { signal } = dragging;
    let latest = start;
    const isOutside = (): boolean =>
      !this.viewport.stage.contains(document.elementFromPoint(latest.clientX, latest.clientY));
    const timer = setInterval(() => isOutside() && track(latest), DRAG_SCROLL_MS);
    signal.addEventListener("abort", () => clearInterval(timer));
    document.addEventListener("mousemove", (event) => track((latest = event)), { signal, capture: true });
    document.addEventListener("mouseup", () => dragging.abort(), { signal, capture: true });
    track(start);
  }
}
