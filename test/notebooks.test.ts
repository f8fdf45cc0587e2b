import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { examplePaths } from "../kernel/cli/examples";
import { CLI, type Result, startKernel, type TestKernel } from "./support/kernel";
import { ROOT } from "./support/python";

const FOLDER = join(ROOT, "notebooks");
const NUMBER = /-?\d+(?:\.\d+)?(?:e[-+]?\d+)?/g;
const NIST = [
  -3482258.63459582, 15.0618722713733, -0.035819179292591, -2.02022980381683, -1.03322686717359, -0.0511041056535807,
  1829.15146461355,
];

/** By cell id: text that the output must hold. These come from the mathematics, not from the saved outputs. */
const FIGURES: Record<string, Record<string, string>> = {
  "01-tour": { product: "[[16, 32], [32, 79]]", mismatch: "DimensionError Cannot multiply 2×3 by 2×3" },
  "course/01-elimination": {
    lines: "[2, 1]",
    elimination: "L * U is A: true",
    determinant: "pivots: 24 det: 24",
    dimensions: "dimensions: [ 2, 2, 2, 1 ], perpendicular: true",
  },
  "course/02-least-squares": { normal: "agrees: true" },
  "course/03-eigenvalues": { turning: "[1, 3]", markov: "[21, 13, 12]", pagerank: "true" },
  "course/04-svd": { covariance: "true" },
  "course/05-kalman-and-lqr": { settling: "settled: true", gain: "[[1, 1.73205]]" },
  "course/06-heat-and-waves": { laplacian: "unknowns: 3600, entries: 17760", spectrum: "loudest: 0.5" },
  "course/07-neural-network": {
    slip: "DimensionError Cannot multiply 200×2 by 24×2",
    check: "true",
    training: "correct: 1",
  },
  "language/01-operators": {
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
  "language/02-types": {
    promotion: "f64 [1.5, 2.25, 3.125]",
    "mixed-dot": "1.375",
    "stays-c64": "c64 [2.5 + 2.5i, 0 + 5i]",
    "squared-norm": "[ 4, 13 ]",
    "cosh-real": "[1, 1.54308, 3.7622]",
    "cosh-complex": "[0.5 + 0i, 0.83373 + 0.988898i]",
    condition: "TypeError",
  },
  "language/03-indexing-and-sharing": {
    "literal-index": "IndexError Column 4",
    "computed-index": "IndexError: Column 4",
    "read-only": "ReadOnlyError",
    tensor: "123",
    alias: "alias: 3, copy: 6",
    assign: "[[10, 20, 30], [40, 50, 30]]",
    revoked: "RevokedError",
  },
  "language/04-tables-and-ordering": {
    "stale-view": "RevokedError",
    binary: "little 0100000002010000 [[1, 258]] big 0000000100000102 [[1, 258]]",
    carried: "[ 'e', 'b', 'd', 'c', 'a' ]",
    stable: "[1.4, 1.3, 1.5, 2.1]",
    descending: "[5, 4, 3, 2, 1]",
    unique: "[2, 9, 10]",
  },
  "language/05-dense-and-sparse": {
    both: "[ 5, 45 ]",
    read: "before: 3, read: 0, after: 3",
    poisson: "unknowns: 250000, entries: 1248000, solved: true",
  },
  "language/06-speed": { identical: "true", agree: "true", update: "[[ 1, 4], [ 2, 4], [ 3, 4]]" },
  // The steady state is [21, 13, 12] / 46.
  "language/07-real-data": {
    "markov-power": "[0.456522, 0.282609, 0.26087]",
    "steady-state": "[0.456522, 0.282609, 0.26087]",
  },
};

/** By notebook: an expression for a value that it leaves behind, and how far that may be from what is expected. */
const MEASURES: Record<string, [expression: string, most: number]> = {
  "course/02-least-squares": [`max(abs(fitted ./ vector([${NIST}]) - 1))`, 1e-9],
  "course/03-eigenvalues": ["norm(sqrt(values) - exact)", 1e-13],
  "course/04-svd": ["abs(norm(picture - firstLayers(5)) - norm(s[5:]))", 1e-12],
  "course/06-heat-and-waves": ["max(abs(drum.values / Math.PI ** 2 - vector([2, 5, 5, 8])))", 0.01],
  "language/03-indexing-and-sharing": ["max(vector(megabytes))", 1000],
  "language/07-real-data": [`max(abs(fitted ./ vector([${NIST}]) - 1))`, 1e-9],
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

const names = examplePaths().flatMap((file) => (file.endsWith(".ipynb") ? [file.replace(".ipynb", "")] : []));

test("every notebook has figures of its own", () => expect(names).toEqual(Object.keys(FIGURES)));

describe.each(names)("%s", (name) => {
  const all = JSON.parse(readFileSync(join(FOLDER, `${name}.ipynb`), "utf8")).cells;
  const cells = all.filter((cell) => cell.cell_type === "code");
  const mistakes = cells.filter(({ metadata }) => metadata.tags?.includes("raises-exception"));
  const results = new Map<string, Result>();
  let kernel: TestKernel;

  beforeAll(async () => {
    kernel = await startKernel({ cwd: dirname(join(FOLDER, name)) });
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

  test("has at most one mistake, which is labelled and is not its end", () => {
    expect(mistakes.length).toBeLessThanOrEqual(1);
    expect(mistakes).not.toContain(cells.at(-1));
    for (const cell of mistakes)
      expect(joined(all[all.indexOf(cell) - 1].source)).toContain("**A mistake, on purpose.**");
  });

  test("has links that lead somewhere", () => {
    const links = all.flatMap((cell) =>
      [...joined(cell.source).matchAll(/\]\(([\w./-]+\.ipynb)\)/g)].map((match) => match[1]),
    );
    expect(links.filter((link) => !existsSync(join(FOLDER, dirname(name), link)))).toEqual([]);
  });

  test("shows the stated figures", async () => {
    for (const [id, text] of Object.entries(FIGURES[name]))
      expect(textOf(outputsOf(results.get(id)!)), id).toContain(text);
    if (name in MEASURES) expect(Number(await kernel.evaluate(MEASURES[name][0]))).toBeLessThan(MEASURES[name][1]);
  });
});

test("the notebooks have no underline but on their mistakes", () => {
  const paths = names.map((name) => `${name}.ipynb`);
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, "check", "--strict", ...paths], {
    cwd: FOLDER,
    encoding: "utf8",
  });
  expect({ status, said: stdout + stderr }).toEqual({ status: 0, said: expect.not.stringMatching(/warning/i) });
});
