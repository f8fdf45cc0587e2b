import type { Compressed } from "../compressed";

/**
 * The real matrix, of twice the order, that acts on interleaved real and imaginary parts as the complex `a` acts on
 * complex numbers. It has the same singular values, so one real solver serves both.
 */
export function realForm(a: Compressed<Float64Array>): Compressed<Float64Array> {
  const rowStarts = new Int32Array(2 * a.rows + 1);
  const count = 2 * a.values.reduce((total, part) => total + Number(part !== 0), 0);
  const columns = new Int32Array(count);
  const values = new Float64Array(count);
  let to = 0;
  const append = (column: number, value: number): void => {
    if (value === 0) return;
    columns[to] = column;
    values[to++] = value;
  };
  for (let row = 0; row < 2 * a.rows; row++) {
    for (let k = a.rowStarts[row >> 1]; k < a.rowStarts[(row >> 1) + 1]; k++) {
      const re = a.values[2 * k];
      const im = a.values[2 * k + 1];
      append(2 * a.columns[k], row % 2 === 0 ? re : im);
      append(2 * a.columns[k] + 1, row % 2 === 0 ? -im : re);
    }
    rowStarts[row + 1] = to;
  }
  return { rows: 2 * a.rows, cols: 2 * a.cols, dtype: "f64", rowStarts, columns, values };
}
