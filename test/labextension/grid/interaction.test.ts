import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Axis } from "../../../labextension/src/grid/axis";
import { ColumnNeeds } from "../../../labextension/src/grid/columns";
import { heatColor } from "../../../labextension/src/grid/heat";
import { parseDestination, parseRange } from "../../../labextension/src/grid/parsing";
import { areaOf, selectByKey, single } from "../../../labextension/src/grid/selection";
import { FULL_PRECISION } from "../../../wire/sheet/cell-text";
import { tableOf } from "../../../wire/sheet/sheet";

describe("scrolling", () => {
  test("the bar's ends are the value's ends, and the wheel skips no row, at any size", () => {
    fc.assert(
      fc.property(fc.integer({ min: 3, max: 2 ** 31 }), (lastFirst) => {
        const axis = new Axis();
        axis.resize(lastFirst, 24);
        expect([axis.firstAt(0), axis.firstAt(axis.range - 0.5)]).toEqual([0, lastFirst]);
        expect(axis.range).toBeLessThanOrEqual(4_000_000);
        const visited = Array.from({ length: 6 }, () => axis.wheel(12) && axis.first);
        expect(visited).toEqual([0, 1, 1, 2, 2, 3]);
      }),
      { seed: 6 },
    );
  });

  test("at an end the wheel is left to the page, and the view stays there when columns widen", () => {
    const axis = new Axis();
    axis.resize(10, 80);
    expect(axis.wheel(-80)).toBe(false);
    axis.moveTo(10);
    axis.resize(11, 80);
    expect(axis.first).toBe(11);
  });
});

test.each([
  ["ArrowDown", [6, 5, 1, 1]],
  ["shift ArrowLeft", [5, 4, 1, 2]],
  ["ctrl shift ArrowDown", [5, 5, 95, 1]],
  ["PageUp", [0, 5, 1, 1]],
  ["alt PageDown", [5, 9, 1, 1]],
  ["Home", [5, 0, 1, 1]],
  ["meta End", [99, 49, 1, 1]],
  ["ctrl a", [0, 0, 100, 50]],
  ["ctrl Space", [0, 5, 100, 1]],
  ["shift Space", [5, 0, 1, 50]],
  ["b", undefined],
])("%s selects %j", (keys, expected) => {
  const [key, ...held] = keys.split(" ").reverse();
  const stroke = { key: key.replace("Space", " "), ...Object.fromEntries(held.map((name) => [`${name}Key`, true])) };
  const extent = { rows: 100, cols: 50, pageRows: 10, pageCols: 4 };
  const selection = selectByKey(single({ position: 5, col: 5 }), stroke as never, extent);
  expect(selection && Object.values(areaOf(selection))).toEqual(expected);
});

test("with all their digits, the numbers of a column line up on the point", () => {
  const needs = new ColumnNeeds(FULL_PRECISION, tableOf(0, 1, []));
  const cells = [1, -22.5, 0.125, 1e-9, NaN].map((x) => needs.show(x, 0));
  for (const cell of cells) needs.admit(0, cell);
  const lines = cells.map((cell) => (cell.text + " ".repeat(needs.padding(0, cell))).padStart(needs.width(0)));
  expect(lines).toEqual(["  1    ", "-22.5  ", "  0.125", "  1e-9 ", "NaN    "]);
});

test("heat runs from clear to strong, with a colour for each sign", () => {
  const tint = (value: number, min: number, max: number) =>
    heatColor(value, { min, max })
      ?.match(/(positive|negative)\) ([\d.]+)%/)
      ?.slice(1)
      .join(" ");
  expect([tint(2, 2, 4), tint(4, 2, 4), tint(-1, -1, 2)]).toEqual(["positive 0.0", "positive 62.0", "negative 31.0"]);
  expect([tint(NaN, 0, 1), tint(Infinity, 0, 1), tint(1, 1, 1)]).toEqual([undefined, undefined, undefined]);
});

describe("what is typed into a form", () => {
  const shape = { rows: 10, cols: 4 };

  test.each([
    ["3, 2", { row: 3, col: 2 }],
    [" [3 2] ", { row: 3, col: 2 }],
    ["-1,-1", { row: 9, col: 3 }],
    ["7", { row: 7, col: 0 }],
    ["0, unit price", { row: 0, col: "unit price" }],
    ["0, speed [m/s]", { row: 0, col: "speed [m/s]" }],
  ])("%j is a cell", (text, cell) => expect(parseDestination(text, shape)).toEqual(cell));

  test.each([
    ["10, 0", "no row 10: the last is 9"],
    ["0, -5", "no column -5"],
    ["1.5", "such as 12, 3"],
  ])("%j is not", (text, message) => expect(() => parseDestination(text, shape)).toThrow(message));

  test("a long index may have its digits grouped", () => {
    const column = { rows: 2e6, cols: 1 };
    expect(parseDestination("1,234,567", column)).toEqual({ row: 1_234_567, col: 0 });
    expect(parseDestination("12,0", column)).toEqual({ row: 12, col: 0 });
    expect(parseDestination("1,234", { rows: 2e6, cols: 2e6 })).toEqual({ row: 1, col: 234 });
    expect(parseDestination("1_234, 5_678", { rows: 2e6, cols: 2e6 })).toEqual({ row: 1234, col: 5678 });
    expect(() => parseDestination("x", column)).toThrow("Type a row, such as 12.");
  });

  test("a range needs one finite end, in order", () => {
    expect(parseRange("", "1e3")).toEqual({ kind: "range", max: 1000 });
    expect(() => parseRange("", " ")).toThrow("Give a minimum");
    expect(() => parseRange("1,5", "")).toThrow("“1,5” is not a finite number");
    expect(() => parseRange("2", "1")).toThrow("above the maximum");
  });
});
