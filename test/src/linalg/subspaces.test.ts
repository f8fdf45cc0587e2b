import { expect, test } from "vitest";
import {
  expectOrthonormal,
  expectResidual,
  forFewSamples,
  onBothBackends,
  Plain,
  plainOfKind,
  randomStream,
  viewOf,
} from "./support";

/** A product of integer matrices, whose rank is at most `inner`. */
function integersOfRank(random: () => number, rows: number, cols: number, inner: number, size: number) {
  const whole = (r: number, c: number) => new Plain(r, c, () => [Math.round(size * random())]);
  return whole(rows, inner).times(whole(inner, cols));
}

/** Laplace's expansion, in integers of any size. */
const expansion = (a: bigint[][]): bigint =>
  a.length === 0
    ? 1n
    : a[0].reduce((sum, x, j) => sum + (j % 2 ? -x : x) * expansion(a.slice(1).map((row) => row.toSpliced(j, 1))), 0n);

onBothBackends((g) => {
  test("nullSpace and orth are orthonormal bases that add up", () => {
    forFewSamples(({ random, dtype, kind, layout, rows, cols }) => {
      const A = viewOf(g, plainOfKind(kind, random, dtype, rows, cols), dtype, layout);
      const [a, n, q] = [A, g.nullSpace(A), g.orth(A)].map(Plain.of);
      expect([n.rows, q.rows, n.cols + q.cols]).toEqual([cols, rows, cols]);
      if (kind === "rank-deficient") expect(q.cols).toBe(Math.min(rows, cols) >> 1);
      [n, q].forEach((basis) => expectOrthonormal(basis, dtype));
      expectResidual(a.times(n), new Plain(rows, n.cols), dtype, rows + cols, a.norm);
      expectResidual(q.times(q.H.times(a)), a, dtype, rows + cols, a.norm);
    });
  });

  test("the full svd and qr have square unitary factors", () => {
    forFewSamples(({ random, dtype, kind, layout, rows, cols }) => {
      const A = viewOf(g, plainOfKind(kind, random, dtype, rows, cols), dtype, layout);
      const a = Plain.of(A);
      const { U, s, V } = g.svd(A, { full: true });
      const { Q, R } = g.qr(A, { full: true });
      expect([U, V, Q, R].map(({ shape }) => shape).flat()).toEqual([rows, rows, cols, cols, rows, rows, rows, cols]);
      [U, V, Q].forEach((factor) => expectOrthonormal(Plain.of(factor), dtype));
      const middle = new Plain(rows, cols, (i, j) => [i === j ? s.get(i) : 0]);
      expectResidual(Plain.of(U).times(middle).times(Plain.of(V).H), a, dtype, rows + cols, a.norm);
      expectResidual(Plain.of(Q).times(Plain.of(R)), a, dtype, rows + cols, a.norm);
      expect(Plain.of(R).every((re, im, i, j) => i < j || (im === 0 && (i === j ? re >= 0 : re === 0)))).toBe(true);
    });
  });

  test("a pivoted qr has a diagonal that descends", () => {
    forFewSamples(({ random, dtype, kind, layout, rows, cols }) => {
      const A = viewOf(g, plainOfKind(kind, random, dtype, rows, cols), dtype, layout);
      const { Q, R, P, pivots } = g.qr(A, { pivot: true, full: random() > 0 });
      const [a, r] = [A, R].map(Plain.of);
      expectOrthonormal(Plain.of(Q), dtype);
      expectResidual(Plain.of(Q).times(r), a.times(Plain.of(P)), dtype, rows + cols, a.norm);
      expect(A.takeCols(pivots).equals(A.mul(P))).toBe(true);
      for (let k = 1; k < Math.min(rows, cols); k++)
        expect(r.at(k, k)[0]).toBeLessThanOrEqual(r.at(k - 1, k - 1)[0] * 1.01 + 1e-6 * a.norm);
    });
  });

  test("rref rebuilds the matrix from its pivot columns", () => {
    forFewSamples(
      ({ random, dtype, kind, layout, rows, cols }) => {
        const A = viewOf(g, plainOfKind(kind, random, dtype, rows, cols), dtype, layout);
        const { R, pivots } = g.rref(A);
        expect(pivots.size).toBe(g.rank(A));
        expect(R.takeCols(pivots).equals(g.eye(rows).block(0, 0, rows, pivots.size))).toBe(true);
        expect(
          Plain.of(R).every((re, im, i, j) => (i < pivots.size && j >= pivots.get(i)) || (re === 0 && im === 0)),
        ).toBe(true);
        const [a, top] = [A, R.block(0, 0, pivots.size, cols)].map(Plain.of);
        expectResidual(Plain.of(A.takeCols(pivots)).times(top), a, dtype, rows + cols, a.norm * (1 + top.norm));
      },
      ["random", "rank-deficient", "huge", "tiny", "sparse", "constant"],
    );
  });

  test("rref finds a dependent column that no small pivot shows", () => {
    // The inverse of this triangle doubles from each column to the next.
    const triangle = (n: number) => g.Matrix.from(n, n + 1, (i, j) => (i === j ? 0.5 : i < j ? -0.5 : 0));
    const { R, pivots } = g.rref(triangle(12));
    expect([pivots.size, R.get(0, 12), R.get(11, 12), R.get(11, 0)]).toEqual([12, -2048, -1, 0]);
    expect(g.rref(triangle(70)).pivots.toArray()).not.toContain(41);
  });

  test("rref of whole numbers is exact, and a tolerance drops a small pivot", () => {
    const { R, pivots } = g.rref([
      [0, 3, 1, 2],
      [0, 6, 2, 7],
      [0, -9, -3, 1],
    ]);
    expect(R.toArray()).toEqual([
      [0, 1, 1 / 3, 0],
      [0, 0, 0, 1],
      [0, 0, 0, 0],
    ]);
    expect([pivots.toArray(), pivots.dtype]).toEqual([[1, 3], "i32"]);
    expect(
      g
        .rref(
          [
            [1, 1],
            [1, 1 + 1e-9],
          ],
          { tolerance: 1e-6 },
        )
        .pivots.toArray(),
    ).toEqual([0]);
    expect(
      g
        .rref([
          [0.1, 0.2, 0.3],
          [0.4, 0.5, 0.6],
          [0.7, 0.8, 0.9],
        ])
        .pivots.toArray(),
    ).toEqual([0, 1]);
  });

  test("integer determinants are exact", () => {
    const random = randomStream(3);
    for (let trial = 0; trial < 60; trial++) {
      const n = trial % 6;
      const rows = Array.from({ length: n }, () =>
        Array.from({ length: n }, () => Math.trunc(random() * 2 ** (trial % 32))),
      );
      const A = g.matrix(rows, "i32");
      const exact = Number(expansion(rows.map((row) => row.map(BigInt))));
      expect([g.det(A), g.det(A.T), g.factor(A).det()]).toEqual([exact, exact, exact]);
    }
    // The spanning trees of the complete graph, by Cayley's formula.
    expect(g.det(g.eye(127).mul(128).sub(1).astype("i32"))).toBe(128 ** 126);
    expect(
      g.logDet(
        g
          .eye(40)
          .mul(-(2 ** 31))
          .astype("i32"),
      ),
    ).toEqual({ sign: 1, log: expect.closeTo(1240 * Math.LN2, 10) });
    expect(
      g.det(
        g.matrix([
          [true, true],
          [true, false],
        ]),
      ),
    ).toBe(-1);
  });

  test("integer ranks are exact, where rounding would lose one", () => {
    const fibonacci = g.matrix(
      [
        [1134903170, 701408733],
        [701408733, 433494437],
      ],
      "i32",
    );
    expect([g.det(fibonacci), g.rank(fibonacci), g.nullSpace(fibonacci).cols, g.rref(fibonacci).pivots.size]).toEqual([
      1, 2, 0, 2,
    ]);
    expect([g.rank(fibonacci.astype("f64")), g.rank(fibonacci, { tolerance: 1e-12 })]).toEqual([1, 1]);
    // The first prime that is tried hides this one.
    expect(
      g.rank(
        g.matrix(
          [
            [8388593, 0],
            [0, 0],
          ],
          "i32",
        ),
      ),
    ).toBe(1);
    const random = randomStream(4);
    for (const [rows, cols, inner] of [
      [5, 9, 3],
      [30, 12, 11],
      [25, 25, 24],
      [4, 4, 0],
    ]) {
      const A = viewOf(g, integersOfRank(random, rows, cols, inner, 5000), "i32", "strided");
      const { R, pivots } = g.rref(A);
      expect([g.rank(A), pivots.size]).toEqual([inner, inner]);
      expect(
        A.takeCols(pivots)
          .mul(R.block(0, 0, inner, cols))
          .allClose(A, { atol: 1e-3 }),
      ).toBe(true);
    }
  });

  test("a larger integer determinant is not dressed up as whole", () => {
    const A = viewOf(g, integersOfRank(randomStream(5), 129, 129, 128, 1), "i32");
    expect(g.det(A)).toBe(g.det(A.astype("f64")));
  });

  test("they serve as callbacks, and name an option that they lack", () => {
    for (const name of ["svd", "qr", "eig", "eigh", "nullSpace", "orth", "rref"] as const) {
      expect(JSON.stringify([g.eye(2)].map(g[name]))).toBe(JSON.stringify([g[name](g.eye(2))]));
    }
    expect(() => g.svd(g.eye(2), { fullMatrices: true })).toThrow('svd has no option "fullMatrices"');
    expect(() => g.qr(g.eye(2), { pivot: 1 })).toThrow("true or false");
  });
});

test("qr takes a row so long that LAPACK's wish for workspace overflows", async () => {
  const { qr, zeros } = await import("../../../src");
  const row = zeros(1, 70_000_000, "f32");
  row.set(0, 0, -2);
  row.set(0, 69_999_999, 3);
  const { Q, R } = qr(row);
  expect([Q.get(0, 0), R.get(0, 0), R.get(0, 69_999_999)]).toEqual([-1, 2, -3]);
}, 60_000);
