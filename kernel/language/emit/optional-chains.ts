import ts from "typescript";
import { type Code, join, js } from "./code";
import { isIndexer } from "./indexing";
import type { Emitter } from "./emitter";
import { unwrap } from "./syntax";

/**
 * Spells out each `?.` that comes before an indexer as a test, since the indexer's code cannot be a link of the chain
 * and so would not be skipped.
 */
export function emitOptionalChain(node: ts.Node, emitter: Emitter): Code | undefined {
  const chain = ts.isDeleteExpression(node) ? node.expression : node;
  if (!ts.isOptionalChain(chain) || isContinued(chain)) return undefined;
  const links: ts.OptionalChain[] = [];
  for (let link: ts.Node = chain; ts.isOptionalChain(link); link = link.expression) links.unshift(link);
  const reach = links.findLastIndex((link) => isIndexer(link, emitter.typed));
  const tests: Code[] = [];
  for (const link of links.slice(0, reach + 1)) {
    if (ts.isNonNullExpression(link) || !link.questionDotToken) continue;
    if (emitter.isSubstituted(link.questionDotToken)) return undefined;
    const value = emitter.temporary();
    // `object.method?.()` stays whole, to keep its `this`.
    const tested = ts.isCallExpression(link) && isMember(unwrap(link.expression)) ? link : link.expression;
    tests.push(js`(${value} = ${emitter.render(tested)}) == null`);
    emitter.substitute(tested, value);
    emitter.substitute(link.questionDotToken, ts.isPropertyAccessExpression(link) ? "." : "");
  }
  if (tests.length === 0) return undefined;
  const rest = emitter.renderBare(node);
  return js`(${join(tests, " || ")} ? ${node === chain ? "void 0" : "true"} : ${rest})`;
}

function isContinued(chain: ts.OptionalChain): boolean {
  return ts.isOptionalChain(chain.parent) && chain.parent.expression === chain;
}

function isMember(node: ts.Node): boolean {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}
