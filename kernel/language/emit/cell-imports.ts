import ts from "typescript";
import { spanOf } from "../compiler/tree";
import { declare } from "./cell-scope";
import { blame, type Code, js, quote } from "./code";
import { HOST, MARK } from "../../common/compiled";
import type { Emitter } from "./emitter";
import { hasModifier } from "./syntax";

/** A name that an import binds, and the export that it stands for. A namespace import has none. */
interface Binding {
  readonly local: ts.Identifier;
  readonly exported?: string;
}

/** Takes imports, which are hoisted, and exports, which mean nothing in a cell, out of the cell's text. */
export function emitModuleSyntax(node: ts.Node, emitter: Emitter): Code | undefined {
  if (node.kind === ts.SyntaxKind.ExportKeyword || node.kind === ts.SyntaxKind.DefaultKeyword) {
    return ts.isSourceFile(node.parent.parent) ? "" : undefined;
  }
  if (!ts.isSourceFile(node.parent)) return undefined;
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return ";";
  if (ts.isExportAssignment(node)) return js`;(${emitter.render(node.expression)});`;
  if (ts.isImportEqualsDeclaration(node)) return emitImportEquals(node, emitter);
  const isUnnamed = (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) && !node.name;
  return isUnnamed && hasModifier(node, ts.SyntaxKind.DefaultKeyword) ? ";" : undefined;
}

/** The statements that load what the cell imports and declare the imported names. */
export function renderImports(emitter: Emitter): Code {
  return emitter.typed.file.statements.filter(ts.isImportDeclaration).map((node, index) => {
    const all = bindingsOf(node.importClause);
    const bindings = all.filter(({ local }) => !emitter.typed.isTypeOnly(local));
    // As under tsc, an import of nothing but types loads nothing.
    if (all.length > 0 && bindings.length === 0) return "";
    const module = `${MARK}module${index}`;
    const specifier = quote(ts.isStringLiteral(node.moduleSpecifier) ? node.moduleSpecifier.text : "");
    const declarations = bindings.map(({ local, exported }) => {
      if (exported === undefined) return `${declare(local.text, module)};\n`;
      const [name, key] = [quote(local.text), quote(exported)];
      const binding = `{ specifier: ${specifier}, module: ${module}, key: ${key}, read: () => ${module}[${key}] }`;
      return blame(spanOf(local), `${HOST}.declareImport(${name}, ${binding});\n`);
    });
    return [
      blame(spanOf(node.moduleSpecifier), `const ${module} = await ${HOST}.import(${specifier});\n`),
      declarations,
    ];
  });
}

function bindingsOf(clause: ts.ImportClause | undefined): Binding[] {
  const bindings: Binding[] = clause?.name ? [{ local: clause.name, exported: "default" }] : [];
  const named = clause?.namedBindings;
  if (!named) return bindings;
  if (ts.isNamespaceImport(named)) return [...bindings, { local: named.name }];
  return [
    ...bindings,
    ...named.elements.map(({ name, propertyName }) => ({ local: name, exported: (propertyName ?? name).text })),
  ];
}

function emitImportEquals(node: ts.ImportEqualsDeclaration, emitter: Emitter): Code {
  if (node.isTypeOnly || emitter.typed.isTypeOnly(node.name)) return ";";
  const target = node.moduleReference;
  const value = ts.isExternalModuleReference(target)
    ? js`${blame(spanOf(target), `${HOST}.require(`)}${spanOf(target.expression)})`
    : emitter.render(target);
  const temporary = emitter.temporary();
  return js`;${temporary} = ${value}; ${declare(node.name.text, temporary)};`;
}
