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
export {
  abs,
  acos,
  acosh,
  angle,
  asin,
  asinh,
  atan,
  atan2,
  atanh,
  cbrt,
  ceil,
  cos,
  cosh,
  exp,
  expm1,
  floor,
  hypot,
  isfinite,
  isnan,
  log,
  log10,
  log1p,
  log2,
  maximum,
  minimum,
  round,
  sign,
  sin,
  sinh,
  sqrt,
  tan,
  tanh,
  trunc,
} from "./functions/each-element";
export { argsort, sort, unique } from "./functions/order";
export { rand, randn, seed } from "./functions/random";
export { all, any, argmax, argmin, cumsum, max, mean, median, min, prod, std, sum, variance } from "./functions/reduce";
export { concat, hstack, vstack } from "./functions/stack";
export { where } from "./functions/where";
export * from "./linalg";
export * from "./sparse";
export * from "./table";
export * from "./files";
