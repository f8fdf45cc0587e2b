/* The twins of special.ts, which has the reasons and the coefficients. */
static const double ERF_NEAR[] = { NEAR }, ERFC_TAIL[] = { TAIL }, GAMMA_START[] = { RECIPROCAL }, GAMMA_SERIES[] = { STIRLING };
#define PI (2 * HALF_PI)

/* It rounds as JavaScript's does. */
INLINE double horner(double x, const double *c, int count) {
  double value = c[count - 1];
  _Pragma("GCC unroll 32") for (int k = count - 2; k >= 0; k--) value = value * x + c[k];
  return value;
}
#define HORNER(x, c) horner(x, c, sizeof(c) / sizeof(double))

INLINE double near_erf(double x) { return x + x * HORNER(x * x, ERF_NEAR); }

INLINE double tail_erfc(double x, int is_quick) {
  double head = (float)x, rest = (head - x) * (head + x), scaled = (1 + HORNER((x - 4) / (x + 4), ERFC_TAIL)) / (1 + 2 * x);
  double tail = (is_quick ? quick_exp(-head * head) : exp(-head * head)) * (scaled + scaled * (rest + rest * rest * (0.5 + rest * (1.0 / 6))));
  return x > 28 ? 0 : tail;
}

INLINE double erf_of(double x, int is_quick) {
  double near = near_erf(x), far = copysign(1 - tail_erfc(fabs(x), is_quick), x);
  return fabs(x) <= 1 ? near : far;
}

INLINE double erfc_of(double x, int is_quick) {
  double near = 1 - near_erf(x), tail = tail_erfc(fabs(x), is_quick);
  return fabs(x) <= 0.5 ? near : x > 0 ? tail : 2 - tail;
}

#define quick_erf(x) erf_of(x, 1)
#define careful_erf(x) erf_of(x, 0)
#define quick_erfc(x) erfc_of(x, 1)
#define careful_erfc(x) erfc_of(x, 0)

/* Halves go up, as in JavaScript. */
INLINE double nearest_whole(double x) { return x - __builtin_floor(x) >= 0.5 ? __builtin_floor(x) + 1 : __builtin_floor(x); }
INLINE double reciprocal_rest(double z) { return z * HORNER(z, GAMMA_START); }

static double careful_gamma(double x) {
  double whole = nearest_whole(x), z = x - whole, start = 1 + reciprocal_rest(z);
  if (x > 172) return INFINITY;
  if (x != x || (x < 0 && !(fabs(z) > 0))) return NAN;
  if (x < -190) return fmod(__builtin_floor(x), 2) == 0 ? 0.0 : -0.0;
  double scale = whole < -100 ? 0x1p-200 : 1, product = whole > 0 ? 1 / start : start * scale * x;
  for (double k = whole > 0 ? 1 : whole + 1, last = whole > 0 ? whole - 1 : 0; k <= last; k++) product *= z + k;
  return whole > 0 ? product : scale / product;
}

/* Every element takes the same number of factors, of which those that it does not need are 1. */
INLINE double quick_gamma(double x) {
  double whole = nearest_whole(x), z = x - whole, start = 1 + reciprocal_rest(z), product = 1 / (whole > 0 ? start : start * x);
  _Pragma("GCC unroll 32") for (int k = 1; k < STIRLING_FROM; k++) product *= k < whole ? z + k : 1;
  return (whole >= 0) & (whole <= STIRLING_FROM) ? product : NAN;
}

INLINE double stirling(double x, double log_x) { return (x - 0.5) * (log_x - 1) + (LOG_ROOT_TWO_PI - 0.5 + HORNER(1 / (x * x), GAMMA_SERIES) / x); }

static double careful_lgamma(double x) {
  double whole = nearest_whole(x), z = x - whole, rest = reciprocal_rest(z);
  if (fabs(x) == INFINITY || (x <= 0 && z == 0)) return INFINITY;
  if (x >= STIRLING_FROM) return stirling(x, log(x));
  if (x <= -STIRLING_FROM) return log(PI / fabs(x * sin(PI * z))) - stirling(-x, log(-x));
  if (whole == 1 || whole == 2) return log1p(((whole == 2 ? z : 0) - rest) / (1 + rest));
  return whole == 0 ? -log(fabs(x)) - log1p(rest) : log(fabs(careful_gamma(x)));
}

INLINE double quick_lgamma(double x) {
  double whole = nearest_whole(x), z = x - whole, rest = reciprocal_rest(z);
  double near_zero = quick_log1p(((whole == 2 ? z : 0) - rest) / (1 + rest)), small = fabs(quick_gamma(x));
  double logarithm = quick_log(x >= STIRLING_FROM ? x : small), large = stirling(x, logarithm);
  return x >= STIRLING_FROM ? large : (whole == 1) | (whole == 2) ? near_zero : logarithm;
}
