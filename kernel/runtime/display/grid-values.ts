import { types } from "node:util";
import { isLive } from "../../../src/core/strided";
import { Matrix } from "../../../src/dense/matrix";
import { Vector } from "../../../src/dense/vector";
import { SparseMatrix } from "../../../src/sparse";
import { Array2D } from "../../../src/table";
import { denseSource } from "./dense-source";
import type { GridSource } from "./source";
import { isSparseLive, sparseSource } from "./sparse-source";
import { tableSource } from "./table-source";

/** Whether a value is shown as a grid. One whose memory is gone is not: its text says so. */
export function isGridValue(value: unknown): boolean {
  // Even `instanceof` runs a proxy's own code, or throws.
  if (types.isProxy(value)) return false;
  if (value instanceof Matrix || value instanceof Vector) return isLive(value);
  return value instanceof SparseMatrix ? isSparseLive(value) : value instanceof Array2D;
}

export function gridSourceOf(value: unknown): GridSource | undefined {
  if (!isGridValue(value)) return undefined;
  if (value instanceof Matrix) return denseSource(value, false, value.columnNames);
  if (value instanceof Vector) return denseSource(value, true);
  if (value instanceof SparseMatrix) return sparseSource(value);
  return tableSource(value as Array2D<unknown>);
}
