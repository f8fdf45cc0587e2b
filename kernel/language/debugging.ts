/** What the debugger needs of the compiler. Neither needs any types. */
import ts from "typescript";
import type { Statement } from "../common/statements";
import { syntaxErrorsOf } from "./compiler/internals";
import { parseSource } from "./compiler/parsed-source";
import { emitUncheckedModule } from "./emit/module";
import { isErased } from "./emit/syntax";

const PATH = "/debugger.ts";

export function statementsOf(code: string): Statement[] {
  const { file, nodes } = parseSource(PATH, code);
  const lineOf = (offset: number): number => file.getLineAndCharacterOfPosition(offset).line + 1;
  const statements = nodes.flatMap((node) => {
    const owner = ts.findAncestor(node.parent, isOwner)?.getStart() ?? -1;
    const [start, end] = [node === file ? 0 : node.getStart(), node.end];
    const [line, lastLine] = [lineOf(start), lineOf(end)];
    return kindsOf(node).map((kind) => {
      const loop = ts.findAncestor(node, (each) => ts.isIterationStatement(each, false));
      const repeats = loop !== undefined && (lineOf(loop.getStart()) === line || isEndless(loop));
      return { start, end, kind, owner, line, lastLine, repeats };
    });
  });
  // Children come before their parents, so of two with one span the later is the outer.
  return statements.reverse().sort((a, b) => a.start - b.start || b.end - a.end);
}

function isOwner(node: ts.Node): boolean {
  return ts.isFunctionLike(node) || ts.isClassLike(node);
}

/** V8 has no place to stop at in the head of such a loop. */
function isEndless(loop: ts.Node): boolean {
  const condition = ts.isForStatement(loop) ? loop.condition : (loop as Partial<ts.WhileStatement>).expression;
  return condition === undefined || condition.kind === ts.SyntaxKind.TrueKeyword;
}

/** Innermost first. */
function kindsOf(node: ts.Node): Statement["kind"][] {
  const { parent } = node;
  const isBody = parent && ts.isArrowFunction(parent) && parent.body === node && !ts.isBlock(node);
  if (ts.isFunctionLike(node)) return isBody ? ["container", "simple"] : ["container"];
  if (ts.isSourceFile(node)) return ["container"];
  if (isBody || (ts.isPropertyDeclaration(node) && node.initializer)) return ["simple"];
  if (!ts.isStatement(node) || ts.isBlock(node) || ts.isEmptyStatement(node) || isErased(node)) return [];
  if (ts.isDebuggerStatement(node)) return ["debugger"];
  // These have no code of their own, so a breakpoint on one moves on to what is in it.
  if (ts.isTryStatement(node) || ts.isLabeledStatement(node) || ts.isClassDeclaration(node)) return ["container"];
  const isCompound = ts.isIterationStatement(node, false) || ts.isIfStatement(node) || ts.isSwitchStatement(node);
  return [isCompound ? "compound" : "simple"];
}

/** JavaScript for `eval`, with every operator decided by the values. */
export function compileExpression(typed: string): string | { readonly error: string } {
  const code = /^\s*\{[^;]*\}\s*$/.test(typed) ? `(${typed})` : typed;
  const [first] = syntaxErrorsOf(parseSource(PATH, code).file);
  if (first) return { error: `SyntaxError: ${ts.flattenDiagnosticMessageText(first.messageText, " ")}` };
  const text = emitUncheckedModule(PATH, code).emitted.replace(/export \{\};$/, "");
  const compilerOptions = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.Preserve };
  return ts.transpileModule(text, { compilerOptions }).outputText;
}
