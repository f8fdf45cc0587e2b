import { Signal } from "@lumino/signaling";
import type { Area, Arrangement, Location, SavedGrid } from "../../../wire/grid";
import { decodeSheet, fromBase64, isCount } from "../../../wire/sheet/codec";
import { rowIndices } from "../../../wire/sheet/cut";
import { clipArea, type Sheet, wholeArea } from "../../../wire/sheet/sheet";
import type { Summary } from "../../../wire/sheet/summary";
import {
  AS_STORED,
  type CellSource,
  type CellWindow,
  type KernelLink,
  KernelSource,
  SavedSource,
  Unavailable,
} from "./sources";

/** How far a fetched window reaches beyond what is visible. */
const MARGIN_ROWS = 80;
const MARGIN_COLS = 24;
const RETRY_MS = 500;
const SLOW_MS = 700;

/**
 * One value as a grid sees it: its order, the cells near the view, and whether the rest can be had.
 * When the kernel cannot supply a large value, the model shrinks to the saved preview.
 */
export class GridModel {
  readonly changed = new Signal<this, void>(this);
  /** The saved sheet: the whole value, or its preview. */
  readonly savedSheet: Sheet;
  arrangement = AS_STORED;
  /** Why only the preview is shown, if so. */
  absence?: Unavailable;
  /** Why cells are late, if they are. */
  delay?: "busy" | "slow";
  /** Why the last sort, filter or fetch failed, if it did. */
  failure?: string;

  private readonly source: CellSource;
  private readonly savedWindow: CellWindow;
  private readonly lifetime = new AbortController();
  private fetched?: CellWindow;
  private passingRows: number;
  private visible: Area = { top: 0, left: 0, rows: 0, cols: 0 };
  /** Moves on whenever an answer that is on its way would be out of date. */
  private epoch = 0;
  private fetchingEpoch?: number;

  /** Throws if the saved grid is damaged. */
  constructor(
    readonly saved: SavedGrid,
    private readonly link: KernelLink | undefined,
  ) {
    const sheet = decodeSheet({ header: saved.sheet, buffers: saved.buffers.map(fromBase64) });
    const fits = (size: number, part: number): boolean => isCount(size) && (saved.whole ? part === size : part <= size);
    if (!fits(saved.rows, sheet.rows) || !fits(saved.cols, sheet.cols)) {
      throw new Error("The grid's data is damaged: wrong shape.");
    }
    this.savedSheet = sheet;
    const indices = rowIndices({ ...wholeArea(sheet), rows: sheet.cols === 0 ? 0 : sheet.rows });
    this.savedWindow = { top: 0, left: 0, sheet, rowIndices: indices, shownRows: saved.rows };
    this.passingRows = saved.rows;
    this.source = saved.whole ? new SavedSource(sheet) : new KernelSource(link, saved.id);
    if (!saved.whole) link?.changed.connect(this.onKernelChanged, this);
  }

  /** How many rows can be scrolled through. */
  get rows(): number {
    return this.absence ? this.savedSheet.rows : this.passingRows;
  }

  get cols(): number {
    return this.absence ? this.savedSheet.cols : this.saved.cols;
  }

  /** The loaded windows, best first. */
  get windows(): CellWindow[] {
    return [...(this.fetched ? [this.fetched] : []), ...(this.arrangement === AS_STORED ? [this.savedWindow] : [])];
  }

  windowAt(position: number, col: number): CellWindow | undefined {
    return this.windows.find((window) => covers(window, { top: position, left: col, rows: 1, cols: 1 }));
  }

  /** The index in the value of the row shown at `position`, if that is known yet. */
  rowAt(position: number): number | undefined {
    return this.arrangement === AS_STORED ? position : this.fetched?.rowIndices[position - this.fetched.top];
  }

  /** A column's name, if it has one and that has been loaded. */
  columnName(col: number): string | undefined {
    return this.fetched?.sheet.names?.[col - this.fetched.left] ?? this.savedSheet.names?.[col];
  }

  /** Says what is in view, so that it gets loaded. */
  show(area: Area): void {
    const hasMoved = area.top !== this.visible.top || area.left !== this.visible.left;
    this.visible = area;
    // After a failure, only a move tries again. Otherwise every repaint would.
    if (!this.absence && (!this.failure || hasMoved)) void this.fetchVisible();
  }

  arrange(arrangement: Arrangement): void {
    if (this.absence) return;
    this.arrangement = arrangement.sort || arrangement.filters.length > 0 ? arrangement : AS_STORED;
    this.visible = { ...this.visible, top: 0 };
    this.failure = undefined;
    this.startAfresh();
    this.changed.emit();
  }

  /** The cells of `area`, however far from the view. It waits for a busy kernel. */
  read(area: Area, arrangement: Arrangement, signal: AbortSignal): Promise<CellWindow> {
    return this.patiently((source) => source.window(arrangement, area), signal);
  }

  summarize(area: Area, arrangement: Arrangement, signal: AbortSignal): Promise<Summary> {
    return this.patiently((source) => source.summary(arrangement, area, signal), signal);
  }

  locate(row: number, name: string | undefined, signal: AbortSignal): Promise<Location> {
    return this.patiently((source) => source.locate(this.arrangement, row, name), signal);
  }

  dispose(): void {
    this.lifetime.abort();
    this.link?.changed.disconnect(this.onKernelChanged, this);
    Signal.clearData(this);
  }

  private onKernelChanged(): void {
    this.startAfresh();
  }

  private startAfresh(): void {
    this.epoch++;
    this.fetched = undefined;
    void this.fetchVisible();
  }

  private isLoaded(): boolean {
    const area = clipArea(this.visible, this.rows, this.cols);
    return this.fetched !== undefined && (area.rows === 0 || covers(this.fetched, area));
  }

  /** Keeps one request under way at a time, always for the latest view. */
  private async fetchVisible(): Promise<void> {
    const { epoch } = this;
    if (this.fetchingEpoch === epoch || (this.isLoaded() && this.delay !== "busy")) return;
    this.fetchingEpoch = epoch;
    const isCurrent = (): boolean => epoch === this.epoch && !this.lifetime.signal.aborted;
    const slow = setTimeout(() => isCurrent() && this.setDelay(this.delay ?? "slow"), SLOW_MS);
    let window: CellWindow | undefined;
    try {
      window = await this.source.window(this.arrangement, withMargins(this.visible));
    } catch (error) {
      if (isCurrent() && isBusy(error)) await this.waitOutBusy();
      else if (isCurrent()) this.fail(error);
    }
    clearTimeout(slow);
    if (!isCurrent()) return;
    this.fetchingEpoch = undefined;
    if (window) {
      this.fetched = window;
      this.passingRows = window.shownRows;
      this.absence = this.delay = this.failure = undefined;
      this.changed.emit();
    }
    if (window || this.delay === "busy") void this.fetchVisible();
  }

  private async patiently<T>(ask: (source: CellSource) => Promise<T>, signal: AbortSignal): Promise<T> {
    if (this.absence) return ask(new SavedSource(this.savedSheet));
    for (;;) {
      signal.throwIfAborted();
      this.lifetime.signal.throwIfAborted();
      try {
        return await ask(this.source);
      } catch (error) {
        if (!isBusy(error)) {
          if (!signal.aborted) this.fail(error);
          throw error;
        }
      }
      await this.waitOutBusy();
      // The ordinary fetch notices when the kernel is free again, even if this request is abandoned.
      void this.fetchVisible();
    }
  }

  private async waitOutBusy(): Promise<void> {
    this.setDelay("busy");
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }

  private setDelay(delay: "busy" | "slow"): void {
    if (this.delay === delay) return;
    this.delay = delay;
    this.changed.emit();
  }

  private fail(error: unknown): void {
    if (error instanceof Unavailable) this.absence = error;
    else this.failure = error instanceof Error ? error.message : String(error);
    this.epoch++;
    this.arrangement = AS_STORED;
    this.passingRows = this.saved.rows;
    this.fetched = this.delay = undefined;
    this.changed.emit();
  }
}

function isBusy(error: unknown): boolean {
  return error instanceof Unavailable && error.reason === "busy";
}

function covers({ top, left, sheet }: CellWindow, area: Area): boolean {
  const coversRows = area.top >= top && area.top + area.rows <= top + sheet.rows;
  return coversRows && area.left >= left && area.left + area.cols <= left + sheet.cols;
}

function withMargins(area: Area): Area {
  const top = Math.max(0, area.top - MARGIN_ROWS);
  const left = Math.max(0, area.left - MARGIN_COLS);
  return { top, left, rows: area.rows + 2 * MARGIN_ROWS, cols: area.cols + 2 * MARGIN_COLS };
}
