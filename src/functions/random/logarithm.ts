/** The twin of `logarithm` in generator.c. `Math.log` has other last bits on ARM64, where V8 fuses its multiplications. */
const number = new Float64Array(1);
const words = new Int32Array(number.buffer);
const [LN2, LN2_REST] = [0.6931471803691238, 1.9082149292705877e-10];

/** Of a positive normal number. */
export function logarithm(x: number): number {
  number[0] = x;
  const top = words[1] & 0xfffff;
  const isHalved = (top + 0x95f64) >> 20;
  const k = (words[1] >> 20) + isHalved - 1023;
  words[1] = top | ((1023 - isHalved) << 20);
  const f = number[0] - 1;
  const tail = k * LN2_REST;
  if (((top + 2) & 0xfffff) < 3) return k * LN2 - (f * f * (0.5 - (1 / 3) * f) - tail - f);
  const s = f / (2 + f);
  const z = s * s;
  const w = z * z;
  const odd = z * (0.6666666666666735 + w * (0.2857142874366239 + w * (0.1818357216161805 + w * 0.14798198605116586)));
  const series = odd + w * (0.3999999999940942 + w * (0.22222198432149784 + w * 0.15313837699209373));
  const half = 0.5 * f * f;
  const isFar = ((top - 0x6147a) | (0x6b851 - top)) > 0;
  return k * LN2 - ((isFar ? half - (s * (half + series) + tail) : s * (f - series) - tail) - f);
}
