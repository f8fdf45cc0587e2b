import { Block } from "../../backend/block";
import { largestPart } from "../../backend/elementary";
import { nonFiniteError } from "../../backend/input";
import { floating, isComplex, promote } from "../../core/dtype";
import { readSlot } from "../../core/element";
import { NonFiniteError } from "../../core/errors";
import { allocate, relaid, stridedOver } from "../../core/strided";
import type { AnyDense } from "../../dense/kinds";
import { Matrix } from "../../dense/matrix";
import { Vector } from "../../dense/vector";
import { copyInto } from "../../loops/copy";
import { enforce } from "../../rules";
import { type Compressed, entryRows } from "../compressed";
import { doublesOf, widened } from "../convert";
import type { AnySparse } from "../sparse-matrix";
import { realForm } from "./real-form";
import { overflowError, solveSystem } from "./system";

/**
 * The `x` with `S * x = b`, of the shape of `b`. Before it is rounded to its element type, each column meets
 * `|b − S·x|ᵢ ≤ 1e-13 · (‖row i of S‖₁ · ‖x‖∞ + |bᵢ|)` in every row, or else this throws.
 */
export function solveSparse(S: AnySparse, b: AnyDense): AnyDense {
  enforce("solve", S, b);
  const dtype = floating(promote(S.dtype, b.dtype));
  const name = `${S.rows}×${S.cols} sparse matrix`;
  requireFinite(S.compressed());
  if (Number.isNaN(largestPart(Block.as(b, dtype)))) throw nonFiniteError("solve", b, "the right-hand side");

  const x = allocate(dtype, b.rows, b.cols, false);
  if (S.rows > 0) {
    const a = widened(S.compressed(), dtype);
    const sides = Array.from({ length: b.cols }, (_, j) => doublesOf(relaid(b, 0, j, b.rows, 1), dtype));
    solveSystem(isComplex(dtype) ? realForm(a) : { ...a, dtype: "f64" }, sides, dtype, name).forEach((solution, j) => {
      copyInto(relaid(x, 0, j, x.rows, 1), stridedOver(solution, isComplex(dtype) ? "c128" : "f64", x.rows, 1));
    });
    if (Number.isNaN(largestPart(Block.of(x)))) throw overflowError(name, dtype);
  }
  return b instanceof Vector ? Vector.over(x) : Matrix.over(x);
}

function requireFinite(a: Compressed): void {
  const slot = a.values.findIndex((part: number) => !Number.isFinite(part));
  if (slot < 0) return;
  const k = isComplex(a.dtype) ? slot >> 1 : slot;
  const value = String(readSlot(a.values, a.dtype, k));
  throw new NonFiniteError(
    `solve needs finite numbers, but element [${entryRows(a)[k]}, ${a.columns[k]}] of the matrix is ${value}.`,
  );
}
