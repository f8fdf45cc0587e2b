import { describe, expect, test } from "vitest";
import { Probe } from "./probe";

describe("cells share their declarations", () => {
  test("of every kind", () => {
    const probe = new Probe([
      `import { basename } from "node:path";
       interface Named { name: string } enum Level { Low } namespace Shapes { export const side = 2 }
       class Box { #secret = 1; name = "" } export type Pair = [number, number]; export const one = 1;
       let later: number; const [first, ...others] = [eye(2), eye(2)];`,
    ]);
    expect(probe.errors("const box: Named = new Box(), pair: Pair = [one + Level.Low, Shapes.side]")).toEqual([]);
    expect(probe.typeOf("first * others[0] * basename('a').length * later")).toBe("Matrix<2, 2>");
    expect(probe.errors("later = 2; let two = one; two = 2")).toEqual([]);
    expect(probe.errors("one = 2")).toEqual([expect.stringContaining("because it is a constant")]);
  });

  test("a name may be redeclared as anything, and what was made from it keeps its type", () => {
    const probe = new Probe([
      "class P { a = 1 }",
      "const p = new P()",
      "class P { b = '' }",
      "function sum() { return new P() }",
    ]);
    expect(probe.typeOf("p.a")).toBe("number");
    expect(probe.typeOf("sum().b")).toBe("string");
  });

  test("an interface is replaced, not merged", () => {
    const probe = new Probe(["interface I { a: number }", "interface I { b: number }"]);
    expect(probe.errors("const i: I = { b: 1 }")).toEqual([]);
  });

  test("a value and a type of one name do not hide each other", () => {
    const probe = new Probe(["const User = { id: 1 }", "type User = typeof User", "const Matrix = 3"]);
    expect(probe.typeOf("(User as User).id * Matrix * (eye(2) as Matrix)")).toBe("Matrix<number, number>");
    expect(probe.errors("const User = 'a'; const user: User = { id: User.length }")).toEqual([]);
  });

  test("a name that a failed cell never reached keeps its type", () => {
    const probe = new Probe(["const a = 1, b = 2"]);
    probe.commit("const a = 'a', b = 'b', c = 'c'", ["b", "c"]);
    expect([probe.typeOf("a"), probe.typeOf("b")]).toEqual(['"a"', "2"]);
    expect(probe.errors("c")).toEqual(["‹c› TypeError: Cannot find name 'c'."]);
  });

  test("a cell may add to the globals, and be run again", () => {
    const cell = "declare global { interface Array<T> { last(): T } const answer: number }";
    expect(new Probe([cell, cell]).typeOf("[eye(2)].last() * answer")).toBe("Matrix<2, 2>");
  });

  test("Node's types are there from the first cell", () => {
    expect(new Probe().errors("console.table([process.pid, import.meta.url]); setTimeout(() => {})")).toEqual([]);
    expect(new Probe().errors("const pid: string = globalThis.process.pid")).toHaveLength(1);
  });

  test("catching up changes no type", () => {
    const probe = new Probe(["const A = eye(2); console.log(A)"]);
    while (probe.session.catchUp());
    expect(probe.typeOf("A * process.pid")).toBe("Matrix<2, 2>");
  });
});

test("replaying the commits rebuilds a session", () => {
  const probe = new Probe();
  const commits = [
    { code: "const n = 2; type T = Vector<2>; const unused = 1" },
    { code: "const A = eye(n)" },
    { code: "const n = 3; const T = 1" },
    { code: "const unused = 'a', A = 0", unset: ["A"] },
  ];
  commits.forEach((commit) => probe.session.commit(commit));
  expect(["A", "n", "unused", "zeros(2) as T"].map((name) => probe.typeOf(name))).toEqual([
    "Matrix<2, 2>",
    "3",
    '"a"',
    "T",
  ]);
  expect(probe.errors("const t: T = zeros(3)")).toHaveLength(1);
});

describe("imports", () => {
  test("a package has its types, or is any, and is found once installed", () => {
    const probe = new Probe(["const before = eye(2)"]);
    const code = 'import { typed } from "typed"; import plain from "plain"; import data from "./data.json"';
    expect(probe.errors(code)).toHaveLength(3);
    probe.write({
      "node_modules/typed/package.json": '{ "exports": { "require": "./main.js" } }',
      "node_modules/typed/main.d.ts": "export declare const typed: number;",
      "node_modules/plain/index.js": "",
      "data.json": '{ "k": 2 }',
    });
    probe.commit(code);
    expect([probe.typeOf("typed * before * data.k"), probe.typeOf("plain.x")]).toEqual(["Matrix<2, 2>", "any"]);
  });

  test("a local file may use operators, and an edit counts from its next import", () => {
    const probe = new Probe();
    probe.write({
      "size.ts": "export const n = 2;",
      "lib/make.ts": 'import { n } from "../size"; export const M = 2 * eye(n) * eye(n);',
    });
    probe.commit('import { M } from "./lib/make"');
    probe.write({ "size.ts": "export const n = 3;" });
    expect(probe.typeOf("M")).toBe("Matrix<2, 2>");
    probe.commit('import { M } from "./lib/make.ts"');
    expect(probe.typeOf("M")).toBe("Matrix<3, 3>");
  });

  test("an unedited file's classes stay the same classes", () => {
    const probe = new Probe();
    probe.write({ "box.ts": "export class Box { #a = 1 }" });
    probe.commit('import { Box } from "./box"; const box = new Box()');
    expect(probe.errors('import { Box } from "./box"; const same: Box = box')).toEqual([]);
  });

  test("files may import each other", () => {
    const probe = new Probe();
    probe.write({
      "a.ts": 'import { b } from "./b"; export const a = () => 2 * eye(2); export const c = () => b() * ones(2);',
      "b.ts": 'import { a } from "./a"; export const b = () => a() * a();',
    });
    expect(probe.typeOf("c()", 'import { c } from "./a"')).toBe("Vector<2>");
  });

  test("an error in a file is shown on the import, with its own place", () => {
    const probe = new Probe();
    probe.write({ "good.ts": 'import "./bad";', "bad.ts": "\neye(2) * eye(3);" });
    expect(probe.errors('import "./good"')).toEqual([
      expect.stringMatching(/^‹"\.\/good"› DimensionError: bad\.ts:2:8: /),
    ]);
    expect(probe.session.checkFile("good.ts").map(({ diagnostics }) => diagnostics.length)).toEqual([0, 1]);
  });
});
