import ts from "typescript";
import { isNamedLikeFilter } from "../compiler/conditions";
import { parseModule } from "../compiler/internals";
import type { TypedSource } from "../typed-source";
import { flatten, js } from "./code";
import type { CompiledModule } from "../../common/compiled";
import { guardCondition } from "./conditions";
import { steadyLoops } from "./hot-loops";
import { Emitter } from "./emitter";
import { LANGUAGE_RULES } from "./rules";
import { holdsAwait } from "./syntax";

/** Rewrites the operators of a local file. The rest is left to ts-node. */
export function emitModule(typed: TypedSource): CompiledModule {
  const { file } = typed;
  const emitter = new Emitter(typed, [steadyLoops(() => true), ...LANGUAGE_RULES], [guardCondition]);
  const body = file.statements.map((node) => js`${emitter.render(node)}\n`);
  const code = js`${emitter.declareConstants()}${body}${emitter.declareTemporaries()}\nexport {};`;
  const { text, anchors } = flatten(code, file.text);
  return {
    path: file.fileName,
    source: file.text,
    emitted: text,
    anchors,
    imports: file.statements.flatMap(specifiersOf),
    libraryNames: [...emitter.libraryNames],
    hasTopLevelAwait: holdsAwait(file),
  };
}

/**
 * Rewrites a file that the checker has not seen, because its name was computed or it has changed since. Every operator
 * is decided at run time, and any name may be the library's.
 */
export function emitUncheckedModule(path: string, source: string): CompiledModule {
  const file = parseModule(path, source);
  return emitModule({
    file,
    declaredValues: [],
    kindOf: () => "dynamic",
    dtypeOf: () => undefined,
    dispatchOf: (node) => (isOverloadable(node) ? "dynamic" : "native"),
    originOf: () => "library",
    libraryNameOf: () => undefined,
    isTypeOnly: () => false,
    acceptsAnything: () => true,
    mayHideMask: () => false,
    expectsBoolean: () => false,
    takesPredicate: isNamedLikeFilter,
  });
}

function isOverloadable(node: ts.Expression): boolean {
  // TypeScript has to be able to work out an enum's values.
  if (ts.findAncestor(node, ts.isEnumMember)) return false;
  if (ts.isBinaryExpression(node)) return /^\.?([-+*/%&|^<>]|\*\*)=?$/.test(node.operatorToken.getText());
  return ts.isElementAccessExpression(node) || ts.isPrefixUnaryExpression(node);
}

function specifiersOf(node: ts.Statement): string[] {
  const specifier = ts.isImportDeclaration(node) || ts.isExportDeclaration(node) ? node.moduleSpecifier : undefined;
  return specifier && ts.isStringLiteral(specifier) ? [specifier.text] : [];
}
