/**
 * Turns emitted TypeScript into JavaScript. `transpileModule` makes a program and a checker for each text, which is a
 * fifth of a short cell's round trip, so most texts go through its transformers alone. That takes unpublished API.
 */
import ts from "typescript";

export interface Transpiled {
  readonly code: string;
  /** As in a source map. */
  readonly mappings: string;
}

interface MapGenerator {
  toJSON(): { mappings: string };
}

interface InternalApi {
  readonly TransformFlags: Record<"ContainsTypeScriptClassSyntax" | "ContainsDecorators" | "ContainsESNext", number>;
  /** Each of its methods throws. */
  readonly notImplementedResolver: object;
  getTransformers(options: ts.CompilerOptions): { scriptTransformers: unknown };
  transformNodes(...parameters: unknown[]): ts.TransformationResult<ts.SourceFile>;
  createTextWriter(newLine: string): { getText(): string };
  createSourceMapGenerator(host: object, file: string, root: string, folder: string, options: object): MapGenerator;
}

interface InternalPrinter {
  writeFile(file: ts.SourceFile, writer: object, map: MapGenerator): void;
}

const api = ts as unknown as InternalApi;

/** Old enough that decorators and `using`, which Node 20 lacks, are compiled away. */
const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Legacy,
  newLine: ts.NewLineKind.LineFeed,
  isolatedModules: true,
  sourceMap: true,
};

const { ContainsTypeScriptClassSyntax, ContainsDecorators, ContainsESNext } = api.TransformFlags;
/** These get generated names, which must avoid those that the binder finds. */
const NEEDS_BINDING = ContainsTypeScriptClassSyntax | ContainsDecorators | ContainsESNext;
const HOST = { getCurrentDirectory: (): string => "", getCanonicalFileName: (name: string): string => name };

/** Gives `undefined` for a text about which a transformer asks the checker, such as one with an enum. */
export function transpileAlone(text: string): Transpiled | undefined {
  const how = { languageVersion: ts.ScriptTarget.ES2023, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const file = ts.createSourceFile("module.ts", text, how, true) as ts.SourceFile & { transformFlags: number };
  if (file.transformFlags & NEEDS_BINDING || /\b(class|enum|namespace|module)\b/.test(text)) return undefined;
  const { scriptTransformers } = api.getTransformers(OPTIONS);
  const [writer, map] = [api.createTextWriter("\n"), api.createSourceMapGenerator(HOST, "module.js", "", "", OPTIONS)];
  try {
    const result = api.transformNodes(
      api.notImplementedResolver,
      HOST,
      ts.factory,
      OPTIONS,
      [file],
      scriptTransformers,
    );
    const printer = ts.createPrinter(OPTIONS, {
      onEmitNode: (...parameters) => result.emitNodeWithNotification(...parameters),
      substituteNode: (hint, node) => result.substituteNode(hint, node),
    });
    (printer as unknown as InternalPrinter).writeFile(result.transformed[0], writer, map);
  } catch {
    return undefined;
  }
  return { code: writer.getText(), mappings: map.toJSON().mappings };
}

export function transpileWithChecker(text: string): Transpiled {
  const { outputText, sourceMapText } = ts.transpileModule(text, { compilerOptions: OPTIONS });
  const { mappings } = JSON.parse(sourceMapText ?? "") as { mappings: string };
  return { code: outputText.slice(0, outputText.lastIndexOf("//# sourceMappingURL=")), mappings };
}

export const transpile = (text: string): Transpiled => transpileAlone(text) ?? transpileWithChecker(text);
