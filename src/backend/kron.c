/* The Kronecker product of two packed, row-major matrices of REALs. */
struct factors { i64 a_cols, b_rows, b_cols, rows, parts; const REAL *a, *b; REAL *out; };

static void fill_rows(const void *context, i64 part) {
  const struct factors f = *(const struct factors *)context;
  for (i64 row = f.rows * part / f.parts, last = f.rows * (part + 1) / f.parts; row < last; row++) {
    const REAL *left = f.a + row / f.b_rows * f.a_cols, *right = f.b + row % f.b_rows * f.b_cols;
    REAL *restrict to = f.out + row * f.a_cols * f.b_cols;
    for (i64 j = 0; j < f.a_cols; j++, to += f.b_cols)
      for (i64 k = 0; k < f.b_cols; k++) to[k] = left[j] * right[k];
  }
}

void kronecker(int a_rows, int a_cols, int b_rows, int b_cols, const REAL *a, const REAL *b, REAL *out) {
  i64 rows = (i64)a_rows * b_rows;
  struct factors f = {a_cols, b_rows, b_cols, rows, 1 + rows * a_cols * b_cols / 32768, a, b, out};
  runtime->parallel(fill_rows, &f, f.parts);
}
