/* Compressed rows times compressed rows, in doubles, SLOTS to an element. Each part has zeroed scratch of its own. */
#if SLOTS == 2 && defined(__GNUC__) && !defined(__clang__)
/* GCC's vectoriser fuses the multiplications and additions of complex products, even when told not to. */
#pragma GCC optimize("no-tree-vectorize")
#endif
typedef unsigned long long word;
struct product {
  i64 rows, cols, parts;
  const int *a_starts, *a_columns, *b_starts, *b_columns;
  int *starts, *seen_by, *columns;
  const double *a, *b;
  double *values, *sums;
  word *bits;
};

static void count_part(const void *context, i64 part) {
  const struct product m = *(const struct product *)context;
  int *seen_by = m.seen_by + part * m.cols;
  for (i64 i = m.rows * part / m.parts, last = m.rows * (part + 1) / m.parts; i < last; i++) {
    int count = 0, stamp = i + 1;
    for (i64 p = m.a_starts[i], a_end = m.a_starts[i + 1]; p < a_end; p++)
      for (i64 q = m.b_starts[m.a_columns[p]], end = m.b_starts[m.a_columns[p] + 1]; q < end; q++) {
        count += seen_by[m.b_columns[q]] != stamp;
        seen_by[m.b_columns[q]] = stamp;
      }
    m.starts[i + 1] = count;
  }
}

/* The count of row i goes to counts[i + 1]. */
int count_product(int rows, int cols, int parts, const int *a_starts, const int *a_columns, const int *b_starts,
                  const int *b_columns, int *seen_by, int *counts) {
  struct product m = {rows, cols, parts, a_starts, a_columns, b_starts, b_columns, counts, seen_by};
  runtime->parallel(count_part, &m, parts);
  return 0;
}

/* Runs over the set bits of a word, lowest first, and clears it. */
#define EACH_BIT(index, words, at) \
  for (word rest = words[at], index; words[at] = 0, rest && (index = at * 64 + __builtin_ctzll(rest), 1); rest &= rest - 1)

/* A bit marks each column of the row, and another each word with such a bit, and so on. So the row needs no sorting. */
static inline void mark(word *fine, i64 words, word at, word marks) {
  fine[at] |= marks;
  fine[words + (at >> 6)] |= 1ULL << (at & 63);
  fine[2 * words + (at >> 12)] |= 1ULL << (at >> 6 & 63);
}

static void fill_part(const void *context, i64 part) {
  const struct product m = *(const struct product *)context;
  double *sums = m.sums + part * m.cols * SLOTS;
  i64 words = m.cols / 64 + 8;
  word *fine = m.bits + part * 3 * words, *middle = fine + words, *coarse = middle + words;
  for (i64 i = m.rows * part / m.parts, last = m.rows * (part + 1) / m.parts, to = m.starts[i]; i < last; i++) {
    i64 low = m.cols, high = -1;
    for (i64 p = m.a_starts[i], a_end = m.a_starts[i + 1]; p < a_end; p++) {
      i64 q = m.b_starts[m.a_columns[p]], end = m.b_starts[m.a_columns[p] + 1];
      if (q == end) continue;
      if (m.b_columns[q] < low) low = m.b_columns[q];
      if (m.b_columns[end - 1] > high) high = m.b_columns[end - 1];
      /* Neighbouring columns share a word, whose bits gather in a register. */
      word at = m.b_columns[q] >> 6, marks = 0;
      for (double re = m.a[p * SLOTS], im = m.a[p * SLOTS + SLOTS - 1]; q < end; q++) {
        word j = m.b_columns[q];
        if (SLOTS == 1) sums[j] += re * m.b[q];
        else sums[2 * j] += re * m.b[2 * q] - im * m.b[2 * q + 1], sums[2 * j + 1] += re * m.b[2 * q + 1] + im * m.b[2 * q];
        if (j >> 6 != at) mark(fine, words, at, marks), at = j >> 6, marks = 0;
        marks |= 1ULL << (j & 63);
      }
      mark(fine, words, at, marks);
    }
    for (i64 top = low >> 18; top <= high >> 18; top++)
      EACH_BIT(upper, coarse, top) EACH_BIT(lower, middle, upper) EACH_BIT(j, fine, lower) {
        for (int slot = 0; slot < SLOTS; slot++) m.values[to * SLOTS + slot] = sums[j * SLOTS + slot], sums[j * SLOTS + slot] = 0;
        m.columns[to++] = j;
      }
  }
}

int fill_product(int rows, int cols, int parts, const int *a_starts, const int *a_columns, const double *a,
                 const int *b_starts, const int *b_columns, const double *b, double *sums, word *bits, int *starts,
                 int *columns, double *values) {
  struct product m = {rows, cols, parts, a_starts, a_columns, b_starts, b_columns, starts, 0, columns, a, b, values, sums, bits};
  runtime->parallel(fill_part, &m, parts);
  return 0;
}
