/**
 * A first solution of a Riccati equation. The columns of `[I; X]` span the stable subspace of a matrix of twice the
 * order, which the sign of that matrix shows. Finding the sign takes only inverses, which are far quicker than a
 * reordered Schur form.
 */
import { addTo, addToDiagonal, copy, makeHermitian, product } from "../../backend/algebra";
import { Block } from "../../backend/block";
import { scale, scaleRows, swapRows } from "../../backend/elementary";
import { exponentOf, powerOfTwo } from "../../backend/exponent";
import { factorizerFor, getrf, trsm } from "../../backend/kernels";
import { unlessOverflowed } from "../../backend/overflow";
import { Determinant } from "../../backend/solver/determinant";
import { ScaledLu } from "../../backend/solver/scaled-lu";
import { digitsGained, type Report } from "../../core/progress";
import { copyInto } from "../../loops/copy";
import { euclideanNorm } from "../../loops/reduce";

const MOST_STEPS = 60;
/** Convergence is quadratic, so after a step this small the error is rounding. */
const LAST_CHANGE = 1e-8;
const MOST_SWEEPS = 20;

/** The system and the weights of its costs, all column-major and in double precision. */
export interface Regulator {
  readonly a: Block;
  readonly b: Block;
  readonly q: Block;
  readonly r: Block;
  readonly isDiscrete: boolean;
}

/**
 * Changes the units of the states by powers of two, in place, so that each has about as much flowing in, through A and
 * B, as flowing out, through A and Q. Gives the new units.
 */
export function balanceStates({ a, b, q, r }: Regulator): Float64Array {
  const n = a.rows;
  // Inputs in units that make their costs near 1.
  const inputs = new Float64Array(r.rows).map((_, k) => powerOfTwo(-(exponentOf(r.abs1(k, k) || 1) >> 1)));
  for (const block of [b.T, r, r.T]) scaleRows(block, inputs);
  const g = product(b, b.H);
  const scales = new Float64Array(n).fill(1);
  for (let sweep = 0, changed = true; changed && sweep < MOST_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      let [outward, inward] = [0, 0];
      for (let k = 0; k < n; k++) {
        if (k === i) continue;
        outward += a.abs1(k, i) + q.abs1(k, i);
        inward += a.abs1(i, k) + g.abs1(k, i);
      }
      const [ownCost, ownReach] = [q.abs1(i, i) / 2, g.abs1(i, i) / 2];
      if (outward + ownCost === 0 || inward + ownReach === 0) continue;
      const weight = (f: number): number => (outward + ownCost * f) * f + (inward + ownReach / f) / f;
      let factor = 1;
      for (const step of [2, 0.5]) while (weight(factor * step) < 0.8 * weight(factor)) factor *= step;
      if (factor === 1) continue;
      for (const line of [a.col(i), q.col(i), q.row(i)]) scale(line, factor);
      for (const line of [a.row(i), b.row(i), g.col(i), g.row(i)]) scale(line, 1 / factor);
      scales[i] *= factor;
      changed = true;
    }
  }
  return scales;
}

/** The solution in the original units of the states. */
export function rescaled(x: Block, scales: Float64Array): Block {
  const result = copy(x);
  const inverses = scales.map((factor) => 1 / factor);
  for (const block of [result, result.T]) scaleRows(block, inverses);
  return result;
}

/** Throws `NonFiniteError` or `SingularMatrixError`, or gives `undefined`, if there is no such X. */
export function stableGraph(system: Regulator, report: Report): Block | undefined {
  const n = system.a.rows;
  const sign = signOf(system.isDiscrete ? cayleyTransform(system) : hamiltonian(system), report);
  if (!sign) return undefined;
  // (sign + I)·[I; X] = 0, by least squares.
  addToDiagonal(sign, 1);
  const [side, matrix] = [sign.sub(0, 0, 2 * n, n), sign.corner(0, n)];
  factorizerFor(matrix).triangularize(matrix, side);
  const x = copy(side.sub(0, 0, n, n));
  trsm("upper", "stored", matrix.sub(0, 0, n, n), x);
  scale(x, -1);
  return makeHermitian(unlessOverflowed(x, "solution for", x));
}

/** Adds `weight·part` to one of the four square blocks of `whole`. */
function place(whole: Block, row: number, col: number, weight: number, part: Block): void {
  addTo(whole.sub(row * part.rows, col * part.cols, part.rows, part.cols), weight, part);
}

function hamiltonian({ a, b, q, r }: Regulator): Block {
  const weighted = copy(b.H);
  ScaledLu.ofRegular("riccati", r, r.dtype).solve(weighted);
  const h = Block.zeros(a.dtype, 2 * a.rows, 2 * a.rows);
  place(h, 0, 0, 1, a);
  place(h, 0, 1, -1, product(b, weighted));
  place(h, 1, 0, -1, q);
  place(h, 1, 1, -1, a.H);
  return h;
}

/**
 * `(M + L)⁻¹·(M − L)`, which takes the inside of the unit circle to the left half-plane, for the pencil `M − z·L` of the
 * discrete problem. As Van Dooren proposes, the inputs are removed by a rotation, so neither A nor R need be regular.
 */
function cayleyTransform({ a, b, q, r }: Regulator): Block {
  const [n, m] = [b.rows, b.cols];
  const inputs = Block.blank(a.dtype, n + m, m);
  copyInto(inputs.sub(0, 0, n, m), b);
  copyInto(inputs.corner(n, 0), r);
  const complement = (m === 0 ? Block.identity(a.dtype, n) : factorizerFor(inputs).qr(inputs, "full").q).corner(0, m).H;
  const ofStates = complement.sub(0, 0, n, n);
  const [moved, reached] = [product(ofStates, a), product(complement.corner(0, n), b.H)];
  const [sum, difference] = [1, -1].map((sign) => {
    const pencil = Block.zeros(a.dtype, 2 * n, 2 * n);
    place(pencil, 0, 0, 1, moved);
    place(pencil, 0, 0, sign, ofStates);
    place(pencil, 0, 1, -sign, reached);
    place(pencil, 1, 0, -1, q);
    place(pencil, 1, 1, sign, a.H);
    addToDiagonal(pencil.corner(n, n), 1);
    return pencil;
  });
  ScaledLu.of("riccati", sum, sum.dtype).solve(difference);
  return unlessOverflowed(difference, "transform of", a);
}

/** Newton's iteration `Z = (Z + Z⁻¹) / 2`, scaled to a determinant of 1 while it is far off, after Roberts and Byers. */
function signOf(z: Block, report: Report): Block | undefined {
  for (let step = 0, change = Infinity; step < MOST_STEPS; step++) {
    const [factors, next] = [copy(z), Block.identity(z.dtype, z.rows)];
    swapRows(next, getrf(factors), "forward");
    trsm("lower", "unit", factors, next);
    trsm("upper", "stored", factors, next);
    const unit = change > 1e-2 ? Math.exp(new Determinant().timesDiagonal(factors).log / z.rows) : 1;
    scale(next, unit / 2);
    addTo(next, 1 / (2 * unit), z);
    const previous = change;
    change = euclideanNorm(addTo(z, -1, next)) / euclideanNorm(next);
    if (!Number.isFinite(change)) return undefined;
    // For a sign that is ill-conditioned, rounding ends the descent early.
    if (change <= LAST_CHANGE || (previous < 1e-3 && change > previous / 2)) return next;
    report(0.8 * digitsGained(1, change, LAST_CHANGE), () => `step ${step + 1}`);
    z = next;
  }
  return undefined;
}
