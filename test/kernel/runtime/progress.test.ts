import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { setOutputSink } from "../../../kernel/runtime/output";
import { notebookReporter, progress } from "../../../kernel/runtime/progress";
import { ones } from "../../../src";

let now = 0;
let shown: { text: string; html: string; id?: string; update?: boolean }[] = [];
beforeEach(() => {
  shown = [];
  vi.spyOn(performance, "now").mockImplementation(() => now);
  setOutputSink((output) => {
    if (output.kind !== "display") return;
    const { "text/plain": text, "text/html": html } = output.bundle.data as Record<string, string>;
    shown.push({ text, html, id: output.id, update: output.update });
  });
});
afterEach(() => void vi.restoreAllMocks());

it("updates one output ten times a second during a synchronous loop", () => {
  let total = 0;
  for (const i of progress(2000, "Adding")) {
    total += i;
    now++;
  }
  expect(total).toBe(1999 * 1000);
  expect(shown.map(({ update }) => update)).toEqual([false, ...Array(21).fill(true)]);
  expect(new Set(shown.map(({ id }) => id)).size).toBe(1);
  expect(shown[10].text).toBe("Adding [##########----------] 50%, 1,000 of 2,000, 1 s left");
  expect(shown[21].text).toBe("Adding [####################] 100%, 2,000 of 2,000");
});

it.each<[Iterable<unknown>, string]>([
  [["a", "b"], "0 of 2"],
  [new Set([1]), "0 of 1"],
  [ones(3, 5), "0 of 3"],
  [[], "0 of 0"],
])("knows the length of %j", (items, start) => {
  expect([...progress(items)]).toEqual([...items]);
  expect(shown[0].text).toContain(start);
});

it("counts an asynchronous iterable of unknown length", async () => {
  async function* letters() {
    yield* "ab";
  }
  let text = "";
  for await (const letter of progress(letters())) text += letter;
  expect([text, shown[0].text, shown.at(-1)?.text]).toEqual(["ab", "0", expect.stringContaining("100%, 2 of 2")]);
});

it("says where a loop was left, and closes the source", () => {
  const source = (function* () {
    yield* [0, 1, 2, 3];
  })();
  for (const i of progress(source, { total: 4 })) if (i === 1) break;
  expect(shown.at(-1)?.text).toContain("25%, 1 of 4, stopped");
  expect(source.next().done).toBe(true);
});

it("keeps a label as text, and refuses what it cannot count", () => {
  progress(1, "<img src=x>").next();
  expect(shown[0].html).not.toContain("<img");
  expect(() => progress(1.5)).toThrow(/an iterable or a whole number, not 1.5/);
});

it("shows a bar for a long read only", () => {
  const [quick, small] = [notebookReporter.begin("quick.csv", 4e6), notebookReporter.begin("small.csv", 10)];
  quick.advance(4e6);
  quick.finish();
  now += 1000;
  small.advance(10);
  small.finish();
  expect(shown).toEqual([]);
  const long = notebookReporter.begin("long.csv", 4e6);
  now += 1000;
  long.advance(1e6);
  long.advance(4e6);
  long.finish();
  expect(shown.map(({ text }) => text.replace(/ \[.*\]/, ""))).toEqual([
    "Reading long.csv 25%, 1.0 MB of 4.0 MB, 3 s left",
    "Reading long.csv 100%, 4.0 MB of 4.0 MB",
  ]);
});
