import { Complex } from "../core/complex";
import { ARRAY_CLASSES, bytesOf, type DType, DTYPES, type ElementArray, slotsOf } from "../core/dtype";
import { type AnyScalar, elementAt } from "../core/element";
import { allocateArray } from "../core/memory";
import { wouldClobber } from "../core/overlap";
import type { Strided } from "../core/storage";
import { allocate, flatStride, isLive, liveData, relaid, stretched, stridedOver } from "../core/strided";
import { Loop, type LoopOperand } from "./loop";
import { isRunning } from "./native/toolchain";
import { arrayInput, cast, scalarInput } from "./term";

const IDENTITIES = Object.fromEntries(DTYPES.map((dtype) => [dtype, new Loop(arrayInput(0, dtype))])) as Record<
  DType,
  Loop
>;
const CONSTANTS = [false, true].map((complex) => new Loop(scalarInput(0, complex)));

/** The loop whose elements are those of its one operand. */
export const elementsOf = (source: Strided): Loop => IDENTITIES[source.dtype];

/** Up to this many elements, a plain copy is over before a general loop would have been set up. */
const FEW_ELEMENTS = 256;
/** A smaller temporary comes from a slab. */
const KEPT_BYTES = 16384;

/** The last large temporary, until it is collected. Fresh memory costs more to touch than the arithmetic does. */
let kept: WeakRef<ArrayBufferLike> | undefined;

function temporaryFor({ dtype, rows, cols }: Strided): Strided {
  const bytes = rows * cols * bytesOf(dtype);
  if (bytes <= KEPT_BYTES) return allocate(dtype, rows, cols, false);
  let buffer = kept?.deref();
  if (!buffer || buffer.byteLength < bytes) {
    kept = new WeakRef((buffer = allocateArray(dtype, rows * cols, false, [rows, cols]).buffer));
  }
  return stridedOver(
    new ARRAY_CLASSES[dtype](buffer as ArrayBuffer, 0, rows * cols * slotsOf(dtype)),
    dtype,
    rows,
    cols,
  );
}

const isRepeated = ({ rows, cols, rowStride, colStride }: Strided): boolean =>
  (rows > 1 && rowStride === 0) || (cols > 1 && colStride === 0);

/** A copy of the row or column that a layout repeats, repeated alike. */
function copyOfRepeated(layout: Strided): Strided {
  const { rows, cols, rowStride, colStride } = layout;
  return stretched(copyOf(relaid(layout, 0, 0, rowStride === 0 ? 1 : rows, colStride === 0 ? 1 : cols)), rows, cols);
}

/** Writes a loop's elements into `target`, converted, as if all were computed before the first is written. */
export function storeInto(target: Strided, loop: Loop, operands: readonly LoopOperand[]): void {
  const converted = loop.derive(target.dtype, (term) => cast(term, target.dtype));
  const endangered = loop.arrays.filter(({ operand }) => wouldClobber(target, operands[operand] as Strided));
  if (endangered.length > 0 && endangered.every(({ operand }) => isRepeated(operands[operand] as Strided))) {
    const safe = [...operands];
    for (const { operand } of endangered) safe[operand] = copyOfRepeated(operands[operand] as Strided);
    converted.write(target, safe);
  } else if (endangered.length > 0) {
    const temporary = temporaryFor(target);
    converted.write(temporary, operands);
    elementsOf(target).write(target, [temporary]);
  } else {
    converted.write(target, operands);
  }
}

/** A typed array's own methods are as quick as the threads up to this size, and spare a program's first arrays a compiler. */
const [SHORT_BYTES, FIRST_BYTES] = [2 ** 17, 2 ** 26];
let builtInBytes = 0;

function suitsBuiltIn(target: Strided): boolean {
  if (flatStride(target) !== 1) return false;
  const bytes = target.rows * target.cols * bytesOf(target.dtype);
  builtInBytes += bytes;
  return bytes <= SHORT_BYTES || builtInBytes < FIRST_BYTES;
}

/** The memory of a row-major layout, such as `allocate` and `copyOf` give. */
export function slotsOfRun(layout: Strided): ElementArray {
  const slots = slotsOf(layout.dtype);
  const start = layout.offset * slots;
  return liveData(layout).subarray(start, start + layout.rows * layout.cols * slots);
}

/** Copies between layouts of one shape, converting without complaint. They may overlap. */
export function copyInto(target: Strided, source: Strided): void {
  const { rows, cols } = target;
  const isSimple = isFewDoubles(target) && source.dtype === "f64" && source.rows === rows && source.cols === cols;
  if (!isSimple || !isLive(source) || wouldClobber(target, source)) {
    const isAlike = source.dtype === target.dtype && source.rows === rows && source.cols === cols;
    if (isAlike && flatStride(source) === 1 && suitsBuiltIn(target)) return slotsOfRun(target).set(slotsOfRun(source));
    return storeInto(target, elementsOf(source), [source]);
  }
  const [to, from] = [target.storage.data, source.storage.data];
  // The inner loop runs along a row, or down the only column.
  const isColumn = cols === 1;
  const step = isColumn ? target.rowStride : target.colStride;
  const sourceStep = isColumn ? source.rowStride : source.colStride;
  for (let i = 0; i < (isColumn ? 1 : rows); i++) {
    let at = elementAt(target, i, 0);
    for (let left = isColumn ? rows : cols, k = elementAt(source, i, 0); left > 0; left--, k = (k + sourceStep) | 0) {
      to[at] = from[k];
      at = (at + step) | 0;
    }
  }
}

export function fillWith(target: Strided, value: AnyScalar): void {
  if (typeof value !== "number" || !isFewDoubles(target)) {
    if (typeof value === "number" && target.dtype === "f64" && suitsBuiltIn(target) && builtInBytes < FIRST_BYTES) {
      return void slotsOfRun(target).fill(value);
    }
    const scalar = typeof value === "boolean" ? Number(value) : value;
    return storeInto(target, CONSTANTS[Number(value instanceof Complex)], [scalar]);
  }
  const { rows, cols, offset, rowStride, colStride } = target;
  const { data } = target.storage;
  for (let j = 0; j < cols; j++) {
    for (let i = 0, at = offset + j * colStride; i < rows; i++, at += rowStride) data[at] = value;
  }
}

const isFewDoubles = (layout: Strided): boolean =>
  layout.dtype === "f64" && layout.rows <= FEW_ELEMENTS && layout.rows * layout.cols <= FEW_ELEMENTS && isLive(layout);

/** Between these sizes an array's memory has been used before, and all cores clear it sooner than the allocator does. */
const [LEAST_CLEARED_BYTES, MOST_CLEARED_BYTES] = [2 ** 20, 2 ** 25];

/** A new row-major array of zeros. */
export function zerosOf(dtype: DType, rows: number, cols: number): Strided {
  const bytes = rows * cols * bytesOf(dtype);
  if (!(bytes >= LEAST_CLEARED_BYTES && bytes <= MOST_CLEARED_BYTES && isRunning())) return allocate(dtype, rows, cols);
  const result = allocate(dtype, rows, cols, false);
  fillWith(result, 0);
  return result;
}

/** A row-major copy. */
export function copyOf(source: Strided, dtype: DType = source.dtype): Strided {
  const copy = allocate(dtype, source.rows, source.cols, false);
  copyInto(copy, source);
  return copy;
}

/** A converted copy, which lies by columns if a large source does. */
export function converted(source: Strided, dtype: DType): Strided {
  const loop = elementsOf(source).derive(dtype, (term) => cast(term, dtype));
  return loop.evaluate([source]);
}

/** A row-major copy in a typed array of its own. */
export function packedArray(source: Strided, dtype: DType = source.dtype): ElementArray {
  const { rows, cols } = source;
  const array = allocateArray(dtype, rows * cols, false, [rows, cols]);
  copyInto(stridedOver(array, dtype, rows, cols), source);
  return array;
}
