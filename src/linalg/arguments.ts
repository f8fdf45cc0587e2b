/** What the public functions do first with their arguments. */
import type { AnyMatrix } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import { asDense } from "../dense/plain";
import { enforce } from "../rules";

/** @internal The one argument of an operation that takes a dense matrix of any shape. */
export function matrixArgument(operation: string, value: unknown): AnyMatrix {
  return value instanceof Matrix ? value : denseArguments(operation, value)[0];
}

/** @internal The one argument of an operation that takes a square dense matrix. */
export function squareArgument(operation: string, value: unknown): AnyMatrix {
  return value instanceof Matrix && value.rows === value.cols ? value : denseArguments(operation, value)[0];
}

/** @internal The arguments, with plain arrays made dense, once the operation's rule has passed them. */
export function denseArguments<T = AnyMatrix>(operation: string, ...values: unknown[]): T[] {
  const dense = values.map(asDense);
  enforce(operation, ...dense);
  return dense as T[];
}
