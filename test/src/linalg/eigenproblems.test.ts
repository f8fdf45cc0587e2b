import { expect, test } from "vitest";
import {
  expectOrthonormal,
  expectResidual,
  forFewSamples,
  isComplex,
  onBothBackends,
  Plain,
  plainOfKind,
  randomPlain,
  randomStream,
  randomUnitary,
  viewOf,
} from "./support";

onBothBackends((g) => {
  const isReal = (X) => g.norm(X.imag()) === 0;
  const hidden = (rows: number[][], dtype = "f64") => {
    const q = randomUnitary(randomStream(2), dtype, rows.length);
    return viewOf(g, q.times(Plain.of(g.matrix(rows))).times(q.H), dtype);
  };

  test("eigh(K, M) gives modes that M makes orthonormal", () => {
    forFewSamples(({ random, dtype, kind, layout, rows: n }) => {
      const [x, y] = [plainOfKind(kind, random, dtype, n, n), randomPlain(random, dtype, n, n)];
      const [K, M] = [x.plus(x.H), y.times(y.H).plus(Plain.identity(n), n)].map((a) => viewOf(g, a, dtype, layout));
      const { values, vectors } = g.eigh(K, M);
      const [k, m, v] = [K, M, vectors].map(Plain.of);
      expectResidual(k.times(v), m.times(v).times(Plain.of(values).diagonal), dtype, n, k.norm * v.norm);
      expectResidual(v.H.times(m).times(v), Plain.identity(n), dtype, n, 2);
      expect(values.toArray()).toEqual(values.toArray().toSorted((a, b) => a - b));
    });
    expect(() =>
      g.eigh(g.eye(2), [
        [1, 2],
        [2, 1],
      ]),
    ).toThrow(g.NotPositiveDefiniteError);
    expect(() =>
      g.eigh(g.eye(2), [
        [1, 0],
        [2, 1],
      ]),
    ).toThrow(/differ in M/);
    expect(() => g.eigh(g.eye(2), g.eye(3))).toThrow("eigh needs M to be 2×2, like K, but it is 3×3.");
  });

  test("eig(A, B) has small residuals, and Infinity where B is singular", () => {
    forFewSamples(
      ({ random, dtype, kind, layout, rows }) => {
        const n = Math.min(rows, 24);
        const pair = [randomPlain(random, dtype, n, n), plainOfKind(kind, random, dtype, n, n)];
        const [A, B] = (random() > 0 ? pair : pair.toReversed()).map((a) => viewOf(g, a, dtype, layout));
        const { values, vectors } = g.eig(A, B);
        const [a, b] = [A, B].map(Plain.of);
        for (let k = 0; k < n; k++) {
          const [value, v] = [values.get(k), Plain.of(vectors.col(k))];
          expect(v.norm).toBeCloseTo(1, 5);
          if (value.re === Infinity) expectResidual(b.times(v), new Plain(n, 1), dtype, n, b.norm);
          else
            expectResidual(
              a.times(v),
              b.times(v).times(Plain.of(g.vector([value]))),
              dtype,
              n,
              a.norm + value.abs() * b.norm,
            );
          if (!isComplex(dtype)) expect(values.toArray().some((other) => other.equals(value.conj()))).toBe(true);
        }
      },
      ["random", "ill-conditioned", "rank-deficient", "repeated", "sparse", "constant"],
    );
    expect(
      g
        .eig(
          [
            [1, 2],
            [3, 4],
          ],
          [
            [1, 0],
            [0, 0],
          ],
        )
        .values.real()
        .toArray(),
    ).toEqual([expect.closeTo(-0.5, 14), Infinity]);
    expect(() =>
      g.eig(
        [
          [1, 0],
          [0, 0],
        ],
        [
          [2, 0],
          [0, 0],
        ],
      ),
    ).toThrow(g.SingularMatrixError);
  });

  test.each([3, 12])("the eigenvalues of a pencil of size %i do not depend on its units", (n) => {
    const random = randomStream(n);
    const [a, b] = [0, 1].map(() => randomPlain(random, "f64", n, n));
    const units = Array.from({ length: 2 * n }, () => 10 ** (12 * random()));
    const [A, B] = [a, b].map((x) =>
      viewOf(
        g,
        x.scaled((i, j) => units[i] * units[n + j]),
        "f64",
      ),
    );
    const expected = g.eig(viewOf(g, a, "f64"), viewOf(g, b, "f64")).values;
    expect(g.eig(A.mul(1e100), B).values.div(1e100).allClose(expected, { rtol: 1e-9, atol: 0 })).toBe(true);
  });

  test("schur gives a triangle, but for the conjugate pairs of a real matrix", () => {
    forFewSamples(({ random, dtype, kind, layout, rows: n }) => {
      const A = viewOf(g, plainOfKind(kind, random, dtype, n, n), dtype, layout);
      const { Q, T } = g.schur(A);
      const [a, q, t] = [A, Q, T].map(Plain.of);
      expect([Q.dtype, T.dtype]).toEqual([dtype, dtype]);
      expectOrthonormal(q, dtype);
      expectResidual(q.times(t).times(q.H), a, dtype, n, a.norm);
      const isPair = (k: number) =>
        !isComplex(dtype) &&
        T.get(k, k) === T.get(k + 1, k + 1) &&
        Math.sign(T.get(k, k + 1)) !== Math.sign(T.get(k + 1, k));
      expect(t.every((re, im, i, j) => i <= j || (re === 0 && im === 0) || (i === j + 1 && isPair(j)))).toBe(true);
    });
  });

  test("sqrtm squares to the matrix, and expm undoes logm", () => {
    forFewSamples(
      ({ random, dtype, kind, layout, rows: n }) => {
        const A = viewOf(g, plainOfKind(kind, random, dtype, n, n), dtype, layout);
        const [a, root] = [A, g.sqrtm(A)].map(Plain.of);
        expectResidual(root.times(root), a, dtype, n, root.norm ** 2);
        const log = g.logm(A);
        expectResidual(Plain.of(g.expm(log)), a, dtype, n, a.norm * (1 + g.norm(log)));
        for (const { re } of g.eig(g.sqrtm(A)).values) expect(re).toBeGreaterThan(-1e-4 * root.norm);
        for (const { im } of g.eig(log).values) expect(Math.abs(im)).toBeLessThan(Math.PI + 1e-3);
      },
      ["random", "repeated", "huge", "tiny"],
    );
  });

  test.each([
    [
      "a Jordan block",
      [
        [4, 1, 0],
        [0, 4, 1],
        [0, 0, 4],
      ],
      true,
    ],
    [
      "a negative Jordan block",
      [
        [-4, 1, 0],
        [0, -4, 1],
        [0, 0, -4],
      ],
      false,
    ],
    [
      "a repeated negative eigenvalue",
      [
        [-1, 0, 5],
        [0, -1, 3],
        [0, 0, 2],
      ],
      false,
    ],
    [
      "nearly half a turn",
      [
        [-1, -1e-7],
        [1e-7, -1],
      ],
      true,
    ],
    [
      "a symmetric matrix that is not definite",
      [
        [1, 0],
        [0, -9],
      ],
      false,
    ],
  ])("the root and logarithm of %s", (_, rows, real) => {
    for (const A of [g.matrix(rows), hidden(rows), hidden(rows, "c128")]) {
      const [root, log] = [g.sqrtm(A), g.logm(A)];
      expect(g.norm(root.mul(root).sub(A))).toBeLessThan(1e-12);
      expect(g.norm(g.expm(log).sub(A))).toBeLessThan(1e-12);
      if (A.dtype === "f64") expect([isReal(root), isReal(log)]).toEqual([real, real]);
    }
  });

  test("singular matrices have roots, unless they are defective at 0, and no logarithm", () => {
    const semidefinite = g.ones(9, 9);
    const projector = [
      [0, 1, 2],
      [0, 1, 2],
      [0, 0, 0],
    ];
    for (const A of [semidefinite, g.matrix(projector), hidden(projector), g.zeros(3, 3)]) {
      const root = g.sqrtm(A);
      expect(g.norm(root.mul(root).sub(A))).toBeLessThan(1e-12);
      expect(() => g.logm(A)).toThrow(/singular.*no logarithm/);
    }
    expect(isReal(g.sqrtm(semidefinite))).toBe(true);
    expect(() =>
      g.sqrtm([
        [0, 1],
        [0, 0],
      ]),
    ).toThrow("no principal square root");
  });

  test("logm keeps the digits of a triangle with a huge corner, and of a matrix near I", () => {
    const triangle = g.matrix([
      [0.5, 1e12],
      [0, -0.25],
    ]);
    expect(g.logm(g.expm(triangle)).real().allClose(triangle, { rtol: 1e-12, atol: 0 })).toBe(true);
    const small = g.matrix([
      [0, 1e-9],
      [-2e-9, 0],
    ]);
    expect(g.logm(g.expm(small)).real().allClose(small, { rtol: 1e-12, atol: 1e-15 })).toBe(true);
  });
});
