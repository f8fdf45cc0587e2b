import { ConvergenceError } from "../core/errors";
import type { Strided } from "../core/storage";
import type { Backend } from "./backend";
import { type WorkingCopy, workingCopy } from "./input";
import { factorizerFor } from "./kernels";
import { portable } from "./portable";

/**
 * Runs an iterative decomposition on a working copy of `source`, and adds that copy's `unit` to the result. LAPACK
 * gives up on a few extremely graded matrices, so the portable code gets a turn before `ConvergenceError` is thrown.
 */
export function iterate<T extends object>(
  operation: string,
  source: Strided,
  decompose: (backend: Backend, copy: WorkingCopy) => T | undefined,
): T & { unit: number } {
  const copy = workingCopy(operation, source);
  const backend = factorizerFor(copy.block);
  let result = decompose(backend, copy);
  if (!result && backend !== portable) result = decompose(portable, workingCopy(operation, source));
  if (!result)
    throw new ConvergenceError(`${operation} did not converge on this ${source.rows}×${source.cols} matrix.`);
  const scaled = result as T & { unit: number };
  scaled.unit = copy.unit;
  return scaled;
}
