/**
 * Makes Node read the user's JavaScript files again once they are edited. Node keeps an ES module for good under its URL,
 * so an edited one gets a new URL, from the `resolve` hook here. The hook may run on a thread of its own.
 */
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import Module from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { resolveFile } from "./resolve";

const RELATIVE_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.\.?(?:\/[^"'\n]*)?)["']/g;

/** The edition in which each file was first loaded. That one has the plain URL. */
let firstEditions = new Map<string, string>();
const latestEditions = new Map<string, string>();
let isHooked = false;

export function isLocalScript(path: string | undefined): path is `${string}js` {
  return path !== undefined && /\.[cm]?js$/.test(path) && !/[/\\]node_modules[/\\]/.test(path);
}

/** The texts of a file and of the user's files that it names, directly or not. */
function textsFrom(root: string): Map<string, string> {
  const texts = new Map([[root, ""]]);
  for (const path of texts.keys()) {
    const text = readFileSync(path, "utf8");
    texts.set(path, text);
    for (const [, specifier] of text.matchAll(RELATIVE_IMPORT)) {
      const found = resolveFile(specifier, path);
      if (found !== undefined && (found.endsWith(".json") || isLocalScript(found)) && !texts.has(found))
        texts.set(found, "");
    }
  }
  return texts;
}

/** Differs once the file, or one that it imports, has been edited. */
export function editionOf(path: string): string {
  return createHash("sha256")
    .update([...textsFrom(path).values()].join("\0"))
    .digest("hex")
    .slice(0, 12);
}

/** Call before Node loads the file. */
export function forgetEditedScripts(root: string): void {
  let isEdited = false;
  for (const path of textsFrom(root).keys()) {
    const edition = editionOf(path);
    if (!firstEditions.has(path)) firstEditions.set(path, edition);
    if ((latestEditions.get(path) ?? edition) !== edition) isEdited = Reflect.deleteProperty(require.cache, path);
    latestEditions.set(path, edition);
  }
  // Hooks slow every later import, so they wait for the first edit.
  if (!isEdited || isHooked) return;
  isHooked = true;
  Module.register(pathToFileURL(__filename), { data: firstEditions });
}

export function initialize(editions: Map<string, string>): void {
  firstEditions = editions;
}

export const resolve: Module.ResolveHook = async (specifier, context, next) => {
  const resolved = await next(specifier, context);
  const path = /^file:[^?#]*$/.test(resolved.url) ? fileURLToPath(resolved.url) : undefined;
  if (!isLocalScript(path) && !path?.endsWith(".json")) return resolved;
  const edition = editionOf(path);
  if (!firstEditions.has(path)) firstEditions.set(path, edition);
  return edition === firstEditions.get(path) ? resolved : { ...resolved, url: `${resolved.url}?edition=${edition}` };
};
