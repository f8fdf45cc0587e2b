import { beforeAll, expect, test } from "vitest";
import { runPython } from "../../support/python";
import { onBothBackends, randomStream } from "./support";

// A random sparse matrix, with what ARPACK finds for it and for its Hermitian part.
const REFERENCE = `
import json, numpy as np, scipy.sparse as sp, scipy.sparse.linalg as la
rng = np.random.default_rng(5)
A = sp.random_array((260, 260), density=0.02, rng=rng, data_sampler=rng.normal).tocoo()
H = (A + A.T).tocsc()
found = lambda **options: sorted(la.eigsh(H, 5, **options)[0])
print(json.dumps(dict(
    entries=dict(rows=A.row.tolist(), cols=A.col.tolist(), values=A.data.tolist()),
    largest=found(which="LA"), smallest=found(which="SA"), near=found(sigma=1.5), s=sorted(la.svds(A, 5)[1])[::-1],
)))
`;
let scipy;
beforeAll(() => void (scipy = JSON.parse(runPython(REFERENCE))));

onBothBackends((g) => {
  const string = (n: number) => g.sparseDiags(n, { "-1": -1, 0: 2, 1: -1 });
  const mode = (k: number, n: number) => 4 * Math.sin((k * Math.PI) / (2 * n + 2)) ** 2;
  const sumOf = (S, T) => g.kron(S, g.sparseEye(T.rows)).add(g.kron(g.sparseEye(S.rows), T));
  const randomVector = (n: number, seed: number = 1) => g.vector(Array.from({ length: n }, randomStream(seed)));

  function expectEigenpairs(S, k: number, options, expected: number[], rtol: number = 1e-10) {
    const { values, vectors } = g.eigsh(S, k, options);
    const [size, epsilon] = [g.norm(S, 1), /32|c64/.test(S.dtype) && S.dtype !== "i32" ? 1e-6 : 1e-11];
    expected.forEach((x, j) =>
      expect(Math.abs(values.get(j) - x)).toBeLessThanOrEqual(rtol * Math.abs(x) + 1e-14 * size),
    );
    expect(g.norm(S.mul(vectors).sub(vectors.mul(g.diag(values))))).toBeLessThanOrEqual(epsilon * size);
    expect(g.norm(vectors.H.mul(vectors).sub(g.eye(k)))).toBeLessThan(epsilon);
  }

  test("eigsh and svds agree with SciPy", () => {
    const A = g.sparse(260, 260, scipy.entries);
    for (const H of [A.add(A.T), A.add(A.T).toDense().T]) {
      expectEigenpairs(H, 5, {}, scipy.largest);
      expectEigenpairs(H, 5, { which: "smallest" }, scipy.smallest);
      expectEigenpairs(H, 5, { near: 1.5 }, scipy.near);
    }
    expect(g.svds(A, 5).s.allClose(g.vector(scipy.s), { rtol: 1e-12, atol: 0 })).toBe(true);
  });

  test("both ends of a long string, at any scale and offset", () => {
    const n = 3000;
    const lowest = [1, 2, 3].map((k) => mode(k, n));
    const S = string(n);
    expectEigenpairs(S, 3, { which: "smallest" }, lowest, 1e-8);
    expectEigenpairs(S, 3, { which: "largest" }, lowest.map((x) => 4 - x).reverse());
    for (const unit of [1e200, 1e-200])
      expectEigenpairs(
        S.mul(unit),
        3,
        { which: "smallest" },
        lowest.map((x) => x * unit),
        1e-8,
      );
    // Gershgorin's bound is far below these.
    const beam = string(300).pow(2);
    for (const offset of [0, -1, 1]) {
      expectEigenpairs(
        beam.add(g.sparseEye(300).mul(offset)),
        3,
        { which: "smallest" },
        [1, 2, 3].map((k) => mode(k, 300) ** 2 + offset),
        1e-6,
      );
    }
  });

  test("a repeated eigenvalue is found as often as it occurs", () => {
    const modes = [1, 2, 3, 4, 5, 6, 7].map((k) => mode(k, 7));
    const all = modes.flatMap((x) => modes.flatMap((y) => modes.map((z) => x + y + z))).sort((a, b) => a - b);
    const cube = sumOf(string(7), sumOf(string(7), string(7)));
    expectEigenpairs(cube, 11, { which: "smallest" }, all.slice(0, 11));
    expectEigenpairs(cube.astype("i32"), 7, {}, all.slice(-7));
    // The shift is itself an eigenvalue, many times over.
    expectEigenpairs(cube, 4, { near: 6 }, [6, 6, 6, 6]);
    const copies = g.kron(g.sparseEye(5), string(400));
    expectEigenpairs(
      copies,
      6,
      { which: "smallest" },
      [1, 1, 1, 1, 1, 2].map((k) => mode(k, 400)),
    );
    expectEigenpairs(g.sparseEye(300), 3, {}, [1, 1, 1]);
    expectEigenpairs(g.sparse(300, 300), 2, { near: 0 }, [0, 0]);
  });

  test("vectors stay exact when the shift falls on an eigenvalue", () => {
    const ring = g.sparseDiags(240, { "-239": -1, "-1": -1, 0: 2, 1: -1, 239: -1 });
    const wave = (k: number) => 2 - 2 * Math.cos((2 * Math.PI * k) / 240);
    expectEigenpairs(ring, 6, { near: wave(41) }, [40, 40, 41, 41, 42, 42].map(wave));
    const A = g.sparse(260, 260, scipy.entries);
    expectEigenpairs(A.add(A.T), 1, { near: scipy.near[2] }, [scipy.near[2]]);
  });

  test("a penalty that fixes one end does not drown the lowest modes", () => {
    const S = string(400);
    S.set(0, 0, 1e12);
    const { values } = g.eigsh(S, 2, { which: "smallest" });
    expect(values.allClose(g.vector([mode(1, 399), mode(2, 399)]), { rtol: 1e-8, atol: 0 })).toBe(true);
  });

  test("the zero modes of a graph in three pieces do not blur the next", () => {
    const path = string(500);
    for (const end of [0, 499]) path.set(end, end, 1);
    expectEigenpairs(g.kron(g.sparseEye(3), path), 5, { which: "smallest" }, [0, 0, 0, mode(1, 499), mode(1, 499)]);
  });

  test("complex, single, small and empty problems", () => {
    const twisted = (n: number) => g.sparseDiags(n, { "-1": g.complex(0, -1), 0: 2, 1: g.complex(0, 1) });
    for (const n of [9, 700]) {
      const lowest = [1, 2].map((k) => mode(k, n));
      expectEigenpairs(twisted(n), 2, { which: "smallest" }, lowest);
      expectEigenpairs(twisted(n), 1, { near: lowest[1] * 1.1 }, [lowest[1]]);
      expectEigenpairs(string(n).astype("f32"), 2, { which: "smallest" }, lowest, 1e-6);
    }
    expect(g.eigsh(twisted(9).astype("c64"), 9).vectors.dtype).toBe("c64");
    expect([g.eigsh(string(300), 0).vectors.shape, g.svds(g.sparse(0, 4), 0).V.shape]).toEqual([
      [300, 0],
      [4, 0],
    ]);
  });

  test("svds matches svd on wide, tall, complex, graded and deficient matrices", () => {
    const A = g.sparse(260, 260, scipy.entries).block(0, 0, 260, 210);
    const graded = g.sparseDiags(210, { 0: g.Vector.from(210, (k: number) => 30 ** -k) });
    const thin = A.block(0, 0, 260, 2).mul(A.block(0, 0, 2, 210));
    for (const S of [
      A.T,
      A.add(A.mulEach(A).mul(g.complex(0, 1))),
      A.toDense().mul(graded),
      thin,
      A.block(0, 0, 9, 210),
      g.sparse(210, 210),
    ]) {
      const { U, s, V } = g.svds(S, 6);
      const exact = g.svd(S.toDense()).s.slice([0, 6]);
      for (const gap of [s.sub(exact), S.mul(V).sub(U.mul(g.diag(s))), S.H.mul(U).sub(V.mul(g.diag(s)))])
        expect(g.norm(gap)).toBeLessThanOrEqual(1e-9 * exact.get(0));
      for (const basis of [U, V]) expect(g.norm(basis.H.mul(basis).sub(g.eye(6)))).toBeLessThan(1e-12);
    }
    expect(
      g.svds(string(2000), 2).s.allClose(g.vector([2000, 1999].map((k) => mode(k, 2000))), { rtol: 1e-13, atol: 0 }),
    ).toBe(true);
  });

  test("cg and gmres take matrices, functions and preconditioners", () => {
    const n = 144;
    const grid = sumOf(string(12), string(12));
    const drift = g.sparseDiags(n, { "-1": -0.4, 1: 0.4 });
    const systems = [
      [g.cg, grid],
      [g.cg, grid.add(drift.mul(g.complex(0, 0.1)))],
      [g.gmres, grid.add(drift)],
      [g.gmres, grid.add(drift).mul(g.complex(1, 2))],
    ];
    for (const [method, S] of systems) {
      const b = S.mul(randomVector(n)).mul(1e-180);
      const plain = method(S, b);
      const ways = [
        plain,
        method(S.toDense(), b),
        method((x) => S.mul(x), b),
        method(S, b, { preconditioner: (r) => r.div(4) }),
        method(S, b, { preconditioner: g.sparseEye(n), x0: b }),
      ];
      for (const { x, residual } of ways) {
        expect(residual).toBeLessThanOrEqual(1e-10);
        expect(g.norm(b.sub(S.mul(x))) / g.norm(b) / residual).toBeCloseTo(1, 3);
      }
      expect(method(S, b, { preconditioner: g.factor(S) }).iterations).toBe(1);
      expect(method(S, b, { tolerance: 1e-3 }).iterations).toBeLessThan(plain.iterations);
      expect(method(S, b, { x0: plain.x }).iterations).toBe(0);
      expect(method(S, b.mul(0)).x.equals(g.zeros(n))).toBe(true);
    }
    expect(
      g
        .cg(
          [
            [2, 0],
            [0, 4],
          ],
          [2, 4],
        )
        .x.allClose(g.ones(2)),
    ).toBe(true);
    expect(
      g
        .gmres(
          [
            [0, 1],
            [1, 0],
          ],
          [3, 0],
        )
        .x.toArray(),
    ).toEqual([0, 3]);
    const single = grid.astype("f32");
    expect(g.cg((x) => single.mul(x), g.ones(n, "f32")).x.dtype).toBe("f32");
  });

  test("what does not converge says what it reached", () => {
    const failure = (attempt: () => unknown) => {
      try {
        attempt();
      } catch (error) {
        expect(error).toBeInstanceOf(g.ConvergenceError);
        return error as any;
      }
      throw new Error("It converged.");
    };
    const [S, b] = [string(300), randomVector(300)];
    for (const method of [g.cg, g.gmres]) {
      const { reached, message } = failure(() => method(S, b, { maxIterations: 7 }));
      expect(message).toContain("after 7 iterations");
      expect(reached.residual).toBeCloseTo(g.norm(b.sub(S.mul(reached.x))) / g.norm(b), 12);
      failure(() =>
        method(
          [
            [1, 0],
            [0, 0],
          ],
          [1, 1],
        ),
      );
      failure(() => method(string(20), randomVector(20), { tolerance: 1e-30 }));
    }
    expect(failure(() => g.eigsh(S, 2, { maxIterations: 5 })).reached.vectors.shape).toEqual([300, 2]);
    expect(failure(() => g.svds(S, 2, { maxIterations: 5 })).reached.s.get(0)).toBeCloseTo(4, 0);
  });

  test("misuses are named", () => {
    const S = string(5);
    expect(() => g.eigsh(S, 6)).toThrow("eigsh finds from 0 to 5 values of a 5×5 sparse matrix, not 6.");
    expect(() => g.svds(S)).toThrow("the number of values to find");
    expect(() => g.eigsh(S, 1, { which: "SM" })).toThrow('"largest", "smallest"');
    expect(() => g.eigsh(g.sparse(5, 5, [[1, 3, 1]]), 1)).toThrow("elements [1, 3] and [3, 1] differ");
    for (const attempt of [g.eigsh, g.svds]) expect(() => attempt(S.mul(NaN), 1)).toThrow(g.NonFiniteError);
    expect(() => g.cg(S, g.ones(4))).toThrow("5 rows but 4 elements");
    expect(() => g.cg((x) => x.slice([0, 2]), g.ones(5))).toThrow(
      "the result of S to be a vector of 5, not a vector of 2",
    );
    expect(() => g.gmres((x) => x.mul(g.complex(0, 1)), g.ones(5))).toThrow(g.DTypeError);
    expect(() => g.gmres((x) => x.mul(NaN), g.ones(5))).toThrow(g.NonFiniteError);
    expect(() => g.cg(S, g.ones(5), { preconditioner: g.eye(4) })).toThrow("the preconditioner to be 5×5");
    expect(() => g.cg(S, g.ones(5), { tol: 1 })).toThrow('no option "tol"');
  });
});
