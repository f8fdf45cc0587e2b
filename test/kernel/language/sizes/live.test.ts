import { beforeEach, expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();
const LOAD = "const data = readCsv(`${import.meta.dirname}/economy.csv`);";

const request = (codes: string[]) => ({
  version: 1,
  document: "live",
  cells: codes.map((code, k) => ({ id: String(k), code })),
});
/** The underlines of the last of the cells. */
function underlines(...codes: string[]) {
  const id = String(codes.length - 1);
  return notebook.session.check({ ...request(codes), targets: [id] }).diagnostics[id].map(({ message }) => message);
}
const saying = (words: string) => [expect.stringContaining(words)];

beforeEach(async () => {
  notebook.write({ "economy.csv": "year,GNP,it's\n1,2,3\n4,5,6\n7,8,9\n1,0,0\n" });
  await notebook.run(LOAD);
});

test("the shape of a value that exists flows into code that has not run, and stops none of it", () => {
  expect(underlines(LOAD, "data * data")).toEqual(saying("Cannot multiply 4×3 by 4×3"));
  expect(underlines("data * data")).toEqual(saying("4×3"));
  expect(underlines(LOAD, "const X = hstack(ones(data.rows), data)", "X.T * X * ones(3)")).toEqual(saying("4×4"));
  expect(underlines(LOAD, "data[4, 0]")).toEqual(saying("Row 4 is outside"));
  expect(underlines(LOAD, "data.T * data * ones(3); if (data.rows === data.cols) inv(data)")).toEqual([]);
  expect(notebook.warnings("data * data")).toEqual([]);
});

test("hovers and hints give it", () => {
  const cells = request([LOAD, "const G = data.T * data"]);
  expect(notebook.session.hover({ ...cells, target: "1", offset: 11 }).hover?.shape).toBe("4×3 matrix of f64");
  const { hints } = notebook.session.check({ ...cells, targets: ["0", "1"], wantsHints: true });
  expect(Object.values(hints!).map(([{ text }]) => text)).toEqual(["4×3", "3×3"]);
});

test("column names are checked and completed", () => {
  expect(underlines(LOAD, 'data.col("GDP")')).toEqual(['There is no column named "GDP". Did you mean "GNP"?']);
  expect(underlines(LOAD, 'data.takeRows([0]).col("price")')).toEqual(saying("The names are year, GNP, it's."));
  expect(underlines(LOAD, 'data.takeCols([0]).col("GNP")')).toEqual(saying("The names are year."));
  expect(underlines(LOAD, 'data[1:, 1:][:, ["GNP", "year"]]')).toEqual(saying("The names are GNP, it's."));
  expect(underlines(LOAD, 'data.col("GNP")')).toEqual([]);
  const completions = (code: string) => notebook.session.complete(code, code.length).matches.map(({ text }) => text);
  expect(completions('data.col("G')).toEqual(["GNP"]);
  expect(completions('data[:, "y')).toEqual(["year"]);
  expect(completions("data.copy().col('")).toEqual(["GNP", "it\\'s", "year"]);
});

test("so are a table's", async () => {
  await notebook.run(LOAD.replace("data = readCsv", "table = readTable"));
  expect(underlines('table[:, "GDP"]; table.col("yeer")')).toEqual([...saying('"GNP"?'), ...saying('"year"?')]);
});

test("untyped values, records and whole numbers are known too", async () => {
  const cell = 'const same = (x) => x, U = same(data), record = same({ X: data }), n = Number("5");';
  await notebook.run(cell);
  expect(underlines(LOAD, cell, "2 * U * U")).toEqual(saying("4×3"));
  expect(underlines(LOAD, cell, "const { X } = record; X + X.T")).toEqual(saying("4×3"));
  expect(underlines(LOAD, cell, "data * zeros(n)")).toEqual(saying("3 columns but n elements. Here n is 5."));
});

test("it is dropped when the defining cell, or one that it depends on, is edited", async () => {
  const derive = "const X = data.T;";
  await notebook.run(derive);
  const edited = LOAD.replace("economy", "other");
  expect(underlines(LOAD, derive, "X * X")).toEqual(saying("3×4"));
  expect(underlines(edited, "data * data")).toEqual([]);
  expect(underlines(edited, derive, "X * X")).toEqual([]);
  notebook.write({ "other.csv": "a,b\n1,2\n3,4\n" });
  await notebook.run(edited);
  expect(underlines(edited, derive, "X * ones(2)")).toEqual([]);
});

test("it is dropped when the variable may have changed", async () => {
  const [first, grow] = ["let X = data;", "X = hstack(X, ones(4));"];
  await notebook.run(first);
  expect(underlines(LOAD, first, "X * X")).toEqual(saying("4×3"));
  expect(underlines(LOAD, first, grow, "X * X")).toEqual([]);
  expect(underlines(LOAD, first, "if (Math.random() < 1) X = eye(2); X * X")).toEqual([]);
  await notebook.run(grow);
  await notebook.run(grow);
  expect(underlines(LOAD, first, grow, "X * X")).toEqual(saying("4×5"));
  await notebook.run("function reset() { X = eye(2) }");
  expect(underlines("X * X")).toEqual([]);
});

test("describing the variables runs no getter and no trap", async () => {
  await notebook.run(`
    const log: string[] = [];
    const lazy = { get X() { log.push("getter"); return data } };
    const spy = new Proxy({}, new Proxy({}, { get: (_, trap) => void log.push(String(trap)) }));
    const holder = { spy, child: Object.create(spy), fake: Object.create(Matrix.prototype) };`);
  expect(await notebook.run("lazy; holder; log")).toEqual([]);
});

test("a name whose cell has not run says so", () => {
  underlines(LOAD, "const weights = ones(3)", "data * weights");
  expect(notebook.staticErrors("data * weights").map(({ message }) => message)).toEqual([
    "Cannot find name 'weights'. It is declared in code cell 2, which has not run yet. Run that cell first.",
  ]);
});
