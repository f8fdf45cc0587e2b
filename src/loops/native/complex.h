/* The twins of core/complex-math.ts, which has the reasons. The commonest also have a quick form, as in maths.h. */
#define FAR 0x1p30
#define COMPLEX(name) static pair careful_complex_##name(double re, double im)
#define CALL(name, re, im) careful_complex_##name(re, im)

INLINE int is_huge(double re, double im) { return fabs(re) + fabs(im) == INFINITY; }
INLINE double with_sign_of(double magnitude, double sign) { return (sign < 0) | (1 / sign < 0) ? -magnitude : magnitude; }
INLINE double sign_of(double x) { return x > 0 ? 1 : x < 0 ? -1 : x; }
INLINE double times(double large, double small) { return small == 0 ? sign_of(large) * small : large * small; }
INLINE pair over_i(pair z) { return (pair){ z.second, -z.first }; }
INLINE pair scaled(pair z, double factor) { return (pair){ z.first * factor, z.second * factor }; }

/* It rounds exactly as JavaScript's does. */
INLINE pair complex_div(double a, double b, double c, double d) {
  double half = (d != 0) & (is_huge(a, b) | is_huge(c, d)) ? 0.5 : 1;
  a *= half, b *= half, c *= half;
  double e = d * half, larger = fabs(c) >= fabs(e) ? c : e, smaller = fabs(c) >= fabs(e) ? e : c;
  double ratio = smaller / larger, scale = d == 0 ? c : larger + ROUNDED(smaller * ratio);
  double a_part = ROUNDED(a * ratio), b_part = ROUNDED(b * ratio);
  double re = fabs(c) >= fabs(e) ? a + b_part : a_part + b, im = fabs(c) >= fabs(e) ? b - a_part : b_part - a;
  return (pair){ (d == 0 ? a : re) / scale, (d == 0 ? b : im) / scale };
}

COMPLEX(sqrt) {
  if (re == 0 && im == 0) return (pair){ 0, im };
  if (fabs(im) == INFINITY) return (pair){ INFINITY, im };
  double size = fabs(re) > fabs(im) ? fabs(re) : fabs(im), scale = size > 1e300 ? 0.5 : size < 1e-300 ? 0x1p100 : 1;
  double x = re * scale * scale, y = im * scale * scale;
  double larger = sqrt((fabs(x) + hypot(x, y)) / 2) / scale, smaller = fabs(im) / (2 * larger);
  return re >= 0 ? (pair){ larger, with_sign_of(smaller, im) } : (pair){ smaller, with_sign_of(larger, im) };
}

INLINE pair quick_complex_sqrt(double re, double im) {
  double larger = sqrt((fabs(re) + quick_hypot(re, im)) * 0.5), smaller = fabs(im) / (2 * larger);
  return (pair){ re >= 0 ? larger : smaller, copysign(re >= 0 ? smaller : larger, im) };
}

COMPLEX(exp) {
  if (im == 0) return (pair){ exp(re), im };
  pair unit = { cos(im), sin(im) };
  return re > 700 ? scaled(scaled(unit, exp(re / 2)), exp(re / 2)) : scaled(unit, exp(re));
}

INLINE pair quick_complex_exp(double re, double im) { return scaled(turn(im), quick_exp(re)); }

COMPLEX(expm1) {
  if (im == 0) return (pair){ expm1(re), im };
  if (re < 1) return (pair){ expm1(re) * cos(im) - 2 * (sin(im / 2) * sin(im / 2)), exp(re) * sin(im) };
  pair e = CALL(exp, re, im);
  return (pair){ e.first - 1, e.second };
}

/* |z|² − 1, without cancellation. */
INLINE double beyond_circle(double re, double im) {
  double larger = fabs(re) > fabs(im) ? fabs(re) : fabs(im), smaller = fabs(re) > fabs(im) ? im : re;
  return (larger - 1) * (larger + 1) + smaller * smaller;
}

COMPLEX(log) {
  if (is_huge(re, im)) return (pair){ log(hypot(re / 2, im / 2)) + LN2, atan2(im, re) };
  double radius = hypot(re, im);
  return (pair){ radius > 0.7 && radius < 1.4 ? log1p(beyond_circle(re, im)) / 2 : log(radius), atan2(im, re) };
}

INLINE pair quick_complex_log(double re, double im) {
  double squares = fma(re, re, im * im), far = quick_log(squares), near = quick_log1p(beyond_circle(re, im));
  return (pair){ 0.5 * ((squares > 0.49) & (squares < 1.96) ? near : far), quick_atan2(im, re) };
}

COMPLEX(log1p) {
  return hypot(re, im) < 0.5 ? (pair){ log1p(re * (2 + re) + im * im) / 2, atan2(im, 1 + re) } : CALL(log, 1 + re, im);
}

COMPLEX(log2) { return scaled(CALL(log, re, im), LOG2E); }
COMPLEX(log10) { return scaled(CALL(log, re, im), LOG10E); }
COMPLEX(sinh) { return (pair){ times(sinh(re), cos(im)), times(cosh(re), sin(im)) }; }
COMPLEX(cosh) { return (pair){ times(cosh(re), cos(im)), times(sinh(re), sin(im)) }; }

COMPLEX(tanh) {
  double s = sin(im), c = cos(im), h = sinh(re);
  if (fabs(re) > 20) return (pair){ sign_of(re), 4 * s * c * exp(-2 * fabs(re)) };
  return (pair){ h * cosh(re) / (h * h + c * c), s * c / (h * h + c * c) };
}

COMPLEX(sin) { return over_i(CALL(sinh, -im, re)); }
COMPLEX(cos) { return CALL(cosh, -im, re); }
COMPLEX(tan) { return over_i(CALL(tanh, -im, re)); }

COMPLEX(asin) {
  if (hypot(re, im) > FAR) return (pair){ atan2(re, fabs(im)), with_sign_of(CALL(log, re, im).first + LN2, im) };
  pair p = CALL(sqrt, 1 - re, -im), q = CALL(sqrt, 1 + re, im);
  return (pair){ atan2(re, p.first * q.first - p.second * q.second), asinh(p.first * q.second - p.second * q.first) };
}

COMPLEX(acos) {
  if (hypot(re, im) > FAR) return (pair){ atan2(fabs(im), re), with_sign_of(CALL(log, re, im).first + LN2, -im) };
  pair p = CALL(sqrt, 1 - re, -im), q = CALL(sqrt, 1 + re, im);
  return (pair){ 2 * atan2(p.first, q.first), asinh(q.first * p.second - q.second * p.first) };
}

COMPLEX(asinh) { return over_i(CALL(asin, -im, re)); }

COMPLEX(acosh) {
  pair z = CALL(acos, re, im);
  return (pair){ fabs(z.second), with_sign_of(z.first, im) };
}

COMPLEX(atanh) {
  double radius = hypot(re, im), x = fabs(re), gap = hypot(1 - x, im);
  if (radius == INFINITY) return (pair){ with_sign_of(0, re), with_sign_of(HALF_PI, im) };
  if (radius > FAR) return (pair){ re / radius / radius, with_sign_of(HALF_PI, im) - im / radius / radius };
  double size = gap < 1 / FAR ? (log(1 + x) - log(gap)) / 2 : log1p(4 * x / (gap * gap)) / 4;
  return (pair){ with_sign_of(size, re), atan2(2 * im, (1 - x) * (1 + x) - im * im) / 2 };
}

COMPLEX(atan) { return over_i(CALL(atanh, -im, re)); }

COMPLEX(sign) {
  double scale = is_huge(re, im) ? 0.5 : 1, radius = hypot(re * scale, im * scale);
  if (!(radius > 0)) radius = 1;
  return (pair){ re * scale / radius, im * scale / radius };
}

INLINE pair quick_complex_sign(double re, double im) {
  double radius = quick_hypot(re, im);
  return (pair){ re / radius, im / radius };
}

INLINE pair product(pair z, pair w) {
  return (pair){ z.first * w.first - z.second * w.second, z.first * w.second + z.second * w.first };
}

static pair careful_complex_pow(double a, double b, double c, double d) {
  if (d == 0 && fabs(c) <= 100 && c == (int)c) {
    pair power = { 1, 0 }, base = { a, b };
    for (int left = fabs(c); left > 0; left >>= 1) {
      if (left & 1) power = product(power, base);
      base = (pair){ base.first * base.first - base.second * base.second, 2 * base.first * base.second };
    }
    return c < 0 ? complex_div(1, 0, power.first, power.second) : power;
  }
  if (a == 0 && b == 0) return c > 0 ? (pair){ 0, 0 } : (pair){ NAN, NAN };
  pair exponent = product((pair){ c, d }, CALL(log, a, b));
  return CALL(exp, exponent.first, exponent.second);
}
