import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CLI } from "../support/kernel";
import { removeFolder, ROOT, scratchFolder } from "../support/python";

test("gramian examples copies out what is missing, and overwrites nothing", () => {
  const cwd = scratchFolder();
  onTestFinished(() => removeFolder(cwd));
  const examples = (...args) => execFileSync(process.execPath, [CLI, "examples", ...args], { cwd, encoding: "utf8" });
  const read = (...path) => readFileSync(join(...path), "utf8");

  expect(examples()).toMatch(/^Copied (\d+) of \1 files to gramian-examples\.\n/);
  const copy = join(cwd, "gramian-examples");
  expect(readdirSync(copy)).toEqual(["01-tour.ipynb", "course", "data", "language"]);

  writeFileSync(join(copy, "01-tour.ipynb"), "my own work");
  rmSync(join(copy, "data", "longley.csv"));
  expect(examples(copy)).toMatch(/^Copied 1 of .* unchanged/);
  expect(read(copy, "01-tour.ipynb")).toBe("my own work");
  expect(read(copy, "data", "longley.csv")).toBe(read(ROOT, "notebooks", "data", "longley.csv"));
});
