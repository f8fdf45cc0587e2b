import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach } from "vitest";
import type { CompiledCell } from "../../kernel/language/emit";
import type * as Language from "../../kernel/language/session";
import type * as Evaluation from "../../kernel/runtime/evaluation";
import type * as Output from "../../kernel/runtime/output";
import type * as Variables from "../../kernel/runtime/variables/outlines";

// From the build, because the evaluator loads some of itself with `require` and tells its own frames by their folder.
const load = createRequire(import.meta.url);
const { LanguageSession } = load("../../dist/kernel/language/session") as typeof Language;
const { Evaluator } = load("../../dist/kernel/runtime/evaluation") as typeof Evaluation;
const { setOutputSink } = load("../../dist/kernel/runtime/output") as typeof Output;
const { Outlines } = load("../../dist/kernel/runtime/variables/outlines") as typeof Variables;
const library = load("../../dist/src") as object;
const { ALGEBRA } = load("../../dist/src/algebra") as { ALGEBRA: object };

/** The checker, the emitter and the evaluator joined as the kernel joins them, on the test's own thread. */
class Notebook {
  evaluator!: Evaluation.Evaluator;
  isInterrupted = false;
  /** What the kernel has printed on its own account, such as warnings. */
  printed = "";
  session!: Language.LanguageSession;
  private outlines!: Variables.Outlines;
  private folder = "";
  private count = 0;

  open() {
    this.folder = realpathSync(mkdtempSync(join(tmpdir(), "gramian-cells-")));
    this.session = new LanguageSession({ directory: this.folder, timeLimit: 100_000 });
    this.evaluator = new Evaluator({
      library: () => library,
      algebra: () => ALGEBRA,
      loaded: {},
      folder: this.folder,
      isInterrupted: () => this.isInterrupted,
    });
    this.outlines = new Outlines();
    this.isInterrupted = false;
    this.count = 0;
    this.printed = "";
    setOutputSink((output) => void (output.kind === "stream" && (this.printed += output.text)));
  }

  close() {
    this.evaluator.dispose();
    rmSync(this.folder, { recursive: true });
  }

  write(files: Record<string, string | Buffer>) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      writeFileSync(join(this.folder, name), text);
    }
  }

  /** Makes packages that the project has installed available in the notebook's folder. */
  install(...names: string[]): void {
    for (const name of names) {
      const link = join(this.folder, "node_modules", name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(join(import.meta.dirname, "../../node_modules", name), link, "junction");
    }
  }

  staticErrors(code: string) {
    return this.session.compile({ code, name: "" }).diagnostics.filter(({ severity }) => severity === "error");
  }

  warnings(code: string): string[] {
    const { diagnostics } = this.session.compile({ code, name: "" });
    return diagnostics.map(({ severity, message }) => (severity === "warning" ? message : `Error: ${message}`));
  }

  compile(code: string): CompiledCell {
    const { cell, diagnostics } = this.session.compile({ code, name: `Cell [${++this.count}]` });
    if (!cell)
      throw new Error(`Static error: ${diagnostics[0].message}\n${code.slice(diagnostics[0].start).slice(0, 80)}`);
    return cell;
  }

  commit(cell: CompiledCell, hasFailed = false) {
    const outlines = this.outlines.changesAfter(cell.source, this.evaluator.scope.quietEntries());
    this.session.commit({ code: cell.source, unset: this.evaluator.unset(cell), outlines, hasFailed });
  }

  /** Runs a cell that has no static errors, however it ends. */
  async start(code: string): Promise<Evaluation.Outcome> {
    const cell = this.compile(code);
    const outcome = await this.evaluator.run(cell);
    this.commit(cell, outcome.status === "error");
    return outcome;
  }

  /** The result of a cell that must succeed. */
  async run(code: string): Promise<unknown> {
    const outcome = await this.start(code);
    if (outcome.status === "error") throw outcome.thrown;
    return outcome.value;
  }

  /** The failure of a cell that must fail while it runs. */
  async fail(code: string): Promise<Evaluation.Failure> {
    const outcome = await this.start(code);
    if (outcome.status === "ok") throw new Error(`The cell gave ${String(outcome.value)}: ${code}`);
    return this.evaluator.describeError(outcome.thrown);
  }
}

/** A notebook that is new, in an empty folder, for each test. */
export function useNotebook(): Notebook {
  const notebook = new Notebook();
  beforeEach(() => notebook.open());
  afterEach(() => notebook.close());
  return notebook;
}
