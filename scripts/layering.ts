/** Which folder may import which, as an ESLint rule. */
import { dirname, relative, resolve, sep } from "node:path";
import type { Rule } from "eslint";

const ROOT = resolve(__dirname, "..");

/** What each part of the product may import, besides itself. */
const PARTS: Record<string, string[]> = { src: [], wire: [], kernel: ["src", "wire"], labextension: ["wire"] };

/** The one file of the library that wire/ may import. It imports nothing, so the extension does not grow by it. */
const SHARED_WITH_WIRE = resolve(ROOT, "src/core/exact-text");

/** The folders of src/, lowest first. A folder may import those on its own level and below. */
const LIBRARY_LEVELS = [
  ["platform"],
  ["native"],
  ["core"],
  ["rules"],
  ["loops", "backend"],
  ["dense"],
  ["functions"],
  ["sparse", "table"],
  ["structure", "rearrange", "statistics"],
  ["linalg"],
  ["signal", "files", "algebra"],
];

/** The same for kernel/, where an import of types counts too. A file belongs to the longest path that leads to it. */
const KERNEL_LEVELS = [
  ["common"],
  ["language/compiler", "language/typed-source"],
  ["language/types", "language/emit"],
  ["language/lowering"],
  ["language/scope", "language/bound-source"],
  ["language/diagnostics"],
  ["language/editor"],
  ["language"],
  ["runtime", "runtime/evaluation"],
  ["runtime/runner", "runtime/supervisor"],
  ["jupyter"],
  ["cli"],
];

/** Packages that the library must never load, so that it works in plain TypeScript. */
const NOT_FOR_THE_LIBRARY = /^(typescript|ts-node|zeromq|gramian|@jupyterlab)(\/|$)/;

function folders(path: string): string[] {
  return relative(ROOT, path).split(sep);
}

/** Anything else in src/, such as index.ts, is above every folder. */
function libraryLevel(folder: string | undefined): number {
  const level = LIBRARY_LEVELS.findIndex((names) => names.includes(folder ?? ""));
  return level < 0 ? LIBRARY_LEVELS.length : level;
}

function kernelLayer(path: string): { name: string; level: number } {
  const inside = `${folders(path).slice(1).join("/").replace(/\.ts$/, "")}/`;
  const layers = KERNEL_LEVELS.flatMap((names, level) => names.map((name) => ({ name, level })));
  const [longest] = layers
    .filter(({ name }) => inside.startsWith(`${name}/`))
    .sort((a, b) => b.name.length - a.name.length);
  return longest ?? { name: inside.slice(0, -1), level: KERNEL_LEVELS.length };
}

/** Says why `file` may not import `specifier`. An import of types loads nothing, so inside src/ it may point upward. */
function violation(file: string, specifier: string, typesOnly: boolean): string | undefined {
  const [part, folder] = folders(file);
  if (!Object.hasOwn(PARTS, part)) return undefined;
  if (!specifier.startsWith(".")) {
    return part === "src" && NOT_FOR_THE_LIBRARY.test(specifier) ? `src/ may not import ${specifier}.` : undefined;
  }
  const target = resolve(dirname(file), specifier);
  const [targetPart, targetFolder] = folders(target);
  if (part === "wire" && target === SHARED_WITH_WIRE) return undefined;
  if (targetPart !== part) {
    return PARTS[part].includes(targetPart) ? undefined : `${part}/ may not import ${targetPart}/.`;
  }
  if (part === "src" && !typesOnly && libraryLevel(targetFolder) > libraryLevel(folder)) {
    return `src/${folder} may not import src/${targetFolder ?? "index"}, which is above it.`;
  }
  if (part === "kernel") {
    const [from, to] = [kernelLayer(file), kernelLayer(target)];
    if (to.level > from.level) return `kernel/${from.name} may not import kernel/${to.name}, which is above it.`;
  }
  return undefined;
}

interface ImportingNode {
  importKind?: string;
  exportKind?: string;
}

export const layering: Rule.RuleModule = {
  meta: { type: "problem", schema: [] },
  create(context: Rule.RuleContext): Rule.RuleListener {
    function check(literal: Rule.Node & { value: unknown }): void {
      if (typeof literal.value !== "string") return;
      let statement = literal.parent as Rule.Node & ImportingNode;
      if ((statement.type as string) === "TSExternalModuleReference") statement = statement.parent as Rule.Node;
      const typesOnly =
        statement.importKind === "type" ||
        statement.exportKind === "type" ||
        (statement.type as string) === "TSImportType";
      const message = violation(context.filename, literal.value, typesOnly);
      if (message) context.report({ node: literal, message });
    }
    return {
      ":matches(ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression) > Literal.source":
        check,
      "CallExpression[callee.name='require'] > Literal": check,
      "TSExternalModuleReference > Literal": check,
      "TSImportType > Literal": check,
    };
  },
};
