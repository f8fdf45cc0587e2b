import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { csvPieces, selectionText, textField } from "../../../labextension/src/grid/export";
import { idsIn, Ledger } from "../../../labextension/src/grid/ledger";
import { GridModel } from "../../../labextension/src/grid/model";
import { AS_STORED } from "../../../labextension/src/grid/sources";
import { noticeText } from "../../../labextension/src/grid/wording";
import { Array2D, complex, Matrix, matrix, ones, sparse, vector } from "../../../src";
import { GRID_MIME_TYPE } from "../../../wire/grid";
import { cellAt } from "../../../wire/sheet/sheet";
import { show, TestLink } from "../../support/grid";

const progress = { signal: new AbortController().signal, report: () => {} };
const counting = (rows: number, cols: number) => Matrix.from(rows, cols, (i, j) => i * cols + j);
const settle = (ms = 0) => vi.advanceTimersByTimeAsync(ms);

function open(value: unknown) {
  const link = new TestLink();
  const model = new GridModel(show(value), link as never);
  const look = async (top: number, left: number) => {
    model.show({ top, left, rows: 1, cols: 1 });
    await settle();
    const window = model.windowAt(top, left);
    return window && cellAt(window.sheet, top - window.top, left - window.left);
  };
  return { link, model, look };
}

async function csvOf(model: GridModel) {
  let text = "";
  for await (const piece of csvPieces(model, progress)) text += piece;
  return text;
}

beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] }));
afterEach(() => void vi.useRealTimers());

describe("the model", () => {
  test("sorts and filters a small value without asking the kernel", async () => {
    const { link, model, look } = open(counting(10, 2));
    model.arrange({ sort: { col: 0, descending: true }, filters: [{ col: 1, condition: { kind: "range", max: 7 } }] });
    expect(await look(0, 1)).toBe(7);
    expect([model.rows, model.rowAt(0), link.queries]).toEqual([4, 3, []]);
  });

  test("skips the views that were scrolled past while a request was under way", async () => {
    const { link, model, look } = open(counting(100_000, 1));
    for (let top = 0; top < 90_000; top += 1000) model.show({ top, left: 0, rows: 10, cols: 1 });
    expect(await look(99_999, 0)).toBe(99_999);
    expect(link.queries).toHaveLength(2);
  });

  test("drops an answer for an order that is no longer wanted", async () => {
    const { model, look } = open(counting(100_000, 1));
    model.arrange({ sort: { col: 0, descending: true }, filters: [] });
    model.arrange({ filters: [{ condition: { kind: "range", min: 500 } }] });
    expect(await look(0, 0)).toBe(500);
  });

  test("keeps its preview while the kernel is busy, and loads the rest afterwards", async () => {
    const { link, model, look } = open(counting(1000, 100));
    link.state = "busy";
    expect([await look(1, 1), await look(999, 99)]).toEqual([101, undefined]);
    expect(noticeText(model)).toContain("busy");
    link.state = "idle";
    await settle(1000);
    expect([await look(999, 99), noticeText(model)]).toEqual([99_999, ""]);
  });

  test("shrinks to its unsorted preview when the kernel goes, and recovers when it is back", async () => {
    const { link, model, look } = open(counting(1000, 100));
    model.arrange({ sort: { col: 0, descending: true }, filters: [] });
    expect(await look(0, 0)).toBe(99_900);
    link.state = "gone";
    link.changed.emit();
    expect([await look(0, 0), model.rows, model.cols]).toEqual([0, 100, 20]);
    expect(noticeText(model)).toMatch(/^Preview of the first 100 rows and 20 columns\. No Gramian kernel/);
    link.state = "idle";
    link.changed.emit();
    await settle();
    expect([await look(999, 0), noticeText(model)]).toEqual([99_900, ""]);
  });

  test("reports a sort that the kernel refuses, and does not ask again", async () => {
    const { link, model, look } = open(ones(1).repeatRows(1e8));
    model.arrange({ sort: { col: 0, descending: false }, filters: [] });
    await settle();
    expect([await look(0, 0), model.arrangement, link.queries.length]).toEqual([1, AS_STORED, 1]);
    expect(noticeText(model)).toContain("at most 50,000,000 rows");
  });

  test("stops asking once it is disposed of", async () => {
    const { link, model, look } = open(counting(1000, 100));
    link.state = "busy";
    await look(0, 0);
    model.dispose();
    await settle(5000);
    expect(link.queries).toHaveLength(1);
  });

  test("refuses a saved grid whose shape is not its data's", () => {
    expect(() => new GridModel({ ...show(ones(2, 2)), rows: 3 }, undefined)).toThrow("damaged");
  });
});

describe("export", () => {
  test.each([
    [
      matrix([[0.1 + 0.2, NaN, -Infinity]]).withColumnNames(["a,b", "=c", "d"]),
      `"a,b",'=c,d\n0.30000000000000004,NaN,-Infinity\n`,
    ],
    [vector([complex(-1, 2)]), "-1+2i\n"],
    [sparse(1, 2, [[0, 1, 5]]), "0,5\n"],
    [sparse(100_000, 100_000, [[99_999, 7, 0.5]]), "row,column,value\n99999,7,0.5\n"],
    [Array2D.from<unknown>([['say "hi"', -3, "-3", null]]), `"say ""hi""",-3,'-3,null\n`],
  ])("writes CSV %#", async (value, text) => expect(await csvOf(open(value).model)).toBe(text));

  test.each([
    [700, 300],
    [2, 140_000],
  ])("a CSV of %i×%i covers it all, in its own order", async (rows, cols) => {
    const value = counting(rows, cols);
    const { model } = open(value);
    model.arrange({ sort: { col: 0, descending: true }, filters: [] });
    expect((await csvOf(model)) === `${value.toArray().join("\n")}\n`).toBe(true);
  });

  test("a CSV fails, and is not cut short, if the kernel goes half-way", async () => {
    const { link, model, look } = open(counting(700, 300));
    const pieces = csvPieces(model, progress);
    await pieces.next();
    link.state = "gone";
    await look(0, 0);
    await expect(pieces.next()).rejects.toThrow("No Gramian kernel");
  });

  test("a copy follows the order shown", async () => {
    const { model } = open(counting(1000, 100));
    model.arrange({ sort: { col: 0, descending: true }, filters: [] });
    expect(await selectionText(model, { top: 0, left: 1, rows: 2, cols: 2 }, progress)).toBe(
      "99901\t99902\n99801\t99802",
    );
  });

  test.each([
    ["=1+1", "\t", "'=1+1"],
    [" @SUM(A1)", "\t", "' @SUM(A1)"],
    ["a\t+b", "\t", `"a\t'+b"`],
    ['"=1', "\t", `"'""=1"`],
    ["a;=1", ",", `"a;'=1"`],
    ["a-b", ",", "a-b"],
  ] as const)("the string %j cannot become a formula", (text, separator, field) => {
    expect(textField(text, separator)).toBe(field);
  });
});

describe("the ledger", () => {
  test("releases what no output refers to, once the kernel is free", async () => {
    const link = new TestLink();
    const ledger = new Ledger(link as never, () => ["kept"]);
    link.state = "busy";
    ledger.add(["kept", "cleared"]);
    await settle(1000);
    link.state = "idle";
    await settle(10_000);
    expect(link.queries).toEqual(Array(2).fill({ action: "release", ids: ["cleared"] }));
  });

  test("releases nothing when the document is closed", async () => {
    const link = new TestLink();
    new Ledger(link as never, () => undefined).add(["a"]);
    await settle(10_000);
    expect(link.queries).toEqual([]);
  });

  test("finds ids in any output without failing", () => {
    const outputs = [undefined, "text", { parts: 3 }, { parts: [null, { text: "" }, { grid: { id: "a" } }] }];
    expect(outputs.flatMap((output) => idsIn({ [GRID_MIME_TYPE]: output }))).toEqual(["a"]);
  });
});
