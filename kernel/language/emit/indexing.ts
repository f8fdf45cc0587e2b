import ts from "typescript";
import type { Span } from "../../../wire/editor";
import { countedFromEnd, isRange } from "../compiler/notation";
import { bracketsOf, indicesOf, nodesOf, spanOf } from "../compiler/tree";
import type { TypedSource } from "../typed-source";
import { blame, type Code, join, js, sequence } from "./code";
import type { Emitter } from "./emitter";
import { hasRange } from "./notation";
import { isAssignment, isCallee, isPatternTarget, isUpdate, unwrap, withWrappers } from "./syntax";

/** Something that can be assigned to, with its object and indices evaluated once, by `steps`. */
export interface Reference {
  readonly steps: readonly Code[];
  readonly read: Code;
  /** An expression that stores `value` and has that value. */
  write(value: Code): Code;
}

export interface ElementReference extends Reference {
  readonly object: Code;
  readonly indices: readonly Code[];
}

/** An element access, as a call of methods. */
interface Access {
  readonly object: ts.Expression;
  readonly indices: readonly ts.Expression[];
  readonly brackets: Span;
  readonly getter: string;
  readonly setter: string;
}

/** Whether the node is an element access that goes, or may go, to `"[]"` and `"[]="`. */
export function isIndexer(node: ts.Node, typed: TypedSource): node is ts.ElementAccessExpression {
  if (!ts.isElementAccessExpression(node) || node.expression.kind === ts.SyntaxKind.SuperKeyword) return false;
  return typed.dispatchOf(node) !== "native" && !ts.isDeleteExpression(withWrappers(node).parent);
}

/** Rewrites an indexer that is read, called, or written by destructuring. */
export function emitIndexer(node: ts.Node, emitter: Emitter): Code | undefined {
  if (!isIndexer(node, emitter.typed)) return undefined;
  const access = accessOf(node, emitter);
  const at = (text: string): Code => blame(access.brackets, text);
  const isDynamic = emitter.typed.dispatchOf(node) === "dynamic";
  if ((access.indices.length === 1 || hasRange(node)) && isSwapped(node, emitter.typed)) {
    const { steps, object, read } = referenceToElement(node, emitter);
    return sequence(...steps, js`${emitter.helper("snapshot")}(${object}, ${read})`);
  }
  if (isPatternTarget(node)) {
    const { steps, object, indices } = captureAccess(access, emitter);
    return js`${sequence(...steps, js`${emitter.helper("slot")}(${object}, [${join(indices)}])`)}${at(".value ")}`;
  }
  if (!isDynamic && access.indices.flatMap(countedFromEnd).length === 0) {
    const object = emitter.render(access.object);
    return js`((${object})${at(`${access.getter}(`)}${join(access.indices.map((index) => emitter.render(index)))}))`;
  }
  if (!isCallee(node) || !isDynamic || hasRange(node)) {
    const { steps, read } = referenceToElement(node, emitter);
    return sequence(...steps, read);
  }
  // A method that is called must stay a member of its object.
  const { steps, object, indices, key } = captureAccess(access, emitter);
  const holder = js`{ [${key}]: (${object})${at(`${access.getter}(`)}${join(indices)}) }`;
  return js`${sequence(...steps, js`${takesIndex(object, indices, "[]", emitter)} ? ${holder} : ${object}`)}${at("[")}${key}]`;
}

/** The element that an indexer stands for. */
export function referenceToElement(node: ts.ElementAccessExpression, emitter: Emitter): ElementReference {
  const access = accessOf(node, emitter);
  const { steps, object, indices, key } = captureAccess(access, emitter);
  const at = (text: string): Code => blame(access.brackets, text);
  const isDynamic = emitter.typed.dispatchOf(node) === "dynamic";
  // A first index with an effect shows that the comma operator is meant.
  const isTwoIndices = isDynamic && indices.length === 2 && !nodesOf(access.indices[0]).some(hasEffect);
  const objection = isDynamic && access.indices.some(isRange) ? "refuseRange" : isTwoIndices && "lastIndex";
  const nativeKey = objection ? js`${at(`${emitter.helper(objection)}(`)}${object}, ${key})` : key;
  const native = js`(${object})${at("[")}${nativeKey}]`;
  const choose = (method: string, call: Code, otherwise: Code): Code =>
    isDynamic ? js`(${takesIndex(object, indices, method, emitter)} ? ${call} : ${otherwise})` : call;
  const got = js`(${object})${at(`${access.getter}(`)}${join(indices)})`;
  const outer = isDynamic ? indexingOf(node) : undefined;
  const checked = outer && js`${blame(bracketsOf(outer), `${emitter.helper("indexable")}(`)}${object}, ${got})`;
  return {
    steps,
    object,
    indices,
    read: choose("[]", checked ?? got, native),
    write(value) {
      const stored = emitter.temporary();
      const call = js`(${object})${at(`${access.setter}(`)}${join([...indices, stored])})`;
      return sequence(js`${stored} = ${value}`, choose("[]=", call, js`${native} ${at("=")} ${stored}`), stored);
    },
  };
}

/** The `[j]` that follows `node`, if one does. */
function indexingOf(node: ts.Expression): ts.ElementAccessExpression | undefined {
  const { parent } = node;
  const isIndexed = ts.isElementAccessExpression(parent) && parent.expression === node && !parent.questionDotToken;
  return isIndexed && !ts.isStringLiteralLike(parent.argumentExpression) ? parent : undefined;
}

const hasEffect = (node: ts.Node): boolean => ts.isCallOrNewExpression(node) || isAssignment(node) || isUpdate(node);

/** Whether the element may be a view, and is on its way into another in `[A[i], A[j]] = [A[j], A[i]]`. */
function isSwapped(node: ts.Expression, typed: TypedSource): boolean {
  const value = withWrappers(node);
  const { parent: values } = value;
  if (!ts.isArrayLiteralExpression(values) || !isAssignment(values.parent)) return false;
  const { left, right } = values.parent;
  const target = right === values && ts.isArrayLiteralExpression(left) && left.elements[values.elements.indexOf(value)];
  return !!target && isIndexer(unwrap(target), typed) && typed.kindOf(node) !== "number";
}

function accessOf(node: ts.ElementAccessExpression, emitter: Emitter): Access {
  const { typed } = emitter;
  const indices = indicesOf(node);
  const methods = { getter: ".get", setter: ".set" };
  const isTable = (object: ts.Expression): boolean => ["matrix", "sparse"].includes(typed.kindOf(object));
  // `A[i][j]` makes no view of the row.
  const row = unwrap(node.expression);
  const isRow = isIndexer(row, typed) && !emitter.isSubstituted(row) && !emitter.isSubstituted(node.expression);
  if (isRow && isTable(row.expression) && indices.length === 1 && isOneNumber(indicesOf(row), typed)) {
    const brackets = { start: bracketsOf(row).start, end: node.end };
    return { object: row.expression, indices: [row.argumentExpression, ...indices], brackets, ...methods };
  }
  const isElement = indices.length === 1 ? typed.kindOf(node.expression) === "vector" : isTable(node.expression);
  const protocol = { getter: '["[]"]', setter: '["[]="]' };
  return { object: node.expression, indices, brackets: bracketsOf(node), ...(isElement ? methods : protocol) };
}

const isOneNumber = (indices: readonly ts.Expression[], typed: TypedSource): boolean =>
  indices.length === 1 && typed.kindOf(indices[0]) === "number";

function captureAccess(access: Access, emitter: Emitter): { steps: Code[]; object: Code; indices: Code[]; key: Code } {
  const steps: Code[] = [];
  const object = emitter.capture(access.object, steps);
  const indices = access.indices.map((index, axis) => {
    for (const literal of countedFromEnd(index)) {
      const call = blame(spanOf(literal), `${emitter.helper("fromEnd")}(`);
      emitter.substitute(literal, js`${call}${object}, ${String(axis)}, ${spanOf(literal)})`);
    }
    return emitter.capture(index, steps);
  });
  // To JavaScript, `xs[i, j]` is `xs[j]`.
  return { steps, object, indices, key: indices[indices.length - 1] };
}

/**
 * Tests whether a value of unknown type has an indexer that is meant by the indices; the name of one of its properties
 * is not. It asks with `in` first, which a proxy that traps reads does not notice.
 */
function takesIndex(object: Code, [key, ...more]: readonly Code[], method: string, emitter: Emitter): Code {
  const hasMethod = js`"${method}" in ${object} && typeof ${object}["${method}"] === "function"`;
  const isIndex = js`(typeof ${key} === "string" ? !(${key} in ${object}) : typeof ${key} !== "symbol")`;
  // A typed array is slow to say that it lacks a property.
  const isObject = js`typeof ${object} === "object" && ${object} !== null && !${emitter.helper("isView")}(${object})`;
  return join([isObject, hasMethod, ...(more.length > 0 ? [] : [isIndex])], " && ");
}
