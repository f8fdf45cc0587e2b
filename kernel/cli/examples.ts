/** `gramian examples` */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import type { Command } from "commander";
import { type Examples, EXAMPLES_FOLDER, TOUR } from "../../wire/examples";
import { EXAMPLES } from "./install/package";

/** The tour, and the folders beside it. A notebook that a user has saved among them in a clone is not one. */
const EXAMPLE_PATH = /^((course\/|language\/)?\d\d-[\w-]+\.ipynb|data\/\w+\.(csv|md))$/;

export function examplePaths(): string[] {
  const paths = readdirSync(EXAMPLES, { recursive: true, encoding: "utf8" }).map((path) => path.replaceAll(sep, "/"));
  return paths.filter((path) => EXAMPLE_PATH.test(path)).sort();
}

export const readExamples = (): Examples =>
  Object.fromEntries(examplePaths().map((path) => [path, readFileSync(join(EXAMPLES, path), "utf8")]));

function copyExamples(folder: string): void {
  const examples = Object.entries(readExamples());
  let copied = 0;
  for (const [path, text] of examples) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    try {
      writeFileSync(join(folder, path), text, { flag: "wx" });
      copied++;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
  const kept = copied < examples.length ? " The others were there already, and are unchanged." : "";
  console.log(`Copied ${copied} of ${examples.length} files to ${folder}.${kept}\nStart with ${join(folder, TOUR)}.`);
}

export function addExamplesCommand(program: Command): void {
  program
    .command("examples")
    .description("Copy out the tour and the worked examples. No file is overwritten.")
    .argument("[folder]", "where to put them", EXAMPLES_FOLDER)
    .action(copyExamples);
}
