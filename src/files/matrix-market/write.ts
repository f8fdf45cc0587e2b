import { type DType, type ElementArray, isComplex, slotsOf } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { transposed } from "../../core/strided";
import type { Compressed } from "../../sparse/compressed";
import { SparseMatrix } from "../../sparse/sparse-matrix";
import { exactText } from "../../core/exact-text";
import { type Dense, denseArgument, rowBlocks } from "../io/dense-argument";
import { writeText } from "../io/sink";
import { checkPath } from "../io/source";

/**
 * Saves a sparse matrix in Matrix Market's coordinate format, or a dense matrix or a vector in its array format. Every
 * number has the digits that it needs to read back exactly. A path that ends in `.gz` is compressed.
 *
 * If writing fails, an existing file is left as it was.
 *
 * @example writeMatrixMarket("s.mtx", sparse(2, 2, [[0, 1, 5]]))
 */
export function writeMatrixMarket(path: string, values: Dense | SparseMatrix<number, number, DType>): void {
  checkPath(path, "writeMatrixMarket");
  if (values instanceof SparseMatrix) writeText(path, coordinateLines(values.compressed()));
  else writeText(path, arrayLines(denseArgument(values, "writeMatrixMarket")));
}

function bannerOf(format: string, dtype: DType): string {
  const field = isComplex(dtype) ? "complex" : dtype === "i32" || dtype === "bool" ? "integer" : "real";
  return `%%MatrixMarket matrix ${format} ${field} general\n`;
}

function elementText(values: ElementArray, k: number, slots: number): string {
  return slots === 2 ? `${exactText(values[2 * k])} ${exactText(values[2 * k + 1])}` : exactText(values[k]);
}

function* coordinateLines({ rows, cols, dtype, rowStarts, columns, values }: Compressed): Generator<string> {
  yield `${bannerOf("coordinate", dtype)}${rows} ${cols} ${columns.length}\n`;
  const slots = slotsOf(dtype);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
      yield `${i + 1} ${columns[k] + 1} ${elementText(values, k, slots)}\n`;
    }
  }
}

function* arrayLines(source: Strided): Generator<string> {
  yield `${bannerOf("array", source.dtype)}${source.rows} ${source.cols}\n`;
  const slots = slotsOf(source.dtype);
  for (const block of rowBlocks(transposed(source))) {
    for (let k = 0; k < block.length / slots; k++) yield `${elementText(block, k, slots)}\n`;
  }
}
