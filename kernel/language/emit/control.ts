import ts from "typescript";
import { spanOf } from "../compiler/tree";
import { blame, type Code, js, sequence } from "./code";
import { HOST } from "../../common/compiled";
import type { Emitter } from "./emitter";
import { holdsAwait, unwrap } from "./syntax";

/** Keeps the work of an interrupted cell from going on when something that it awaited settles. */
export function emitAwait(node: ts.Node, emitter: Emitter): Code | undefined {
  if (ts.isAwaitExpression(node)) {
    const value = emitter.temporary();
    return sequence(js`${value} = ${emitter.renderChildren(node)}`, parkIfInterrupted(emitter), value);
  }
  // A loop has to stay next to its labels.
  let loop = node;
  while (ts.isLabeledStatement(loop)) loop = loop.statement;
  if (!ts.isForOfStatement(loop) || !loop.awaitModifier || ts.isLabeledStatement(node.parent)) return undefined;
  prefixBody(loop.statement, parkIfInterrupted(emitter), emitter);
  return js`{ ${emitter.renderChildren(node)} ${parkIfInterrupted(emitter)}; }`;
}

/** A rejection resumes a function in its `catch` or `finally`, so an interrupted cell has to stop there too. */
export function emitTry(node: ts.Node, emitter: Emitter): undefined {
  if (!ts.isTryStatement(node) || !holdsAwait(node.tryBlock)) return undefined;
  for (const block of [node.catchClause?.block, node.finallyBlock]) {
    if (block) prefixBody(block, parkIfInterrupted(emitter), emitter);
  }
  return undefined;
}

/** Notes where a value that may not be an error, and so has no stack trace, is thrown. */
export function emitThrow(node: ts.Node, emitter: Emitter): Code | undefined {
  if (!ts.isThrowStatement(node)) return undefined;
  const thrown = unwrap(node.expression);
  if (ts.isNewExpression(thrown) && /Error$/.test(thrown.expression.getText())) return undefined;
  const start = node.getStart();
  const span = `{ start: ${start}, end: ${start + "throw".length} }`;
  emitter.substitute(node.expression, js`${HOST}.throwing((${emitter.render(node.expression)}), ${span})`);
  return emitter.renderChildren(node);
}

/** Sends `import()` and `import.meta` to the evaluator's loader. */
export function emitImportExpression(node: ts.Node): Code | undefined {
  if (node.kind === ts.SyntaxKind.ImportKeyword) return blame(spanOf(node), `${HOST}.import`);
  return ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword ? `${HOST}.meta` : undefined;
}

/** Makes `first` run before the statement that is the body of a loop or clause. */
export function prefixBody(body: ts.Statement, first: Code, emitter: Emitter): void {
  emitter.substitute(body, js`{ ${first}; ${emitter.render(body)} }`);
}

function parkIfInterrupted(emitter: Emitter): Code {
  return `${emitter.helper("isInterrupted")}() && await ${emitter.helper("never")}()`;
}
