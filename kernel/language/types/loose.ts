/** Sizes are bivariant, so TypeScript lets a vector of any length into a `Vector<3>`. These tell when it should not have. */
import ts from "typescript";
import { functionTypeLike, listTypeOf, recordTypeLike, unionOf } from "../compiler/internals";
import { classNamed, instanceTypeOf } from "../compiler/made-types";
import { type ArrayType, arrayTypeOf, unionMembers } from "./library";
import { isAny } from "./overloading";

export const CLASS_NAMES = { matrix: "Matrix", vector: "Vector", sparse: "SparseMatrix" } as const;
/** How far into lists and records sizes are sought. */
const DEEPEST = 4;
const loosenedTypes = new WeakMap<ts.Type, ts.Type>();

export function makeArrayType(
  checker: ts.TypeChecker,
  { kind, sizes, elements }: Pick<ArrayType, "kind" | "sizes" | "elements">,
): ts.Type {
  return instanceTypeOf(checker, classNamed(checker, CLASS_NAMES[kind]), [...sizes, elements]);
}

/** The arrays that a type is a union of, if it is nothing else. A type parameter or an intersection says more than that. */
export function arraysOf(checker: ts.TypeChecker, type: ts.Type): ArrayType[] | undefined {
  const arrays = unionMembers(type).map((member) =>
    member.flags & ts.TypeFlags.Object && member.aliasSymbol?.name !== "Readonly"
      ? arrayTypeOf(checker, member)
      : undefined,
  );
  return arrays.every((array) => array !== undefined) ? arrays : undefined;
}

export const isOpenSize = (size: ts.Type): boolean => (size.flags & (ts.TypeFlags.Number | ts.TypeFlags.Any)) !== 0;

export const isRecord = (type: ts.Type): boolean =>
  (type.flags & ts.TypeFlags.Object) !== 0 && ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) !== 0;

function isCollection(checker: ts.TypeChecker, type: ts.Type): type is ts.TypeReference {
  const { name = "", valueDeclaration } = type.getSymbol() ?? {};
  const isBuiltIn = /^(Map|Set)$/.test(name) && valueDeclaration?.getSourceFile().isDeclarationFile === true;
  return checker.isArrayType(type) || (isBuiltIn && "target" in type);
}

/** The type of a list's or a set's elements, or of a map's values. */
export function elementTypeOf(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  return isCollection(checker, type) ? checker.getTypeArguments(type)[type.symbol.name === "Map" ? 1 : 0] : undefined;
}

/** The type of `return [Q, R]`: a list whose first items are known, for as long as it is left as it is. */
export function isOpenTuple(checker: ts.TypeChecker, type: ts.Type): boolean {
  const isOpen =
    checker.isTupleType(type) && (type as ts.TupleTypeReference).target.combinedFlags & ts.ElementFlags.Rest;
  return !!isOpen && unionMembers(type.getNumberIndexType()!).some((member) => arrayTypeOf(checker, member));
}

/** A test can narrow such a type, and the loosened copy of a reference would not follow it. */
function mayBeNarrowed(checker: ts.TypeChecker, type: ts.Type): boolean {
  const isPlain = ({ flags }: ts.Type): boolean => (flags & ts.TypeFlags.BooleanLike) !== 0;
  if (type.isUnion()) return !type.types.every(isPlain) && !arraysOf(checker, type);
  return (type.flags & ts.TypeFlags.Unknown) !== 0;
}

/** The type with `number` for every size in it, through lists and records. It is the same type if there is none. */
export function loosened(checker: ts.TypeChecker, type: ts.Type, depth: number = 0): ts.Type {
  if (depth > DEEPEST || !(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Union))) return type;
  const known = loosenedTypes.get(type) ?? loosenedAfresh(checker, type, (part) => loosened(checker, part, depth + 1));
  loosenedTypes.set(type, known);
  return known;
}

function loosenedAfresh(checker: ts.TypeChecker, type: ts.Type, loosen: (part: ts.Type) => ts.Type): ts.Type {
  if (type.isUnion()) {
    const members = type.types.map(loosen);
    return members.every((member, k) => member === type.types[k]) ? type : unionOf(checker, members);
  }
  const [array] = arraysOf(checker, type) ?? [];
  if (array) {
    const sizes = array.sizes.map(() => checker.getNumberType());
    return array.sizes.every(isOpenSize) ? type : makeArrayType(checker, { ...array, sizes });
  }
  if (isOpenTuple(checker, type)) return listTypeOf(checker, loosen(type.getNumberIndexType()!));
  const element = elementTypeOf(checker, type);
  if (element) {
    const keys = type.symbol.name === "Map" ? checker.getTypeArguments(type as ts.TypeReference).slice(0, 1) : [];
    return loosen(element) === element ? type : instanceTypeOf(checker, type.symbol, [...keys, loosen(element)]);
  }
  const fields = isRecord(type) ? type.getProperties().map((field) => checker.getTypeOfSymbol(field)) : [];
  if (fields.some((field) => mayBeNarrowed(checker, field))) return type;
  return fields.every((field) => loosen(field) === field) ? type : recordTypeLike(checker, type, fields.map(loosen));
}

/** The type of a function, with `number` for the sizes in its result. */
export function withLooseResult(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  const [signature, ...others] = type.getCallSignatures();
  const result = signature && others.length === 0 && signature.getReturnType();
  return result && loosened(checker, result) !== result
    ? functionTypeLike(checker, signature, loosened(checker, result))
    : type;
}

/** Whether every size that `type` states is true of a value of the type `value`. */
export function statesTruly(checker: ts.TypeChecker, type: ts.Type, value: ts.Type, depth: number = 0): boolean {
  if (type === value || depth > DEEPEST || loosened(checker, type) === type) return true;
  if (isAny(value)) return false;
  const holdsFor = (member: ts.Type, option: ts.Type): boolean => {
    const [found, stated] = [arrayTypeOf(checker, member), arrayTypeOf(checker, option)];
    if (found || stated) {
      const isTrue = (size: ts.Type, axis: number): boolean => isOpenSize(size) || size === found!.sizes[axis];
      return found?.kind === stated?.kind && stated!.sizes.every(isTrue);
    }
    const [element, given] = [
      elementTypeOf(checker, option),
      elementTypeOf(checker, member) ?? member.getNumberIndexType(),
    ];
    if (element) return !!given && statesTruly(checker, element, given, depth + 1);
    return option.getProperties().every((field) => {
      const other = member.getProperty(field.name);
      return !other || statesTruly(checker, checker.getTypeOfSymbol(field), checker.getTypeOfSymbol(other), depth + 1);
    });
  };
  const objects = (union: ts.Type): ts.Type[] => unionMembers(union).filter(({ flags }) => flags & ts.TypeFlags.Object);
  return objects(value).every((member) => objects(type).some((option) => holdsFor(member, option)));
}
