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

/** What a callback is called with. `x` is the source's element, and `row` and `col` are the place of a sparse entry. */
export type Arguments = "i" | "i, j" | "x, i" | "x, i, j" | "x, row, col";
/** Fills `result` as the callback would, without calling it, or gives false. `names` are those in its `Arguments`. */
export type AtOnce = (names: readonly string[], source: Strided | undefined, result: Strided) => boolean;
export const AT_ONCE: unique symbol = Symbol("at once");
type Callback = ((...args: never[]) => unknown) & { readonly [AT_ONCE]?: AtOnce };

interface Inputs {
  readonly source?: Strided;
  readonly pattern?: { readonly rowStarts: Int32Array; readonly columns: Int32Array };
}

/**
 * Calls back for the elements of `result` from number `first`, up to a value that it cannot simply store. That goes into
 * `odd`. Gives the number at which it stopped.
 */
type Filler = (callback: Callback, inputs: Inputs, result: Strided, first: number, odd: unknown[]) => number;

/** Stores any value as element `k`, and gives the array: a wider one if `isOpen` and the value needs it. */
function stored(result: Strided, k: number, value: unknown, isOpen: boolean): Strided {
  if (isOpen && dtypeFor(value) !== result.dtype && (k === 0 || !canStore(result.dtype, dtypeFor(value)))) {
    result = copyOf(result, dtypeFor(value));
  }
  if (!fits(result.dtype, value)) raise(storableScalar(result.dtype, describe(value), 0));
  writeSlot(result.storage.data, result.dtype, result.offset + k, value as AnyScalar);
  return result;
}

/** The row of a sparse matrix's entry. */
function rowAt(rowStarts: Int32Array, entry: number): number {
  let [row, beyond] = [0, rowStarts.length - 1];
  while (beyond - row > 1) {
    const middle = (row + beyond) >>> 1;
    if (rowStarts[middle] <= entry) row = middle;
    else beyond = middle;
  }
  return row;
}

let generated = 0;

function generateFiller(args: Arguments, sourceType: DType | undefined): Filler {
  const element =
    sourceType && isComplex(sourceType)
      ? "new Complex(data[2 * from], data[2 * from + 1])"
      : `data[from]${sourceType === "bool" ? " !== 0" : ""}`;
  const ifSource = (code: string): string => (sourceType ? code : "");
  const ifSparse = (code: string): string => (args.endsWith("col") ? code : "");
  const advance = args.endsWith("j")
    ? `if ((j = (j + 1) | 0) === cols) { j = 0; i = (i + 1) | 0; ${ifSource("from = (from + wrap) | 0;")} }`
    : "i = (i + 1) | 0;";
  // The number makes each source unique, since V8 would let equal ones share what it learns. Each `| 0` spares it a check.
  return instantiateCode<Filler>(
    `function fill${generated++}(callback, { source, pattern }, result, first, odd) {
      const { dtype, storage: { data: out } } = result;
      const cols = result.cols | 0, count = (result.rows * cols) | 0, start = result.offset | 0;
      const kind = (dtype === "f64" || dtype === "f32" ? 0 : dtype === "i32" ? 1 : dtype === "bool" ? 2 : 3) | 0;
      let i = (first / cols) | 0, j = (first - i * cols) | 0;
      ${ifSource(`const { storage, rowStride, colStride } = source, data = liveData(source), slots = storage.slots | 0;
      const step = ${args.endsWith("j") ? "colStride" : "rowStride"} | 0, wrap = (rowStride - cols * colStride) | 0;
      let from = (source.offset + i * rowStride + j * colStride) | 0;`)}
      ${ifSparse("const { rowStarts, columns } = pattern; let row = rowAt(rowStarts, first) | 0;")}
      for (let k = first | 0; k < count; k = (k + 1) | 0) {
        ${ifSource(`if (storage.data !== data || data.length < slots) liveData(source);
        const x = ${element};
        from = (from + step) | 0;`)}
        ${ifSparse("const col = columns[k]; while (rowStarts[(row + 1) | 0] <= k) row = (row + 1) | 0;")}
        const value = callback(${args}), to = (start + k) | 0;
        if (typeof value === "number" && (kind === 0 || (kind === 1 && (value | 0) === value))) out[to] = value;
        else if (typeof value === "boolean" && kind === 2) out[to] = value ? 1 : 0;
        else if (kind === 3 && value instanceof Complex) (out[2 * to] = value.re), (out[2 * to + 1] = value.im);
        else return (odd[0] = value), k;
        ${advance}
      }
      return count;
    }`,
    { Complex, liveData, rowAt },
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
  let result = allocate(dtype ?? "f64", rows, cols, false);
  if (rows * cols >= FEW_CALLS && callback?.[AT_ONCE]?.(args.split(", "), inputs.source, result)) return result;
  // The callback may write to a sparse matrix, and so move its entries.
  if (inputs.pattern && inputs.source) inputs = { ...inputs, source: copyOf(inputs.source) };
  const fill = fillerFor(callback, args, inputs.source?.dtype, rows * cols);
  const odd: unknown[] = [undefined];
  for (let k = 0; k < rows * cols && (k = fill(callback, inputs, result, k, odd)) < rows * cols; k++) {
    result = stored(result, k, odd[0], dtype === undefined);
  }
  return result;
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
