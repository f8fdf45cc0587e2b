import { mappable } from "../core/callback";
import { type FloatDType, isSingle, slotsOf } from "../core/dtype";
import { DTypeError } from "../core/errors";
import type { AnyDense } from "../dense/kinds";
import { type Builder, zeroed } from "./build";

/** The state of xoshiro128** (Blackman and Vigna, 2018). A seed's numbers are the same in every release. */
const state = new Int32Array(4);

const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

function nextWord(): number {
  const word = Math.imul(rotated(Math.imul(state[1], 5), 7), 9);
  const shifted = state[1] << 9;
  state[2] ^= state[0];
  state[3] ^= state[1];
  state[1] ^= state[2];
  state[0] ^= state[3];
  state[2] ^= shifted;
  state[3] = rotated(state[3], 11);
  return word;
}

const uniformSingle = (): number => (nextWord() >>> 8) / 2 ** 24;
const uniform = (): number => ((nextWord() >>> 5) * 2 ** 26 + (nextWord() >>> 6)) / 2 ** 53;

/** Restarts `rand` and `randn`, so that they repeat the numbers that they gave for this whole number before. */
export function seed(value: number): void {
  if (!Number.isSafeInteger(value)) throw new RangeError(`seed needs a whole number, not ${String(value)}.`);
  // SplitMix64 spreads the seed over the state, and never gives all zeros.
  let counter = BigInt(value);
  for (let k = 0; k < 4; k += 2) {
    let mixed = (counter = BigInt.asUintN(64, counter + 0x9e3779b97f4a7c15n));
    mixed = BigInt.asUintN(64, (mixed ^ (mixed >> 30n)) * 0xbf58476d1ce4e5b9n);
    mixed = BigInt.asUintN(64, (mixed ^ (mixed >> 27n)) * 0x94d049bb133111ebn);
    mixed ^= mixed >> 31n;
    state[k] = Number(BigInt.asIntN(32, mixed));
    state[k + 1] = Number(BigInt.asIntN(32, mixed >> 32n));
  }
}
seed(Math.floor(Math.random() * Number.MAX_SAFE_INTEGER));

type Slots = Float32Array | Float64Array;

function filled(
  name: string,
  args: readonly unknown[],
  fill: (slots: Slots, start: number, end: number, dtype: FloatDType) => void,
): AnyDense {
  const result = zeroed(name, args);
  const { dtype, offset, size, storage } = result;
  if (dtype === "bool" || dtype === "i32")
    throw new DTypeError(`${name} gives floats, not ${dtype}. Scale them, then convert with astype.`);
  fill(storage.data as Slots, offset * slotsOf(dtype), (offset + size) * slotsOf(dtype), dtype);
  return result;
}

/** Uniform random numbers from 0 up to 1: `rand(n)` is a vector and `rand(rows, cols)` a matrix. See `seed`. */
export const rand = mappable(
  (...args: unknown[]): AnyDense =>
    filled("rand", args, (slots, start, end, dtype) => {
      // A double rounded to single could reach 1.
      const single = isSingle(dtype);
      for (let k = start; k < end; k++) slots[k] = single ? uniformSingle() : uniform();
    }),
  "rand",
) as Builder<FloatDType>;

/**
 * Standard normal random numbers: `randn(n)` is a vector and `randn(rows, cols)` a matrix. Both parts of a complex
 * element are standard normal. See `seed`.
 */
export const randn = mappable(
  (...args: unknown[]): AnyDense =>
    filled("randn", args, (slots, start, end) => {
      // Marsaglia's polar method gives two at a time.
      for (let k = start; k < end;) {
        const x = 2 * uniform() - 1;
        const y = 2 * uniform() - 1;
        const radiusSquared = x * x + y * y;
        if (radiusSquared >= 1 || radiusSquared === 0) continue;
        const scale = Math.sqrt((-2 * Math.log(radiusSquared)) / radiusSquared);
        slots[k++] = x * scale;
        if (k < end) slots[k++] = y * scale;
      }
    }),
  "randn",
) as Builder<FloatDType>;
