/*
 * Single trips over a dense matrix, for the checks and copies around LAPACK. REAL is float or double. Each function has a
 * twin in passes.ts, which adds in the same order. Counts are of REALs: a complex element is `slots` = 2 of them.
 */
/* gcc: --param=vect-epilogues-nomask=0 */
#define TILE 32
#define LEAST(a, b) ((a) < (b) ? (a) : (b))

/* Compiling these once, and not into each caller, shortens the wait for the first large call. */
#define SHARED static __attribute__((noinline))

SHARED double sum_of_magnitudes(const REAL *x, i64 count) {
  double s[8] = {0};
  i64 k = 0;
  for (; k + 8 <= count; k += 8)
    for (int lane = 0; lane < 8; lane++) s[lane] += __builtin_fabs(x[k + lane]);
  double total = s[0] + s[1] + (s[2] + s[3]) + (s[4] + s[5] + (s[6] + s[7]));
  for (; k < count; k++) total += __builtin_fabs(x[k]);
  return total;
}

void sum_columns(const REAL *a, int step, int rows, int cols, int slots, int below, int above, double *sums) {
  for (i64 j = 0; j < cols; j++) {
    i64 first = j > above ? j - above : 0, end = LEAST(j + below + 1, rows);
    sums[j] = sum_of_magnitudes(a + j * step + first * slots, (end - first) * slots);
  }
}

void sum_rows(const REAL *a, int step, int rows, int cols, int slots, int below, int above, double *restrict sums) {
  for (i64 j = 0; j < cols; j++) {
    i64 first = j > above ? j - above : 0, end = LEAST(j + below + 1, rows);
    for (i64 k = first * slots; k < end * slots; k++) sums[k] += __builtin_fabs(a[j * step + k]);
  }
}

/* Stops at the first column whose sum is not finite, and gives its number, or else `cols`. */
int copy_scaled(const REAL *a, int step, int length, int cols, REAL *out, double *scales, double *restrict totals) {
  for (i64 j = 0; j < cols; j++) {
    const REAL *from = a + j * step;
    REAL *to = out + j * length;
    union { double value; i64 bits; } sum = {sum_of_magnitudes(from, length)}, scale = {1};
    i64 exponent = sum.bits >> 52 & 0x7ff;
    if (exponent == 0x7ff) return j;
    if (sum.value != 0) scale.bits = (2046 - (exponent < 1 ? 1 : LEAST(exponent, 2045))) << 52;
    scales[j] = scale.value;
    for (i64 k = 0; k < length; k++) {
      double value = from[k] * scale.value;
      to[k] = value;
      totals[k] += __builtin_fabs(value);
    }
  }
  return cols;
}

SHARED int any_not_zero(const REAL *x, i64 count) {
  int found = 0;
  for (i64 k = 0; k < count; k++) found |= x[k] != 0;
  return found;
}

/* How far below and above the diagonal the elements that are not zero reach. */
void find_band(const REAL *a, int step, int n, int slots, int *band) {
  i64 below = 0, above = 0;
  for (i64 k = 0; k < n; k++) {
    const REAL *early = a + k * step, *late = a + (n - 1 - k) * step;
    if (any_not_zero(early + (k + below + 1) * slots, (n - k - below - 1) * slots))
      for (below = n - 1 - k; !any_not_zero(early + (k + below) * slots, slots);) below--;
    if (any_not_zero(late, (n - 1 - k - above) * slots))
      for (above = n - 1 - k; !any_not_zero(late + (n - 1 - k - above) * slots, slots);) above--;
  }
  band[0] = below;
  band[1] = above;
}

#if defined(__GNUC__) && !defined(__clang__)
/* What follows reads across memory, which vectors do not speed up. */
#pragma GCC optimize("O2", "no-tree-vectorize")
#endif

int is_hermitian(const REAL *a, int step, int n, int slots) {
  for (i64 left = 0; left < n; left += TILE)
    for (i64 top = left; top < n; top += TILE) {
      int differs = 0;
      for (i64 j = left; j < LEAST(left + TILE, n); j++)
        for (i64 i = top; i < LEAST(top + TILE, n); i++) {
          const REAL *x = a + j * step + i * slots, *y = a + i * step + j * slots;
          differs |= x[0] != y[0];
          if (slots == 2) differs |= x[1] != -y[1];
        }
      if (differs) return 0;
    }
  return 1;
}

void mirror_lower(REAL *a, int step, int n, int slots) {
  for (i64 top = 0; top < n; top += TILE)
    for (i64 left = 0; left <= top; left += TILE)
      for (i64 i = top; i < LEAST(top + TILE, n); i++)
        for (i64 j = left; j < LEAST(left + TILE, i); j++) {
          a[i * step + j * slots] = a[j * step + i * slots];
          if (slots == 2) a[i * step + j * 2 + 1] = 0 - a[j * step + i * 2 + 1];
        }
}
