import { expect, test } from "vitest";
import * as g from "../../../src";
import { compareWithNumPy } from "../../support/numpy";

const MATRICES = [["f64 4 4"], ["c128 3 5"], ["i32 6 2"], ["f32 40 33"], ["bool 3 3"], ["f64 0 3"]];
const VECTORS = [["f64 4"], ["c64 3"], ["i32 1"], ["f64 30"], ["f64 0"]];

compareWithNumPy([
  ["[np.triu(a, k) for k in (0, 1, -2, 9, -9)]", (g, a) => [0, 1, -2, 9, -9].map((k) => g.triu(a, k)), ...MATRICES],
  ["[np.tril(a, k) for k in (0, 1, -2, 9, -9)]", (g, a) => [0, 1, -2, 9, -9].map((k) => g.tril(a, k)), ...MATRICES],
  [
    "np.triu(a, 1), np.tril(a)",
    (g, a) => [g.triu(a.toSparse(), 1).toDense(), g.tril(a.toSparse()).toDense()],
    ...MATRICES,
  ],
  ["[np.diag(a, k) for k in (0, 2, -1)]", (g, a) => [0, 2, -1].map((k) => g.diag(a, k)), ...VECTORS],
  ["np.eye(2, 4), np.eye(3, 1), np.eye(0, 2)", (g) => [g.eye(2, 4), g.eye(3, 1, "c64"), g.eye(0, 2)], []],
  ["la.toeplitz(a)", (g, a) => g.toeplitz(a), ...VECTORS],
  ["la.toeplitz(a, b)", (g, a, b) => g.toeplitz(a, b), ["f64 3", "c128 5"], ["i32 6", "f32 1"]],
  [
    "np.vander(a, increasing=True), np.vander(a, 3, True), np.vander(a, 0, True)",
    (g, a) => [g.vander(a), g.vander(a, 3), g.vander(a, 0)],
    ...VECTORS,
  ],
  ["np.meshgrid(a, b)", (g, a, b) => g.meshgrid(a, b), ["f64 3", "i32 5"], ["c128 1", "f64 0"]],
  [
    "np.tile(a, 3), np.tile(a, (2, 7)), np.tile(a, (3, 1)), np.tile(a, (0, 2))",
    (g, a) => [g.tile(a, 3), g.tile(a, 2, 7), g.tile(a, [3, 1]), g.tile(a, 0, 2)],
    ...MATRICES,
    ...VECTORS,
  ],
  [
    "[np.block([[a, b[:, None]], [b[None], 0], [np.zeros((2, 3)), c]])] * 2",
    (g, a, b, c) => [
      g.blocks([
        [a, b],
        [b.T, 0],
        [0, c],
      ]),
      g
        .blocks([
          [a.toSparse(), b],
          [b.T, 0],
          [0, c],
        ])
        .toDense(),
    ],
    ["f64 3 3", "c128 3", "i32 2 1"],
  ],
  ["np.block([[a, b], [c]])", (g, a, b, c) => g.blocks([[a, b], [c]]), ["f64 2 1", "f64 2 3", "f32 1 4"]],
  [
    "[la.block_diag(a, 7, b)] * 2",
    (g, a, b) => [g.blockDiag(a, 7, b), g.blockDiag(a, 7, b.toSparse()).toDense()],
    ["f64 2 3", "c128 3 1"],
    ["i32 0 2", "f32 2 2"],
  ],
  [
    "np.c_[np.ones(3), a, [4, 5, 6]], np.r_[a, [[2j, 2j]]], np.r_[0, a[:, 0], 1, 2]",
    (g, a) => [g.hstack(1, a, [4, 5, 6]), g.vstack(a, g.complex(0, 2)), g.concat(0, a.col(0), [1, 2])],
    ["f64 3 2"],
    ["i32 3 2"],
  ],
  ["np.logspace(-3, 2.5, 12), np.logspace(1, 1, 1)", (g) => [g.logspace(-3, 2.5, 12), g.logspace(1, 1, 1)], []],
]);

test("whole powers in logspace are the decimal numbers", () => {
  expect(g.logspace(5, -5, 11).toArray()).toEqual([1e5, 1e4, 1e3, 100, 10, 1, 0.1, 0.01, 1e-3, 1e-4, 1e-5]);
});

test("arange leaves out its stop, whatever the rounding, and nothing else", () => {
  for (const scale of [10, 100, 1000]) {
    for (let start = -30; start < 30; start += 7) {
      for (let step = 1; step < 9; step++) {
        for (let length = 0; length < 40; length++) {
          const [count, stop] = [Math.ceil(length / step), start + length];
          expect(g.arange(start / scale, stop / scale, step / scale).size).toBe(count);
          expect(g.arange(stop / scale, start / scale, -step / scale).size).toBe(count);
        }
      }
    }
  }
  expect([g.arange(2 ** 53 - 9, 2 ** 53, 4).size, g.arange(1, 1 + 1e-15, 1).size]).toEqual([3, 1]);
});

test("a number among the parts counts as it does in arithmetic", () => {
  const types = ["i32", "f32", "c64"].map((dtype) => g.concat(0, g.ones(1, dtype as "f32")).dtype);
  expect(types).toEqual(["f64", "f32", "c64"]);
  expect(
    g
      .blocks([
        [1, 0],
        [0, 2],
      ])
      .toArray(),
  ).toEqual([
    [1, 0],
    [0, 2],
  ]);
  expect(g.hstack(1, g.eye(2).toSparse()).toDense().toArray()).toEqual([
    [1, 1, 0],
    [1, 0, 1],
  ]);
});

test("a list's map does not pass its index for an option", () => {
  expect([2, 2].map(g.eye)[1].shape).toEqual([2, 2]);
  for (const build of [g.diag, g.vander, g.toeplitz])
    expect(
      [
        [1, 2],
        [1, 2],
      ].map(build)[1].shape,
    ).toEqual([2, 2]);
  expect([g.eye(2), g.eye(2)].map(g.triu)[1].equals(g.eye(2))).toBe(true);
});

test.each([
  [() => g.blocks([[g.eye(2), g.ones(3, 1)]]), "DimensionError", "Cannot put 2×2 beside 3×1: 2 rows but 3."],
  [() => g.blocks([[g.eye(2)], [g.eye(3)]]), "DimensionError", "row 0 has 2 columns but row 1 has 3"],
  [() => g.blocks([g.eye(2)]), "TypeError", "an array of rows of blocks"],
  [() => g.blocks([]), "DimensionError", "at least 1 row"],
  [() => g.blockDiag(g.ones(2)), "DimensionError", "Say which way it lies"],
  [() => g.blockDiag([g.eye(2)]), "TypeError", "blockDiag(...parts)"],
  [() => g.triu(g.ones(2)), "DimensionError", "triu needs a matrix, not a vector of 2."],
  [() => g.diag([1], 0.5), "TypeError", "a whole number for the diagonal, not 0.5"],
  [() => g.tile([1], -1), "DimensionError", "Cannot use -1 as a size"],
  [() => g.vander([[1], [2, 3]]), "DimensionError", "Rows differ in length"],
])("misuse %#", (call, name, words) => {
  expect(call).toThrow(expect.objectContaining({ name, message: expect.stringContaining(words) }));
});
