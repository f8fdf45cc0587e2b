import { realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { readJson } from "./packages";

/** The file that a relative or absolute specifier names, tried as TypeScript would, or `undefined` if there is none. */
export function resolveFile(specifier: string, from: string): string | undefined {
  const named = specifier.startsWith("file:") ? fileURLToPath(specifier) : specifier;
  if (!isPath(named)) return undefined;
  const path = resolve(dirname(from), named);
  const found = fileAt(path) ?? mainFileOf(path) ?? fileAt(join(path, "index"));
  return found && realpathSync(found);
}

/** Whether `import()` failed for wanting more than TypeScript does: an extension, a file and not a folder, an attribute. */
export function isUnresolved(error: unknown): boolean {
  const codes =
    /^ERR_(MODULE_NOT_FOUND|UNSUPPORTED_(DIR_IMPORT|NODE_MODULES_TYPE)|PACKAGE_PATH_NOT_EXPORTED|UNKNOWN_FILE_EXTENSION|IMPORT_A)/;
  return codes.test(String((error as NodeJS.ErrnoException | undefined)?.code));
}

/** The file in a package that `require` would find, or else TypeScript. */
export function resolveAsRequire(specifier: string, from: string): string | undefined {
  const { resolve: find } = createRequire(from);
  try {
    return find(specifier);
  } catch {
    return find
      .paths(specifier)
      ?.map((folder) => resolveFile(join(folder, specifier), from))
      .find(Boolean);
  }
}

function fileAt(path: string): string | undefined {
  return [path.replace(/\.([cm]?)js$/, ".$1ts"), path, `${path}.ts`, `${path}.js`].find(isFile);
}

/** What the folder's package.json names, if it has one. */
function mainFileOf(folder: string): string | undefined {
  const manifest = join(folder, "package.json");
  const main = isFile(manifest) ? (readJson(manifest) as { main?: unknown } | null)?.main : undefined;
  if (typeof main !== "string") return undefined;
  return fileAt(resolve(folder, main)) ?? fileAt(resolve(folder, main, "index"));
}

export function isPath(specifier: string): boolean {
  return /^\.\.?([/\\]|$)/.test(specifier) || isAbsolute(specifier);
}

export function isTypeScript(path: string | undefined): path is `${string}ts` {
  return path !== undefined && /\.[cm]?ts$/.test(path);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
