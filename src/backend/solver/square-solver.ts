import type { Block } from "../block";
import type { Determinant } from "./determinant";

/** A square matrix A that has been factorised. */
export interface SquareSolver {
  /** `B = A⁻¹·B`, for a B of A's element type. */
  solve(b: Block): void;
  determinant(): Determinant;
}

/** Factors that are used "at once" may live in the shared workspace, or in the matrix itself. */
export type Lifetime = "at once" | "kept";
