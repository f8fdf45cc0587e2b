import ts from "typescript";
import { nodeFactory as factory } from "../compiler/internals";
import { withoutParentheses, withParentheses } from "../compiler/tree";
import type { Workspace } from "../compiler/workspace";
import { casesOf } from "../types/overloading";
import { cutLongChains } from "./long-code";
import { adopt, copyTree, NodeBuilder, replaceChild } from "./node-builder";
import { type Branch, type Form, NATIVE, type Plan } from "./plan";
import { resizedType } from "./result-sizes";
import { Retyper } from "./retyper";
import { Writes } from "./writes";
import { bareTarget, findSites, isIndexing, type Site, valuesOf } from "./sites";

/** Operands and the site they belong to, as they now stand in the tree. */
interface Rewrite {
  readonly plan: Plan;
  readonly node: ts.Expression;
  readonly operands: readonly ts.Expression[];
}

/**
 * Rewrites the sites of one bound tree in place, so that `a * b` becomes a call of the method "*" and TypeScript's own
 * overload resolution takes over. No text is generated: every node keeps its offsets in what the user wrote.
 */
export class Lowering {
  readonly sites: readonly Site[];
  readonly writes: Writes;
  private readonly retyper: Retyper;
  private readonly siteByNode = new Map<ts.Node, Site>();
  private readonly rewrites = new Map<Site, Rewrite>();
  /** The operand inside each node that only changes its type. */
  private readonly wrapped = new Map<ts.Node, ts.Node>();

  constructor(
    private readonly workspace: Workspace,
    private readonly file: ts.SourceFile,
    readonly nodes: readonly ts.Node[],
    isFollowed: (place: string) => boolean,
  ) {
    this.writes = new Writes(nodes, isFollowed);
    this.retyper = new Retyper(this);
    cutLongChains(workspace, file, nodes, (segment) => this.current(segment));
    this.sites = findSites(file, nodes, this.writes);
    for (const site of this.sites) {
      this.siteByNode.set(site.node, site);
      if (site.kind === "store") this.siteByNode.set(site.access, site);
    }
  }

  /** The site written at `node`, or that `node` has replaced. */
  siteOf(node: ts.Node): Site | undefined {
    return this.siteByNode.get(node);
  }

  planOf(site: Site): Plan {
    return this.rewrites.get(site)?.plan ?? NATIVE;
  }

  /** What now stands in the place of an expression that was parsed. */
  current(expression: ts.Expression): ts.Expression {
    const site = this.siteOf(expression);
    return (site?.node === expression && this.rewrites.get(site)?.node) || expression;
  }

  /** Whether a declaration is in this source. */
  declares(declaration: ts.Node): boolean {
    return declaration.getSourceFile() === this.nodes.at(-1);
  }

  /** The nodes from which the types of the site's operands can be read. */
  operandsOf(site: Site): readonly ts.Expression[] {
    const operands = site.operands.map((operand) => this.current(operand));
    // The target of a lowered `a += b` is only written. A copy of it is what is read.
    return site.kind === "compound" ? [this.rewrites.get(site)?.operands[0] ?? operands[0], operands[1]] : operands;
  }

  /** Inner sites must be applied before those around them. A site may be applied again, with another plan. */
  apply(site: Site, plan: Plan): void {
    const flags = site.node.flags & ts.NodeFlags.ContextFlags;
    const build = new NodeBuilder(this.workspace, this.file, site.node, flags);
    this.retyper.undo(site);
    if (site.kind === "use" || site.kind === "choice") {
      const operands = site.operands.map((operand) => this.current(operand));
      const node = this.retyper.apply(site, plan, operands, build);
      if (node !== site.node) this.siteByNode.set(node, site);
      this.rewrites.set(site, { plan, node, operands });
      return;
    }
    if (site.kind === "variable") {
      this.retyper.apply(site, plan, [this.current(site.operands[0])], build);
      const type = plan.form === "widened" ? build.at(site.mark).annotation(plan.to) : undefined;
      adopt(Object.assign(site.node, { type }));
      this.rewrites.set(site, { plan, node: site.node.initializer!, operands: [] });
      return;
    }
    const previous = this.current(site.node);
    const { parent } = previous;
    const operands = site.operands.map((operand) => this.current(operand));
    const isAsWritten = plan.form === "native" || plan.form === "dynamic";
    if (site.kind === "compound" && !isAsWritten) operands[0] = copyTree(operands[0]);
    const { resultSizes: sizes, operator = site.operator } = plan;
    const result = isAsWritten
      ? this.asWritten(site, operands)
      : this.operation({ ...site, operator }, plan, operands, build);
    const sized = sizes ? build.retyped(result, (checker) => resizedType(checker, result, sizes, operands)) : result;
    const node = isAsWritten ? sized : this.inContext(site, plan, sized, operands, build);
    replaceChild(parent, previous, node);
    for (const { operand, axis } of plan.loose ?? []) {
      const array = valuesOf(site, operands)[operand];
      this.wrap(array, () => build.at(array).loosened(array, axis));
    }
    this.retyper.apply(site, plan, operands, build);
    this.siteByNode.set(node, site);
    this.rewrites.set(site, { plan, node, operands });
  }

  private wrap(operand: ts.Expression, around: () => ts.Expression): void {
    const { parent } = operand;
    const wrapper = around();
    this.wrapped.set(wrapper, operand);
    replaceChild(parent, operand, wrapper);
  }

  /** The parsed node, with its operands back under it. */
  private asWritten(site: Site, operands: readonly ts.Expression[]): ts.Expression {
    const holders = isIndexing(site) ? holdersOf(site.kind === "store" ? site.access : site.node) : [];
    // An operand that was rewritten while away from its parsed parent is still there in an older form.
    for (const holder of [site.node, ...holders]) {
      ts.forEachChild(holder, (child) => {
        const position = site.operands.findIndex((operand) => this.isSame(operand, child));
        replaceChild(holder, child, position < 0 ? child : operands[position]);
      });
    }
    return site.node as ts.Expression;
  }

  private isSame(parsed: ts.Node, node: ts.Node): boolean {
    const inner = this.wrapped.get(node) ?? node;
    return parsed === inner || this.siteOf(inner)?.node === parsed;
  }

  private operation(site: Site, plan: Plan, operands: readonly ts.Expression[], build: NodeBuilder): ts.Expression {
    switch (plan.form) {
      case "left":
      case "right":
        return methodCall(site, plan.form, operands, build);
      case "widened":
        return build.opaque([this.asWritten(site, operands)]);
      case "unsized": {
        const call = this.asWritten(site, operands);
        for (const argument of plan.positions.map((position) => operands[position + 1])) {
          this.wrap(argument, () => build.at(argument).asPlainNumber(argument));
        }
        return call;
      }
      case "summary":
        return plan.sizes.reduceRight(
          (element, size) => build.list(size, element),
          build.standIn((checker) => checker.getNumberType()),
        );
      case "split": {
        const results = plan.branches.map((branch) => branchOf(site, branch, operands, build.at(site.mark)));
        const union = results.reduce((rest, next) => build.either(build.opaque([]), next, rest));
        return build.binary(build.opaque(operands), ts.SyntaxKind.CommaToken, union);
      }
      default:
        return build.opaque(operands);
    }
  }

  /** Makes the operation's result play the part that the site played: a target, an assignment, or an assigned value. */
  private inContext(
    site: Site,
    plan: Plan,
    result: ts.Expression,
    operands: readonly ts.Expression[],
    build: NodeBuilder,
  ): ts.Expression {
    if (site.kind === "update") return build.assignable(result);
    if (site.kind === "store" && !ts.isExpressionStatement(withParentheses(this.current(site.node)).parent)) {
      const value = build.at(site.mark).standIn((checker) => checker.getTypeAtLocation(operands.at(-1)!));
      return build.binary(build.opaque([result]), ts.SyntaxKind.CommaToken, value);
    }
    if (site.kind !== "compound") return result;
    const target = this.current(site.operands[0]);
    const element = this.siteOf(bareTarget(site.operands[0]));
    if (plan.form === "opaque" && plan.error) return build.opaque([target, result]);
    if (element?.kind === "update" && this.planOf(element).form === "left" && !plan.isFree) {
      const stored = [...this.operandsOf(element).map(copyTree), result];
      const write = build.call(build.at(site.mark).name("[]="), stored);
      return build.opaque([target, write]);
    }
    if (plan.isFree) return build.binary(build.opaque([target]), ts.SyntaxKind.CommaToken, result);
    const equals = build.at(site.mark).place(factory.createToken(ts.SyntaxKind.EqualsToken));
    return build.binary(target, equals, result);
  }
}

/** The element access and the comma expressions between it and its indices. */
function holdersOf(access: ts.ElementAccessExpression): ts.Node[] {
  const holders: ts.Node[] = [access];
  let rest = access.argumentExpression;
  for (; ts.isBinaryExpression(rest) && rest.operatorToken.kind === ts.SyntaxKind.CommaToken; rest = rest.left) {
    holders.push(rest);
  }
  return holders;
}

function methodCall(site: Site, form: Form, operands: readonly ts.Expression[], build: NodeBuilder): ts.Expression {
  const name = build.at(site.mark).name(form === "right" ? `r${site.operator}` : site.operator);
  const access = site.kind === "read" ? site.node : undefined;
  return build.call(name, form === "right" ? operands.toReversed() : operands, access);
}

/** The operation on stand-ins for one case of each operand. */
function branchOf(site: Site, branch: Branch, operands: readonly ts.Expression[], build: NodeBuilder): ts.Expression {
  if (site.kind === "call") return callBranchOf(branch, operands, build);
  const standIns = operands.map((operand, k) =>
    build.standIn(caseFinder(withoutParentheses(operand), branch.cases[k])),
  );
  if (branch.form !== "native") return methodCall(site, branch.form, standIns, build);
  const [first, second] = standIns;
  if (site.kind === "negation") return build.place(factory.createPrefixMinus(first));
  if (!isIndexing(site)) return build.binary(first, tokenOf(site.operator), second);
  const access = build.place(factory.createElementAccessExpression(first, second));
  return site.kind === "store" ? build.binary(access, ts.SyntaxKind.EqualsToken, standIns.at(-1)!) : access;
}

/** A call of a method ("left") or a function. An argument that is not split is copied, to keep its contextual type. */
function callBranchOf(
  { form, cases }: Branch,
  [callee, ...rest]: readonly ts.Expression[],
  build: NodeBuilder,
): ts.Expression {
  const method = form === "left" ? (callee as ts.PropertyAccessExpression) : undefined;
  const operands = (method ? [method.expression, ...rest] : rest).map((operand, k) =>
    cases[k] ? build.standIn(caseFinder(operand, cases[k])) : copyTree(operand),
  );
  if (method) return build.call(build.name(method.name.text), operands);
  return build.place(factory.createCallExpression(copyTree(callee), undefined, operands));
}

/** Finds the case of the operand's type that is spelled `text`; with no text, the whole type. */
function caseFinder(operand: ts.Expression, text: string | undefined): (checker: ts.TypeChecker) => ts.Type {
  const found = new WeakMap<ts.TypeChecker, ts.Type>();
  return (checker) => {
    const known = found.get(checker);
    if (known) return known;
    const type = checker.getTypeAtLocation(operand);
    if (!text) return type;
    // Midway through the analysis of a loop, the operand may not have this case yet.
    const match = casesOf(checker, type).find((member) => checker.typeToString(member) === text);
    if (match) found.set(checker, match);
    return match ?? checker.getAnyType();
  };
}

function tokenOf(operator: string): ts.BinaryOperator {
  const scanner = ts.createScanner(ts.ScriptTarget.ESNext, true, undefined, operator.replace(".", ""));
  scanner.scan();
  return scanner.reScanGreaterToken() as ts.BinaryOperator;
}
