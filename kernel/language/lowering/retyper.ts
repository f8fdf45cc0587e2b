/** Carries out the retypings of plans, by putting casts around expressions. */
import ts from "typescript";
import { copyNode, listTypeOf } from "../compiler/internals";
import { type Lender, typeOfHeld } from "../types/held";
import { arraysOf, loosened, withLooseResult } from "../types/loose";
import type { Lowering } from "./lowering";
import { type NodeBuilder, replaceChild } from "./node-builder";
import type { NewType, Plan } from "./plan";
import { type Site, valuesOf } from "./sites";

export function lenderFor(checker: ts.TypeChecker, lowering: Lowering): Lender {
  return (from) => {
    const type = checker.getTypeAtLocation(lowering.current(lowering.nodes[from] as ts.Expression));
    return arraysOf(checker, type)?.[0];
  };
}

export class Retyper {
  private readonly wrappers = new Map<Site, ts.Expression[]>();

  constructor(private readonly lowering: Lowering) {}

  /** Gives what now stands in the site's place. */
  apply(site: Site, plan: Plan, operands: readonly ts.Expression[], build: NodeBuilder): ts.Expression {
    let node = site.node as ts.Expression;
    if (!plan.retyped) return node;
    const wrappers = plan.retyped.map(({ operand, to }) => {
      const value = operand === undefined ? node : valuesOf(site, operands)[operand];
      const { parent } = value;
      if (ts.isShorthandPropertyAssignment(parent) && parent.name === value) spellOut(parent);
      const wrapper = this.wrapperOf(value, to, build.at(value));
      replaceChild(parent, value, wrapper);
      if (operand === undefined) node = wrapper;
      return wrapper;
    });
    this.wrappers.set(site, wrappers);
    return node;
  }

  undo(site: Site): void {
    for (const wrapper of this.wrappers.get(site) ?? []) {
      const inner = ts.isCallExpression(wrapper)
        ? wrapper.arguments[0]
        : ((wrapper as ts.AsExpression).expression as ts.AsExpression).expression;
      replaceChild(wrapper.parent, wrapper, inner);
    }
    this.wrappers.delete(site);
  }

  private wrapperOf(value: ts.Expression, to: NewType, build: NodeBuilder): ts.Expression {
    if (to === "tuple" || to === "openTuple") return build.helped(to, [value]);
    return build.retyped(value, (checker, inner) => {
      if (to === "loose") return withLooseResult(checker, loosened(checker, checker.getTypeAtLocation(inner)));
      const type = typeOfHeld(checker, to.held, lenderFor(checker, this.lowering));
      return to.isList ? listTypeOf(checker, type) : type;
    });
  }
}

/** Turns `{ v }` into `{ v: v }`. */
function spellOut(property: ts.ShorthandPropertyAssignment): void {
  const { name } = property;
  Object.assign(property, { kind: ts.SyntaxKind.PropertyAssignment, name: copyNode(name), initializer: name });
}
