/*
 * `a OPERATOR b` on each of the SLOTS REALs of each entry, dropping zeros. Unless it KEEPS_LONE_ENTRIES, only the places
 * that both have count. Which row is ahead cannot be predicted, so nothing branches on it.
 */
struct merger { i64 rows, parts; const int *a_starts, *a_columns, *b_starts, *b_columns; const REAL *a, *b; int *counts, *columns; REAL *values; };

static const REAL ZERO[SLOTS];

static inline i64 put(const struct merger *m, i64 to, int column, const REAL *x, const REAL *y) {
  int is_entry = 0;
  m->columns[to] = column;
  for (int slot = 0; slot < SLOTS; slot++) is_entry |= (m->values[to * SLOTS + slot] = x[slot] OPERATOR y[slot]) != 0;
  return is_entry;
}

static inline const REAL *or_zero(int is_present, const REAL *x) {
  __UINTPTR_TYPE__ mask = -(__UINTPTR_TYPE__)is_present;
  return (const REAL *)(((__UINTPTR_TYPE__)x & mask) | ((__UINTPTR_TYPE__)ZERO & ~mask));
}

static void merge_part(const void *context, i64 part) {
  const struct merger m = *(const struct merger *)context;
  i64 i = m.rows * part / m.parts, last = m.rows * (part + 1) / m.parts;
  for (i64 to = m.a_starts[i] + (KEEPS_LONE_ENTRIES ? m.b_starts[i] : 0); i < last; i++) {
    i64 first = to, p = m.a_starts[i], q = m.b_starts[i], a_end = m.a_starts[i + 1], b_end = m.b_starts[i + 1];
    while (p < a_end && q < b_end) {
      int left = m.a_columns[p], right = m.b_columns[q], in_a = left <= right, in_b = right <= left;
      if (KEEPS_LONE_ENTRIES) to += put(&m, to, left < right ? left : right, or_zero(in_a, m.a + p * SLOTS), or_zero(in_b, m.b + q * SLOTS));
      else to += put(&m, to, left, m.a + p * SLOTS, m.b + q * SLOTS) & in_a & in_b;
      p += in_a, q += in_b;
    }
    for (; KEEPS_LONE_ENTRIES && p < a_end; p++) to += put(&m, to, m.a_columns[p], m.a + p * SLOTS, ZERO);
    for (; KEEPS_LONE_ENTRIES && q < b_end; q++) to += put(&m, to, m.b_columns[q], ZERO, m.b + q * SLOTS);
    m.counts[i + 1] = to - first;
  }
}

/* Each part is packed from where it would start if no entries met or vanished. */
int merge(int rows, int parts, const int *a_starts, const int *a_columns, const REAL *a, const int *b_starts,
          const int *b_columns, const REAL *b, int *counts, int *columns, REAL *values) {
  struct merger m = {rows, parts, a_starts, a_columns, b_starts, b_columns, a, b, counts, columns, values};
  runtime->parallel(merge_part, &m, parts);
  return 0;
}
