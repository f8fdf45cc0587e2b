import { Tiering } from "../loops/native/tiering";
import { nativeFunction } from "../loops/native/toolchain";
import type { Compressed } from "./compressed";

/** One thread sums each row, in the order that the JavaScript loop does, so the two agree to the last bit. */
const SOURCE = `
struct product { i64 rows, rows_in_chunk; const int *starts, *columns; const double *values, *x; double *y; };

__attribute__((optimize("no-tree-vectorize"))) static void multiply_rows(const void *context, i64 chunk) {
  const struct product p = *(const struct product *)context;
  i64 first = chunk * p.rows_in_chunk, end = first + p.rows_in_chunk < p.rows ? first + p.rows_in_chunk : p.rows;
  for (i64 i = first, k = p.starts[first]; i < end; i++) {
    double total = 0;
    for (i64 last = p.starts[i + 1]; k < last; k++) total += p.values[k] * p.x[p.columns[k]];
    p.y[i] = total;
  }
}

void sparse_times_vector(int rows, const int *starts, const int *columns, const double *values, const double *x, double *y) {
  i64 rows_in_chunk = rows / (1 + ((i64)rows + starts[rows]) / 16384) + 1;
  struct product p = { rows, rows_in_chunk, starts, columns, values, x, y };
  runtime->parallel(multiply_rows, &p, (rows + rows_in_chunk - 1) / rows_in_chunk);
}
`;
const PROTOTYPE = "void sparse_times_vector(int, const int *, const int *, const double *, const double *, double *)";

const native = new Tiering(() => nativeFunction(SOURCE, PROTOTYPE));

/** `y = A·x`, for real doubles. */
export function multiplyVector(a: Compressed<Float64Array>, x: Float64Array, y: Float64Array): void {
  const { rows, rowStarts, columns, values } = a;
  if (x.length !== a.cols || y.length !== rows || values.length !== columns.length) {
    throw new RangeError(`The arrays of a ${rows}×${a.cols} sparse product do not have its sizes.`);
  }
  const compiled = native.whenWorthIt(columns.length);
  if (compiled) return void compiled(rows, rowStarts, columns, values, x, y);
  for (let i = 0, k = 0; i < rows; i++) {
    let total = 0;
    for (const end = rowStarts[i + 1]; k < end; k++) total += values[k] * x[columns[k]];
    y[i] = total;
  }
}
