/** The types of the Node that is running, so that what checks also runs, and what runs also checks. */
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { normalized } from "./options";

/** Copies of `@types/node`, newest first, each with the major version that it describes. */
const PACKAGES: readonly [major: number, name: string][] = [
  [26, "node-types-26"],
  [24, "node-types-24"],
  [22, "node-types-22"],
  [0, "@types/node"],
];

const [, PACKAGE] = PACKAGES.find(([major]) => major <= parseInt(process.versions.node))!;

export const NODE_TYPES = normalized(path.join(path.dirname(require.resolve(`${PACKAGE}/package.json`)), "index.d.ts"));

const globalClass = (name: string, type: string): string => `
  declare var ${name}: { prototype: ${type}; new (): ${type} };`;

/** What some versions of the types leave out. Where they do declare a name, theirs comes first. */
const GAPS: readonly [isThere: boolean, text: string][] = [
  [true, globalClass("Performance", "typeof performance")],
  ...["Crypto", "CryptoKey", "SubtleCrypto"].map((name): [boolean, string] => [
    PACKAGE === "@types/node",
    `${globalClass(name, name)} type ${name} = import("node:crypto").webcrypto.${name};`,
  ]),
  [
    "rawJSON" in JSON,
    "interface JSON { rawJSON(text: string): { readonly rawJSON: string }; isRawJSON(value: unknown): boolean }",
  ],
  ["pause" in Atomics, "interface Atomics { pause(count?: number): void }"],
];

/** What Node has and its types leave to a browser's. `WebAssembly` is read from TypeScript's library for workers. */
export function webTypesText(): string {
  const library = path.join(path.dirname(ts.getDefaultLibFilePath({})), "lib.webworker.d.ts");
  const [webAssembly] = /^declare namespace WebAssembly \{[^]*?^\}/m.exec(fs.readFileSync(library, "utf8"))!;
  // Inside the namespace, the name cannot clash with a package's.
  return (
    webAssembly.replace(/\}$/, "type BufferSource = ArrayBufferView | ArrayBuffer; }") +
    GAPS.flatMap(([isThere, text]) => (isThere ? text : [])).join("")
  );
}
