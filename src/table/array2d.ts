import type { DType } from "../core/dtype";
import { type AnyScalar, isIndex } from "../core/element";
import { DimensionError } from "../core/errors";
import { aliasOperators } from "../core/protocol";
import type { DTypeFor, MaskOf } from "../dense/kinds";
import type { Matrix } from "../dense/matrix";
import { type ColumnIndices, type Indices, namesAt, positionAt } from "../dense/selection";
import { Cells, checkIndexCount, lineValues } from "./cells";
import { formatTable } from "./format";
import { assignPart, placesUnder, tablePart } from "./indexing";
import { matrixOf, matrixOfColumns } from "./to-matrix";
import { Array2DView } from "./view";

/** An array, a vector or a view. A string is iterable too, but is never meant as a row. */
type Line<T> = readonly T[] | (Iterable<T> & object);
type CellVisitor<T, Result> = (value: T, row: number, col: number) => Result;
type LineVisitor<T, Result> = (line: Array2DView<T>, index: number) => Result;
type TableMask = MaskOf | Array2D<boolean>;
type Place = [row: number, col: number];

const sameValueZero = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

/**
 * A growable, bounds-checked table of any element type. Index it as `t[i, j]` or `t[i][j]`.
 * A change of shape revokes the row and column views taken before it. A call that throws changes nothing.
 */
export class Array2D<out T> {
  #cells: Cells<T>;

  /** An empty table. Its first row or column gives it its width or height. */
  constructor();
  /** A table with `cols` columns and no rows yet. */
  constructor(rows: 0, cols: number);
  /** A `rows`×`cols` table with `fill` in every cell. An object is shared between the cells, not copied. */
  constructor(rows: number, cols: number, fill: T);
  constructor(rows: number = 0, cols: number = 0, fill?: T) {
    this.#cells = Cells.from(rows, cols, () => fill as T);
  }

  /** A table that holds a copy of the given rows. Throws `DimensionError` if their lengths differ. */
  static from<T>(nested: readonly Line<T>[]): Array2D<T>;
  /** A table that holds a copy of the given rows, which may differ in type, or of a matrix or another table. */
  static from<Row extends Line<unknown>>(nested: Iterable<Row>): Array2D<Row extends Iterable<infer T> ? T : never>;
  static from(nested: Iterable<Line<unknown>>): unknown {
    const rows = Array.from(lineValues("column", nested, undefined), (row) => lineValues("row", row, undefined));
    const cols = rows[0]?.length ?? 0;
    const ragged = rows.findIndex((row) => row.length !== cols);
    if (ragged >= 0) {
      throw new DimensionError(`Row ${ragged} has length ${rows[ragged].length}, but row 0 has length ${cols}.`);
    }
    const { columnNames } = nested as { columnNames?: readonly string[] };
    const cells = Cells.from(rows.length, columnNames?.length ?? cols, (i, j) => rows[i][j]);
    return Array2D.#over(cells.named(columnNames));
  }

  /** @internal The table of `valueAt(row, col)`. */
  static tabulate<T>(
    rows: number,
    cols: number,
    valueAt: (row: number, col: number) => T,
    names?: readonly string[],
  ): Array2D<T> {
    return Array2D.#over(Cells.from(rows, cols, valueAt).named(names));
  }

  static #over<T>(cells: Cells<T>): Array2D<T> {
    const table = new Array2D<T>();
    table.#cells = cells;
    return table;
  }

  /** The number of rows. */
  get rows(): number {
    return this.#cells.rows;
  }

  /** The number of columns. */
  get cols(): number {
    return this.#cells.cols;
  }

  /** The columns' names, from a file's header or `withColumnNames`. They follow their columns through every change. */
  get columnNames(): readonly string[] | undefined {
    return this.#cells.names;
  }

  /** @internal As for a matrix: untyped code loops up to this. */
  get length(): number {
    return this.rows;
  }

  /** The number of cells. */
  get size(): number {
    return this.rows * this.cols;
  }

  /** `[rows, cols]`. */
  get shape(): [rows: number, cols: number] {
    return [this.rows, this.cols];
  }

  /** How many cells the table can hold before `addRow` needs more memory. */
  get capacity(): number {
    return this.#cells.items.length;
  }

  /** @internal Differs after any change, so that a display can tell that it is out of date. */
  get writeCount(): number {
    return this.#cells.writes;
  }

  /**
   * Whether `t[row, col]` exists.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).inBounds(0, 1)
   */
  inBounds(row: number, col: number): boolean {
    return isIndex(row, this.rows) && isIndex(col, this.cols);
  }

  /**
   * `t[row]`, a live view of that row.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).get(0, 1)
   */
  get(row: number): Array2DView<T>;
  /** `t[row, col]`. The column may be given by name. Each index is checked on its own, and throws `IndexError`. */
  get(row: number, col: number | string): T;
  /** Part of a row: a live view for a range, and a copy for a list or mask. */
  get(row: number, cols: ColumnIndices): Array2DView<T>;
  /** Part of a column: a live view for a range, and a copy for a list or mask. */
  get(rows: Indices, col: number | string): Array2DView<T>;
  /** A copy of the cells under a mask of the table's shape, row by row. */
  get(mask: TableMask): Array2DView<T>;
  /** A new table of the rows and columns that ranges, lists or masks pick. */
  get(rows: Indices, cols?: ColumnIndices): Array2D<T>;
  get(row: unknown, col?: unknown): unknown {
    const count = arguments.length;
    checkIndexCount(count, 2);
    if (typeof row !== "number" || typeof col === "object") return this.#part([row, col].slice(0, count));
    return count === 1 ? this.row(row) : this.#cells.items[this.#place(row, col as number)];
  }

  /**
   * `t[row] = values`, as `setRow`.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.set(0, 1, "z"); t
   */
  set(row: number, values: Line<T>): void;
  /** `t[row, col] = value`. */
  set(row: number, col: number | string, value: T): void;
  /** `t[a, b] = x` writes in place. An array, vector, matrix or table must have the part's shape; any other value fills it. */
  set(rows: number | Indices, cols: number | string | ColumnIndices, value: T | Line<T> | Line<Line<T>>): void;
  set(rows: Indices | TableMask, value: T | Line<T> | Line<Line<T>>): void;
  set(row: unknown, second: unknown, value?: unknown): void {
    const count = arguments.length - 1;
    checkIndexCount(count, 2);
    if (typeof row !== "number" || (count === 2 && typeof second === "object")) {
      return assignPart(this.#cells, [row, second].slice(0, count), count === 1 ? second : value);
    }
    if (count === 1) return this.setRow(row, second as Line<T>);
    this.#cells.items[this.#place(row, second as number)] = value as T;
    this.#cells.writes++;
  }

  declare readonly "[]": Array2D<T>["get"];
  declare readonly "[]=": Array2D<T>["set"];

  /**
   * A live view of one row, valid until the table changes shape.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).row(0)
   */
  row(index: number): Array2DView<T> {
    this.#cells.checkIndex("Row", index);
    return new Array2DView(this.#cells, "row", index);
  }

  /**
   * A live view of one column, by its index or name, valid until the table changes shape.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).col(0)
   */
  col(index: number | string): Array2DView<T> {
    return new Array2DView(this.#cells, "column", this.#cells.columnIndex(index));
  }

  /**
   * Appends a copy of `values`, in amortised O(cols) time. The wrong length is a `DimensionError`.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.addRow(["x", "y"]); t
   */
  addRow(values: Line<T>): void {
    this.#cells.appendRow(lineValues("row", values, this.#isShapeless ? undefined : this.cols));
  }

  /**
   * Appends a copy of `values` on the right, in O(size) time. The wrong length is a `DimensionError`.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.addColumn(["x", "y"]); t
   */
  addColumn(values: Line<T>, name?: string): void {
    const column = lineValues("column", values, this.#isShapeless ? undefined : this.rows);
    const cells = this.#cells;
    const wider = Cells.from(column.length, cells.cols + 1, (i, j) => (j < cells.cols ? cells.at(i, j) : column[i]));
    const names = cells.names ?? (typeof name === "string" ? Array<string>(cells.cols).fill("") : undefined);
    cells.reshapeTo(wider.named(names && [...names, typeof name === "string" ? name : ""]));
  }

  /**
   * Copies `values` into a row. The wrong length is a `DimensionError`.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.setRow(0, ["x", "y"]); t
   */
  setRow(index: number, values: Line<T>): void {
    const target = this.row(index);
    const row = lineValues("row", values, this.cols);
    for (let j = 0; j < row.length; j++) target.set(j, row[j]);
  }

  /**
   * Removes `count` rows from `start` on. A range that leaves the table is an `IndexError`.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.deleteRows(0); t
   */
  deleteRows(start: number, count: number = 1): void {
    this.#cells.checkRange("row", start, count);
    this.#cells.removeRows(start, count);
  }

  /**
   * Removes `count` columns from `start` on. A range that leaves the table is an `IndexError`.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.deleteColumns(0); t
   */
  deleteColumns(start: number, count: number = 1): void {
    this.#cells.checkRange("column", start, count);
    this.removeColumnsWhere((_, j) => j >= start && j < start + count);
  }

  /**
   * Removes the rows that pass `test`, and returns how many there were.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.removeRowsWhere((line) => line[0] === "a"); t
   */
  removeRowsWhere(test: LineVisitor<T, unknown>): number {
    const before = this.rows;
    this.#cells.reshapeTo(this.filterRows((row, i) => !test(row, i)).#cells);
    return before - this.rows;
  }

  /**
   * Removes the columns that pass `test`, and returns how many there were.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.removeColumnsWhere((line) => line[0] === "a"); t
   */
  removeColumnsWhere(test: LineVisitor<T, unknown>): number {
    const before = this.cols;
    this.#cells.reshapeTo(this.filterColumns((column, j) => !test(column, j)).#cells);
    return before - this.cols;
  }

  /**
   * Changes the shape. The top-left cells are kept, and new ones hold `fill`.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.resize(3, 3, "-"); t
   */
  resize(rows: number, cols: number, fill: T): void {
    const cells = this.#cells;
    const resized = Cells.from(rows, cols, (i, j) => (i < cells.rows && j < cells.cols ? cells.at(i, j) : fill));
    cells.reshapeTo(resized.named(cells.names && Array.from({ length: cols }, (_, j) => cells.names?.[j] ?? "")));
  }

  /**
   * Puts the rows in reverse order.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.reverseRows(); t
   */
  reverseRows(): void {
    this.#rewrite((i, j) => this.#cells.at(this.rows - 1 - i, j));
  }

  /**
   * Puts the columns in reverse order.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.reverseColumns(); t
   */
  reverseColumns(): void {
    this.#rewrite((i, j) => this.#cells.at(i, this.cols - 1 - j));
    this.#cells.named(this.columnNames?.toReversed());
  }

  /**
   * Writes `value` to every cell.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.fill("z"); t
   */
  fill(value: T): void {
    this.#cells.items.fill(value, 0, this.size);
    this.#cells.writes++;
  }

  /**
   * Exchanges the contents and shapes of two tables, in O(1) time. The views of both are revoked.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.swap(new Array2D(1, 1, "z")); t
   */
  swap(other: Array2D<T>): void {
    if (!(other instanceof Array2D)) throw new TypeError("swap takes another Array2D, and exchanges their contents.");
    if (other === this) return;
    const { rows, cols, items, names } = this.#cells;
    this.#cells.named(other.columnNames).adopt(other.rows, other.cols, other.#cells.items);
    other.#cells.named(names).adopt(rows, cols, items);
  }

  /**
   * Makes the table 0×0 and frees its memory.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.clear(); t
   */
  clear(): void {
    this.#cells.named(undefined).adopt(0, 0, []);
  }

  /**
   * Frees spare room, so that `capacity` equals `size`. Views stay valid.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.shrinkToFit(); t
   */
  shrinkToFit(): void {
    this.#cells.reserve(this.size);
  }

  /**
   * The first `[row, col]`, row by row, whose cell is `===` to `value`, or `undefined`.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).indexOf("c")
   */
  indexOf(value: T): Place | undefined {
    return this.findIndex((cell) => cell === value);
  }

  /**
   * The last `[row, col]` whose cell is `===` to `value`, or `undefined`.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).lastIndexOf("c")
   */
  lastIndexOf(value: T): Place | undefined {
    return this.findLastIndex((cell) => cell === value);
  }

  /**
   * The first `[row, col]`, row by row, whose cell passes `test`, or `undefined`.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).findIndex((x) => x > "a")
   */
  findIndex(test: CellVisitor<T, unknown>): Place | undefined {
    const passes = this.#cells.guarded(test);
    for (let i = 0; i < this.rows; i++) {
      for (let j = 0; j < this.cols; j++) if (passes(this.#cells.at(i, j), i, j)) return [i, j];
    }
    return undefined;
  }

  /**
   * The last `[row, col]` whose cell passes `test`, or `undefined`.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).findLastIndex((x) => x > "a")
   */
  findLastIndex(test: CellVisitor<T, unknown>): Place | undefined {
    const passes = this.#cells.guarded(test);
    for (let i = this.rows - 1; i >= 0; i--) {
      for (let j = this.cols - 1; j >= 0; j--) if (passes(this.#cells.at(i, j), i, j)) return [i, j];
    }
    return undefined;
  }

  /**
   * Whether a cell holds `value`. As for arrays, this finds NaN.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).includes("c")
   */
  includes(value: T): boolean {
    return this.some((cell) => sameValueZero(cell, value));
  }

  /**
   * The number of cells that pass `test`.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).count((x) => x > "a")
   */
  count(test: CellVisitor<T, unknown>): number;
  /** The number of cells that hold `value`, which is not a function. */
  count(value: T): number;
  count(match: T | CellVisitor<T, unknown>): number {
    const test =
      typeof match === "function" ? (match as CellVisitor<T, unknown>) : (cell: T) => sameValueZero(cell, match);
    return this.reduce((total, cell, i, j) => (test(cell, i, j) ? total + 1 : total), 0);
  }

  /**
   * Whether any cell passes `test`.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).some((x) => x > "a")
   */
  some(test: CellVisitor<T, unknown>): boolean {
    return this.findIndex(test) !== undefined;
  }

  /**
   * Whether all cells pass `test`.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).every((x) => x > "a")
   */
  every(test: CellVisitor<T, unknown>): boolean {
    return !this.some((cell, i, j) => !test(cell, i, j));
  }

  /**
   * Folds the cells, row by row, starting from the first. An empty table is a `DimensionError`.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).reduce((all, x) => all + x)
   */
  reduce(combine: (total: T, value: T, row: number, col: number) => T): T;
  /** Folds the cells, row by row, starting from `initial`. */
  reduce<U>(combine: (total: U, value: T, row: number, col: number) => U, initial: U): U;
  reduce(combine: (total: T, value: T, row: number, col: number) => T, initial?: T): T {
    const hasInitial = arguments.length > 1;
    if (!hasInitial && this.size === 0) {
      throw new DimensionError(`Cannot reduce a ${this.#cells.description} without an initial value.`);
    }
    let total = initial as T;
    this.some((cell, i, j) => {
      total = hasInitial || i + j > 0 ? combine(total, cell, i, j) : cell;
    });
    return total;
  }

  /**
   * Calls `visit` with a live view of each row.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).forEachRow((line) => console.log(line.toArray()))
   */
  forEachRow(visit: LineVisitor<T, void>): void {
    const guarded = this.#cells.guarded(visit);
    for (let i = 0; i < this.rows; i++) guarded(this.row(i), i);
  }

  /**
   * Calls `visit` with a live view of each column.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).forEachColumn((line) => console.log(line.toArray()))
   */
  forEachColumn(visit: LineVisitor<T, void>): void {
    const guarded = this.#cells.guarded(visit);
    for (let j = 0; j < this.cols; j++) guarded(this.col(j), j);
  }

  /**
   * Whether the shapes match and each pair of cells is the `same`: by default identical, or both NaN.
   *
   * @example const t = Array2D.from([["a", "b"], ["c", "d"]]); t.equals(t.copy())
   */
  equals(other: Array2D<T>, same: (a: T, b: T) => boolean = sameValueZero): boolean {
    if (!(other instanceof Array2D) || other.rows !== this.rows || other.cols !== this.cols) return false;
    return this.every((cell, i, j) => same(cell, other.get(i, j)));
  }

  /**
   * A new table of what `convert` gives for each cell.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).map((x) => x.toUpperCase())
   */
  map<U>(convert: CellVisitor<T, U>): Array2D<U> {
    const guarded = this.#cells.guarded(convert);
    return Array2D.tabulate(this.rows, this.cols, (i, j) => guarded(this.#cells.at(i, j), i, j), this.columnNames);
  }

  /**
   * A new table of the rows that pass `test`.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).filterRows((line) => line[0] === "a")
   */
  filterRows(test: LineVisitor<T, unknown>): Array2D<T> {
    const kept: number[] = [];
    this.forEachRow((row, i) => test(row, i) && kept.push(i));
    return Array2D.tabulate(kept.length, this.cols, (i, j) => this.#cells.at(kept[i], j), this.columnNames);
  }

  /**
   * A new table of the columns that pass `test`.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).filterColumns((line) => line[0] === "a")
   */
  filterColumns(test: LineVisitor<T, unknown>): Array2D<T> {
    const kept: number[] = [];
    this.forEachColumn((column, j) => test(column, j) && kept.push(j));
    return Array2D.#over(this.#cells.columns(kept));
  }

  /**
   * A new table with rows and columns exchanged.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).transposed()
   */
  transposed(): Array2D<T> {
    return Array2D.#over(Cells.from(this.cols, this.rows, (i, j) => this.#cells.at(j, i)));
  }

  /**
   * A copy of the `rows`×`cols` cells from `[row, col]` on. A block that leaves the table is an `IndexError`.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).block(0, 0, 1, 2)
   */
  block(row: number, col: number, rows: number, cols: number): Array2D<T> {
    this.#cells.checkRange("row", row, rows);
    this.#cells.checkRange("column", col, cols);
    const names = this.columnNames?.slice(col, col + cols);
    return Array2D.tabulate(rows, cols, (i, j) => this.#cells.at(row + i, col + j), names);
  }

  /**
   * A copy whose columns have these names, one for each.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).withColumnNames(["x", "y"])
   */
  withColumnNames(names: readonly string[]): Array2D<T> {
    if (!Array.isArray(names)) throw new TypeError("withColumnNames takes an array of names.");
    if (names.length !== this.cols) {
      throw new DimensionError(`Cannot give ${names.length} column names to a ${this.#cells.description}.`);
    }
    return Array2D.tabulate(this.rows, this.cols, (i, j) => this.#cells.at(i, j), Array.from(names, String));
  }

  /**
   * A new table with the same cells. Objects in them are shared, not copied.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).copy()
   */
  copy(): Array2D<T> {
    return this.block(0, 0, this.rows, this.cols);
  }

  /**
   * The rows as new arrays.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).toArray()
   */
  toArray(): T[][] {
    const { rows, cols, items } = this.#cells;
    return Array.from({ length: rows }, (_, i) => items.slice(i * cols, (i + 1) * cols));
  }

  /**
   * The rows as new arrays, for `JSON.stringify`.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).toJSON()
   */
  toJSON(): T[][] {
    return this.toArray();
  }

  /**
   * A matrix of the cells: numbers give `f64`, complex numbers `c128`, booleans `bool`. Any other is a `DTypeError`.
   *
   * @example Array2D.from([[1, 2], [3, 4]]).toMatrix()
   */
  toMatrix<U>(this: Array2D<U>): Matrix<number, number, DTypeFor<Extract<U, AnyScalar>>>;
  /** A matrix of the cells, with the given element type. A cell that does not fit it is a `DTypeError`. */
  toMatrix<D extends DType>(dtype: D): Matrix<number, number, D>;
  /** A matrix of the chosen columns, by name or index. It is `f64` unless `dtype` says otherwise, and `null` is NaN. */
  toMatrix<D extends DType = "f64">(columns: readonly (string | number)[], dtype?: D): Matrix<number, number, D>;
  toMatrix(first?: DType | readonly (string | number)[], dtype: DType = "f64"): unknown {
    return typeof first === "object" ? matrixOfColumns(this.#cells, first, dtype) : matrixOf(this.#cells, first);
  }

  /** A live view of each row in turn. A change of shape on the way throws `RevokedError`. */
  *[Symbol.iterator](): IterableIterator<Array2DView<T>> {
    const checkUnchanged = this.#cells.guarded(() => undefined);
    for (let i = 0; i < this.rows; i++) {
      yield this.row(i);
      checkUnchanged();
    }
  }

  /**
   * The table as aligned text. A large one shows its corners.
   *
   * @example Array2D.from([["a", "b"], ["c", "d"]]).toString()
   */
  toString(): string {
    return formatTable(this.#cells);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  get #isShapeless(): boolean {
    return this.rows === 0 && this.cols === 0;
  }

  #part(indices: readonly unknown[]): Array2D<T> | Array2DView<T> {
    const cells = this.#cells;
    const places = placesUnder(cells, indices);
    if (places) return Array2DView.ofCopies(cells, places);
    const { down, across } = tablePart(cells, indices);
    if (down.isSingle) return this.row(down.start).part(across);
    if (across.isSingle) return this.col(across.start).part(down);
    const valueAt = (i: number, j: number): T => cells.at(positionAt(down, i), positionAt(across, j));
    return Array2D.tabulate(down.count, across.count, valueAt, namesAt(cells.names, across));
  }

  #place(row: number, col: number | string): number {
    this.#cells.checkIndex("Row", row);
    return row * this.cols + this.#cells.columnIndex(col);
  }

  #rewrite(valueAt: (row: number, col: number) => T): void {
    this.#cells.items = Cells.from(this.rows, this.cols, valueAt).items;
    this.#cells.writes++;
  }
}
aliasOperators(Array2D.prototype);
