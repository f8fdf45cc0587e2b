import { randomUUID } from "node:crypto";
import { inspect } from "node:util";
import { setIterationWatcher, type Watcher } from "../../src/core/progress";
import { checkOptions, COUNT_RULE } from "../../src/files/io/options";
import type { Reporter, Task } from "../../src/files/reporter";
import { whenInterrupted } from "./cell-context";
import { escapeMarkup } from "../../wire/markup";
import { publishDisplay, warn } from "./output";

const UPDATE_MS = 100;
/** A read that ends sooner than this shows no bar. */
const READ_DELAY_MS = 500;
/** Nor does a smaller file than this, however busy the machine is. */
const LONG_READ_BYTES = 1e6;
/** An iteration that ends sooner than this shows no bar. */
const ITERATION_DELAY_MS = 2000;
const TEXT_BAR_WIDTH = 20;

/** The options of `progress`. */
export interface ProgressOptions {
  /** Shown before the bar. */
  readonly label?: string;
  /** How many items there are, for an iterable with no `length` or `size`. */
  readonly total?: number;
}

/** One output that is replaced as the work goes on. It needs no timer, so it works in a synchronous loop. */
class Bar implements Task {
  private readonly id = randomUUID();
  private readonly start = performance.now();
  private due: number;
  private done = 0;
  private shown = false;
  private readonly finished = whenInterrupted(() => {
    if (this.shown) this.show(this.total, ", interrupted");
  });

  constructor(
    private readonly label: string,
    private readonly total: number | undefined,
    delay: number,
    private readonly format: (done: number, total: number | undefined) => string,
  ) {
    this.due = this.start + delay;
  }

  advance(done: number): void {
    this.done = done;
    const now = performance.now();
    if (now < this.due) return;
    this.due = now + UPDATE_MS;
    const left = ((now - this.start) / done) * ((this.total ?? NaN) - done);
    this.show(this.total, Number.isFinite(left) && left > 0 ? `, ${duration(left)} left` : "");
  }

  /** The last state holds no time, so that a saved notebook is the same from run to run. */
  finish(complete: boolean = this.done === this.total): void {
    this.finished();
    if (this.shown) this.show(complete ? this.done : this.total, complete ? "" : ", stopped");
  }

  private show(total: number | undefined, note: string): void {
    const { label, done, format } = this;
    const fraction = total === undefined ? undefined : done >= total ? 1 : done / total;
    const amount = format(done, total);
    const status = `${fraction === undefined ? "" : `${Math.floor(100 * fraction)}%, `}${amount}${note}`;
    const filled = "#".repeat(Math.floor(TEXT_BAR_WIDTH * (fraction ?? 0)));
    const text = [label, fraction === undefined ? "" : `[${filled.padEnd(TEXT_BAR_WIDTH, "-")}]`, status];
    // With no value, the bar keeps moving to and fro.
    const value = fraction === undefined && note === "" ? "" : ` value="${(fraction ?? 0).toFixed(3)}"`;
    const bar = `<progress max="1"${value} style="width: 20em; vertical-align: middle"></progress>`;
    // The class keeps JupyterLab from typesetting a label with dollar signs as mathematics.
    const html = `<div class="tex2jax_ignore mathjax_ignore">${escapeMarkup(label)} ${bar} ${status}</div>`;
    publishDisplay(
      { data: { "text/plain": text.filter(Boolean).join(" "), "text/html": html } },
      { id: this.id, update: this.shown },
    );
    this.shown = true;
  }
}

/** Such as "3 of 10". */
const outOf =
  (format: (amount: number) => string) =>
  (done: number, total: number | undefined): string =>
    total === undefined ? format(done) : `${format(done)} of ${format(total)}`;

function duration(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds < 100) return `${seconds} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/**
 * Gives the items of an iterable, or the numbers from 0 below a count, and shows a bar with the time that is left. The
 * bar moves during a synchronous loop too.
 *
 * @example for (const step of progress(1000, { label: "Training" })) { }
 */
export function progress(count: number, options?: ProgressOptions | string): IterableIterator<number>;
export function progress<T>(items: Iterable<T>, options?: ProgressOptions | string): IterableIterator<T>;
export function progress<T>(items: AsyncIterable<T>, options?: ProgressOptions | string): AsyncIterableIterator<T>;
export function progress(items: unknown, options: ProgressOptions | string = {}): unknown {
  const settings = typeof options === "string" ? { label: options } : options;
  checkOptions("progress", settings, { label: ["a string", (value) => typeof value === "string"], total: COUNT_RULE });
  const newBar = (): Bar =>
    new Bar(
      settings.label ?? "",
      settings.total ?? countOf(items),
      0,
      outOf((count) => count.toLocaleString("en-US")),
    );
  if (isCount(items)) return tracked(upTo(items), newBar);
  if (Symbol.iterator in Object(items)) return tracked(items as Iterable<unknown>, newBar);
  if (Symbol.asyncIterator in Object(items)) return trackedAsync(items as AsyncIterable<unknown>, newBar);
  throw new TypeError(`progress takes an iterable or a whole number, not ${inspect(items, { depth: 0 })}.`);
}

function isCount(value: unknown): value is number {
  return COUNT_RULE[1](value);
}

/** A matrix or table gives its rows, while its `size` counts elements. */
function countOf(items: unknown): number | undefined {
  const { rows, length, size } = Object(items) as Record<string, unknown>;
  return [items, rows, length, size].find(isCount);
}

function* upTo(count: number): Generator<number> {
  for (let i = 0; i < count; i++) yield i;
}

function* tracked<T>(items: Iterable<T>, newBar: () => Bar): Generator<T> {
  const bar = newBar();
  let done = 0;
  let complete = false;
  try {
    bar.advance(0);
    for (const item of items) {
      yield item;
      bar.advance(++done);
    }
    complete = true;
  } finally {
    bar.finish(complete);
  }
}

async function* trackedAsync<T>(items: AsyncIterable<T>, newBar: () => Bar): AsyncGenerator<T> {
  const bar = newBar();
  let done = 0;
  let complete = false;
  try {
    bar.advance(0);
    for await (const item of items) {
      yield item;
      bar.advance(++done);
    }
    complete = true;
  } finally {
    bar.finish(complete);
  }
}

/** Shows the file readers' warnings, and a bar for each long read, under the cell. */
export const notebookReporter: Reporter = {
  warn,
  begin: (label: string, totalBytes: number): Task => {
    const delay = totalBytes < LONG_READ_BYTES ? Infinity : READ_DELAY_MS;
    return new Bar(
      `Reading ${label}`,
      totalBytes,
      delay,
      outOf((bytes) => `${(bytes / 1e6).toFixed(1)} MB`),
    );
  },
};

/** Shows a bar under the cell once an iteration of the library has run for a while. */
function watchIteration(label: string): Watcher {
  let latest = (): string => "";
  const bar = new Bar(label, 1, ITERATION_DELAY_MS, () => latest());
  return {
    report(fraction: number, status: () => string): void {
      latest = status;
      bar.advance(fraction);
    },
    finish: (succeeded: boolean): void => bar.finish(succeeded),
  };
}
setIterationWatcher(watchIteration);
