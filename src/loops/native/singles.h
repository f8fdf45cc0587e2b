/*
 * The functions of maths.h for single precision, which fills twice the lanes and needs half the terms. As
 * there, NaN hands an element to the careful_ function. The short polynomials are Taylor's.
 */
#define fmaf __builtin_fmaf
#define fabsf __builtin_fabsf
#define sqrtf __builtin_sqrtf
#define copysignf __builtin_copysignf
#define NANF __builtin_nanf("")
#define SINGLE_SHIFTER 0x1.8p23f
/* Each constant as a sum of floats. */
#define SINGLE_LN2_REST ((float)(LN2 - (float)LN2))
#define SINGLE_HALF_PI_REST ((float)(HALF_PI - (float)HALF_PI))
#define SINGLE_HALF_PI_LAST ((float)(HALF_PI - (float)HALF_PI - SINGLE_HALF_PI_REST + HALF_PI_REST))

INLINE unsigned single_bits(float x) { return (union { float x; unsigned bits; }){ .x = x }.bits; }
INLINE float single_from(unsigned bits) { return (union { float x; unsigned bits; }){ .bits = bits }.x; }

typedef struct { float scale, rest; } single_power;

/* eˣ = scale · (1 + rest), for |x| ≤ 87. */
INLINE single_power single_split_exp(float x) {
  float shifted = fmaf(x, LOG2E, SINGLE_SHIFTER), k = shifted - SINGLE_SHIFTER, r = fmaf(k, -SINGLE_LN2_REST, fmaf(k, -LN2, x));
  float z = r * r, odd = fmaf(z, fmaf(z, 1.f / 5040, 1.f / 120), 1.f / 6), even = fmaf(z, fmaf(z, 1.f / 720, 1.f / 24), 0.5f);
  return (single_power){ single_from((single_bits(shifted) + 127) << 23), fmaf(z, fmaf(r, odd, even), r) };
}

INLINE float single_exp(float x) {
  single_power e = single_split_exp(x);
  return fabsf(x) <= 87 ? fmaf(e.scale, e.rest, e.scale) : x < -105 ? 0 : NANF;
}

INLINE float single_expm1(float x) {
  single_power e = single_split_exp(x < -20 ? -20 : x);
  return x <= 87 ? copysignf(fmaf(e.scale, e.rest, e.scale - 1), x) : NANF;
}

INLINE float single_tanh(float x) {
  float e = single_expm1(fabsf(x) > 10 ? 20 : 2 * fabsf(x));
  return copysignf(e / (e + 2), x);
}

/* log(2^k · (1 + f)), for 1 + f from √½ to √2. */
INLINE float single_log_of(float k, float f) {
  float s = f / (2 + f), z = s * s, half_square = 0.5f * f * f;
  float series = fmaf(z, fmaf(z, fmaf(z, 2.f / 9, 2.f / 7), 2.f / 5), 2.f / 3);
  return fmaf(k, LN2, f + fmaf(k, SINGLE_LN2_REST, fmaf(s, fmaf(z, series, half_square), -half_square)));
}

/* The k for which x / 2^k is from √½ to √2, and that quotient less 1. */
INLINE int single_exponent(float x) { return (int)(single_bits(x) - single_bits(0.70710678f)) >> 23; }
INLINE float single_excess(float x) { return single_from(single_bits(x) - ((unsigned)single_exponent(x) << 23)) - 1; }
INLINE float if_normal(float x, float y) { return (x >= 0x1p-126f) & (x < (float)INFINITY) ? y : NANF; }

INLINE float single_log(float x) { return if_normal(x, single_log_of(single_exponent(x), single_excess(x))); }
INLINE float single_log2(float x) { return if_normal(x, fmaf(single_log_of(0, single_excess(x)), LOG2E, single_exponent(x))); }
/* In doubles, so that a power of ten gives a whole number. */
INLINE float single_log10(float x) { return quick_log(x) * LOG10E; }

INLINE float single_log1p(float x) {
  int k = single_exponent(1 + x);
  float scale = single_from((unsigned)(127 - k) << 23);
  return (x > -1) & (x < 1e37f) ? copysignf(single_log_of(k, fmaf(x, scale, scale - 1)), x) : NANF;
}

INLINE float single_asinh(float x) { return copysignf(single_log1p(fabsf(x) + x * x / (1 + sqrtf(fmaf(x, x, 1)))), x); }
INLINE float single_acosh(float x) { return x >= 1 ? single_log1p(x - 1 + sqrtf(fmaf(x, x, -1))) : NANF; }
INLINE float single_atanh(float x) { return copysignf(0.5f * single_log1p(2 * fabsf(x) / (1 - fabsf(x))), x); }

INLINE float single_cbrt(float x) {
  float y = single_exp(single_log(fabsf(x)) * (1.f / 3)), square = y * y;
  y -= fmaf(fmaf(y, y, -square), y, fmaf(square, y, -fabsf(x))) / (3 * square);
  return fabsf(x) > 1e-30f ? copysignf(y, x) : x == 0 ? x : NANF;
}

/* t + t³ times the first terms of one of the polynomials in maths.h. */
INLINE float single_odd(float t, float z, const double *c, const int count) {
  float sum = c[count - 1];
  _Pragma("GCC unroll 16") for (int k = count - 2; k >= 0; k--) sum = fmaf(sum, z, c[k]);
  return fmaf(t * z, sum, t);
}

INLINE float single_turned(float quarters, float angle) { return fmaf(quarters, HALF_PI, fmaf(quarters, SINGLE_HALF_PI_REST, angle)); }

INLINE float single_atan2(float y, float x) {
  float up = fabsf(y), along = fabsf(x), less = up < along ? up : along, more = up < along ? along : up;
  float t = (2 * less > more ? less - more : less) / (2 * less > more ? less + more : more);
  float angle = single_odd(t, t * t, ATAN, 10), quarters = 2 * less > more ? 0.5f : 0;
  angle = up > along ? -angle : angle, quarters = up > along ? 1 - quarters : quarters;
  angle = x < 0 ? -angle : angle, quarters = x < 0 ? 2 - quarters : quarters;
  return more < 1e37f ? copysignf(single_turned(quarters, angle), y) : NANF;
}

INLINE float single_atan(float x) { return single_atan2(x, 1); }

INLINE float single_small_asin(float x) {
  float z = fabsf(x) <= 0.5f ? x * x : 0.5f - 0.5f * fabsf(x), root = sqrtf(z);
  return single_odd(fabsf(x) <= 0.5f ? fabsf(x) : root, z, ASIN, 9);
}

INLINE float single_asin(float x) {
  float angle = single_small_asin(x);
  return copysignf(fabsf(x) <= 0.5f ? angle : single_turned(1, -2 * angle), x);
}

INLINE float single_acos(float x) {
  float angle = copysignf(single_small_asin(x), x);
  return single_turned(fabsf(x) <= 0.5f ? 1 : x < 0 ? 2 : 0, fabsf(x) <= 0.5f ? -angle : 2 * angle);
}

/* The sine of x plus some quarters of a turn. */
INLINE float single_turn(float x, unsigned quarters) {
  float shifted = fmaf(x, 1 / HALF_PI, SINGLE_SHIFTER), k = shifted - SINGLE_SHIFTER;
  float r = fmaf(k, -SINGLE_HALF_PI_LAST, fmaf(k, -SINGLE_HALF_PI_REST, fmaf(k, -HALF_PI, x)));
  r = fabsf(x) < 1e5f ? r : NANF;
  float z = r * r, sine = fmaf(r * z, fmaf(z, fmaf(z, fmaf(z, 1.f / 362880, -1.f / 5040), 1.f / 120), -1.f / 6), r);
  float cosine = fmaf(z, fmaf(z, fmaf(z, fmaf(z, fmaf(z, -1.f / 3628800, 1.f / 40320), -1.f / 720), 1.f / 24), -0.5f), 1);
  quarters += single_bits(shifted);
  return single_from(single_bits(quarters & 1 ? cosine : x == 0 ? x : sine) ^ (quarters >> 1 << 31));
}

INLINE float single_sin(float x) { return single_turn(x, 0); }
INLINE float single_cos(float x) { return single_turn(x, 1); }
INLINE float single_tan(float x) { return single_sin(x) / single_cos(x); }
INLINE float single_cosh(float x) { return 0.5f * single_exp(fabsf(x)) + 0.5f / single_exp(fabsf(x)); }

INLINE float single_sinh(float x) {
  float e = single_expm1(fabsf(x));
  return copysignf(0.5f * (e + e / (e + 1)), x);
}

/* Doubles have the digits to spare for the plain formula. */
INLINE float single_pow(float a, float b) {
  float y = quick_exp(b * quick_log(fabsf(a)));
  y = (a == 0) & (b > 0) ? 0 : y;
  float signed_y = __builtin_rintf(b) != b ? NANF : __builtin_rintf(0.5f * b) == 0.5f * b ? y : -y;
  return b - b != 0 ? NANF : (int)single_bits(a) < 0 ? signed_y : y;
}
