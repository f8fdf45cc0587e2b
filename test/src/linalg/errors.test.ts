import { expect, test } from "vitest";
import { onBothBackends } from "./support";

const DECOMPOSITIONS = [
  "inv",
  "det",
  "lu",
  "qr",
  "svd",
  "eig",
  "eigh",
  "cholesky",
  "pinv",
  "rank",
  "cond",
  "expm",
  "nullSpace",
  "orth",
  "rref",
  "schur",
  "sqrtm",
  "logm",
] as const;
const SQUARE_ONLY = [
  "inv",
  "det",
  "eig",
  "eigh",
  "cholesky",
  "expm",
  "trace",
  "schur",
  "sqrtm",
  "logm",
  "logDet",
  "factor",
] as const;

onBothBackends((g) => {
  function expectError(run: () => unknown, name: string, message: string | RegExp) {
    expect(run).toThrow(expect.objectContaining({ name }));
    expect(run).toThrow(message);
  }

  test.each([NaN, Infinity, -Infinity])("an element that is %d is named at once", (bad) => {
    for (const n of [3, 12]) {
      for (const dtype of ["f64", "f32", "c128"]) {
        const A = g.eye(n).astype(dtype);
        A.set(1, 2, dtype === "c128" ? g.complex(0, bad) : bad);
        for (const name of DECOMPOSITIONS) {
          expectError(
            () => g[name](A),
            "NonFiniteError",
            `${name} needs finite numbers, but element [1, 2] of the matrix`,
          );
        }
        for (const solver of [g.solve, g.lstsq]) {
          expectError(() => solver(A.T, g.ones(n)), "NonFiniteError", "element [2, 1] of the matrix");
          expectError(() => solver(g.eye(n), A.col(2)), "NonFiniteError", "element [1] of the right-hand side");
        }
      }
    }
  });

  test("shapes that do not suit", () => {
    const A = g.ones(2, 3);
    for (const name of SQUARE_ONLY)
      expectError(() => g[name](A), "DimensionError", `${name} needs a square matrix, not 2×3`);
    expectError(() => g.solve(A, g.ones(2)), "DimensionError", "Use lstsq");
    expectError(() => g.lstsq(A, g.ones(3)), "DimensionError", "2 rows but 3 elements");
    expectError(() => g.solve(g.eye(3), A), "DimensionError", "Did you mean B.T?");
    expectError(() => g.cond(A, 1), "DimensionError", "Only order 2");
    expectError(() => g.cross(g.ones(3), g.ones(2)), "DimensionError", "not a vector of 2");
    expectError(() => g.outer(A, g.ones(2)), "DimensionError", "outer needs two vectors, not a 2×3 matrix");
    expectError(() => g.kron(A, g.ones(2)), "DimensionError", "a matrix after a matrix");
  });

  test("values that are not dense matrices", () => {
    const S = g.eye(2).toSparse();
    for (const name of DECOMPOSITIONS) {
      expectError(() => g[name](S), "TypeError", "toDense()");
      expect(JSON.stringify(g[name]([[2]]))).toBe(JSON.stringify(g[name](g.matrix([[2]]))));
      expectError(() => g[name](), "TypeError", "not undefined");
      expectError(() => g[name](g.ones(2)), "DimensionError", "not a vector of 2");
    }
    expectError(() => g.lstsq(S, g.ones(2)), "TypeError", "toDense()");
    expectError(() => g.kron(g.ones(2), S), "TypeError", "a vector after a vector");
    expectError(() => g.norm(S, 2), "TypeError", "toDense()");
    expectError(() => g.solve(g.eye(2)), "TypeError", "not undefined");
  });

  test.each([2, 30])("a result of size %i that overflows is refused, since its other elements turn to NaN", (n) => {
    const A = g.diag(g.Vector.from(n, (i) => (i === 1 ? 1e-310 : 1)));
    const message = `this ${n}×${n} matrix is too large for f64`;
    for (const run of [g.solve, g.lstsq]) expectError(() => run(A, g.ones(n)), "NonFiniteError", message);
    expectError(() => g.inv(A), "NonFiniteError", message);
    expectError(() => A.pow(-1), "NonFiniteError", message);
    expectError(() => g.pinv(g.eye(n).mul(1e-310)), "NonFiniteError", message);
    expectError(() => g.inv(g.eye(n, "f32").mul(1e-40)), "NonFiniteError", "too large for f32");
    expect(g.cond(A, 1)).toBe(Infinity);
  });

  test("orders and options that do not exist", () => {
    expectError(() => g.norm(g.eye(2), 3), "TypeError", '1, 2, Infinity, "fro" or "nuc", not 3');
    expectError(() => g.norm(g.ones(2), "fro"), "TypeError", 'a number from 1 to Infinity, not "fro"');
    // The index that Array.from passes must not be taken for an order.
    expectError(() => Array.from([g.ones(2), g.ones(2)], g.norm), "TypeError", "not 0");
    expectError(() => g.rank(g.eye(2), 1e-8), "TypeError", "{ tolerance: 1e-8 }");
    expectError(() => g.pinv(g.eye(2), { rcond: 1 }), "TypeError", "only option");
    expectError(() => g.pinv(g.eye(2), { tolerance: NaN }), "RangeError", "not NaN");
  });

  test.each([3, 12])("eigh and cholesky refuse a matrix of size %i that is not Hermitian", (n) => {
    const lopsided = g.eye(n).mul(4);
    lopsided.set(0, 0, 1e10);
    lopsided.set(1, 2, 1);
    expectError(
      () => g.eigh(lopsided),
      "RangeError",
      /symmetric matrix, but elements \[1, 2\] and \[2, 1\] differ. Use eig/,
    );
    expectError(() => g.cholesky(lopsided), "NotPositiveDefiniteError", "[1, 2] and [2, 1] differ");
    const symmetric = g.ones(n, n).sub(g.eye(n)).mul(g.complex(0, 1)).add(g.eye(n));
    expectError(() => g.eigh(symmetric), "RangeError", "[0, 1] and [1, 0] are not conjugates");
    expectError(() => g.cholesky(g.eye(n).mul(g.complex(1, 1))), "NotPositiveDefiniteError", "[0, 0] is not real");
  });

  test("the asymmetry of a computed inverse is accepted", () => {
    const inverse = g.inv(g.Matrix.from(6, 6, (i: number, j: number) => 1 / (i + j + 1)));
    const L = g.cholesky(inverse);
    expect(inverse.equals(inverse.T)).toBe(false);
    expect(L.mul(L.T).allClose(inverse)).toBe(true);
    expect(g.eigh(inverse).values.get(0)).toBeGreaterThan(0);
  });

  test.each([3, 12, 40])("cholesky says where a matrix of size %i stops being positive definite", (n) => {
    for (const pivot of [0, -1]) {
      const A = g.eye(n);
      A.set(n - 2, n - 2, pivot);
      expectError(() => g.cholesky(A), "NotPositiveDefiniteError", `leading ${n - 1}×${n - 1} block`);
    }
  });

  test("disposed and detached memory never reaches a back end", () => {
    const disposed = g.eye(40);
    const raw = new Float64Array(1600);
    const detached = g.Matrix.wrap(raw, 40, 40);
    const victims = [disposed, detached].map((A) => [A, A.col(0)]);
    disposed.dispose();
    structuredClone(raw.buffer, { transfer: [raw.buffer] });
    for (const [A, v] of victims) {
      for (const name of [...DECOMPOSITIONS, "norm", "trace"] as const)
        expect(() => g[name](A)).toThrow(g.RevokedError);
      for (const combine of [g.solve, g.lstsq, g.kron, (x: any, y: any) => x.mul(y)]) {
        expect(() => combine(A, g.eye(40))).toThrow(g.RevokedError);
        expect(() => combine(g.eye(40), A)).toThrow(g.RevokedError);
      }
      expect(() => g.outer(v, v)).toThrow(g.RevokedError);
    }
  });
});
