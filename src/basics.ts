/** The arrays and their everyday functions. A kernel starts with these, and loads the other topics when a cell needs one. */
import "./contents";

export { complex, Complex } from "./core/complex";
export type { DType, Scalar } from "./core/dtype";
export {
  ConvergenceError,
  DimensionError,
  DTypeError,
  IndexError,
  NonFiniteError,
  NotPositiveDefiniteError,
  ParseError,
  ReadOnlyError,
  RevokedError,
  SingularMatrixError,
} from "./core/errors";
export type { IndexRange } from "./core/range";
export type { Size } from "./core/size";
export { Matrix } from "./dense/matrix";
export { Vector } from "./dense/vector";
export { diag, eye, full, matrix, ones, vector, zeros } from "./functions/build";
export * from "./functions/each-element";
export * from "./functions/order";
export * from "./functions/random";
export * from "./functions/reduce";
export { arange, linspace, logspace } from "./functions/spacing";
export { concat, hstack, vstack } from "./functions/stack";
export * from "./sparse";
export * from "./table";
