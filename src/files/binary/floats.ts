/** The floating-point formats that a DataView cannot read. */

export type NumberDecoder = (view: DataView, position: number, littleEndian: boolean) => number;

const WIDE_BIAS = 16383;
const WIDE_SPECIAL = 0x7fff;

export const decodeHalf: NumberDecoder = (view, position, littleEndian) => {
  const bits = view.getUint16(position, littleEndian);
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  const sign = bits >> 15 ? -1 : 1;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction : fraction + 0x400) * 2 ** (Math.max(exponent, 1) - 25);
};

/**
 * A decoder for C's `long double`, which rounds to the nearest double. A file does not say whether that is Intel's
 * 80-bit format or IEEE's 128-bit one, so the one wins under which more of `sample` has an everyday exponent.
 */
export function longDoubleDecoder(sample: DataView, size: number, littleEndian: boolean): NumberDecoder {
  const bitsAt = (view: DataView, position: number): bigint => {
    let bits = 0n;
    for (let k = 0; k < size; k += 4) {
      bits = (bits << 32n) | BigInt(view.getUint32(position + (littleEndian ? size - 4 - k : k), littleEndian));
    }
    return bits;
  };
  const isEveryday = (signAndExponent: bigint): boolean => {
    const exponent = Number(signAndExponent & 0x7fffn);
    return exponent === WIDE_SPECIAL || Math.abs(exponent - WIDE_BIAS) < 1100;
  };
  let votesForIntel = 0;
  for (let position = 0; position + size <= sample.byteLength; position += size) {
    const bits = bitsAt(sample, position);
    // Intel's leading bit is explicit, and its padding may hold anything.
    if (isEveryday(bits >> 64n) && ((bits >> 63n) & 1n) === 1n) votesForIntel++;
    else if (isEveryday(bits >> 112n) && bits >> 112n !== 0xffffn) votesForIntel--;
  }
  const [exponentAt, fractionBits] = size === 12 || votesForIntel >= 0 ? [64n, 63] : [112n, 112];

  return (view, position) => {
    const bits = bitsAt(view, position);
    const exponent = Number((bits >> exponentAt) & 0x7fffn);
    const sign = (bits >> (exponentAt + 15n)) & 1n ? -1 : 1;
    const fraction = BigInt.asUintN(fractionBits, bits);
    if (exponent === WIDE_SPECIAL) return fraction === 0n ? sign * Infinity : NaN;
    const significand = Number(fraction | (1n << BigInt(fractionBits))) / 2 ** fractionBits;
    // In two steps, since the power alone may be out of range where the product is not.
    const half = (exponent - WIDE_BIAS) >> 1;
    return sign * significand * 2 ** half * 2 ** (exponent - WIDE_BIAS - half);
  };
}
