import { expect, test } from "vitest";
import { expectResidual, forSamples, onBothBackends, Plain, randomPlain, viewOf } from "./support";

onBothBackends((g) => {
  test("vector norms of every order, without overflow or underflow", () => {
    for (const size of [1, 1e300, 1e-300]) {
      for (const v of [g.vector([3, -4, 0]), g.vector([g.complex(0, 3), g.complex(2.4, 3.2)])]) {
        const norms = [undefined, 1, 2, 3, 2000, Infinity].map((order) => g.norm(v.mul(size), order) / size);
        [5, 7, 5, Math.cbrt(91), 4, 4].forEach((expected, k) => expect(norms[k]).toBeCloseTo(expected, 13));
      }
    }
    for (const order of [undefined, 1, 3, Infinity]) {
      const norms = [[], [0, 0], [1, NaN], [1, -Infinity]].map((values) => g.norm(g.vector(values), order));
      expect(norms).toEqual([0, 0, NaN, Infinity]);
    }
    expect(g.norm(g.vector([-(2 ** 31), -1], "i32"), 1)).toBe(2 ** 31 + 1);
    expect([g.norm(-2), g.norm(g.complex(3, 4))]).toEqual([2, 5]);
  });

  test("matrix norms", () => {
    const A = g.matrix([
      [3, 6],
      [-4, -8],
      [0, 0],
    ]);
    const norms = [undefined, "fro", 2, "nuc", 1, Infinity].map((order) => g.norm(A, order));
    [...Array(4).fill(Math.sqrt(125)), 14, 12].forEach((expected, k) => expect(norms[k]).toBeCloseTo(expected, 13));
    expect(["fro", 2, "nuc", 1, Infinity].map((order) => g.norm(g.zeros(0, 3), order))).toEqual([0, 0, 0, 0, 0]);
    expect(g.norm(g.matrix([[NaN, 1]]), 1)).toBeNaN();
  });

  test("cond", () => {
    const A = g.matrix([
      [1, 2],
      [3, 4],
    ]);
    expect(
      g.cond(
        g.matrix([
          [8, 0, 0],
          [0, 2, 0],
        ]),
      ),
    ).toBe(4);
    expect(g.cond(A, 1)).toBeCloseTo(21, 12);
    expect(g.cond(A.mul(1e-310), "fro")).toBeCloseTo(15, 9);
    expect([g.cond(g.zeros(2, 2)), g.cond(g.ones(2, 2), 1), g.cond(g.zeros(0, 0))]).toEqual([Infinity, Infinity, 1]);
  });

  test("sparse matrices have a solve, a trace and norms", () => {
    const dense = g.matrix([
      [2, -7, 0],
      [0, 3, 0],
      [1, 0, 4],
    ]);
    const S = dense.toSparse();
    expect(g.solve(S, dense.mul(g.ones(3))).allClose(g.ones(3))).toBe(true);
    expect([g.trace(S), g.trace(dense)]).toEqual([9, 9]);
    for (const order of [undefined, "fro", 1, Infinity]) {
      expect([g.norm(S, order), g.norm(g.sparse(2, 2, []), order)]).toEqual([g.norm(dense, order), 0]);
    }
  });

  test("kron and outer follow their definitions on any view", () =>
    forSamples(({ random, dtype, layout, rows, cols }) => {
      const A = viewOf(g, randomPlain(random, dtype, rows % 5, cols % 4), dtype, layout);
      const B = viewOf(g, randomPlain(random, dtype, cols % 3, rows % 6), dtype, layout);
      const [a, b] = [A, B].map(Plain.of);
      const expected = new Plain(a.rows * b.rows, a.cols * b.cols, (i, j) => {
        const [p, q] = a.at(Math.floor(i / b.rows), Math.floor(j / b.cols));
        const [r, s] = b.at(i % b.rows, j % b.cols);
        return [p * r - q * s, p * s + q * r];
      });
      expectResidual(Plain.of(g.kron(A, B)), expected, dtype, 1, expected.norm);
      if (a.cols === 0 || b.rows === 0) return;
      const [x, y] = [A.col(0), B.row(0)];
      const product = Plain.of(x).times(Plain.of(B.block(0, 0, 1, b.cols)));
      expectResidual(Plain.of(g.outer(x, y)), product, dtype, 1, product.norm);
      expect(g.kron(x, y).toTypedArray()).toEqual(g.outer(x, y).toTypedArray());
    }));

  test("cross, in every pairing of element types", () => {
    const types = ["i32", "f32", "f64", "c64", "c128"];
    for (const left of types) {
      for (const right of types) {
        const a = g
          .matrix(
            [
              [1, 0],
              [2, 0],
              [3, 0],
            ],
            left,
          )
          .col(0);
        const b = g.vector([4, 5, 7], right);
        expect(g.cross(a, b).dtype).toBe(a.add(b).dtype);
        expect(g.cross(a, b).equals(g.vector([-1, 5, -3]))).toBe(true);
      }
    }
    const [x, y] = [g.vector([true, false, false]), g.vector([false, true, false])];
    expect([g.cross(y, x).toArray(), g.outer(x, y).dtype]).toEqual([[0, 0, -1], "bool"]);
  });
});
