import { describe, expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();

function writePackages() {
  notebook.write({
    "node_modules/esm/package.json": '{ "name": "esm", "type": "module", "exports": { "import": "./index.js" } }',
    "node_modules/esm/index.js":
      "export const a = await Promise.resolve(2); export default 5; export let n = 0; export const bump = () => n++;",
    "node_modules/cjs/package.json": '{ "name": "cjs" }',
    "node_modules/cjs/index.js": "module.exports = Object.assign(() => 4, { ['hid' + 'den']: 3 });",
  });
}

describe("a cell imports", () => {
  test.each([
    ['import five, { a as two } from "esm"; [five, two]', [5, 2]],
    ['import four, { hidden } from "cjs"; [four(), hidden]', [4, 3]],
    ['import * as all from "esm"; all.a', 2],
    ['import { n, bump } from "esm"; for (let i = 0; i < 2; i++) bump(); n', 2],
    ['const early = basename("a/b"); import { basename, type ParsedPath } from "node:path"; early', "b"],
    ['import path = require("path"); path.extname("a.b")', ".b"],
    ['[(await import("esm")).a, require("cjs")()]', [2, 4]],
    ['import data from "./data.json" with { type: "json" }; [data.x, require("./data.json").x]', [1, 1]],
    ['import { Matrix as M, eye as identity } from "gramian"; [M === Matrix, sum(identity(2) * 3)]', [true, 6]],
    ['import { Shape } from "./types"; const s: Shape = { n: 1 }; s.n', 1],
    ["import.meta.dirname === __dirname", true],
  ])("%s", async (code, expected) => {
    writePackages();
    notebook.write({ "data.json": '{ "x": 1 }', "types.ts": "export interface Shape { n: number }\nthrow 1;" });
    expect(await notebook.run(code)).toEqual(expected);
  });

  test.each([
    ['await import(String("absent"))', /^Cannot find "absent" from .*npm install/],
    ['await import(String("./absent"))', /^Cannot find ".\/absent"/],
    ['import { absent } from "esm"', /^The module "esm" has no export named "absent"/],
    ['await import(String("./broken.ts"))', /^broken.ts:1:11: Expression expected/],
  ])("with a clear error: %s", async (code, expected) => {
    writePackages();
    notebook.write({ "broken.ts": "const x = ;" });
    expect((await notebook.fail(code)).evalue).toMatch(expected);
  });
});

describe("a local file", () => {
  // First, because it also shows that starting ts-node leaves stack traces alone.
  test("shows its own line in a traceback, and is tried again after failing", async () => {
    notebook.write({ "bad.ts": 'const n = Number("2");\nexport const A = zeros(n, 3) * zeros(n, 3);' });
    for (let turn = 1; turn <= 2; turn++) {
      const { traceback } = await notebook.fail('import { A } from "./bad";');
      expect(traceback.slice(1, 4)).toEqual([
        "2 | export const A = zeros(n, 3) * zeros(n, 3);",
        "  |                              ^",
        "    at bad.ts:2:30",
      ]);
    }
  });

  const GRAM = "export function gram(X: Matrix) {\n  const G = X * X.T + 1;\n  return -G[0, 1] * G[1][1];\n}";

  test.each([
    'import { gram } from "./gram.ts";',
    'import { gram } from "./gram";',
    'import { gram } from "./gram.js";',
    'const { gram } = await import(String("./gram.ts"));',
    'const { gram } = require("./gram.ts");',
  ])("may use operators: %s", async (load) => {
    notebook.write({ "gram.ts": GRAM });
    expect(await notebook.run(`${load} gram(matrix([[1, 2], [3, 4]]))`)).toBe(-12 * 26);
  });

  test("may await, and import packages of both kinds", async () => {
    writePackages();
    notebook.write({
      "slow.ts":
        'import five, { a } from "esm"; import four from "cjs"; export default await Promise.resolve(five + a + four());',
      "outer.ts": 'import slow from "./slow"; import { eye } from "gramian"; export const n = slow + sum(eye(2));',
    });
    expect(await notebook.run('import { n } from "./outer"; n')).toBe(13);
  });

  test("runs again only when it or one of its imports has been edited", async () => {
    notebook.write({
      "inner.ts": "export const n = 1;",
      "outer.ts": 'import { n } from "./inner"; export const state = { n, calls: 0 };',
    });
    const cell = 'import { state } from "./outer"; state.calls++; ({ ...state })';
    await notebook.run(cell);
    expect(await notebook.run(cell)).toEqual({ n: 1, calls: 2 });
    notebook.write({ "inner.ts": "export const n = 2;" });
    expect(await notebook.run(cell)).toEqual({ n: 2, calls: 1 });
  });

  test("may be part of a circle", async () => {
    notebook.write({
      "even.ts":
        'import { odd } from "./odd"; export function even(n: number): boolean { return n === 0 || odd(n - 1); }',
      "odd.ts":
        'import { even } from "./even"; export function odd(n: number): boolean { return n !== 0 && even(n - 1); }',
    });
    for (let turn = 0; turn < 2; turn++)
      expect(await notebook.run('import { even } from "./even"; even(4)')).toBe(true);
  });
});

test("a cell is the main module, and a file that it imports is not", async () => {
  notebook.write({ "part.ts": "export const isMain = require.main === module;" });
  expect(await notebook.run('import { isMain } from "./part"; [require.main === module, isMain]')).toEqual([
    true,
    false,
  ]);
});

test("a local file may be in UTF-16", async () => {
  notebook.write({ "wide.ts": Buffer.from("\uFEFFexport const π = sum(3 * ones(1));", "utf16le") });
  expect(await notebook.run('import { π } from "./wide"; π')).toBe(3);
});

test("a folder is imported by the main file of its package.json", async () => {
  notebook.write({ "tools/package.json": '{ "main": "lib/main.js" }', "tools/lib/main.js": "exports.answer = 42;" });
  expect(await notebook.run('import { answer } from "./tools"; answer')).toBe(42);
});

test("a missing export is reported under its file's name", () => {
  notebook.write({ "lib/shapes.ts": "export const square = 1;" });
  expect(notebook.staticErrors('import { circle } from "./lib/shapes"')[0].message).toContain("./lib/shapes");
});
