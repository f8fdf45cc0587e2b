import { expect, test } from "vitest";
import {
  epsilonOf,
  expectResidual,
  FLOAT_TYPES,
  forSamples,
  onBothBackends,
  Plain,
  plainOfKind,
  randomPlain,
  randomStream,
  viewOf,
  withSingularValues,
} from "./support";

onBothBackends((g) => {
  const hilbert = (n: number) => g.Matrix.from(n, n, (i: number, j: number) => 1 / (i + j + 1));

  test("solve and inv have small residuals, up to a condition number near 1 / epsilon", () =>
    forSamples(({ random, dtype, layout, rows: n, cols }) => {
      const smallest = (100 * n * epsilonOf(dtype)) ** Math.abs(random());
      const A = viewOf(
        g,
        withSingularValues(random, dtype, n, n, (k) => smallest ** (k / n)),
        dtype,
        layout,
      );
      const B = viewOf(g, randomPlain(random, dtype, n, cols), dtype, layout);
      const a = Plain.of(A);
      for (const right of cols > 0 ? [B, B.col(0)] : [B]) {
        const solution = g.solve(A, right);
        expect([solution.shape, solution.dtype]).toEqual([right.shape, dtype]);
        const x = Plain.of(solution);
        expectResidual(a.times(x), Plain.of(right), dtype, n, a.norm * x.norm);
      }
      const inverse = Plain.of(g.inv(A));
      expectResidual(a.times(inverse), Plain.identity(n), dtype, n, a.norm * inverse.norm);
    }));

  test("solve is as accurate when rows and columns are in wildly different units", () =>
    forSamples(({ random, dtype, layout, rows: n }) => {
      const range = epsilonOf(dtype) > 1e-10 ? 50 : 480;
      const [down, across] = [0, 1].map(() => Array.from({ length: n }, () => 2 ** Math.round(range * random())));
      const a = randomPlain(random, dtype, n, n).plus(Plain.identity(n), n + 1);
      const x = randomPlain(random, dtype, n, 1);
      const A = viewOf(
        g,
        a.scaled((i, j) => down[i] * across[j]),
        dtype,
        layout,
      );
      const b = viewOf(
        g,
        a.times(x).scaled((i) => down[i]),
        dtype,
      );
      expectResidual(
        Plain.of(g.solve(A, b)).scaled((i) => across[i]),
        x,
        dtype,
        10 * n,
        x.norm,
      );
    }));

  test("scaling that defeats rows-first equilibration is still solved", () => {
    for (const size of [1e30, 1e160, 1e300]) {
      const units = g.diag(g.vector([size, 1 / size, 1 / size]));
      const a = g.matrix([
        [1, 1, 1],
        [0, 1, 2],
        [1, 2, 1],
      ]);
      for (const scaled of [a.mul(units), units.mul(a.T).T]) {
        expect(units.mul(g.solve(scaled, g.vector([6, 8, 8]))).allClose(g.vector([1, 2, 3]))).toBe(true);
      }
    }
  });

  test("a rank-deficient matrix is refused, whatever its scale", () =>
    forSamples(({ random, dtype, layout, rows }) => {
      const n = rows + 2;
      const size = 2 ** Math.round(60 * random());
      const a = plainOfKind("rank-deficient", random, dtype, n, n).scaled(() => size);
      const A = viewOf(g, a, dtype, layout);
      expect(() => g.inv(A)).toThrow(g.SingularMatrixError);
      expect(() => g.solve(A, A.col(0))).toThrow(/singular.*lstsq/);
    }));

  test("the threshold of singularity is the element type's epsilon", () => {
    expect(g.solve(hilbert(11), g.ones(11)).rows).toBe(11);
    expect(() => g.solve(hilbert(13), g.ones(13))).toThrow(/13×13 matrix is singular to f64 precision \(reciprocal/);
    expect(g.inv(hilbert(5).astype("f32")).dtype).toBe("f32");
    expect(() => g.inv(hilbert(8).astype("f32"))).toThrow(/singular to f32 precision/);
    expect(() => g.inv(g.zeros(9, 9))).toThrow("The 9×9 matrix is singular. Use lstsq");
    // No pivot of this one is small.
    const steep = g.Matrix.from(70, 70, (i: number, j: number) => (i === j ? 1 : -Number(j > i)));
    expect(() => g.inv(steep)).toThrow(g.SingularMatrixError);
  });

  test("a large solve fits the native stack", () => {
    g.seed(1);
    const [A, x] = [g.randn(700, 700), g.randn(700)];
    expect(g.norm(g.solve(A, A.mul(x)).sub(x))).toBeLessThan(1e-8);
  });

  test("element types promote", () => {
    const a = g.matrix([
      [2, 0],
      [0, 4],
    ]);
    for (const solver of [g.solve, g.lstsq]) {
      const typeOf = (left: string, right: string) => solver(a.astype(left), g.ones(2).astype(right)).dtype;
      expect([typeOf("i32", "i32"), typeOf("f32", "i32"), typeOf("f32", "c64"), typeOf("c64", "f64")]).toEqual([
        "f64",
        "f64",
        "c64",
        "c128",
      ]);
      expect(
        solver(a, g.ones(2).mul(g.complex(0, 1)))
          .get(1)
          .equals(g.complex(0, 0.25)),
      ).toBe(true);
    }
  });

  test("det is multiplicative", () =>
    forSamples(({ random, dtype, layout, rows: n }) => {
      const [A, B] = [0, 1].map(() =>
        viewOf(
          g,
          withSingularValues(random, dtype, n, n, () => 1.5 + random() / 2),
          dtype,
          layout,
        ),
      );
      const [a, b, both] = [A, B, A.mul(B)].map((m) => g.complex(1).mul(g.det(m)));
      expect(a.mul(b).div(both).sub(1).abs()).toBeLessThanOrEqual(30 * n * epsilonOf(dtype));
    }));

  test("det has the right sign, and overflows only if the result does", () => {
    expect(
      g.det(
        g.matrix([
          [0, 2],
          [3, 0],
        ]),
      ),
    ).toBe(-6);
    expect(
      g.det(
        g.matrix([
          [1, 2],
          [2, 4],
        ]),
      ),
    ).toBe(0);
    expect(
      g.det(
        g.matrix(
          [
            [1, 2, 3],
            [4, 5, 6],
            [7, 8, 10],
          ],
          "i32",
        ),
      ),
    ).toBe(-3);
    expect(g.det(g.zeros(0, 0))).toBe(1);
    const sizes = Array.from({ length: 40 }, (_, k) => (k < 20 ? 1e300 : 1e-300));
    expect(g.det(g.diag(g.vector(sizes)))).toBeCloseTo(1, 12);
    expect(
      g.det(
        g.matrix([
          [1e300, 1e-300],
          [-1e300, 1e-300],
        ]),
      ),
    ).toBeCloseTo(2, 14);
    expect(
      g.det(
        g.matrix([
          [1e308, 1e308],
          [1e-308, 2e-308],
        ]),
      ),
    ).toBeCloseTo(1, 14);
    expect([g.det(g.eye(9).mul(-1e300)), g.det(g.eye(9).mul(1e-300))]).toEqual([-Infinity, 0]);
  });

  test("pinv meets Penrose's four conditions, and rank and lstsq agree with it", () =>
    forSamples(({ random, dtype, layout, rows, cols }) => {
      const size = Math.max(rows, cols);
      const rank = Math.round(Math.min(rows, cols) * Math.min(1, 1.5 * Math.abs(random())));
      const unit = (epsilonOf(dtype) > 1e-10 ? 1e25 : 1e250) ** random();
      const A = viewOf(
        g,
        withSingularValues(random, dtype, rows, cols, (k) => (k < rank ? unit * (2 + random()) : 0)),
        dtype,
        layout,
      );
      const B = viewOf(g, randomPlain(random, dtype, rows, 2), dtype, layout);
      const [a, x, b] = [A, g.pinv(A), B].map(Plain.of);
      expect(g.rank(A)).toBe(rank);
      expectResidual(a.times(x).times(a), a, dtype, size, a.norm);
      expectResidual(x.times(a).times(x), x, dtype, size, x.norm);
      for (const projection of [a.times(x), x.times(a)]) expectResidual(projection, projection.H, dtype, size, rank);
      expectResidual(Plain.of(g.lstsq(A, B)), x.times(b), dtype, size, x.norm * b.norm);
    }));

  test("lstsq leaves a residual orthogonal to the columns", () =>
    forSamples(
      ({ kind, random, dtype, layout, rows, cols }) => {
        const A = viewOf(g, plainOfKind(kind, random, dtype, rows, cols), dtype, layout);
        const right = viewOf(g, randomPlain(random, dtype, rows, 1), dtype, layout).col(0);
        const solution = g.lstsq(A, right);
        expect([solution.shape, solution.dtype]).toEqual([[cols], dtype]);
        const [a, x, b] = [A, solution, right].map(Plain.of);
        expectResidual(
          a.H.times(a.times(x)),
          a.H.times(b),
          dtype,
          Math.max(rows, cols),
          a.norm * (a.norm * x.norm + b.norm),
        );
      },
      ["random", "ill-conditioned", "rank-deficient", "repeated", "huge", "tiny", "sparse", "constant"],
    ));

  test("lstsq gives the least norm when columns repeat or vanish", () => {
    for (const dtype of FLOAT_TYPES) {
      for (const rows of [2, 3, 10, 5000]) {
        const A = g.Matrix.from(rows, 4, (i: number, j: number) => [1, i % 2, 1 - (i % 2), 0][j]).astype(dtype);
        const expected = new Plain(4, 1, (i) => [[2, 1, 1, 0][i]]);
        expectResidual(Plain.of(g.lstsq(A, A.col(0).mul(3))), expected, dtype, rows, 1);
      }
    }
  });

  test("lstsq keeps a column that is only small", () => {
    const a = randomPlain(randomStream(3), "f64", 60, 4);
    const A = viewOf(
      g,
      a.scaled((_, j) => 1e-30 ** j),
      "f64",
    );
    const x = g.lstsq(A, viewOf(g, a, "f64").mul(g.ones(4)));
    for (let j = 0; j < 4; j++) expect(x.get(j) * 1e-30 ** j).toBeCloseTo(1, 12);
  });

  // The data of NIST's Wampler1 problem, whose certified coefficients are all 1.
  test("lstsq fits a quintic to nine digits", () => {
    const X = g.Matrix.from(21, 6, (i: number, j: number) => i ** j);
    expect(g.norm(g.lstsq(X, X.mul(g.ones(6))).sub(1), Infinity)).toBeLessThan(5e-9);
  });

  test("a tolerance moves the cut of rank and pinv", () => {
    const A = g.diag(g.vector([1, 1e-3, 1e-20]));
    expect([g.rank(A), g.rank(A, { tolerance: 0.01 }), g.rank(A, { tolerance: 0 })]).toEqual([2, 1, 3]);
    expect(g.pinv(A, { tolerance: 0.01 }).diag().toArray()).toEqual([1, 0, 0]);
  });

  test("expm(A)·expm(−A) is the identity, and expm(A)² is expm(2A)", () =>
    forSamples(({ random, dtype, layout, rows: n }) => {
      const spread = 10 ** random() / (n + 1);
      const A = viewOf(
        g,
        randomPlain(random, dtype, n, n).scaled(() => spread),
        dtype,
        layout,
      );
      const [once, back, twice] = [A, A.neg(), A.mul(2)].map((m) => Plain.of(g.expm(m)));
      expectResidual(once.times(back), Plain.identity(n), dtype, n, once.norm * back.norm);
      expectResidual(once.times(once), twice, dtype, n, once.norm ** 2);
    }));

  test("expm of known cases", () => {
    expect(g.expm(g.zeros(9, 9)).equals(g.eye(9))).toBe(true);
    const turn = g.expm(
      g.matrix([
        [0, -100],
        [100, 0],
      ]),
    );
    expect(turn.get(0, 0)).toBeCloseTo(Math.cos(100), 12);
    expect(turn.get(1, 0)).toBeCloseTo(Math.sin(100), 12);
    // Halving until the norm is small would lose the diagonal beside the corner.
    const sheared = g.expm(
      g.matrix([
        [1, 1e17],
        [0, -1],
      ]),
    );
    expect(sheared.get(0, 1) / 1e17).toBeCloseTo(Math.sinh(1), 14);
    expect(sheared.diag().toArray()).toEqual([Math.E, Math.exp(-1)]);
    expect(
      g
        .expm(g.diag(g.vector([-1e300, 1])))
        .diag()
        .toArray(),
    ).toEqual([0, Math.E]);
    expect(() => g.expm(g.eye(2).mul(1000))).toThrow("too large for f64");
  });
});
