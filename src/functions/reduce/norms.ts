/** The forms of `norm` that are reductions. The function itself is in linalg, with the matrix norms. */
import type { AnyDense } from "../../dense/kinds";
import { Lines } from "../../loops/lines";
import { RESULT_TYPES } from "../../loops/operations";
import { norms } from "../../loops/spread";
import { answer, declareSink } from "./declare";
import { type Options, USUAL_OPTIONS } from "./options";

const finish = (lines: Lines, options: Options, order: number = 2): unknown =>
  answer(lines, norms(lines, options, order), RESULT_TYPES.realFloat(lines.dtype));

declareSink("norm", { rules: USUAL_OPTIONS }, () => true, finish);

/** The p-norm of all the elements, or of each row or column. */
export const normOfElements = (x: AnyDense, order: number | undefined, options: Options): unknown =>
  finish(Lines.of(x, options.per), options, order);
