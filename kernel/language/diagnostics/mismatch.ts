import ts from "typescript";
import type { Operand } from "../../../src/rules";
import {
  colsOf,
  conversionHint,
  DENSE_HINT,
  differ,
  isMatrix,
  narrowingHint,
  nounText,
  rowsOf,
} from "../../../src/rules/wording";
import type { CellDiagnostic } from "../../../wire/editor";
import { spanOf } from "../compiler/tree";
import {
  type ArrayType,
  arrayTypeOf,
  constraintOf,
  isComplexType,
  sparseRowOf,
  unionMembers,
  withUnionsNamed,
} from "../types/library";
import { isAll, OperandDescriber } from "../types/operands";
import { isNullish } from "../types/overloading";
import { error, transposition } from "../lowering/site-errors";

/** How far into arrays, tuples and objects a mismatch is sought. */
const DEEPEST = 3;

/** Says in shapes and element types why `value` is not of the expected type, if that is the reason. */
export function mismatchError(
  checker: ts.TypeChecker,
  value: ts.Expression,
  expected: ts.Type,
): CellDiagnostic | undefined {
  const actual = checker.getTypeAtLocation(value);
  if (isComplexType(checker, actual) && isAll(expected, ts.TypeFlags.NumberLike)) {
    return error("DTypeError", spanOf(value), "Expected a real number, but this is complex. Use z.re or abs(z).");
  }
  const clash = findClash(checker, actual, expected, 0);
  if (!clash) return conversionError(checker, value, actual, expected);
  const { found, wanted, depth } = clash;
  const verb = depth === 0 ? "is" : "holds";
  if (!shapesDiffer(found, wanted)) {
    const message = `Expected elements of ${wanted.dtype}, but this ${verb} ${nounText(found)} of ${found.dtype}.`;
    return error("DTypeError", spanOf(value), message + narrowingHint(found.dtype!, wanted.dtype!));
  }
  const message = `Expected ${nounText(wanted)}, but this ${verb} ${nounText(found)}.`;
  const flipped = { ...found, shape: found.shape.toReversed() };
  if (depth > 0 || shapesDiffer(flipped, wanted)) return error("DimensionError", spanOf(value), message + hint(clash));
  const fix = transposition(value);
  const suggestion = fix.text.length > 30 ? "its transpose" : fix.text;
  return { ...error("DimensionError", spanOf(value), `${message} Did you mean ${suggestion}?`), fix };
}

/** A plain array or a sparse matrix, where a dense array is wanted. */
function conversionError(
  checker: ts.TypeChecker,
  value: ts.Expression,
  actual: ts.Type,
  expected: ts.Type,
): CellDiagnostic | undefined {
  const wanted = arrayTypeOf(checker, expected);
  if (wanted?.kind === "vector" && sparseRowOf(checker, actual)) {
    return error("TypeError", spanOf(value), `Expected a vector, but this is a sparse row or column.${DENSE_HINT}`);
  }
  const found = new OperandDescriber(checker).ofType(actual);
  const advice = wanted && wanted.kind !== "sparse" && conversionHint(found);
  return advice
    ? error("TypeError", spanOf(value), `Expected a ${wanted.kind}, but this is ${nounText(found)}.${advice}`)
    : undefined;
}

interface Clash {
  readonly found: ArrayType;
  readonly wanted: ArrayType;
  readonly depth: number;
}

function hint({ found, wanted }: Clash): string {
  return found.kind === "matrix" && wanted.kind === "vector" && colsOf(found) === 1
    ? " Take its column with col(0)."
    : "";
}

function shapesDiffer(a: Operand, b: Operand): boolean {
  return isMatrix(a) !== isMatrix(b) || differ(rowsOf(a), rowsOf(b)) || differ(colsOf(a), colsOf(b));
}

function findClash(checker: ts.TypeChecker, actual: ts.Type, expected: ts.Type, depth: number): Clash | undefined {
  const options = unionMembers(constraintOf(checker, expected)).filter((member) => !isNullish(member));
  for (const member of unionMembers(constraintOf(checker, actual))) {
    if (checker.isTypeAssignableTo(member, expected)) continue;
    const found = arrayTypeOf(checker, member);
    if (found) {
      const arrays = options.flatMap((option) => arrayTypeOf(checker, option) ?? []);
      const wanted = arrays.find(({ kind }) => kind === found.kind) ?? arrays[0];
      if (!wanted) continue;
      const isSameKind = found.kind === wanted.kind;
      if (shapesDiffer(found, wanted) || (isSameKind && differ(found.dtype, wanted.dtype)))
        return { found, wanted, depth };
      const named = { found: withUnionsNamed(found), wanted: withUnionsNamed(wanted), depth };
      if (isSameKind && shapesDiffer(named.found, named.wanted)) return named;
    } else if (depth < DEEPEST && options.length === 1 && member.flags & options[0].flags & ts.TypeFlags.Object) {
      for (const [part, wantedPart] of matchingParts(checker, member, options[0])) {
        const clash = findClash(checker, part, wantedPart, depth + 1);
        if (clash) return clash;
      }
    }
  }
  return undefined;
}

/** The type arguments of two instances of one generic type, or else the properties that both types have. */
function matchingParts(checker: ts.TypeChecker, actual: ts.Type, expected: ts.Type): [ts.Type, ts.Type][] {
  const [a, b] = [actual, expected] as ts.TypeReference[];
  if (a.target && a.target === b.target && a.objectFlags & ts.ObjectFlags.Reference) {
    const wanted = checker.getTypeArguments(b);
    return checker.getTypeArguments(a).map((argument, k) => [argument, wanted[k] ?? argument]);
  }
  return expected.getProperties().flatMap((property): [ts.Type, ts.Type][] => {
    const counterpart = actual.getProperty(property.name);
    return counterpart ? [[checker.getTypeOfSymbol(counterpart), checker.getTypeOfSymbol(property)]] : [];
  });
}
