import { constants } from "node:os";
import { dirname } from "node:path";
import type { Command } from "commander";
import { KERNEL_DIED } from "../runtime/messages";
import type { Engine } from "../runtime/supervisor/engine";
import { readSourceFile, type NotebookCell } from "./source-file";
import { Terminal } from "./terminal";

export function addRunCommand(program: Command): void {
  program
    .command("run")
    .description("Run a .ts file or a notebook, with Node alone.")
    .argument("<file>", "a .ts file, which runs as one cell, or an .ipynb notebook")
    .argument("[arguments...]", "what the code finds in process.argv after the file")
    .passThroughOptions()
    .addHelpText("after", "\nThe exit status is 1 after an error in the code, and 2 if the file cannot be read.")
    .action(async (file: string, parameters: string[]) => {
      process.exitCode = await run(file, parameters);
    });
}

async function run(file: string, parameters: readonly string[]): Promise<number> {
  const source = readSourceFile(file);
  const folder = dirname(source.path);
  // As in Jupyter, a notebook's relative paths start at its own folder.
  if (source.kind === "notebook") process.chdir(folder);
  const { Engine } = require("../runtime/supervisor/engine") as typeof import("../runtime/supervisor/engine");
  const engine = new Engine({ folder, argv: [source.path, ...parameters], inheritStdin: true });

  let abort!: (status: number) => void;
  const aborted = new Promise<number>((resolve) => (abort = resolve));
  const terminal = new Terminal(
    (paused) => engine.setOutputPaused(paused),
    () => abort(1),
  );
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    process.once(signal, () => abort(statusOfSignal(signal)));
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => abort(statusOfSignal("SIGPIPE")));

  const job = new Job(engine, terminal, file);
  const finished = source.kind === "script" ? job.runScript(source.code, source.path) : job.runNotebook(source.cells);
  const status = await Promise.race([aborted, finished]);
  job.cancelled = true;
  await engine.close();
  terminal.close();
  return status;
}

/** The status that a shell gives to a command ended by a signal. */
function statusOfSignal(signal: NodeJS.Signals): number {
  return 128 + (constants.signals[signal] ?? 0);
}

/** One file being run. Each method gives the exit status. */
class Job {
  cancelled = false;

  constructor(
    private readonly engine: Engine,
    private readonly terminal: Terminal,
    private readonly file: string,
  ) {}

  async runScript(code: string, path: string): Promise<number> {
    const outcome = await this.engine.execute(
      { code, name: this.file, path, wantsResult: false, last: true },
      this.terminal,
    );
    if (this.cancelled) return 1;
    if (outcome.status === "ok" || outcome.failure.ename === KERNEL_DIED) return this.statusAtExit();
    this.terminal.showFailure(outcome.failure);
    return 1;
  }

  async runNotebook(cells: readonly NotebookCell[]): Promise<number> {
    for (const { number, code, mayFail } of cells) {
      const outcome = await this.engine.execute({ code, name: `Cell [${number}]`, wantsResult: true }, this.terminal);
      if (this.cancelled) return 1;
      if (this.engine.hasExited) return this.statusAtExit();
      this.terminal.showUpdates();
      if (outcome.status === "ok") {
        if (outcome.result) this.terminal.show({ kind: "display", bundle: outcome.result });
        if (mayFail)
          console.error(`gramian: cell ${number} of ${this.file} is tagged raises-exception, but did not fail.`);
        continue;
      }
      console.error(`gramian: cell ${number} of ${this.file} failed${mayFail ? ", as its tag expects" : ""}:`);
      this.terminal.showFailure(outcome.failure);
      if (!mayFail) return 1;
    }
    return 0;
  }

  private async statusAtExit(): Promise<number> {
    const { code, signal } = await this.engine.exited;
    if (signal && !this.cancelled) console.error(`gramian: ${this.file} was ended by ${signal}.`);
    return signal ? statusOfSignal(signal) : (code ?? 1);
  }
}
