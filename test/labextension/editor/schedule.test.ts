import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import {
  type Answer,
  BATCH_SIZE,
  Schedule,
  SETTLING_MS,
  TYPING_PAUSE_MS,
} from "../../../labextension/src/editor/schedule";
import type { CellDiagnostic, EditorCell } from "../../../wire/editor";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const wait = (ms: number) => vi.advanceTimersByTimeAsync(ms);

/** A document whose kernel answers when told to. Its answer for a cell spells out all that the cell depends on. */
class Notebook {
  cells: EditorCell[];
  inSight = new Set<string>();
  kernelState = 0;
  readonly shown = new Map<string, string | undefined>();
  readonly asked: (readonly string[])[] = [];
  readonly waiting: { answer: Answer; resolve(answer: Answer): void }[] = [];
  readonly schedule = new Schedule({
    cells: () => this.cells,
    isInSight: (id) => this.inSight.has(id),
    check: (cells, targets) => {
      this.asked.push(targets);
      const answer = Object.fromEntries(
        targets.map((id) => [id, [{ message: this.verdict(id, cells) } as CellDiagnostic]]),
      );
      return new Promise((resolve) => this.waiting.push({ answer, resolve }));
    },
    show: ({ id }, [diagnostic] = []) => this.shown.set(id, diagnostic?.message),
  });

  constructor(count: number) {
    this.cells = Array.from({ length: count }, (_, k) => ({ id: `c${k}`, code: "" }));
    this.schedule.cellsChanged();
  }

  verdict(id: string, cells: readonly EditorCell[] = this.cells): string {
    return JSON.stringify([this.kernelState, cells.slice(0, cells.findIndex((cell) => cell.id === id) + 1)]);
  }

  change(cells: EditorCell[]): void {
    this.cells = cells;
    this.schedule.cellsChanged();
  }

  type(index: number): void {
    this.change(this.cells.map((cell, k) => (k === index ? { ...cell, code: `${cell.code}x` } : cell)));
  }

  execute(): void {
    this.kernelState++;
    this.schedule.kernelChanged();
  }

  async answer(index = 0): Promise<void> {
    for (const { answer, resolve } of this.waiting.splice(index, 1)) resolve(answer);
    await wait(0);
  }

  async settle(): Promise<this> {
    do {
      await this.answer();
      await wait(SETTLING_MS);
    } while (this.waiting.length + vi.getTimerCount() > 0);
    return this;
  }
}

async function settled(count: number, ...inSight: string[]): Promise<Notebook> {
  const notebook = await new Notebook(count).settle();
  notebook.inSight = new Set(inSight);
  notebook.asked.length = 0;
  notebook.shown.clear();
  return notebook;
}

test("a burst of keystrokes gives one request, after the pause", async () => {
  const notebook = await settled(1, "c0");
  for (let key = 0; key < 5; key++) {
    notebook.type(0);
    await wait(TYPING_PAUSE_MS - 1);
  }
  expect(notebook.asked).toEqual([]);
  await wait(1);
  expect(notebook.asked).toEqual([["c0"]]);
});

test("the edited cell goes first, then those in sight, then the rest in batches; none above", async () => {
  const notebook = await settled(30, "c9", "c10", "c11", "c12");
  notebook.type(10);
  await wait(TYPING_PAUSE_MS);
  await notebook.answer();
  await notebook.answer();
  expect(notebook.asked).toEqual([["c10"], ["c11", "c12"]]);
  await notebook.settle();
  expect(notebook.asked.flat()).toEqual(notebook.cells.slice(10).map(({ id }) => id));
  expect(Math.max(...notebook.asked.map((targets) => targets.length))).toBe(BATCH_SIZE);
});

test("cells that are scrolled into sight jump the queue", async () => {
  const notebook = await settled(50);
  notebook.execute();
  await wait(TYPING_PAUSE_MS);
  notebook.inSight.add("c40");
  await notebook.answer();
  expect(notebook.asked[1]).toEqual(["c40"]);
});

test("a keystroke does not wait for an earlier answer, which is dropped", async () => {
  const notebook = await settled(1, "c0");
  notebook.type(0);
  await wait(TYPING_PAUSE_MS);
  notebook.type(0);
  await wait(TYPING_PAUSE_MS);
  await notebook.answer(1);
  await notebook.answer(0);
  expect(notebook.shown.get("c0")).toBe(notebook.verdict("c0"));
});

test("an answer is dropped if a cell above has changed since the question", async () => {
  const notebook = await settled(2, "c1");
  notebook.type(1);
  await wait(TYPING_PAUSE_MS);
  notebook.type(0);
  await notebook.answer();
  expect(notebook.shown.size).toBe(0);
});

test("a stream of executions does not put off the edited cell", async () => {
  const notebook = await settled(3, "c0", "c1", "c2");
  notebook.type(2);
  for (let run = 0; run < 4; run++) {
    notebook.execute();
    await wait(TYPING_PAUSE_MS / 4);
  }
  expect(notebook.asked).toEqual([["c2"]]);
});

test("an answer is shown even if executions have led to a newer question", async () => {
  const notebook = await settled(1, "c0");
  notebook.type(0);
  await wait(TYPING_PAUSE_MS);
  notebook.execute();
  await wait(TYPING_PAUSE_MS);
  await notebook.answer();
  expect([notebook.asked.length, notebook.shown.size]).toEqual([2, 1]);
});

test("a lost request is not repeated until something changes", async () => {
  const notebook = await settled(1, "c0");
  notebook.type(0);
  await wait(TYPING_PAUSE_MS);
  notebook.waiting.pop()!.resolve(undefined);
  await notebook.settle();
  expect(notebook.asked).toHaveLength(1);
  notebook.execute();
  await notebook.settle();
  expect(notebook.shown.get("c0")).toBe(notebook.verdict("c0"));
});

test("once stopped, nothing is asked or shown", async () => {
  const notebook = await settled(2, "c0", "c1");
  notebook.type(0);
  await wait(TYPING_PAUSE_MS);
  notebook.type(1);
  notebook.schedule.stop();
  await notebook.settle();
  expect([notebook.asked, notebook.shown.size]).toEqual([[["c0"]], 0]);
});

test("after any changes, and answers in any order, every cell ends up with the right answer", async () => {
  const actions: Record<string, (notebook: Notebook, k: number, step: number) => unknown> = {
    type: (notebook, k) => notebook.type(k),
    insert: (notebook, k, step) => notebook.change(notebook.cells.toSpliced(k, 0, { id: `new${step}`, code: "" })),
    remove: (notebook, k) => notebook.change(notebook.cells.toSpliced(k, 1)),
    move: (notebook, k) => notebook.change([...notebook.cells.slice(k, k + 1), ...notebook.cells.toSpliced(k, 1)]),
    scroll: (notebook, k) => (notebook.inSight = new Set(notebook.cells.slice(k, k + 3).map(({ id }) => id))),
    execute: (notebook) => notebook.execute(),
    answer: (notebook, k) => notebook.answer(k % 2),
    wait: (_, k) => wait(40 * k),
  };
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(actions)), fc.nat(11)), {
    maxLength: 40,
    size: "max",
  });
  const property = fc.asyncProperty(steps, async (script) => {
    const notebook = new Notebook(12);
    for (const [step, [action, k]] of script.entries()) await actions[action](notebook, k, step);
    await notebook.settle();
    for (const { id } of notebook.cells) expect(notebook.shown.get(id)).toBe(notebook.verdict(id));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
