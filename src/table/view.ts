import { isIndex } from "../core/element";
import { IndexError, RevokedError } from "../core/errors";
import { aliasOperators } from "../core/protocol";
import { type Cells, checkIndexCount } from "./cells";
import { formatCell } from "./format";

type Visitor<T, Result> = (value: T, index: number) => Result;

/** A live row or column of an `Array2D`. Once the table changes shape, any use of it throws `RevokedError`. */
export class Array2DView<T> {
  readonly #cells: Cells<T>;
  readonly #axis: "row" | "column";
  readonly #index: number;
  readonly #generation: number;

  /** @internal */
  constructor(cells: Cells<T>, axis: "row" | "column", index: number) {
    this.#cells = cells;
    this.#axis = axis;
    this.#index = index;
    this.#generation = cells.generation;
  }

  /** The number of cells. */
  get length(): number {
    if (this.#generation !== this.#cells.generation) {
      const again = `${this.#axis === "row" ? "row" : "col"}(${this.#index})`;
      throw new RevokedError(`This ${this.#axis} was revoked when its table changed shape. Call ${again} again.`);
    }
    return this.#axis === "row" ? this.#cells.cols : this.#cells.rows;
  }

  /** The number of cells. */
  get size(): number {
    return this.length;
  }

  /** `view[index]`. A row also takes a column's name. Throws `IndexError` outside the view. */
  get(index: number | string): T {
    checkIndexCount(arguments.length, 1);
    return this.#cells.items[this.#place(index)];
  }

  /** `view[index] = value`, which writes to the table. */
  set(index: number | string, value: T): void {
    checkIndexCount(arguments.length - 1, 1);
    this.#cells.items[this.#place(index)] = value;
    this.#cells.writes++;
  }

  /** Like `get`, but a negative index counts from the end. */
  at(index: number): T {
    return this.get(index < 0 && index >= -this.length ? index + this.length : index);
  }

  /** Writes `value` to every cell of the view. */
  fill(value: T): void {
    for (let index = 0; index < this.length; index++) this.set(index, value);
  }

  /** A copy of the cells. */
  toArray(): T[] {
    const values = new Array<T>(this.length);
    for (let index = 0; index < values.length; index++) values[index] = this.get(index);
    return values;
  }

  /** A copy of the cells, for `JSON.stringify`. */
  toJSON(): T[] {
    return this.toArray();
  }

  /** Whether a cell holds `value`. */
  includes(value: T): boolean {
    return this.toArray().includes(value);
  }

  /** The index of the first cell that holds `value`, or −1. */
  indexOf(value: T): number {
    return this.toArray().indexOf(value);
  }

  /** Whether any cell passes `test`. */
  some(test: Visitor<T, unknown>): boolean {
    return this.toArray().some(test);
  }

  /** Whether all cells pass `test`. */
  every(test: Visitor<T, unknown>): boolean {
    return this.toArray().every(test);
  }

  /** Calls `visit` on each cell. */
  forEach(visit: Visitor<T, void>): void {
    for (let index = 0; index < this.length; index++) visit(this.get(index), index);
  }

  /** An array of what `convert` gives for each cell. */
  map<U>(convert: Visitor<T, U>): U[] {
    return this.toArray().map(convert);
  }

  /** An array of the cells that pass `test`. */
  filter(test: Visitor<T, unknown>): T[] {
    return this.toArray().filter(test);
  }

  /** Folds the cells into one value, starting from `initial`. */
  reduce<U>(combine: (total: U, value: T, index: number) => U, initial: U): U {
    return this.toArray().reduce(combine, initial);
  }

  /** The cells as text, with `separator` between them. */
  join(separator?: string): string {
    return this.toArray().join(separator);
  }

  /** The cells in order. */
  *[Symbol.iterator](): IterableIterator<T> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }

  /** The first cells as text. */
  toString(): string {
    const shown = Array.from({ length: Math.min(this.length, 20) }, (_, index) => formatCell(this.get(index)));
    if (shown.length < this.length) shown.push(`… ${this.length - shown.length} more`);
    return `[${shown.join(", ")}]`;
  }

  declare readonly "[]": Array2DView<T>["get"];
  declare readonly "[]=": Array2DView<T>["set"];

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.#generation === this.#cells.generation ? this.toString() : `<revoked ${this.#axis}>`;
  }

  #place(key: number | string): number {
    const { length } = this;
    const index = typeof key === "string" && this.#axis === "row" ? this.#cells.columnIndex(key) : (key as number);
    if (!isIndex(index, length)) {
      throw new IndexError(`Index ${String(index)} is outside a ${this.#axis} of length ${length}.`);
    }
    const { cols } = this.#cells;
    return this.#axis === "row" ? this.#index * cols + index : index * cols + this.#index;
  }
}
aliasOperators(Array2DView.prototype);
