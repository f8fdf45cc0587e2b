/** The shapes of the operands do not suit the operation. */
export class DimensionError extends Error {}

/** An element type does not suit the operation, or a value would have to narrow. */
export class DTypeError extends Error {}

/** An index is negative, fractional or past the end. */
export class IndexError extends Error {}

/** A read-only view was written to. */
export class ReadOnlyError extends Error {}

/** A value was used after its memory was disposed of, or a view after its table changed shape. */
export class RevokedError extends Error {}

/** A matrix is singular to working precision. */
export class SingularMatrixError extends Error {}

/** `cholesky` was given a matrix that is not Hermitian positive definite. */
export class NotPositiveDefiniteError extends Error {}

/** An iteration reached its cap without converging. */
export class ConvergenceError extends Error {
  /** How far it got, under the names that its result would have had, such as `{ x, iterations, residual }`. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- each function documents its own.
  declare readonly reached?: Readonly<Record<string, any>>;

  /** An error with this message, and with what the iteration reached. */
  constructor(message?: string, { reached, ...options }: { cause?: unknown; reached?: object } = {}) {
    super(message, options);
    // Not enumerable, so that printing the error does not print whole arrays.
    if (reached) Object.defineProperty(this, "reached", { value: reached, configurable: true, writable: true });
  }
}

/** A decomposition or solver was given NaN or Infinity, or a solver's result overflows. */
export class NonFiniteError extends Error {}

/** Where in a file a reader gave up. Lines and columns count from 1. */
export interface FilePlace {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly text?: string;
}

/** A file is not in the format that its reader expects. */
export class ParseError extends Error implements FilePlace {
  /** The file's path, as it was given. */
  declare readonly file?: string;
  /** The line at fault, counted from 1. */
  declare readonly line?: number;
  /** The column at fault, counted from 1. */
  declare readonly column?: number;
  /** The text at fault. */
  declare readonly text?: string;

  /** An error with this message, at this place. */
  constructor(message: string, place: FilePlace = {}) {
    super(message);
    Object.assign(this, place);
  }
}

// On the prototype, so that the name heads the stack trace. Spelled out, so that it survives a minifier.
for (const [name, errorClass] of Object.entries({
  DimensionError,
  DTypeError,
  IndexError,
  ReadOnlyError,
  RevokedError,
  SingularMatrixError,
  NotPositiveDefiniteError,
  ConvergenceError,
  NonFiniteError,
  ParseError,
})) {
  Object.defineProperty(errorClass.prototype, "name", { value: name, writable: true, configurable: true });
}
