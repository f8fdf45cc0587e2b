import { realpathSync, statSync } from "node:fs";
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
