import { expect, test } from "vitest";
import * as g from "../../../src";
import { compareWithNumPy } from "../../support/numpy";

const TABLES = [["f64 9 4"], ["c128 5 3"], ["i32 30 2"], ["f32 200 33"]];
const SHARES = [0, 0.1, 0.5, 0.999, 1];
const holed = (g, a) => g.where(a.gt(1), NaN, a);

compareWithNumPy([
  [
    "a @ b",
    (g, a, b) => g.dot(a, b),
    ["f64 5", "c128 5"],
    ["f64 0", "f64 0"],
    ["i32 3 4", "f32 4"],
    ["f64 3", "f64 3 2"],
  ],
  ["np.diff(a), np.diff(a, 3)", (g, a) => [g.diff(a), g.diff(a, 3)], ["f64 9"], ["c64 2"], ["i32 400"], ["f64 0"]],
  [
    "np.diff(a, 1, 1), np.diff(a, 2, 0)",
    (g, a) => [g.diff(a, { per: "row" }), g.diff(a, 2, { per: "col" })],
    ...TABLES,
    ["f64 0 2"],
  ],
  [
    `np.quantile(a, ${JSON.stringify(SHARES)}), np.quantile(a, 0.3), np.quantile(a, np.linspace(0, 1, 20))`,
    (g, a) => [g.quantile(a, SHARES), g.quantile(a, 0.3), g.quantile(a, g.linspace(0, 1, 20))],
    ["f64 1"],
    ["i32 8"],
    ["f32 31 7"],
    ["f64 3000"],
  ],
  [
    "np.quantile(a, 0.3, 1), np.quantile(a, [0.25, 0.75], 0)",
    (g, a) => [g.quantile(a, 0.3, { per: "row" }), g.quantile(a, [0.25, 0.75], { per: "col" })],
    ["f64 9 4"],
    ["i32 70 90"],
  ],
  [
    "[f(np.where(a > 1, np.nan, a), 0.4, 1) for f in (np.quantile, np.nanquantile)]",
    (g, a) => [false, true].map((skipNaN) => g.quantile(holed(g, a), 0.4, { per: "row", skipNaN })),
    ["f64 90 1"],
    ["f64 30 5"],
    ["f64 3 400"],
  ],
  [
    "np.cov(a.T), np.cov(a.T, ddof=0), np.corrcoef(a.T)",
    (g, a) => [g.cov(a), g.cov(a, { ddof: 0 }), g.corr(a)],
    ...TABLES,
  ],
]);

test("covariance survives a large mean, and keeps the columns' names", () => {
  const X = g
    .matrix([
      [1, 2],
      [2, 1],
      [3, 6],
    ])
    .add(1e9)
    .withColumnNames(["x", "y"]);
  expect(g.cov(X).toArray()).toEqual([
    [1, 2],
    [2, 7],
  ]);
  expect(g.corr(X).columnNames).toEqual(["x", "y"]);
});

test("a correlation is 1 on the diagonal, never beyond, and NaN for a constant", () => {
  g.seed(1);
  const x = g.randn(7);
  const R = g.corr(g.hstack(x, x.mul(-0.3), g.ones(7)));
  expect([R.get(0, 0), R.get(1, 1), R.get(2, 2), R.get(0, 2)]).toEqual([1, 1, NaN, NaN]);
  expect(R.get(0, 1)).toBeGreaterThanOrEqual(-1);
  expect(g.cov([[1, 2]]).get(0, 1)).toBeNaN();
});

test("quantiles neither overflow nor turn an infinity into NaN", () => {
  expect(g.quantile([-1.5e308, 1.5e308], [0.5, 0.75]).toArray()).toEqual([0, 0.75e308]);
  expect(g.quantile([1, 2, Infinity], [0.5, 0.75, 1]).toArray()).toEqual([2, Infinity, Infinity]);
  expect(g.quantile([], 0.5)).toBeNaN();
});

test.each([
  [() => g.quantile([1], 25), "RangeError", "For 25%, write 0.25."],
  [() => g.quantile([g.complex(1)], 0.5), "DTypeError", "needs real values"],
  [() => g.cov([1, 2], [3, 4]), "DimensionError", "cov(hstack(x, y))"],
  [() => g.corr([1, 2], [3, 4]), "DimensionError", "corr(hstack(x, y))"],
  [() => g.dot([1, 2], [3]), "DimensionError", "a vector of 2"],
  [() => g.diff(g.eye(2)), "DimensionError", "{ per:"],
])("misuse %#", (call, name, words) => {
  expect(call).toThrow(expect.objectContaining({ name, message: expect.stringContaining(words) }));
});
