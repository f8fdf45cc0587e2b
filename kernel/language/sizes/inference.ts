/**
 * Works out the sizes that types cannot hold: formulas such as `n + 1`, and the shapes of values that exist. It runs
 * after the type check and changes nothing in it, so what it finds is underlined but never stops a cell.
 */
import ts from "typescript";
import type { Operand } from "../../../src/rules";
import { compareSizes, type Extent, Formula, minus, numberOf, plus, smaller, times } from "../../../src/rules/formula";
import type { CellDiagnostic } from "../../../wire/editor";
import { bodyOf, resultsOf } from "../compiler/flow";
import { isPlainAssignment } from "../compiler/tree";
import type { Site } from "../lowering/sites";
import { isRuledOutByTest } from "../lowering/size-tests";
import { rootOf } from "../lowering/writes";
import { arrayTypeOf, certainArrayOf, extentOf } from "../types/library";
import { isAll } from "../types/operands";
import { isAny } from "../types/overloading";
import { Cell } from "./cell";
import { asQuantity, either, type Fact, FAILED, named, substituted, UNKNOWN, withSizes, withType } from "./facts";
import { Operations, type Verdict } from "./operations";
import { Variables } from "./variables";

/** Each round learns that some loop changes some size, and few cells need three. */
const MOST_ROUNDS = 16;
/** A longer list is data, and its items are not followed. */
const MOST_ITEMS = 32;

const ON_NUMBERS: Readonly<Record<string, ((...numbers: number[]) => number) | undefined>> = {
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "Math.floor": Math.floor,
  "Math.ceil": Math.ceil,
  "Math.round": Math.round,
  "Math.max": Math.max,
};
const ON_FORMULAS: Readonly<Record<string, ((a: Extent, b: Extent) => Extent) | undefined>> = {
  "+": plus,
  "-": minus,
  "*": times,
  "u-": (a) => times(a, -1),
  "Math.min": smaller,
};

export class Inference extends Cell {
  private readonly variables = new Variables(this);
  private readonly operations = new Operations(this);
  private readonly facts = new Map<ts.Node, Fact>();
  private readonly complaints = new Map<ts.Node, CellDiagnostic>();
  private isSettling = false;

  /** What is wrong with the cell's sizes. */
  findings(): CellDiagnostic[] {
    const sites = this.source.lowering.sites.filter(
      ({ kind }) => !["use", "choice", "variable", "literal"].includes(kind),
    );
    const pinned = this.source.parsed.nodes.flatMap((node) => this.pinnedAt(node));
    this.settled(() => {
      for (const site of sites)
        if (!this.isPlainArithmetic(site)) this.factOf(this.original(site.node) as ts.Expression);
      for (const [value, type] of pinned) this.judged(value, this.operations.misfit(value, type) ?? UNKNOWN);
    });
    return [...this.complaints.values()].sort((a, b) => a.start - b.start);
  }

  /** What is known of an expression, or a declared name, of the checked tree. */
  about(checked: ts.Node): Fact {
    const node = this.original(checked as ts.Expression);
    return (node && this.settled(() => this.factOf(node))) ?? UNKNOWN;
  }

  /** What a top-level variable holds once the cell has run. */
  atEnd(symbol: ts.Symbol): Fact {
    return this.settled(() => this.variables.atEnd(symbol)) ?? UNKNOWN;
  }

  /** The result of one of the cell's functions: its body's, with the arguments in the place of its parameters. */
  resultOf(checked: ts.SignatureDeclaration, given: readonly Fact[]): Fact {
    const fn = this.original(checked) as ts.FunctionLikeDeclaration | undefined;
    const results = fn ? resultsOf(fn) : [];
    if (!fn || results.length === 0 || fn.asteriskToken || ts.getCombinedModifierFlags(fn) & ts.ModifierFlags.Async)
      return UNKNOWN;
    const found = this.settled(() => ({
      result: results.map((result) => this.factOf(result)).reduce(either),
      parameters: fn.parameters.map(({ name, dotDotDotToken }) =>
        ts.isIdentifier(name) && !dotDotDotToken ? this.factOf(name) : UNKNOWN,
      ),
    }));
    if (!found) return UNKNOWN;
    const values = new Map<string | undefined, Extent>();
    const sizesOf = ({ array, amount }: Fact = UNKNOWN): readonly Extent[] => array?.shape ?? [amount];
    found.parameters.forEach((parameter, k) => {
      if (parameter.array?.kind !== given[k]?.array?.kind) return;
      sizesOf(parameter).forEach((size, axis) => {
        const id = size instanceof Formula ? size.only?.id : undefined;
        const value = sizesOf(given[k])[axis];
        // The body took its parameters to be positive, as in `v[k:]`.
        if (compareSizes(value, 0) !== -1) values.set(id, values.get(id) ?? value);
      });
    });
    const owner = ts.isClassElement(fn) || ts.isObjectLiteralElement(fn) ? fn.parent : fn;
    return withSizes(found.result, (size) =>
      substituted(size, (quantity) =>
        this.isMadeIn(owner, quantity) ? values.get(quantity.id) : Formula.of(quantity),
      ),
    );
  }

  factOf(expression: ts.Expression): Fact {
    const known = this.facts.get(expression);
    if (known) return known;
    // A function may call itself.
    this.facts.set(expression, UNKNOWN);
    const fact = this.workOut(expression);
    this.facts.set(expression, fact);
    return fact;
  }

  /** Asks until what was assumed of loops on the way has proved true. */
  private settled<T>(ask: () => T): T | undefined {
    if (this.isSettling) return ask();
    this.isSettling = true;
    try {
      for (let round = 0; round < MOST_ROUNDS; round++) {
        const answer = ask();
        if (this.variables.confirm()) return answer;
        this.facts.clear();
        this.complaints.clear();
      }
      return undefined;
    } finally {
      this.isSettling = false;
    }
  }

  private workOut(node: ts.Expression): Fact {
    if (ts.isNumericLiteral(node)) return { amount: Number(node.text) };
    if (ts.isLiteralExpression(node) || ts.isFunctionLike(node) || ts.isOmittedExpression(node)) return UNKNOWN;
    if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isSatisfiesExpression(node)) {
      return this.factOf(node.expression);
    }
    if (ts.isArrayLiteralExpression(node)) {
      const isFollowed = node.elements.length <= MOST_ITEMS && !node.elements.some(ts.isSpreadElement);
      return isFollowed ? { items: node.elements.map((item) => this.factOf(item)) } : UNKNOWN;
    }
    if (ts.isObjectLiteralExpression(node)) return this.ofRecord(node);
    const site = this.source.lowering.siteOf(this.twin(node));
    // Where a long chain was cut, the left operand is a stand-in.
    if (site?.kind === "binary" && !this.original(site.operands[0])) return UNKNOWN;
    if (site && this.isPlainArithmetic(site)) return this.ofNumbers(site.operator, this.operandsOf(site));
    const fact = site && site.kind !== "use" && site.kind !== "choice" ? this.ofSite(site, node) : this.ofOther(node);
    if (fact === FAILED || (ts.isIdentifier(node) && this.isTarget(node))) return fact;
    const type = this.typeOf(node);
    const array = arrayTypeOf(this.checker, type);
    const mayBeArray = isAny(type) || certainArrayOf(this.checker, type.getNonNullableType());
    const typed = withType(mayBeArray ? fact : { ...fact, array: undefined }, array);
    const mayBeNumber = !array && (isAny(type) || isAll(type, ts.TypeFlags.NumberLike));
    const stated =
      mayBeNumber && ts.isIdentifier(node) && !type.isIntersection()
        ? asQuantity(extentOf(this.checker, type))
        : undefined;
    const amount = mayBeNumber ? (typeof stated === "number" ? stated : (typed.amount ?? stated)) : undefined;
    const identity = ts.isPropertyAccessExpression(node) ? fact.identity : undefined;
    return identity && (array || mayBeNumber) ? named({ ...typed, amount }, identity) : { ...typed, amount };
  }

  private isTarget(name: ts.Identifier): boolean {
    return isPlainAssignment(name.parent) && name.parent.left === name;
  }

  private ofOther(node: ts.Expression): Fact {
    if (ts.isIdentifier(node)) return this.variables.at(node);
    if (node.kind === ts.SyntaxKind.ThisKeyword) return { identity: this.identityAt(bodyOf(node), "this") };
    if (ts.isAsExpression(node)) return this.factOf(node.expression);
    if (ts.isConditionalExpression(node)) return either(this.factOf(node.whenTrue), this.factOf(node.whenFalse));
    if (isPlainAssignment(node)) return this.factOf(node.right);
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken)
      return this.ofNumbers("u-", [node.operand]);
    if (ts.isCallExpression(node))
      return this.ofCall(
        { kind: "call", node: this.twin(node), operator: "", mark: node.expression, operands: [] },
        node,
      );
    if (!ts.isPropertyAccessExpression(node)) return UNKNOWN;
    const owner = this.factOf(node.expression);
    if (owner === FAILED) return FAILED;
    const flags = owner.array ? 0 : (this.checker.getSymbolAtLocation(this.twin(node))?.flags ?? 0);
    return flags & ts.SymbolFlags.Accessor ? UNKNOWN : this.variables.member(owner, node.name.text);
  }

  private ofRecord({ properties }: ts.ObjectLiteralExpression): Fact {
    if (properties.length > MOST_ITEMS || properties.some(ts.isSpreadAssignment)) return UNKNOWN;
    const fields = properties.flatMap((property): [string, Fact][] => {
      const value = ts.isPropertyAssignment(property)
        ? property.initializer
        : ts.isShorthandPropertyAssignment(property) && property.name;
      const { name } = property;
      return value && (ts.isIdentifier(name!) || ts.isStringLiteral(name!)) ? [[name.text, this.factOf(value)]] : [];
    });
    return { fields: new Map(fields) };
  }

  private ofSite(site: Site, node: ts.Expression): Fact {
    const plan = this.source.lowering.planOf(site);
    if (plan.form === "opaque" && plan.error) return FAILED;
    if (site.kind === "literal") return UNKNOWN;
    if (ts.isCallOrNewExpression(node)) return this.ofCall(site, node);
    if (site.kind === "store" && !ts.isBinaryExpression(node)) return UNKNOWN;
    const verdict = this.operations.ofOperator(site);
    const fact = verdict && this.judged(node, verdict);
    const operands = this.operandsOf(site);
    if (site.kind === "store") return this.factOf(operands.at(-1)!);
    if (fact || !ts.isElementAccessExpression(node)) return fact ?? this.ofNumbers(site.operator, operands);
    const [{ items }, { amount }] = operands.map((operand) => this.factOf(operand));
    return (typeof amount === "number" ? items?.[amount] : items?.length && items.reduce(either)) || UNKNOWN;
  }

  private ofCall(site: Site, call: ts.CallExpression | ts.NewExpression): Fact {
    const { expression: callee, arguments: given = [] } = call;
    const isMath =
      ts.isPropertyAccessExpression(callee) && ts.isIdentifier(callee.expression) && callee.expression.text === "Math";
    if (isMath) return given.length <= 2 ? this.ofNumbers(`Math.${callee.name.text}`, given) : UNKNOWN;
    const isNamed = ts.isIdentifier(callee) || ts.isPropertyAccessExpression(callee);
    return isNamed ? this.judged(call, this.operations.ofCall(site, call)) : UNKNOWN;
  }

  private ofNumbers(operation: string, operands: readonly ts.Expression[]): Fact {
    const facts = operands.map((operand) => this.factOf(operand));
    if (facts.includes(FAILED)) return FAILED;
    const amounts = facts.map(({ amount }) => amount);
    const numbers = amounts.map(numberOf);
    const amount = numbers.every((number) => number !== undefined) ? ON_NUMBERS[operation]?.(...numbers) : undefined;
    return { amount: Number.isFinite(amount) ? amount : ON_FORMULAS[operation]?.(amounts[0], amounts[1]) };
  }

  /** Keeps a complaint, unless a test on the way to the node rules it out. */
  private judged(node: ts.Expression, verdict: Verdict): Fact {
    if (!("complaint" in verdict)) return verdict;
    const { complaint, operands } = verdict;
    const factOf = (checked: ts.Expression): Fact => this.about(checked);
    const reader = {
      amountOf: (checked: ts.Expression) => factOf(checked).amount,
      shapeOf: (checked: ts.Expression) => factOf(checked).array?.shape ?? [],
    };
    if (isRuledOutByTest(this.checker, this.source.lowering, this.twin(node), complaint, reader)) return UNKNOWN;
    this.complaints.set(node, {
      ...complaint,
      severity: "warning",
      message: complaint.message + valuesIn(operands, complaint.message),
    });
    return FAILED;
  }

  /** The values that a node gives to something with a declared type. */
  private pinnedAt(node: ts.Node): [value: ts.Expression, type: ts.Type][] {
    const typeOf = (annotation: ts.TypeNode): ts.Type => this.checker.getTypeFromTypeNode(this.twin(annotation));
    if (ts.isFunctionLike(node) && node.type) return resultsOf(node).map((result) => [result, typeOf(node.type!)]);
    if ((ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) && node.type && node.initializer) {
      return [[node.initializer, typeOf(node.type)]];
    }
    const symbol = isPlainAssignment(node) ? this.checker.getSymbolAtLocation(this.twin(node.left)) : undefined;
    const isPinned = symbol?.valueDeclaration && (rootOf(symbol.valueDeclaration) as ts.VariableDeclaration).type;
    return isPinned ? [[(node as ts.BinaryExpression).right, this.checker.getTypeOfSymbol(symbol)]] : [];
  }

  private isPlainArithmetic(site: Site): boolean {
    const isOperator = site.kind === "binary" || site.kind === "negation" || site.kind === "compound";
    return isOperator && this.source.lowering.planOf(site).form === "native";
  }

  private operandsOf(site: Site): ts.Expression[] {
    return site.operands.map((operand) => this.original(operand)!);
  }
}

/** Such as " Here n is 4.", for the names in a message whose values are known from a run. */
function valuesIn(operands: readonly Operand[], message: string): string {
  const sizes = operands.flatMap(({ shape = [], amount }) => [...shape, amount]);
  const quantities = sizes.flatMap((size) => (size instanceof Formula ? size.quantities : []));
  const words = message.split(/[^\p{L}\p{N}_$.]+|\.(?!\p{L})/u);
  const known = quantities.flatMap(({ name, value }) =>
    value !== undefined && words.includes(name) ? `${name} is ${value}` : [],
  );
  return known.length > 0 ? ` Here ${[...new Set(known)].join(" and ")}.` : "";
}
