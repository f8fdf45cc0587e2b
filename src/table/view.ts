import { isIndex } from "../core/element";
import { IndexError, RevokedError } from "../core/errors";
import { aliasOperators } from "../core/protocol";
import {
  type ColumnIndices,
  columnNamed,
  everything,
  namesAt,
  positionAt,
  positionsIn,
  refuseIndices,
  type Selection,
  selectionOf,
} from "../dense/selection";
import { Cells, checkIndexCount } from "./cells";
import { formatCell } from "./format";
import { assignCells } from "./indexing";

type Visitor<T, Result> = (value: T, index: number) => Result;

/** A live row or column of an `Array2D`. Once the table changes shape, any use of it throws `RevokedError`. */
export class Array2DView<T> {
  readonly #cells: Cells<T>;
  readonly #axis: "row" | "column";
  readonly #index: number;
  readonly #generation: number;
  /** Which cells of the row or column it holds. */
  readonly #range: Selection;

  /** @internal */
  constructor(cells: Cells<T>, axis: "row" | "column", index: number, range?: Selection) {
    this.#range = range ?? everything(axis === "row" ? cells.cols : cells.rows);
    this.#cells = cells;
    this.#axis = axis;
    this.#index = index;
    this.#generation = cells.generation;
  }

  /** @internal A line of its own, with copies of the cells at these places. */
  static ofCopies<T>(cells: Cells<T>, places: Int32Array): Array2DView<T> {
    return new Array2DView(
      Cells.from(places.length, 1, (k) => cells.items[places[k]]),
      "column",
      0,
    );
  }

  /** The number of cells. */
  get length(): number {
    if (this.#generation !== this.#cells.generation) {
      const again = `${this.#axis === "row" ? "row" : "col"}(${this.#index})`;
      throw new RevokedError(`This ${this.#axis} was revoked when its table changed shape. Call ${again} again.`);
    }
    return this.#range.count;
  }

  /** The number of cells. */
  get size(): number {
    return this.length;
  }

  /** `view[index]`. A row also takes a column's name. Throws `IndexError` outside the view. */
  get(index: number | string): T;
  /** A live view of a range of the cells, or a copy of those that a list or mask picks. */
  get(indices: ColumnIndices): Array2DView<T>;
  get(index: number | string | ColumnIndices): unknown {
    checkIndexCount(arguments.length, 1);
    return typeof index === "object" ? this.part(this.#select(index)) : this.#cells.items[this.#place(index)];
  }

  /** `view[index] = value`, which writes to the table. */
  set(index: number | string, value: T): void;
  /** Writes several cells: one value to all of them, or an array or vector with a value for each. */
  set(indices: ColumnIndices, value: T | (Iterable<T> & object)): void;
  set(index: number | string | ColumnIndices, value: unknown): void {
    checkIndexCount(arguments.length - 1, 1);
    if (typeof index === "object") {
      const places = this.#places(this.#select(index));
      return assignCells(this.#cells, places, [places.length], value);
    }
    this.#cells.items[this.#place(index)] = value as T;
    this.#cells.writes++;
  }

  /** @internal The cells at checked indices. */
  part(selection: Selection): Array2DView<T> {
    if (selection.positions) return Array2DView.ofCopies(this.#cells, this.#places(selection));
    const range = {
      ...selection,
      start: positionAt(this.#range, selection.start),
      step: selection.step * this.#range.step,
    };
    return new Array2DView(this.#cells, this.#axis, this.#index, range);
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

  get #names(): readonly string[] | null | undefined {
    return this.#axis === "row" ? (namesAt(this.#cells.names, this.#range) ?? null) : undefined;
  }

  #select(index: unknown): Selection {
    const { length } = this;
    const line = { kind: "vector", shape: [length], typeName: `a ${this.#axis} of length ${length}` } as const;
    return selectionOf(index, length, this.#names) ?? refuseIndices(line, 1, index);
  }

  #places(selection: Selection): Int32Array {
    return positionsIn(selection).map((index) => this.#place(index));
  }

  #place(key: number | string): number {
    const { length } = this;
    const index = typeof key === "string" && this.#axis === "row" ? columnNamed(key, this.#names) : (key as number);
    if (!isIndex(index, length)) {
      throw new IndexError(`Index ${String(index)} is outside a ${this.#axis} of length ${length}.`);
    }
    const { cols } = this.#cells;
    const position = positionAt(this.#range, index);
    return this.#axis === "row" ? this.#index * cols + position : position * cols + this.#index;
  }
}
aliasOperators(Array2DView.prototype);
