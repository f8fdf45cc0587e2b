/** The square root and the logarithm of a matrix, both through square roots of its Schur form. */
import { addTo, addToDiagonal, copy, doubleOf, makeHermitian, product } from "../../backend/algebra";
import { Block } from "../../backend/block";
import { largestPart, scale } from "../../backend/elementary";
import { workingCopy } from "../../backend/input";
import { trsm } from "../../backend/kernels";
import { unlessOverflowed } from "../../backend/overflow";
import { isHermitian, largestColumnSum } from "../../backend/passes";
import { elementOf } from "../../backend/portable/schur";
import { schurValues, settleBlocks } from "../../backend/portable/schur-blocks";
import { ScaledLu } from "../../backend/solver/scaled-lu";
import { Complex } from "../../core/complex";
import * as complexMath from "../../core/complex-math";
import { complexOf, type ComplexOf, type DType, epsilonOf, floating } from "../../core/dtype";
import { SingularMatrixError } from "../../core/errors";
import type { Strided } from "../../core/storage";
import type { Matrix } from "../../dense/matrix";
import type { MatrixLike } from "../../dense/plain";
import { copyOf } from "../../loops/copy";
import { euclideanNorm } from "../../loops/reduce";
import { squareArgument } from "../arguments";
import { solveTriangular, splitOf } from "../equations/triangular";
import { toMatrix } from "../results";
import { hermitianEigen } from "./eigh";
import { type SchurForm, schurForm } from "./schur";

/** An eigenvalue within this angle of the negative axis may be a defective one on it, which rounding has split. */
const NEAR_THE_CUT = 1e-2;
/** A root whose square is formed with this much cancellation is worth a second try. */
const SUSPECT_GROWTH = 1e4;

/** Gauss–Legendre's eight nodes on [0, 1], with their weights. They give the [8/8] Padé approximant of log(1 + x). */
const QUADRATURE = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.31370664587788727],
  [0.7966664774136267, 0.22238103445337448],
  [0.9602898564975363, 0.10122853629037626],
].flatMap(([node, weight]) => [-node, node].map((x) => ({ node: (1 + x) / 2, weight: weight / 2 })));
/** The size of x up to which that is exact to double precision, after Al-Mohy and Higham (2012), with a margin. */
const LARGEST_EXCESS = 0.3;

/**
 * The principal square root of a square matrix: the X with `X * X = A` whose eigenvalues have no negative real part. It
 * is always complex. For a real A with no negative eigenvalue its imaginary part is 0, and `.real()` drops that. For
 * the root of each element, use `sqrt`.
 *
 * @throws SingularMatrixError if a defective zero eigenvalue leaves A without one, as in [[0, 1], [0, 0]].
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example sqrtm(matrix([[5, 4], [4, 5]])).real()
 */
export function sqrtm<N extends number, D extends DType = "f64">(
  A: MatrixLike<N, NoInfer<N>, D>,
): Matrix<N, N, ComplexOf<D>>;
export function sqrtm(given: unknown): unknown {
  const A = squareArgument("sqrtm", given);
  const { block, unit } = workingCopy("sqrtm", A, doubleOf(A.dtype));
  let root: Block;
  if (isHermitian(block)) {
    // Rounding leaves a zero eigenvalue on either side of 0.
    const rounding = A.rows * epsilonOf(floating(A.dtype));
    root = ofHermitian("sqrtm", block, (x, largest) =>
      at(complexMath.sqrt, new Complex(x < -rounding * largest ? x : Math.max(x, 0))),
    );
  } else {
    const { q, t, isReal } = schurRoot("sqrtm", block);
    root = realIf(isReal, product(q, t, q.H));
  }
  if (unit !== 1) scale(root, Math.sqrt(unit));
  return finished(root, "square root of", A);
}

/**
 * The principal logarithm of a square matrix: the X with `expm(X) = A` whose eigenvalues have imaginary parts from −π
 * to π. It is always complex. For a real A with no negative eigenvalue its imaginary part is 0, and `.real()` drops
 * that. For the logarithm of each element, use `log`.
 *
 * @throws SingularMatrixError if A is singular to working precision.
 * @throws NonFiniteError if A holds NaN or Infinity.
 * @example logm(matrix([[0, -1], [1, 0]])).real()
 */
export function logm<N extends number, D extends DType = "f64">(
  A: MatrixLike<N, NoInfer<N>, D>,
): Matrix<N, N, ComplexOf<D>>;
export function logm(given: unknown): unknown {
  const A = squareArgument("logm", given);
  const { block, unit } = workingCopy("logm", A, doubleOf(A.dtype));
  ScaledLu.ofRegular("logm", A, floating(A.dtype), "at once", "It has no logarithm.");
  const log = isHermitian(block)
    ? ofHermitian("logm", block, (x) => at(complexMath.log, new Complex(x)))
    : logOf(block);
  return finished(addToDiagonal(log, Math.log(unit)), "logarithm of", A);
}

function at(f: (re: number, im: number) => void, { re, im }: Complex): Complex {
  f(re, im);
  return new Complex(complexMath.result[0], complexMath.result[1]);
}

const finished = (x: Block, noun: string, a: Strided): unknown =>
  toMatrix(unlessOverflowed(copyOf(x, complexOf(a.dtype)), noun, a));

const realIf = (isReal: boolean, x: Block): Block => (isReal ? Block.as(x, "f64") : x);

/** `V·f(Λ)·Vᴴ`. */
function ofHermitian(operation: string, a: Block, f: (value: number, largest: number) => Complex): Block {
  const { values, vectors, unit } = hermitianEigen(operation, a);
  const largest = unit * Math.max(-values[0], values[values.length - 1]);
  const images = Array.from(values, (value) => f(value * unit, largest));
  const areReal = images.every(({ im }) => im === 0);
  const basis = areReal ? vectors : Block.as(vectors, "c128");
  const weighted = copy(basis);
  images.forEach(({ re, im }, k) => scale(weighted.col(k), re, im));
  const result = product(weighted, basis.H);
  return areReal ? makeHermitian(result) : result;
}

function madeComplex({ q, t }: SchurForm): SchurForm {
  const form = { q: Block.copyOf(q, "c128"), t: Block.copyOf(t, "c128") };
  settleBlocks(form.t, form.q);
  return form;
}

/** The Schur form of the square root. `isReal` says that it is real but for rounding, whatever its factors are. */
function schurRoot(operation: string, a: Block): SchurForm & { isReal: boolean } {
  const form = schurForm(operation, a);
  const norm = euclideanNorm(form.t);
  const rounding = a.rows * Number.EPSILON * norm;
  const values = schurValues(form.t);
  const countNearTheCut = (angle: number): number => {
    let count = 0;
    for (let k = 0; k < a.rows; k++) count += Number(isOnTheCut(elementOf(values, k, 0), angle, rounding));
    return count;
  };
  const staysReal = a.slots === 1 && countNearTheCut(NEAR_THE_CUT) === 0;
  const { q, t } = staysReal ? form : madeComplex(form);
  const attempt = (angle: number): { t: Block; growth: number; isReal: boolean } => {
    const root = copy(t);
    const growth = takeRoot(root, angle, rounding) ? euclideanNorm(root) ** 2 / norm : Infinity;
    return { t: root, growth, isReal: a.slots === 1 && countNearTheCut(angle) === 0 };
  };
  let best = attempt(0);
  if (!staysReal && !(best.growth < SUSPECT_GROWTH * a.rows)) {
    // Roots from both sides of the cut nearly cancel where they are added.
    const other = attempt(NEAR_THE_CUT);
    if (!(other.growth * SUSPECT_GROWTH > best.growth)) best = other;
  }
  if (best.growth < Infinity) return { q, ...best };
  throw new SingularMatrixError(
    `The ${a.rows}×${a.cols} matrix has no principal square root: it has a zero eigenvalue with too few eigenvectors.`,
  );
}

function isOnTheCut({ re, im }: Complex, angle: number, rounding: number): boolean {
  return re < -rounding && Math.abs(im) <= Math.max(-re * angle, rounding);
}

/**
 * Overwrites a Schur form with its square root, or gives false. Eigenvalues within `angle` of the negative axis count as
 * lying on its upper side. A real form must have none that is negative beyond `rounding`.
 */
function takeRoot(t: Block, angle: number, rounding: number): boolean {
  if (t.rows === 1) {
    const value = elementOf(t, 0, 0);
    const root = at(complexMath.sqrt, value);
    const sign = root.im < 0 && isOnTheCut(value, angle, rounding) ? -1 : 1;
    t.set(0, 0, sign * root.re, sign * root.im);
    return true;
  }
  if (t.rows === 2 && t.abs1(1, 0) !== 0) {
    // With eigenvalues θ ± μ·i whose roots have the real part α, the root is α·I + (T − θ·I) / 2α.
    const { re: alpha } = at(complexMath.sqrt, elementOf(schurValues(t), 0, 0));
    scale(t, 1 / (2 * alpha));
    for (const k of [0, 1]) t.set(k, k, alpha, 0);
    return true;
  }
  const half = splitOf(t);
  const [head, tail] = [t.sub(0, 0, half, half), t.corner(half, half)];
  return (
    takeRoot(head, angle, rounding) &&
    takeRoot(tail, angle, rounding) &&
    solveTriangular(
      { isDiscrete: false, leastPivot: 0, negligible: rounding },
      head,
      tail,
      t.sub(0, half, half, tail.cols),
    )
  );
}

/** Inverse scaling and squaring: takes roots until the triangle is near I, where a Padé approximant serves. */
function logOf(a: Block): Block {
  const first = schurRoot("logm", a);
  const n = a.rows;
  const hasPairs = Array.from({ length: n - 1 }).some((_, k) => first.t.abs1(k + 1, k) !== 0);
  const { q, t } = hasPairs ? madeComplex(first) : first;
  // Half the logarithms of the eigenvalues. Subtracting 1 from a root near it would lose their digits.
  const halfLogs = Array.from({ length: n }, (_, k) => at(complexMath.log, elementOf(t, k, k)));
  if (!halfLogs.every(({ re }) => Number.isFinite(re))) {
    throw new SingularMatrixError(`The ${n}×${n} matrix has an eigenvalue too near 0 for its logarithm to be found.`);
  }
  const setDiagonal = (x: Block, f: (halfLog: Complex) => Complex): void =>
    halfLogs.map(f).forEach(({ re, im }, k) => x.set(k, k, re, im));

  let roots = 1;
  for (; isFarFromIdentity(t); roots++) takeRoot(t, 0, 0);
  setDiagonal(t, (halfLog) => at(complexMath.expm1, halfLog.mul(2 ** (1 - roots))));
  const sum = Block.zeros(t.dtype, n, n);
  for (const { node, weight } of QUADRATURE) {
    const term = copy(t);
    trsm("upper", "stored", addToDiagonal(copy(t), 1 / node), term);
    addTo(sum, (weight / node) * 2 ** roots, term);
  }
  setDiagonal(sum, (halfLog) => halfLog.mul(2));
  return realIf(first.isReal, product(q, sum, q.H));
}

/** Judged by the norms of powers, which can be far below the powers of the norm: each needless root costs accuracy. */
function isFarFromIdentity(t: Block): boolean {
  const excess = addToDiagonal(copy(t), -1);
  if (Number.isNaN(largestPart(excess))) return false;
  for (let k = 0; k < t.rows; k++) if (excess.abs(k, k) > LARGEST_EXCESS) return true;
  const square = product(excess, excess);
  const sizes = [
    largestColumnSum(product(square, excess)) ** (1 / 3),
    largestColumnSum(product(square, square)) ** (1 / 4),
  ];
  return !(Math.max(...sizes) <= LARGEST_EXCESS);
}
