/** The floating-point formats that a DataView cannot read. */
import { reporter } from "../reporter";

export type NumberDecoder = (view: DataView, position: number, littleEndian: boolean) => number;

const WIDE_BIAS = 16383;
const WIDE_SPECIAL = 0x7fff;
const NUMBERS_JUDGED = 1000;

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
 * 80-bit format, whose padding may hold anything, or IEEE's 128-bit one. So only the 80 bits are judged.
 */
export function longDoubleDecoder(
  file: string,
  blocks: Iterable<DataView>,
  size: number,
  littleEndian: boolean,
): NumberDecoder {
  const bitsAt = (view: DataView, position: number): bigint => {
    let bits = 0n;
    for (let k = 0; k < size; k += 4) {
      bits = (bits << 32n) | BigInt(view.getUint32(position + (littleEndian ? size - 4 - k : k), littleEndian));
    }
    return bits;
  };
  function* numbers(): Generator<bigint> {
    for (const view of blocks) for (let at = 0; at + size <= view.byteLength; at += size) yield bitsAt(view, at);
  }
  const [exponentAt, fractionBits] = size === 12 || isIntel(file, numbers()) ? [64n, 63] : [112n, 112];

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

function isIntel(file: string, numbers: Iterable<bigint>): boolean {
  const isEveryday = (signAndExponent: bigint): boolean => {
    const exponent = Number(signAndExponent & 0x7fffn);
    return exponent === WIDE_SPECIAL || Math.abs(exponent - WIDE_BIAS) < 1100;
  };
  let [judged, quadruples, strays] = [0, 0, 0];
  for (const bits of numbers) {
    const isQuadruple = isEveryday(bits >> 112n) && bits >> 112n !== 0xffffn;
    if (BigInt.asUintN(79, bits) === 0n) {
      if (isQuadruple) quadruples++;
      else if (BigInt.asUintN(127, bits) !== 0n) strays++;
      continue;
    }
    // Intel's leading bit is explicit.
    if (isQuadruple && !(isEveryday(bits >> 64n) && ((bits >> 63n) & 1n) === 1n)) return false;
    if (++judged === NUMBERS_JUDGED) break;
  }
  if (judged > 0 || strays > 0 || quadruples === 0) return true;
  reporter().warn(
    `${file}: read its long doubles as 128-bit numbers. If an Intel or AMD processor wrote them, they are all zeros.`,
  );
  return false;
}
