/* Between compressed rows and dense layouts. An element is SLOTS REALs, and strides count elements. */
#define IS_ENTRY(x) (((x)[0] != 0) | ((x)[SLOTS - 1] != 0))

static int entries_among(i64 count, const REAL *x) {
  int found = 0;
  for (i64 k = 0; k < count; k++) found += IS_ENTRY(x + k * SLOTS);
  return found;
}

#define RUN 16384
struct census { i64 count; const REAL *x; _Atomic int found; };

static void count_run(const void *context, i64 run) {
  struct census *c = (struct census *)context;
  c->found += entries_among(c->count - run * RUN < RUN ? c->count - run * RUN : RUN, c->x + run * RUN * SLOTS);
}

int count_non_zeros(int count, const REAL *x) {
  struct census c = {count, x};
  runtime->parallel(count_run, &c, (c.count + RUN - 1) / RUN);
  return c.found;
}

struct layout { i64 rows, cols, down, across, parts; const REAL *first; int *starts, *columns; REAL *values; };

static void count_part(const void *context, i64 part) {
  const struct layout a = *(const struct layout *)context;
  for (i64 i = a.rows * part / a.parts, last = a.rows * (part + 1) / a.parts; i < last; i++) {
    const REAL *row = a.first + i * a.down * SLOTS;
    int found = a.across == 1 ? entries_among(a.cols, row) : 0;
    for (i64 j = 0; j < a.cols && a.across != 1; j++) found += IS_ENTRY(row + j * a.across * SLOTS);
    a.starts[i + 1] = found;
  }
}

static void fill_part(const void *context, i64 part) {
  const struct layout a = *(const struct layout *)context;
  for (i64 i = a.rows * part / a.parts, last = a.rows * (part + 1) / a.parts; i < last; i++) {
    const REAL *x = a.first + i * a.down * SLOTS;
    for (i64 j = 0, to = a.starts[i], end = a.starts[i + 1]; to < end && j < a.cols; j++, x += a.across * SLOTS) {
      a.columns[to] = j;
      for (int slot = 0; slot < SLOTS; slot++) a.values[to * SLOTS + slot] = x[slot];
      to += IS_ENTRY(x);
    }
  }
}

/* The count of row i goes to counts[i + 1]. */
int count_in_rows(int rows, int cols, int down, int across, const REAL *first, int *counts) {
  struct layout a = {rows, cols, down, across, 1 + (i64)rows * cols / 32768, first, counts};
  runtime->parallel(count_part, &a, a.parts);
  return 0;
}

int compress_rows(int rows, int cols, int down, int across, const REAL *first, int *starts, int *columns, REAL *values) {
  struct layout a = {rows, cols, down, across, 1 + (i64)rows * cols / 32768, first, starts, columns, values};
  runtime->parallel(fill_part, &a, a.parts);
  return 0;
}

/* Copies compressed rows without their zeros. There must be room for one entry more than is kept. */
int drop_zeros(int rows, const int *starts, const int *columns, const REAL *values, int *out_starts, int *out_columns, REAL *out) {
  for (i64 i = 0, k = 0, to = 0; i < rows; i++) {
    for (i64 end = starts[i + 1]; k < end; k++) {
      out_columns[to] = columns[k];
      for (int slot = 0; slot < SLOTS; slot++) out[to * SLOTS + slot] = values[k * SLOTS + slot];
      to += IS_ENTRY(values + k * SLOTS);
    }
    out_starts[i + 1] = to;
  }
  return 0;
}

struct rows { i64 rows, cols, parts; const int *starts, *columns; const REAL *values; REAL *out; };

static void diagonal_part(const void *context, i64 part) {
  const struct rows a = *(const struct rows *)context;
  for (i64 i = a.rows * part / a.parts, last = a.rows * (part + 1) / a.parts; i < last; i++) {
    i64 k = a.starts[i], count = a.starts[i + 1] - k;
    for (i64 half; count > 1; count -= half) half = count / 2, k += half & -(i64)(a.columns[k + half] <= i);
    int is_there = count > 0 && a.columns[k] == i;
    for (int slot = 0; slot < SLOTS; slot++) a.out[i * SLOTS + slot] = is_there ? a.values[k * SLOTS + slot] : 0;
  }
}

int copy_diagonal(int count, const int *starts, const int *columns, const REAL *values, REAL *out) {
  struct rows a = {count, count, 1 + count / 2048, starts, columns, values, out};
  runtime->parallel(diagonal_part, &a, a.parts);
  return 0;
}

static void expand_part(const void *context, i64 part) {
  const struct rows a = *(const struct rows *)context;
  for (i64 i = a.rows * part / a.parts, last = a.rows * (part + 1) / a.parts; i < last; i++) {
    REAL *row = a.out + i * a.cols * SLOTS;
    for (i64 k = a.starts[i], end = a.starts[i + 1]; k < end; k++) {
      for (int slot = 0; slot < SLOTS; slot++) row[(i64)a.columns[k] * SLOTS + slot] = a.values[k * SLOTS + slot];
    }
  }
}

/* Writes the entries into a row-major matrix of zeros. */
int expand_rows(int rows, int cols, const int *starts, const int *columns, const REAL *values, REAL *out) {
  struct rows a = {rows, cols, 1 + starts[rows] / 4096, starts, columns, values, out};
  runtime->parallel(expand_part, &a, a.parts);
  return 0;
}
