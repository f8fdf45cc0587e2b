/* Compressed rows times a row-major dense matrix, in doubles, SLOTS to an element. Each sum runs in the order of its row. */
#if defined(__GNUC__) && !defined(__clang__)
/* Gathering for a sum that must stay in order is slower than plain loads. */
#define SCALAR __attribute__((optimize("no-tree-vectorize")))
#else
#define SCALAR
#endif
#if SLOTS == 2 && defined(__GNUC__) && !defined(__clang__)
/* GCC's vectoriser fuses the multiplications and additions of complex products, even when told not to. */
#pragma GCC optimize("no-tree-vectorize")
#endif
#define STRIP 8

struct product { i64 rows, width, parts; const int *starts, *columns; const double *values, *x; double *y, divisor; };

static inline void add_term(double *sum, const double *value, const double *x) {
  if (SLOTS == 1) sum[0] += value[0] * x[0];
  else sum[0] += value[0] * x[0] - value[1] * x[1], sum[1] += value[0] * x[1] + value[1] * x[0];
}

SCALAR static void times_vector(const void *context, i64 part) {
  const struct product p = *(const struct product *)context;
  for (i64 i = p.rows * part / p.parts, last = p.rows * (part + 1) / p.parts, k = p.starts[i]; i < last; i++) {
    double re = 0, im = 0;
    for (i64 end = p.starts[i + 1]; k < end; k++) {
      const double *value = p.values + k * SLOTS, *x = p.x + (i64)p.columns[k] * SLOTS;
      if (SLOTS == 1) re += value[0] * x[0];
      else re += value[0] * x[0] - value[1] * x[1], im += value[0] * x[1] + value[1] * x[0];
    }
    p.y[i * SLOTS] = re;
    if (SLOTS == 2) p.y[i * 2 + 1] = im;
  }
}

/* `count` is a constant at each call, so the sums stay in registers. */
static inline __attribute__((always_inline)) void add_strip(const struct product *p, i64 i, i64 j, int count) {
  double sums[STRIP * SLOTS] = {0};
  for (i64 k = p->starts[i], end = p->starts[i + 1]; k < end; k++) {
    const double *x = p->x + (p->columns[k] * p->width + j) * SLOTS;
#pragma GCC unroll 1
    for (int lane = 0; lane < count; lane++) add_term(sums + lane * SLOTS, p->values + k * SLOTS, x + lane * SLOTS);
  }
  for (int slot = 0; slot < count * SLOTS; slot++) p->y[(i * p->width + j) * SLOTS + slot] = sums[slot];
}

static void times_matrix(const void *context, i64 part) {
  const struct product p = *(const struct product *)context;
  for (i64 i = p.rows * part / p.parts, last = p.rows * (part + 1) / p.parts; i < last; i++) {
    i64 j = 0;
    for (; j + STRIP <= p.width; j += STRIP) add_strip(&p, i, j, STRIP);
    if (p.width & 4) add_strip(&p, i, j, 4), j += 4;
    if (p.width & 2) add_strip(&p, i, j, 2), j += 2;
    if (p.width & 1) add_strip(&p, i, j, 1);
  }
}

int times_dense(int rows, int width, const int *starts, const int *columns, const double *values, const double *x, double *y) {
  i64 parts = 1 + ((i64)rows + starts[rows]) * width / 16384;
  struct product p = {rows, width, parts < rows ? parts : rows, starts, columns, values, x, y};
  runtime->parallel(width == 1 ? times_vector : times_matrix, &p, p.parts);
  return 0;
}

SCALAR static void sum_part(const void *context, i64 part) {
  const struct product p = *(const struct product *)context;
  for (i64 i = p.rows * part / p.parts, last = p.rows * (part + 1) / p.parts; i < last; i++)
    for (int slot = 0; slot < SLOTS; slot++) {
      double total = 0;
      for (i64 k = p.starts[i], end = p.starts[i + 1]; k < end; k++) total += p.values[k * SLOTS + slot];
      if (total - total == 0) total /= p.divisor;
      else {
        total = 0;
        for (i64 k = p.starts[i]; k < p.starts[i + 1]; k++) total += p.values[k * SLOTS + slot] / p.divisor;
      }
      p.y[i * SLOTS + slot] = total;
    }
}

int sum_rows(int rows, double divisor, const int *starts, const double *values, double *y) {
  struct product p = {rows, 1, 1 + ((i64)rows + starts[rows]) / 16384, starts, 0, values, 0, y, divisor};
  runtime->parallel(sum_part, &p, p.parts);
  return 0;
}

int sum_columns(int count, const int *columns, const double *values, double *sums) {
  for (i64 k = 0; k < count; k++)
    for (int slot = 0; slot < SLOTS; slot++) sums[(i64)columns[k] * SLOTS + slot] += values[k * SLOTS + slot];
  return 0;
}
