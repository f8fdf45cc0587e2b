/** Shift+Tab shows an example for every function, so each must be one that a user can paste into a cell. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as notebook from "../../kernel/runtime/notebook";
import * as library from "../../src";
import { startKernel, type TestKernel } from "../support/kernel";
import { ROOT } from "../support/python";

/** These need a file of the user's, or an answer. */
const NEEDS_INPUT = /\b(read[A-Z]\w*|prompt)\(/;

let kernel: TestKernel;
beforeAll(async () => void (kernel = await startKernel()));
afterAll(() => kernel.stop());

function examplesUnder(folder: string): string[] {
  const files = readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".ts"),
  );
  return files.flatMap((name) => {
    const found = readFileSync(join(ROOT, folder, name), "utf8").matchAll(/\* @example\s([^]*?)(?=\*\/|\* @\w|\*\n)/g);
    return Array.from(found, ([, text]) => text.replace(/^\s*\*|```\w*/gm, "").trim());
  });
}

test("every function's help has an example", async () => {
  const names = Object.entries({ ...library, ...notebook }).filter(
    ([name, value]) => typeof value === "function" && /^[a-z]/.test(name),
  );
  const lacking: string[] = [];
  for (const [name] of names) {
    const { data } = (await kernel.request("shell", "inspect_request", { code: name })).content;
    if (!data["text/plain"].includes("\nExample\n")) lacking.push(name);
  }
  expect(lacking).toEqual([]);
});

test("every example runs by itself, or at least passes the checker if it needs input", async () => {
  const examples = [...new Set([...examplesUnder("src"), ...examplesUnder("kernel/runtime")])];
  const failures: string[] = [];
  for (const example of examples) {
    // A block keeps one example's names from the next.
    const { error } = await kernel.run(NEEDS_INPUT.test(example) ? `async () => {${example}\n}` : `{;${example}\n}`);
    if (error) failures.push(`${example}\n  ${error.ename}: ${error.evalue}`);
  }
  expect(failures).toEqual([]);
  expect(examples.length).toBeGreaterThan(200);
});
