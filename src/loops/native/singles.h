/*
 * The commonest functions of maths.h for single precision, which fills twice the lanes and needs half the terms. As
 * there, NaN hands an element to the careful_ function. The polynomials are Taylor's.
 */
#define fmaf __builtin_fmaf
#define fabsf __builtin_fabsf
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

INLINE float single_log(float x) {
  unsigned biased = (single_bits(x) + (single_bits(1) - single_bits(0.70710678f))) >> 23;
  float k = (int)biased - 127, f = single_from(single_bits(x) - ((biased - 127) << 23)) - 1;
  float s = f / (2 + f), z = s * s, half_square = 0.5f * f * f;
  float series = fmaf(z, fmaf(z, fmaf(z, 2.f / 9, 2.f / 7), 2.f / 5), 2.f / 3);
  float y = fmaf(k, LN2, f + fmaf(k, SINGLE_LN2_REST, fmaf(s, fmaf(z, series, half_square), -half_square)));
  return (x >= 0x1p-126f) & (x < (float)INFINITY) ? y : NANF;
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
