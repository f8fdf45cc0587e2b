/* The twin of passes.ts, on a vector of butterflies at a time. */
#if defined __AVX512F__
#define LANES 8
#elif defined __AVX__
#define LANES 4
#else
#define LANES 2
#endif
#define CHUNK 2048
#define INLINE static inline __attribute__((always_inline))
typedef double vec __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

struct pass { i64 radix, groups, width; const double *from_re, *from_im; double *to_re, *to_im; const double *twiddles; };

INLINE void butterfly(const int radix, const double *roots, const vec *re, const vec *im, vec *out_re, vec *out_im) {
  if (radix == 2) {
    out_re[0] = re[0] + re[1], out_im[0] = im[0] + im[1], out_re[1] = re[0] - re[1], out_im[1] = im[0] - im[1];
  } else if (radix == 4) {
    const vec ar = re[0] + re[2], ai = im[0] + im[2], br = re[0] - re[2], bi = im[0] - im[2];
    const vec cr = re[1] + re[3], ci = im[1] + im[3], dr = re[1] - re[3], di = im[1] - im[3];
    out_re[0] = ar + cr, out_im[0] = ai + ci, out_re[1] = br + di, out_im[1] = bi - dr;
    out_re[2] = ar - cr, out_im[2] = ai - ci, out_re[3] = br - di, out_im[3] = bi + dr;
  } else {
    for (int k = 0; 2 * k < radix; k++) {
      vec even_re = re[0], even_im = im[0], odd_re = { 0 }, odd_im = { 0 };
      for (int j = 1, turn = k; 2 * j < radix; j++, turn += turn + k < radix ? k : k - radix) {
        const double cosine = roots[2 * turn], sine = roots[2 * turn + 1];
        even_re += cosine * (re[j] + re[radix - j]), even_im += cosine * (im[j] + im[radix - j]);
        if (k) odd_re += sine * (re[j] - re[radix - j]), odd_im += sine * (im[j] - im[radix - j]);
      }
      out_re[k] = even_re - odd_im, out_im[k] = even_im + odd_re;
      if (k) out_re[radix - k] = even_re + odd_im, out_im[radix - k] = even_im - odd_re;
    }
  }
}

/* For a vector whose lanes are not all in one group, or not all there. */
__attribute__((noinline)) static void store_lanes(const struct pass *p, i64 group, i64 column, int lanes, const vec *re, const vec *im) {
  for (int lane = 0; lane < lanes; lane++) {
    const double *twiddle = p->twiddles + 2 * (p->radix + group * (p->radix - 1));
    i64 to = group * p->radix * p->width + column;
    p->to_re[to] = re[0][lane], p->to_im[to] = im[0][lane];
    _Pragma("GCC unroll 1") for (const vec *r = re + 1, *i = im + 1; r < re + p->radix; r++, i++, twiddle += 2) {
      const double a = ((const double *)r)[lane], b = ((const double *)i)[lane];
      to += p->width;
      p->to_re[to] = a * twiddle[0] - b * twiddle[1], p->to_im[to] = a * twiddle[1] + b * twiddle[0];
      __asm__("" : "+r"(to)); /* Keeps the compiler from gathering and scattering, which is slower. */
    }
    if (++column == p->width) column = 0, group++;
  }
}

__attribute__((noinline)) static void load_lanes(const struct pass *p, i64 at, int lanes, vec *re, vec *im) {
  for (int j = 0; j < p->radix; j++, at += p->groups * p->width) {
    for (int lane = 0; lane < LANES; lane++) {
      re[j][lane] = p->from_re[at + lane % lanes], im[j][lane] = p->from_im[at + lane % lanes];
    }
  }
}

INLINE void run_chunk(const struct pass *given, i64 chunk, const int radix) {
  const struct pass p = *given;
  const i64 count = p.groups * p.width, end = (chunk + 1) * CHUNK < count ? (chunk + 1) * CHUNK : count;
  vec re[LARGEST_RADIX], im[LARGEST_RADIX], out_re[LARGEST_RADIX], out_im[LARGEST_RADIX];
  for (i64 at = chunk * CHUNK, group = at / p.width, column = at % p.width; at < end;) {
    /* In a wide group, the last vector is cut short so that the next starts a group. */
    i64 lanes = p.width >= 4 * LANES && p.width - column < LANES ? p.width - column : LANES;
    if (lanes > end - at) lanes = end - at;
    if (at + LANES > count) load_lanes(given, at, lanes, re, im);
    else for (int j = 0; j < radix; j++) re[j] = *(vec *)(p.from_re + at + j * count), im[j] = *(vec *)(p.from_im + at + j * count);
    butterfly(radix, p.twiddles, re, im, out_re, out_im);
    if (lanes < LANES || column + LANES > p.width) {
      store_lanes(given, group, column, lanes, out_re, out_im);
    } else {
      const double *twiddle = p.twiddles + 2 * (radix + group * (radix - 1));
      i64 to = group * radix * p.width + column;
      *(vec *)(p.to_re + to) = out_re[0], *(vec *)(p.to_im + to) = out_im[0];
      for (int k = 1; k < radix; k++, twiddle += 2) {
        to += p.width;
        *(vec *)(p.to_re + to) = out_re[k] * twiddle[0] - out_im[k] * twiddle[1];
        *(vec *)(p.to_im + to) = out_re[k] * twiddle[1] + out_im[k] * twiddle[0];
      }
    }
    at += lanes;
    for (column += lanes; column >= p.width; column -= p.width) group++;
  }
}

static void chunk_of_4(const void *p, i64 chunk) { run_chunk(p, chunk, 4); }
static void chunk_of_5(const void *p, i64 chunk) { run_chunk(p, chunk, 5); }
static void chunk_of_any(const void *p, i64 chunk) { run_chunk(p, chunk, ((const struct pass *)p)->radix); }

void fft_pass(int radix, int groups, int width, const double *from, double *to, int inverse, const double *twiddles) {
  const i64 count = (i64)groups * width, re = inverse ? radix * count : 0, im = radix * count - re;
  const struct pass p = { radix, groups, width, from + re, from + im, to + re, to + im, twiddles };
  runtime->parallel(radix == 4 ? chunk_of_4 : radix == 5 ? chunk_of_5 : chunk_of_any, &p, (count + CHUNK - 1) / CHUNK);
}
