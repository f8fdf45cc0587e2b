/** The call that the cursor is in, and which of its overloads suit what has been typed so far. */
import ts from "typescript";
import type { CallHelp } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { calleeName } from "../compiler/tree";
import { arrayTypeOf, constraintOf, isSparseType, unionMembers } from "../types/library";
import { callSignaturesOf, signaturesFor } from "../types/signatures";
import { documentationOf, summaryOf } from "./documentation";
import { isRestParameter, signatureText } from "./signature-text";

/** A node of the parsed tree, whose shape lowering has not changed. */
export type Call = ts.CallExpression | ts.NewExpression;

const { TypeFlags } = ts;

/** The innermost call whose arguments the cursor is among. */
export function callAround({ parsed }: BoundSource, offset: number): Call | undefined {
  return parsed.nodes.filter(ts.isCallOrNewExpression).find(({ arguments: list, end }) => {
    const isClosed = parsed.file.text[end - 1] === ")" && list?.end !== end;
    return list && list.pos <= offset && (offset < end || !isClosed);
  });
}

/** Whether an object literal can stand for the type. It cannot for a class, a list or a function. */
export function isOptionsType(type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.every(isOptionsType);
  if (!(type.flags & TypeFlags.Object) || (type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) return false;
  const isList = type.getNumberIndexType() || type.getProperties().some(({ name }) => name.startsWith("__@iterator"));
  return !isList && type.getCallSignatures().length === 0;
}

/**
 * A function's signatures in the order in which a reader wants them, which is not the checker's: those that are only for
 * sparse arrays go last, and before them those that must be given options.
 */
export function commonestFirst(checker: ts.TypeChecker, callee: ts.Type): ts.Signature[] {
  const rarity = (signature: ts.Signature): number => {
    if (unionMembers(signature.getTypeParameterAtPosition(0)).every((type) => isSparseType(checker, type))) return 2;
    const last = signature.parameters.at(-1)?.valueDeclaration;
    return last && ts.isParameter(last) && last.name.getText() === "options" && !checker.isOptionalParameter(last)
      ? 1
      : 0;
  };
  return callSignaturesOf(callee).toSorted((a, b) => rarity(a) - rarity(b));
}

export class Calls {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly source: BoundSource,
  ) {}

  /** There is none in the body of a callback, which is code of its own. */
  helpAt(offset: number): CallHelp | undefined {
    const call = callAround(this.source, offset);
    const isInBody = (node: ts.Node): boolean =>
      ts.isBlock(node) && node.pos >= call!.pos && node.statements.pos <= offset && offset < node.end;
    if (!call || this.source.parsed.nodes.some(isInBody)) return undefined;
    const position = positionIn(call, offset);
    const signatures = this.overloadsOf(call, position);
    if (signatures.length === 0) return undefined;
    const callee = calleeName(call);
    const name = `${ts.isNewExpression(call) ? "new " : ""}${ts.isMemberName(callee) ? callee.text : ""}`;
    const forms = signatures.map((signature) => {
      const { text, parameters } = signatureText(this.checker, name, signature);
      return { text, current: parameters[parameterAt(signature, position)] };
    });
    const symbol = this.checker.getSymbolAtLocation(this.twin(callee));
    const own = symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    const declarations = [
      ...signatures.slice(0, 1).flatMap((each) => each.declaration ?? []),
      ...(own?.declarations ?? []),
    ];
    return {
      start: call.arguments!.pos,
      forms: forms.filter((form, k) => forms.findIndex(({ text }) => text === form.text) === k),
      summary: summaryOf(documentationOf(declarations)),
    };
  }

  /** The callee's signatures, with those first that take the arguments so far and have a parameter at `position`. */
  overloadsOf(call: Call, position = 0): ts.Signature[] {
    const callee = this.typeOf(call.expression).getNonNullableType();
    const signatures = ts.isNewExpression(call)
      ? callee.getConstructSignatures()
      : commonestFirst(this.checker, callee);
    // Of two that fit as well, the one that needs no further argument comes first.
    const count = Math.max(call.arguments?.length ?? 0, position + 1);
    const complete = new Set(signaturesFor(this.checker, callee, count));
    const misfits = new Map(
      signatures.map((each) => [each, this.misfitsOf(call, each, position) + (complete.has(each) ? 0 : 0.1)]),
    );
    return signatures.toSorted((a, b) => misfits.get(a)! - misfits.get(b)!);
  }

  /** How many of the arguments the signature cannot take. The one being typed counts for less. */
  misfitsOf(call: Call, signature: ts.Signature, position: number): number {
    const given = call.arguments ?? [];
    let count = position > 0 && parameterAt(signature, position) < 0 ? 1 : 0;
    for (const [k, argument] of given.entries()) {
      if (ts.isSpreadElement(argument)) break;
      if (parameterAt(signature, k) < 0) count++;
      else if (!this.mayFit(argument, signature.getTypeParameterAtPosition(k))) count += k === position ? 0.5 : 1;
    }
    return count;
  }

  /** Goes by the kind of value alone, since sizes and element types are inferred only for a finished call. */
  private mayFit(argument: ts.Expression, parameter: ts.Type): boolean {
    const { checker } = this;
    const wanted = unionMembers(constraintOf(checker, parameter));
    const isOpen = ({ flags }: ts.Type): boolean =>
      !!(flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Instantiable));
    if (wanted.some(isOpen)) return true;
    if (ts.isObjectLiteralExpression(argument))
      return wanted.some(isOptionsType) && this.takesOptions(argument, wanted);
    const type = this.typeOf(argument);
    if (isOpen(type) && !arrayTypeOf(checker, type)) return true;
    const kind = arrayTypeOf(checker, type)?.kind;
    return wanted.some((member) => {
      const array = arrayTypeOf(checker, member);
      if (array) return array.kind === kind;
      if (type.getCallSignatures().length > 0) return member.getCallSignatures().length > 0;
      if (checker.isArrayLikeType(type) && checker.isArrayLikeType(member)) return true;
      return checker.isTypeAssignableTo(type, member);
    });
  }

  /** Whether the options are known ones. It also tells `{ per: "row" }` from `{ per: "col" }`. */
  private takesOptions({ properties }: ts.ObjectLiteralExpression, wanted: readonly ts.Type[]): boolean {
    if (wanted.some((type) => type.getStringIndexType())) return true;
    return properties.filter(ts.isPropertyAssignment).every(({ name, initializer }) => {
      if (!ts.isIdentifier(name)) return true;
      const declared = wanted.flatMap((type) => type.getProperty(name.text) ?? []);
      const types = declared.flatMap((property) => unionMembers(this.checker.getTypeOfSymbol(property)));
      const isSaid = (type: ts.Type): boolean =>
        !ts.isStringLiteralLike(initializer) || !type.isStringLiteral() || type.value === initializer.text;
      return types.some((type) => !(type.flags & TypeFlags.Undefined) && isSaid(type));
    });
  }

  private typeOf(expression: ts.Expression): ts.Type {
    return this.checker.getTypeAtLocation(this.source.lowering.current(this.twin(expression)));
  }

  private twin<T extends ts.Node>(node: T): T {
    return this.source.nodes[this.source.parsed.nodes.indexOf(node)] as T;
  }
}

/** Which argument the cursor is in. Each starts just after the comma before it. */
export function positionIn({ arguments: list }: Call, offset: number): number {
  if (!list) return 0;
  if (list.hasTrailingComma && list.end <= offset) return list.length;
  return Math.max(0, list.filter(({ pos }) => pos <= offset).length - 1);
}

/** The parameter that takes the argument at `position`, or −1. */
function parameterAt({ parameters }: ts.Signature, position: number): number {
  if (position < parameters.length) return position;
  return parameters.length > 0 && isRestParameter(parameters.at(-1)!) ? parameters.length - 1 : -1;
}
