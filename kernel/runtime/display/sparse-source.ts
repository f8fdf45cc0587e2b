import { RevokedError } from "../../../src/core/errors";
import type { AnySparse } from "../../../src/sparse/sparse-matrix";
import type { Refusal } from "../../../wire/grid";
import { cut } from "../../../wire/sheet/cut";
import { type SparseSheet, wholeArea } from "../../../wire/sheet/sheet";
import { type GridSource, MAX_COPIED_BYTES, type Reader, shapeText } from "./source";

/** A sparse matrix that has not been disposed of. */
export function sparseSource(matrix: AnySparse): GridSource {
  const { rows, cols, dtype, nnz } = matrix;
  const sheet = sheetOf(matrix);
  const bytes = sheet.rowStarts.byteLength + sheet.columns.byteLength + sheet.values.byteLength;
  const entries = nnz === 1 ? "1 entry" : `${nnz.toLocaleString("en-US")} entries`;
  return {
    title: `${shapeText(rows, cols)} sparse matrix of ${dtype}, ${entries}`,
    isVector: false,
    sheet,
    preserve: () =>
      bytes <= MAX_COPIED_BYTES
        ? { bytes, sheet: cut(sheet, wholeArea(sheet)) }
        : { bytes, target: matrix, reader: new SparseReader(matrix.writeCount) },
  };
}

export function isSparseLive(matrix: AnySparse): boolean {
  try {
    matrix.compressed();
    return true;
  } catch (error) {
    if (error instanceof RevokedError) return false;
    throw error;
  }
}

function sheetOf(matrix: AnySparse): SparseSheet {
  const { rows, cols, dtype, rowStarts, columns, values } = matrix.compressed();
  return { layout: "sparse", rows, cols, dtype, rowStarts, columns, values };
}

class SparseReader implements Reader<AnySparse> {
  constructor(private readonly writeCount: number) {}

  open(matrix: AnySparse): SparseSheet | Refusal {
    if (matrix.writeCount === this.writeCount) return sheetOf(matrix);
    return isSparseLive(matrix) ? "changed" : "disposed";
  }
}
