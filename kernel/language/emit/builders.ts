import ts from "typescript";
import { type Code, join, js, quote } from "./code";
import type { Emitter } from "./emitter";

/** How many arguments come before the element type, by the library's name for what is called and the kind it gives. */
const DTYPE_POSITIONS: ReadonlyMap<string, number> = new Map([
  ["matrix matrix", 1],
  ["vector vector", 1],
  ["full matrix", 3],
  ["sparse sparse", 3],
  ["from matrix", 3],
  ["from vector", 2],
  ["map matrix", 1],
  ["map vector", 1],
  ["mapEntries sparse", 1],
  ["toMatrix matrix", 0],
]);

/**
 * With no element type, a builder goes by its values, which may all be real, or be none, where its result is typed
 * complex or boolean. So that type is passed. "f64" is not, since it is also what untyped values give.
 */
export function emitBuilder(node: ts.Node, emitter: Emitter): Code | undefined {
  if (!ts.isCallExpression(node) || ts.isOptionalChain(node) || node.arguments.some(ts.isSpreadElement))
    return undefined;
  const { typed } = emitter;
  const name = typed.libraryNameOf(node.expression);
  if (!name || DTYPE_POSITIONS.get(`${name} ${typed.kindOf(node)}`) !== node.arguments.length) return undefined;
  const dtype = typed.dtypeOf(node);
  if (dtype !== "c128" && dtype !== "bool") return undefined;
  const given = node.arguments.map((argument) => emitter.render(argument));
  return js`${emitter.render(node.expression)}(${join([...given, quote(dtype)])})`;
}
