import { isIndex } from "../core/element";
import { DimensionError, IndexError, RevokedError } from "../core/errors";
import { blankArray } from "../core/memory";
import { isSize } from "../core/strided";
import { columnNamed } from "../dense/selection";

/** Cells live on the JavaScript heap, and running out of that ends the process instead of throwing. */
const MAX_CELLS = 2 ** 26;

function checkTableShape(rows: number, cols: number): void {
  if (!isSize(rows) || !isSize(cols)) {
    throw new DimensionError(`Cannot make a ${String(rows)}×${String(cols)} table: sizes are whole numbers from 0.`);
  }
  if (Math.max(rows, cols, rows * cols) > MAX_CELLS) {
    throw new RangeError(
      `Cannot make a ${rows}×${cols} table: the limit is ${MAX_CELLS} cells. For numbers, use a matrix.`,
    );
  }
}

/** The contents of an `Array2D`, row by row in one array, and every way in which they change shape. */
export class Cells<T> {
  /** Moves on with each change of shape. A view is valid for one generation. */
  generation = 0;
  /** Moves on with each change of any kind. */
  writes = 0;
  /** One for each column, frozen. */
  names: readonly string[] | undefined;

  constructor(
    public rows: number,
    public cols: number,
    /** May be longer than `rows * cols`, to leave room for more rows. */
    public items: T[],
  ) {}

  static from<T>(rows: number, cols: number, valueAt: (row: number, col: number) => T): Cells<T> {
    checkTableShape(rows, cols);
    const items = blankArray<T>(rows * cols);
    for (let i = 0, at = 0; i < rows; i++) for (let j = 0; j < cols; j++) items[at++] = valueAt(i, j);
    return new Cells(rows, cols, items);
  }

  get description(): string {
    return `${this.rows}×${this.cols} table`;
  }

  /** The cell at a place known to be inside. */
  at(row: number, col: number): T {
    return this.items[row * this.cols + col];
  }

  /** Names the columns of cells that are being built. */
  named(names: readonly string[] | undefined): this {
    this.names = names && Object.freeze([...names]);
    return this;
  }

  /** The index of a column that is given by its index or its name. */
  columnIndex(column: number | string): number {
    if (typeof column !== "string") {
      this.checkIndex("Column", column);
      return column;
    }
    return columnNamed(column, this.names);
  }

  /** A copy of the given columns, with their names. */
  columns(indices: readonly number[]): Cells<T> {
    const { names } = this;
    return Cells.from(this.rows, indices.length, (i, j) => this.at(i, indices[j])).named(
      names && indices.map((j) => names[j]),
    );
  }

  checkIndex(axis: "Row" | "Column", index: number): void {
    const count = axis === "Row" ? this.rows : this.cols;
    if (isIndex(index, count)) return;
    const valid = count === 0 ? "it has none" : `use a whole number from 0 to ${count - 1}`;
    throw new IndexError(`${axis} ${String(index)} is outside a ${this.description}: ${valid}.`);
  }

  checkRange(axis: "row" | "column", start: number, count: number): void {
    const limit = axis === "row" ? this.rows : this.cols;
    if (isIndex(start, limit + 1) && isIndex(count, limit - start + 1)) return;
    throw new IndexError(
      `A ${this.description} has no range of ${String(count)} ${axis}s that starts at ${axis} ${String(start)}.`,
    );
  }

  /** Wraps a user's callback, so that a walk over the cells stops if the callback changes their shape. */
  guarded<Args extends unknown[], Result>(callback: (...args: Args) => Result): (...args: Args) => Result {
    if (typeof callback !== "function") throw new TypeError(`Expected a function, not ${typeof callback}.`);
    const { generation } = this;
    return (...args) => {
      const result = callback(...args);
      if (generation !== this.generation) throw new RevokedError("The table changed shape during a walk over it.");
      return result;
    };
  }

  appendRow(values: readonly T[]): void {
    const cols = values.length;
    checkTableShape(this.rows + 1, cols);
    const used = this.rows * cols;
    if (used + cols > this.items.length) this.reserve(Math.min(2 * used + cols, MAX_CELLS));
    for (let j = 0; j < cols; j++) this.items[used + j] = values[j];
    if (cols !== this.cols) this.names = undefined;
    this.adopt(this.rows + 1, cols, this.items);
  }

  /** Removes rows in place, in time that follows the number of cells from `start` on. */
  removeRows(start: number, count: number): void {
    const { rows, cols, items } = this;
    if (count === 0) return;
    items.copyWithin(start * cols, (start + count) * cols, rows * cols);
    // Lets the collector have what the freed cells held.
    (items as unknown[]).fill(undefined, (rows - count) * cols, rows * cols);
    this.adopt(rows - count, cols, items);
  }

  /** Sets the room to exactly `capacity` cells. */
  reserve(capacity: number): void {
    const items = blankArray<T>(capacity);
    for (let at = 0, used = this.rows * this.cols; at < used; at++) items[at] = this.items[at];
    this.items = items;
  }

  /** Takes over the contents of `source`, unless it has the same shape and so the same cells. */
  reshapeTo(source: Cells<T>): void {
    if (source.rows === this.rows && source.cols === this.cols) return;
    this.adopt(source.rows, source.cols, source.items);
    this.names = source.names;
  }

  adopt(rows: number, cols: number, items: T[]): void {
    this.rows = rows;
    this.cols = cols;
    this.items = items;
    this.generation++;
    this.writes++;
  }
}

/** Untyped code can pass an index too many, which would otherwise be stored as the value. */
export function checkIndexCount(count: number, most: 1 | 2): void {
  if (count <= most) return;
  throw new IndexError(
    `A cell of ${most === 1 ? "a row or column has 1 index" : "a table has 2 indices"}, not ${count}.`,
  );
}

/** The values of a row or column as an array, checked against `length` if there is one. */
export function lineValues<T>(axis: "row" | "column", values: Iterable<T>, length: number | undefined): readonly T[] {
  if (typeof values !== "object" || values === null || !(Symbol.iterator in values)) {
    throw new TypeError(`A ${axis} is an array of values, not ${values === null ? "null" : typeof values}.`);
  }
  const list: readonly T[] = Array.isArray(values) ? values : [...values];
  if (length === undefined || list.length === length) return list;
  const across = axis === "row" ? "column" : "row";
  throw new DimensionError(
    `A ${axis} of length ${list.length} does not fit a table with ${length} ${across}${length === 1 ? "" : "s"}.`,
  );
}
