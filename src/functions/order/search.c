/* The twin of search.ts. Several searches go in step, so that one's wait for memory hides the others'. */
#define ABREAST 8
#define CHUNK 2048

struct search { const double *sorted, *values; int length, count, or_equal, *counts; };

static void search_chunk(const void *context, i64 chunk) {
  const struct search s = *(const struct search *)context;
  const i64 end = (chunk + 1) * CHUNK < s.count ? (chunk + 1) * CHUNK : s.count;
  int present = s.length;
  while (present > 0 && s.sorted[present - 1] != s.sorted[present - 1]) present--;
  for (i64 first = chunk * CHUNK; first < end; first += ABREAST) {
    double x[ABREAST];
    i64 low[ABREAST] = { 0 };
    for (int k = 0; k < ABREAST; k++) x[k] = s.values[first + k < end ? first + k : first];
    for (i64 count = present, half; count > 0; count -= half) {
      half = count > 1 ? count / 2 : 1;
      _Pragma("GCC unroll 8") for (int k = 0; k < ABREAST; k++) {
        const double probe = s.sorted[low[k] + half - 1];
        low[k] += half & -(i64)(s.or_equal ? probe <= x[k] : probe < x[k]);
      }
    }
    for (int k = 0; k < ABREAST && first + k < end; k++) {
      s.counts[first + k] = x[k] == x[k] ? low[k] : s.or_equal ? s.length : present;
    }
  }
}

void count_before(const double *sorted, int length, const double *values, int count, int or_equal, int *counts) {
  runtime->parallel(search_chunk, &(struct search){ sorted, values, length, count, or_equal, counts }, ((i64)count + CHUNK - 1) / CHUNK);
}
