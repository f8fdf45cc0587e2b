import fc from "fast-check";
import { expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";
import { program } from "./programs";

const notebook = useNotebook();
const PROGRAMS = Number(process.env.PROGRAMS ?? 20);
const MARK = /«(.*?)»/g;

test("a program that runs correctly is never stopped or underlined", { timeout: PROGRAMS * 30_000 }, async () => {
  let copies = 0;
  const named = (cells: string[]): string[] => {
    copies++;
    return cells.map((cell) => cell.replaceAll("§", `_${copies}`));
  };
  const counts = { accepted: 0, relied: 0, caught: 0 };

  for (const cells of fc.sample(program, { seed: Number(process.env.SEED ?? 1), numRuns: PROGRAMS })) {
    // A first, unchecked run finds the shape at each mark.
    let marks = 0;
    const seen = (await notebook.run("const seen: string[][] = []; seen")) as string[][];
    const noting = cells.map((cell) =>
      cell.replace(MARK, (_, value) => `(seen[${marks++}] ??= []).push(String((${value}).shape))`),
    );
    let runs = true;
    for (const cell of named(noting)) runs &&= (await notebook.start(`// @ts-nocheck\n${cell}`)).status === "ok";
    if (!runs) continue;

    // Where there was only one, the program then relies on it.
    marks = 0;
    const relying = cells.map((cell) =>
      cell.replace(MARK, (_, value) => {
        const [shape, ...others] = new Set(seen[marks++]);
        if (shape === undefined || others.length > 0) return `(${value})`;
        counts.relied++;
        return `(${value}) + ones(${shape})`;
      }),
    );
    const [first, second] = named(relying);
    const mistakes = ["v", "w", "A"].map((name) => `${name}_${copies} + ones(${name === "A" ? "997, 997" : 997})`);
    const document = {
      version: 1,
      document: "program",
      cells: [first, second, mistakes.join(";\n")].map((code, k) => ({ id: String(k), code })),
    };
    const { diagnostics } = notebook.session.check({ ...document, targets: ["0", "1", "2"] });
    expect([diagnostics[0], diagnostics[1]], `${first}\n//-\n${second}`).toEqual([[], []]);
    counts.caught += diagnostics[2].length;
    for (const cell of [first, second]) {
      expect(
        notebook.staticErrors(cell).map(({ start, message }) => `${message} at ${cell.slice(start, start + 40)}`),
        `${first}\n//-\n${second}`,
      ).toEqual([]);
      await notebook.run(cell);
    }
    counts.accepted++;
  }

  expect(counts.accepted).toBeGreaterThan(0.8 * PROGRAMS);
  expect(counts.relied).toBeGreaterThan(5 * PROGRAMS);
  // The checker has not got there by knowing nothing.
  expect(counts.caught).toBeGreaterThan(PROGRAMS);
});
