import { expect, test } from "vitest";
import * as g from "../../../src";
import { compareWithNumPy } from "../../support/numpy";

const MATRICES = [["f64 4 4"], ["c128 3 5"], ["i32 6 2"], ["f32 40 33"], ["bool 3 3"], ["f64 0 3"], ["f64 3 0"]];
const VECTORS = [["f64 4"], ["c64 3"], ["i32 1"], ["bool 700"], ["f64 0"]];
const REAL_MATRICES = MATRICES.filter(([text]) => !text.startsWith("c"));
const [ROW, COL] = [{ per: "row" }, { per: "col" }];

compareWithNumPy([
  ["np.flip(a)", (g, a) => g.flip(a), ...MATRICES, ...VECTORS],
  ["np.flip(a, 1), np.flip(a, 0)", (g, a) => [g.flip(a, ROW), g.flip(a, COL)], ...MATRICES],
  [
    "[np.roll(a, k) for k in (0, 1, -2, 41)]",
    (g, a) => [0, 1, -2, 41].map((k) => g.roll(a, k)),
    ...MATRICES,
    ...VECTORS,
  ],
  ["np.roll(a, 2, 1), np.roll(a, -1, 0)", (g, a) => [g.roll(a, 2, ROW), g.roll(a, -1, COL)], ...MATRICES],
  ["np.nonzero(a)", (g, a) => g.nonzero(a), ...MATRICES],
  ["np.flatnonzero(a)", (g, a) => g.nonzero(a), ...VECTORS],
  [
    "[np.searchsorted(np.sort(a), b, side) for side in ('left', 'right')]",
    (g, a, b) => ["left", "right"].map((side) => g.searchSorted(g.sort(a), b, { side })),
    ["i32 9", "i32 20"],
    ["f64 100", "f64 9"],
    ["f64 0", "f64 2"],
    ["f64 1", "f64 5"],
  ],
  [
    "np.bincount(a.astype(int)), np.bincount(a.astype(int), b, 12)",
    (g, a, weights) => [g.bincount(a), g.bincount(a, { weights, minLength: 12 })],
    ["i32 50", "f64 50"],
    ["bool 5", "i32 5"],
    ["i32 0", "f64 0"],
  ],
  ["np.histogram(a, 9)", (g, a) => g.histogramCounts(a, 9), ["f64 500"], ["i32 40 3"], ["f64 1"], ["f64 0"]],
  ["np.histogram(a, [0, 1, 1, 2.5, 7])", (g, a) => g.histogramCounts(a, [0, 1, 1, 2.5, 7]), ["f64 500"], ["i32 90"]],
  ["np.sort(a, 1), np.sort(a, 0)", (g, a) => [g.sort(a, ROW), g.sort(a, COL)], ...REAL_MATRICES],
  [
    "np.argsort(a, 1, 'stable'), np.argsort(a, 0, 'stable')",
    (g, a) => [g.argsort(a, ROW), g.argsort(a, COL)],
    ...REAL_MATRICES,
  ],
  ["np.unique(a)", (g, a) => g.unique(a), ...MATRICES, ...VECTORS],
]);

test("NaN is found after all numbers", () => {
  const sorted = [1, Infinity, NaN, NaN];
  expect(g.searchSorted(sorted, [NaN, Infinity]).toArray()).toEqual([2, 1]);
  expect(g.searchSorted(sorted, [NaN, Infinity], { side: "right" }).toArray()).toEqual([4, 2]);
  expect(g.histogramCounts([NaN, 1], [0, 1]).counts.toArray()).toEqual([1]);
});

test("complex weights are added up in both parts", () => {
  const weights = g.vector([g.complex(1, 2), g.complex(3, 4)]);
  expect(g.bincount([1, 1], { weights }).toArray()).toEqual([g.complex(0), g.complex(4, 6)]);
});

test.each([
  [() => g.sort(g.eye(2)), "DimensionError", 'add { per: "row" } or { per: "col" }'],
  [() => g.sort(g.eye(2), {}), "TypeError", 'needs { per: "row" }'],
  [() => g.flip([1], { per: "row" }), "TypeError", "leave out { per }"],
  [() => g.flip(g.eye(2), { axis: 0 }), "TypeError", 'no option "axis"'],
  [() => g.roll([1]), "TypeError", "a whole number for the shift"],
  [() => g.bincount([0, 1.5]), "RangeError", "element 1 is 1.5"],
  [() => g.bincount([0, -1]), "RangeError", "element 1 is -1"],
  [() => g.bincount([NaN]), "RangeError", "element 0 is NaN"],
  [() => g.bincount([0], { weights: [1, 2] }), "DimensionError", "1 elements but 2 weights"],
  [() => g.histogramCounts([NaN], 2), "NonFiniteError", "Give it the edges"],
  [() => g.histogramCounts([1], [2, 1]), "RangeError", "ascend"],
  [() => g.histogramCounts([1], 0), "TypeError", "a whole number from 1"],
])("misuse %#", (call, name, words) => {
  expect(call).toThrow(expect.objectContaining({ name, message: expect.stringContaining(words) }));
});
