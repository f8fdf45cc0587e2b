import { expect, test } from "vitest";
import { GROUPS } from "../../bench/operations";
import { setUpFor } from "../../bench/operations/inputs";
import { publicNames } from "../../scripts/api/public-names";
import { OPERATORS } from "../../src/core/protocol";

/** The names that do no work on elements, or that NumPy and SciPy have nothing to set beside. */
const WITHOUT_A_ROW = {
  "settings and scalars": "seed backend complex",
  "views and properties, in constant time":
    "rows cols dtype shape size nnz columnNames withColumnNames as readonly wrap",
  "the method forms of an index": "row col block slice at",
  "memory and text": "dispose sharesMemory toString toJSON entries",
  "readers of formats that NumPy lacks": "readExcel readTable readImage writeImage",
};
const excused = Object.values(WITHOUT_A_ROW).flatMap((names) => names.split(" "));

const operations = publicNames()
  .filter(({ module }) => module.startsWith("src/"))
  .flatMap(({ name, kind, members }) =>
    kind === "value"
      ? [name]
      : ["Matrix", "Vector", "SparseMatrix"].includes(name)
        ? members.map((each) => each.name)
        : [],
  )
  .filter((name) => name !== "constructor");

const operatorOf = new Map(Object.entries(OPERATORS).map(([operator, method]) => [method, operator]));
const SPELLINGS = { "u-": /(^|\()-\w/, "[]": /\w\[/, "[]=": /\] = / };

function isIn(code: string, name: string) {
  const operator = operatorOf.get(name);
  if (operator) return SPELLINGS[operator]?.test(code) ?? code.includes(` ${operator} `);
  return new RegExp(`\\b${name}\\(|\\.${name}\\b`).test(code);
}

const uncovered = (rows: string[]) =>
  [...new Set(operations)].filter((name) => !excused.includes(name) && !rows.some((code) => isIn(code, name)));
const rows = GROUPS.flatMap((group) => group.operations.map(([code]) => code));

test("every public operation on arrays has a row in the benchmark", () => {
  expect(uncovered(rows)).toEqual([]);
  expect(uncovered(rows.filter((code) => !code.includes("cholesky") && !code.includes("^")))).toEqual([
    "xor",
    "cholesky",
  ]);
  expect(excused.filter((name) => !operations.includes(name))).toEqual([]);
});

test("a row's inputs are made in order, with those that they need", () => {
  const [ours, theirs] = setUpFor("solve(L, x).T", 4, "f32");
  expect(ours.match(/(?<=^const )\w+/gm)).toEqual(["n", "A", "x", "W", "L"]);
  expect(theirs).toContain("x = pool[0 * N : 0 * N + n].copy().astype(np.float32)");
});
