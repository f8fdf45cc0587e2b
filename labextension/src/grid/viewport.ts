import type { Area } from "../../../wire/grid";
import { Axis } from "./axis";
import { element } from "../dom";
import { clamp, type Place } from "./selection";

/** What the viewport is a view of. Lengths are in pixels. */
export interface Layout {
  readonly rows: number;
  readonly cols: number;
  readonly maxRows: number;
  readonly maxWidth: number;
  readonly rowHeight: number;
  readonly headerHeight: number;
  readonly indexWidth: number;
  widthOf(col: number): number;
}

/** How much horizontal scrolling moves one column. */
const COLUMN_STEP_PIXELS = 80;
const BORDER_PIXELS = 1;

/** Native scroll bars around a stage that stays put, and moves over the value by whole rows and columns. */
export class Viewport {
  readonly stage = element("div", "gramian-Grid-stage");
  private readonly spacer = element("div", "", this.stage);
  readonly node = element("div", "gramian-Grid-viewport", this.spacer);
  private readonly down = new Axis();
  private readonly across = new Axis();
  /** Where the bars were last put or seen, to tell the user's scrolling from our own. */
  private bars = { top: 0, left: 0 };
  private layout?: Layout;
  private cellsWidth = 0;
  private barSize = 0;

  constructor(private readonly onScrolled: () => void) {
    this.node.addEventListener("scroll", () => this.followBars());
    this.node.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
  }

  /** The cells in view. The last column may be cut off. */
  get visible(): Area {
    const { layout, down, across } = this;
    if (!layout) return { top: 0, left: 0, rows: 0, cols: 0 };
    let cols = 0;
    for (let used = 0; across.first + cols < layout.cols && used < this.cellsWidth; cols++) {
      used += layout.widthOf(across.first + cols);
    }
    return { top: down.first, left: across.first, rows: Math.min(layout.rows, layout.maxRows), cols };
  }

  /** Sizes the frame to its cells, and brings `target` into view. */
  arrange(layout: Layout, target?: Place): void {
    this.layout = layout;
    const { rows, cols, maxRows, rowHeight, indexWidth } = layout;
    this.node.style.overflowY = rows > maxRows ? "scroll" : "hidden";
    if (rows > maxRows) this.barSize = this.node.offsetWidth - this.node.clientWidth - 2 * BORDER_PIXELS;
    const room = layout.maxWidth - 2 * BORDER_PIXELS - indexWidth - (rows > maxRows ? this.barSize : 0);
    const atEnd = columnsEndingAt(layout, cols - 1, room);
    this.cellsWidth = atEnd.first === 0 ? Math.min(atEnd.width, room) : room;
    this.node.style.overflowX = atEnd.first > 0 ? "scroll" : "hidden";
    this.down.resize(rows - maxRows, rowHeight);
    this.across.resize(atEnd.first, COLUMN_STEP_PIXELS);
    if (target) {
      this.down.moveTo(clamp(this.down.first, target.position - maxRows + 1, target.position));
      this.across.moveTo(clamp(this.across.first, columnsEndingAt(layout, target.col, room).first, target.col));
    }
    this.setSize(indexWidth + this.cellsWidth, Math.min(rows, maxRows) * rowHeight + layout.headerHeight);
    this.placeBars();
    const { left, cols: shown } = this.visible;
    this.stage.classList.toggle("gramian-mod-cut", columnsEndingAt(layout, left + shown - 1, room).first > left);
  }

  /** The cell under a point of the window. Past an edge it is the next cell out of view; the headers are at −1. */
  placeAt(clientX: number, clientY: number): Place {
    const { top, left, rows, cols } = this.visible;
    if (!this.layout) return { position: top, col: left };
    const { rowHeight, headerHeight, indexWidth, widthOf } = this.layout;
    const box = this.stage.getBoundingClientRect();
    let col = left - 1;
    for (let x = box.left + indexWidth; x <= clientX && col < left + cols; x += widthOf(col)) col++;
    return { position: top + clamp(Math.floor((clientY - box.top - headerHeight) / rowHeight), -1, rows), col };
  }

  scrollTo({ position, col }: Place): void {
    this.down.moveTo(position);
    this.across.moveTo(col);
  }

  private setSize(width: number, height: number): void {
    const resize = (node: HTMLElement, across: number, down: number): void => {
      node.style.width = `${across}px`;
      node.style.height = `${down}px`;
    };
    resize(this.stage, width, height);
    resize(this.spacer, width + this.across.range, height + this.down.range);
    // The bars take room from the inside, by an amount that only the browser knows.
    const { offsetWidth, clientWidth, offsetHeight, clientHeight } = this.node;
    resize(this.node, width + offsetWidth - clientWidth, height + offsetHeight - clientHeight);
  }

  /** Moves a bar only if it stands for another place, so as not to fight the hand that is dragging it. */
  private placeBars(): void {
    const { node, down, across } = this;
    if (down.firstAt(node.scrollTop) !== down.first) node.scrollTop = down.offset;
    if (across.firstAt(node.scrollLeft) !== across.first) node.scrollLeft = across.offset;
    this.bars = { top: node.scrollTop, left: node.scrollLeft };
  }

  private followBars(): void {
    const { scrollTop: top, scrollLeft: left } = this.node;
    if (top === this.bars.top && left === this.bars.left) return;
    if (top !== this.bars.top) this.down.moveTo(this.down.firstAt(top));
    if (left !== this.bars.left) this.across.moveTo(this.across.firstAt(left));
    this.bars = { top, left };
    this.onScrolled();
  }

  private onWheel(event: WheelEvent): void {
    const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    const axis = isSideways ? this.across : this.down;
    if (event.ctrlKey || !this.layout) return;
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : this.layout.rowHeight;
    // Until a grid is clicked, the wheel scrolls the notebook past it.
    const isPassing =
      !isSideways && axis.range > 0 && this.node.matches(".jp-OutputArea .gramian-Grid:not(:focus-within) *");
    if (isPassing) {
      event.preventDefault();
      return scrollAround(this.node, unit * event.deltaY);
    }
    if (!axis.isCompressed) return;
    if (!axis.wheel(unit * (isSideways ? event.deltaX || event.deltaY : event.deltaY))) return;
    event.preventDefault();
    this.onScrolled();
  }
}

/** Scrolls the nearest ancestor that can move that way. */
function scrollAround(node: HTMLElement, pixels: number): void {
  for (let parent = node.parentElement; parent; parent = parent.parentElement) {
    if (!/auto|scroll/.test(getComputedStyle(parent).overflowY)) continue;
    const before = parent.scrollTop;
    parent.scrollTop += pixels;
    if (parent.scrollTop !== before) return;
  }
}

/** The most columns up to `last` that fit in `room`, and always at least one. */
function columnsEndingAt({ widthOf }: Layout, last: number, room: number): { first: number; width: number } {
  let first = last;
  let width = widthOf(last);
  while (first > 0 && width + widthOf(first - 1) <= room) width += widthOf(--first);
  return { first, width };
}
