import { dirname, relative } from "node:path";
import type { Command } from "commander";
import type { CellDiagnostic } from "../../wire/editor";
import { WIRE_VERSION } from "../../wire/version";
import { excerpt, placeOf } from "../common/excerpt";
import { Checker } from "../runtime/supervisor/checker";
import { readSourceFile, type NotebookCell } from "./source-file";

interface Report {
  readonly text: string;
  readonly isError: boolean;
}

export function addCheckCommand(program: Command): void {
  program
    .command("check")
    .description("Find type and shape errors in .ts files and notebooks, without running them.")
    .argument("<files...>", ".ts files and .ipynb notebooks")
    .option("--strict", "also fail on the mismatches of sizes that would not stop a cell")
    .addHelpText("after", "\nThe exit status is 1 if there is an error, and 2 if a file cannot be read.")
    .action(async (files: string[], { strict = false }: { strict?: boolean }) => {
      process.exitCode = await check(files, strict);
    });
}

async function check(files: readonly string[], isStrict: boolean): Promise<number> {
  // Imports are found from a file's own folder, and a checker serves one folder.
  let current: { folder: string; checker: Checker } | undefined;
  // A file that several others import is reported once.
  const printed = new Set<string>();
  let unreadable = false;
  let hasFailed = false;
  for (const file of files) {
    try {
      const source = readSourceFile(file);
      const folder = dirname(source.path);
      if (current?.folder !== folder) {
        await current?.checker.close();
        current = { folder, checker: new Checker(folder) };
      }
      const reports = await (source.kind === "script"
        ? checkScript(current.checker, file, source.path)
        : checkNotebook(current.checker, file, source.cells));
      for (const { text, isError } of reports) {
        if (!printed.has(text)) console.log(text);
        printed.add(text);
        hasFailed ||= isError || isStrict;
      }
    } catch (error) {
      console.error(`gramian: ${(error as Error).message}`);
      unreadable = true;
    }
  }
  await current?.checker.close();
  return unreadable ? 2 : hasFailed ? 1 : 0;
}

async function checkScript(checker: Checker, file: string, path: string): Promise<Report[]> {
  const checked = await checker.call("checkFile", path);
  return checked.flatMap(({ file: found, code, diagnostics }) =>
    errorsOf(diagnostics).map((error) =>
      describe(relative(path, found) === "" ? file : relative(".", found), "", code, error),
    ),
  );
}

async function checkNotebook(checker: Checker, file: string, cells: readonly NotebookCell[]): Promise<Report[]> {
  const request = { version: WIRE_VERSION, document: file };
  const above: { id: string; code: string }[] = [];
  const reports: Report[] = [];
  const all = cells.map(({ number, code }) => ({ id: String(number), code }));
  for (const [k, { number, code, mayFail }] of cells.entries()) {
    const id = String(number);
    const { diagnostics } = await checker.call("check", {
      ...request,
      cells: [...above, ...all.slice(k)],
      targets: [id],
    });
    const errors = errorsOf(diagnostics[id] ?? []);
    // A cell that is meant to be refused declares nothing, just as when the notebook runs.
    if (mayFail && errors.some(({ severity }) => severity === "error")) continue;
    above.push({ id, code });
    if (!mayFail) reports.push(...errors.map((error) => describe(file, `cell ${number}: `, code, error)));
  }
  return reports;
}

/** Those that have an error's name, whether or not they would stop a cell. */
function errorsOf(diagnostics: readonly CellDiagnostic[]): CellDiagnostic[] {
  return diagnostics.filter(({ name }) => name !== "Warning");
}

function describe(file: string, prefix: string, code: string, error: CellDiagnostic): Report {
  const { line, column } = placeOf(code, error.start);
  const heading = `${file}:${line}:${column}: ${prefix}${error.name}: ${error.message}`;
  return { text: [heading, ...excerpt(code, error)].join("\n  "), isError: error.severity === "error" };
}
