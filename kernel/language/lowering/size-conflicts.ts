/** TypeScript lets a 2×3 matrix into a `Matrix<N, N>`, by inferring `2 | 3` for `N`. A size has only one value. */
import type ts from "typescript";
import type { Extent } from "../../../src/rules";
import { differ, nounText } from "../../../src/rules/wording";
import type { CellDiagnostic } from "../../../wire/editor";
import { spanOf } from "../compiler/tree";
import { arrayTypeOf, extentOf, unionMembers } from "../types/library";
import { error } from "./site-errors";

type Bindings = Map<ts.Type, Extent>;

/** The first argument that needs a size parameter to differ from what it already is, if no signature can avoid one. */
export function sizeConflict(
  checker: ts.TypeChecker,
  signatures: readonly ts.Signature[],
  given: readonly ts.Expression[],
): CellDiagnostic | undefined {
  if (signatures.length === 0 || !signatures.every(({ typeParameters }) => typeParameters)) return undefined;
  const conflicts = signatures.map((signature) => conflictIn(checker, signature, given));
  return conflicts.every(Boolean) ? conflicts[0] : undefined;
}

function conflictIn(
  checker: ts.TypeChecker,
  signature: ts.Signature,
  given: readonly ts.Expression[],
): CellDiagnostic | undefined {
  const parameters = given.map((_, position) => signature.getTypeParameterAtPosition(position));
  if (!parameters.some((parameter) => arrayTypeOf(checker, elementOf(checker, parameter)))) return undefined;
  const bindings: Bindings = new Map(signature.typeParameters!.map((parameter) => [parameter, undefined]));
  const argumentAt = (position: number): ts.Type => checker.getTypeAtLocation(given[position]);
  parameters.forEach((parameter, position) => {
    const size = unionMembers(parameter).find((member) => bindings.has(member));
    if (size && argumentAt(position).isNumberLiteral()) bind(bindings, size, extentOf(checker, argumentAt(position)));
  });
  for (const [position, parameter] of parameters.entries()) {
    const wanted = arrayTypeOf(checker, elementOf(checker, parameter));
    if (!wanted) continue;
    const isList = checker.isArrayType(parameter);
    for (const type of isList ? unionMembers(elementOf(checker, argumentAt(position))) : [argumentAt(position)]) {
      const found = arrayTypeOf(checker, type);
      if (found?.kind !== wanted.kind) continue;
      const shape = wanted.sizes.map((size, axis) => bindings.get(size) ?? wanted.shape[axis]);
      if (wanted.sizes.every((size, axis) => bind(bindings, size, found.shape[axis]))) continue;
      const message = `Expected ${nounText({ ...wanted, shape })}, but this ${isList ? "holds" : "is"} ${nounText(found)}.`;
      return error("DimensionError", spanOf(given[position]), message);
    }
  }
  return undefined;
}

/** Tells whether the extent agrees with what the size is bound to. */
function bind(bindings: Bindings, size: ts.Type, extent: Extent): boolean {
  if (!bindings.has(size)) return true;
  const bound = bindings.get(size);
  bindings.set(size, bound ?? extent);
  return !differ(bound, extent);
}

/** An array's elements; any other type as it is, but never `undefined`. */
function elementOf(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  return checker.isArrayType(type) ? checker.getTypeArguments(type as ts.TypeReference)[0] : type.getNonNullableType();
}
