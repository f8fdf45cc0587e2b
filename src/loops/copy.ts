import { Complex } from "../core/complex";
import { type DType, DTYPES, type ElementArray } from "../core/dtype";
import type { AnyScalar } from "../core/element";
import { allocateArray } from "../core/memory";
import { wouldClobber } from "../core/overlap";
import type { Strided } from "../core/storage";
import { allocate, stridedOver } from "../core/strided";
import { Loop, type LoopOperand } from "./loop";
import { arrayInput, cast, scalarInput } from "./term";

const IDENTITIES = Object.fromEntries(DTYPES.map((dtype) => [dtype, new Loop(arrayInput(0, dtype))])) as Record<
  DType,
  Loop
>;
const CONSTANTS = [false, true].map((complex) => new Loop(scalarInput(0, complex)));

/** The loop whose elements are those of its one operand. */
export const elementsOf = (source: Strided): Loop => IDENTITIES[source.dtype];

/** Writes a loop's elements into `target`, converted, as if all were computed before the first is written. */
export function storeInto(target: Strided, loop: Loop, operands: readonly LoopOperand[]): void {
  const converted = loop.derive(target.dtype, (term) => cast(term, target.dtype));
  if (loop.arrays.some(({ operand }) => wouldClobber(target, operands[operand] as Strided))) {
    elementsOf(target).write(target, [converted.evaluate(operands)]);
  } else {
    converted.write(target, operands);
  }
}

/** Copies between layouts of one shape, converting without complaint. They may overlap. */
export function copyInto(target: Strided, source: Strided): void {
  storeInto(target, elementsOf(source), [source]);
}

export function fillWith(target: Strided, value: AnyScalar): void {
  storeInto(target, CONSTANTS[Number(value instanceof Complex)], [typeof value === "boolean" ? Number(value) : value]);
}

/** A row-major copy. */
export function copyOf(source: Strided, dtype: DType = source.dtype): Strided {
  const copy = allocate(dtype, source.rows, source.cols, false);
  copyInto(copy, source);
  return copy;
}

/** A row-major copy in a typed array of its own. */
export function packedArray(source: Strided, dtype: DType = source.dtype): ElementArray {
  const { rows, cols } = source;
  const array = allocateArray(dtype, rows * cols, false, [rows, cols]);
  copyInto(stridedOver(array, dtype, rows, cols), source);
  return array;
}
