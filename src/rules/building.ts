import { isDType } from "../core/dtype";
import { isSize } from "../core/strided";
import { needsVector, needsWhole } from "./needs";
import type { Extent, Operand, Problem, Rule } from "./operand";
import { takingPlain } from "./plain";
import { knownDType, storableScalar } from "./storing";
import {
  colsOf,
  counted,
  differ,
  extentText,
  isArray,
  isMatrix,
  nounText,
  operandText,
  problem,
  requireKind,
  rowsOf,
} from "./wording";

/** The sizes of one shape, the first of which is operand `position`. */
export function validSizes(sizes: readonly Operand[], position: number): Problem | undefined {
  const axis = sizes.findIndex(
    ({ kind, value }) => kind !== "unknown" && (kind !== "number" || (value !== undefined && !isSize(value))),
  );
  if (axis < 0) return undefined;
  if (sizes[axis].kind !== "number") {
    const hint = sizes[axis].kind === "list" ? " Give each size as an argument of its own." : "";
    return problem("TypeError", position + axis, `A size must be a number, not ${nounText(sizes[axis])}.${hint}`);
  }
  const asked = sizes.map(({ value }) => extentText(value)).join("×");
  return problem("DimensionError", position + axis, `Cannot use ${asked} as a size: sizes are whole numbers from 0.`);
}

/** One or two sizes, then perhaps an element type. */
const sized: Rule = (...operands) => {
  const last = operands.length - 1;
  const typed = last > 0 && (last === 2 || operands[last].kind === "string" || operands[last].typeName === "undefined");
  return (
    validSizes(typed ? operands.slice(0, last) : operands, 0) ?? (typed ? knownDType(operands[last], last) : undefined)
  );
};

function validElements(list: Operand, dtype: Operand | undefined): Problem | undefined {
  for (const item of list.items ?? []) {
    const misfit = storableScalar(isDType(dtype?.value) ? dtype.value : undefined, item, 0);
    if (misfit) return misfit;
  }
  return undefined;
}

/** `lists.map(vector)` passes an index where the element type goes. */
function builderDType(name: string, dtype: Operand | undefined): Problem | undefined {
  const unknown = knownDType(dtype, 1);
  if (!unknown || dtype?.kind !== "number") return unknown;
  return { ...unknown, message: `${unknown.message} As a callback, write (values) => ${name}(values).` };
}

const matrix: Rule = (rows, dtype) => {
  const malformed = requireKind("matrix", rows, 0, ["list"], "an array of rows") ?? builderDType("matrix", dtype);
  if (malformed || !rows?.items) return malformed;
  for (const [i, row] of rows.items.entries()) {
    if (!["list", "vector", "unknown"].includes(row.kind) && !row.typeName?.endsWith("Array")) {
      const message = `Row ${i} is ${nounText(row)}, not an array. Write matrix([[1, 2], [3, 4]]), or vector([1, 2]) for a vector.`;
      return problem("TypeError", 0, message);
    }
    const width = rowsOf(rows.items[0]);
    if (differ(rowsOf(row), width)) {
      return problem(
        "DimensionError",
        0,
        `Rows differ in length: row 0 has ${counted(width, "element")} but row ${i} has ${rowsOf(row)}.`,
      );
    }
    const misfit = validElements(row, dtype);
    if (misfit) return misfit;
  }
  return undefined;
};

const vector: Rule = (values, dtype) => {
  if (values?.items?.[0]?.kind === "list")
    return problem("TypeError", 0, "vector needs a flat array. Use matrix for an array of rows.");
  return (
    requireKind("vector", values, 0, ["list", "vector", "other"], "an array of elements") ??
    builderDType("vector", dtype) ??
    (values && validElements(values, dtype))
  );
};

/** NumPy takes the parts as one list. */
export function unspread(name: string, part: Operand, position: number): Problem | undefined {
  if (part.kind !== "list" || (part.items && !part.items.some(isArray))) return undefined;
  const message = `${name} takes each part as an argument of its own, not in a plain array. Write ${name}(a, b), or ${name}(...parts).`;
  return problem("TypeError", position, message);
}

export const PARTS: readonly Operand["kind"][] = ["matrix", "vector", "sparse", "number", "complex"];

const stack =
  (name: string, how: string, noun: string, sharedSize: (part: Operand) => Extent): Rule =>
  (...parts) => {
    const foreign = parts
      .map((part, k) => unspread(name, part, k) ?? requireKind(name, part, k, PARTS, "matrices, vectors or numbers"))
      .find(Boolean);
    const first = parts.find((part) => sharedSize(part) !== undefined);
    const position = parts.findIndex((part) => first && differ(sharedSize(first), sharedSize(part)));
    if (foreign || !first || position < 0) return foreign;
    const odd = parts[position];
    const message = `Cannot stack ${operandText(first)} ${how} ${operandText(odd)}: ${counted(sharedSize(first), noun)} but ${sharedSize(odd)}.`;
    return problem("DimensionError", position, message);
  };

export const BUILDING_RULES: Readonly<Record<string, Rule>> = {
  matrix,
  vector,
  zeros: sized,
  ones: sized,
  rand: sized,
  randn: sized,
  randint: (_low, _high, ...sizes) =>
    sizes.length > 2 ? problem("TypeError", 4, "randint takes at most two sizes.") : validSizes(sizes, 2),
  eye: sized,
  full: (rows, cols, value, dtype) =>
    cols &&
    (validSizes([rows, cols], 0) ??
      knownDType(dtype, 3) ??
      storableScalar(isDType(dtype?.value) ? dtype.value : undefined, value, 2)),
  linspace: (_start, _stop, count) => count && validSizes([count], 2),
  logspace: (_start, _stop, count) => count && validSizes([count], 2),
  diag: takingPlain((values, k) =>
    values && isMatrix(values)
      ? problem(
          "DimensionError",
          0,
          `diag needs a vector, not ${nounText(values)}. Use A.diag() for a matrix's diagonal.`,
        )
      : (needsVector("diag", values) ?? needsWhole("diag", k, 1, "the diagonal")),
  ),
  hstack: takingPlain(stack("hstack", "beside", "row", rowsOf)),
  vstack: takingPlain(stack("vstack", "above", "column", (part) => (isMatrix(part) ? colsOf(part) : rowsOf(part)))),
  concat: takingPlain((...parts) =>
    parts
      .map(
        (part, k) =>
          unspread("concat", part, k) ??
          requireKind("concat", part, k, ["vector", "number", "complex"], "vectors or numbers"),
      )
      .find(Boolean),
  ),
};
