/**
 * Each page's ```ts blocks run in order, as the cells of one kernel in a scratch folder. A block that must fail is
 * fenced as ```ts raises DimensionError, and one that is not to be run as ```typescript. The values that
 * comments state are checked, as support/stated-values.ts describes.
 */
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { describe, expect, it, onTestFinished } from "vitest";
import { anchorMaker } from "../scripts/api/page";
import { startKernel } from "./support/kernel";
import { ROOT } from "./support/python";
import { CHECKER, withChecks } from "./support/stated-values";

const FENCED = /^( *)(`{3,})(.*)\n([^]*?)^ *\2$/gm;

const pages = [".", "docs", "notebooks"]
  .filter((folder) => existsSync(join(ROOT, folder)))
  .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => join(folder, name)))
  .filter((path) => path.endsWith(".md"));

const read = (page: string) => readFileSync(resolve(ROOT, page), "utf8").replaceAll("\r\n", "\n");

function samplesIn(text: string) {
  return [...text.matchAll(FENCED)].flatMap(({ 1: indent, 3: info, 4: body, index }) => {
    if (!/^ts\b/.test(info)) return [];
    const fence = /^ts(?: raises (\w+))?$/.exec(info.trim());
    if (!fence) throw new Error(`A block is fenced as "${info}": write "ts" or "ts raises SomeError".`);
    const code = body.replace(new RegExp(`^${indent}`, "gm"), "");
    return [{ line: text.slice(0, index).split("\n").length, code, raises: fence[1] }];
  });
}

function relativeLinksIn(text: string) {
  const prose = text.replace(FENCED, "").replace(/(`+).*?\1/g, "");
  const targets = [...prose.matchAll(/\]\(([^)\s]+)|(?:src|srcset|href)="([^"]+)"|^\[.+\]: (\S+)/gm)];
  return targets.map((match) => match[1] ?? match[2] ?? match[3]).filter((target) => !/^[a-z]+:/.test(target));
}

function anchorsIn(text: string) {
  const anchor = anchorMaker();
  return [...text.replace(FENCED, "").matchAll(/^#+ (.*)$/gm)].map((match) => anchor(match[1]));
}

function leadsSomewhere(page: string, link: string) {
  const [path, anchor] = decodeURI(link).split("#");
  const target = path === "" ? join(ROOT, page) : resolve(ROOT, dirname(page), path);
  if (relative(ROOT, target).startsWith("..") || !existsSync(target)) return false;
  return anchor === undefined || !target.endsWith(".md") || anchorsIn(read(target)).includes(anchor);
}

it("tells samples from other blocks, and good links from broken ones", () => {
  const text = "[a](a.md) `A[i](j)` [b](https://b)\n```sh\n[c](c)\n```\n  ```ts raises IndexError\n  v[9]\n  ```\n";
  expect(samplesIn(text)).toEqual([{ line: 5, code: "v[9]\n", raises: "IndexError" }]);
  expect(relativeLinksIn(text)).toEqual(["a.md"]);
  const links = ["api.md#solve", "api.md#absent", "absent.md", "../.."];
  expect(links.filter((link) => leadsSomewhere("docs/installing.md", link))).toEqual(["api.md#solve"]);
});

it("notices a value that is misstated", async () => {
  const kernel = await startKernel();
  onTestFinished(() => kernel.stop());
  await kernel.evaluate(CHECKER);
  const right = ["eye(2) / 3; // [[0.333, 0], [0, 0.333]], roughly", "const v = ones(2); // Vector<2>", "2; // 8 rows"];
  const wrong = ["eye(2) / 3; // [[0.334, 0], [0, 0.333]]", "const v = ones(2); // Vector<3>", "v[0] = 2; // [1, 1]"];
  const names = [];
  for (const code of [...right, ...wrong]) names.push((await kernel.run(withChecks(code).code)).error?.ename);
  expect(names).toEqual([...right.map(() => undefined), ...wrong.map(() => "Misstated")]);
  const counts = pages.flatMap((page) => samplesIn(read(page)).map(({ code }) => withChecks(code).count));
  expect(counts.reduce((a, b) => a + b)).toBeGreaterThan(40);
});

describe.each(pages)("%s", (page) => {
  const text = read(page);
  const samples = samplesIn(text);

  it("has no broken link", () => {
    expect(relativeLinksIn(text).filter((link) => !leadsSomewhere(page, link))).toEqual([]);
  });

  if (samples.length === 0) return;
  it("has samples that run as shown", async () => {
    const kernel = await startKernel();
    onTestFinished(() => kernel.stop());
    await kernel.evaluate(CHECKER);
    for (const { line, code, raises } of samples) {
      const { error } = await kernel.run(raises ? code : withChecks(code).code);
      const traceback = stripVTControlCharacters(error?.traceback.join("\n") ?? "");
      expect.soft(error?.ename, `${page}:${line}\n${traceback}`).toBe(raises);
    }
  });
});
