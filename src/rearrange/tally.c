/* The twins of the loops in counts.ts. Every bin has been checked, and the weights are added in order. */
#ifdef __clang__
#define UNROLLED _Pragma("unroll 4")
#else
#define UNROLLED _Pragma("GCC unroll 4")
#endif

void count_bins(const int *bins, int count, int *counts) {
  UNROLLED for (i64 k = 0; k < count; k++) counts[bins[k]]++;
}

void weigh_bins(const int *bins, int count, const double *weights, int slots, double *totals) {
  if (slots == 1) UNROLLED for (i64 k = 0; k < count; k++) totals[bins[k]] += weights[k];
  else for (i64 k = 0; k < count; k++) totals[2 * (i64)bins[k]] += weights[2 * k], totals[2 * (i64)bins[k] + 1] += weights[2 * k + 1];
}
