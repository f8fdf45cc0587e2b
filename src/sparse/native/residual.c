/* The twin of `residualOf` in ../solve/refinement.ts. It leaves the two errors in `errors`. */
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("no-tree-vectorize")
#endif

int residual(int rows, double largest, double least, const int *starts, const int *columns, const double *values,
             const double *x, const double *b, double *out, double *errors) {
  double error = 0, component_error = 0;
  for (i64 i = 0, k = 0; i < rows; i++) {
    double rest = b[i], lost = 0, row_norm = 0, term_sizes = 0;
    for (i64 end = starts[i + 1]; k < end; k++) {
      double term = values[k] * x[columns[k]], next = rest - term, taken = rest - next;
      lost += rest - (next + taken) + (taken - term);
      rest = next;
      row_norm += __builtin_fabs(values[k]);
      term_sizes += __builtin_fabs(term);
    }
    double size = __builtin_fabs(out[i] = rest + lost), floor = __builtin_fabs(b[i]) + least;
    double by_norm = size / (row_norm * largest + floor), by_terms = size / (term_sizes + floor);
    if (by_norm > error || by_norm != by_norm) error = by_norm;
    if (by_terms > component_error || by_terms != by_terms) component_error = by_terms;
  }
  errors[0] = error;
  errors[1] = component_error;
  return 0;
}
