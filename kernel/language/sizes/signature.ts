/** Reads from a signature how the sizes of a call's arguments must agree, and what sizes its result has. */
import ts from "typescript";
import type { Extent, Operand } from "../../../src/rules";
import { smaller, plus, times } from "../../../src/rules/formula";
import { asDenseOperand } from "../../../src/rules/plain";
import { countBetween } from "../../../src/rules/results";
import { amountOf, differ, isArray } from "../../../src/rules/wording";
import {
  type ArrayType,
  arrayTypeOf,
  constraintOf,
  extentOf,
  isLibrarySymbol,
  sizeArgumentOf,
  unionMembers,
} from "../types/library";
import { isAll } from "../types/operands";
import { type ArrayFact, asQuantity, type Fact, UNKNOWN } from "./facts";

/** The library's aliases for arithmetic on sizes. */
const ARITHMETIC: Readonly<Record<string, ((a: Extent, b: Extent) => Extent) | undefined>> = {
  AddSizes: plus,
  SubtractSizes: (a, b) => countBetween(b, a),
  MultiplySizes: times,
  MinSize: smaller,
  ThinSize: smaller,
};
/** A result with more properties than this is an object, not a record of results. */
const MOST_FIELDS = 12;

const withoutNoInfer = (type: ts.Type): ts.Type =>
  type.flags & ts.TypeFlags.Substitution ? (type as ts.SubstitutionType).baseType : type;

/** The generic class or interface that a type is an instance of, if its type parameters are only sizes and element types. */
export function genericOf(type: ts.Type): ts.InterfaceType | undefined {
  const { target } = type as Partial<ts.TypeReference>;
  const isPlain = (parameter: ts.Type): boolean =>
    isAll(parameter.getConstraint() ?? parameter, ts.TypeFlags.Number | ts.TypeFlags.StringLiteral);
  return target?.isClassOrInterface() && target.typeParameters?.every(isPlain) ? target : undefined;
}

/** What the type parameters of one call stand for. */
export class Instantiation {
  private readonly sizes = new Map<ts.Type, Extent>();

  /** @param parameters Those that the call decides. Any other stands for itself. */
  constructor(
    private readonly checker: ts.TypeChecker,
    parameters: readonly ts.Type[],
  ) {
    for (const parameter of parameters) this.sizes.set(parameter, undefined);
  }

  /** Takes the sizes of an argument, and gives the array that was expected if they cannot be its. */
  match(parameter: ts.Type, given: Operand): ArrayFact | undefined {
    const options = unionMembers(parameter).map(withoutNoInfer);
    const operand = asDenseOperand(given);
    if (!isArray(operand)) {
      const size = options.find((option) => this.sizes.has(option));
      if (size) this.bind(size, amountOf(operand));
      return undefined;
    }
    const fitting = options.flatMap((option) =>
      option.isTypeParameter() ? [] : (arrayTypeOf(this.checker, option) ?? []),
    );
    const [wanted, ...others] = fitting.filter(({ kind }) => kind === operand.kind);
    if (!wanted || others.length > 0) return undefined;
    const fits = wanted.sizes.every((size, axis) => this.bind(withoutNoInfer(size), operand.shape?.[axis]));
    return fits ? undefined : this.arrayOf(wanted);
  }

  /** Takes the type arguments of the instance whose method is called. */
  assume(parameters: readonly ts.Type[], sizes: readonly Extent[]): void {
    parameters.forEach((parameter, k) => this.sizes.set(parameter, sizes[k]));
  }

  /** What is known of a value of this type. */
  factOf(type: ts.Type, depth: number = 0): Fact {
    const { checker } = this;
    const size = this.sizes.has(type) ? type : sizeArgumentOf(checker, type);
    if (size) return { amount: this.sizeOf(size) };
    if (!(type.flags & ts.TypeFlags.Object)) return UNKNOWN;
    const array = arrayTypeOf(checker, type);
    if (array) return { array: this.arrayOf(array) };
    if (depth > 0) return UNKNOWN;
    if (checker.isTupleType(type)) {
      const items = checker.getTypeArguments(type as ts.TupleTypeReference);
      return {
        items: items.slice(0, (type as ts.TupleTypeReference).target.fixedLength).map((item) => this.factOf(item, 1)),
      };
    }
    const typeArguments =
      genericOf(type) && checker.getTypeArguments(type as ts.TypeReference).map((each) => this.sizeOf(each));
    const fields = type.getProperties();
    if (fields.length > MOST_FIELDS) return { typeArguments };
    return {
      typeArguments,
      fields: new Map(fields.map((field) => [field.name, this.factOf(checker.getTypeOfSymbol(field), 1)])),
    };
  }

  private arrayOf({ kind, sizes }: ArrayType): ArrayFact {
    return { kind, shape: sizes.map((size) => this.sizeOf(withoutNoInfer(size))) };
  }

  /** Tells whether the size can be this one. */
  private bind(size: ts.Type, extent: Extent): boolean {
    const known = this.sizeOf(size);
    if (differ(known, asQuantity(extent))) return false;
    if (this.sizes.has(size) && (known === undefined || typeof extent === "number")) this.sizes.set(size, extent);
    return true;
  }

  private sizeOf(size: ts.Type): Extent {
    if (this.sizes.has(size)) return this.sizes.get(size);
    const { aliasSymbol, aliasTypeArguments: [a, b] = [] } = size;
    const operation = b && isLibrarySymbol(aliasSymbol) ? ARITHMETIC[aliasSymbol!.name] : undefined;
    return operation ? operation(this.sizeOf(a), this.sizeOf(b)) : asQuantity(extentOf(this.checker, size));
  }
}

/** Whether an argument may be meant for a parameter, as far as kinds tell. */
export function maySuit(checker: ts.TypeChecker, parameter: ts.Type, operand: Operand, type: ts.Type): boolean {
  const bound = constraintOf(checker, parameter);
  if (bound.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.TypeParameter)) return true;
  const options = unionMembers(parameter).flatMap((option) => unionMembers(constraintOf(checker, option)));
  if (isArray(operand)) return options.some((option) => arrayTypeOf(checker, option)?.kind === operand.kind);
  if (operand.kind === "list") return options.some((option) => option.getProperty("length"));
  return checker.isTypeAssignableTo(type, bound);
}
