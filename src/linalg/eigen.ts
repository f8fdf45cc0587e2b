import { Block } from "../backend/block";
import { divide, scale, sortedIndices, takeColumns } from "../backend/elementary";
import type { WorkingCopy } from "../backend/input";
import { iterate } from "../backend/iterate";
import { complexOf, type ComplexOf, type DType, epsilonOf, floating, type Floating, type RealOf } from "../core/dtype";
import type { AnyMatrix, AnyVector } from "../dense/kinds";
import type { Matrix } from "../dense/matrix";
import type { Vector } from "../dense/vector";
import { euclideanNorm } from "../loops/reduce";
import { enforce } from "../rules";
import { takeHermitianPart } from "./hermitian";
import { fixPhases, realColumn, toMatrix, toVector } from "./results";

/**
 * The eigenvalues and eigenvectors of a symmetric or Hermitian matrix: `A * vectors = vectors * diag(values)`. The
 * values are real and ascend. The vectors are orthonormal columns, each with its largest element real and positive.
 *
 * @throws RangeError if A is not symmetric (Hermitian, if complex). Use `eig` for such a matrix.
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @throws ConvergenceError if the iteration reaches its cap.
 */
export function eigh<N extends number, D extends DType>(
  A: Matrix<N, NoInfer<N>, D>,
): { values: Vector<N, RealOf<Floating<D>>>; vectors: Matrix<N, N, Floating<D>> } {
  enforce("eigh", A);
  const { values, vectors, unit } = iterate("eigh", A, (backend, copy) => {
    const block = hermitianBlock(copy);
    return block.isEmpty ? { values: new Float64Array(0), vectors: block } : backend.eigh(block);
  });
  fixPhases(vectors);
  return { values: toVector(realColumn(values, unit, vectors.dtype)), vectors: toMatrix(vectors) };
}

/**
 * The eigenvalues and eigenvectors of any square matrix: `A * vectors = vectors * diag(values)`. Both are always
 * complex. The values ascend by real part, then by imaginary part. The vectors are columns of norm 1, each with its
 * largest element real and positive. Those of a defective matrix are nearly parallel.
 *
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @throws ConvergenceError if the iteration reaches its cap.
 */
export function eig<N extends number, D extends DType>(
  A: Matrix<N, NoInfer<N>, D>,
): { values: Vector<N, ComplexOf<D>>; vectors: Matrix<N, N, ComplexOf<D>> } {
  enforce("eig", A);
  const dtype = complexOf(A.dtype);
  const found = iterate("eig", A, (backend, { block }) =>
    block.isEmpty ? { values: Block.blank(dtype, 0, 1), vectors: block } : backend.eig(block),
  );

  const { values, order } = ascending(found.values, found.unit);
  const directions = takeColumns(found.vectors, order);
  for (let k = 0; k < A.cols; k++) divide(directions.col(k), euclideanNorm(directions.col(k)));
  const vectors = Block.as(directions, dtype);
  fixPhases(vectors);
  return { values: toVector(values), vectors: toMatrix(vectors) };
}

/** @internal `eigh(A).values`, without the cost of the vectors. */
export function eighValues(A: AnyMatrix): AnyVector {
  enforce("eigh", A);
  const { values, unit } = iterate("eigh", A, (backend, copy) => {
    const block = hermitianBlock(copy);
    const values = block.isEmpty ? new Float64Array(0) : backend.hermitianValues(block);
    return values && { values };
  });
  return toVector(realColumn(values, unit, floating(A.dtype)));
}

/** @internal `eig(A).values`, without the cost of the vectors. */
export function eigValues(A: AnyMatrix): AnyVector {
  enforce("eig", A);
  const { values, unit } = iterate("eig", A, (backend, { block }) => {
    const values = block.isEmpty ? Block.blank(complexOf(A.dtype), 0, 1) : backend.eigenvalues(block);
    return values && { values };
  });
  return toVector(ascending(values, unit).values);
}

function hermitianBlock({ block, norm }: WorkingCopy): Block {
  const mismatch = takeHermitianPart(block, 16 * epsilonOf(block.dtype) * norm);
  if (!mismatch) return block;
  throw new RangeError(`eigh needs ${mismatch}. Use eig, or if that is only rounding, pass (A + A.H) / 2.`);
}

function ascending(unsorted: Block, unit: number): { values: Block; order: number[] } {
  const order = sortedIndices(
    unsorted.rows,
    (i, j) => unsorted.re(i, 0) - unsorted.re(j, 0) || unsorted.im(i, 0) - unsorted.im(j, 0),
  );
  const values = takeColumns(unsorted.T, order).T;
  scale(values, unit);
  return { values, order };
}
