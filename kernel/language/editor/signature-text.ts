/** Signatures as a manual would print them. The library's own are full of types that only the checker needs. */
import ts from "typescript";
import type { Span } from "../../../wire/editor";
import {
  type ArrayType,
  arrayTypeOf,
  isComputedSize,
  isLibraryNode,
  isLibrarySymbol,
  sizeArgumentOf,
  unionMembers,
} from "../types/library";
import { readable, typeText } from "../types/type-text";

const { TypeFlags } = ts;
const MOST_DEPTH = 5;
const MOST_LITERALS = 5;
const ARRAY_NAMES = { matrix: "Matrix", vector: "Vector", sparse: "SparseMatrix" };
const SIZE_FORMULAS: Readonly<Record<string, (a: string, b: string) => string>> = {
  AddSizes: (a, b) => `${a} + ${b}`,
  SubtractSizes: (a, b) => `${a} - ${b}`,
  MultiplySizes: (a, b) => `${a} * ${b}`,
  MinSize: (a, b) => `min(${a}, ${b})`,
  ThinSize: (a, b) => `min(${a}, ${b})`,
};

export interface SignatureText {
  readonly text: string;
  /** Where each parameter is in `text`. */
  readonly parameters: readonly Span[];
  readonly result: string;
}

export function signatureText(checker: ts.TypeChecker, name: string, signature: ts.Signature): SignatureText {
  const { declaration, typeParameters = [] } = signature;
  const isOurs = declaration !== undefined && isLibraryNode(declaration);
  const plain = new PlainTypes(checker, signature);
  const print = (type: ts.Type): string => (isOurs ? plain.print(type) : fullText(checker, type));
  // The library's type parameters are sizes and element types, which the rest of the signature makes plain.
  const generics = isOurs ? [] : typeParameters.map((type) => fullText(checker, type));
  let text = `${name}${generics.length > 0 ? `<${generics.join(", ")}>` : ""}(`;
  const parameters = signature.parameters.map((parameter, k) => {
    const start = (text += k > 0 ? ", " : "").length;
    text += parameterText(checker, parameter, print);
    return { start, end: text.length };
  });
  const result = print(signature.getReturnType());
  return { text: `${text}): ${result}`, parameters, result };
}

export function isRestParameter({ valueDeclaration: node }: ts.Symbol): boolean {
  return node !== undefined && ts.isParameter(node) && node.dotDotDotToken !== undefined;
}

function parameterText(checker: ts.TypeChecker, parameter: ts.Symbol, print: (type: ts.Type) => string): string {
  const node = parameter.valueDeclaration;
  const declared = node && ts.isParameter(node) ? node : undefined;
  const type = print(checker.getTypeOfSymbol(parameter));
  // A pattern has no name of its own.
  const name = declared && !ts.isIdentifier(declared.name) ? "{…}" : parameter.name;
  if (declared && checker.isOptionalParameter(declared)) return `${name}?: ${type.replace(/ \| undefined$/, "")}`;
  return `${isRestParameter(parameter) ? "..." : ""}${name}: ${type}`;
}

function fullText(checker: ts.TypeChecker, type: ts.Type): string {
  const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
  return readable(checker.typeToString(type, undefined, flags));
}

/** Prints the types of one of the library's signatures: sizes stay, and what computes a type gives way to its bound. */
class PlainTypes {
  /** The type parameters that an argument gives directly, as `dtype: D` does. Other element types are left unsaid. */
  private readonly given: ReadonlySet<ts.Type>;

  constructor(
    private readonly checker: ts.TypeChecker,
    signature: ts.Signature,
  ) {
    this.given = new Set(signature.parameters.flatMap((parameter) => unionMembers(checker.getTypeOfSymbol(parameter))));
  }

  print(type: ts.Type, depth = 0): string {
    const options = this.optionsOf(type, depth);
    const isUnion = options.filter((text) => text !== "undefined").length > 1;
    return options.map((text) => (isUnion && text.includes("=>") ? `(${text})` : text)).join(" | ");
  }

  /** The members of a union, without those that go without saying. */
  private optionsOf(type: ts.Type, depth: number): string[] {
    const texts = new Set(this.allOptionsOf(type, depth));
    if (texts.has("true") && texts.delete("false") && texts.delete("true")) texts.add("boolean");
    const has = (pattern: RegExp): boolean => [...texts].some((text) => pattern.test(text));
    const [hasArray, hasList] = [has(/^(Vector|Matrix)\b(?!.*\[\]$)/), has(/\[\]$/)];
    // A plain list or a sparse row goes wherever an array does, and any iterable wherever a list does.
    const isImplied = (text: string): boolean =>
      (hasArray && /\[\]$|^SparseVector\b/.test(text)) ||
      ((hasArray || hasList) && /^(Iterable|ArrayLike)</.test(text));
    const kept = [...texts].filter((text) => !isImplied(text) && text !== "undefined");
    return texts.has("undefined") ? [...kept, "undefined"] : kept;
  }

  private allOptionsOf(type: ts.Type, depth: number): string[] {
    const { checker } = this;
    if (depth > MOST_DEPTH) return ["…"];
    if (type.isUnion()) {
      const isLong = type.types.filter((member) => member.isLiteral()).length > MOST_LITERALS;
      return isLong ? [typeText(checker, type)] : type.types.flatMap((member) => this.allOptionsOf(member, depth));
    }
    const size = sizeArgumentOf(checker, type);
    if (size) return [this.printSize(size)];
    if (type.flags & TypeFlags.Instantiable) return this.genericOptionsOf(type, depth);
    const array = arrayTypeOf(checker, type);
    if (array) return [this.printArray(array)];
    // The rest of an intersection only pins the length of a list.
    if (type.isIntersection()) return this.allOptionsOf(type.types[0], depth);
    if (checker.isTupleType(type) && checker.getTypeArguments(type as ts.TypeReference).length < 2) return [];
    return [type.flags & TypeFlags.Object ? this.printObject(type, depth) : typeText(checker, type)];
  }

  private genericOptionsOf(type: ts.Type, depth: number): string[] {
    if (type !== bare(type)) return this.allOptionsOf(bare(type), depth);
    if (type.aliasSymbol && /^Scalar/.test(type.aliasSymbol.name)) return ["Scalar"];
    const bound = type.isTypeParameter() ? type.getConstraint() : this.checker.getBaseConstraintOfType(type);
    const isWord = bound && unionMembers(bound).every(({ flags }) => flags & TypeFlags.StringLiteral);
    if (type.isTypeParameter() && (!bound || isWord || bound.flags & TypeFlags.Number)) return [type.symbol.name];
    const isTelling = bound && bound !== type && !(bound.flags & (TypeFlags.Unknown | TypeFlags.Never));
    return isTelling ? this.allOptionsOf(bound, depth + 1) : [type.aliasSymbol?.name ?? "unknown"];
  }

  private printArray({ kind, sizes, dtype, elements }: ArrayType): string {
    const isSaid = dtype ? dtype !== "f64" : this.given.has(bare(elements));
    const parts = [...sizes.map((size) => this.printSize(size)), ...(isSaid ? [typeText(this.checker, elements)] : [])];
    return ARRAY_NAMES[kind] + (parts.every((part) => part === "number") ? "" : `<${parts.join(", ")}>`);
  }

  private printSize(size: ts.Type): string {
    if (size !== bare(size)) return this.printSize(bare(size));
    if (size.isNumberLiteral()) return String(size.value);
    if (size.flags & TypeFlags.TypeParameter) return size.symbol.name;
    const formula = isComputedSize(size) ? SIZE_FORMULAS[size.aliasSymbol?.name ?? ""] : undefined;
    const [a, b] = size.aliasTypeArguments?.map((each) => this.printSize(each)) ?? [];
    // A formula inside another would need brackets, and is not worth them.
    return formula && ![a, b].some((part) => part === "number" || part.includes(" ")) ? formula(a, b) : "number";
  }

  private printObject(type: ts.Type, depth: number): string {
    const { checker } = this;
    const inner = (part: ts.Type): string => this.print(part, depth + 1);
    const parts = (): string[] => checker.getTypeArguments(type as ts.TypeReference).map(inner);
    if (checker.isTupleType(type)) return `[${parts().join(", ")}]`;
    if (checker.isArrayType(type)) return /^[^(]* \| |=>/.test(parts()[0]) ? `(${parts()[0]})[]` : `${parts()[0]}[]`;
    const [call] = type.getCallSignatures();
    if (call) {
      const parameters = call.parameters.map((parameter) => parameterText(checker, parameter, inner));
      return `(${parameters.join(", ")}) => ${inner(call.getReturnType())}`;
    }
    const { objectFlags } = type as ts.ObjectType;
    const isNamed = objectFlags & (ts.ObjectFlags.ClassOrInterface | ts.ObjectFlags.Reference);
    const symbol = isNamed ? type.symbol : type.aliasSymbol;
    if (isLibrarySymbol(symbol)) return symbol!.name;
    if (objectFlags & ts.ObjectFlags.Reference) {
      const { typeParameters = [] } = (type as ts.TypeReference).target;
      const isWanted = typeParameters.length > 0 && !/^\w+\dArray$|^Uint8/.test(type.symbol.name);
      return type.symbol.name + (isWanted ? `<${parts()[0]}>` : "");
    }
    const properties = isNamed ? [] : type.getProperties();
    if (!isNamed && type.getStringIndexType()) return "{ [name]: … }";
    if (properties.length === 0) return typeText(checker, type);
    const members = properties.map((property) => {
      const text = inner(checker.getTypeOfSymbol(property));
      const isOptional = property.flags & ts.SymbolFlags.Optional;
      return isOptional ? `${property.name}?: ${text.replace(/ \| undefined$/, "")}` : `${property.name}: ${text}`;
    });
    return `{ ${members.join("; ")} }`;
  }
}

/** `T` for `NoInfer<T>`. */
function bare(type: ts.Type): ts.Type {
  return type.flags & TypeFlags.Substitution ? (type as ts.SubstitutionType).baseType : type;
}
