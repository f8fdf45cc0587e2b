/*
 * Elementary functions without branches or tables, so that any compiler vectorises them. A quick_ function gives NaN
 * for an argument that it does not cover; that element is then done again by the careful_ one, which is the system's.
 * The polynomials are Chebyshev fits of the stated functions, in rising powers.
 */
#define INLINE static inline __attribute__((always_inline))
#define NAN __builtin_nan("")
#define INFINITY __builtin_inf()
#define fabs __builtin_fabs
#define sqrt __builtin_sqrt
#define copysign __builtin_copysign
#define fma __builtin_fma
#if defined __FMA__ || defined __aarch64__
#define HAS_QUICK_FUNCTIONS 1
#else
#define HAS_QUICK_FUNCTIONS 0
#endif

#define SYSTEM_1(name) double name(double); INLINE double careful_##name(double x) { return name(x); }
#define SYSTEM_2(name) double name(double, double); INLINE double careful_##name(double a, double b) { return name(a, b); }
SYSTEM_1(exp) SYSTEM_1(expm1) SYSTEM_1(log) SYSTEM_1(log10) SYSTEM_1(log1p) SYSTEM_1(cbrt)
SYSTEM_1(sin) SYSTEM_1(cos) SYSTEM_1(tan) SYSTEM_1(asin) SYSTEM_1(acos) SYSTEM_1(atan)
SYSTEM_1(sinh) SYSTEM_1(cosh) SYSTEM_1(tanh) SYSTEM_1(asinh) SYSTEM_1(acosh) SYSTEM_1(atanh)
SYSTEM_2(atan2) SYSTEM_2(fmod)
double pow(double, double), hypot(double, double), log2(double);

/* Wine's is +Infinity at −0. */
INLINE double careful_log2(double x) { return log2(x + 0.0); }

/* JavaScript gives NaN for 1 ** NaN and (±1) ** Infinity, where C gives 1. */
INLINE double careful_pow(double a, double b) { return fabs(a) == 1 && b - b != 0 ? NAN : pow(a, b); }
INLINE double careful_hypot(double a, double b) { return hypot(a, b); }

typedef unsigned long long u64;
/* A value as the sum of two doubles, or the two parts of a complex one. */
typedef struct { double first, second; } pair;

#define LN2 0.6931471805599453
#define LN2_REST 2.3190468138462996e-17
#define LOG2E 1.4426950408889634
#define LOG10E 0.4342944819032518
#define LOG10E_REST 1.098319650216765e-17
#define LOG10_2 0.3010299956639812
#define LOG10_2_REST -2.8037281277851704e-18
#define HALF_PI 1.5707963267948966
#define HALF_PI_REST 6.123233995736766e-17
#define HALF_PI_LAST -1.4973849048591698e-33
/* Adding this rounds to a whole number, which is then in the low bits. */
#define SHIFTER 0x1.8p52

INLINE u64 bits_of(double x) { return (union { double x; u64 bits; }){ .x = x }.bits; }
INLINE double from_bits(u64 bits) { return (union { double x; u64 bits; }){ .bits = bits }.x; }

/* The even and the odd powers are two chains, which run side by side. */
INLINE double polynomial(double x, const double *c, int count) {
  double square = x * x, upper = c[count - 1], lower = c[count - 2];
  _Pragma("GCC unroll 16") for (int k = count - 3; k >= 0; k -= 2) {
    upper = fma(upper, square, c[k]);
    if (k > 0) lower = fma(lower, square, c[k - 1]);
  }
  return count % 2 ? fma(lower, x, upper) : fma(upper, x, lower);
}
#define POLYNOMIAL(x, c) polynomial(x, c, sizeof(c) / sizeof(double))

/* (eʳ − 1 − r) / r², for |r| ≤ ln 2 / 2. */
static const double EXP[] = { 0.5, 0.1666666666666667, 0.04166666666666667, 0.008333333333326084, 0.0013888888888883711,
  0.0001984126987500228, 2.480158732567746e-05, 2.755725517000089e-06, 2.755727347871858e-07, 2.5105312729622103e-08,
  2.09147553258932e-09 };

/* eˣ = first · (1 + second), for |x| ≤ 708. */
INLINE pair split_exp(double x) {
  double shifted = fma(x, LOG2E, SHIFTER), k = shifted - SHIFTER, r = fma(k, -LN2_REST, fma(k, -LN2, x));
  return (pair){ from_bits((bits_of(shifted) + 1023) << 52), fma(r * r, POLYNOMIAL(r, EXP), r) };
}

INLINE double quick_exp(double x) {
  pair e = split_exp(x);
  return fabs(x) <= 708 ? fma(e.first, e.second, e.first) : x < -746 ? 0 : NAN;
}

INLINE double quick_expm1(double x) {
  pair e = split_exp(x < -40 ? -40 : x);
  return x <= 708 ? copysign(fma(e.first, e.second, e.first - 1), x) : NAN;
}

INLINE double quick_sinh(double x) {
  double e = quick_expm1(fabs(x));
  return copysign(0.5 * (e + e / (e + 1)), x);
}

INLINE double quick_cosh(double x) {
  double e = quick_exp(fabs(x));
  return 0.5 * e + 0.5 / e;
}

INLINE double quick_tanh(double x) {
  double e = quick_expm1(fabs(x) > 20 ? 40 : 2 * fabs(x));
  return copysign(e / (e + 2), x);
}

/* (2 atanh(s) / s − 2) / s², and what is left of it after 2/3, over s²; both in s², for |s| ≤ 0.172. */
static const double LOG[] = { 0.666666666666667, 0.3999999999989889, 0.28571428626253836, 0.22222211089379496,
  0.1818289243253687, 0.15331611722055008, 0.14617807153417325 };
static const double LOG_TAIL[] = { 0.4, 0.2857142857142937, 0.22222222221652765, 0.18181818336099848, 0.1538459488700718,
  0.1333480879881234, 0.11706126464563392, 0.1172432706084679 };

INLINE int is_positive_normal(double x) { return (x >= 0x1p-1022) & (x < INFINITY); }

/* x = 2^first · second, with second from √½ to √2. */
INLINE pair split_log(double x) {
  u64 biased = (bits_of(x) + (bits_of(1) - bits_of(0.7071067811865476))) >> 52;
  return (pair){ from_bits(biased | bits_of(0x1p52)) - (0x1p52 + 1023), from_bits(bits_of(x) - ((biased - 1023) << 52)) };
}

/* log(1 + f) − f, for 1 + f from √½ to √2. */
INLINE double log_rest(double f) {
  double s = f / (2 + f), z = s * s, half_square = 0.5 * f * f;
  return fma(s, fma(z, POLYNOMIAL(z, LOG), half_square), -half_square);
}

INLINE double quick_log(double x) {
  pair p = split_log(x);
  double f = p.second - 1, y = fma(p.first, LN2, f + fma(p.first, LN2_REST, log_rest(f)));
  return is_positive_normal(x) ? y : NAN;
}

INLINE double quick_log2(double x) {
  pair p = split_log(x);
  double f = p.second - 1, y = fma(f + log_rest(f), LOG2E, p.first);
  return is_positive_normal(x) ? y : NAN;
}

INLINE double quick_log1p(double x) {
  double k = split_log(1 + x).first, scale = from_bits(bits_of(SHIFTER + 1023 - k) << 52), f = fma(x, scale, scale - 1);
  return (x > -1) & (x < 1e300) ? copysign(fma(k, LN2, f + fma(k, LN2_REST, log_rest(f))), x) : NAN;
}

/* log x to about 64 bits, so that a power that is a whole number comes out whole. */
INLINE pair long_log(double x) {
  pair p = split_log(x);
  double f = p.second - 1, sum = 2 + f, inverse = 1 / sum, s = f * inverse;
  double s_rest = (fma(-s, sum, f) - s * (f - (sum - 2))) * inverse;
  double z = s * s, cube = z * s, cube_rest = fma(fma(s, s, -z), s, fma(z, s, -cube));
  double third = cube * (2.0 / 3), third_rest = fma(cube, 2.0 / 3, -third) + fma(cube_rest, 2.0 / 3, cube * 3.700743415417188e-17);
  double head = 2 * s + third, whole = p.first * LN2, total = whole + head;
  double rest = fma(cube * z, POLYNOMIAL(z, LOG_TAIL), fma(2 * s_rest, fma(z, z, 1 + z), third_rest)) + (2 * s - head + third);
  rest += fma(p.first, LN2_REST, fma(p.first, LN2, -whole)) + (whole - total + head);
  return (pair){ total + rest, total - (total + rest) + rest };
}

/* The two large terms are added without error, so that a power of ten gives its whole exponent. */
INLINE double quick_log10(double x) {
  pair p = split_log(x);
  double f = p.second - 1, whole = p.first * LOG10_2, part = f * LOG10E, total = whole + part;
  double rest = fma(log_rest(f), LOG10E, fma(f, LOG10E_REST, fma(f, LOG10E, -part)));
  rest += fma(p.first, LOG10_2_REST, fma(p.first, LOG10_2, -whole)) + (whole - total + part);
  return is_positive_normal(x) ? total + rest : NAN;
}

INLINE double quick_pow(double a, double b) {
  pair l = long_log(fabs(a));
  double x = b * l.first, x_rest = fma(b, l.second, fma(b, l.first, -x));
  double shifted = fma(x, LOG2E, SHIFTER), k = shifted - SHIFTER, r = fma(k, -LN2, x), r_rest = fma(k, -LN2_REST, x_rest);
  double head = 1 + r, curve = r * r * POLYNOMIAL(r, EXP);
  double y = (head + (fma(r_rest, head + curve, 1 - head + r) + curve)) * from_bits((bits_of(shifted) + 1023) << 52);
  y = (fabs(x) <= 707) & is_positive_normal(fabs(a)) ? y : NAN;
  y = (a == 0) & (b > 0) ? 0 : y;
  double signed_y = __builtin_rint(b) != b ? NAN : __builtin_rint(0.5 * b) == 0.5 * b ? y : -y;
  return (i64)bits_of(a) < 0 ? signed_y : y;
}

INLINE double quick_cbrt(double x) {
  /* A third of the bits is about a third of the logarithm. Newton's steps towards the inverse root need no division. */
  double a = fabs(x), high = from_bits(bits_of(a) >> 32 | bits_of(0x1p52)) - 0x1p52;
  double r = from_bits(bits_of(fma(high, -1.0 / 3, SHIFTER + 0x553ef0ff)) << 32);
  _Pragma("GCC unroll 2") for (int k = 0; k < 2; k++) {
    double e = fma(a * r, -(r * r), 1);
    r = fma(r * e, fma(e, 2.0 / 9, 1.0 / 3), r);
  }
  double y = a * r * r, square = y * y;
  y = fma(fma(fma(y, y, -square), y, fma(square, y, -a)), r * r * (-1.0 / 3), y);
  return (a > 1e-280) & (a < 1e300) ? copysign(y, x) : NAN;
}

INLINE double quick_asinh(double x) { return copysign(quick_log1p(fabs(x) + x * x / (1 + sqrt(fma(x, x, 1)))), x); }
INLINE double quick_acosh(double x) { return x >= 1 ? quick_log1p(x - 1 + sqrt(fma(x, x, -1))) : NAN; }
INLINE double quick_atanh(double x) { return copysign(0.5 * quick_log1p(2 * fabs(x) / (1 - fabs(x))), x); }

/* (sin(r) / r − 1) / r² and (cos(r) − 1 + r² / 2) / r⁴, in r², for |r| ≤ π / 4. */
static const double SIN[] = { -0.16666666666666666, 0.008333333333330936, -0.00019841269836740532, 2.7557316093198404e-06,
  -2.5051129896450185e-08, 1.5917988979397435e-10 };
static const double COS[] = { 0.041666666666666664, -0.0013888888888887389, 2.48015872987544e-05, -2.755731726587808e-07,
  2.087614504941318e-09, -1.138254464534925e-11 };

/* The cosine, then the sine. */
INLINE pair turn(double x) {
  double shifted = fma(x, 1 / HALF_PI, SHIFTER), k = shifted - SHIFTER;
  double r = fma(k, -HALF_PI_LAST, fma(k, -HALF_PI_REST, fma(k, -HALF_PI, x)));
  r = fabs(x) < 1e9 ? r : NAN;
  double z = r * r, sine = fma(r * z, POLYNOMIAL(z, SIN), r), cosine = fma(z, fma(z, POLYNOMIAL(z, COS), -0.5), 1);
  u64 quarter = bits_of(shifted);
  sine = x == 0 ? x : sine;
  return (pair){ from_bits(bits_of(quarter & 1 ? sine : cosine) ^ ((quarter + 1) >> 1 << 63)),
                 from_bits(bits_of(quarter & 1 ? cosine : sine) ^ (quarter >> 1 << 63)) };
}

INLINE double quick_cos(double x) { return turn(x).first; }
INLINE double quick_sin(double x) { return turn(x).second; }
INLINE double quick_tan(double x) { return turn(x).second / turn(x).first; }

/* (atan(t) / t − 1) / t² and (asin(t) / t − 1) / t², in t², for |t| ≤ ½. */
static const double ATAN[] = { -0.3333333333333333, 0.19999999999999488, -0.14285714285599188, 0.11111111100917376,
  -0.09090908620322523, 0.07692294712540285, -0.06666435677235948, 0.05879578429582425, -0.05240099507994713,
  0.04628024868570153, -0.03806653672057366, 0.025006503566489507, -0.009215792047089858 };
static const double ASIN[] = { 0.16666666666666669, 0.07499999999998433, 0.04464285714635543, 0.030381944138531247,
  0.02237217294214989, 0.017352392720869973, 0.013971212973552933, 0.011479177415184906, 0.01032281435018578,
  0.005457506718640358, 0.01740087944269402, -0.014851887071247204, 0.028757851367421566 };

/* quarters · π / 2 + angle. */
INLINE double turned(double quarters, double angle) { return fma(quarters, HALF_PI, fma(quarters, HALF_PI_REST, angle)); }

INLINE double quick_atan2(double y, double x) {
  double up = fabs(y), along = fabs(x), less = up < along ? up : along, more = up < along ? along : up;
  double t = (2 * less > more ? less - more : less) / (2 * less > more ? less + more : more);
  double angle = fma(t * t * t, POLYNOMIAL(t * t, ATAN), t), quarters = 2 * less > more ? 0.5 : 0;
  angle = up > along ? -angle : angle, quarters = up > along ? 1 - quarters : quarters;
  angle = x < 0 ? -angle : angle, quarters = x < 0 ? 2 - quarters : quarters;
  return more < 1e300 ? copysign(turned(quarters, angle), y) : NAN;
}

INLINE double quick_atan(double x) { return quick_atan2(x, 1); }

/* asin |x| up to ½, and beyond it half of acos |x|. */
INLINE double small_asin(double x) {
  double z = fabs(x) <= 0.5 ? x * x : 0.5 - 0.5 * fabs(x), root = sqrt(z), t = fabs(x) <= 0.5 ? fabs(x) : root;
  return fma(t * z, POLYNOMIAL(z, ASIN), t);
}

INLINE double quick_asin(double x) {
  double angle = small_asin(x);
  return copysign(fabs(x) <= 0.5 ? angle : turned(1, -2 * angle), x);
}

INLINE double quick_acos(double x) {
  double angle = copysign(small_asin(x), x);
  return turned(fabs(x) <= 0.5 ? 1 : x < 0 ? 2 : 0, fabs(x) <= 0.5 ? -angle : 2 * angle);
}

INLINE double quick_hypot(double a, double b) {
  double squares = fma(a, a, b * b);
  return ((squares > 1e-290) & (squares < INFINITY)) | (fabs(a) + fabs(b) == 0) ? sqrt(squares) : NAN;
}

/* Exact: the quotient is right or one too large, and either remainder fits in a double. */
INLINE double quick_fmod(double a, double b) {
  double quotient = __builtin_trunc(fabs(a) / fabs(b)), rest = fma(-quotient, fabs(b), fabs(a));
  return quotient < 0x1p52 ? copysign(rest < 0 ? rest + fabs(b) : rest, a) : NAN;
}

/* `base ** exponent` modulo 2³², for an exponent from 0. */
INLINE int wrapping_power(int base, int exponent) {
  int result = 1;
  for (; exponent > 0; exponent >>= 1, base *= base) if (exponent & 1) result *= base;
  return result;
}
