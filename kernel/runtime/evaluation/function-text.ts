/** Libraries parse `String(fn)`, or run it elsewhere, so it is what `tsc` would make of the function. Loads TypeScript. */
import ts from "typescript";
import { placeOf } from "../../common/excerpt";
import { parseModule } from "../../language/compiler/internals";
import type { Unit } from "./traces";

const COMPILER_OPTIONS = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.Preserve };

/** The plain text of the function or class whose compiled text is `compiled`. Failing that, `compiled` itself. */
export function plainText(unit: Unit, compiled: string): string {
  const { line, column } = placeOf(unit.code, unit.code.indexOf(compiled));
  const offset = unit.positions.offsetAt(line, column);
  const written = offset === undefined ? undefined : innermostAt(parseModule("cell.ts", unit.source), offset);
  if (!written) return compiled;
  const text = unit.source.slice(written.getStart(), written.end);
  const isMember = ts.isClassElement(written);
  const alone = !isMember ? text : ts.isClassLike(written.parent) ? `class C {\n${text}\n}` : `({\n${text}\n})`;
  const { outputText, diagnostics } = ts.transpileModule(ts.isExpression(written) ? `(${alone})` : alone, {
    compilerOptions: COMPILER_OPTIONS,
    reportDiagnostics: true,
  });
  const plain = firstOfKind(parseModule("cell.ts", outputText), written.kind);
  // Ranges and dotted operators have no plain form, and nor has a class with decorators.
  const hasPlainForm = plain && !diagnostics?.length && !outputText.includes("__esDecorate");
  return (hasPlainForm ? plain.getText() : text).replace(/^(export (default )?|static )/, "");
}

function innermostAt(node: ts.Node, offset: number): ts.Node | undefined {
  if (offset < node.pos || offset >= node.end) return undefined;
  const inner = ts.forEachChild(node, (child) => innermostAt(child, offset));
  return inner ?? (ts.isFunctionLike(node) || ts.isClassLike(node) ? node : undefined);
}

function firstOfKind(node: ts.Node, kind: ts.SyntaxKind): ts.Node | undefined {
  return node.kind === kind ? node : ts.forEachChild(node, (child) => firstOfKind(child, kind));
}
