import ts from "typescript";
import { spanOf } from "../compiler/tree";
import { blame, type Code, js, sequence } from "./code";
import { HOST } from "./compiled";
import type { Lowering } from "./lowering";
import { holdsAwait, unwrap } from "./syntax";

/** Keeps the work of an interrupted cell from going on when something that it awaited settles. */
export function lowerAwait(node: ts.Node, lowering: Lowering): Code | undefined {
  if (ts.isAwaitExpression(node)) {
    const value = lowering.temporary();
    return sequence(js`${value} = ${lowering.renderChildren(node)}`, parkIfInterrupted(lowering), value);
  }
  // A loop has to stay next to its labels.
  let loop = node;
  while (ts.isLabeledStatement(loop)) loop = loop.statement;
  if (!ts.isForOfStatement(loop) || !loop.awaitModifier || ts.isLabeledStatement(node.parent)) return undefined;
  prefixBody(loop.statement, parkIfInterrupted(lowering), lowering);
  return js`{ ${lowering.renderChildren(node)} ${parkIfInterrupted(lowering)}; }`;
}

/** A rejection resumes a function in its `catch` or `finally`, so an interrupted cell has to stop there too. */
export function lowerTry(node: ts.Node, lowering: Lowering): undefined {
  if (!ts.isTryStatement(node) || !holdsAwait(node.tryBlock)) return undefined;
  for (const block of [node.catchClause?.block, node.finallyBlock]) {
    if (block) prefixBody(block, parkIfInterrupted(lowering), lowering);
  }
  return undefined;
}

/** Notes where a value that may not be an error, and so has no stack trace, is thrown. */
export function lowerThrow(node: ts.Node, lowering: Lowering): Code | undefined {
  if (!ts.isThrowStatement(node)) return undefined;
  const thrown = unwrap(node.expression);
  if (ts.isNewExpression(thrown) && /Error$/.test(thrown.expression.getText())) return undefined;
  const start = node.getStart();
  const span = `{ start: ${start}, end: ${start + "throw".length} }`;
  lowering.substitute(node.expression, js`${HOST}.throwing((${lowering.render(node.expression)}), ${span})`);
  return lowering.renderChildren(node);
}

/** Sends `import()` and `import.meta` to the evaluator's loader. */
export function lowerImportExpression(node: ts.Node): Code | undefined {
  if (node.kind === ts.SyntaxKind.ImportKeyword) return blame(spanOf(node), `${HOST}.import`);
  return ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword ? `${HOST}.meta` : undefined;
}

/** Makes `first` run before the statement that is the body of a loop or clause. */
export function prefixBody(body: ts.Statement, first: Code, lowering: Lowering): void {
  lowering.substitute(body, js`{ ${first}; ${lowering.render(body)} }`);
}

function parkIfInterrupted(lowering: Lowering): Code {
  return `${lowering.helper("isInterrupted")}() && await ${lowering.helper("never")}()`;
}
