import ts from "typescript";
import { transpile } from "../compiler/transpile";
import type { TypedSource } from "../typed-source";
import { emitModuleSyntax, renderImports } from "./cell-imports";
import { CellScope } from "./cell-scope";
import { type Code, flatten, js } from "./code";
import { type CellOptions, type CompiledCell, HOST, type Script } from "../../common/compiled";
import { guardCondition } from "./conditions";
import { guardVariables } from "./guards";
import { steadyLoops } from "./hot-loops";
import { Emitter } from "./emitter";
import { LANGUAGE_RULES } from "./rules";
import { isErased } from "./syntax";
import { findVariables, type Variables } from "./variables";

/** Compiles a cell that has no static errors to JavaScript for the evaluator. */
export function emitCell(typed: TypedSource, options: CellOptions): CompiledCell {
  const variables = findVariables(typed);
  const { script, libraryNames } = emitScript(typed, variables, new Set());
  const declared = typed.declaredValues.filter((name) => variables.declarations.has(name));
  const mirrored = [...variables.mirrorable];
  const counters = mirrored.filter((name) => variables.counters.has(name));
  return {
    ...options,
    source: typed.file.text,
    script,
    fastScript:
      mirrored.length > 0
        ? { ...emitScript(typed, variables, variables.mirrorable).script, mirrored, counters }
        : undefined,
    declared,
    assignedInFunctions: [...variables.assignedInFunctions],
    libraryNames,
    callsEval: variables.callsEval,
  };
}

function emitScript(
  typed: TypedSource,
  variables: Variables,
  mirrored: ReadonlySet<string>,
): { script: Script; libraryNames: string[] } {
  const scope = new CellScope(variables, mirrored);
  const emitter = new Emitter(
    typed,
    [emitModuleSyntax, scope.emit, steadyLoops((name) => scope.isLocal(name)), ...LANGUAGE_RULES],
    [guardCondition, guardVariables(variables)],
  );
  const body = [renderImports(emitter), scope.renderHoisted(), renderStatements(emitter)];
  const cell = js`return async function () {\n${body}${emitter.declareTemporaries()}\n};`;
  const { text, anchors } = flatten(js`"use strict";\n${emitter.declareConstants()}${cell}`, typed.file.text);
  return { script: { ...transpile(text), anchors }, libraryNames: [...emitter.libraryNames] };
}

function renderStatements(emitter: Emitter): Code {
  const statements = emitter.typed.file.statements.filter((node) => !ts.isEmptyStatement(node) && !isErased(node));
  return statements.map((node, index) =>
    index === statements.length - 1 && ts.isExpressionStatement(node)
      ? js`${HOST}.result = (${emitter.render(node.expression)});`
      : js`${emitter.render(node)};\n`,
  );
}
