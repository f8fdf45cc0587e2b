/** Writes types down as plain data, for the evaluator to check redeclared variables against. */
import ts from "typescript";
import type { Sketch } from "../../common/compiled";
import { arrayTypeOf, constraintOf, isLibrarySymbol, unionMembers } from "./library";
import { isAll } from "./operands";

const { SymbolFlags, TypeFlags } = ts;
/** A generic type may unfold without end. Beyond this many different types in one, any value fits. */
const MOST_SKETCHES = 500;
/** Each step through a method such as `grow(): Grid<2N>` makes a new type, and may be slow. Later ones are not taken. */
const MOST_INSTANTIATIONS = 8;
const DATA = SymbolFlags.Property | SymbolFlags.GetAccessor | SymbolFlags.EnumMember | SymbolFlags.Variable;
const PRIMITIVES: readonly [kind: string, flags: ts.TypeFlags][] = [
  ["a number", TypeFlags.NumberLike],
  ["a string", TypeFlags.StringLike],
  ["a boolean", TypeFlags.BooleanLike],
  ["a bigint", TypeFlags.BigIntLike],
  ["a symbol", TypeFlags.ESSymbolLike],
  ["null", TypeFlags.Null],
  ["undefined", TypeFlags.VoidLike],
];
const ARRAYS = { matrix: "a matrix", vector: "a vector", sparse: "a sparse matrix" };
const COLLECTIONS = new Map([
  ["Map", "a Map"],
  ["ReadonlyMap", "a Map"],
  ["Set", "a Set"],
  ["ReadonlySet", "a Set"],
  ["Array2D", "a table"],
]);

/** Gives a part's position in the list of sketches. */
type Place = (type: ts.Type) => number;

/** The sketch of a type, followed by those of its parts. */
export function sketchesOf(checker: ts.TypeChecker, root: ts.Type): Sketch[] {
  const positions = new Map<ts.Type, number>();
  const place: Place = (given) => {
    const type = positions.size < MOST_SKETCHES ? checker.getBaseTypeOfLiteralType(given) : checker.getAnyType();
    if (!positions.has(type)) positions.set(type, positions.size);
    return positions.get(type)!;
  };
  const instantiations = new Map<ts.Node, number>();
  const unfolds = (type: ts.Type): boolean => {
    const declaration = type.getCallSignatures()[0]?.declaration;
    if (!declaration) return true;
    instantiations.set(declaration, (instantiations.get(declaration) ?? 0) + 1);
    return instantiations.get(declaration)! <= MOST_INSTANTIATIONS;
  };
  place(root);
  // A map's iterator also visits what is added on the way.
  return Array.from(positions.keys(), (type) =>
    unfolds(type) ? sketchOf(checker, type, place) : { kind: "a function" },
  );
}

function primitiveOf(type: ts.Type): string | undefined {
  return PRIMITIVES.find(([, flags]) => isAll(type, flags))?.[0];
}

function sketchOf(checker: ts.TypeChecker, given: ts.Type, place: Place): Sketch {
  const type = constraintOf(checker, given);
  const primitive = primitiveOf(type);
  if (primitive) return { kind: primitive };
  // Which member a type parameter stands for depends on the call.
  if (type.isUnion() && given.flags & TypeFlags.Instantiable) return {};
  if (type.isUnion()) return { options: [...new Set(type.types.map(place))] };
  if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection))) return {};
  const array = arrayTypeOf(checker, type);
  if (array) return { kind: ARRAYS[array.kind] };
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
  if (signatures.length > 0) {
    return { kind: "a function", call: callOf(checker, signatures, place) };
  }
  return collectionOf(checker, type, place) ?? objectOf(checker, type, place);
}

/** Only for a function of the user's that has no overloads. */
function callOf(
  checker: ts.TypeChecker,
  [signature, ...others]: readonly ts.Signature[],
  place: Place,
): Sketch["call"] {
  const { declaration, parameters, thisParameter } = signature;
  if (others.length > 0 || declaration?.getSourceFile().isDeclarationFile) return undefined;
  const fixed = (declaration?.parameters.filter(ts.isParameter) ?? [])
    .slice(thisParameter ? 1 : 0)
    .filter((each) => !each.dotDotDotToken);
  const required = fixed.filter((each) => !checker.isOptionalParameter(each)).length;
  const types = parameters.slice(0, fixed.length).map((parameter) => checker.getTypeOfSymbol(parameter));
  const result = signature.getReturnType();
  return {
    parameters: types.map((type, k) => place(k < required ? type : checker.getNullableType(type, TypeFlags.Undefined))),
    required,
    result: place(result.flags & TypeFlags.Void ? checker.getAnyType() : result),
  };
}

function collectionOf(checker: ts.TypeChecker, type: ts.Type, place: Place): Sketch | undefined {
  const parts = (): readonly ts.Type[] => checker.getTypeArguments(type as ts.TypeReference);
  const tuple = checker.isTupleType(type) ? (type as ts.TupleTypeReference).target : undefined;
  if (tuple && !(tuple.combinedFlags & ts.ElementFlags.Variable)) {
    return {
      kind: "an array",
      members: parts()
        .slice(0, tuple.fixedLength)
        .map((part, k) => [String(k), place(part)]),
    };
  }
  const element = type.getProperty("length") && type.getNumberIndexType();
  if (element) return { kind: "an array", each: place(element) };
  const symbol = type.getSymbol();
  const kind = symbol && isAmbient(symbol) ? COLLECTIONS.get(symbol.name) : undefined;
  const held = kind === "a Map" ? parts()[1] : kind && parts()[0];
  return held ? { kind, each: place(held) } : undefined;
}

function objectOf(checker: ts.TypeChecker, type: ts.Type, place: Place): Sketch {
  const members = type.getProperties().flatMap((property): [string, number][] => {
    const isWanted = property.flags & DATA || !isAmbient(property);
    // TypeScript's names for private and symbol keys.
    if (!isWanted || isPrivate(property) || /^(#|__[#@])/.test(property.name)) return [];
    const part = checker.getTypeOfSymbol(property);
    // A package's types lead on to thousands more.
    const isFollowed = !isAmbient(property) || isLibrarySymbol(property) || unionMembers(part).every(primitiveOf);
    return isFollowed ? [[property.name, place(part)]] : [];
  });
  // An enum holds its numbers beside the names that they index.
  const isEnum = ((type.getSymbol()?.flags ?? 0) & SymbolFlags.Enum) !== 0;
  const entry = isEnum ? undefined : (type.getStringIndexType() ?? type.getNumberIndexType());
  if (!entry && type.getProperties().length === 0) return {};
  const symbol = type.getSymbol();
  const className = symbol && symbol.flags & SymbolFlags.Class && !isAmbient(symbol) ? symbol.name : undefined;
  return { kind: "an object", className, members, each: entry && place(entry) };
}

function isPrivate({ valueDeclaration }: ts.Symbol): boolean {
  return !!valueDeclaration && (ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.Private) !== 0;
}

function isAmbient({ declarations }: ts.Symbol): boolean {
  return declarations?.[0]?.getSourceFile().isDeclarationFile ?? false;
}
