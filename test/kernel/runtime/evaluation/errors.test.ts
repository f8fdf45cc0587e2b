import { describe, expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();

const SET_UP = `
  const two = Number("2"), A = zeros(two, 3), B = zeros(two + 1, 3), v = zeros(two), loose: any = A;
  const nothing = undefined as unknown as { x: number; f(): void }, record = {} as { f(): void };`;

const withoutTestFrames = (lines: string[]) => lines.filter((line) => !/[/\\]test[/\\]|vitest/.test(line));

describe("the fault is at", () => {
  // The place is between « and ».
  test.each([
    "A.T * A + B «*» A",
    "2 * A «+» B - A",
    "sum(2 * (A «-» B))",
    "A.«assign»(2 * B)",
    "A + A.«mulEach»(B)",
    "let C = A; C «+=» B",
    "loose «+» B",
    "1 + A«[two, 0]»",
    "A«[0][two + 1]» = 1",
    "v«[two]»++",
    "loose«[two, 0]»",
    "«inv»(zeros(two, two))",
    "const x = 1;\nif (x) {\n  nothing.«x»;\n}",
    "record.«f»()",
    "(1n as any) «*» 2",
    "1n «/» 0n",
    "throw «new» RangeError('no')",
    "«throw» 17",
    "await 1; '😀'; A «*» A",
  ])("%s", async (marked) => {
    await notebook.run(SET_UP);
    const code = marked.replace(/[«»]/g, "");
    const { fault } = await notebook.fail(code);
    expect(fault).toMatchObject({ code, start: marked.indexOf("«"), end: marked.indexOf("»") - 1 });
  });
});

test("a traceback has the line, a caret and the user's calls alone", async () => {
  const first = "function square(X: Matrix) {\n  return X * X;\n}";
  await notebook.run(first);
  const { traceback, fault } = await notebook.fail(
    "class Model { fit() { return [zeros(2, 3)].map(square); } }\nnew Model().fit()",
  );
  expect(withoutTestFrames(traceback)).toEqual([
    expect.stringMatching(/^DimensionError: Cannot multiply 2×3 by 2×3/),
    "2 |   return X * X;",
    "  |            ^",
    "    at square (Cell [1]:2:12)",
    "    at Model.fit (Cell [2]:1:44)",
    "    at Cell [2]:2:13",
  ]);
  expect(fault?.code).toBe(first);
});

test("error.stack and error.message are as clean", async () => {
  await notebook.run("let make = () => new Error(); make = () => new Error('here'); const o: any = {}, n: any = 1;");
  const stack = await notebook.run("await null; make().stack");
  expect(withoutTestFrames(stack.split("\n"))).toEqual([
    "Error: here",
    "    at make (Cell [1]:1:44)",
    "    at Cell [2]:1:13",
  ]);
  expect(await notebook.run("let m; try { o.f(); } catch (e: any) { m = e.message; } m")).toBe("o.f is not a function");
  expect((await notebook.fail("n()")).evalue).toBe("n is not a function");
});

test.each([
  ["throw 17", "Uncaught", "17"],
  ["throw undefined", "Uncaught", "undefined"],
  ["throw { code: 1 }", "Uncaught", "{ code: 1 }"],
  ["await Promise.reject('no')", "Uncaught", "'no'"],
  ["class Mine extends Error {} throw new Mine('m')", "Mine", "m"],
  [
    "throw Object.defineProperty(new Error(), 'name', { get() { throw 1; } })",
    "Error",
    "A value was thrown that cannot be read.",
  ],
])("%s", async (code, ename, evalue) => {
  expect(await notebook.fail(code)).toMatchObject({ ename, evalue });
});

test("causes are shown, even in a circle", async () => {
  const { traceback } = await notebook.fail(
    "const e = new Error('outer', { cause: new RangeError('inner') }); (e.cause as Error).cause = e; throw e",
  );
  expect(traceback).toContain("Caused by RangeError: inner");
});

test("runaway recursion is told in a few lines", async () => {
  const { ename, traceback } = await notebook.fail(
    "function f(): number { return g() + 1; }\nfunction g(): number { return f(); }\nf()",
  );
  expect(ename).toBe("RangeError");
  expect(traceback.at(-1)).toBe("    … the 2 calls above repeat");
  expect(traceback.length).toBeLessThan(10);
});
