/** Recognises the library's own types and functions. */
import ts from "typescript";
import { type DType, isDType } from "../../../src/core/dtype";
import type { Extent, Operand } from "../../../src/rules";
import { LIBRARY_FOLDER } from "../compiler/options";

/** What the type of a matrix, vector or sparse matrix says. */
export interface ArrayType {
  readonly kind: "matrix" | "vector" | "sparse";
  readonly shape: readonly Extent[];
  readonly dtype: DType | undefined;
  /** The type arguments behind `shape` and `dtype`. */
  readonly sizes: readonly ts.Type[];
  readonly elements: ts.Type;
}

const ARRAY_KINDS = new Map<string | undefined, ArrayType["kind"]>([
  ["Matrix", "matrix"],
  ["Vector", "vector"],
  ["SparseMatrix", "sparse"],
]);

export const isLibraryNode = (node: ts.Node): boolean => node.getSourceFile().fileName.startsWith(`${LIBRARY_FOLDER}/`);

export function isLibrarySymbol(symbol: ts.Symbol | undefined): boolean {
  const declaration = symbol?.declarations?.[0];
  return declaration !== undefined && isLibraryNode(declaration);
}

/** What a type parameter is known to be at most; any other type as it is. */
export function constraintOf(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  return type.flags & (ts.TypeFlags.Instantiable | ts.TypeFlags.UnionOrIntersection)
    ? (checker.getBaseConstraintOfType(type) ?? type)
    : type;
}

export const unionMembers = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);
const intersectionMembers = (type: ts.Type): readonly ts.Type[] => (type.isIntersection() ? type.types : [type]);

/** A row of a sparse matrix, which is a vector as far as indices and products go. */
export function sparseRowOf(checker: ts.TypeChecker, type: ts.Type): ArrayType | undefined {
  return libraryClassName(type) === "SparseVector" ? describeArray(checker, type, "vector") : undefined;
}

/** The square matrix that a result of `factor` stands for. */
export function factorizedMatrixOf(checker: ts.TypeChecker, type: ts.Type): Operand | undefined {
  const side = libraryClassName(type) === "Factorization" ? describeArray(checker, type, "vector") : undefined;
  return side && { kind: "matrix", shape: [...side.shape, ...side.shape], dtype: side.dtype };
}

/** Whether the type is a sparse matrix, or a row or column of one. */
export function isSparseType(checker: ts.TypeChecker, type: ts.Type): boolean {
  return arrayTypeOf(checker, type)?.kind === "sparse" || sparseRowOf(checker, type) !== undefined;
}

function libraryClassName(type: ts.Type): string | undefined {
  const symbol = type.getSymbol();
  const isInstance = type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  return isInstance && symbol && isLibrarySymbol(symbol) ? symbol.name : undefined;
}

export function isComplexType(checker: ts.TypeChecker, type: ts.Type): boolean {
  return intersectionMembers(constraintOf(checker, type)).some((member) => libraryClassName(member) === "Complex");
}

export function arrayTypeOf(checker: ts.TypeChecker, type: ts.Type): ArrayType | undefined {
  if (type.aliasSymbol?.name === "Readonly" && type.aliasTypeArguments)
    return arrayTypeOf(checker, type.aliasTypeArguments[0]);
  for (const member of intersectionMembers(constraintOf(checker, type))) {
    const kind = ARRAY_KINDS.get(libraryClassName(member));
    if (kind) return describeArray(checker, member, kind);
  }
  return undefined;
}

/** The array that a value of this type certainly is. Of a union's, the first. */
export function certainArrayOf(checker: ts.TypeChecker, type: ts.Type): ArrayType | undefined {
  const arrays = unionMembers(constraintOf(checker, type)).map((member) => arrayTypeOf(checker, member));
  return arrays.every(Boolean) ? arrays[0] : undefined;
}

function describeArray(checker: ts.TypeChecker, type: ts.Type, kind: ArrayType["kind"]): ArrayType {
  const rank = kind === "vector" ? 1 : 2;
  const parameters = checker.getTypeArguments(type as ts.TypeReference);
  const elements = parameters[rank];
  const dtype = elements.isStringLiteral() ? elements.value : undefined;
  const sizes = parameters.slice(0, rank);
  const shape = sizes.map((size) => extentOf(checker, size));
  return { kind, shape, sizes, elements, dtype: isDType(dtype) ? dtype : undefined };
}

/** The array with a size such as `2 | 3` as the extent "2|3", where it would be unknown. */
export function withUnionsNamed(array: ArrayType): ArrayType {
  const nameOf = (size: ts.Type): Extent =>
    size.isUnion() && size.types.every((member) => member.isNumberLiteral())
      ? size.types
          .map(({ value }) => value)
          .sort((a, b) => a - b)
          .join("|")
      : undefined;
  return { ...array, shape: array.shape.map((extent, axis) => extent ?? nameOf(array.sizes[axis])) };
}

/** A size worked out from type parameters, such as `M + N`. TypeScript matches it with nothing, but it is a run-time size. */
export const isComputedSize = (size: ts.Type): boolean =>
  (size.flags & (ts.TypeFlags.Conditional | ts.TypeFlags.IndexedAccess)) !== 0;

/** The `N` of a `Size<N>`. */
export function sizeArgumentOf(checker: ts.TypeChecker, type: ts.Type): ts.Type | undefined {
  const brand = type.isIntersection() ? type.getProperty("is") : undefined;
  if (!brand || !isLibrarySymbol(brand)) return undefined;
  const [signature] = checker.getTypeOfSymbol(brand).getNonNullableType().getCallSignatures();
  return signature?.getTypeParameterAtPosition(0);
}

export function extentOf(checker: ts.TypeChecker, size: ts.Type): Extent {
  if (size.isNumberLiteral()) return size.value;
  const branded = sizeArgumentOf(checker, size);
  if (branded) return extentOf(checker, branded);
  if (!(size.flags & ts.TypeFlags.TypeParameter)) return undefined;
  // In `M extends N` or `N extends 3`, the parameter is another name for its bound.
  const bound = size.symbol.declarations?.find(ts.isTypeParameterDeclaration)?.constraint;
  const boundType = bound && checker.getBaseConstraintOfType(size) && checker.getTypeFromTypeNode(bound);
  return (boundType && extentOf(checker, boundType)) ?? size.symbol.name;
}

/** The library function or method that `callee` refers to, under the name that the rule table gives it. */
export function libraryOperationOf(checker: ts.TypeChecker, callee: ts.Expression): string | undefined {
  if (!ts.isIdentifier(callee) && !ts.isPropertyAccessExpression(callee)) return undefined;
  let symbol = checker.getSymbolAtLocation(callee);
  if (symbol && symbol.flags & ts.SymbolFlags.Alias) symbol = checker.getAliasedSymbol(symbol);
  if (!symbol || !isLibrarySymbol(symbol)) return undefined;
  return symbol.flags & ts.SymbolFlags.ClassMember ? `.${symbol.name}` : symbol.name;
}
