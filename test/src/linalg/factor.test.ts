import { expect, test } from "vitest";
import {
  epsilonOf,
  expectResidual,
  FLOAT_TYPES,
  forFewSamples,
  LAYOUTS,
  onBothBackends,
  Plain,
  plainOfKind,
  randomPlain,
  randomStream,
  viewOf,
} from "./support";

const parts = (z) => (typeof z === "number" ? [z, 0] : [z.re, z.im]);

onBothBackends((g) => {
  function expectSameDeterminant(found, expected, tolerance: number) {
    expect(Math.abs(found.log - expected.log)).toBeLessThan(tolerance);
    parts(found.sign).forEach((part, k) => expect(Math.abs(part - parts(expected.sign)[k])).toBeLessThan(tolerance));
  }

  test("dense and sparse factors solve, invert and give the determinant", () => {
    forFewSamples(
      ({ random, dtype, kind, layout, rows: n }) => {
        // Holes make the sparse solver reorder.
        const a = plainOfKind(kind, random, dtype, n, n).scaled((i, j) => Number(j === (i + 1) % n || random() > 0));
        const A = viewOf(g, a, dtype, layout);
        const condition = g.cond(A);
        if (condition > 1e4) return;
        for (const F of [g.factor(A), g.factor(A.toSparse())]) {
          for (const sideType of FLOAT_TYPES) {
            const B = viewOf(g, randomPlain(random, sideType, n, 2), sideType, layout);
            const X = F.solve(B);
            expect(X.dtype).toBe(g.solve(A, B).dtype);
            const x = Plain.of(X);
            expectResidual(Plain.of(A).times(x), Plain.of(B), X.dtype, n, a.norm * x.norm);
            expect(F.solve(B.col(1)).shape).toEqual([n]);
          }
          expectResidual(Plain.of(A).times(Plain.of(F.inv())), Plain.identity(n), dtype, n, condition * n);
          expectSameDeterminant(F.logDet(), g.logDet(A), 100 * n * condition * epsilonOf(dtype) + 1e-11);
        }
        expectSameDeterminant(g.logDet(A.toSparse()), g.logDet(A), 100 * n * condition * epsilonOf(dtype) + 1e-11);
      },
      ["random", "repeated"],
    );
  });

  test("factors outlive other solves and writes to the matrix", () => {
    const upper = g.Matrix.from(100, 100, (i: number, j: number) => (i > j ? 0 : i === j ? 9 : 1 / (i + j)));
    for (const A of [upper.copy(), upper.mul(upper.T), upper.add(upper.T.mul(2)), upper.toSparse()]) {
      const b = A.mul(g.ones(100));
      const F = g.factor(A);
      A.set(0, 0, 1000);
      g.solve(A, b);
      expect(F.solve(b).allClose(g.ones(100))).toBe(true);
    }
  });

  test("a singular matrix has a determinant, and refuses to solve", () => {
    const A = g.matrix([
      [1, 2],
      [2, 4],
    ]);
    for (const given of [A, A.toSparse(), A.astype("c128").toSparse(), g.sparse(2, 2)]) {
      const F = g.factor(given);
      expect([...parts(F.det()), ...parts(F.logDet().sign), g.logDet(given).log]).toEqual([0, 0, 0, 0, -Infinity]);
      expect(() => F.solve([1, 1])).toThrow(g.SingularMatrixError);
      expect(() => F.inv()).toThrow(g.SingularMatrixError);
    }
    expect(() => g.factor(A).solve(g.ones(3))).toThrow("Cannot solve 2×2 for a vector of 3");
    expect(() => g.factor([[NaN]])).toThrow("factor needs finite numbers");
  });

  test("logDet does not overflow", () => {
    const A = g.eye(401).mul(-1e10);
    for (const given of [A, A.toSparse()])
      expectSameDeterminant(g.logDet(given), { sign: -1, log: 4010 * Math.LN10 }, 1e-9);
    expect(g.logDet(g.zeros(0, 0))).toEqual({ sign: 1, log: 0 });
  });

  const STRUCTURES = {
    upper: (a: Plain) => a.scaled((i, j) => (i > j ? 0 : i === j ? 1 : 0.05)).plus(Plain.identity(a.rows), 2),
    lower: (a: Plain) => STRUCTURES.upper(a).H,
    tridiagonal: (a: Plain) =>
      a
        .scaled((i, j) => (Math.abs(i - j) === 1 ? 0.3 : 0))
        .plus(new Plain(a.rows, a.rows, (i, j) => [Number((i ^ 1) === j)])),
    band: (a: Plain) =>
      a
        .scaled((i, j) => Number(i - j <= 35 && j - i <= 9) * 0.1)
        .plus(new Plain(a.rows, a.rows, (i, j) => [2 * Number((i ^ 7) === j)])),
    "positive definite": (a: Plain) => a.plus(a.H).plus(Plain.identity(a.rows), 50),
    "indefinite, with a positive diagonal": (a: Plain) => a.plus(a.H).plus(Plain.identity(a.rows), 3),
  };

  test.each(Object.keys(STRUCTURES))("solve is as exact on a matrix that is %s", (structure) => {
    const random = randomStream(8);
    const n = 200;
    FLOAT_TYPES.forEach((dtype, k) => {
      const A = viewOf(
        g,
        STRUCTURES[structure](randomPlain(random, dtype, n, n)),
        dtype,
        LAYOUTS[(k + structure.length) % LAYOUTS.length],
      );
      for (const cols of [1, 3]) {
        const B = viewOf(g, randomPlain(random, dtype, n, cols), dtype);
        const [a, x] = [A, g.solve(A, B)].map(Plain.of);
        expectResidual(a.times(x), Plain.of(B), dtype, 1, a.norm * x.norm);
      }
      expectSameDeterminant(g.factor(A).logDet(), g.logDet(A), 1e5 * epsilonOf(dtype));

      const singular = A.copy();
      singular.row(77).fill(0);
      singular.col(77).fill(0);
      expect(() => g.solve(singular, g.ones(n, dtype))).toThrow(g.SingularMatrixError);
      singular.set(n - 1, 0, NaN);
      expect(() => g.solve(singular, g.ones(n, dtype))).toThrow(`element [${n - 1}, 0]`);
    });
  });

  test("structure does not hide that a matrix is nearly singular", () => {
    const n = 200;
    const growing = g.Matrix.from(n, n, (i: number, j: number) => (i === j ? 1 : i < j ? -1 : 0));
    const freeString = g.Matrix.from(n, n, (i: number, j: number) =>
      i === j ? (i % (n - 1) ? 0.2 : 0.1) : Math.abs(i - j) === 1 ? -0.1 : 0,
    );
    const hilbert = g.Matrix.from(n, n, (i: number, j: number) => 1 / (i + j + 1));
    for (const A of [growing, freeString, hilbert]) expect(() => g.solve(A, g.ones(n))).toThrow(g.SingularMatrixError);
  });
});
