import { expect, test } from "vitest";
import { expectResidual, forFewSamples, onBothBackends, Plain, plainOfKind, randomPlain, viewOf } from "./support";

onBothBackends((g) => {
  test("sylvester and both forms of lyapunov have small residuals", () => {
    forFewSamples(
      ({ random, dtype, kind, layout, rows, cols }) => {
        const view = (plain: Plain) => viewOf(g, plain, dtype, layout);
        const shrunk = (x: Plain) => x.scaled(() => 0.9 / (x.norm || 1));
        const A = view(shrunk(plainOfKind(kind, random, dtype, rows, rows)));
        const B = view(randomPlain(random, dtype, cols, cols).plus(Plain.identity(cols), 1.5));
        const [C, Q] = [cols, rows].map((width) => view(randomPlain(random, dtype, rows, width)));
        const [a, b, c, q] = [A, B, C, Q].map(Plain.of);
        const x = Plain.of(g.sylvester(A, B, C));
        expectResidual(a.times(x).plus(x.times(b)), c, dtype, rows + cols, (a.norm + b.norm) * x.norm);
        const y = Plain.of(g.lyapunov(A, Q, { discrete: true }));
        expectResidual(y.plus(a.times(y).times(a.H), -1), q, dtype, rows, y.norm);
        const stable = a.plus(Plain.identity(rows), -1);
        const z = Plain.of(g.lyapunov(view(stable), Q));
        expectResidual(
          stable.times(z).plus(z.times(stable.H)),
          q.scaled(() => -1),
          dtype,
          rows,
          stable.norm * z.norm,
        );
        const symmetric = g.lyapunov(view(stable), Q.add(Q.H));
        expect(symmetric.equals(symmetric.H)).toBe(true);
      },
      ["random", "ill-conditioned", "rank-deficient", "repeated", "sparse", "constant"],
    );
  });

  test("an equation with no single solution is refused", () => {
    const turn = g.matrix([
      [0, 1],
      [-1, 0],
    ]);
    const A = g.matrix([
      [1, 2],
      [3, 4],
    ]);
    expect(() => g.sylvester(A, A.neg(), g.eye(2))).toThrow("share an eigenvalue");
    for (const discrete of [false, true]) {
      for (const given of [turn, turn.astype("c128")])
        expect(() => g.lyapunov(given, g.eye(2), { discrete })).toThrow(g.SingularMatrixError);
    }
  });

  function expectStabilising(A, B, Q, R, discrete: boolean, tolerance: number) {
    const X = g.riccati(A, B, Q, R, { discrete });
    const reach = B.H.mul(X);
    const K = discrete ? g.solve(R.add(reach.mul(B)), reach.mul(A)) : g.solve(R, reach);
    const closed = A.sub(B.mul(K));
    const terms = discrete ? [A.H.mul(X).mul(closed), X.neg(), Q] : [A.H.mul(X), X.mul(closed), Q];
    expect(g.norm(terms.reduce((sum, term) => sum.add(term)))).toBeLessThanOrEqual(
      tolerance * terms.reduce((sum, term) => sum + g.norm(term), 0),
    );
    expect(X.equals(X.H)).toBe(true);
    for (const value of g.eig(closed).values) expect(discrete ? value.abs() - 1 : value.re).toBeLessThan(0);
    return X;
  }

  test("riccati gives the solution that makes the system stable", () => {
    forFewSamples(
      ({ random, dtype, kind, layout, rows, cols }) => {
        const n = Math.min(rows, 14);
        const m = 1 + (n >> 1) + (cols % 3);
        const [c, d] = [randomPlain(random, dtype, n, n), randomPlain(random, dtype, m, m)];
        const plains = [
          plainOfKind(kind, random, dtype, n, n),
          randomPlain(random, dtype, n, m),
          c.times(c.H),
          d.times(d.H).plus(Plain.identity(m)),
        ];
        const [A, B, Q, R] = plains.map((plain) => viewOf(g, plain, dtype, layout));
        expectStabilising(A, B, Q, R, random() > 0, dtype === "f32" || dtype === "c64" ? 1e-3 : 1e-11);
      },
      ["random", "rank-deficient"],
    );
  });

  test("riccati's hard cases", () => {
    const [chain, push] = [
      g.matrix([
        [0, 1],
        [0, 0],
      ]),
      g.matrix([[0], [1]]),
    ];
    const expected = g.matrix([
      [Math.sqrt(3), 1],
      [1, Math.sqrt(3)],
    ]);
    expect(expectStabilising(chain, push, g.eye(2), g.eye(1), false, 1e-15).allClose(expected, { rtol: 1e-14 })).toBe(
      true,
    );
    // Nothing is asked of the state, and yet it must be made stable.
    expect(expectStabilising(g.eye(1), g.eye(1), g.zeros(1, 1), g.eye(1), false, 1e-15).get(0, 0)).toBeCloseTo(2, 14);
    expect(expectStabilising(g.eye(1).mul(2), g.eye(1), g.zeros(1, 1), g.eye(1), true, 1e-15).get(0, 0)).toBeCloseTo(
      3,
      14,
    );
    // A singular A with inputs that cost nothing.
    expectStabilising(chain, push, g.eye(2), g.zeros(1, 1), true, 1e-15);
    for (const cost of [1e-12, 1e12]) expectStabilising(chain, push, g.eye(2), g.eye(1).mul(cost), false, 1e-13);
    const units = g.diag(g.vector([1e-9, 1e7]));
    const X = g.riccati(g.inv(units).mul(chain).mul(units), g.solve(units, push), units.mul(units), g.eye(1));
    expect(X.allClose(units.mul(expected).mul(units), { rtol: 1e-13, atol: 0 })).toBe(true);
    // With no inputs it is Lyapunov's equation.
    for (const discrete of [false, true]) {
      const A = chain.sub(g.eye(2).mul(0.5));
      expect(
        g
          .riccati(A, g.zeros(2, 0), g.eye(2), g.zeros(0, 0), { discrete })
          .allClose(g.lyapunov(A.T, g.eye(2), { discrete })),
      ).toBe(true);
    }
  });

  test("riccati says when nothing makes the system stable", () => {
    const attempts = [
      () =>
        g.riccati(
          [
            [1, 0],
            [0, -1],
          ],
          [[0], [1]],
          g.eye(2),
          [[1]],
        ),
      () =>
        g.riccati(
          [
            [2, 0],
            [0, 0.5],
          ],
          [[0], [1]],
          g.eye(2),
          [[1]],
          { discrete: true },
        ),
      () =>
        g.riccati(
          [
            [0, 1],
            [-1, 0],
          ],
          [[0], [1]],
          g.zeros(2, 2),
          [[1]],
        ),
      () => g.riccati([[0]], [[1]], [[-1]], [[1]]),
    ];
    for (const attempt of attempts) expect(attempt).toThrow(g.ConvergenceError);
    expect(() => g.riccati([[1]], [[1]], [[1]], [[0]])).toThrow("an R that has an inverse");
    expect(() =>
      g.riccati(
        g.eye(2),
        g.eye(2),
        [
          [1, 1],
          [0, 1],
        ],
        g.eye(2),
      ),
    ).toThrow(/differ in Q/);
  });

  test("shapes that do not suit", () => {
    expect(() => g.sylvester(g.eye(2), g.eye(3), g.ones(3, 2))).toThrow("sylvester needs C to be 2×3");
    expect(() => g.lyapunov(g.eye(2), g.ones(2, 3))).toThrow("lyapunov needs a square Q, not 2×3.");
    expect(() => g.riccati(g.eye(2), g.ones(1, 2), g.eye(2), g.eye(1))).toThrow("riccati needs B to have 2 rows");
    expect(() => g.riccati(g.eye(2), g.ones(2), g.eye(2), g.eye(1))).toThrow("B.asColumn()");
    expect(() => g.riccati(g.eye(2), g.ones(2, 1), g.eye(2), g.eye(2))).toThrow("riccati needs R to be 1×1");
    expect(() =>
      g.lyapunov(g.eye(2), [
        [1, NaN],
        [0, 1],
      ]),
    ).toThrow("element [0, 1] of Q is NaN");
  });
});
