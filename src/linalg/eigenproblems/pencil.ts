/** The eigenproblem `A·x = λ·B·x`, for any two square matrices. */
import { copy } from "../../backend/algebra";
import type { GeneralEigen } from "../../backend/backend";
import { Block } from "../../backend/block";
import { largestPart, scaleRows } from "../../backend/elementary";
import { exponentOf, powerOfTwo, timesPowerOfTwo } from "../../backend/exponent";
import { workingCopy } from "../../backend/input";
import { iterate } from "../../backend/iterate";
import { lineSums } from "../../backend/passes";
import { elementOf } from "../../backend/portable/schur";
import { epsilonOf, floating, promote } from "../../core/dtype";
import { SingularMatrixError } from "../../core/errors";
import type { Strided } from "../../core/storage";
import { euclideanNorm } from "../../loops/reduce";

const MOST_SWEEPS = 10;

/** @internal For matrices that are not empty. */
export function pencilEigen(A: Strided, B: Strided): GeneralEigen {
  const dtype = floating(promote(A.dtype, B.dtype));
  const left = workingCopy("eig", A, dtype, "the first matrix");
  const right = workingCopy("eig", B, dtype, "the second matrix");
  const [a, b] = [left.block, right.block];
  const shift = normalize(a) - normalize(b) + exponentOf(left.unit) - exponentOf(right.unit);
  const colScales = balance(a, b);
  const { alphas, betas, vectors } = iterate("eig", a, (backend, { block }) => backend.pencilEig(block, copy(b)));
  scaleRows(vectors, colScales);

  const [noAlpha, noBeta] = [a, b].map((block) => epsilonOf(dtype) * euclideanNorm(block));
  const values = Block.blank("c128", a.rows, 1);
  for (let k = 0; k < a.rows; k++) {
    if (betas.abs(k, 0) <= noBeta && alphas.abs(k, 0) <= a.rows * noAlpha) {
      throw new SingularMatrixError(
        `eig(A, B) has no answer: A - x * B is singular for every x, to ${dtype} precision. ` +
          "Remove the null vectors that A and B share.",
      );
    }
    const { re, im } =
      betas.abs(k, 0) <= noBeta ? { re: Infinity, im: 0 } : elementOf(alphas, k, 0).div(elementOf(betas, k, 0));
    values.set(k, 0, timesPowerOfTwo(re, shift), timesPowerOfTwo(im, shift));
    // The two of a pair have different denominators, which would round them apart.
    if (a.slots === 1 && alphas.im(k, 0) !== 0) values.set(k + 1, 0, values.re(k, 0), 0 - values.im(k++, 0));
  }
  return { values, vectors };
}

/** Brings the largest element near 1, and gives the power of two that was taken out. */
function normalize(a: Block): number {
  const exponent = exponentOf(largestPart(a) || 1);
  scaleRows(a.T, new Float64Array(a.cols).fill(powerOfTwo(-exponent)));
  return exponent;
}

/**
 * Scales the rows and the columns of both alike, until their sums in `|A| + |B|` are near 1, after Lemonnier and Van
 * Dooren. LAPACK does not, and would lose the eigenvalues of a pencil in mixed units. Gives the columns' scales.
 */
function balance(a: Block, b: Block): Float64Array {
  const evenColumns = (x: Block, y: Block): Float64Array => {
    const others = lineSums(y);
    // Half steps share the scaling between rows and columns.
    const scales = lineSums(x).map((sum, j) => powerOfTwo(-Math.trunc(exponentOf(sum + others[j] || 1) / 2)));
    if (scales.some((scale) => scale !== 1)) for (const block of [x, y]) scaleRows(block.T, scales);
    return scales;
  };
  const total = new Float64Array(a.cols).fill(1);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const [ofRows, ofColumns] = [evenColumns(a.T, b.T), evenColumns(a, b)];
    ofColumns.forEach((scale, j) => (total[j] *= scale));
    if (ofRows.every((scale, j) => scale === 1 && ofColumns[j] === 1)) break;
  }
  return total;
}
