import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Result, startKernel, type TestKernel } from "./support/kernel";
import { ROOT } from "./support/python";

const FOLDER = join(ROOT, "notebooks");
const NUMBER = /-?\d+(?:\.\d+)?(?:e[-+]?\d+)?/g;
const NIST = [
  -3482258.63459582, 15.0618722713733, -0.035819179292591, -2.02022980381683, -1.03322686717359, -0.0511041056535807,
  1829.15146461355,
];

/** By cell id: text that the output must hold. These come from the mathematics, not from the saved outputs. */
const FIGURES: Record<string, Record<string, string>> = {
  "01-tour": {
    product: "[[16, 32], [32, 79]]",
    mismatch: "DimensionError Cannot multiply 2×3 by 2×3",
    solve: "[1, 0]",
  },
  "02-operators": {
    sum: "[3, 3, 6, 5]",
    "scaled-sum": "[0, 12, 24, 36, 48]",
    "quadratic-sum": "a: -2, b: -7, c: 17",
    "quadratic-value": "57",
    reflected: "x: 3, y: 6",
    unambiguous: "[ Zero {}, 5 ]",
    "quaternion-vector": "[-2, 1, 3]",
    "quaternion-quaternion": "[-1, -2, 3]",
    intersection: "[ 'square', 'sparse' ]",
    ordering: "true",
    "same-space": "[120, 60]",
    "mixed-spaces": "TypeError",
    conversion: "[0, -0.5]",
    colour: "[0.5, 0.25, 0.5]",
  },
  "03-types": {
    promotion: "f64 [1.5, 2.25, 3.125]",
    "mixed-dot": "1.375",
    "stays-c64": "c64 [2.5 + 2.5i, 0 + 5i]",
    "squared-norm": "[ 4, 13 ]",
    "cosh-real": "[1, 1.54308, 3.7622]",
    "cosh-complex": "[0.5 + 0i, 0.83373 + 0.988898i]",
    narrowing: "DTypeError",
    condition: "TypeError",
  },
  "04-indexing-and-sharing": {
    "literal-index": "IndexError Column 4",
    "computed-index": "IndexError Column 4",
    "read-only": "ReadOnlyError",
    tensor: "123",
    alias: "alias: 3, copy: 6",
    assign: "[[10, 20, 30], [40, 50, 30]]",
    revoked: "RevokedError",
  },
  "05-tables-and-ordering": {
    "stale-view": "RevokedError",
    binary: "little 0100000002010000 [[1, 258]] big 0000000100000102 [[1, 258]]",
    carried: "[ 'e', 'b', 'd', 'c', 'a' ]",
    stable: "[1.4, 1.3, 1.5, 2.1]",
    descending: "[5, 4, 3, 2, 1]",
    unique: "[2, 9, 10]",
  },
  "06-dense-and-sparse": {
    both: "[ 5, 45 ]",
    read: "before: 3, read: 0, after: 3",
    poisson: "unknowns: 250000, entries: 1248000, solved: true",
  },
  "07-speed": { identical: "true", agree: "true", update: "[[ 1, 4], [ 2, 4], [ 3, 4]]" },
  // The steady state is [21, 13, 12] / 46.
  "08-real-data": { "markov-power": "[0.456522, 0.282609, 0.26087]", "steady-state": "[0.456522, 0.282609, 0.26087]" },
};

/** By notebook: an expression for a value that it leaves behind, and how far that may be from what is expected. */
const MEASURES: Record<string, [expression: string, most: number]> = {
  "01-tour": [`max(abs(fitted.divEach(vector([${NIST}])) - 1))`, 1e-9],
  "04-indexing-and-sharing": ["max(vector(megabytes))", 1000],
  "08-real-data": [`max(abs(fitted.divEach(vector([${NIST}])) - 1))`, 1e-9],
};

const joined = (text) => [text ?? ""].flat().join("");
const textOf = (outputs) =>
  outputs
    .map(({ text, data, ename, evalue }) => (ename ? `${ename} ${evalue}` : joined(text ?? data["text/plain"])))
    .join(" ")
    .replace(/\s+/g, " ")
    .trim();
const mimeTypesOf = (outputs) => outputs.flatMap(({ data }) => (data ? [Object.keys(data).sort()] : []));
const outputsOf = ({ iopub }: Result) =>
  iopub
    .filter(({ type }) => ["stream", "display_data", "execute_result", "error"].includes(type))
    .map(({ content }) => content);

/** The last printed digit, and noise around zero, may differ from one processor to another. */
function expectSameText(found: string, saved: string, id: string) {
  expect(found.replace(NUMBER, "#"), id).toBe(saved.replace(NUMBER, "#"));
  const numbers = (text) => (text.match(NUMBER) ?? []).map(Number);
  const expected = numbers(saved);
  const off = numbers(found).filter((x, k) => Math.abs(x - expected[k]) > 1e-12 + 2e-5 * Math.abs(x));
  expect(off, `${id}: ${found}`).toEqual([]);
}

const names = readdirSync(FOLDER).flatMap((file) => (file.endsWith(".ipynb") ? [file.replace(".ipynb", "")] : []));

test("every notebook has figures of its own", () => expect(names).toEqual(Object.keys(FIGURES)));

describe.each(names)("%s", (name) => {
  const cells = JSON.parse(readFileSync(join(FOLDER, `${name}.ipynb`), "utf8")).cells.filter(
    (cell) => cell.cell_type === "code",
  );
  const results = new Map<string, Result>();
  let kernel: TestKernel;

  beforeAll(async () => {
    kernel = await startKernel({ cwd: FOLDER });
    for (const { id, source } of cells) results.set(id, await kernel.run(joined(source), { stop_on_error: false }));
  });
  afterAll(() => kernel.stop());

  test("gives the saved outputs, and fails just where it is tagged to", () => {
    for (const { id, metadata, outputs } of cells) {
      const result = results.get(id)!;
      const tags = metadata.tags ?? [];
      expect(result.ok, `${id}: ${result.error?.evalue}`).toBe(!tags.includes("raises-exception"));
      expect(mimeTypesOf(outputsOf(result)), id).toEqual(mimeTypesOf(outputs));
      if (!tags.includes("output-varies")) expectSameText(textOf(outputsOf(result)), textOf(outputs), id);
    }
  });

  test("shows the stated figures", async () => {
    for (const [id, text] of Object.entries(FIGURES[name]))
      expect(textOf(outputsOf(results.get(id)!)), id).toContain(text);
    if (name in MEASURES) expect(Number(await kernel.evaluate(MEASURES[name][0]))).toBeLessThan(MEASURES[name][1]);
  });
});
