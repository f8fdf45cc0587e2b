/** Exact powers of two, for scaling that rounds nothing. */

const LIMIT = 1022;
const bits = new DataView(new ArrayBuffer(8));

/** ⌊log₂ size⌋, clamped so that 2 to that power and its reciprocal are both normal numbers. NaN counts as huge. */
export function exponentOf(size: number): number {
  bits.setFloat64(0, size);
  return Math.min(Math.max(((bits.getUint16(0) >> 4) & 0x7ff) - 1023, -LIMIT), LIMIT);
}

/** 2 to a whole power from −1022 to 1022. The language does not promise that `**` is exact. */
export function powerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** `x · 2^exponent` for any whole exponent. It overflows or underflows only if the result does. */
export function timesPowerOfTwo(x: number, exponent: number): number {
  while (exponent !== 0 && x !== 0 && Number.isFinite(x)) {
    const step = Math.min(Math.max(exponent, -LIMIT), LIMIT);
    x *= powerOfTwo(step);
    exponent -= step;
  }
  return x;
}
