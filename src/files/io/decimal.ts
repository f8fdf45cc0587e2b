import { Buffer } from "../../platform";

/** Decimal text to the nearest double and back, without making a string of each number that is read. */

export const POINT = 0x2e;
const PLUS = 0x2b;
const MINUS = 0x2d;
const ZERO = 0x30;
const LOWER_E = 0x65;

export const NO_NUMBER = -1;

/** The powers of ten that a double holds exactly. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Within this range, no step of `scale` overflows or underflows. */
const MAX_POWER = 270;
/** Each power of ten as the sum of two doubles, worked out when first needed. */
const POWER_HEADS = new Float64Array(2 * MAX_POWER + 1);
const POWER_TAILS = new Float64Array(2 * MAX_POWER + 1);
/** Well above the relative error of `scale`, which is about 2^-98. */
const ERROR_BOUND = 2 ** -90;

/**
 * Reads a plain number, such as -12.5e3, at `start` into `target[slot]`, rounded exactly as `Number` would. `mark` is
 * the byte of the decimal mark. Gives the position after the number, or `NO_NUMBER`. For what may be a rounded integer
 * it gives `~position`, which is negative too, so that no caller takes one unawares and other numbers pay for no test.
 */
export function scanNumber(bytes: Buffer, start: number, mark: number, target: Float64Array, slot: number): number {
  // Most numbers have at most nine digits and no exponent. Those are read in integers, and their sign without a branch.
  const minus = Number(bytes[start] === MINUS);
  const first = start + minus;
  let position = first;
  let digits = 0;
  let byte = bytes[position];
  for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++position]) digits = (Math.imul(digits, 10) + byte - ZERO) | 0;
  let count = position - first;
  let decimals = 0;
  if (byte === mark) {
    byte = bytes[++position];
    for (; byte >= ZERO && byte <= ZERO + 9 && decimals < 10; byte = bytes[++position], decimals++) {
      digits = (Math.imul(digits, 10) + byte - ZERO) | 0;
    }
    count += decimals;
  }
  if (count === 0 || count > 9 || (byte | 0x20) === LOWER_E) return scanAnyNumber(bytes, start, mark, target, slot);
  target[slot] = (digits / EXACT_POWERS[decimals]) * (1 - 2 * minus);
  return position;
}

function scanAnyNumber(bytes: Buffer, start: number, mark: number, target: Float64Array, slot: number): number {
  let position = start;
  let byte = bytes[position];
  const negative = byte === MINUS;
  if (negative || byte === PLUS) byte = bytes[++position];

  // The first 15 significant digits go in `high`, and the others in `low`.
  const first = position;
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  let markPosition = -1;
  for (; ; byte = bytes[++position]) {
    const digit = byte - ZERO;
    if (digit >= 0 && digit <= 9) {
      if (high < 1e14) {
        high = high * 10 + digit;
      } else {
        low = low * 10 + digit;
        lowDigits++;
      }
    } else if (byte === mark && markPosition < 0) {
      markPosition = position;
    } else {
      break;
    }
  }
  if (position - first === (markPosition < 0 ? 0 : 1)) return NO_NUMBER;

  let power = markPosition < 0 ? 0 : markPosition + 1 - position;
  const hasExponent = (byte | 0x20) === LOWER_E;
  if (hasExponent) {
    byte = bytes[++position];
    const sign = byte === MINUS ? -1 : 1;
    if (byte === MINUS || byte === PLUS) byte = bytes[++position];
    const exponentStart = position;
    let exponent = 0;
    for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++position]) {
      if (exponent < 1e8) exponent = exponent * 10 + byte - ZERO;
    }
    if (position === exponentStart) return NO_NUMBER;
    power += sign * exponent;
  }

  let value: number;
  if (lowDigits === 0 && power >= -22 && power <= 22) {
    // Both operands are exact, so there is one rounding.
    value = power < 0 ? high / EXACT_POWERS[-power] : high * EXACT_POWERS[power];
  } else {
    value = lowDigits <= 4 && Math.abs(power) <= MAX_POWER ? scale(high, low, lowDigits, power) : NaN;
    if (value !== value) value = Number(bytes.toString("latin1", first, position).replace(",", "."));
    if (value > Number.MAX_SAFE_INTEGER && !hasExponent) position = ~position;
  }
  target[slot] = negative ? -value : value;
  return position;
}

/** The digits times 10^power, in twice double precision. NaN when that is too close to a tie to round with certainty. */
function scale(high: number, low: number, lowDigits: number, power: number): number {
  const shift = EXACT_POWERS[lowDigits];
  const digitsHead = high * shift;
  const digitsTail = productError(high, shift, digitsHead) + low;
  const index = power + MAX_POWER;
  if (POWER_HEADS[index] === 0) tabulate(power);
  const powerHead = POWER_HEADS[index];
  const head = digitsHead * powerHead;
  const tail = productError(digitsHead, powerHead, head) + digitsHead * POWER_TAILS[index] + digitsTail * powerHead;
  const margin = head * ERROR_BOUND;
  const value = head + (tail + margin);
  return value === head + (tail - margin) ? value : NaN;
}

/** Exactly `a * b - product`, by Dekker's splitting of each factor into halves. */
function productError(a: number, b: number, product: number): number {
  const aScaled = a * 134217729;
  const aHigh = aScaled - (aScaled - a);
  const aLow = a - aHigh;
  const bScaled = b * 134217729;
  const bHigh = bScaled - (bScaled - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function tabulate(power: number): void {
  // A negative power is scaled by 2^bits to an integer of at least 120 bits.
  const bits = power < 0 ? Math.ceil(-power * Math.log2(10)) + 120 : 0;
  const scaled = power < 0 ? (1n << BigInt(bits)) / 10n ** BigInt(-power) : 10n ** BigInt(power);
  const unit = Number(1n << BigInt(bits));
  const head = Number(scaled);
  POWER_HEADS[power + MAX_POWER] = head / unit;
  POWER_TAILS[power + MAX_POWER] = Number(scaled - BigInt(head)) / unit;
}

const SPELLED_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;

/** A number as C, Fortran, Python or JavaScript prints it, infinities and NaN included. Otherwise `undefined`. */
export function parseNumber(text: string): number | undefined {
  if (SPELLED_NUMBER.test(text)) {
    const value = Number(text);
    return Number.isNaN(value) ? Number(text.replace(/d/i, "e")) : value;
  }
  if (/^[+-]?(?:inf|infinity|∞|1\.#inf0*)$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  return /^[+-]?(?:nan(?:\(\w*\))?|1\.#(?:ind|[qs]nan)0*)$/i.test(text) ? NaN : undefined;
}

/** Whether `text` spells out an integer, and `value`, which was read from it, is a different one. */
export function isRoundedInteger(text: string, value: number): boolean {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return false;
  const digits = /^[+-]?(\d+)(?:\.0*)?$/.exec(text)?.[1];
  return digits !== undefined && (!Number.isFinite(value) || BigInt(digits) !== BigInt(Math.abs(value)));
}
