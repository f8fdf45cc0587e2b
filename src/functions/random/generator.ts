import { compiledKernel } from "../../loops/native/kernel";
import { logarithm } from "./logarithm";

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
export const uniform = (): number => ((nextWord() >>> 5) * 2 ** 26 + (nextWord() >>> 6)) / 2 ** 53;

/**
 * Restarts the random functions, so that they repeat the numbers that they gave for this whole number before.
 *
 * @example seed(1)
 */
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

const FILE = "functions/random/generator.c";
const uniformKernel = compiledKernel(FILE, "void fill_uniform(void *, void *, int64_t, int)");
const normalKernel = compiledKernel(FILE, "void fill_normal(void *, double *, int64_t)");
/** Fewer numbers than this are made faster than C is called. */
const FEW = 64;
/** Numbers made at a time where they need converting. It is even, so that normal numbers stay in their pairs. */
const BATCH = 2 ** 16;

export type Floats = Float32Array | Float64Array;

/** Numbers from 0 up to 1. Singles are made as such, since a double rounded to single could reach 1. */
export function fillUniform(slots: Floats): void {
  const isSingle = slots instanceof Float32Array;
  const native = slots.length < FEW ? undefined : uniformKernel.whenWorthIt(4 * slots.length);
  if (native) native(state, slots, slots.length, Number(isSingle));
  else for (let k = 0; k < slots.length; k++) slots[k] = isSingle ? uniformSingle() : uniform();
}

let batch: Float64Array | undefined;

/** Hands `use` a total of `count` numbers from `fill`, some at a time, with the position of the first. */
export function inBatches(
  count: number,
  fill: (slots: Float64Array) => void,
  use: (numbers: Float64Array, start: number) => void,
): void {
  batch ??= new Float64Array(BATCH);
  for (let start = 0; start < count; start += BATCH) {
    const numbers = batch.subarray(0, Math.min(BATCH, count - start));
    fill(numbers);
    use(numbers, start);
  }
}

/** Standard normal numbers. Marsaglia's polar method gives two at a time. */
export function fillNormal(slots: Floats): void {
  if (slots instanceof Float32Array) {
    return inBatches(slots.length, fillNormal, (numbers, start) => slots.set(numbers, start));
  }
  const native = slots.length < FEW ? undefined : normalKernel.whenWorthIt(16 * slots.length);
  const pairs = native ? slots.length >> 1 : 0;
  native?.(state, slots, pairs);
  for (let k = 2 * pairs; k < slots.length;) {
    const x = 2 * uniform() - 1;
    const y = 2 * uniform() - 1;
    const radiusSquared = x * x + y * y;
    if (radiusSquared >= 1 || radiusSquared === 0) continue;
    const scale = Math.sqrt((-2 * logarithm(radiusSquared)) / radiusSquared);
    slots[k++] = x * scale;
    if (k < slots.length) slots[k++] = y * scale;
  }
}
