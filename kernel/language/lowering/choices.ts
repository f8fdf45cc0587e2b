/** Corrects the places where TypeScript picks one type for several values, and would keep the sizes of only one. */
import ts from "typescript";
import { resultsOf } from "../compiler/flow";
import { isPlainAssignment, withoutParentheses, withParentheses } from "../compiler/tree";
import { type Held, Join, typeOfHeld, withOpenSizes } from "../types/held";
import { type ArrayType, arrayTypeOf, certainArrayOf, isLibraryNode, unionMembers } from "../types/library";
import { arraysOf, elementTypeOf, loosened, statesTruly } from "../types/loose";
import { isAny } from "../types/overloading";
import { signaturesFor } from "../types/signatures";
import type { Lowering } from "./lowering";
import { carrying, type HeldType, type Retyping } from "./plan";
import { lenderFor } from "./retyper";
import type { CallSite, Site } from "./sites";
import type { Written } from "./written";

/** A list of more kinds of value than this is not compared pair by pair. */
const MOST_TYPES = 64;
/** The element types that are read as plain numbers. */
const NUMBERS = ["i32", "f32", "f64"];

const TAKE_ELEMENTS = ["concat", "with", "toSpliced", "includes", "indexOf", "lastIndexOf", "has"];

export class Choices {
  /** @param looksAhead As for `Follower`. */
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly lowering: Lowering,
    private readonly written: Written,
    private readonly looksAhead: boolean,
  ) {}

  retypingsOf(site: Site): Retyping[] {
    if (site.kind === "choice" && site.operands.length > 1) return this.asTuple(site) ?? this.amongAlternatives(site);
    if (site.kind === "call") return this.inFold(site) ?? this.inListMethod(site) ?? this.inCall(site);
    return (site.kind === "variable" || site.kind === "choice") && this.isOnlyOneOfMany(site)
      ? [{ operand: 0, to: "loose" }]
      : [];
  }

  /** A parameter's default value, or the first value of a variable that is not followed since it may be no array. */
  private isOnlyOneOfMany(site: Site): boolean {
    const [type] = this.typesOf(site);
    const kinds = new Set(unionMembers(type).map((member) => arrayTypeOf(this.checker, member)?.kind));
    return (!ts.isVariableDeclaration(site.node) || kinds.size > 1) && this.hasSizes(type);
  }

  /** `list.concat(others)` and its kin take arrays of other sizes, and leave the list as it is. */
  private inListMethod(site: CallSite): Retyping[] | undefined {
    const { checker } = this;
    const [callee, ...given] = this.lowering.operandsOf(site);
    if (!ts.isPropertyAccessExpression(callee) || !TAKE_ELEMENTS.includes(callee.name.text)) return undefined;
    const element = elementTypeOf(checker, checker.getTypeAtLocation(this.receiverOf(site, callee)));
    const differs = (argument: ts.Expression): boolean => {
      const type = checker.getTypeAtLocation(argument);
      return !statesTruly(checker, element!, elementTypeOf(checker, type) ?? type);
    };
    return element && given.some(differs) ? [{ operand: 0, to: "loose" }] : undefined;
  }

  /** Without the cast that the call's own plan has put around it. */
  private receiverOf(site: CallSite, { expression }: ts.PropertyAccessExpression): ts.Expression {
    const isWrapped = this.lowering.planOf(site).retyped?.some(({ operand }) => operand === 0);
    return isWrapped
      ? ((expression as ts.Expression as ts.AsExpression).expression as ts.AsExpression).expression
      : expression;
  }

  /** `return [Q, R]` gives several results, and each keeps its own type. */
  private asTuple(site: Site): Retyping[] | undefined {
    const { checker } = this;
    if (!ts.isArrayLiteralExpression(site.node) || site.node.elements.some(ts.isSpreadElement)) return undefined;
    const { parent } = withParentheses(this.lowering.current(site.node));
    const fn = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
    const isResult = !!fn && ts.isFunctionLike(fn) && !fn.type;
    if (!isResult && !ts.isArrayLiteralExpression(parent)) return undefined;
    const types = this.typesOf(site);
    const kinds = new Set(types.map((type) => arrayTypeOf(checker, type)?.kind));
    if (![...kinds].some(Boolean) || new Set(types).size === 1) return undefined;
    if (isResult && !ts.isCallOrNewExpression(fn.parent) && !checker.getContextualType(fn as ts.Expression)) {
      // The sizes are left to sizes/, which stops no cell: as items of a plain list, these never clashed.
      const loose = types.flatMap((type, operand) => (this.hasSizes(type) ? [{ operand, to: "loose" } as const] : []));
      return [...loose, { to: "openTuple" }];
    }
    return kinds.size > 1 && !types.some(isAny) && this.isUntyped(site.node) ? [{ to: "tuple" }] : undefined;
  }

  private isUntyped(list: ts.Expression): boolean {
    const expected = this.checker.getContextualType(this.lowering.current(list));
    return !expected || !this.checker.isTupleType(expected) || this.lowering.current(list) !== list;
  }

  /** Of `Vector<3>` and `Vector<number>`, which fit each other, TypeScript keeps whichever it met first. */
  private amongAlternatives(site: Site): Retyping[] {
    const { checker } = this;
    const { parent } = site.node;
    const isUnpacked = ts.isVariableDeclaration(parent)
      ? !ts.isIdentifier(parent.name)
      : isPlainAssignment(parent) && ts.isArrayLiteralExpression(parent.left);
    if (isUnpacked && ts.isArrayLiteralExpression(site.node)) return [];
    const members = this.lowering.operandsOf(site).map((operand) => {
      const type = checker.getTypeAtLocation(operand);
      const isSpread = ts.isSpreadElement(
        ts.findAncestor(operand.parent, ({ pos, end }) => pos !== operand.pos || end !== operand.end)!,
      );
      return unionMembers((isSpread && type.getNumberIndexType()) || type).filter(
        ({ flags }) => flags & ts.TypeFlags.Object,
      );
    });
    const all = [...new Set(members.flat())];
    const hides = (type: ts.Type): boolean =>
      all.length > MOST_TYPES ||
      all.some((other) => !statesTruly(checker, type, other) && checker.isTypeAssignableTo(other, type));
    const hiding = new Set(all.length > 1 ? all.filter((type) => this.hasSizes(type) && hides(type)) : []);
    return members.flatMap((types, operand) =>
      types.some((type) => hiding.has(type)) ? [{ operand, to: "loose" }] : [],
    );
  }

  /** The total of a `reduce` is a variable that is given the first value, and then each result of the callback. */
  private inFold(site: CallSite): Retyping[] | undefined {
    const { checker } = this;
    const [callee, callback, first] = this.lowering.operandsOf(site);
    if (!ts.isPropertyAccessExpression(callee) || !/^reduce(Right)?$/.test(callee.name.text)) return undefined;
    const list = this.receiverOf(site, callee);
    const element = elementTypeOf(checker, checker.getTypeAtLocation(list));
    const start = first ? checker.getTypeAtLocation(first) : element;
    const arrays = start && arraysOf(checker, start);
    if (!element || site.node.typeArguments) return undefined;
    if (!arrays)
      return first && this.leavesNumbers(site, first, callback) ? [{ operand: 2, to: { held: "any" } }] : undefined;

    const lend = lenderFor(checker, this.lowering);
    const join = new Join(checker, lend);
    for (const array of arrays) join.add(array, undefined);
    const unchanged = JSON.stringify(join.held);
    const previous = this.lowering.planOf(site).retyped?.at(-1)?.to as HeldType | undefined;
    join.addHeld(previous?.carried);
    if (this.looksAhead) join.addHeld(this.resultsOfCallback(callback, join.held));
    const { held } = join;
    const isMixed = (arraysOf(checker, element)?.length ?? 0) > 1;
    if (
      !isMixed &&
      arrays.length === 1 &&
      JSON.stringify(held) === unchanged &&
      !this.isResized(callback, start, previous?.carried)
    )
      return [];
    const total = carrying(held, previous, this.looksAhead);
    if (!first) return [{ operand: 0, to: { ...total, isList: true } }];
    // The first overload takes the total for one of the elements.
    const isMistaken =
      this.hasSizes(element) && (isMixed || checker.isTypeAssignableTo(typeOfHeld(checker, held, lend), element));
    return [...(isMistaken ? [{ operand: 0, to: "loose" } as const] : []), { operand: 2, to: total }];
  }

  /** Whether a total that starts as a number becomes an array, as in `list.reduce((sum, M) => sum + M, 0)`. */
  private leavesNumbers(site: CallSite, first: ts.Expression, callback: ts.Expression): boolean {
    if (!ts.isNumericLiteral(first) || !ts.isFunctionLike(callback)) return false;
    const total = callback.parameters.at(0)?.name.getText();
    const addsArray = (result: ts.Expression): boolean => {
      const operation = this.lowering.siteOf(withoutParentheses(result));
      const operands = operation?.kind === "binary" ? this.lowering.operandsOf(operation) : [];
      const others = operands.filter((operand) => operand.getText() !== total);
      return (
        others.length === 1 && certainArrayOf(this.checker, this.checker.getTypeAtLocation(others[0])) !== undefined
      );
    };
    return this.lowering.planOf(site).retyped !== undefined || resultsOf(callback).some(addsArray);
  }

  /** Sizes that are type parameters are not among the held ones, so they are compared here. */
  private isResized(callback: ts.Expression, start: ts.Type, carried: Held | undefined): boolean {
    if (carried || !this.looksAhead) return carried !== undefined;
    const results = this.resultTypesOf(callback);
    return results ? results.some((type) => !statesTruly(this.checker, start, type)) : this.hasSizes(start);
  }

  private resultTypesOf(callback: ts.Expression): ts.Type[] | undefined {
    if (!ts.isFunctionLike(callback)) return undefined;
    const results = resultsOf(callback).filter((result) => !this.written.fails(result, 0));
    return results.map((result) => this.checker.getTypeAtLocation(result));
  }

  private resultsOfCallback(callback: ts.Expression, start: Held): Held {
    const join = new Join(this.checker, () => undefined);
    const results = this.resultTypesOf(callback)?.map((type) => arraysOf(this.checker, type)) ?? [undefined];
    for (const array of results.flatMap((arrays) => arrays ?? [])) join.add(array, undefined);
    if (results.includes(undefined)) join.addHeld(withOpenSizes(start, () => true));
    return join.held;
  }

  private inCall(site: CallSite): Retyping[] {
    const { checker } = this;
    const [callee, ...given] = this.lowering.operandsOf(site);
    if (given.some(ts.isSpreadElement)) return [];
    const [signature, ...others] = signaturesFor(checker, checker.getTypeAtLocation(callee), given.length);
    if (!signature?.declaration || others.length > 0 || isLibraryNode(signature.declaration)) return [];
    const parameters = given.map((_, position) => signature.getTypeParameterAtPosition(position));
    return given.flatMap((argument, k): Retyping[] => {
      const wanted = arraysOf(checker, parameters[k].getNonNullableType());
      if (!wanted && !parameters[k].isTypeParameter()) return [];
      const type = checker.getTypeAtLocation(argument);
      if (wanted) return this.asFloats(argument, type, wanted).map((held) => ({ operand: k + 1, to: { held } }));
      // Another argument, or a callback's result, is given the same type.
      const shares = (parameter: ts.Type, position: number): boolean =>
        parameter === parameters[k]
          ? !statesTruly(checker, type, checker.getTypeAtLocation(given[position]))
          : parameter.getCallSignatures().some((callback) => callback.getReturnType() === parameters[k]);
      return !site.node.typeArguments && this.hasSizes(type) && parameters.some(shares)
        ? [{ operand: k + 1, to: "loose" }]
        : [];
    });
  }

  /** A parameter that is a plain `Vector` or `Matrix` takes any array of real numbers. */
  private asFloats(argument: ts.Expression, type: ts.Type, wanted: readonly ArrayType[]): Held[] {
    const arrays = arraysOf(this.checker, type);
    const dtypes = arrays?.flatMap(({ elements }) => unionMembers(elements)) ?? [];
    const isNumber = (dtype: ts.Type): boolean => dtype.isStringLiteral() && NUMBERS.includes(dtype.value);
    if (!arrays || arrays.every(({ dtype }) => dtype === "f64") || !dtypes.every(isNumber)) return [];
    if (!wanted.every(({ dtype }) => dtype === "f64")) return [];
    const from = this.lowering.nodes.indexOf(this.lowering.siteOf(argument)?.node ?? argument);
    const join = new Join(this.checker, lenderFor(this.checker, this.lowering));
    const elements = this.checker.getStringLiteralType("f64");
    for (const array of arrays) join.add({ ...array, elements }, from >= 0 && arrays.length === 1 ? from : undefined);
    return [join.held];
  }

  private hasSizes(type: ts.Type): boolean {
    return loosened(this.checker, type) !== type;
  }

  private typesOf(site: Site): ts.Type[] {
    return this.lowering.operandsOf(site).map((operand) => this.checker.getTypeAtLocation(operand));
  }
}
