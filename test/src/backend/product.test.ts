import fc from "fast-check";
import { expect, test } from "vitest";
import {
  expectResidual,
  FLOAT_TYPES,
  forSamples,
  LAYOUTS,
  onBothBackends,
  Plain,
  randomPlain,
  randomStream,
  sizes,
  viewOf,
} from "../linalg/support";

onBothBackends((g) => {
  function expectProduct(A: any, B: any, dtype: string) {
    const [a, b] = [A, B].map(Plain.of);
    const product = A.mul(B);
    expect(product.dtype).toBe(dtype);
    expectResidual(Plain.of(product), a.times(b), dtype, 1, a.norm * b.norm);
  }

  test("any two views multiply, and nothing beside them is read", () =>
    forSamples(({ random, dtype, layout, rows, cols }) => {
      const inner = Math.floor(30 * Math.abs(random()));
      const A = viewOf(g, randomPlain(random, dtype, rows, inner), dtype, layout);
      for (const other of LAYOUTS) {
        const B = viewOf(g, randomPlain(random, dtype, inner, cols), dtype, other);
        expectProduct(A, B, dtype);
        if (cols > 0) expectProduct(A, B.col(0), dtype);
      }
    }));

  test.each(FLOAT_TYPES)("%s products that span several panels, or have one row or column", (dtype) => {
    const random = randomStream(5);
    for (const [m, k, n] of [
      [131, 259, 7],
      [5, 9, 515],
      [515, 9, 5],
      [1, 600, 1],
      [1, 40, 40],
      [40, 40, 1],
      [40, 1, 40],
    ]) {
      for (const layout of LAYOUTS) {
        const [A, B] = [randomPlain(random, dtype, m, k), randomPlain(random, dtype, k, n)].map((x) =>
          viewOf(g, x, dtype, layout),
        );
        expectProduct(A, B, dtype);
      }
    }
  });

  test.each(LAYOUTS)("a %s view times its own transpose is exactly symmetric", (layout) => {
    for (const dtype of ["f32", "f64"]) {
      const A = viewOf(g, randomPlain(randomStream(6), dtype, 70, 37), dtype, layout);
      expectProduct(A.T, A, dtype);
      expect(A.T.mul(A).equals(A.T.mul(A).T)).toBe(true);
    }
  });

  test("repeated rows and mixed element types", () => {
    const v = g.linspace(0, 1, 30);
    expectProduct(v.repeatRows(20), v.repeatCols(25), "f64");
    expectProduct(v.repeatCols(30), v.repeatRows(30).col(3), "f64");
    expectProduct(g.ones(20, 30).astype("i32"), v.repeatCols(9).astype("c64"), "c128");
    expectProduct(g.eye(30).astype("bool"), v.astype("f32"), "f32");
  });

  test("integer products wrap exactly", () => {
    const samples = fc.tuple(
      fc.integer(),
      sizes,
      sizes,
      sizes,
      fc.integer({ min: 1, max: 31 }),
      fc.constantFrom(...LAYOUTS),
    );
    const property = fc.property(samples, ([seed, m, k, n, bits, layout]) => {
      const random = randomStream(seed);
      const [a, b] = [
        [m, k],
        [k, n],
      ].map(([r, c]) => new Plain(r, c, () => [Math.floor(random() * 2 ** bits)]));
      const expected = new Plain(m, n, (i, j) => {
        let sum = 0n;
        for (let p = 0; p < k; p++) sum += BigInt(a.at(i, p)[0]) * BigInt(b.at(p, j)[0]);
        return [Number(BigInt.asIntN(32, sum))];
      });
      expect(
        viewOf(g, a, "i32", layout)
          .mul(viewOf(g, b, "i32"))
          .toTypedArray(),
      ).toEqual(Int32Array.from(expected.re));
    });
    fc.assert(property, { seed: 1 });
  });

  test("masks multiply with and and or", () => {
    const all = g.ones(3, 256).astype("bool");
    expect(all.mul(all.T).toTypedArray()).toEqual(new Uint8Array(9).fill(1));
    const step = g.matrix([
      [false, true],
      [false, false],
    ]);
    expect([step.mul(step).toArray().flat(), step.mul(step.T).toArray().flat()]).toEqual([
      [false, false, false, false],
      [true, false, false, false],
    ]);
  });

  test.each([5, 40])("NaN and Infinity times 0 spoil their own row of a product of size %i, and no other", (n) => {
    for (const dtype of FLOAT_TYPES) {
      for (const bad of [NaN, Infinity]) {
        const A = g.ones(n, n).astype(dtype);
        A.set(2, 3, bad);
        const zeros = g.zeros(n, n).astype(dtype);
        for (const product of [A.mul(zeros), zeros.mul(A.T).T, A.mul(zeros.col(0)), A.T.copy().T.mul(zeros.col(0))]) {
          expect(Plain.of(product).every((re, _im, i) => (i === 2 ? Number.isNaN(re) : re === 0))).toBe(true);
        }
      }
    }
  });
});

test("a long dot product of integers wraps as a short one does", async () => {
  const { Vector } = await import("../../../src");
  const values = Int32Array.from({ length: 2 ** 21 + 77 }, (_, k) => Math.imul(k, 0x9e3779b1));
  const v = Vector.wrap(values);
  expect(v.mul(v)).toBe(values.reduce((total, x) => (total + Math.imul(x, x)) | 0, 0));
});
