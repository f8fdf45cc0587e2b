/* Moves the entries of compressed rows about. A value is SLOTS REALs. */
typedef struct { REAL part[SLOTS]; } value;
/* Rows are short, so vectors would only add to the cost of starting each. */
/* gcc: -O2 -fno-tree-vectorize -fno-tree-loop-distribute-patterns */

struct transposition { i64 rows, cols, parts; const int *starts, *columns; const value *values; int *next, *out_columns; value *out; };

static void count_columns(const void *context, i64 part) {
  const struct transposition t = *(const struct transposition *)context;
  int *counts = t.next + part * t.cols;
  for (i64 k = t.starts[t.rows * part / t.parts], end = t.starts[t.rows * (part + 1) / t.parts]; k < end; k++) counts[t.columns[k]]++;
}

static void scatter_rows(const void *context, i64 part) {
  const struct transposition t = *(const struct transposition *)context;
  int *next = t.next + part * t.cols;
  for (i64 i = t.rows * part / t.parts, last = t.rows * (part + 1) / t.parts; i < last; i++)
    for (i64 k = t.starts[i], end = t.starts[i + 1]; k < end; k++) {
      i64 to = next[t.columns[k]]++;
      t.out_columns[to] = i;
      t.out[to] = t.values[k];
    }
}

/* `next` is zeros, `cols` for each part. */
int transpose(int rows, int cols, int parts, const int *starts, const int *columns, const value *values, int *next,
              int *out_starts, int *out_columns, value *out) {
  struct transposition t = {rows, cols, parts, starts, columns, values, next, out_columns, out};
  runtime->parallel(count_columns, &t, parts);
  for (i64 j = 0, total = 0; j < cols; j++) {
    for (i64 at = j; at < (i64)parts * cols; at += cols) {
      i64 count = next[at];
      next[at] = total;
      total += count;
    }
    out_starts[j + 1] = total;
  }
  runtime->parallel(scatter_rows, &t, parts);
  return 0;
}

/* Keeps the order within each row. `starts` is zeros, rows + 2 of them. Gives the length of the longest row. */
int group_by_row(int rows, int count, const int *row_of, const int *column_of, const value *values, int *starts,
                 int *out_columns, value *out) {
  int longest = 0;
  for (i64 k = 0; k < count; k++) starts[row_of[k] + 2]++;
  for (i64 i = 2; i < (i64)rows + 2; i++) {
    if (starts[i] > longest) longest = starts[i];
    starts[i] += starts[i - 1];
  }
  for (i64 k = 0; k < count; k++) {
    i64 to = starts[row_of[k] + 1]++;
    out_columns[to] = column_of[k];
    out[to] = values[k];
  }
  return longest;
}

struct sorting { i64 rows, parts; const int *starts; int *columns, *counts; value *values; };

static void sort_part(const void *context, i64 part) {
  const struct sorting s = *(const struct sorting *)context;
  for (i64 i = s.rows * part / s.parts, last = s.rows * (part + 1) / s.parts, to = s.starts[i]; i < last; i++) {
    i64 first = to;
    for (i64 k = s.starts[i], end = s.starts[i + 1]; k < end; k++) {
      int column = s.columns[k];
      value entry = s.values[k];
      i64 at = to;
      for (; at > first && s.columns[at - 1] > column; at--) s.columns[at] = s.columns[at - 1], s.values[at] = s.values[at - 1];
      if (at == first || s.columns[at - 1] != column) {
        s.columns[at] = column, s.values[at] = entry, to++;
        continue;
      }
      for (int slot = 0; slot < SLOTS; slot++) s.values[at - 1].part[slot] += entry.part[slot];
      for (; at < to; at++) s.columns[at] = s.columns[at + 1], s.values[at] = s.values[at + 1];
    }
    s.counts[i + 1] = to - first;
  }
}

/* Sorts each row by insertion, and adds its duplicates. Each part is packed from where it started. */
int sort_rows(int rows, int parts, const int *starts, int *columns, value *values, int *counts) {
  struct sorting s = {rows, parts, starts, columns, counts, values};
  runtime->parallel(sort_part, &s, parts);
  return 0;
}

struct gathering { i64 rows, parts; const int *picks, *starts, *columns, *out_starts; const value *values; int *out_columns; value *out; };

static void gather_part(const void *context, i64 part) {
  const struct gathering g = *(const struct gathering *)context;
  for (i64 i = g.rows * part / g.parts, last = g.rows * (part + 1) / g.parts; i < last; i++)
    for (i64 to = g.out_starts[i], end = g.out_starts[i + 1], k = g.starts[g.picks[i]]; to < end; to++, k++)
      g.out_columns[to] = g.columns[k], g.out[to] = g.values[k];
}

int gather_rows(int rows, const int *picks, const int *starts, const int *columns, const value *values,
                const int *out_starts, int *out_columns, value *out) {
  struct gathering g = {rows, 1 + out_starts[rows] / 16384, picks, starts, columns, out_starts, values, out_columns, out};
  runtime->parallel(gather_part, &g, g.parts);
  return 0;
}

/* The rows of a part go to another matrix. `places` is the kernel's own list. */
struct transfer { i64 rows, parts, shift; const int *starts, *columns; const value *values; int *places, *counts, *out_columns; value *out; };

static void append_part(const void *context, i64 part) {
  const struct transfer t = *(const struct transfer *)context;
  for (i64 i = t.rows * part / t.parts, last = t.rows * (part + 1) / t.parts, k = t.starts[i]; i < last; i++) {
    i64 to = t.places[i];
    for (i64 end = t.starts[i + 1]; k < end; k++, to++) t.out_columns[to] = t.columns[k] + t.shift, t.out[to] = t.values[k];
    t.places[i] = to;
  }
}

/* Appends each row, moved `shift` columns along, to the row whose next free place is in `next`. */
int append_to_rows(int rows, int shift, const int *starts, const int *columns, const value *values, int *next,
                   int *out_columns, value *out) {
  struct transfer t = {rows, 1 + starts[rows] / 16384, shift, starts, columns, values, next, 0, out_columns, out};
  runtime->parallel(append_part, &t, t.parts);
  return 0;
}

static void sift_part(const void *context, i64 part) {
  const struct transfer t = *(const struct transfer *)context;
  for (i64 i = t.rows * part / t.parts, last = t.rows * (part + 1) / t.parts, k = t.starts[i], to = k; i < last; i++) {
    i64 first = to;
    for (i64 end = t.starts[i + 1]; k < end; k++) {
      int place = t.places[t.columns[k]];
      t.out_columns[to] = place - 1, t.out[to] = t.values[k];
      to += place != 0;
    }
    t.counts[i + 1] = to - first;
  }
}

/*
 * Keeps the entries whose column has a place, which is one more than its new column. Each part is packed from where it
 * started, and the count of row i goes to counts[i + 1].
 */
int sift_columns(int rows, int parts, int *places, const int *starts, const int *columns, const value *values, int *counts,
                 int *out_columns, value *out) {
  runtime->parallel(sift_part, &(struct transfer){rows, parts, 0, starts, columns, values, places, counts, out_columns, out}, parts);
  return 0;
}
