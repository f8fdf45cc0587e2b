/* The twin of the loop in ../diagonals.ts, in doubles, SLOTS to an element. */
#define CHUNK 4096
struct diagonal { i64 first, end, offset, step; const double *source; int *next, *columns; double *values; };

static void place_chunk(const void *context, i64 chunk) {
  const struct diagonal d = *(const struct diagonal *)context;
  for (i64 k = chunk * CHUNK, i = d.first + k; k < (chunk + 1) * CHUNK && i < d.end; k++, i++) {
    i64 to = d.next[i]++;
    d.columns[to] = i + d.offset;
    for (int slot = 0; slot < SLOTS; slot++) d.values[to * SLOTS + slot] = d.source[k * d.step + slot];
  }
}

int place_diagonal(int first, int end, int offset, int step, const double *source, int *next, int *columns, double *values) {
  runtime->parallel(place_chunk, &(struct diagonal){first, end, offset, step, source, next, columns, values}, (end - first + CHUNK - 1) / CHUNK);
  return 0;
}
