import { dirname, relative } from "node:path";
import type { Command } from "commander";
import type { CellDiagnostic } from "../../wire/editor";
import { WIRE_VERSION } from "../../wire/version";
import { excerpt, placeOf } from "../common/excerpt";
import { Checker } from "../runtime/supervisor/checker";
import { readSourceFile, type NotebookCell } from "./source-file";

export function addCheckCommand(program: Command): void {
  program
    .command("check")
    .description("Find type and shape errors in .ts files and notebooks, without running them.")
    .argument("<files...>", ".ts files and .ipynb notebooks")
    .addHelpText("after", "\nThe exit status is 1 if there is an error, and 2 if a file cannot be read.")
    .action(async (files: string[]) => {
      process.exitCode = await check(files);
    });
}

async function check(files: readonly string[]): Promise<number> {
  // Imports are found from a file's own folder, and a checker serves one folder.
  let current: { folder: string; checker: Checker } | undefined;
  // A file that several others import is reported once.
  const printed = new Set<string>();
  let unreadable = false;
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
      for (const report of reports) {
        if (!printed.has(report)) console.log(report);
        printed.add(report);
      }
    } catch (error) {
      console.error(`gramian: ${(error as Error).message}`);
      unreadable = true;
    }
  }
  await current?.checker.close();
  return unreadable ? 2 : printed.size > 0 ? 1 : 0;
}

async function checkScript(checker: Checker, file: string, path: string): Promise<string[]> {
  const checked = await checker.call("checkFile", path);
  return checked.flatMap(({ file: found, code, diagnostics }) =>
    errorsOf(diagnostics).map((error) =>
      describe(relative(path, found) === "" ? file : relative(".", found), "", code, error),
    ),
  );
}

async function checkNotebook(checker: Checker, file: string, cells: readonly NotebookCell[]): Promise<string[]> {
  const request = { version: WIRE_VERSION, document: file };
  const above: { id: string; code: string }[] = [];
  const reports: string[] = [];
  for (const { number, code, mayFail } of cells) {
    const id = String(number);
    const { diagnostics } = await checker.call("check", { ...request, cells: [...above, { id, code }], targets: [id] });
    const errors = errorsOf(diagnostics[id] ?? []);
    // A cell that is meant to be refused declares nothing, just as when the notebook runs.
    if (mayFail && errors.length > 0) continue;
    above.push({ id, code });
    reports.push(...errors.map((error) => describe(file, `cell ${number}: `, code, error)));
  }
  return reports;
}

function errorsOf(diagnostics: readonly CellDiagnostic[]): CellDiagnostic[] {
  return diagnostics.filter(({ severity }) => severity === "error");
}

function describe(file: string, prefix: string, code: string, error: CellDiagnostic): string {
  const { line, column } = placeOf(code, error.start);
  return [`${file}:${line}:${column}: ${prefix}${error.name}: ${error.message}`, ...excerpt(code, error)].join("\n  ");
}
