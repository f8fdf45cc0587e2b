import ts from "typescript";
import type { TypedSource } from "../typed-source";
import { lowerModuleSyntax, renderImports } from "./cell-imports";
import { CellScope } from "./cell-scope";
import { type Code, flatten, js } from "./code";
import { type CellOptions, type CompiledCell, HOST, type Script } from "./compiled";
import { guardCondition } from "./conditions";
import { guardVariables } from "./guards";
import { steadyLoops } from "./hot-loops";
import { Lowering } from "./lowering";
import { LANGUAGE_RULES } from "./rules";
import { isErased } from "./syntax";
import { findVariables, type Variables } from "./variables";

/** Old enough that decorators and `using`, which Node 20 lacks, are compiled away. */
const COMPILER_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Legacy,
  sourceMap: true,
};

/** Compiles a cell that has no static errors to JavaScript for the evaluator. */
export function emitCell(typed: TypedSource, options: CellOptions): CompiledCell {
  const variables = findVariables(typed);
  const { script, libraryNames, guarded } = emitScript(typed, variables, new Set());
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
    sketches: [...new Set([...declared, ...guarded])].map((name) => [name, typed.sketchesOf(name)]),
    libraryNames,
    callsEval: variables.callsEval,
  };
}

function emitScript(
  typed: TypedSource,
  variables: Variables,
  mirrored: ReadonlySet<string>,
): { script: Script; libraryNames: string[]; guarded: Set<string> } {
  const guarded = new Set<string>();
  const scope = new CellScope(variables, mirrored);
  const lowering = new Lowering(
    typed,
    [lowerModuleSyntax, scope.lower, steadyLoops((name) => scope.isLocal(name)), ...LANGUAGE_RULES],
    [guardCondition, guardVariables(variables, guarded)],
  );
  const body = [renderImports(lowering), scope.renderHoisted(), renderStatements(lowering)];
  const cell = js`return async function () {\n${body}${lowering.declareTemporaries()}\n};`;
  const { text, anchors } = flatten(js`"use strict";\n${lowering.declareConstants()}${cell}`, typed.file.text);
  const { outputText, sourceMapText } = ts.transpileModule(text, { compilerOptions: COMPILER_OPTIONS });
  const { mappings } = JSON.parse(sourceMapText ?? "") as { mappings: string };
  const code = outputText.slice(0, outputText.lastIndexOf("//# sourceMappingURL="));
  return { script: { code, mappings, anchors }, libraryNames: [...lowering.libraryNames], guarded };
}

function renderStatements(lowering: Lowering): Code {
  const statements = lowering.typed.file.statements.filter((node) => !ts.isEmptyStatement(node) && !isErased(node));
  return statements.map((node, index) =>
    index === statements.length - 1 && ts.isExpressionStatement(node)
      ? js`${HOST}.result = (${lowering.render(node.expression)});`
      : js`${lowering.render(node)};\n`,
  );
}
