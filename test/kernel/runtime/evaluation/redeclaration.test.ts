import { describe, expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();

const OTHERS = ["vector([1, 2])", "eye(2)", "new (class Money { cents = 1 })()", "'text'", "undefined", "[1, 2]", "2n"];
const MANY = Array.from({ length: 40 }, (_, k) => `k${k}: ${k}`).join(", ");
const LIST = `
  type List = { x: number; next: List } | null;
  function total(list: List) { let s = 0; for (; list; list = list.next) s += list.x; return s; }`;

describe("a function whose variable no longer suits it says so", () => {
  const uses = [
    "return x * 3",
    "return -x",
    "return x < 1",
    "return Math.sqrt(x)",
    "const local = x; return local / 2",
    "return halve(x)",
    "return [1, 2].map((each) => each * x)",
    "return x * vector([1, 2])",
  ];
  test.each(uses)("a number in: %s", async (use) => {
    await notebook.run(`const x: number = 2; const halve = (n: number) => n / 2; function f() { ${use} }`);
    for (const other of OTHERS) {
      await notebook.run(`const x = ${other};`);
      expect((await notebook.fail("f()")).evalue).toMatch(/^x was a number when Cell \[1\] ran, but .* is now /);
    }
    await notebook.run("const x = 4;");
    await notebook.run("f()");
  });

  test.each(["A * A", "A + 1", "A[0, 1]", "A[0][1]", "A.rows * 2", "(A[0, 0] = 1)"])("a matrix in: %s", async (use) => {
    await notebook.run(`const A = eye(2); const f = () => ${use};`);
    for (const other of ["2", "[[1, 2], [3, 4]]"]) {
      await notebook.run(`const A = ${other};`);
      expect((await notebook.fail("f()")).evalue).toContain("A was a matrix");
    }
  });

  test.each([
    ["let n = 0; const f = () => { n -= 1; };", "let n = 'a';", "n was a number"],
    ["const c = { rate: 1 }; const f = () => c.rate * 2;", "const c = { rate: eye(2) };", "c.rate was a number"],
    ["const g = () => 1; const f = () => g() * 2;", "const g = (): any => 'a';", "g() was a number"],
  ])("%s", async (first, second, expected) => {
    await notebook.run(first);
    await notebook.run(second);
    expect((await notebook.fail("f()")).evalue).toContain(expected);
  });

  test("also if its own cell failed before the variable got the type that it was compiled for", async () => {
    await notebook.run("const x = 'a';");
    await notebook.fail("const x: number = JSON.parse('{'); function f() { return x * 2; }");
    expect((await notebook.fail("f()")).evalue).toContain("is now a string");
  });

  test("also where a later cell takes what it returns for a matrix", async () => {
    await notebook.run("const A = eye(2); const get = () => A;");
    await notebook.run("const A = 2;");
    expect((await notebook.fail("get() * 2")).evalue).toMatch(/^Cannot apply \*: .* redeclared/);
  });
});

describe("the cell that redeclares a name", () => {
  test.each([
    ["let n = 0; const f = () => { n -= 1; };", "let n = 'a';"],
    ["const c = { rate: 1 }; const f = () => c.rate * 2;", "const c = { speed: 1 };"],
    ["const c = { rate: 1 }; function f() { const { rate } = c; return rate * 2; }", "const c = { rate: 'a' };"],
    ["const xs = [1]; const f = () => xs.map((x) => x * x);", "const xs = ['a'];"],
    ["const xs = [1]; function f() { let s = 0; for (const x of xs) s -= x; }", "const xs = ['a'];"],
    [
      "const c = { a: { b: { c: { d: { e: 1 } } } } }; const f = () => c.a.b.c.d.e * 2;",
      "const c = { a: { b: { c: { d: { other: 1 } } } } };",
    ],
    [
      `const c = { ${MANY}, last: 1 }; function f() { const { last } = c; return last * 2; }`,
      `const c = { ${MANY}, last: 'a' };`,
    ],
    ["const xs: number[] = []; const f = () => xs.map((x) => x * x);", "const xs = ['a'];"],
    ["const p: [string, number] = ['a', 1]; const f = () => p[1] * 2;", "const p = ['a'];"],
    [
      "const m = new Map([['a', [1]]]); const f = () => [...m.values()].map(([x]) => x * 2);",
      "const m = new Map([['a', ['b']]]);",
    ],
    ["const t = new Array2D(1, 1, 0); const f = () => t[0, 0] * 2;", "const t = new Array2D(1, 1, 'a');"],
    [
      "interface P { rate: number } const p: P = { rate: 1 }; const f = () => p.rate * 2;",
      "interface P { speed: number } const p: P = { speed: 1 };",
    ],
    ["enum E { A, B } const f = () => E.B * 2;", "enum E { A }"],
    ["const g = () => 1; const f = () => g() * 2;", "const g = () => 'a';"],
    ["const g = (x) => 1; const f = () => [1].map(g).map((y) => y * 2);", "const g = () => 'a';"],
    ["const g = () => ({ a: 1 }); function f() { const r = g(); return r.a * 2; }", "const g = () => ({ b: 1 });"],
    ["const g = (x: number) => x; const f = () => g(1) + 1;", "const g = (p: { x: number }) => p.x * 2;"],
    [
      "const g = (p: { x: number }) => p.x; const f = () => [{ x: 1 }].map(g);",
      "const g = (p: { y: number }) => p.y * 2;",
    ],
    [
      "const o = { g(x: number) { return x; } }; const f = () => o.g(1) * 2;",
      "const o = { g(x: number, y: number) { return x * y; } };",
    ],
    ["class P { x = 1 } function f() { const p = new P(); return p.x * 2; }", "class P { y = 1 }"],
    ["const g = (a: number) => a; const f = () => g(1);", "const g = (a: number, b: number) => a * b;"],
    ["const g = (a, b = 1) => 1; const f = () => g(1);", "const g = (a: number, b: number) => a * b;"],
    [
      "class P { x = 1 } const old = new P(), g = (p: P) => p.x; const f = () => g(old) * 2;",
      "class P { x = 1; y = 2 } const g = (p: P) => p.x * p.y;",
    ],
    [
      "class V { '+'(other: V) { return 1; } } const f = () => new V() + new V();",
      "class V { '+'(k: number) { return 2 * k; } }",
    ],
    ["const x = 1; const f = () => x;", "const x = 'a';"],
    ["const n = 10; const f = () => zeros(n);", "const n = 20;"],
  ])("is warned of a function that cannot use it: %s", async (first, second) => {
    await notebook.run(first);
    expect(notebook.warnings(second).join()).toMatch(/\bf in Cell \[1\] was written for another type of \w+\./);
    await notebook.run(second);
  });

  test.each([
    ["const n = 1; const f = () => n * 2;", "const n = 2;"],
    ["const n = 1; const f = () => n * 2;", "const n = 'a'; const f = () => n.length;"],
    ["const n = 1, twice = n * 2, f = (n: number) => n;", "const n = 'a';"],
    ["const A = eye(2); const f = () => sum(A * A);", "const A = eye(3);"],
    ["const c = { a: 1, b: 2 }; function f() { return c.a * 2; }", "const c = { a: 5 };"],
    [
      "class P { private x = 1; get y() { return this.x } } const f = () => new P().y;",
      "class P { private x = 2; y = 3 }",
    ],
    ["const f = () => sum(ones(2));", "const sum = 1;"],
    ["const A = eye(2); export default function f() { return sum(A); }", "const A = eye(3);"],
  ])("is not warned if nothing is amiss: %s", async (first, second) => {
    await notebook.run(first);
    expect(notebook.warnings(second)).toEqual([]);
  });

  test("is told of every such function, class and cell", async () => {
    await notebook.run("const A = eye(2);");
    await notebook.run("const twice = () => 2 * A;");
    await notebook.run("class Model { weights = { A }; apply() { return A * vector([1, 2]); } }");
    expect(notebook.warnings("const A = eye(3);")).toEqual([
      "twice in Cell [2], Model in Cell [3] were written for another type of A. Run those cells again, or choose a new name.",
    ]);
  });
});

test.each([
  ["const x = 1; const f = () => x;", "const x = 'one';", "one"],
  ["const g = (x: number, k?: number) => x; const f = () => [3].map(g);", "const g = (x, k = 0, m = 1) => x * 2;", [6]],
  ["function g() {} const f = () => [1].map(g);", "function g() { return 1; }", [1]],
  [
    "class P { x = 1; old() {} twin(): P { return this; } } const f = () => [new P()].map((p) => p.twin().x);",
    "class P { x = 2; y = 3; twin(): P { return this; } }",
    [2],
  ],
  ...[
    "class D { x = 2; label = 'new'; '+'(other: D) { return other; } }",
    "class D { x = 2; '+'(other: D | number) { return this; } }",
    "class D { x = 2; private log = 'text'; '+'(other: D) { return other; } }",
  ].map((edited) => [
    "class D { x = 1; private log = [0]; '+'(other: D) { return other; } } const f = () => (new D() + new D()).x;",
    edited,
    2,
  ]),
  [
    "class P { x = 1 } const g = (p: P) => [p.x]; const f = () => g(new P()).map((x) => x);",
    "class P { x = 2; y = 3 } const g = (p: P) => [p.x * p.y];",
    [6],
  ],
  ...["(k: number | null = 5) => [2]", "(k?: number | null) => [2]"].map((edited) => [
    "const g = (k: number | null) => [1]; const f = () => g(null).map((x) => x);",
    `const g = ${edited};`,
    [2],
  ]),
  [
    "const g = (x: number) => [x]; const f = () => g(1).map((x) => x);",
    "const g = <T extends number | Complex>(x: T) => [x, x];",
    [1, 1],
  ],
  ["enum E { A } const f = () => [E].map((each) => each.A);", "enum E { B, A }", [1]],
  ["const x = 1; const f = () => `${x} ` + x + String(x) + typeof x;", "const x = 'a';", "a aastring"],
  ["const c = { a: 1, b: 2 }; const f = () => c.a * 2;", "const c = { a: 5 };", 10],
  ["const xs = [1]; const f = () => xs.reduce((s, x) => s + x);", "const xs = new Float64Array([2, 3]);", 5],
  ["const xs = [1]; const f = () => xs[3] * 2;", "const xs = [2];", NaN],
  ["const A = eye(2); const f = () => sum(A * A);", "const A = eye(3);", 3],
  ["const x: any = 1; const f = () => (x + x).toString();", "const x = 'a';", "aa"],
  [
    "const d: Record<string, number> = { a: 1 }; const f = () => Object.values(d).map((x) => x * 2);",
    "const d: Record<string, number> = { b: 2 };",
    [4],
  ],
  [
    `${LIST} const list: List = { x: 1, next: { x: 2, next: null } }; const f = () => total(list);`,
    "const list = { x: 5, next: null, more: 1 };",
    5,
  ],
  [
    "const shapes = [{ r: 1 }, { w: 1, h: 1 }]; const f = () => shapes.map((s) => s.r ?? s.w * s.h);",
    "const shapes = [{ w: 2, h: 3 }];",
    [6],
  ],
  [
    "const c = { a: 1 } as { a: number; b: number }; const f = () => [c].map((each) => each.a * 2);",
    "const c = { a: 2 } as { a: number; b: number };",
    [4],
  ],
  [
    "interface Ring { x: number; next: Ring } const r = { x: 1 } as Ring; const f = () => [r].map((n) => n.next.x);",
    "const r: any = { x: 2 }; r.next = r;",
    [2],
  ],
  [
    "interface Nest<T> { x: T; more?: Nest<T[]> } const n: Nest<number> = { x: 1 }; const f = () => [n].map((m) => m.x);",
    "const n = { x: 2 };",
    [2],
  ],
])("a function that the new value suits goes on working: %s", async (first, second, expected) => {
  await notebook.run(first);
  await notebook.run(second);
  expect(await notebook.run("f()")).toEqual(expected);
});

test("a var keeps its earlier value until its new one is ready", async () => {
  await notebook.run("var x = x ?? 5;");
  await notebook.fail("var x = JSON.parse('{');");
  expect(await notebook.run("var x = x + 1; for (let k = 0; k < 2; k++) x *= 2; x")).toBe(24);
});
