import { readFileSync } from "node:fs";
import Module, { createRequire } from "node:module";

type Namespace = Record<string, unknown>;
type Importer = (specifier: string) => Promise<Namespace>;

const importers = new Map<string, Importer>();

/** Imports a package, a built-in or a JavaScript file as the file at `from` would. */
export async function importPackage(specifier: string, from: string): Promise<object> {
  const namespace = await importerAt(from)(specifier);
  const exported = namespace.default;
  const isCommonJs =
    Object(exported) === exported &&
    Object.values(createRequire(from).cache).some((module) => module?.exports === exported);
  // Node finds only those names of a CommonJS module that it can see without running it, but the types list them all.
  return isCommonJs ? namespaceOf(exported) : namespace;
}

/** Reads a JSON file afresh. */
export function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
  } catch (error) {
    throw error instanceof SyntaxError ? new SyntaxError(`${path} is not valid JSON: ${error.message}`) : error;
  }
}

/** What `import` makes of a CommonJS module's exports, following TypeScript's `esModuleInterop`. */
export function namespaceOf(exported: unknown): object {
  const members = Object(exported) as Namespace;
  if (members.__esModule && "default" in members) return members;
  const namespace = Object.create(null, { default: { value: exported, enumerable: true } }) as object;
  const keys = Array.isArray(exported) || typeof exported === "string" ? [] : Object.keys(members);
  for (const key of keys) {
    if (key !== "default") Object.defineProperty(namespace, key, { get: () => members[key], enumerable: true });
  }
  return namespace;
}

/** What code that TypeScript compiled to CommonJS needs `require` to give for a namespace. */
export function asRequired(namespace: object): object {
  const required = Object.create(null, { __esModule: { value: true } }) as object;
  for (const key of Object.keys(namespace)) {
    if (key !== "__esModule")
      Object.defineProperty(required, key, { get: () => (namespace as Namespace)[key], enumerable: true });
  }
  return required;
}

/** Gives `import()` a file to start from. The `vm` module's ways to do that print experimental warnings in Node 20. */
function importerAt(path: string): Importer {
  let importer = importers.get(path);
  if (!importer) {
    const module = new Module(path) as Module & { _compile(code: string, filename: string): void };
    module._compile("module.exports = (specifier) => import(specifier);", path);
    importer = module.exports as Importer;
    importers.set(path, importer);
  }
  return importer;
}
