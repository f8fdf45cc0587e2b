import { create, type Service } from "ts-node";
import ts from "typescript";
import type { CompiledModule } from "../../common/compiled";
import { parseModule, syntaxErrorsOf } from "../../language/compiler/internals";
import { emitUncheckedModule } from "../../language/emit/module";
import { placeOf } from "../../common/excerpt";
import { Positions } from "./positions";
import type { Unit } from "./traces";

/** A local file, ready to run. */
export interface Program extends Pick<CompiledModule, "libraryNames" | "hasTopLevelAwait"> {
  /** The body of a function that runs the file, and gives a promise if it has a top-level `await`. */
  readonly code: string;
  readonly unit: Unit;
  /** The specifiers of the imports that have values. */
  readonly imports: readonly string[];
}

const SOURCE_MAP = /\/\/# sourceMappingURL=data:.*;base64,(\S*)\s*$/;

let service: Service | undefined;

/**
 * Compiles a local file to CommonJS with ts-node, starting from the checker's output if that is of the same text.
 * Loading this module loads TypeScript.
 */
export function compileFile(path: string, name: string, source: string, checked: CompiledModule | undefined): Program {
  const isChecked = checked?.source.replace(/^\uFEFF/, "") === source;
  if (!isChecked) requireValidSyntax(name, source);
  const module = isChecked ? checked : emitUncheckedModule(path, source);
  service ??= createService();
  const output = service.compile(module.emitted, path.replace(/\.[cm]ts$/, ".ts"));
  const sourceMap = SOURCE_MAP.exec(output);
  const { mappings } = JSON.parse(Buffer.from(sourceMap?.[1] ?? "", "base64").toString()) as { mappings: string };
  const { libraryNames, hasTopLevelAwait } = module;
  const body = output.slice(0, sourceMap?.index);
  return {
    // On the first line, which has nothing of the user's, so that no position moves.
    code: `return (${hasTopLevelAwait ? "async " : ""}() => {${body}\n})();`,
    unit: {
      name,
      source: module.source,
      code: body,
      isCell: false,
      positions: new Positions(module.source, mappings, module.anchors),
    },
    imports: module.imports.filter((specifier) => body.includes(`require(${JSON.stringify(specifier)})`)),
    libraryNames,
    hasTopLevelAwait,
  };
}

function createService(): Service {
  // ts-node installs stack traces of its own, which know nothing of cells.
  const prepareStackTrace: unknown = Reflect.get(Error, "prepareStackTrace");
  const created = create({
    transpileOnly: true,
    skipProject: true,
    compilerOptions: { target: "es2023", module: "commonjs", moduleResolution: "bundler", esModuleInterop: true },
  });
  Reflect.set(Error, "prepareStackTrace", prepareStackTrace);
  return created;
}

function requireValidSyntax(name: string, source: string): void {
  const [first] = syntaxErrorsOf(parseModule(name, source));
  if (!first) return;
  const { line, column } = placeOf(source, first.start ?? 0);
  throw new SyntaxError(`${name}:${line}:${column}: ${ts.flattenDiagnosticMessageText(first.messageText, "\n")}`);
}
