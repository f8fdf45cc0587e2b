import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  complex,
  DimensionError,
  DTypeError,
  eye,
  hstack,
  kron,
  Matrix,
  matrix,
  max,
  mean,
  norm,
  ones,
  sparse,
  SparseMatrix,
  sum,
  trace,
  Vector,
  vector,
  vstack,
} from "../../../src";
import { dtypes, generator, mostlyZeros, seeds, sizes, sparseOf } from "./samples";

const check = (...args) => fc.assert(fc.property(...args), { seed: 4, numRuns: 120 });
const nonZeros = (A) => Number(sum(A.ne(0)));

function expectSame(actual, expected, Class) {
  expect(actual).toBeInstanceOf(Class);
  expect([actual.shape, actual.dtype]).toEqual([expected.shape, expected.dtype]);
  const dense = Class === SparseMatrix ? actual.toDense() : actual;
  expect(dense.equals(expected), `${dense}\nis not\n${expected}`).toBe(true);
  if (Class !== SparseMatrix) return;
  expect(actual.nnz).toBe(nonZeros(expected));
  // Searching for an element relies on sorted rows.
  expect(Matrix.from(actual.rows, actual.cols, (i, j) => actual.get(i, j), actual.dtype).equals(expected)).toBe(true);
}

describe("sparse arithmetic gives what dense arithmetic gives", () => {
  test("element by element", () => {
    check(seeds, sizes, sizes, dtypes, dtypes, (seed, rows, cols, d, e) => {
      const random = generator(seed);
      const [A, B] = [mostlyZeros(random, rows, cols, d), mostlyZeros(random, rows, cols, e)];
      const [S, T] = [sparseOf(random, A), sparseOf(random, B)];
      const isReal = !/^c/.test(d) && !/^c/.test(e);
      for (const method of ["add", "sub", "mulEach", ...(isReal ? ["lt", "gt"] : [])]) {
        const mixed = method === "mulEach" ? SparseMatrix : Matrix;
        expectSame(S[method](T), A[method](B), SparseMatrix);
        expectSame(S[method](S), A[method](A), SparseMatrix);
        expectSame(S[method](B), A[method](B), mixed);
        expectSame(A[method](T), A[method](B), mixed);
      }
      expectSame(S.divEach(B.add(8)), A.divEach(B.add(8)), SparseMatrix);
      expect([S.equals(T), S.equals(B), A.equals(T), S.allClose(T)]).toEqual(Array(4).fill(A.equals(B)));
      expect([S.equals(A), S.equals(S.copy()), A.allClose(S)]).toEqual([true, true, true]);
    });
  });

  test("products", () => {
    check(seeds, sizes, sizes, sizes, dtypes, dtypes, (seed, rows, inner, cols, d, e) => {
      const random = generator(seed);
      const [A, B] = [mostlyZeros(random, rows, inner, d), mostlyZeros(random, inner, cols, e)];
      const [S, T] = [sparseOf(random, A), sparseOf(random, B)];
      expectSame(S.mul(T), A.mul(B), SparseMatrix);
      expectSame(S.mul(B), A.mul(B), Matrix);
      expectSame(A.mul(T), A.mul(B), Matrix);
      const v = mostlyZeros(random, inner, 2, e)
        .col(1)
        .slice([inner - 1, -1, -1]);
      expectSame(S.mul(v), A.mul(v), Vector);
      expectSame(v.mul(T), v.mul(B), Vector);
    });
  });

  test("scalars, conversions and selections", () => {
    check(seeds, sizes, sizes, dtypes, dtypes, (seed, rows, cols, d, e) => {
      const random = generator(seed);
      const A = mostlyZeros(random, rows, cols, d);
      const S = sparseOf(random, A);
      const operations = [
        ...[0.1, 0, complex(1, -2)].flatMap((k) => [(X) => X.mul(k), (X) => X["r*"](k), (X) => X.mulEach(k)]),
        ...["neg", "conj", "real", "imag", "copy", "readonly"].map((method) => (X) => X[method]()),
        (X) => X.div(3),
        (X) => X.powEach(2),
        (X) => X.T,
        (X) => X.H,
        (X) => X.astype(e),
        (X) => X.real().gt(1),
        (X) => X.real().le(-1),
        (X) => X.real()["r<="](2),
        (X) => X.slice([rows - 1, -1, -2], [0, cols, 2]),
        (X) => X.block(rows >> 1, cols >> 1, rows >> 1, cols >> 1),
        (X) => X.takeRows(rows ? [rows - 1, 0, 0] : []),
        (X) => X.takeCols(cols ? [cols - 1, 0, 0] : []),
      ];
      for (const operation of operations) expectSame(operation(S), operation(A), SparseMatrix);
      expectSame(A.toDense(), S.toSparse().toDense(), Matrix);
      expectSame(S.diag(), A.diag(), Vector);
      expectSame(sparse(rows, cols, S.entries(), d), A, SparseMatrix);
      for (const per of ["row", "col"]) expectSame(sum(S, { per }), sum(A, { per }), Vector);
      expect(vector([sum(S)]).equals(vector([sum(A)]))).toBe(true);
      for (const order of [1, Infinity, "fro"]) expect(norm(S, order)).toBeCloseTo(norm(A, order), 4);
    });
  });

  test("rows and columns", () => {
    check(seeds, sizes, dtypes, dtypes, (seed, n, d, e) => {
      const random = generator(seed);
      const [A, B] = [mostlyZeros(random, 2, n, d), mostlyZeros(random, n, 2, e)];
      const [u, v, s, t] = [A.row(1), B.col(0), sparseOf(random, A).row(1), sparseOf(random, B).col(0)];
      for (const operation of [(x, y) => x.add(y), (x, y) => x.sub(y)]) {
        expectSame(operation(s, t).toDense(), operation(u, v), Vector);
        expectSame(operation(s, v), operation(u, v), Vector);
        expectSame(operation(u, t), operation(u, v), Vector);
      }
      for (const operation of [(x) => x.neg(), (x) => x.div(4), (x) => x["r*"](complex(0, 2))]) {
        expectSame(operation(s).toDense(), operation(u), Vector);
      }
      expect(vector([s.mul(t), s.mul(v), u.mul(t)]).equals(vector(Array(3).fill(u.mul(v))))).toBe(true);
      for (const left of [A, A.toSparse()]) expectSame(left.mul(t), A.mul(v), Vector);
    });
  });

  test("powers", () => {
    check(seeds, sizes, dtypes, fc.nat(4), (seed, n, d, exponent) => {
      const A = mostlyZeros(generator(seed), n, n, d);
      expectSame(A.toSparse().pow(exponent), A.pow(exponent), SparseMatrix);
    });
  });

  test("i32 products wrap", () => {
    const A = matrix(
      [
        [2147483647, 2147483629],
        [0, -2147483648],
      ],
      "i32",
    );
    expectSame(A.toSparse().mul(A.toSparse()), A.mul(A), SparseMatrix);
    expectSame(A.toSparse().mul(A), A.mul(A), Matrix);
  });

  test("a product with long rows is sorted", () => {
    const random = generator(1);
    const [A, B] = [mostlyZeros(random, 3, 9, "f64"), mostlyZeros(random, 9, 90, "f64")];
    expectSame(A.toSparse().mul(B.toSparse()), A.mul(B), SparseMatrix);
  });
});

describe("nothing is made dense silently", () => {
  const S = sparse(2, 2, [[0, 1, 3]]);

  test.each([
    ["S + 1", () => S.add(1)],
    ["1 - S", () => S["r-"](1)],
    ["z + S", () => complex(1, 1).add(S)],
    ["S < 1", () => S.lt(1)],
    ["S >= S", () => S.ge(S)],
    ["1 > S", () => S["r>"](1)],
    ["S ** -1", () => S.pow(-1)],
    ["powEach(0)", () => S.powEach(0)],
    ["divEach(S)", () => ones(2, 2).divEach(S)],
  ])("%s is an error that points to toDense", (_, operation) => {
    expect(operation).toThrow(TypeError);
    expect(operation).toThrow("toDense()");
  });

  test("an absent entry stays zero", () => {
    expect(S.mul(NaN).toArray()).toEqual([
      [0, NaN],
      [0, 0],
    ]);
    expect(S.div(0).toArray()).toEqual([
      [0, Infinity],
      [0, 0],
    ]);
    expect(S.mul(vector([NaN, 1])).toArray()).toEqual([3, 0]);
  });

  test("a million rows and columns cost only their entries", () => {
    const n = 1e6;
    const big = sparse(n, n, [
      [0, n - 1, 2],
      [n - 1, 0, 3],
      [5, 5, 1],
    ]);
    const square = big.mul(big).add(big.T).sub(big.mulEach(big));
    expect([...square.entries()]).toEqual([
      [0, 0, 6],
      [0, n - 1, -1],
      [5, 5, 1],
      [n - 1, 0, -7],
      [n - 1, n - 1, 6],
    ]);
    expect([sum(big.mul(ones(n))), trace(big), mean(big)]).toEqual([6, 1, 6e-12]);
    expect(() => big.toDense()).toThrow("1000000×1000000");
  });
});

describe("misuse", () => {
  const S = sparse(2, 3, [[0, 1, 3]]);
  const messageOf = (operation) => {
    try {
      operation();
    } catch (error) {
      return `${error.name}: ${error.message.replace("sparse ", "")}`;
    }
  };

  test.each([
    ["mul", ones(2, 3)],
    ["mul", ones(2)],
    ["add", ones(3, 2)],
    ["add", ones(3)],
    ["mulEach", ones(3, 3)],
    ["div", ones(2, 3)],
    ["pow", 2],
    ["mul", "2"],
    ["add", undefined],
  ])("%s is refused in the words used for a dense matrix", (method, operand) => {
    const expected = messageOf(() => S.toDense()[method](operand));
    expect(expected).toMatch(/Error: Cannot/);
    expect(messageOf(() => S[method](operand))).toBe(expected);
  });

  test("on the right, too", () => {
    expect(() => ones(3, 3).mul(S)).toThrow(DimensionError);
    expect(() => S["r/"](1)).toThrow("solve");
    expect(() => S.astype("c128").gt(1)).toThrow(DTypeError);
    expect(() => S + 1).toThrow(TypeError);
  });

  test("a user's class on the right is asked", () => {
    expect(S.mul({ "r*": (left) => left.nnz })).toBe(1);
  });
});

test("a large product with a vector has the bits of the plain loop", () => {
  const [n, random] = [20_000, generator(7)];
  const entries = Array.from({ length: 300_000 }, () => [
    Math.floor(random() ** 3 * n),
    Math.floor(random() * n),
    random() - 0.5,
  ]);
  const S = sparse(n, n, entries);
  const x = Vector.from(n, random);
  const expected = new Float64Array(n);
  for (const [i, j, value] of S.entries()) expected[i] += value * x.get(j);
  // Enough work for the compiled loop to take over, where there is a compiler.
  for (let round = 0; round < 20; round++) expect(S.mul(x).equals(Vector.wrap(expected))).toBe(true);
});

describe("building from blocks", () => {
  test("stacks and Kronecker products are sparse, and equal the dense ones", () =>
    check(seeds, sizes, sizes, sizes, dtypes, dtypes, (seed, m, n, p, d, e) => {
      const random = generator(seed);
      const [A, B] = [mostlyZeros(random, m, n, d), mostlyZeros(random, m, p, e)];
      const [S, T] = [sparseOf(random, A), sparseOf(random, B)];
      const v = mostlyZeros(random, m, 1, e).col(0);
      for (const [left, right] of [
        [S, T],
        [S, B],
        [A, T],
      ]) {
        expectSame(hstack(v, left, right), hstack(v, A, B), SparseMatrix);
        expectSame(vstack(left.T, v, right.T), vstack(A.T, v, B.T), SparseMatrix);
        expectSame(kron(left, right), kron(A, B), SparseMatrix);
      }
    }));

  test("they take memory for the entries only", () => {
    const I = eye(500).toSparse();
    const big = kron(I, I);
    expect(vstack(hstack(big, big), hstack(big, big))).toMatchObject({ rows: 500_000, cols: 500_000, nnz: 1e6 });
    expect(() => kron(big, big)).toThrow(/62500000000×62500000000 sparse matrix/);
    expect(() => hstack(I, big)).toThrow("Cannot stack 500×500 beside 250000×250000: 500 rows but 250000.");
  });

  test("a stack shares nothing with its only part", () => {
    const S = sparse(1, 1, [[0, 0, 1]]);
    vstack(S).set(0, 0, 2);
    expect(S.get(0, 0)).toBe(1);
  });
});

test("a dense matrix compares element by element with a sparse one", () => {
  const S = sparse(1, 2, [[0, 1, 2]]);
  expect(
    matrix([[0, 3]])
      .eq(S)
      .toArray(),
  ).toEqual([[true, false]]);
  expect(
    matrix([[0, 3]])
      .ne(S)
      .toArray(),
  ).toEqual([[false, true]]);
  expect(() => ones(1, 2).eq(sparse(1e6, 1e6))).toThrow(DimensionError);
  expect(() => ones(1, 2).powEach(S)).toThrow("toDense()");
});

test("allClose measures against its argument, whichever is sparse", () => {
  const [one, two] = [matrix([[1]]), matrix([[2]])];
  expect(one.allClose(two.toSparse(), { rtol: 0.5 })).toBe(true);
  expect(two.allClose(one.toSparse(), { rtol: 0.5 })).toBe(false);
  expect(two.toSparse().allClose(one, { rtol: 0.5 })).toBe(false);
});

test("a sparse row reduces and multiplies as a dense one does", () =>
  check(seeds, sizes, sizes, dtypes, dtypes, (seed, m, n, d, e) => {
    const random = generator(seed);
    const [A, B] = [mostlyZeros(random, 1, m, d), mostlyZeros(random, m, n, e)];
    const [row, dense] = [sparseOf(random, A).row(0), A.row(0)];
    expect(`${sum(row)}`).toBe(`${sum(dense)}`);
    for (const order of [undefined, 1, 3, Infinity]) expect(norm(row, order)).toBeCloseTo(norm(dense, order), 5);
    if (m > 0 && !d.startsWith("c")) expect([max(row), mean(row) + 0]).toEqual([max(dense), mean(dense) + 0]);
    expectSame(row.mul(B), dense.mul(B), Vector);
    expectSame(row.mul(sparseOf(random, B)).toDense(), dense.mul(B), Vector);
  }));

test("a sparse matrix is assigned to a dense one of its shape", () => {
  const A = ones(2, 2);
  A.block(1, 0, 1, 2).assign(sparse(1, 2, [[0, 1, 5]]));
  expect(() => A.assign(sparse(1e6, 1e6))).toThrow(DimensionError);
  expect(() => A.assign(sparse(2, 2, [], "c64"))).toThrow(DTypeError);
  expect(A.toArray().flat()).toEqual([1, 1, 0, 5]);
});
