import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();

describe("names last across cells", () => {
  test.each([
    ["const a = 1, b = a + 1;", "[a, b]", [1, 2]],
    ["let { a, b = a + 1, ...rest } = { a: 1, c: 3 } as { a: number; b?: number };", "[a, b, rest]", [1, 2, { c: 3 }]],
    ["if (true) { var a = 1; } for (var i = 0; i < 3; i++); for (var k in { x: 1 });", "[a, i, k]", [1, 3, "x"]],
    ["const early = later(); function later() { return 4; }", "[early, later(), later.name]", [4, 4, "later"]],
    ["class P { static origin = new P(); x = 1; }", "[P.origin.x, new P() instanceof P]", [1, true]],
    ["enum E { A, B } const enum F { C = 5 }", "[E.B, E[0], F.C]", [1, "A", 5]],
    ["namespace N { export const x = 2; } namespace T { export type X = 1; }", "N.x", 2],
    ["export const a = 1; export function f() { return 2; } export { a as b };", "a + f()", 3],
    ["let f = () => 1; const g = function () {};", "f = () => 2; [f.name, g.name, { f }.f()]", ["f", "g", 2]],
    ["function self(this: unknown, _?: unknown) { return this; }", "[self(), self``]", [undefined, undefined]],
    ["const Map = 1, process = 2;", "[Map + process, typeof globalThis.Map]", [3, "function"]],
    ["let a = 1;", "const b = 2; let c = 3; eval('a = a + b + c'); a", 6],
  ])("%s", async (first, second, expected) => {
    await notebook.run(first);
    expect(await notebook.run(second)).toEqual(expected);
  });

  test("an earlier function sees the new value, and later cells see what it assigns", async () => {
    await notebook.run("const rate = 2; let calls = 0; function scaled(x: number) { calls++; return rate * x; }");
    await notebook.run("const rate = 3;");
    expect(await notebook.run("[scaled(10), calls]")).toEqual([30, 1]);
  });

  test("shadowing a library name leaves earlier functions their library", async () => {
    await notebook.run("const total = () => sum(vector([1, 2]));");
    expect(await notebook.run("const sum = 10; sum + total()")).toBe(13);
  });

  test("a failed declaration keeps the old value, or leaves the name free", async () => {
    await notebook.run("const kept = 1; function fail(): string { throw new Error('no'); }");
    await notebook.fail("const before = 2; const kept = fail(), fresh = 3;");
    expect(await notebook.run("const fresh = 4; [before, kept + 1, fresh]")).toEqual([2, 2, 4]);
  });

  test("a function may name a variable that a later cell declares", async () => {
    await notebook.run("// @ts-nocheck\nconst peek = () => [typeof later], read = () => later;");
    expect(await notebook.run("peek()")).toEqual(["undefined"]);
    expect(await notebook.fail("read()")).toMatchObject({ ename: "ReferenceError", evalue: "later is not defined" });
    expect(await notebook.run("const later = 5; read()")).toBe(5);
  });
});

describe("the result", () => {
  test.each([
    ["1; 2", 2],
    ["3;;", 3],
    ["4 // four", 4],
    ["const x = 1", undefined],
    ["if (true) 5", undefined],
    ["await Promise.resolve(6)", 6],
    ["let n = 7; n++", 7],
  ])("of %j", async (code, expected) => {
    expect(await notebook.run(code)).toBe(expected);
  });

  test("is not awaited", async () => {
    const outcome = await notebook.start("new Promise(() => {})");
    expect(outcome).toEqual({ status: "ok", value: expect.any(Promise) });
  });
});

describe("a loop at the top level", () => {
  test("shows each write to the functions that it calls", async () => {
    await notebook.run("let s = 0; const seen: number[] = []; function note() { seen.push(s); }");
    expect(await notebook.run("for (let i = 0; i < 3; i++) { s += 2; note(); s--; note(); } seen")).toEqual([
      2, 1, 3, 2, 4, 3,
    ]);
  });

  test("sees what an earlier cell's function, getter or generator assigns", async () => {
    await notebook.run("let s = 0; function* steps() { for (let i = 0; i < 3; i++) { s += 10; yield i; } }");
    expect(await notebook.run("for (const i of steps()) s += i; s")).toBe(33);
  });

  test("shares a variable that once held something else with older functions", async () => {
    await notebook.run("let s: any = 'text'; const read = () => s;");
    await notebook.run("let s = 0; for (let i = 0; i < 4; i++) s += i;");
    expect(await notebook.run("for (let i = 0; i < 4; i++) s += i; [s, read()]")).toEqual([12, 12]);
  });

  test("keeps the values that it had when it was terminated", async () => {
    await notebook.run("let earlier = 0;");
    const cell = notebook.compile("let own = 0; for (;;) { own += 0.5; if (++earlier === 1e6) for (;;); }");
    // A time-out ends the run as an interrupt does, without running any `finally`.
    const start = () => void notebook.evaluator.run(cell);
    expect(() => runInNewContext("start()", { start }, { timeout: 3000 })).toThrow("timed out");
    notebook.commit(cell);
    expect(await notebook.run("[own, earlier]")).toEqual([5e5, 1e6]);
  });
});

test.each([
  "await gate; reached.push(1);",
  "await (async () => { await gate; reached.push(1); })();",
  "try { await gate.then(() => { throw 1; }); } catch { reached.push(1); } finally { reached.push(2); }",
  "for await (const _ of [gate]) reached.push(1);",
])("an interrupted cell does not resume: %s", async (code) => {
  await notebook.run(
    "const reached: number[] = []; let open = () => {}; const gate = new Promise<void>((r) => (open = r));",
  );
  const open = await notebook.run("open");
  const reached = await notebook.run("reached");
  void notebook.start(code);
  notebook.isInterrupted = true;
  open();
  await new Promise((resolve) => setTimeout(resolve, 10));
  expect(reached).toEqual([]);
});

test("a value that has been redeclared or overwritten can be collected", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  await notebook.run("const watched: WeakRef<object>[] = [], keep: unknown[] = [];");
  const cell = `
    const A = zeros(50, 50); let B = A + 1; var C = B;
    for (let i = 0; i < 2; i++) { B = B + A; watched.push(new WeakRef(B)); }
    watched.push(new WeakRef(A), new WeakRef(C));
    keep.push(() => A[0, 0] + B.rows + C.rows);
    A`;
  for (let turn = 0; turn < 3; turn++) await notebook.run(cell);
  await notebook.run("const A = 0, B = 0, C = 0;");
  await new Promise((resolve) => setTimeout(resolve));
  collect();
  expect(await notebook.run("watched.map((each) => each.deref() === undefined)")).toEqual(Array(12).fill(true));
});
