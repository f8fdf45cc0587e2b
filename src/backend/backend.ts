import type { Block } from "./block";

export type Triangle = "lower" | "upper";
/** Whether a triangle's diagonal is read, or taken to be all ones. */
export type Diagonal = "stored" | "unit";

export interface QrFactors {
  readonly q: Block;
  readonly r: Block;
}

export interface PivotedQrFactors extends QrFactors {
  /** The column of A that each column of `Q·R` is. */
  readonly order: Int32Array;
}

/** Whether Q, U and V have min(m, n) columns, or are square. */
export type Completeness = "thin" | "full";

export interface HermitianEigen {
  /** Ascending. */
  readonly values: Float64Array;
  readonly vectors: Block;
}

/** Both parts are complex and in no particular order. The vectors have any length but zero, and either precision. */
export interface GeneralEigen {
  readonly values: Block;
  readonly vectors: Block;
}

/**
 * `betas[k]·A·vectors[k] = alphas[k]·B·vectors[k]`, in no particular order. The alphas and vectors are complex. If A and
 * B are real, the two of a conjugate pair are neighbours, and a real eigenvalue has no imaginary part.
 */
export interface PencilEigen {
  readonly alphas: Block;
  readonly betas: Block;
  readonly vectors: Block;
}

export interface SingularFactors {
  readonly u: Block;
  /** Descending. */
  readonly values: Float64Array;
  readonly v: Block;
}

/**
 * What OpenBLAS and the portable code both provide. The blocks of one call share an element type, none is empty, and a
 * block that is written to overlaps no other. Go through `./kernels`, which checks shapes and picks the back end.
 */
export interface Backend {
  /** `C = alpha·A·B + beta·C`. With `beta` 0, C is not read. */
  gemm(alpha: number, a: Block, b: Block, beta: number, c: Block): void;
  /** The lower triangle of `C = alpha·A·Aᴴ + beta·C`. The rest of C is left alone. */
  herk(alpha: number, a: Block, beta: number, c: Block): void;
  /** `B = A⁻¹·B`, reading one triangle of A. */
  trsm(triangle: Triangle, diagonal: Diagonal, a: Block, b: Block): void;

  // The factorisations take a column-major block and overwrite it.

  /** `P·A = L·U` in place. Step k swapped rows k and `pivots[k]`. A zero pivot is left on the diagonal. */
  getrf(a: Block): Int32Array;
  /** `A = L·Lᴴ` in the lower triangle. Gives the index of the first pivot that is not positive, or −1. */
  potrf(a: Block): number;
  /** `A = Q·R`. */
  qr(a: Block, completeness: Completeness): QrFactors;
  /** As `qr`, taking at each step the column that is longest beyond the span of those taken. */
  pivotedQr(a: Block, completeness: Completeness): PivotedQrFactors;
  /** For A with no more columns than rows: leaves R in A's upper triangle, and `Qᴴ·B` in the column-major B. */
  triangularize(a: Block, b: Block): void;

  // The iterative ones give `undefined` on reaching their cap. They need finite elements that can be squared safely.

  /** Reads the lower triangle. */
  eigh(a: Block): HermitianEigen | undefined;
  /** As `eigh`, without the vectors. */
  hermitianValues(a: Block): Float64Array | undefined;
  eig(a: Block): GeneralEigen | undefined;
  /** As `eig`, without the vectors. */
  eigenvalues(a: Block): Block | undefined;
  /**
   * Overwrites A with the upper triangular `T = Qᴴ·A·Q`, and gives the unitary Q. A real T has a 2×2 block, with an
   * equal diagonal, for each conjugate pair of eigenvalues.
   */
  schur(a: Block): Block | undefined;
  pencilEig(a: Block, b: Block): PencilEigen | undefined;
  /** `A = U·diag(values)·Vᴴ`. */
  svd(a: Block, completeness: Completeness): SingularFactors | undefined;
  singularValues(a: Block): Float64Array | undefined;
}
