/**
 * Inside a function that is generic in `D`, `v + v` has elements of `Promote<D, D>`, which TypeScript cannot see is `D`.
 * There are only six element types, so each is simply tried.
 */
import ts from "typescript";
import { type DType, DTYPES } from "../../../src/core/dtype";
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
  return dtypesBeyond(checker, wanted.elements, found.elements, true).length === 0;
}

/**
 * The element types that `given` may be while `known` is not, for some choice of the type parameters in them.
 *
 * @param expectsFloats Whether a parameter that may be any element type at all is tried with the floating ones only.
 */
export function dtypesBeyond(checker: ts.TypeChecker, known: ts.Type, given: ts.Type, expectsFloats = false): DType[] {
  const choicesFor = (parameter: ts.Type): readonly ts.Type[] => {
    const all = unionMembers(constraintOf(checker, parameter));
    const floats = all.filter((dtype) => dtype.isStringLiteral() && /^[fc]/.test(dtype.value));
    return expectsFloats && floats.length > 0 && all.length === floats.length + 2 ? floats : all;
  };
  if (known === given) return [];
  const parameters = [...new Set([known, given].flatMap(parametersIn))].slice(0, MOST_PARAMETERS);
  const choices = parameters.reduce<Choice[]>(
    (partial, parameter) =>
      partial.flatMap((choice) => choicesFor(parameter).map((dtype) => new Map(choice).set(parameter, dtype))),
    [new Map()],
  );
  const dtypesOf = (type: ts.Type, choice: Choice): readonly string[] =>
    evaluate(checker, type, choice).flatMap((member) => (member.isStringLiteral() ? member.value : DTYPES));
  const beyond = choices.flatMap((choice) => {
    const covered = dtypesOf(known, choice);
    return dtypesOf(given, choice).filter((dtype) => !covered.includes(dtype));
  });
  return DTYPES.filter((dtype) => beyond.includes(dtype));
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
  if (type.isUnion()) return type.types.flatMap(parametersIn);
  if (isLookUp(type)) return [type.objectType, type.indexType].flatMap(parametersIn);
  return type.isTypeParameter() ? [type] : [];
}

/** The members of a type. The library's rules for element types are look-ups in tables. */
function evaluate(checker: ts.TypeChecker, type: ts.Type, choice: Choice): readonly ts.Type[] {
  if (type.flags & ts.TypeFlags.Never) return [];
  if (type.isUnion()) return type.types.flatMap((member) => evaluate(checker, member, choice));
  if (!isLookUp(type)) return unionMembers(choice.get(type) ?? constraintOf(checker, type));
  const [tables, keys] = [type.objectType, type.indexType].map((part) => evaluate(checker, part, choice));
  const entryOf = (table: ts.Type, key: ts.Type): ts.Type => {
    const entry = key.isStringLiteral() ? table.getProperty(key.value) : undefined;
    return (entry ? checker.getTypeOfSymbol(entry) : table.getNumberIndexType()) ?? checker.getUnknownType();
  };
  return tables.flatMap((table) => keys.flatMap((key) => unionMembers(entryOf(table, key))));
}
