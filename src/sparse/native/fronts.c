/* Substitution with the factors that ../solve/factors.ts describes, adding in the same order as it does. */
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("no-tree-vectorize")
#endif

/* y -= M·x, for a piece M whose rows are `stride` apart. Four rows at a time keep four sums in flight. */
static inline void subtract_product(const double *m, i64 stride, i64 rows, i64 cols, const double *x, double *y) {
  i64 i = 0;
  for (; i + 4 <= rows; i += 4, m += 4 * stride) {
    double first = 0, second = 0, third = 0, fourth = 0;
    for (i64 j = 0; j < cols; j++) {
      first += m[j] * x[j], second += m[stride + j] * x[j];
      third += m[2 * stride + j] * x[j], fourth += m[3 * stride + j] * x[j];
    }
    y[i] -= first, y[i + 1] -= second, y[i + 2] -= third, y[i + 3] -= fourth;
  }
  for (; i < rows; i++, m += stride) {
    double total = 0;
    for (i64 j = 0; j < cols; j++) total += m[j] * x[j];
    y[i] -= total;
  }
}

int solve_fronts(int count, const int *sizes, const int *pivot_counts, const int *id_starts, const int *value_starts,
                 const int *row_ids, const int *col_ids, const double *values, double *work, double *b, double *x) {
  for (i64 front = 0; front < count; front++) {
    i64 size = sizes[front], pivots = pivot_counts[front];
    const int *rows = row_ids + id_starts[front];
    const double *piece = values + value_starts[front];
    for (i64 k = 0; k < size; k++) work[k] = b[rows[k]];
    for (i64 i = 1; i < pivots; i++) {
      double rest = work[i];
      for (i64 j = 0; j < i; j++) rest -= piece[i * size + j] * work[j];
      work[i] = rest;
    }
    subtract_product(piece + pivots * size, pivots, size - pivots, pivots, work, work + pivots);
    for (i64 k = 0; k < size; k++) b[rows[k]] = work[k];
  }
  for (i64 front = count - 1; front >= 0; front--) {
    i64 size = sizes[front], pivots = pivot_counts[front];
    const int *rows = row_ids + id_starts[front], *cols = col_ids + id_starts[front];
    const double *piece = values + value_starts[front];
    /* Going backwards hides the next pieces from the processor's own look-ahead. */
    if (front >= 4) for (int line = 0; line < 4; line++) __builtin_prefetch(values + value_starts[front - 4] + 8 * line);
    for (i64 k = 0; k < pivots; k++) work[k] = b[rows[k]];
    for (i64 k = pivots; k < size; k++) work[k] = x[cols[k]];
    subtract_product(piece + pivots, size, pivots, size - pivots, work + pivots, work);
    for (i64 i = pivots - 1; i >= 0; i--) {
      double rest = work[i];
      for (i64 j = pivots - 1; j > i; j--) rest -= piece[i * size + j] * work[j];
      x[cols[i]] = work[i] = rest / piece[i * size + i];
    }
  }
  return 0;
}
