import fs from "node:fs";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { bundleOf } from "../../../../kernel/runtime/rich-value";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();

describe("a function's text is what tsc emits", () => {
  const PRELUDE = "const limit = 1, op = { f: (x) => x };";
  test.each([
    "const f = (d: any) => d.a > limit;",
    "const f = d => -d.a * op.f(d[0]) || (d.b ? limit : 2);",
    "export function f<T>(this: void, d, k?: number) {\n  // Why.\n  if (d.a) throw d;\n  return d + 1;\n}",
    "const f = async (d) => { for await (const x of d) await x; };",
    "const f = (() => { return(d)=>d[limit] })();",
    "const { f } = { async *f(d) { yield d * 2; } };",
    "class f { constructor(private x) {} #y = limit; get twice() { return this.x * this.#y; } }",
    "class C { private static g(d) { return d * limit; } } const f = C['g'];",
    "const f = Object.getOwnPropertyDescriptor({ get x() { return limit * 2; } }, 'x')!.get;",
  ])("%s", async (code) => {
    const plain = ts.transpile(`${PRELUDE}\n${code}`, {
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.Preserve,
    });
    const expected = new Function(`${plain.replace("export ", "")}; return String(f)`)();
    await notebook.run(PRELUDE);
    await notebook.run(code);
    const words = (text) => text.replace(/\s+/g, " ");
    expect(words(await notebook.run("String(f)"))).toBe(words(expected));
  });

  test("or what was written, where tsc would refuse it", async () => {
    expect(await notebook.run("String((v: Vector) => v[1:] .* v[:-1])")).toBe("(v: Vector) => v[1:] .* v[:-1]");
  });

  test("also in a local file", async () => {
    notebook.write({ "tests.ts": "export const isLarge = (d) => d.a > 1;" });
    expect(await notebook.run('import { isLarge } from "./tests"; `${isLarge}`')).toBe("(d) => d.a > 1");
  });

  test("so arquero can parse it", async () => {
    notebook.install("arquero");
    await notebook.run('import { op, table } from "arquero"; const t = table({ a: [1, 2, 3], g: ["x", "y", "y"] });');
    const code =
      "t.filter(d => d.a > 1).derive({ b: d => -d.a * 2 }).groupby('g').rollup({ m: d => op.mean(d.b) }).objects()";
    expect(await notebook.run(code)).toEqual([{ g: "y", m: -5 }]);
  });
});

test("a structured clone holds an array's own elements and no others", async () => {
  const code = `
    import { deserialize, serialize } from "node:v8";
    const data = () => new Map([[1, { v: matrix([[1, 2], [3, 4]]).col(1), t: [Array2D.from([["a"]])] }]]);
    [structuredClone(data()), deserialize(serialize(data()))].map((clone) => clone.get(1))`;
  const clone = {
    v: { rows: 2, cols: 1, dtype: "f64", contents: new Float64Array([2, 4]) },
    t: [{ contents: { shape: [1, 1], rows: [["a"]] } }],
  };
  expect(await notebook.run(code)).toEqual([clone, clone]);
});

describe("what the checker resolves loads", () => {
  test("lodash's modules", async () => {
    notebook.install("lodash", "@types/lodash");
    const code = `
      import get from "lodash/get"; import { map } from "lodash/fp"; import { name } from "lodash/package.json";
      [get({ a: [7] }, "a[0]"), map((x: number) => x + 1)([1]), name]`;
    expect(await notebook.run(code)).toEqual([7, [2], "lodash"]);
  });

  test.each([
    ["p/sub", "{}", "sub/index.js", "exports.x = 1;"],
    ["p/sub", '{ "type": "module" }', "sub.js", "export const x = 1;"],
    ["p", '{ "exports": { "require": "./main.js" } }', "main.js", "exports.x = 1;"],
    ["p", '{ "main": "main.ts" }', "main.ts", "export const x: number = 1;"],
    ["p/sub", "{}", "sub.ts", "export const x: number = 1;"],
  ])("%s with %s in %s", async (specifier, manifest, file, text) => {
    notebook.write({ "node_modules/p/package.json": manifest, [`node_modules/p/${file}`]: text });
    expect(await notebook.run(`import { x } from "${specifier}"; x`)).toBe(1);
  });
});

test("Observable Plot's elements are shown as pictures", async () => {
  notebook.install("@observablehq/plot", "linkedom");
  const [svg, figure] = (await notebook.run(`
    import * as Plot from "@observablehq/plot"; import { parseHTML } from "linkedom";
    const { document } = parseHTML("<html></html>"), dots = Plot.dot([[1, 2], [3, 4]]);
    [dots.plot({ document }), dots.plot({ document, title: "Two" })]`)) as unknown[];
  expect((await bundleOf(svg)).data["image/svg+xml"]).toMatch(
    /^<svg[^>]* xmlns="http:\/\/www.w3.org\/2000\/svg"[^]*<circle/,
  );
  expect((await bundleOf(figure)).data["text/html"]).toMatch(/^<figure[^]*Two[^]*<circle/);
});

test("an edited JavaScript file is read again, and so are those that import it, but no others", async () => {
  notebook.write({
    "a.mjs":
      'import { n } from "./b.mjs"; import c from "./c.cjs"; export { state } from "./state.mjs"; export const m = n + c.k;',
    "b.mjs": "export const n = 10;",
    "c.cjs": "exports.k = require('./d').k;",
    "d.js": "exports.k = 1;",
    "state.mjs": "export const state = { runs: 0 };",
    "typed.ts": 'export { m as viaTyped } from "./a.mjs";',
  });
  const code = 'import { m, state } from "./a.mjs"; import { viaTyped } from "./typed"; [m, viaTyped, ++state.runs]';
  expect(await notebook.run(code)).toEqual([11, 11, 1]);
  notebook.write({ "b.mjs": "export const n = 20;" });
  expect(await notebook.run(code)).toEqual([21, 21, 2]);
  notebook.write({ "d.js": "exports.k = 2;" });
  expect(await notebook.run(code)).toEqual([22, 22, 3]);
});

test.each([
  ["{ total: 7 }", { total: 7 }],
  ['// Totals\n{ "a": { b: 1, c: [2] }, ...{ d: trace(eye(2) * 2) } }; // done', { a: { b: 1, c: [2] }, d: 4 }],
  ["const a = 1 // one\n{ a, b: await a }", { a: 1, b: 1 }],
  ["{ const a = 1; }\n{\n  // @ts-expect-error\n  a: 'x' * 2,\n}", { a: NaN }],
  ["let x = 0; { x = 5 }", undefined],
  ["{ outer: for (;;) break outer }", undefined],
  ["{ first: 1 }\n2", 2],
])("final braces are an object if they can be one: %s", async (code, expected) => {
  expect(await notebook.run(code)).toEqual(expected);
});

test("an error in a final object is placed right", async () => {
  const code = "{ a: 1, b: eye(2) * eye(3) }";
  expect(notebook.staticErrors(code).map(({ start, end }) => code.slice(start, end))).toEqual(["*"]);
});

test("the checker knows the APIs of the running Node, and no later ones", async () => {
  const empty = "new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])";
  expect(
    await notebook.run(
      `const m: WebAssembly.Module = await WebAssembly.compile(${empty}); WebAssembly.Module.exports(m)`,
    ),
  ).toEqual([]);
  expect(notebook.staticErrors("WebAssembly.validate(1)")).toHaveLength(1);
  expect(notebook.staticErrors('import { globSync } from "node:fs";').length === 0).toBe("globSync" in fs);
});
