/** Describes typed expressions to the rule table that the library also consults at run time. */
import ts from "typescript";
import type { Operand } from "../../../src/rules";
import { noteOf, rangeOf } from "../compiler/notation";
import { withoutParentheses } from "../compiler/tree";
import {
  arrayTypeOf,
  constraintOf,
  isComplexType,
  sizeArgumentOf,
  sparseRowOf,
  unionMembers,
  withUnionsNamed,
} from "./library";
import { isNullish } from "./overloading";
import { readsLibraryMember } from "./sizes";
import { typeText } from "./type-text";

const UNKNOWN: Operand = { kind: "unknown" };
const LONGEST_TEXT = 200;

/** Whether every value of the type is a primitive of the kind that `flags` names, branded or not. */
export function isAll(type: ts.Type, flags: ts.TypeFlags): boolean {
  return unionMembers(type).every((member) =>
    member.isIntersection() ? member.types.some((part) => part.flags & flags) : member.flags & flags,
  );
}

/**
 * How far to go in finding fault, to explain what TypeScript has already rejected. With "objects", an object of no known
 * kind is foreign, though its type may be only an interface of something that the library takes. With "unions", a size
 * such as `2 | 3` also differs from every other.
 */
export type Scrutiny = "objects" | "unions";

export class OperandDescriber {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly scrutiny?: Scrutiny,
  ) {}

  ofExpression(expression: ts.Expression, type?: ts.Type): Operand {
    const bare = withoutParentheses(expression);
    if (ts.isNumericLiteral(bare)) return { kind: "number", value: Number(bare.text) };
    if (noteOf(bare) === "from end")
      return { ...this.ofType(this.checker.getTypeAtLocation(bare)), countsFromEnd: true };
    const [start, stop, step] = rangeOf(bare)?.map((part) => part && this.ofExpression(part)) ?? [];
    if (noteOf(bare) === "range") return { kind: "other", typeName: "a range", range: [start, stop, step] };
    if (ts.isArrayLiteralExpression(bare) && !bare.elements.some(ts.isSpreadElement)) {
      const items = bare.elements.map((element) => this.ofExpression(element));
      return { kind: "list", shape: [items.length], items };
    }
    const operand = this.ofType(
      type ?? this.checker.getTypeAtLocation(expression),
      readsLibraryMember(this.checker, bare),
    );
    const isWorthQuoting = operand.shape !== undefined && expression.end - expression.pos < LONGEST_TEXT;
    return isWorthQuoting ? { ...operand, text: expression.getText() } : operand;
  }

  /** Any number fits a `Size<3>`, so one counts as 3 only where `trustsSize` says that it comes straight from a shape. */
  ofType(given: ts.Type, trustsSize: boolean = false): Operand {
    const { checker } = this;
    const type = constraintOf(checker, given);
    const literal = (trustsSize && sizeArgumentOf(checker, type)) || type;
    if (literal.isNumberLiteral()) return { kind: "number", value: literal.value };
    if (type.isStringLiteral()) return { kind: "string", value: type.value };
    if (isAll(type, ts.TypeFlags.NumberLike)) return { kind: "number" };
    if (isAll(type, ts.TypeFlags.StringLike)) return { kind: "string" };
    if (isAll(type, ts.TypeFlags.BooleanLike)) return { kind: "boolean" };
    if (isAll(type, ts.TypeFlags.BigIntLike)) return { kind: "other", typeName: "a bigint" };
    if (isNullish(type)) return { kind: "other", typeName: type.flags & ts.TypeFlags.Null ? "null" : "undefined" };
    if (isComplexType(checker, type)) return { kind: "complex" };
    const array = arrayTypeOf(checker, type) ?? sparseRowOf(checker, type);
    if (array) return this.scrutiny === "unions" ? withUnionsNamed(array) : array;
    return this.ofList(type) ?? this.ofObject(type);
  }

  private ofList(type: ts.Type): Operand | undefined {
    if (this.checker.isArrayType(type)) return { kind: "list", shape: [undefined] };
    if (!this.checker.isTupleType(type)) return undefined;
    const tuple = type as ts.TupleTypeReference;
    if (tuple.target.combinedFlags & ts.ElementFlags.NonRequired) return { kind: "list", shape: [undefined] };
    const items = this.checker.getTypeArguments(tuple).slice(0, tuple.target.fixedLength);
    const describe = (item: ts.Type): Operand => this.ofType(item);
    return {
      kind: "list",
      shape: [items.length],
      get items(): Operand[] {
        return items.map(describe);
      },
    };
  }

  private ofObject(type: ts.Type): Operand {
    if (!this.scrutiny || !(type.flags & ts.TypeFlags.Object)) return UNKNOWN;
    const symbol = type.getSymbol();
    const isNamed = symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface);
    return { kind: "other", typeName: isNamed ? symbol.name : typeText(this.checker, type) };
  }
}
