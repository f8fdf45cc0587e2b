/**
 * Shows generic tools, such as deep equality, an array's elements in place of its storage.
 *
 * Those tools go by own enumerable properties, and giving every array a getter of its own would make a small one five
 * times as slow to create. But each of them first asks what sort of value it has, so that is when it is done.
 */
import type { DType, ElementArray } from "./core/dtype";
import { stridedOver } from "./core/strided";
import { Dense, type SomeDense } from "./dense/dense";
import { Matrix } from "./dense/matrix";
import type { Compressed } from "./sparse/compressed";
import { type AnySparse, SparseMatrix } from "./sparse/sparse-matrix";
import { SparseVector } from "./sparse/sparse-vector";
import { Array2D } from "./table/array2d";
import { Array2DView } from "./table/view";

/** Node and lodash ask for the first of these. Vitest and Jest ask both sides of a comparison only for the second. */
const FIRST_ASKED = [Symbol.toStringTag, "asymmetricMatch"];

interface Form<T, Contents> {
  /** The fields that say where the elements are. */
  readonly hidden: readonly string[];
  contentsOf(value: T): Contents;
  /** A value with these contents, for a tool that copies property by property, such as lodash's `cloneDeep`. */
  rebuild?(copy: T, contents: Contents): object;
}

function declareForm<T extends object, Contents>(prototype: T, form: Form<T, Contents>): void {
  const contents = {
    enumerable: true,
    get(this: T): Contents {
      return form.contentsOf(this);
    },
  };
  function show(this: T): undefined {
    const isInstance = !Object.hasOwn(this, "constructor");
    if (!isInstance || Object.hasOwn(this, "contents") || !Reflect.defineProperty(this, "contents", contents)) return;
    for (const key of form.hidden) Reflect.defineProperty(this, key, { enumerable: false });
  }
  for (const key of FIRST_ASKED) Object.defineProperty(prototype, key, { get: show });
  Object.defineProperty(prototype, "contents", {
    set(this: T, given: Contents): void {
      const rebuilt = form.rebuild?.(this, given) ?? {};
      for (const key of form.hidden) Reflect.set(this, key, Reflect.get(rebuilt, key));
    },
  });
}

/** Node compares typed arrays byte by byte, and NaNs differ in theirs. */
function withOneNaN(values: ElementArray): ElementArray {
  for (let k = 0; k < values.length; k++) if (Number.isNaN(values[k])) values[k] = NaN;
  return values;
}

function entriesOf(matrix: AnySparse): Compressed {
  const { rows, cols, dtype, rowStarts, columns, values } = matrix.compressed();
  return {
    rows,
    cols,
    dtype,
    rowStarts: rowStarts.slice(),
    columns: columns.slice(),
    values: withOneNaN(values.slice()),
  };
}

declareForm(Dense.prototype as SomeDense, {
  hidden: ["storage", "offset", "rowStride", "colStride", "isReadOnly"],
  contentsOf: (array) => withOneNaN(array.toTypedArray()),
  rebuild: ({ dtype, rows, cols }, values) => Matrix.over(stridedOver(values, dtype, rows, cols)),
});

declareForm(SparseMatrix.prototype as AnySparse, {
  hidden: ["store", "isTransposed", "isReadOnly"],
  contentsOf: entriesOf,
  rebuild: (_, entries) => SparseMatrix.over(entries),
});

declareForm(SparseVector.prototype as SparseVector<number, DType>, {
  hidden: ["matrix", "row"],
  contentsOf: (line) => entriesOf(line.asMatrix()),
  rebuild: (_, entries) => SparseMatrix.over(entries).row(0),
});

declareForm(Array2D.prototype as Array2D<unknown>, {
  hidden: [],
  contentsOf: (table) => ({ shape: table.shape, columnNames: table.columnNames, rows: table.toArray() }),
});

declareForm(Array2DView.prototype as Array2DView<unknown>, { hidden: [], contentsOf: (line) => line.toArray() });
