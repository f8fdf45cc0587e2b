/**
 * Inside a function that is generic in `D`, `v + v` has elements of `Promote<D, D>`, which TypeScript cannot see is `D`.
 * There are only six element types, so each is simply tried.
 */
import ts from "typescript";
import { arrayTypeOf, constraintOf, isComputedSize, unionMembers } from "./library";

type Choice = ReadonlyMap<ts.Type, ts.Type>;

const MOST_PARAMETERS = 3;

/** Whether `actual` fits `expected` whichever element types the type parameters in them stand for, with computed sizes left to run time. */
function fitsForEveryDType(checker: ts.TypeChecker, actual: ts.Type, expected: ts.Type): boolean {
  const [found, wanted] = [actual, expected].map((type) =>
    type.isTypeParameter() ? undefined : arrayTypeOf(checker, type),
  );
  if (!found || found.kind !== wanted?.kind) return false;
  const fitEitherWay = (a: ts.Type, b: ts.Type): boolean =>
    isComputedSize(a) || isComputedSize(b) || checker.isTypeAssignableTo(a, b) || checker.isTypeAssignableTo(b, a);
  if (!found.sizes.every((size, axis) => fitEitherWay(size, wanted.sizes[axis]))) return false;

  const parameters = [...new Set([found.elements, wanted.elements].flatMap(parametersIn))];
  if (parameters.length > MOST_PARAMETERS) return false;
  if (parameters.length === 0 && ![...found.sizes, ...wanted.sizes].some(isComputedSize)) return false;
  const choices = parameters.reduce<Choice[]>(
    (partial, parameter) =>
      partial.flatMap((choice) =>
        unionMembers(constraintOf(checker, parameter)).map((dtype) => new Map(choice).set(parameter, dtype)),
      ),
    [new Map()],
  );
  return choices.every((choice) => {
    const [source, target] = [found.elements, wanted.elements].map((type) => evaluate(checker, type, choice));
    return source && target && checker.isTypeAssignableTo(source, target);
  });
}

/** As `fitsForEveryDType`, for an array or for an object of arrays, such as a decomposition. */
export function fitsAfterAll(checker: ts.TypeChecker, actual: ts.Type, expected: ts.Type): boolean {
  if (arrayTypeOf(checker, actual)) return fitsForEveryDType(checker, actual, expected);
  const misfits = expected.getProperties().flatMap((property) => {
    const given = actual.getProperty(property.name);
    const pair = [
      given ? checker.getTypeOfSymbol(given) : checker.getUndefinedType(),
      checker.getTypeOfSymbol(property),
    ];
    return checker.isTypeAssignableTo(pair[0], pair[1]) ? [] : [pair];
  });
  return (
    !expected.isUnion() &&
    misfits.length > 0 &&
    misfits.every(([found, wanted]) => fitsForEveryDType(checker, found, wanted))
  );
}

const isLookUp = (type: ts.Type): type is ts.IndexedAccessType => (type.flags & ts.TypeFlags.IndexedAccess) !== 0;

function parametersIn(type: ts.Type): ts.Type[] {
  if (isLookUp(type)) return [type.objectType, type.indexType].flatMap(parametersIn);
  return type.isTypeParameter() ? [type] : [];
}

/** The library's rules for element types are look-ups in tables. */
function evaluate(checker: ts.TypeChecker, type: ts.Type, choice: Choice): ts.Type | undefined {
  if (!isLookUp(type)) return choice.get(type) ?? type;
  const [table, key] = [type.objectType, type.indexType].map((part) => evaluate(checker, part, choice));
  if (key && key.flags & ts.TypeFlags.Number) return table?.getNumberIndexType();
  const entry = key?.isStringLiteral() ? table?.getProperty(key.value) : undefined;
  return entry && checker.getTypeOfSymbol(entry);
}
