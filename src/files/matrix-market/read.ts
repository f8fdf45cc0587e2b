import { type DType, isComplex, slotsOf } from "../../core/dtype";
import { type Compressed, findEntry, MAX_ENTRIES, MAX_EXTENT, narrowed, withoutZeros } from "../../sparse/compressed";
import { SparseMatrix } from "../../sparse/sparse-matrix";
import { compressTriplets, type Triplets } from "../../sparse/triplets";
import { holdsAnyNumber, misfit } from "../io/elements";
import { detectEncoding } from "../io/encoding";
import { refuseOtherFormat } from "../io/formats";
import { Lines } from "../io/lines";
import { checkOptions, DTYPE_RULE, type ReadOptions } from "../io/options";
import { checkPath, fileError, type Source, withContent } from "../io/source";
import { reporter } from "../reporter";
import { EntryReader } from "./entries";
import { type Header, readHeader } from "./header";

/**
 * Reads a Matrix Market (`.mtx`) file, plain or gzipped, in coordinate or array format, with any field and symmetry.
 * The missing triangle of a symmetric file is filled in, a pattern's entries are 1, and duplicates add. A file of
 * complex numbers needs `{ dtype: "c128" }` or `"c64"`. Use `toDense()` for a `Matrix`.
 *
 * @example readMatrixMarket("stiffness.mtx")
 * @throws ParseError, with the line, for a damaged file, an index outside the matrix, or a value that `dtype` cannot
 * hold.
 */
export function readMatrixMarket<D extends DType = "f64">(
  path: string,
  options: ReadOptions<D> = {},
): SparseMatrix<number, number, NoInfer<D>> {
  checkPath(path, "readMatrixMarket");
  checkOptions("readMatrixMarket", options, { dtype: DTYPE_RULE });
  const compressed = withContent(path, (source) => readCompressed(source, options.dtype ?? "f64"));
  return SparseMatrix.over(compressed) as SparseMatrix<number, number, D>;
}

function readCompressed(source: Source, dtype: DType): Compressed {
  const { file } = source;
  refuseOtherFormat(source, "readMatrixMarket");
  const lines = new Lines(source, detectEncoding(source));
  const header = readHeader(lines);
  const entries = new EntryReader(lines, header, dtype);
  checkClaims(header, entries.width, source, dtype);

  const triplets = collect(entries, header, dtype, file);
  const compressed = narrow(compressTriplets(triplets), dtype, file);
  if (!header.hasBanner) {
    reporter().warn(`${file}: has no %%MatrixMarket banner, and was read as "${header.format} real general".`);
  }
  return compressed;
}

/** Refuses what cannot be true, or cannot be held, before anything is allocated for it. */
function checkClaims(header: Header, width: number, { file, size }: Source, dtype: DType): void {
  const { rows, cols, entries } = header;
  if (header.field === "complex" && !isComplex(dtype)) {
    throw fileError(file, 'holds complex numbers. Pass { dtype: "c128" }.');
  }
  // A number takes at least a digit and a space.
  if (2 * width * entries > size) {
    throw fileError(file, `is cut short: it should have ${entries} entries, but ${size} bytes cannot hold so many.`);
  }
  if (Math.max(rows, cols) > MAX_EXTENT) {
    throw fileError(file, `holds a ${rows}×${cols} matrix, past the limit of ${MAX_EXTENT} rows and as many columns.`);
  }
  if (capacityOf(header) > MAX_ENTRIES) {
    throw fileError(file, `holds ${capacityOf(header)} entries, past the limit of ${MAX_ENTRIES}.`);
  }
}

function capacityOf({ entries, symmetry }: Header): number {
  return symmetry === "general" ? entries : 2 * entries;
}

/** All entries in double precision. In a file with a symmetry, each one off the diagonal is followed by its image. */
function collect(entries: EntryReader, header: Header, dtype: DType, file: string): Triplets {
  const { rows, cols, symmetry } = header;
  const slots = slotsOf(dtype);
  const rowIndices = new Int32Array(capacityOf(header));
  const colIndices = new Int32Array(rowIndices.length);
  const values = new Float64Array(rowIndices.length * slots);
  let count = 0;
  const add = (row: number, col: number, real: number, imaginary: number): void => {
    rowIndices[count] = row;
    colIndices[count] = col;
    values[count * slots] = real;
    if (slots === 2) values[count * slots + 1] = imaginary;
    count++;
  };

  const realSign = symmetry === "skew-symmetric" ? -1 : 1;
  const imaginarySign = symmetry === "symmetric" ? 1 : -1;
  let [above, below, oddDiagonal] = [false, false, false];
  while (entries.next()) {
    const { row, col, real, imaginary } = entries;
    if (real === 0 && imaginary === 0) continue;
    add(row, col, real, imaginary);
    if (symmetry === "general") continue;
    if (row !== col) add(col, row, realSign * real + 0, imaginarySign * imaginary + 0);
    above ||= row < col;
    below ||= row > col;
    oddDiagonal ||= row === col && (realSign < 0 || (imaginarySign < 0 && imaginary !== 0));
  }

  const triplets: Triplets = {
    rows,
    cols,
    dtype: slots === 2 ? "c128" : "f64",
    rowIndices: rowIndices.subarray(0, count),
    colIndices: colIndices.subarray(0, count),
    values: values.subarray(0, count * slots),
  };
  if (above && below) checkNoImageListed(triplets, symmetry, file);
  if (oddDiagonal) reporter().warn(`${file}: its diagonal is not that of a ${symmetry} matrix, and was kept as it is.`);
  return triplets;
}

/** A file that calls itself symmetric and lists both triangles would have every entry doubled. */
function checkNoImageListed(triplets: Triplets, symmetry: string, file: string): void {
  const { rowIndices, colIndices } = triplets;
  const marks = new Float64Array(rowIndices.length);
  for (let k = 0; k < marks.length; k += rowIndices[k] === colIndices[k] ? 1 : 2) marks[k] = 1;
  const listed = compressTriplets({ ...triplets, dtype: "f64", values: marks });
  const k = marks.findIndex(
    (mark, at) =>
      mark === 1 && rowIndices[at] < colIndices[at] && findEntry(listed, colIndices[at], rowIndices[at]) >= 0,
  );
  if (k < 0) return;
  const [row, col] = [rowIndices[k] + 1, colIndices[k] + 1];
  throw fileError(
    file,
    `is ${symmetry}, so it should list one triangle, but it has both (${row}, ${col}) and (${col}, ${row}). ` +
      'If it lists the whole matrix, its banner should say "general".',
  );
}

/** Sums and images may fall outside `dtype` even where every listed value fits. */
function narrow(wide: Compressed, dtype: DType, file: string): Compressed {
  if (holdsAnyNumber(dtype)) return wide;
  for (const value of wide.values) {
    const problem = dtype === "bool" && value > 0 ? undefined : misfit(value, dtype);
    if (problem !== undefined) throw fileError(file, `gives an entry of ${value}, which ${problem}.`);
  }
  return withoutZeros({ ...wide, dtype, values: narrowed(wide.values as Float64Array, dtype) });
}
