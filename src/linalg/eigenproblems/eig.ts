import { Block } from "../../backend/block";
import { scale, scaleRows, sortedIndices, takeColumns } from "../../backend/elementary";
import { iterate } from "../../backend/iterate";
import { mappable } from "../../core/callback";
import { complexOf, type ComplexOf, type DType, promote, type Promote } from "../../core/dtype";
import type { AnyVector } from "../../dense/kinds";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike } from "../../dense/plain";
import type { Vector } from "../../dense/vector";
import { euclideanNorm } from "../../loops/reduce";
import { denseArguments, squareArgument } from "../arguments";
import { fixPhases, toMatrix, toVector } from "../results";
import { pencilEigen } from "./pencil";

export interface Eig {
  <N extends number, D extends DType = "f64", E extends DType = "f64">(
    A: MatrixLike<N, NoInfer<N>, D>,
    B: MatrixLike<NoInfer<N>, NoInfer<N>, E>,
  ): { values: Vector<N, ComplexOf<Promote<D, E>>>; vectors: Matrix<N, N, ComplexOf<Promote<D, E>>> };
  <N extends number, D extends DType = "f64">(
    A: MatrixLike<N, NoInfer<N>, D>,
  ): { values: Vector<N, ComplexOf<D>>; vectors: Matrix<N, N, ComplexOf<D>> };
}

/**
 * The eigenvalues and eigenvectors of any square matrix: `A * vectors = vectors * diag(values)`. Both are always
 * complex. The values ascend by real part, then by imaginary part. The vectors are columns of norm 1, each with its
 * largest element real and positive. Those of a defective matrix are nearly parallel.
 *
 * `eig(A, B)` solves `A * vectors = B * vectors * diag(values)`. Where B is singular, some values are Infinity.
 *
 * @throws SingularMatrixError if `A - x * B` is singular for every x.
 * @throws NonFiniteError if a matrix holds NaN or Infinity.
 * @throws ConvergenceError if the iteration reaches its cap.
 * @example eig(matrix([[0, -1], [1, 0]]))
 */
export const eig = mappable(function eig(first: unknown, second?: unknown): unknown {
  const [A, B] = second === undefined ? [squareArgument("eig", first)] : denseArguments("eig", first, second);
  const dtype = complexOf(promote(A.dtype, (B ?? A).dtype));
  if (A.rows === 0) return { values: toVector(Block.blank(dtype, 0, 1)), vectors: toMatrix(Block.blank(dtype, 0, 0)) };
  const found = B ? { ...pencilEigen(A, B), unit: 1 } : iterate("eig", A, (backend, { block }) => backend.eig(block));

  const { values, order } = ascending(Block.as(found.values, dtype), found.unit);
  const directions = takeColumns(found.vectors, order);
  scaleRows(
    directions.T,
    order.map((_, k) => 1 / euclideanNorm(directions.col(k))),
  );
  const vectors = Block.as(directions, dtype);
  fixPhases(vectors);
  return { values: toVector(values), vectors: toMatrix(vectors) };
}) as Eig;

/** @internal `eig(A).values`, without the cost of the vectors. */
export function eigValues(given: unknown): AnyVector {
  const A = squareArgument("eig", given);
  const { values, unit } = iterate("eig", A, (backend, { block }) => {
    const values = block.isEmpty ? Block.blank(complexOf(A.dtype), 0, 1) : backend.eigenvalues(block);
    return values && { values };
  });
  return toVector(ascending(values, unit).values);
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
