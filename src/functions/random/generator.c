/*
 * The twin of generator.ts, with the same numbers. A step of the generator is linear in its 128 bits, so a table can
 * jump it ahead. That lets each lane of a vector, on each thread, make its own stretch of the one sequence.
 */
/* gcc: -O1 -ftree-vectorize -fstrict-aliasing -fpeel-loops --param=vect-epilogues-nomask=0 */
typedef unsigned u32;
typedef unsigned long long u64;
#define LANES 16
/* Words in a lane's stretch. Not a power of two, which would put all the stretches in one set of the cache. */
#define STRETCH 528
#define GROUP (LANES * STRETCH)
#define GROUPS_IN_ROUND 256
#define CHUNK 4096

typedef u32 state __attribute__((vector_size(16), aligned(4), may_alias));
typedef u32 words __attribute__((vector_size(4 * LANES)));
/* Where each value of each four bits of a state leads. */
typedef state jump[32][16];
static jump over_stretch, over_group;

#define ROTATED(x, bits) ((x) << (bits) | (x) >> (32 - (bits)))
#define STEP(s, word) { \
    word = ROTATED(s[1] * 5, 7) * 9; \
    const __typeof__(word) shifted = s[1] << 9; \
    s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= shifted, s[3] = ROTATED(s[3], 11); }

__attribute__((noinline)) static state jumped(jump table, state s) {
  state result = { 0 };
  for (int k = 0; k < 4; k++) for (int part = 0; part < 8; part++) result ^= table[8 * k + part][s[k] >> 4 * part & 15];
  return result;
}

static void list_jumps(void) {
  static int is_listed;
  for (int pass = 0; pass < 2 && !is_listed; pass++) {
    for (int bit = 0; bit < 128; bit++) {
      u32 s[4] = { 0 }, word;
      s[bit / 32] = 1u << bit % 32;
      for (int k = 0; k < STRETCH && pass == 0; k++) STEP(s, word);
      state end = { s[0], s[1], s[2], s[3] };
      for (int k = 0; k < LANES && pass == 1; k++) end = jumped(over_stretch, end);
      state *row = (pass ? over_group : over_stretch)[bit / 4];
      for (int low = 0; low < 1 << bit % 4; low++) row[low + (1 << bit % 4)] = row[low] ^ end;
    }
  }
  is_listed = 1;
}

#define AS_DOUBLE(high, low) (((int)((high) >> 5) * 0x1p26 + (int)((low) >> 6)) * 0x1p-53)
#define AS_FLOAT(word) ((int)((word) >> 8) * 0x1p-24f)

struct round { void *out; int is_single; state starts[GROUPS_IN_ROUND]; };

static void fill_group(const void *context, i64 group) {
  const struct round *round = context;
  words s[4], high, low;
  state start = round->starts[group];
  _Pragma("GCC unroll 1") for (int lane = 0; lane < LANES; lane++, start = jumped(over_stretch, start)) {
    for (int k = 0; k < 4; k++) s[k][lane] = start[k];
  }
  if (round->is_single) {
    float *out = (float *)round->out + group * GROUP, made[LANES];
    _Pragma("GCC unroll 1") for (int k = 0; k < STRETCH; k++) {
      STEP(s, high);
      _Pragma("GCC unroll 1") for (int lane = 0; lane < LANES; lane++) made[lane] = AS_FLOAT(high[lane]);
      for (int lane = 0; lane < LANES; lane++) out[lane * STRETCH + k] = made[lane];
    }
    return;
  }
  double *out = (double *)round->out + group * (GROUP / 2), made[LANES];
  _Pragma("GCC unroll 1") for (int k = 0; k < STRETCH / 2; k++) {
    STEP(s, high);
    STEP(s, low);
    _Pragma("GCC unroll 1") for (int lane = 0; lane < LANES; lane++) made[lane] = AS_DOUBLE(high[lane], low[lane]);
    for (int lane = 0; lane < LANES; lane++) out[lane * (STRETCH / 2) + k] = made[lane];
  }
}

/* A float takes one word, and a double two. */
__attribute__((noinline)) void fill_uniform(u32 *current, void *out, i64 count, int is_single) {
  struct round round;
  round.out = out, round.is_single = is_single;
  i64 left = is_single ? count : 2 * count;
  while (left >= GROUP) {
    const i64 groups = left / GROUP < GROUPS_IN_ROUND ? left / GROUP : GROUPS_IN_ROUND;
    list_jumps();
    for (i64 k = 0; k < groups; k++) *(state *)current = jumped(over_group, round.starts[k] = *(state *)current);
    runtime->parallel(fill_group, &round, groups);
    round.out = (u32 *)round.out + groups * GROUP, left -= groups * GROUP;
  }
  u32 s[4] = { current[0], current[1], current[2], current[3] }, high, low;
  for (i64 k = 0; k < (is_single ? left : left / 2); k++) {
    STEP(s, high);
    if (is_single) {
      ((float *)round.out)[k] = AS_FLOAT(high);
    } else {
      STEP(s, low);
      ((double *)round.out)[k] = AS_DOUBLE(high, low);
    }
  }
  for (int k = 0; k < 4; k++) current[k] = s[k];
}

/* Math.log of a positive normal number, to its last bit on x86-64: the series and the three cases of fdlibm, which V8 uses. */
static inline double logarithm(double x) {
  union { double value; u64 bits; } number = { x };
  const i64 top = number.bits >> 32 & 0xfffff, is_halved = (top + 0x95f64) >> 20;
  const double k = (int)((number.bits >> 52) + is_halved) - 1023;
  number.bits = (number.bits & 0xfffffffffffff) | (u64)(1023 - is_halved) << 52;
  const double f = number.value - 1, s = f / (2 + f), z = s * s, w = z * z, half = 0.5 * f * f;
  const double odd = z * (0x1.5555555555593p-1 + w * (0x1.2492494229359p-2 + w * (0x1.7466496cb03dep-3 + w * 0x1.2f112df3e5244p-3)));
  const double series = odd + w * (0x1.999999997fa04p-2 + w * (0x1.c71c51d8e78afp-3 + w * 0x1.39a09d078c69fp-3));
  const double tail = k * 0x1.a39ef35793c76p-33;
  const double near_one = f * f * (0.5 - 0.33333333333333333 * f) - tail;
  const double far = half - (s * (half + series) + tail), usual = s * (f - series) - tail;
  const double rest = ((top + 2) & 0xfffff) < 3 ? near_one : ((top - 0x6147a) | (0x6b851 - top)) > 0 ? far : usual;
  return k * 0x1.62e42feep-1 - (rest - f);
}

struct points { double *at; i64 pairs; };

static void scale_points(const void *context, i64 chunk) {
  const struct points *points = context;
  double *at = points->at + 2 * chunk * CHUNK;
  const i64 left = points->pairs - chunk * CHUNK, count = left < CHUNK ? left : CHUNK;
  for (i64 k = 0; k < count; k++) {
    const double x = at[2 * k], y = at[2 * k + 1], squared = x * x + y * y;
    const double scale = __builtin_sqrt(-2 * logarithm(squared) / squared);
    at[2 * k] = x * scale, at[2 * k + 1] = y * scale;
  }
}

/* Each round draws only as many points as are still wanted, so the generator never runs past its place. */
void fill_normal(u32 *current, double *out, i64 pairs) {
  for (i64 kept = 0; kept < pairs;) {
    fill_uniform(current, out + 2 * kept, 2 * (pairs - kept), 0);
    for (i64 k = kept; k < pairs; k++) {
      const double x = 2 * out[2 * k] - 1, y = 2 * out[2 * k + 1] - 1, squared = x * x + y * y;
      out[2 * kept] = x, out[2 * kept + 1] = y;
      kept += (squared < 1) & (squared != 0);
    }
  }
  runtime->parallel(scale_points, &(struct points){ out, pairs }, (pairs + CHUNK - 1) / CHUNK);
}
