/* The twin of passes.ts. Each lane of a vector holds a line of its own, which stays in the cache for all its passes. */
/* gcc: -O1 -fpeel-loops -fno-ivopts -fno-tree-dominator-opts -fno-tree-pta -fno-move-loop-invariants */
#if defined __AVX512F__
#define LANES 8
#define EVEN 0, 2, 4, 6, 8, 10, 12, 14
#define ODD 1, 3, 5, 7, 9, 11, 13, 15
#define LOWER 0, 8, 1, 9, 2, 10, 3, 11
#define UPPER 4, 12, 5, 13, 6, 14, 7, 15
#elif defined __AVX__
#define LANES 4
#define EVEN 0, 2, 4, 6
#define ODD 1, 3, 5, 7
#define LOWER 0, 4, 1, 5
#define UPPER 2, 6, 3, 7
#else
#define LANES 2
#define EVEN 0, 2
#define ODD 1, 3
#define LOWER 0, 2
#define UPPER 1, 3
#endif
#define INLINE static inline __attribute__((always_inline))
#define AHEAD 16
typedef double vec __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
typedef i64 lanes __attribute__((vector_size(8 * LANES)));
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (lanes){ __VA_ARGS__ })
#endif

typedef struct { vec re, im; } point;
/* Strides count doubles. */
struct side { double *first; i64 down, across; };
struct job {
  const int *radices;
  const double *twiddles, *coarse, *fine;
  i64 length, lines, slots, inverse, lines_in_chunk;
  struct side from, to;
  double divisor;
};

INLINE point times(point z, double re, double im) { return (point){ z.re * re - z.im * im, z.re * im + z.im * re }; }

INLINE void butterfly(const int radix, const double *roots, const point *x, i64 step, point *out) {
  if (radix == 2) {
    out[0] = (point){ x[0].re + x[step].re, x[0].im + x[step].im }, out[1] = (point){ x[0].re - x[step].re, x[0].im - x[step].im };
  } else if (radix == 4) {
    const point p = x[0], q = x[step], r = x[2 * step], s = x[3 * step];
    const vec ar = p.re + r.re, ai = p.im + r.im, br = p.re - r.re, bi = p.im - r.im;
    const vec cr = q.re + s.re, ci = q.im + s.im, dr = q.re - s.re, di = q.im - s.im;
    out[0] = (point){ ar + cr, ai + ci }, out[1] = (point){ br + di, bi - dr };
    out[2] = (point){ ar - cr, ai - ci }, out[3] = (point){ br - di, bi + dr };
  } else {
    for (int k = 0; 2 * k < radix; k++) {
      point even = x[0], odd = { 0 };
      for (int j = 1, turn = k; 2 * j < radix; j++, turn += turn + k < radix ? k : k - radix) {
        const double cosine = roots[2 * turn], sine = roots[2 * turn + 1];
        const point near = x[j * step], far = x[(radix - j) * step];
        even.re += cosine * (near.re + far.re), even.im += cosine * (near.im + far.im);
        if (k) odd.re += sine * (near.re - far.re), odd.im += sine * (near.im - far.im);
      }
      out[k] = (point){ even.re - odd.im, even.im + odd.re };
      if (k) out[radix - k] = (point){ even.re + odd.im, even.im - odd.re };
    }
  }
}

INLINE void run_pass(const int radix, i64 count, i64 width, const double *roots, const point *restrict from, point *restrict to) {
  point out[LARGEST_RADIX];
  const double *twiddle = roots + 2 * radix;
  for (i64 at = 0; at < count; twiddle += 2 * (radix - 1)) {
    for (i64 place = at * radix, end = at + width; at < end; at++, place++) {
      butterfly(radix, roots, from + at, count, out);
      to[place] = out[0];
      for (int k = 1; k < radix; k++) to[place + k * width] = times(out[k], twiddle[2 * k - 2], twiddle[2 * k - 1]);
    }
  }
}

/* Lanes beyond `count` repeat the last line. */
static void load(const struct job *job, i64 first, i64 count, point *to) {
  const struct side s = job->from;
  const double *at = s.first + first * s.across;
  const int is_complex = job->slots == 2, re = job->inverse, im = !re;
  vec *parts = (vec *)to;
  for (i64 k = 0; k < job->length; k++, at += s.down, parts += 2) {
    if (count == LANES && s.across == job->slots) {
      __builtin_prefetch(at + AHEAD * s.down), __builtin_prefetch(at + AHEAD * s.down + LANES * job->slots - 1);
      const vec a = *(vec *)at, b = is_complex ? *(vec *)(at + LANES) : (vec){ 0 };
      parts[re] = is_complex ? SHUFFLE(a, b, EVEN) : a, parts[im] = is_complex ? SHUFFLE(a, b, ODD) : b;
      continue;
    }
    if (!is_complex) parts[im] = (vec){ 0 };
    for (i64 lane = 0; lane < LANES; lane++) {
      const double *x = at + (lane < count ? lane : count - 1) * s.across;
      ((double *)(parts + re))[lane] = x[0];
      if (is_complex) ((double *)(parts + im))[lane] = x[1];
    }
  }
}

INLINE void finish(const struct job *job, i64 first, point *line) {
  for (i64 k = 0; job->coarse && k < job->length; k++) {
    const double *fine = job->fine + 2 * BAND * k + first % BAND, *coarse = job->coarse + 2 * (first / BAND * job->length + k);
    const point z = line[k], w = times((point){ *(vec *)fine, *(vec *)(fine + BAND) }, coarse[0], coarse[1]);
    line[k] = (point){ z.re * w.re - z.im * w.im, z.re * w.im + z.im * w.re };
  }
  for (i64 k = 0; job->divisor != 1 && k < job->length; k++) line[k].re /= job->divisor, line[k].im /= job->divisor;
}

INLINE void store(const struct job *job, i64 first, i64 count, const point *line) {
  const struct side s = job->to;
  double *at = s.first + first * s.across;
  const vec *parts = (const vec *)line;
  for (i64 k = 0, re = job->inverse, im = !re, length = job->length; k < length; k++, at += s.down, parts += 2) {
    if (count == LANES && s.across == 2) {
      __builtin_prefetch(at + AHEAD * s.down, 1), __builtin_prefetch(at + AHEAD * s.down + 2 * LANES - 1, 1);
      *(vec *)at = SHUFFLE(parts[re], parts[im], LOWER), *(vec *)(at + LANES) = SHUFFLE(parts[re], parts[im], UPPER);
      continue;
    }
    for (i64 lane = 0; lane < count; lane++) {
      at[lane * s.across] = ((const double *)(parts + re))[lane], at[lane * s.across + 1] = ((const double *)(parts + im))[lane];
    }
  }
}

static void transform_chunk(const void *context, i64 chunk) {
  const struct job job = *(const struct job *)context;
  _Alignas(64) point buffers[2 * LONGEST_LINE + 1];
  for (i64 first = chunk * job.lines_in_chunk; first < (chunk + 1) * job.lines_in_chunk && first < job.lines; first += LANES) {
    const i64 count = job.lines - first < LANES ? job.lines - first : LANES;
    point *from = buffers, *to = buffers + job.length + 1, *held;
    load(&job, first, count, from);
    const double *roots = job.twiddles;
    for (i64 width = 1, pass = 0; width < job.length; width *= job.radices[pass++], held = from, from = to, to = held) {
      const int radix = job.radices[pass];
      const i64 butterflies = job.length / radix;
      if (radix == 4) run_pass(4, butterflies, width, roots, from, to);
      else if (radix == 2) run_pass(2, butterflies, width, roots, from, to);
      else if (radix == 3) run_pass(3, butterflies, width, roots, from, to);
      else if (radix == 5) run_pass(5, butterflies, width, roots, from, to);
      else run_pass(radix, butterflies, width, roots, from, to);
      roots += 2 * (radix + butterflies / width * (radix - 1));
    }
    finish(&job, first, from);
    store(&job, first, count, from);
  }
}

void transform_lines(const int *radices, const double *twiddles, int length, int lines, double *from, int slots, int from_at,
                     int from_down, int from_across, double *to, int to_at, int to_down, int to_across, const double *coarse,
                     const double *fine, int inverse, double divisor) {
  const struct job job = { radices, twiddles, coarse, fine, length, lines, slots, inverse, 2 * BAND * (1 + 64 / length),
                           { from + (i64)from_at * slots, (i64)from_down * slots, (i64)from_across * slots },
                           { to + 2 * (i64)to_at, 2 * (i64)to_down, 2 * (i64)to_across }, divisor };
  runtime->parallel(transform_chunk, &job, (lines + job.lines_in_chunk - 1) / job.lines_in_chunk);
}
