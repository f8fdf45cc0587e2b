import ts from "typescript";
import { spanOf } from "../compiler/tree";
import { blame, type Code, join, js, quote, sequence } from "./code";
import { fuseIntoView, fuseUnderMask, isSelection, viewOf } from "./in-place";
import { isIndexer, type Reference, referenceToElement } from "./indexing";
import type { Emitter } from "./emitter";
import { isNative, renderOperation } from "./operators";
import {
  isAssignment,
  isDiscarded,
  isPatternTarget,
  isUpdate,
  operatorOf,
  unwrap,
  type Update,
  withWrappers,
} from "./syntax";

const LOGICAL_OPERATORS = ["&&", "||", "??"];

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
  if (isIndexer(target, emitter.typed)) return renderStore(node, target, emitter);
  return renderAssignment(node, referenceTo(target, emitter), emitter);
}

/** An assignment through an indexer. As a statement, one to a selection has no value for a cell to show. */
function renderStore(node: ts.BinaryExpression, target: ts.ElementAccessExpression, emitter: Emitter): Code {
  const { typed } = emitter;
  const { parent } = withWrappers(node);
  const stepByStep = (): Code => {
    const element = referenceToElement(target, emitter);
    return renderAssignment(node, keepingWhole(node, target, element, emitter), emitter);
  };
  const isSilenced = ts.isExpressionStatement(parent) && isSelection(target, typed);
  const isShown = ts.isSourceFile(parent.parent) && parent.parent.statements.at(-1) === parent && !isSilenced;
  const isUnused = (ts.isExpressionStatement(parent) && !isShown) || isDiscarded(node);
  if (!isUnused || LOGICAL_OPERATORS.includes(operatorOf(node))) return stepByStep();
  const view = viewOf(target, typed);
  const code = view ? renderIntoView(node, target, view, emitter) : fuseUnderMask(node, target, stepByStep, emitter);
  return js`void ${code ?? stepByStep()}`;
}

function renderIntoView(
  node: ts.BinaryExpression,
  target: ts.ElementAccessExpression,
  certainty: "certain" | "possible",
  emitter: Emitter,
): Code {
  const element = referenceToElement(target, emitter);
  const isCompound = operatorOf(node) !== "";
  const before = emitter.temporary();
  const steps = [...element.steps, ...(isCompound ? [js`${before} = ${element.read}`] : [])];
  if (isCompound) emitter.substitute(node.left, before);
  const evaluated = keepingWhole(node, target, { steps: [], read: before, write: element.write }, emitter);
  const stepByStep = (): Code => renderAssignment(node, evaluated, emitter);
  const possibleView = (): Code =>
    isCompound
      ? js`${emitter.helper("viewIn")}(${element.object}, ${before})`
      : js`${emitter.helper("viewAt")}(${join([element.object, ...element.indices])})`;
  const view = certainty === "possible" ? possibleView() : isCompound ? undefined : element.read;
  return sequence(...steps, fuseIntoView(node, view, stepByStep, emitter) ?? stepByStep());
}

/** `counts[1:] += 1` makes `f64`, which goes back into `i32` if it is whole, as one element's result does. */
function keepingWhole(
  node: ts.BinaryExpression,
  target: ts.ElementAccessExpression,
  element: Reference,
  emitter: Emitter,
): Reference {
  const { typed } = emitter;
  if (operatorOf(node) === "" || LOGICAL_OPERATORS.includes(operatorOf(node))) return element;
  const dtype = typed.dtypeOf(target.expression);
  const mayNeedIt = dtype ? dtype === "i32" && typed.kindOf(target) !== "number" : isSelection(target, typed);
  if (!mayNeedIt) return element;
  const before = emitter.temporary();
  return {
    steps: [...element.steps, js`${before} = ${element.read}`],
    read: before,
    write: (value) => element.write(js`${emitter.helper("keepWhole")}(${before}, ${value})`),
  };
}

/** An assignment with any operator, in JavaScript's order: the target's parts, its value, the right side, the store. */
export function renderAssignment(node: ts.BinaryExpression, target: Reference, emitter: Emitter): Code {
  const operator = operatorOf(node);
  if (operator === "") return sequence(...target.steps, target.write(emitter.render(node.right)));
  if (LOGICAL_OPERATORS.includes(operator)) {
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
