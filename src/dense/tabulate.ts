/** Arrays whose elements a callback gives. */
import { Complex } from "../core/complex";
import { canStore, type DType, isComplex } from "../core/dtype";
import { type AnyScalar, fits, writeSlot } from "../core/element";
import type { Strided } from "../core/storage";
import { allocate, liveData } from "../core/strided";
import { copyOf } from "../loops/copy";
import { instantiateCode } from "../loops/generate-js";
import { raise } from "../rules";
import { describe } from "../rules/describe";
import { knownDType, storableScalar } from "../rules/storing";

export const dtypeFor = (value: unknown): DType =>
  value instanceof Complex ? "c128" : typeof value === "boolean" ? "bool" : "f64";

/** What a callback is called with. `x` is the source's element, and `at` holds the positions of a sparse matrix's entries. */
export type Arguments = "i" | "i, j" | "x, i" | "x, i, j" | "x, at[0][i], at[1][i]";
type Callback = (...args: never[]) => unknown;

interface Inputs {
  readonly source?: Strided;
  readonly at?: readonly [rows: Int32Array, cols: Int32Array];
}

/** Calls back for each element of `result`, and gives that array, or a wider one if `isOpen` and the values need it. */
type Filler = (callback: Callback, inputs: Inputs, result: Strided, isOpen: boolean) => Strided;

/** Stores any value as element `k`. */
function stored(result: Strided, k: number, value: unknown, isOpen: boolean): Strided {
  if (isOpen && dtypeFor(value) !== result.dtype && (k === 0 || !canStore(result.dtype, dtypeFor(value)))) {
    result = copyOf(result, dtypeFor(value));
  }
  if (!fits(result.dtype, value)) raise(storableScalar(result.dtype, describe(value), 0));
  writeSlot(result.storage.data, result.dtype, result.offset + k, value as AnyScalar);
  return result;
}

let generated = 0;

function generateFiller(args: Arguments, sourceType: DType | undefined): Filler {
  const element =
    sourceType && isComplex(sourceType)
      ? "new Complex(data[2 * from], data[2 * from + 1])"
      : `data[from]${sourceType === "bool" ? " !== 0" : ""}`;
  const ifSource = (code: string): string => (sourceType ? code : "");
  // The number makes each source unique, since V8 would let equal ones share what it learns.
  return instantiateCode<Filler>(
    `function fill${generated++}(callback, { source, at }, result, isOpen) {
      const rows = result.rows | 0, cols = result.cols | 0;
      ${ifSource("const { storage, offset, rowStride, colStride } = source, { data, slots } = storage;")}
      let { dtype, offset: start, storage: { data: out } } = result, isFloat = dtype === "f64" || dtype === "f32";
      for (let i = 0, j = 0, k = 0, count = rows * cols; k < count; k++, ${args.endsWith("j") ? "++j === cols && (i++, (j = 0))" : "i++"}) {
        ${ifSource(`if (storage.data !== data || data.length < slots) liveData(source);
        const from = (offset + Math.imul(i, rowStride) + Math.imul(j, colStride)) | 0, x = ${element};`)}
        const value = callback(${args});
        if (typeof value === "number" && (isFloat || (dtype === "i32" && (value | 0) === value))) out[start + k] = value;
        else if (typeof value === "boolean" && dtype === "bool") out[start + k] = value ? 1 : 0;
        else {
          result = stored(result, k, value, isOpen);
          ({ dtype, offset: start, storage: { data: out } } = result), isFloat = dtype === "f64" || dtype === "f32";
        }
      }
      return result;
    }`,
    { Complex, liveData, stored },
  );
}

/** A smaller call is not counted. */
const FEW_CALLS = 256;
/** After this many calls, a callback repays the time that V8 takes to optimise a loop for it. */
const MANY_CALLS = 2 ** 16;

const sharedFillers = new Map<Arguments, Partial<Record<DType | "none", Filler>>>();
const ownFillers = new Map<string, { calls: number; filler?: Filler }>();

/**
 * V8 inlines a callback only into a loop that has seen no other, so one that is much used gets its own. Closures are
 * known by their text until the running code ends, since the same text in a later cell is another function.
 */
function fillerFor(callback: Callback, args: Arguments, sourceType: DType | undefined, count: number): Filler {
  if (count >= FEW_CALLS && typeof callback === "function") {
    const key = `${args} ${sourceType} ${Function.prototype.toString.call(callback)}`;
    if (ownFillers.size === 0) queueMicrotask(() => ownFillers.clear());
    const own = ownFillers.get(key) ?? { calls: 0 };
    ownFillers.set(key, own);
    if ((own.calls += count) >= MANY_CALLS) return (own.filler ??= generateFiller(args, sourceType));
  }
  let shared = sharedFillers.get(args);
  if (!shared) sharedFillers.set(args, (shared = {}));
  return (shared[sourceType ?? "none"] ??= generateFiller(args, sourceType));
}

/** A new array of `callback(...args)`, called in row-major order. Without `dtype`, the values decide it. */
export function tabulateWith(
  rows: number,
  cols: number,
  callback: Callback,
  args: Arguments,
  inputs: Inputs,
  dtype: DType | undefined,
): Strided {
  if (dtype !== undefined) raise(knownDType(describe(dtype), 0));
  const result = allocate(dtype ?? "f64", rows, cols, false);
  return fillerFor(callback, args, inputs.source?.dtype, rows * cols)(callback, inputs, result, dtype === undefined);
}

/** A new array of `element(i, j)`. */
export function tabulate(
  rows: number,
  cols: number,
  element: (i: number, j: number) => unknown,
  dtype?: DType,
): Strided {
  return tabulateWith(rows, cols, element, "i, j", {}, dtype);
}
