/** `npm run bench -- [SUITE…] [--only PATTERN]` runs the suites in ./suites and prints a table for each. */
import { readdirSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { basename, join } from "node:path";
import { Argument, program } from "commander";
import { misses, type Row, table } from "./report";

interface Suite {
  run(only?: RegExp): Promise<Row[]>;
  /** A shorter form for all its rows than one table. */
  readonly overview?: (rows: readonly Row[]) => string;
}

const FOLDER = join(__dirname, "suites");
const SUITES = readdirSync(FOLDER).map((file) => basename(file, ".ts"));

async function main(names: string[], { only }: { only?: RegExp }): Promise<void> {
  const machine = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`${machine}, ${process.platform} ${process.arch}, Node ${process.version}`);
  const all: Row[] = [];
  for (const name of names.length > 0 ? names : SUITES) {
    const { run, overview = table } = require(join(FOLDER, name)) as Suite;
    const rows = await run(only);
    console.log(`\n## ${name}\n\n${(only ? table : overview)(rows)}`);
    all.push(...rows);
  }
  console.log(`\n${all.length} figures, of which ${all.filter(misses).length} missed their target.`);
}

void program
  .name("npm run bench --")
  .addArgument(new Argument("[suites...]", "the suites to run; by default all").choices(SUITES))
  .option(
    "--only <pattern>",
    "of operations, programs, numerics and zig, the rows that match",
    (text) => new RegExp(text),
  )
  .action(main)
  .parseAsync();
