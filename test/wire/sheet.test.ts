import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Arrangement } from "../../wire/grid";
import { clipText, fullText, FULL_PRECISION, shownText } from "../../wire/sheet/cell-text";
import { decodeSheet, encodeSheet } from "../../wire/sheet/codec";
import { cut } from "../../wire/sheet/cut";
import { arrangeRows } from "../../wire/sheet/order";
import { type Cell, type Sheet, tableOf, wholeArea } from "../../wire/sheet/sheet";
import { Summary } from "../../wire/sheet/summary";
import { cellsOf } from "../support/grid";

const SEEDED = { seed: 6, numRuns: 60 };
const number = fc.oneof(fc.double(), fc.constantFrom(0, -0, 1, -1, NaN, Infinity, -Infinity));
const nested = (element = number) =>
  fc
    .integer({ min: 1, max: 4 })
    .chain((cols) =>
      fc.array(fc.array(element, { minLength: cols, maxLength: cols }), { minLength: 1, maxLength: 30 }),
    );

/** Stored backwards and by columns, between NaNs, so that a wrong stride shows. */
function dense(rows: number[][]): Sheet {
  const values = new Float64Array(rows.length * rows[0].length + 2).fill(NaN);
  const layout = { offset: values.length - 2, rowStride: -1, colStride: -rows.length };
  rows.forEach((row, i) => row.forEach((x, j) => (values[layout.offset - i - j * rows.length] = x)));
  return { layout: "dense", dtype: "f64", rows: rows.length, cols: rows[0].length, values, ...layout };
}

function sparse(rows: number[][]): Sheet {
  const entries = rows.map((row) => [...row.entries()].filter(([, x]) => x !== 0));
  let total = 0;
  return {
    layout: "sparse",
    dtype: "f64",
    rows: rows.length,
    cols: rows[0].length,
    rowStarts: Int32Array.from([0, ...entries.map((row) => (total += row.length))]),
    columns: Int32Array.from(entries.flat(), ([j]) => j),
    values: Float64Array.from(entries.flat(), ([, x]) => x),
  };
}

const table = (rows: Cell[][]) => tableOf(rows.length, rows[0].length, rows.flat());
const LAYOUTS = [dense, sparse, table];
const order = (sheet: Sheet, arrangement: Partial<Arrangement>) => [
  ...arrangeRows(sheet, { filters: [], ...arrangement })!,
];

describe.each(LAYOUTS.map((make) => [make.name, make] as const))("a %s sheet", (_, make) => {
  test("keeps every number through a cut, in any order, and an encoding", () => {
    fc.assert(
      fc.property(nested(), (rows) => {
        const sheet = make(rows);
        const reversed = Uint32Array.from(rows.keys()).reverse();
        const area = { top: 1, left: 1, rows: sheet.rows - 1, cols: sheet.cols - 1 };
        const expected = cellsOf(sheet)
          .reverse()
          .slice(1)
          .map((row) => row.slice(1));
        expect(cellsOf(decodeSheet(encodeSheet(cut(sheet, area, reversed))))).toEqual(expected);
      }),
      SEEDED,
    );
  });

  test("sorts as a stable comparison sort does, with NaN last", () => {
    fc.assert(
      fc.property(nested(), fc.boolean(), (rows, descending) => {
        const key = (i: number) => rows[i][0] * (descending ? -1 : 1);
        const numbers = [...rows.keys()].filter((i) => !Number.isNaN(key(i)));
        numbers.sort((a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b)));
        const nans = [...rows.keys()].filter((i) => Number.isNaN(key(i)));
        expect(order(make(rows), { sort: { col: 0, descending } })).toEqual([...numbers, ...nans]);
      }),
      SEEDED,
    );
  });

  test("filters by range and by NaN, in one column or any", () => {
    fc.assert(
      fc.property(nested(), (rows) => {
        const passing = (pass: (row: number[]) => boolean) => [...rows.keys()].filter((i) => pass(rows[i]));
        const filtered = (condition, col?) => order(make(rows), { filters: [{ col, condition }] });
        expect(filtered({ kind: "range", min: 0 }, 0)).toEqual(passing((row) => row[0] >= 0));
        expect(filtered({ kind: "range", min: -1, max: 0 })).toEqual(
          passing((row) => row.some((x) => x >= -1 && x <= 0)),
        );
        expect(filtered({ kind: "nan" })).toEqual(passing((row) => row.some(Number.isNaN)));
        expect(filtered({ kind: "not-nan" })).toEqual(passing((row) => !row.some(Number.isNaN)));
      }),
      SEEDED,
    );
  });

  test("totals the same in slices as at once, and leaves NaN out", () => {
    fc.assert(
      fc.property(nested(fc.oneof(fc.integer(), fc.constantFrom(0, NaN))), (rows) => {
        const sheet = make(rows);
        const summary = new Summary();
        for (const top of rows.keys()) {
          summary.addPacked(new Summary().addArea(sheet, { ...wholeArea(sheet), top, rows: 1 }).pack());
        }
        const numbers = rows.flat().filter((x) => !Number.isNaN(x));
        expect(summary).toMatchObject({ count: numbers.length, min: Math.min(...numbers), max: Math.max(...numbers) });
        expect(summary.nans).toBe(rows.flat().length - numbers.length);
        expect(summary.re.value).toBe(numbers.reduce((a, b) => a + b, 0));
      }),
      SEEDED,
    );
  });
});

test("a sum survives cancellation, and an infinity does not stretch the finite range", () => {
  const total = (row: number[]) => new Summary().addArea(dense([row]), wholeArea(dense([row])));
  expect(total([1e100, 1, -1e100]).re.value).toBe(1);
  expect(total([2, Infinity, 5])).toMatchObject({ max: Infinity, finiteMin: 2, finiteMax: 5 });
  expect(total([2, Infinity, 5]).re.value).toBe(Infinity);
});

test("a table sorts numbers, then text in natural order, then NaN", () => {
  const sheet = table([["b10"], [NaN], [{ re: 3, im: 4 }], ["b9"], [6], [{ text: "-7", approximately: -7 }]]);
  expect(order(sheet, { sort: { col: 0, descending: false } })).toEqual([5, 2, 4, 3, 0, 1]);
  expect(order(sheet, { filters: [{ condition: { kind: "contains", text: "B1" } }] })).toEqual([0]);
});

test("a bound includes the f32 that is shown as that number", () => {
  const sheet = { ...dense([[0]]), dtype: "f32", values: Float32Array.of(0.1), offset: 0 } as Sheet;
  expect(order(sheet, { filters: [{ condition: { kind: "range", min: 0.1, max: 0.1 } }] })).toEqual([0]);
});

test.each([
  [{ rows: 3 }, "length"],
  [{ rows: -1 }, "shape"],
  [{ dtype: "constructor" }, "element type"],
  [{ names: [1, 2] }, "column names"],
  [{ layout: "other" }, "layout"],
])("a header damaged with %j is refused", (damage, fault) => {
  const { header, buffers } = encodeSheet(cut(dense([[1, 2]]), { top: 0, left: 0, rows: 1, cols: 2 }));
  expect(() => decodeSheet({ header: { ...header, ...damage } as never, buffers })).toThrow(`wrong ${fault}`);
});

describe("a cell's text", () => {
  test.each([
    [1 / 3, "0.333333"],
    [123456789, "123456789"],
    [1234567.89, "1234568"],
    [-1.5e-7, "-1.5e-7"],
    [1e21, "1e+21"],
    [-0, "-0"],
    [-Infinity, "-∞"],
    [NaN, "NaN"],
    [undefined, "·"],
    [{ re: 1, im: -2.5 }, "1 - 2.5i"],
  ])("shows %j as %s", (cell, text) => expect(shownText(cell, "f64", 6)).toBe(text));

  test("reads back exactly, in either precision", () => {
    fc.assert(
      fc.property(number, (x) => Object.is(Number(fullText(x, "f64")), x)),
      SEEDED,
    );
    fc.assert(
      fc.property(fc.float(), (x) => Object.is(Math.fround(Number(fullText(x, "f32"))), x)),
      SEEDED,
    );
    expect(shownText(Math.fround(0.1), "f32", FULL_PRECISION)).toBe("0.1");
  });

  test.each(["f64", "f32"] as const)("spells a large integer of %s with its own digits", (dtype) => {
    expect(fullText(-(2 ** 60), dtype)).toBe("-1152921504606846976");
  });

  test("is not clipped in the middle of a character", () => expect(clipText("a😀😀", 3)).toBe("a…"));
});
