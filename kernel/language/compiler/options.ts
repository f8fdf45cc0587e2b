import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

/** TypeScript spells paths with forward slashes on every platform. */
export const normalized = (file: string): string => path.resolve(file).replaceAll(path.sep, "/");

function packageRoot(folder: string): string {
  return fs.existsSync(path.join(folder, "package.json")) ? folder : packageRoot(path.dirname(folder));
}

/** Where Gramian's own declaration files are. */
export const LIBRARY_FOLDER = normalized(path.join(packageRoot(__dirname), "dist"));
/** What `import "gramian"` means, wherever the notebook is. */
export const LIBRARY_INDEX = `${LIBRARY_FOLDER}/src/index.d.ts`;
/** The modules whose exports are in scope without an import. */
export const LIBRARY_MODULES = [LIBRARY_INDEX, `${LIBRARY_FOLDER}/kernel/runtime/notebook.d.ts`];

/** The standard library that the running Node has, so that what checks also runs. */
function standardLibraries(): string[] {
  const major = parseInt(process.versions.node);
  if (major >= 24) return ["es2025", "esnext.array", "esnext.error", "esnext.disposable"];
  if (major >= 22) return ["es2024", "es2025.collection", "es2025.iterator", "esnext.array", "esnext.disposable"];
  return ["es2023", "es2024.arraybuffer", "es2024.regexp", "es2024.sharedmemory", "es2024.string", "esnext.disposable"];
}

export const COMPILER_OPTIONS: ts.CompilerOptions = {
  strict: true,
  noImplicitAny: false,
  target: ts.ScriptTarget.ESNext,
  lib: standardLibraries().map((name) => `lib.${name}.d.ts`),
  types: [],
  // Cells mix `import`, `require` and top-level `await`, and may leave out extensions.
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  customConditions: ["node"],
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  noEmit: true,
};
