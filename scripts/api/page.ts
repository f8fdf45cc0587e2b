/** Lays out the public names as a Markdown page. */
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { format, resolveConfig } from "prettier";
import { ROOT } from "../setup/checkout";
import type { Documented, PublicName, Usage } from "./public-names";

export const API_PAGE = join(ROOT, "docs", "api.md");

const INTRODUCTION = `# API reference

Every name here is in scope in a cell, and Shift+Tab shows the same text. Plain TypeScript imports them from
\`"gramian"\`, apart from those under Notebook and Plots. Operators are in [the language](language.md).

In signatures, \`R\`, \`C\`, \`M\` and \`N\` are sizes, and \`D\` and \`E\` element types. Their constraints are left out.
Helper types compute what their names say: \`Promote<D, E>\` is the element type of a mixed operation, and
\`ArrayOf<K, R, C, D>\` is a matrix for a matrix and a vector for a vector.

This page is generated from the doc comments by \`npm run docs\`.`;

/** A name goes under the first title whose pattern fits its module. */
const GROUPS: [title: string, modules: RegExp][] = [
  ["Building arrays", /^src\/(functions\/(build|spacing|stack)|structure)/],
  ["Random numbers", /^src\/functions\/random/],
  ["Matrix and Vector", /^src\/(dense\/|core\/range)/],
  ["Complex numbers", /^src\/core\/complex/],
  ["Reductions", /^src\/functions\/reduc/],
  ["Statistics", /^src\/statistics\//],
  ["Ordering and rearranging", /^src\/(functions\/order|rearrange)/],
  ["Each element", /^src\/functions\//],
  ["Linear algebra", /^src\/linalg\//],
  ["Sparse matrices", /^src\/sparse\//],
  ["Signals and curves", /^src\/signal\//],
  ["Tables", /^src\/table\//],
  ["Files", /^src\/files\//],
  ["Plots", /^kernel\/runtime\/plots\//],
  ["Notebook", /^kernel\//],
  ["Errors", /^src\/core\/errors/],
  ["Sizes and element types", /^src\/core\//],
  ["Back ends", /^src\//],
];

/** Past this length a type's definition is machinery, and its comment says more. */
const LONGEST_DEFINITION = 200;

function prose(comment: string): string {
  return (
    comment
      .replace(/\{@link ([^}]+)\}/g, "`$1`")
      .replace(/^@throws (\w+Error)/gm, "- Throws `$1`")
      .replace(/^@param (\S+)/gm, "- `$1`:")
      .replace(/^@example\s+(?!```)([^]+)/m, "\n```ts\n$1\n```")
      .replace(/^@example\s*/gm, "\n")
      // The tests run the blocks that are marked "ts", and a comment's example need not be self-contained.
      .replace(/^```ts$/gm, "```typescript")
  );
}

/** Leaves out what serves only type inference. */
function shown(signature: string): string {
  const isComputed = signature.length > LONGEST_DEFINITION || / extends .* \? /.test(signature);
  return (signature.startsWith("type ") && isComputed ? signature.replace(/^(type \w+(<.*?>)?) = .*/, "$1") : signature)
    .replace(/\b([A-Z]) extends (number|DType)(?=[,>]| =)/g, "$1")
    .replace(/\b(\w+) \| Size<\1>|NoInfer<(\w+)>/g, "$1$2")
    .replace(/(\?: \w+) \| undefined/g, "$1");
}

function block({ signatures, comment }: Usage): string {
  const telling = signatures.filter((signature) => !/^(class|interface) \w+$/.test(signature)).map(shown);
  return [...(telling.length > 0 ? ["```typescript", ...telling, "```", ""] : []), prose(comment)].join("\n");
}

function memberItem({ name, usages }: Documented): string {
  const parts = usages.map(({ signatures, comment }) =>
    [prose(comment), ...signatures.map((signature) => `- \`\` ${shown(signature)} \`\``)].join("\n"),
  );
  return `- **${name}**: ${parts.join("\n\n").replaceAll("\n", "\n  ")}`;
}

/** Names with one signature up to their names, such as `sin` and `cos`, read best as a table. */
function families(names: PublicName[]): PublicName[][] {
  const pattern = ({ name, usages, kind }: PublicName): string | undefined =>
    kind === "value" && usages.length === 1 && !/\n\s*(\n|[-@`])/.test(usages[0].comment)
      ? usages[0].signatures.map((signature) => signature.replace(` ${name}`, "")).join()
      : undefined;
  const found = new Map<string, PublicName[]>();
  for (const name of names) {
    const key = pattern(name) ?? name.name;
    found.set(key, [...(found.get(key) ?? []), name]);
  }
  return [...found.values()].flatMap((family) => (family.length > 3 ? [family] : family.map((name) => [name])));
}

function heading(family: PublicName[]): string {
  return family.length === 1 ? family[0].name : `${family[0].name}, ${family[1].name} and the like`;
}

function entry(family: PublicName[]): string {
  const [first] = family;
  const row = ({ name, usages }: PublicName): string =>
    `| \`${name}\` | ${prose(usages[0].comment).replaceAll("\n", " ").replaceAll("|", "\\|")} |`;
  const body =
    family.length === 1
      ? [...first.usages.map(block), first.members.map(memberItem).join("\n")]
      : [
          block({ ...first.usages[0], comment: "" }),
          ["| name | meaning |", "|---|---|", ...family.map(row)].join("\n"),
        ];
  return [`### ${heading(family)}`, ...body].join("\n\n");
}

/** Moves the members that two classes inherit from one base into an entry of their own. */
function withSharedMembers(names: PublicName[]): PublicName[] {
  const [first, second, ...others] = names;
  if (second?.kind !== "class" || first.kind !== "class") return names;
  const shared = first.members.filter(
    (member) => member.isInherited && second.members.some((other) => isDeepStrictEqual(member, other)),
  );
  if (shared.length === 0) return names;
  const rest = (owner: PublicName): PublicName => ({
    ...owner,
    members: owner.members.filter(({ name }) => !shared.some((member) => member.name === name)),
  });
  const both = { ...first, name: `Members of both ${first.name} and ${second.name}`, usages: [], members: shared };
  return [rest(first), rest(second), both, ...others];
}

/** Gives each heading, in order, the anchor that GitHub gives it. */
export function anchorMaker(): (heading: string) => string {
  const seen = new Map<string, number>();
  return (text) => {
    const slug = text
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-");
    const count = seen.get(slug) ?? 0;
    seen.set(slug, count + 1);
    return count === 0 ? slug : `${slug}-${count}`;
  };
}

export async function apiPage(names: PublicName[]): Promise<string> {
  const anchor = anchorMaker();
  const contents: string[] = [];
  const sections: string[] = [];
  for (const group of GROUPS) {
    const own = names.filter(({ module }) => GROUPS.find(([, modules]) => modules.test(module)) === group);
    if (own.length === 0) continue;
    const [title] = group;
    const entries = ["value", "class", "type"].flatMap((kind) =>
      families(withSharedMembers(own.filter((name) => name.kind === kind))),
    );
    const titleLink = `[${title}](#${anchor(title)})`;
    const links = entries.flatMap((family) => {
      const target = anchor(heading(family));
      return family.map(({ name }) => `[${name}](#${target})`);
    });
    contents.push(`- **${titleLink}**: ${links.join(", ")}`);
    sections.push(`## ${title}`, ...entries.map(entry));
  }
  const page = [INTRODUCTION, contents.join("\n"), ...sections].join("\n\n");
  return format(page, { ...(await resolveConfig(API_PAGE)), filepath: API_PAGE, embeddedLanguageFormatting: "auto" });
}
