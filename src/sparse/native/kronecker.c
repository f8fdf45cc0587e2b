/* The Kronecker product of two matrices of REALs in compressed rows. */
struct factors { i64 b_rows, b_cols, rows, parts; const int *a_starts, *a_columns, *b_starts, *b_columns; const REAL *a, *b; int *starts, *columns; REAL *values; };

static void fill_part(const void *context, i64 part) {
  const struct factors f = *(const struct factors *)context;
  i64 row = f.rows * part / f.parts, last = f.rows * (part + 1) / f.parts;
  for (i64 i = row / f.b_rows, p = row % f.b_rows; row < last; row++) {
    i64 a_first = f.a_starts[i], a_end = f.a_starts[i + 1], b_first = f.b_starts[p], b_end = f.b_starts[p + 1];
    i64 to = a_first * f.b_starts[f.b_rows] + (a_end - a_first) * b_first;
    for (i64 k = a_first; k < a_end && b_first < b_end; k++)
      for (i64 l = b_first; l < b_end; l++, to++) {
        f.columns[to] = f.a_columns[k] * f.b_cols + f.b_columns[l];
        f.values[to] = f.a[k] * f.b[l];
      }
    f.starts[row + 1] = to;
    if (++p == f.b_rows) p = 0, i++;
  }
}

int kronecker(int a_rows, int b_rows, int b_cols, const int *a_starts, const int *a_columns, const REAL *a,
              const int *b_starts, const int *b_columns, const REAL *b, int *starts, int *columns, REAL *values) {
  i64 parts = 1 + (i64)a_starts[a_rows] * b_starts[b_rows] / 16384;
  struct factors f = {b_rows, b_cols, (i64)a_rows * b_rows, parts, a_starts, a_columns, b_starts, b_columns, a, b, starts, columns, values};
  if (f.rows > 0) runtime->parallel(fill_part, &f, parts);
  return 0;
}
