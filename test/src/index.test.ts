import { execFileSync } from "node:child_process";
import { relative, sep } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../src";
import { ROOT } from "../support/python";

const SCRIPT = `
import { createRequire } from "node:module";
import * as gramian from "gramian";
const loaded = Object.keys(createRequire(import.meta.url).cache);
const x = gramian.solve(gramian.matrix([[2, 0], [0, 4]]), gramian.vector([2, 2]));
console.log(JSON.stringify({ loaded, x, names: Object.keys(gramian) }));
`;

test("importing the package gives every name, and loads nothing but the library", () => {
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", SCRIPT], { cwd: ROOT, encoding: "utf8" });
  const { loaded, x, names } = JSON.parse(output);
  expect(x).toEqual([1, 0.5]);
  expect(names).toEqual(expect.arrayContaining(Object.keys(library)));
  const folders = loaded.map((file) => relative(ROOT, file).split(sep).slice(0, 2).join("/"));
  expect(new Set(folders)).toEqual(new Set(["dist/src"]));
});
