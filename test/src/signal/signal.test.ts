import { expect, test } from "vitest";
import * as g from "../../../src";
import { compareWithNumPy } from "../../support/numpy";

const LENGTHS = [
  1,
  2,
  3,
  4,
  5,
  6,
  7,
  8,
  12,
  35,
  61,
  64,
  67,
  121,
  360,
  1009,
  2048,
  2 * 3 * 5 * 7 * 11,
  4 * 257,
  256,
  4096,
  4100,
  3 ** 9,
  59 * 61 * 2,
];
const MODES = ["full", "same", "valid"];

compareWithNumPy([
  [
    "np.fft.fft(a), np.fft.ifft(a)",
    (g, a) => [g.fft(a), g.ifft(a)],
    ...LENGTHS.map((n) => [`c128 ${n}`]),
    ["f64 100"],
    ["f32 97"],
    ["i32 9"],
  ],
  [
    "np.fft.fft2(a), np.fft.ifft2(a), np.fft.fft(a, axis=1), np.fft.ifft(a, axis=0)",
    (g, a) => [g.fft2(a), g.ifft2(a), g.fft(a, { per: "row" }), g.ifft(a, { per: "col" })],
    ["f64 4 6"],
    ["c128 67 10"],
    ["c64 1 5"],
    ["f64 33 40"],
    ["c128 300 3"],
    ["f64 2 5000"],
    ["f64 4200 5"],
  ],
  ["np.fft.fftfreq(8, 0.1), np.fft.fftfreq(5)", (g) => [g.fftFrequencies(8, 0.1), g.fftFrequencies(5)], []],
  [
    `[signal.convolve(a, b, mode) for mode in ${JSON.stringify(MODES)}]`,
    (g, a, b) => MODES.map((mode) => g.convolve(a, b, { mode })),
    ["f64 9", "f64 4"],
    ["i32 3", "c128 8"],
    ["c64 1", "c64 1"],
    ["c128 7", "f64 3"],
    ["f64 3000", "f64 2500"],
    ["c128 9 7", "c128 2 3"],
    ["f64 3 2", "f32 5 6"],
    ["f64 80 70", "f64 70 66"],
  ],
  [
    "np.interp(2 * a, np.sort(b), c), np.interp(0.1, np.sort(b), c), np.interp(b, np.sort(b), c)",
    (g, a, b, c) => [a.mul(2), 0.1, b].map((x) => g.interp(x, g.sort(b), c)),
    ["f64 50", "f64 9", "f64 9"],
    ["f64 4 3", "f64 5", "c128 5"],
    ["f64 3", "f64 1", "i32 1"],
  ],
  [
    "np.trapezoid(a), np.trapezoid(a, dx=0.1), np.trapezoid(a, b)",
    (g, a, b) => [g.trapezoid(a), g.trapezoid(a, 0.1), g.trapezoid(a, b)],
    ["f64 50", "f64 50"],
    ["c128 4", "i32 4"],
    ["f64 1", "f64 1"],
    ["f64 0", "f64 0"],
  ],
  [
    "np.polynomial.polynomial.polyfit(a, b, 3)",
    (g, a, b) => g.polyfit(a, b, 3),
    ["f64 30", "f64 30"],
    ["f64 9", "c128 9"],
    ["c128 9", "f32 9"],
  ],
  [
    "[np.polyval(a[::-1], x) for x in (b, 0.5, 1j)]",
    (g, a, b) => [b, 0.5, g.complex(0, 1)].map((x) => g.polyval(a, x)),
    ["f64 4", "f64 9"],
    ["c128 20", "f64 3 2"],
    ["i32 1", "c64 2"],
    ["f64 0", "f64 2"],
  ],
  ["np.sort_complex(np.roots(a[::-1]))", (g, a) => g.roots(a), ["f64 7"], ["c128 5"], ["f64 2"], ["f64 1"]],
]);

test("the transform of nothing is nothing, and quarter turns are exact", () => {
  expect([g.fft([]).shape, g.fft2(g.zeros(0, 3)).shape]).toEqual([[0], [0, 3]]);
  expect(g.fft([1, 0, -1, 0, 1, 0, -1, 0]).equals(g.vector([0, 0, 4, 0, 0, 0, 4, 0]))).toBe(true);
  expect(g.fft(g.ones(4, "f32")).dtype).toBe("c64");
});

test("a long convolution keeps a NaN to its neighbours, and whole numbers whole", () => {
  const a = g.ones(4000);
  a.set(0, NaN);
  expect(g.sum(g.isnan(g.convolve(a, g.ones(3000))))).toBe(3000);
  const counts = g.convolve(g.ones(4000, "i32"), g.ones(3000, "i32"));
  expect(counts.equals(g.round(counts))).toBe(true);
});

test("zero coefficients give roots at exactly 0, or lower the degree", () => {
  expect(g.roots([0, 0, 2, 1, 0]).equals(g.vector([-2, 0, 0]))).toBe(true);
  expect(g.roots([0, 0]).size).toBe(0);
});

test("a fit is right where the powers differ hugely in size", () => {
  const years = g.arange(1990, 2021);
  const fitted = g.polyval(g.polyfit(years, years.sub(2005).pow(3), 3), 2030);
  expect(fitted).toBeCloseTo(25 ** 3, 2);
});

test.each([
  [() => g.fft(g.eye(2)), "DimensionError", "For both, use fft2."],
  [() => g.convolve(g.eye(2), [1]), "DimensionError", "two vectors or two matrices"],
  [() => g.convolve([], [1]), "DimensionError", "at least 1 element"],
  [() => g.convolve(g.ones(1, 3), g.ones(3, 1), { mode: "valid" }), "DimensionError", "1×3 and 3×1"],
  [() => g.interp(1, [2, 1], [0, 0]), "RangeError", "element 1 is 1"],
  [() => g.interp(1, [1, 2], [0]), "DimensionError", "a vector of 2 and a vector of 1"],
  [() => g.polyfit([1, 2], [1, 2], 2), "DimensionError", "needs at least 3 points, not 2"],
  [() => g.roots([1, NaN]), "NonFiniteError", "roots needs"],
])("misuse %#", (call, name, words) => {
  expect(call).toThrow(expect.objectContaining({ name, message: expect.stringContaining(words) }));
});

test("a line too long for two steps of the transform takes three", () => {
  // No divisor splits this length into two that fit the cache.
  const n = 53 * 59 * 61 * 61;
  const [k, j] = [1_234_567, 7_654_321];
  const impulse = g.zeros(n);
  impulse.set(k, 1);
  const angle = (-2 * Math.PI * ((k * j) % n)) / n;
  const found = g.fft(impulse).get(j);
  expect(found.sub(g.complex(Math.cos(angle), Math.sin(angle))).abs()).toBeLessThan(1e-13);
});

test("a long convolution of whole numbers is exact", () => {
  g.seed(4);
  const [a, b] = [g.randint(-900, 900, 5000), g.randint(0, 900, 4000)];
  const found = g.convolve(a, b);
  expect(found.get(3999)).toBe(
    g
      .flip(a.get({ stop: 4000 }))
      .astype("f64")
      .mul(b),
  );
  expect([found.equals(g.round(found)), g.sum(found)]).toEqual([true, g.sum(a) * g.sum(b)]);
});
