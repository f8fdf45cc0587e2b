/** Plans an operation for each combination of its union operands' cases. */
import type ts from "typescript";
import type { CellDiagnostic } from "../../../wire/editor";
import { type Branch, failed, type Form, OPAQUE, type Plan } from "./plan";

/** Beyond this many combinations, the result is `any`. */
const MOST_BRANCHES = 64;

/**
 * @param cases The cases of each operand.
 * @param judge How one combination is carried out, or why it cannot be.
 */
export function planBranches(
  checker: ts.TypeChecker,
  cases: readonly (readonly ts.Type[])[],
  judge: (combination: readonly ts.Type[]) => Form | CellDiagnostic,
): Plan {
  if (cases.reduce((count, { length }) => count * length, 1) > MOST_BRANCHES) return OPAQUE;
  const combinations = cases.reduce<ts.Type[][]>(
    (partial, types) => partial.flatMap((chosen) => types.map((type) => [...chosen, type])),
    [[]],
  );
  const branches: Branch[] = [];
  const errors: CellDiagnostic[] = [];
  for (const combination of combinations) {
    const verdict = judge(combination);
    const nameOf = (type: ts.Type, k: number): string => (cases[k].length > 1 ? checker.typeToString(type) : "");
    if (typeof verdict === "string") branches.push({ form: verdict, cases: combination.map(nameOf) });
    else errors.push(verdict);
  }
  // In `for (const v of [x, y]) v * v`, shapes that differ never meet. A union of shapes is known only at run time.
  const fatal =
    branches.length === 0 ? errors[0] : errors.find(({ name }) => !["DimensionError", "IndexError"].includes(name));
  if (fatal) return failed(fatal);
  return combinations.length === 1
    ? { form: branches[0].form }
    : { form: "split", branches, isPartial: errors.length > 0 };
}
