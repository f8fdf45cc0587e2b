/** Picks the cheapest way to solve with a dense square matrix. */
import type { FloatDType } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { copyInto } from "../../loops/copy";
import { Block } from "../block";
import { isFarFromSingular } from "../condition";
import { potrf, trsm } from "../kernels";
import { bandOf, isHermitian, lineSums } from "../passes";
import { workspace } from "../workspace";
import { BandLu } from "./band-lu";
import { Determinant } from "./determinant";
import { ScaledLu } from "./scaled-lu";
import type { Lifetime, SquareSolver } from "./square-solver";

/** Below this size, looking for structure costs as much as it can save. */
const SMALLEST_STRUCTURED = 48;
/** A band repays its bookkeeping up to this share of a row, and from this size. */
const WIDEST_BAND = 1 / 4;
const SMALLEST_BANDED = 192;

/**
 * Factorises A, or throws `SingularMatrixError`. The cheaper routes serve only matrices that are plainly regular, and
 * leave all others to the general one, so what counts as singular does not depend on structure.
 */
export function solverFor(operation: string, a: Strided, dtype: FloatDType, lifetime: Lifetime): SquareSolver {
  if (a.rows < SMALLEST_STRUCTURED) return ScaledLu.ofRegular(operation, a, dtype, lifetime);
  const isPacked = a.dtype === dtype && (a.rowStride === 1 || a.colStride === 1);
  const block = isPacked ? Block.of(a) : Block.copyOf(a, dtype);
  return structuredSolver(block, lifetime) ?? ScaledLu.ofRegular(operation, isPacked ? a : block, dtype, lifetime);
}

function structuredSolver(a: Block, lifetime: Lifetime): SquareSolver | undefined {
  const n = a.rows;
  const { below, above } = bandOf(a);
  const isTriangular = below === 0 || above === 0;
  const isBanded = n >= SMALLEST_BANDED && below + above <= WIDEST_BAND * n;
  if (!isTriangular && !isBanded && !(hasPositiveDiagonal(a) && isHermitian(a))) return undefined;

  const rowSums = lineSums(a.T, above, below);
  const limit = a.data instanceof Float32Array ? 2 ** 40 : 2 ** 400;
  if (!rowSums.every((sum) => sum > 1 / limit && sum < limit)) return undefined;
  const solver = isTriangular
    ? substitution(lifetime === "kept" ? Block.copyOf(a, a.dtype) : a, below === 0 ? "upper" : "lower")
    : isBanded
      ? new BandLu(a, below, above, rowSums)
      : choleskySolver(a, lifetime);
  return solver && isFarFromSingular((b) => solver.solve(b), a.dtype, n, rowSums) ? solver : undefined;
}

function hasPositiveDiagonal(a: Block): boolean {
  for (let k = 0; k < a.rows; k++) if (!(a.re(k, k) > 0)) return false;
  return true;
}

function substitution(a: Block, triangle: "lower" | "upper"): SquareSolver {
  return {
    solve: (b) => trsm(triangle, "stored", a, b),
    determinant: () => new Determinant().timesDiagonal(a),
  };
}

function choleskySolver(a: Block, lifetime: Lifetime): SquareSolver | undefined {
  const factor = (lifetime === "kept" ? Block.blank : workspace)(a.dtype, a.rows, a.cols);
  // Copying along memory gives the transpose of a row-major A, which is its conjugate.
  const isConjugate = a.rowStride !== 1;
  copyInto(factor, isConjugate ? a.T : a);
  if (potrf(factor) >= 0) return undefined;
  const lower = isConjugate ? factor.conj() : factor;
  return {
    solve(b: Block): void {
      trsm("lower", "stored", lower, b);
      trsm("upper", "stored", lower.H, b);
    },
    determinant: () => new Determinant().timesDiagonal(factor).timesDiagonal(factor),
  };
}
