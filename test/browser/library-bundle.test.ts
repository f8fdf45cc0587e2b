import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../support/browser";
import { removeFolder, ROOT, scratchFolder } from "../support/python";

const PROGRAM = `
import * as g from "gramian";
const n = 300;
g.seed(1);
const A = g.rand(n, n).add(g.eye(n).mul(n));
const b = g.exp(g.rand(n));
let refusal;
try { g.readCsv("data.csv"); } catch (error) { refusal = error.message; }
globalThis.outcome = {
  small: g.solve(g.matrix([[2, 0], [0, 4]]), g.vector([2, 2])).toArray(),
  residual: g.norm(A.mul(g.solve(A, b)).sub(b)),
  sorted: g.sort(g.arange(0, -100000, -1)).get(0),
  table: String(g.Array2D.from([["a", 1]])),
  refusal,
};`;

test("the library bundles for a browser as it is, and solves a system there", async () => {
  const folder = scratchFolder();
  onTestFinished(() => removeFolder(folder));
  const entry = join(folder, "program.js");
  writeFileSync(entry, PROGRAM);
  const [{ output }] = await build({
    configFile: false,
    root: folder,
    logLevel: "silent",
    resolve: { alias: { gramian: join(ROOT, "dist", "src", "index.js") } },
    build: { write: false, lib: { entry, formats: ["iife"], name: "program" } },
  });
  expect(output[0].moduleIds.filter((id) => /node_modules|browser-external/.test(id))).toEqual([]);

  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.evaluate(output[0].code);
  const outcome = await page.evaluate("outcome");
  expect(outcome).toMatchObject({ small: [1, 0.5], sorted: -99999, refusal: expect.stringContaining("needs Node") });
  expect(outcome.table).toContain("'a'");
  expect(outcome.residual).toBeLessThan(1e-12);
});
