import { realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The file that a relative or absolute specifier names, tried as TypeScript would, or `undefined` if there is none. */
export function resolveFile(specifier: string, from: string): string | undefined {
  const named = specifier.startsWith("file:") ? fileURLToPath(specifier) : specifier;
  if (!isPath(named)) return undefined;
  const path = resolve(dirname(from), named);
  const extensions = [".ts", ".js", "/index.ts", "/index.js"];
  const candidates = [path.replace(/\.([cm]?)js$/, ".$1ts"), path, ...extensions.map((extension) => path + extension)];
  const found = candidates.find(isFile);
  return found && realpathSync(found);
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
