import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import {
  abs,
  complex,
  cond,
  DimensionError,
  Matrix,
  matrix,
  max,
  NonFiniteError,
  ones,
  SingularMatrixError,
  solve,
  sparse,
  sum,
  Vector,
  vector,
  zeros,
} from "../../../src";
import { assemblyTree } from "../../../src/sparse/solve/assembly-tree";
import { heaviestMatching } from "../../../src/sparse/solve/matching";
import { minimumDegree } from "../../../src/sparse/solve/minimum-degree";
import { factorize } from "../../../src/sparse/solve/multifrontal";
import { triangularInverse } from "../../../src/sparse/solve/triangular";
import { runPython } from "../../support/python";
import { generator, seeds, shuffled, stencil } from "./samples";

/** The documented bound, row by row. */
function expectSolves(S, b = Vector.from(S.rows, (i) => Math.cos(i))) {
  const x = solve(S, b);
  const rowNorms = sum(
    S.mapEntries((value) => abs(value)),
    { per: "row" },
  );
  const bound = rowNorms
    .mul(max(abs(x)))
    .add(abs(b))
    .mul(1e-13);
  expect(max(abs(b.sub(S.mul(x))).sub(bound))).toBeLessThanOrEqual(0);
  return x;
}

/** A shuffled diagonal, which keeps the pattern regular, and `perRow` more entries a row. */
function scattered(random, n, perRow, value = () => random() - 0.5) {
  const entries = shuffled(random, n).map((j, i) => [i, j, value()]);
  for (let k = 0; k < perRow * n; k++) entries.push([Math.floor(random() * n), Math.floor(random() * n), value()]);
  return sparse(n, n, entries);
}

const orders = fc.integer({ min: 1, max: 70 });
const check = (...args) => fc.assert(fc.property(...args), { seed: 9, numRuns: 120 });

describe("random systems", () => {
  test("are solved within the bound, or found singular only when they are", () => {
    check(
      seeds,
      orders,
      fc.nat(6),
      fc.constantFrom("real", "complex", "symmetric", "signs"),
      (seed, n, perRow, kind) => {
        const random = generator(seed);
        const value = {
          complex: () => complex(random() - 0.5, random() - 0.5),
          signs: () => (random() < 0.5 ? -1 : 1),
        }[kind];
        let S = scattered(random, n, perRow, value);
        if (kind === "symmetric") S = S.add(S.T);
        const condition = cond(S.toDense());
        if (condition < 1e12) expectSolves(S);
        else if (kind === "signs") expect(() => solve(S, S.mul(ones(n)))).toThrow(SingularMatrixError);
      },
    );
  });

  test("keep their solution when rows or columns are scaled wildly", () => {
    check(seeds, fc.integer({ min: 2, max: 8 }), fc.boolean(), (seed, m, byRows) => {
      const random = generator(seed);
      const S = stencil(m, { centre: 6, drift: 0.5 });
      const scales = Vector.from(m * m, () => 10 ** (200 * random() - 100));
      const scaled = S.mapEntries((value, i, j) => value * scales.get(byRows ? i : j));
      const b = S.mul(ones(m * m));
      const x = byRows ? solve(scaled, b.mulEach(scales)) : solve(scaled, b).mulEach(scales);
      expect(max(abs(x.sub(1)))).toBeLessThan(1e-12);
    });
  });

  test("with a dependent row are singular, whatever the pivots", () => {
    check(seeds, fc.integer({ min: 3, max: 60 }), (seed, n) => {
      const random = generator(seed);
      const whole = () => (random() < 0.5 ? -1 : 1) * 2 ** Math.floor(24 * random());
      const S = scattered(random, n, 3, whole);
      S.set(0, S.row(1).toDense().mul(3).sub(S.row(2).toDense()));
      expect(() => solve(S, S.mul(ones(n)))).toThrow(SingularMatrixError);
    });
  });
});

describe("structured systems", () => {
  const n = 3000;
  const upTo = Array.from({ length: n - 1 }, (_, k) => k + 1);
  const identity = sparse(
    n,
    n,
    [0, ...upTo].map((i) => [i, i, 1]),
  );
  const random = generator(3);
  const triangle = identity.add(
    sparse(
      n,
      n,
      upTo.flatMap((i) => [0, 1].map(() => [i, Math.floor(random() * i), 0.4])),
    ),
  );
  const constraints = Array.from({ length: 400 }, (_, k) => [
    [900 + k, 2 * k, 1],
    [900 + k, 2 * k + 31, -1],
  ]).flat();
  const saddle = sparse(1300, 1300, [
    ...stencil(30).entries(),
    ...constraints,
    ...constraints.map(([i, j, x]) => [j, i, x]),
  ]);

  const systems = {
    diffusion: stencil(40, { centre: 4.5 }),
    convection: stencil(40, { drift: 30 }),
    indefinite: stencil(40, { centre: 1.7 }),
    "zero diagonal": stencil(40, { centre: 0 }),
    complex: stencil(30, { centre: complex(3, 0.1) }),
    imaginary: stencil(20).mul(complex(0, 1)),
    "shuffled rows": stencil(40, { centre: 4.5 }).takeRows(shuffled(random, 1600)),
    "saddle point": saddle,
    "arrow with a weak shaft": sparse(
      n,
      n,
      upTo.flatMap((i) => [
        [i, i, 1e-6],
        [0, i, 1],
        [i, 0, 1],
      ]),
    ),
    full: Matrix.from(150, 150, () => random() - 0.5).toSparse(),
    diagonal: identity.mul(3),
    lower: triangle,
    upper: triangle.T,
  };

  test.each(Object.keys(systems))("%s", (name) => void expectSolves(systems[name]));

  test("agree with SciPy, as do sums and products", () => {
    const cases = Object.values(systems).map((S) => ({ n: S.rows, entries: [...S.astype("c128").entries()] }));
    const program = `
import json, sys, numpy as np, scipy.sparse as sp, scipy.sparse.linalg as linalg
results = []
for case in json.load(sys.stdin):
    i, j, x = zip(*case["entries"])
    S = sp.csc_array(([complex(z["re"], z["im"]) for z in x], (i, j)), shape=(case["n"], case["n"]))
    b = np.cos(np.arange(case["n"]))
    vectors = [linalg.spsolve(S, b), (S + S.conj().T).multiply(S) @ b]
    results.append([v.astype(complex).view(float).tolist() for v in vectors])
print(json.dumps(results))`;
    const results = JSON.parse(runPython(program, { input: JSON.stringify(cases) }));
    Object.values(systems).forEach((S, k) => {
      const b = Vector.from(S.rows, (i) => Math.cos(i));
      [solve(S, b), S.add(S.H).mulEach(S).mul(b)].forEach((ours, which) => {
        const theirs = Vector.wrap(new Float64Array(results[k][which]), "c128");
        expect(max(abs(ours.sub(theirs)))).toBeLessThanOrEqual(1e-7 * max(abs(theirs)));
      });
    });
  });

  describe("without native code", () => {
    afterEach(() => void vi.unstubAllEnvs());

    test("the portable back end gives the same solution", async () => {
      vi.stubEnv("GRAMIAN_NATIVE", "0");
      vi.resetModules();
      const portable = await import("../../../src");
      expect(portable.backend().name).toBe("portable");
      const x = portable.solve(portable.sparse(1600, 1600, systems.indefinite.entries()), portable.ones(1600));
      expect(vector(x.toArray()).allClose(solve(systems.indefinite, ones(1600)), { rtol: 1e-9 })).toBe(true);
    });
  });
});

describe("the right-hand side", () => {
  const S = sparse(2, 2, [
    [0, 1, 2],
    [1, 0, 4],
  ]);

  test("gives the solution its shape and element type", () => {
    expect(
      solve(
        S,
        matrix([
          [2, 4],
          [6, 8],
          [0, 0],
        ]).T,
      ).toArray(),
    ).toEqual([
      [1, 2, 0],
      [1, 3, 0],
    ]);
    expect(solve(S, vector([complex(2, 2), 4])).toArray()).toEqual([complex(1), complex(1, 1)]);
    expect(solve(S.astype("f32"), vector([2, 2], "f32")).dtype).toBe("f32");
    expect(solve(S.astype("i32"), vector([1, 1], "i32")).toArray()).toEqual([0.25, 0.5]);
    expect(solve(sparse(0, 0), zeros(0)).shape).toEqual([0]);
    expect(solve(S, zeros(2, 0)).shape).toEqual([2, 0]);
  });

  test("may be at either end of the range, and is left unchanged", () => {
    for (const size of [1e-300, 1e300]) {
      const b = ones(16).mul(size);
      expect(solve(stencil(4).mul(size), b).allClose(solve(stencil(4), ones(16)), { rtol: 1e-13, atol: 0 })).toBe(true);
      expect(b.equals(ones(16).mul(size))).toBe(true);
    }
  });
});

describe("failures", () => {
  const links = stencil(30, { centre: 0 });
  const degrees = sum(links, { per: "row" });
  const laplacian = links.sub(
    sparse(
      900,
      900,
      degrees.toArray().map((degree, i) => [i, i, degree]),
    ),
  );

  test.each([
    ["no entries", () => solve(sparse(2, 2), ones(2)), SingularMatrixError, "lstsq"],
    [
      "an empty column",
      () =>
        solve(
          sparse(2, 2, [
            [0, 0, 1],
            [1, 0, 1],
          ]),
          ones(2),
        ),
      SingularMatrixError,
      "2×2",
    ],
    ["a floating Laplacian", () => solve(laplacian, zeros(900)), SingularMatrixError, "900×900"],
    [
      "too few digits",
      () =>
        solve(
          matrix(
            [
              [1, 1],
              [1, 1 + 2 ** -23],
            ],
            "f32",
          ).toSparse(),
          ones(2, "f32"),
        ),
      SingularMatrixError,
      "f32 precision",
    ],
    ["NaN in S", () => solve(sparse(2, 2, [[1, 0, NaN]]), ones(2)), NonFiniteError, "[1, 0]"],
    ["Infinity in b", () => solve(stencil(1), vector([Infinity])), NonFiniteError, "right-hand side"],
    ["overflow", () => solve(stencil(2).mul(1e-200), ones(4).mul(1e200)), NonFiniteError, "too large"],
    [
      "overflow in f32",
      () => solve(stencil(2).mul(1e-30).astype("f32"), ones(4, "f32").mul(1e30)),
      NonFiniteError,
      "f32",
    ],
    ["not square", () => solve(sparse(2, 3), ones(2)), DimensionError, "2×3"],
    ["the wrong length", () => solve(stencil(2), ones(3)), DimensionError, "4×4"],
  ])("%s", (_, operation, errorClass, text) => {
    expect(operation).toThrow(errorClass);
    expect(operation).toThrow(text);
  });
});

test("pivots that double at every step give a solution within the bound, or an error", () => {
  const outcomes = new Set();
  for (let n = 40; n <= 100; n += 5) {
    try {
      expectSolves(Matrix.from(n, n, (i, j) => (i === j || i === n - 1 ? 1 : i < j ? -1 : 0)).toSparse());
      outcomes.add("solved");
    } catch (error) {
      outcomes.add(error.name);
    }
  }
  outcomes.delete("SingularMatrixError");
  expect([...outcomes]).toEqual(["solved", "ConvergenceError"]);
});

// Refinement would hide a fault in these, as lost time.
describe("the stages", () => {
  function expectInverts(inverse, S) {
    const x = Vector.from(S.rows, (i) => Math.sin(i + 1));
    const tolerance = 1e-12 * cond(S.toDense());
    expect(max(abs(Vector.wrap(inverse.solve(S.mul(x).toTypedArray())).sub(x)))).toBeLessThan(tolerance);
    expect(max(abs(Vector.wrap(inverse.solveTransposed(x.mul(S).toTypedArray())).sub(x)))).toBeLessThan(tolerance);
  }

  test("the factors invert the matrix and its transpose, though most pivots are put off", () => {
    check(seeds, orders, fc.nat(5), (seed, n, perRow) => {
      const S = scattered(generator(seed), n, perRow);
      const { inverse, weakestPivot } = factorize(S.compressed(), assemblyTree(minimumDegree(S.compressed())), 0.25);
      expect(weakestPivot).toBeGreaterThanOrEqual(0.25);
      expectInverts(inverse, S);
    });
  });

  test("so does substitution", () => {
    const lower = stencil(5).mapEntries((value, i, j) => (j <= i ? value + i / 50 : 0));
    for (const S of [lower, lower.T]) expectInverts(triangularInverse(S.compressed()), S);
    expect(triangularInverse(stencil(5).compressed())).toBeUndefined();
  });

  test("the ordering keeps the factors of a grid far smaller than its band", () => {
    expect(assemblyTree(minimumDegree(stencil(100).compressed())).factorSize).toBeLessThan((2 * 100 ** 3) / 4);
  });

  test("the matching has the largest product", () => {
    const best = (A, row, free) =>
      row === A.rows
        ? 1
        : Math.max(
            ...free.map(
              (j) =>
                A.get(row, j) *
                best(
                  A,
                  row + 1,
                  free.filter((k) => k !== j),
                ),
            ),
          );
    check(seeds, fc.integer({ min: 1, max: 6 }), (seed, n) => {
      const random = generator(seed);
      const A = Matrix.from(n, n, () => (random() < 0.6 ? 2 ** -Math.floor(9 * random()) : 0));
      const rowOf = heaviestMatching(A.toSparse().compressed());
      const product = rowOf ? [...rowOf].reduce((total, i, j) => total * A.get(i, j), 1) : 0;
      expect(product).toBe(best(A, 0, shuffled(random, n)));
    });
  });
});
