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
export type { Size } from "./core/size";
export { Matrix } from "./dense/matrix";
export { Vector } from "./dense/vector";
export { arange, diag, eye, full, linspace, matrix, ones, vector, zeros } from "./functions/build";
export * from "./functions/each-element";
export { argsort, sort, unique } from "./functions/order";
export { rand, randn, seed } from "./functions/random";
export * from "./functions/reduce";
export { concat, hstack, vstack } from "./functions/stack";
export * from "./linalg";
export * from "./sparse";
export * from "./table";
export * from "./files";
