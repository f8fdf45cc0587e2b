import ts from "typescript";
import { spanOf } from "../compiler/tree";
import { blame, type Code, js, quote, sequence } from "./code";
import { isIndexer, type Reference, referenceToElement } from "./indexing";
import type { Emitter } from "./emitter";
import { isNative, renderOperation } from "./operators";
import { isAssignment, isDiscarded, isPatternTarget, isUpdate, operatorOf, unwrap, type Update } from "./syntax";

/** Rewrites an assignment, `++` or `--` whose target is an indexer or whose operator is not JavaScript's. */
export function emitAssignment(node: ts.Node, emitter: Emitter): Code | undefined {
  if (isUpdate(node)) {
    const target = unwrap(node.operand);
    if (!isIndexer(target, emitter.typed)) return undefined;
    return renderUpdate(node, referenceToElement(target, emitter), emitter);
  }
  // Inside a pattern, `=` gives a default value.
  if (!isAssignment(node) || isPatternTarget(node)) return undefined;
  const target = unwrap(node.left);
  if (!isIndexer(target, emitter.typed) && isNative(node, emitter.typed)) return undefined;
  return renderAssignment(node, referenceTo(target, emitter), emitter);
}

/** An assignment with any operator, in JavaScript's order: the target's parts, its value, the right side, the store. */
export function renderAssignment(node: ts.BinaryExpression, target: Reference, emitter: Emitter): Code {
  const operator = operatorOf(node);
  if (operator === "") return sequence(...target.steps, target.write(emitter.render(node.right)));
  if (["&&", "||", "??"].includes(operator)) {
    return sequence(...target.steps, js`${target.read} ${operator} ${target.write(emitter.render(node.right))}`);
  }
  emitter.substitute(node.left, target.read);
  return sequence(...target.steps, target.write(renderOperation(node, emitter)));
}

/** A `++` or `--`. JavaScript's own operator does the step, so that it converts the value as it always does. */
export function renderUpdate(node: Update, target: Reference, emitter: Emitter): Code {
  const operator = blame(spanOf(node), node.operator === ts.SyntaxKind.PlusPlusToken ? "++" : "--");
  const value = emitter.temporary();
  const steps = [...target.steps, js`${value} = ${target.read}`];
  if (ts.isPrefixUnaryExpression(node) || isDiscarded(node)) {
    return sequence(...steps, target.write(js`${operator}${value}`));
  }
  const before = emitter.temporary();
  return sequence(...steps, js`${before} = ${value}${operator}`, target.write(value), before);
}

/** A variable or property, given as code that can stand on the left of `=`. */
export function referenceToPlace(place: Code, steps: readonly Code[] = []): Reference {
  return { steps, read: place, write: (value) => js`(${place} = ${value})` };
}

/** Gives an anonymous function the name that assigning it to a plain variable would. */
export function named(name: string, value: Code): Code {
  return js`({ [${quote(name)}]: ${value} })[${quote(name)}]`;
}

function referenceTo(target: ts.Expression, emitter: Emitter): Reference {
  if (isIndexer(target, emitter.typed)) return referenceToElement(target, emitter);
  const steps: Code[] = [];
  if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
    emitter.substitute(target.expression, emitter.capture(target.expression, steps));
  }
  if (ts.isElementAccessExpression(target)) {
    const key = emitter.temporary();
    steps.push(js`${key} = (${emitter.render(target.argumentExpression)})`);
    emitter.substitute(target.argumentExpression, key);
  }
  return referenceToPlace(emitter.render(target), steps);
}
