import fc from "fast-check";
import { expect, test } from "vitest";
import { complex, eye, full, Matrix, matrix, ones, sum, Vector, vector, zeros } from "../../../src";
import { DTYPES, matrices, SEEDED, shapes } from "../../support/arrays";
import { runPython } from "../../support/python";

test("element types promote as in NumPy, between arrays and with scalars", () => {
  const expected = JSON.parse(
    runPython(`
import json, numpy as np
names = dict(bool="bool", int32="i32", float32="f32", float64="f64", complex64="c64", complex128="c128")
arrays = [np.ones(1, name) for name in names]
print(json.dumps([[names[f(a, b).dtype.name] for f in (np.add, np.multiply, np.divide) for b in [*arrays, 0.5, 1j]] for a in arrays]))`),
  );
  const arrays: any[] = DTYPES.map((dtype) => ones(1, dtype));
  const found = arrays.map((a) =>
    ["add", "mulEach", "divEach"].flatMap((method) => [...arrays, 0.5, complex(0, 1)].map((b) => a[method](b).dtype)),
  );
  expect(found).toEqual(expected);
});

test("each element is the scalar result, rounded to the element type", () => {
  const round = { i32: (x) => Number(BigInt.asIntN(32, x)), f32: Math.fround, f64: (x) => x };
  const operations = { add: (x, y) => x + y, sub: (x, y) => x - y, mulEach: (x, y) => x * y };
  const pairs = fc
    .tuple(shapes, fc.constantFrom("i32", "f32", "f64"))
    .chain(([[rows, cols], dtype]) => fc.tuple(matrices(rows, cols, [dtype]), matrices(rows, cols, [dtype])));
  fc.assert(
    fc.property(pairs, ([A, B]) => {
      const exact = A.dtype === "i32" ? BigInt : Number;
      for (const [method, scalar] of Object.entries(operations)) {
        const expected = A.toArray().map((row, i) =>
          row.map((x, j) => round[A.dtype](scalar(exact(x), exact(B.get(i, j))))),
        );
        expect(A[method](B).toArray()).toEqual(expected);
      }
      expect(A.lt(B).toArray()).toEqual(A.toArray().map((row, i) => row.map((x, j) => x < B.get(i, j))));
    }),
    SEEDED,
  );
});

test("products of every kind are sums of products, on either side of the unrolled sizes", () => {
  const size = fc.integer({ min: 0, max: 6 });
  const finite = (A) => A.assign(A.map((x) => (Math.abs(x) < 10 ? Math.round(x) : 1)));
  const pairs = fc
    .tuple(size, size, size)
    .chain(([m, k, n]) => fc.tuple(matrices(m, k, ["f64"]).map(finite), matrices(k, n, ["f64"]).map(finite)));
  fc.assert(
    fc.property(pairs, ([A, B]) => {
      const C = A.mul(B);
      expect(C.shape).toEqual([A.rows, B.cols]);
      for (let i = 0; i < A.rows; i++) {
        for (let j = 0; j < B.cols; j++) {
          const expected = A.row(i)
            .toArray()
            .reduce((total, x, k) => total + x * B.get(k, j), 0);
          const found = [C.get(i, j), A.row(i).mul(B.col(j)), A.mul(B.col(j)).get(i), A.row(i).mul(B).get(j)];
          expect(found.map((x) => x + 0)).toEqual([expected, expected, expected, expected]);
        }
      }
    }),
    SEEDED,
  );
});

test("the dot product does not conjugate, and wraps for integers", () => {
  const z = vector([complex(0, 1)]);
  expect([z.mul(z), z.conj().mul(z)].map(String)).toEqual(["-1 + 0i", "1 + 0i"]);
  expect(vector([65536], "i32").mul(vector([65537], "i32"))).toBe(65536);
});

test("powers", () => {
  const U = matrix([
    [1, 1],
    [0, 1],
  ]);
  for (const n of [0, 1, 5, -3, 2 ** 40])
    expect(
      U.pow(n).equals(
        matrix([
          [1, n],
          [0, 1],
        ]),
      ),
    ).toBe(true);
  expect(U.pow(1).sharesMemory(U)).toBe(false);
  expect(
    vector([3, 2], "i32")
      .powEach(vector([2, 31], "i32"))
      .toArray(),
  ).toEqual([9, -(2 ** 31)]);
  expect(() => vector([2], "i32").powEach(vector([-1], "i32"))).toThrow(/astype/);
  expect(vector([1, 2])["r**"](3).toArray()).toEqual([3, 9]);
});

test.each([
  [() => zeros(2, 3).mul(zeros(2, 3) as any), "DimensionError", "Cannot multiply 2×3 by 2×3: 3 columns but 2 rows."],
  [() => zeros(3).mul(zeros(3).T as any), "DimensionError", "outer"],
  [() => zeros(2, 3).add(zeros(3) as any), "DimensionError", "repeatRows(2)"],
  [() => zeros(3, 1).sub(zeros(3) as any), "DimensionError", "repeatCols(1)"],
  [() => zeros(2).add(zeros(3) as any), "DimensionError", "a vector of 2 and a vector of 3"],
  [() => zeros(2, 3).pow(2), "DimensionError", "not square"],
  [() => eye(2).pow(0.5), "TypeError", "whole number"],
  [() => eye(2).div(eye(2) as any), "TypeError", "solve"],
  [() => eye(2)["r/"](1), "TypeError", "divEach"],
  [() => zeros(2).add([1, 2] as any), "TypeError", "vector([…])"],
  [() => zeros(2).add(undefined as any), "TypeError", "undefined"],
  [() => zeros(2, "c64").lt(1), "DTypeError", "real values, not c64"],
  [() => zeros(2).and(zeros(2) as any), "DTypeError", "mask"],
  [() => eye(3).as(2, 3), "DimensionError", "Expected 2×3, but this is 3×3."],
  [() => eye(3).reshape(2, 4), "DimensionError", "9 elements but room for 8"],
])("misuse names its cause: %s", (misuse, name, message) => {
  expect(misuse).toThrow(expect.objectContaining({ name, message: expect.stringContaining(message) }));
});

test("a foreign right operand gets its turn", () => {
  const v = vector([1]);
  expect(v["*"]({ "r*": (left) => left } as any)).toBe(v);
});

test("equals is exact and allClose has a tolerance; NaN and other shapes match nothing", () => {
  const v = vector([1, Infinity]);
  expect([v.equals(v.astype("c64")), v.allClose(vector([1 + 1e-7, Infinity]))]).toEqual([true, true]);
  expect(v.allClose(vector([1 + 1e-7, Infinity]), { rtol: 0, atol: 0 })).toBe(false);
  expect([vector([1, 5]).allClose(v), vector([NaN]).equals(vector([NaN])), v.equals(v.reshape(2, 1))]).toEqual([
    false,
    false,
    false,
  ]);
});

test.each([
  [257, 1029],
  [1030, 259],
  [8195, 37],
])("a %i×%i matrix times a vector is exact on whole numbers, in each layout", (rows, cols) => {
  const A = Matrix.from(rows, cols, (i, j) => ((i * 31 + j * 17) % 23) - 11);
  const x = Vector.from(cols + 1, (j) => (j % 7) - 3).block(1, cols);
  const expected = sum(A.mulEach(x.repeatRows(rows)), { per: "row" });
  const padded = full(rows + 2, cols + 3, NaN)
    .block(1, 2, rows, cols)
    .assign(A);
  for (const view of [
    padded,
    A.T.copy().T,
    A.slice([rows - 1, -1, -1])
      .copy()
      .slice([rows - 1, -1, -1]),
  ]) {
    expect(view.mul(x).equals(expected)).toBe(true);
  }
});
