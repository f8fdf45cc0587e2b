import ts from "typescript";
import { create, type Service } from "ts-node";
import type { CompiledModule } from "../../language/emit/compiled";
import { placeOf } from "../../language/excerpt";

export { emitUncheckedModule } from "../../language/emit/module";

const SOURCE_MAP = /\/\/# sourceMappingURL=data:.*;base64,(\S*)\s*$/;

let service: Service | undefined;

/** Compiles a lowered file to CommonJS with ts-node. Loading this module loads TypeScript. */
export function compileModule(module: CompiledModule): { code: string; mappings: string } {
  service ??= create({
    transpileOnly: true,
    skipProject: true,
    compilerOptions: { target: "es2023", module: "commonjs", moduleResolution: "bundler", esModuleInterop: true },
  });
  const output = service.compile(module.lowered, module.path.replace(/\.[cm]ts$/, ".ts"));
  const sourceMap = SOURCE_MAP.exec(output);
  const { mappings } = JSON.parse(Buffer.from(sourceMap?.[1] ?? "", "base64").toString()) as { mappings: string };
  return { code: output.slice(0, sourceMap?.index), mappings };
}

/** Throws for the first syntax error in a file that the checker has not seen. */
export function requireValidSyntax(path: string, source: string): void {
  const [first] = ts.transpileModule(source, { fileName: path, reportDiagnostics: true }).diagnostics ?? [];
  if (!first) return;
  const { line, column } = placeOf(source, first.start ?? 0);
  throw new SyntaxError(`${path}:${line}:${column}: ${ts.flattenDiagnosticMessageText(first.messageText, "\n")}`);
}
