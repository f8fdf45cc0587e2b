/** Warns of writes that NumPy's users expect to reach an array, and that here go to a value of their own. */
import ts from "typescript";
import type { CellDiagnostic, Fix } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { isRange } from "../compiler/notation";
import { calleeName, spanOf, withoutParentheses, withoutRetyping } from "../compiler/tree";
import { symbolOf, warning } from "../lowering/site-errors";
import { bareTarget, type Site } from "../lowering/sites";
import { arrayTypeOf, constraintOf, libraryOperationOf } from "../types/library";
import { isAll } from "../types/operands";
import { isAny } from "../types/overloading";
import { changeTo } from "./mistake";

const VIEWS = new Set([".T", ".row", ".col", ".diag", ".block", ".slice", ".asColumn"]);
const COPIES = new Set([".H", ".take", ".takeRows", ".takeCols", ".reshape", ".flatten", ".real", ".imag", ".astype"]);
const WRITES = new Set([".fill", ".assign", ".set"]);
/** The brackets that pick what each of these methods does. */
const BRACKETS: Readonly<Record<string, ((index: string) => string) | undefined>> = {
  ".take": (index) => `[${index}]`,
  ".takeRows": (index) => `[${index}, :]`,
  ".takeCols": (index) => `[:, ${index}]`,
};

/** One of the library's members, applied to `owner`. Brackets are the member "[]" by now. */
interface Step {
  readonly member: string;
  readonly owner: ts.Expression;
  readonly args: readonly ts.Expression[];
}

/** The fix that makes a compound assignment to `name` write in place. */
export const inPlace = (name: ts.Node): Fix => changeTo(name, `${name.getText()}[:]`);

/** Takes nodes of the checked tree. */
export class LostWrites {
  private names: Map<string, ts.Identifier[]> | undefined;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly source: BoundSource,
  ) {}

  at(site: Site): CellDiagnostic | undefined {
    const isWrite = site.kind === "compound" || site.kind === "store" || site.kind === "update" || site.kind === "call";
    if (!isWrite || (this.source.lowering.planOf(site).form === "native") !== (site.kind === "call")) return undefined;
    if (site.kind === "compound") return this.toName(site);
    const [first] = this.source.lowering.operandsOf(site);
    if (site.kind !== "call") return this.toCopy(first);
    const step = this.isStatement(site) ? this.stepAt(site.node) : undefined;
    return step && WRITES.has(step.member) ? this.toCopy(step.owner, site.node, step) : undefined;
  }

  private toName(site: Site): CellDiagnostic | undefined {
    const name = bareTarget(site.operands[0]);
    const symbol = ts.isIdentifier(name) ? this.checker.getSymbolAtLocation(name) : undefined;
    const declaration = symbol?.valueDeclaration;
    if (!symbol || !declaration || ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Constant) return undefined;
    const type = this.checker.getTypeOfSymbol(symbol);
    if (!arrayTypeOf(this.checker, type) && !isAny(type)) return undefined;
    const [text, operator] = [name.getText(), symbolOf(site)];
    const owner = this.viewedBy(declaration);
    const isLost = owner ? this.isFirstWrite(name, symbol) : this.isUnreadParameter(site, symbol, declaration);
    if (!isLost) return undefined;
    const unchanged = owner
      ? `${text} is a view of ${owner.getWidth() > 30 ? "another array" : owner.getText()}, which stays as it was`
      : `${text} is not read again, and the caller's ${isAny(type) ? "value" : "array"} stays as it was`;
    const advice = `To write in place, use ${text}[:] ${operator} …${owner ? "; to work apart, start from a copy()" : ""}.`;
    return { ...warning(spanOf(name), `${operator} makes a new value: ${unchanged}. ${advice}`), fix: inPlace(name) };
  }

  /** The array that a variable starts as a view of. */
  private viewedBy(declaration: ts.Declaration): ts.Expression | undefined {
    if (!ts.isVariableDeclaration(declaration)) return undefined;
    const loop = declaration.parent.parent;
    if (ts.isForOfStatement(loop)) return this.kindOf(loop.expression) === "matrix" ? loop.expression : undefined;
    let root = declaration.initializer;
    let step = root && this.stepAt(root);
    if (!step || !this.isView(step) || !this.kindOf(root!)) return undefined;
    for (; step && this.isView(step); step = this.stepAt(root)) root = step.owner;
    // Nothing else can see a view of a value that has just been made.
    const bare = bareOf(root!);
    return !step && (ts.isIdentifier(bare) || ts.isPropertyAccessExpression(bare)) ? root : undefined;
  }

  /** Whether the variable still holds what it was declared with. */
  private isFirstWrite(name: ts.Node, symbol: ts.Symbol): boolean {
    const isOwn = symbol.valueDeclaration!.getSourceFile() === this.source.file;
    if (!isOwn && this.source.before.get(symbol.name)?.last) return false;
    return !this.source.lowering.writes
      .to(symbol.name)
      .some(({ place, whole }) => whole.end <= name.pos && this.checker.getSymbolAtLocation(place) === symbol);
  }

  /** Reads that only feed further compound assignments to the parameter do not count. */
  private isUnreadParameter(site: Site, symbol: ts.Symbol, declaration: ts.Declaration): boolean {
    const parameter = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
    if (!ts.isParameter(parameter) || !this.isStatement(site)) return false;
    const { lowering } = this.source;
    const isIt = (node: ts.Node): boolean => ts.isIdentifier(node) && this.symbolOf(node) === symbol;
    const updates = lowering.sites.filter(
      (other) => other.kind === "compound" && isIt(bareTarget(other.operands[0])) && this.isStatement(other),
    );
    if (updates[0] !== site || !this.isFirstWrite(site.node, symbol)) return false;
    let from = site.node.pos;
    for (
      let node: ts.Node = lowering.current(site.node as ts.Expression);
      node !== parameter.parent;
      node = node.parent
    ) {
      if (ts.isFunctionLike(node)) return false;
      if (ts.isIterationStatement(node, false)) from = node.pos;
    }
    const isRead = (name: ts.Identifier): boolean =>
      (name.pos >= from || ts.findAncestor(name, ts.isFunctionLike) !== parameter.parent) &&
      !updates.some(({ node }) => node.pos <= name.pos && name.end <= node.end);
    return !this.named(symbol.name).some((name) => isRead(name) && isIt(name));
  }

  private toCopy(target: ts.Expression, call?: ts.Node, write?: Step): CellDiagnostic | undefined {
    let copy = target;
    let step = this.stepAt(copy);
    for (; step && this.isView(step); step = this.stepAt(copy)) copy = step.owner;
    if (!step || !(COPIES.has(step.member) || this.picksCopy(step, copy))) return undefined;
    const subject = copy.getWidth() > 40 ? "This" : copy.getText();
    const message = `${subject} is a copy, so the write is lost.`;
    const brackets = step.args.length === 1 && BRACKETS[step.member]?.(step.args[0].getText());
    const picked = step.member === ".[]" ? copy.getText() : brackets && step.owner.getText() + brackets;
    if (!picked || !call || copy !== target || write?.member === ".set" || write?.args.length !== 1) {
      return warning(spanOf(copy), `${message} Assign to one pair of brackets, as in A[rows, cols] = x.`);
    }
    const fix = changeTo(call, `${picked} = ${write.args[0].getText()}`);
    return {
      ...warning(spanOf(copy), `${message} To write in place, use ${picked.length > 40 ? "A[…]" : picked} = ….`),
      fix,
    };
  }

  private isView({ member, owner, args }: Step): boolean {
    const isDense = ["matrix", "vector"].includes(this.kindOf(owner) ?? "");
    return isDense && (member === ".[]" ? args.every((index) => this.isSpaced(index)) : VIEWS.has(member));
  }

  /** A list or a mask gives a copy, and so does any part of a table that is a table. */
  private picksCopy({ member, args }: Step, result: ts.Expression): boolean {
    const isList = (index: ts.Expression): boolean =>
      !!this.kindOf(index) || this.checker.isArrayLikeType(this.checker.getTypeAtLocation(index).getNonNullableType());
    const isTable = this.checker.getTypeAtLocation(result).getSymbol()?.name === "Array2D";
    const isListed = args.some((index) => !isAny(this.checker.getTypeAtLocation(index)) && isList(index));
    return member === ".[]" && (isListed || (isTable && args.some(isRange)));
  }

  private isSpaced(index: ts.Expression): boolean {
    const type = constraintOf(this.checker, this.checker.getTypeAtLocation(index));
    return isRange(index) || isAll(type, ts.TypeFlags.NumberLike | ts.TypeFlags.StringLike);
  }

  private stepAt(expression: ts.Expression): Step | undefined {
    const bare = bareOf(expression);
    const access = ts.isCallExpression(bare) ? bare.expression : bare;
    if (!ts.isPropertyAccessExpression(access) || !libraryOperationOf(this.checker, access)) return undefined;
    const name = ts.isCallExpression(bare) ? (calleeName(bare) as ts.Identifier) : access.name;
    return { member: `.${name.text}`, owner: access.expression, args: ts.isCallExpression(bare) ? bare.arguments : [] };
  }

  private isStatement(site: Site): boolean {
    return ts.isExpressionStatement(this.source.lowering.current(site.node as ts.Expression).parent);
  }

  private kindOf(expression: ts.Expression): string | undefined {
    return arrayTypeOf(this.checker, this.checker.getTypeAtLocation(expression))?.kind;
  }

  private symbolOf(name: ts.Identifier): ts.Symbol | undefined {
    const { parent } = name;
    return ts.isShorthandPropertyAssignment(parent) && parent.name === name
      ? this.checker.getShorthandAssignmentValueSymbol(parent)
      : this.checker.getSymbolAtLocation(name);
  }

  private named(text: string): readonly ts.Identifier[] {
    if (!this.names) {
      this.names = new Map();
      for (const name of this.source.nodes.filter(ts.isIdentifier)) {
        if (!this.names.get(name.text)?.push(name)) this.names.set(name.text, [name]);
      }
    }
    return this.names.get(text) ?? [];
  }
}

const bareOf = (expression: ts.Expression): ts.Expression =>
  withoutRetyping(withoutParentheses(withoutRetyping(expression)));
