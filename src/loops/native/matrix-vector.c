/* A line is a run of the matrix that is contiguous in memory. Chunks hold whole groups of four lines. */
typedef double eight __attribute__((vector_size(64), aligned(8), may_alias));
#define EIGHT(at) (*(eight *)(at))
#define TOTAL(s) (s[0] + s[4] + (s[2] + s[6]) + (s[1] + s[5] + (s[3] + s[7])))
struct product { i64 lines, length, stride, lines_in_chunk; const double *a, *x; double *out; };

static void dot_lines(const void *context, i64 chunk) {
  const struct product p = *(const struct product *)context;
  const i64 ahead = p.length < 256 ? 4 * p.stride : 128;
  for (i64 i = chunk * p.lines_in_chunk; i < (chunk + 1) * p.lines_in_chunk && i < p.lines; i += 4) {
    /* Past the last line, that line is repeated. */
    i64 i1 = i + 1 < p.lines ? i + 1 : i, i2 = i + 2 < p.lines ? i + 2 : i, i3 = i + 3 < p.lines ? i + 3 : i, k = 0;
    const double *a0 = p.a + i * p.stride, *a1 = p.a + i1 * p.stride, *a2 = p.a + i2 * p.stride, *a3 = p.a + i3 * p.stride;
    eight s0 = {0}, s1 = {0}, s2 = {0}, s3 = {0};
    for (; k + 8 <= p.length; k += 8) {
      eight x = EIGHT(p.x + k);
      __builtin_prefetch(a0 + k + ahead); __builtin_prefetch(a1 + k + ahead); __builtin_prefetch(a2 + k + ahead); __builtin_prefetch(a3 + k + ahead);
      s0 += EIGHT(a0 + k) * x; s1 += EIGHT(a1 + k) * x; s2 += EIGHT(a2 + k) * x; s3 += EIGHT(a3 + k) * x;
    }
    double t0 = TOTAL(s0), t1 = TOTAL(s1), t2 = TOTAL(s2), t3 = TOTAL(s3);
    for (; k < p.length; k++) { t0 += a0[k] * p.x[k]; t1 += a1[k] * p.x[k]; t2 += a2[k] * p.x[k]; t3 += a3[k] * p.x[k]; }
    p.out[i] = t0; p.out[i1] = t1; p.out[i2] = t2; p.out[i3] = t3;
  }
}

static void add_lines(const void *context, i64 chunk) {
  const struct product p = *(const struct product *)context;
  double *restrict sum = p.out + chunk * p.length;
  i64 i = chunk * p.lines_in_chunk, end = i + p.lines_in_chunk < p.lines ? i + p.lines_in_chunk : p.lines;
  for (i64 k = 0; k < p.length; k++) sum[k] = 0;
  for (; i + 4 <= end; i += 4) {
    const double *a = p.a + i * p.stride, x0 = p.x[i], x1 = p.x[i + 1], x2 = p.x[i + 2], x3 = p.x[i + 3];
    for (i64 k = 0; k < p.length; k++) {
      sum[k] += a[k] * x0 + a[k + p.stride] * x1 + (a[k + 2 * p.stride] * x2 + a[k + 3 * p.stride] * x3);
    }
  }
  for (; i < end; i++) for (i64 k = 0; k < p.length; k++) sum[k] += p.a[i * p.stride + k] * p.x[i];
}

void matrix_vector(int lines, int length, int stride, const double *a, int a_at, const double *x, int x_at, double *y, int y_at, double *partials) {
  struct product p = { lines, length, stride, (lines + 4 * CHUNKS - 1) / (4 * CHUNKS) * 4, a + a_at, x + x_at, partials ? partials : y + y_at };
  runtime->parallel(partials ? add_lines : dot_lines, &p, CHUNKS);
  if (!partials) return;
  for (i64 k = 0; k < length; k++) y[y_at + k] = partials[k];
  for (i64 chunk = 1; chunk < CHUNKS; chunk++) for (i64 k = 0; k < length; k++) y[y_at + k] += partials[chunk * length + k];
}
