import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { API_PAGE, apiPage } from "../../scripts/api/page";
import { publicNames } from "../../scripts/api/public-names";

const names = publicNames();

it("finds the library's names, the notebook's, and inherited members", () => {
  expect(names.map(({ name }) => name)).toEqual(expect.arrayContaining(["solve", "DimensionError", "display", "plot"]));
  const members = names.find(({ name }) => name === "Matrix")!.members.map(({ name }) => name);
  expect(members).toEqual(expect.arrayContaining(["wrap", "T", "dtype", "dispose"]));
});

it("has a doc comment for every public name, and for every member of a class", () => {
  const documented = names.flatMap((entry) => [
    entry,
    ...(entry.kind === "class" ? entry.members : []).map((member) => ({
      ...member,
      name: `${entry.name}.${member.name}`,
    })),
  ]);
  expect(documented.filter(({ usages }) => !usages[0].comment).map(({ name }) => name)).toEqual([]);
});

it('is current in docs/api.md, which "npm run docs" regenerates', async () => {
  expect(readFileSync(API_PAGE, "utf8")).toBe(await apiPage(names));
});
