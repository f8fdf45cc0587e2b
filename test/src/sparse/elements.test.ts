import { inspect } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  complex,
  DimensionError,
  DTypeError,
  IndexError,
  lstsq,
  matrix,
  ones,
  outer,
  ReadOnlyError,
  RevokedError,
  solve,
  sparse,
  sum,
  vector,
  zeros,
} from "../../../src";
import { dtypes, element, generator, mostlyZeros, seeds } from "./samples";

test("duplicates add, and zeros are not stored", () => {
  const S = sparse(2, 3, [
    [1, 2, 5],
    [0, 0, 1],
    [1, 0, 0],
    [0, 0, 1],
    [0, 1, 2],
    [0, 1, -2],
  ]);
  expect([...S.entries()]).toEqual([
    [0, 0, 2],
    [1, 2, 5],
  ]);
  expect([S.nnz, S.size, S.shape, S.dtype]).toEqual([2, 6, [2, 3], "f64"]);
  expect(JSON.stringify(S)).toBe("[[2,0,0],[0,0,5]]");
  expect([...S].map((row) => [...row])).toEqual(S.toArray());
  expect([S.get(0, 2), S.get(1).get(1), S.at(-1, -1), S.col(2).at(-1), S.nnz]).toEqual([0, 0, 5, 5, 2]);
});

test("the values decide the element type", () => {
  expect(
    sparse(1, 2, [
      [0, 0, 1],
      [0, 1, complex(0, 2)],
    ]).toArray(),
  ).toEqual([[complex(1), complex(0, 2)]]);
  expect(
    sparse(1, 2, [
      [0, 1, true],
      [0, 1, true],
    ]).toArray(),
  ).toEqual([[false, true]]);
  expect(sparse(1, 1, [[0, 0, 1e-60]], "f32").nnz).toBe(0);
  expect(sparse(0, 4).shape).toEqual([0, 4]);
});

test.each([
  [() => sparse(2, 3, [[0, 3, 1]]), IndexError, "Column 3 is outside a 2×3 sparse matrix"],
  [() => sparse(2, 3, [[-1, 0, 1]]), IndexError, "Row -1"],
  [() => sparse(2, 3, [[0.5, 0, 1]]), IndexError, "whole number"],
  [() => sparse(2, 3, [[0, 1]]), TypeError, "[row, column, value], not an array of 2"],
  [() => sparse(2, 3, [0, 1, 2]), TypeError, "not a number"],
  [() => sparse(2, 3, [null]), TypeError, "not null"],
  [() => sparse(2, 3, [[0, 1, "2"]]), TypeError, "a string"],
  [() => sparse(2, 3, 7), TypeError, "entries"],
  [() => sparse(2, 3, {}), TypeError, "sparse"],
  [() => sparse(2, 3, [[0, 1, 0.5]], "i32"), DTypeError, "0.5"],
  [() => sparse(2, 3, [], "f16"), DTypeError, "f16"],
  [() => sparse(2, -3, []), DimensionError, "2×-3"],
  [() => sparse(1e10, 1e10, []), RangeError, "10000000000×10000000000"],
  [() => sparse(2, 3).get(0, 3), IndexError, "Column 3"],
  [() => sparse(2, 3).get(1).get(3), IndexError, "3"],
  [() => sparse(2, 3).T.set(0, 2, 1), IndexError, "3×2"],
  [() => sparse(2, 3).set(0, 0, complex(0, 1)), DTypeError, "astype"],
  [() => sparse(2, 3).set(0, ones(2)), DimensionError, "a vector of 2"],
  [() => sparse(2, 3).assign(sparse(3, 2)), DimensionError, "3×2"],
  [() => sparse(2, 3).as(3, 2), DimensionError, "3×2"],
  [() => sparse(2, 3).readonly().T.get(0).set(0, 1), ReadOnlyError, "read-only"],
  [() => sparse(2, 3).block(0, 0, 1, 1).set(0, 0, 1), ReadOnlyError, "copy()"],
  [() => sparse(2, 3).diag().set(0, 1), ReadOnlyError, "read-only"],
])("%s is an error", (operation, errorClass, text) => {
  expect(operation).toThrow(errorClass);
  expect(operation).toThrow(text);
});

test("any run of writes, through any view, leaves what it leaves in a dense matrix", () => {
  const extents = fc.integer({ min: 1, max: 9 });
  const property = fc.property(seeds, extents, extents, dtypes, (seed, rows, cols, dtype) => {
    const random = generator(seed);
    const pick = (count) => Math.floor(random() * count);
    const A = mostlyZeros(random, rows, cols, dtype);
    const S = A.toSparse();
    const [transpose, copy, scaled, before] = [S.T, S.copy(), S.mul(1), A.copy()];
    for (let step = 0; step < 80; step++) {
      const [i, j, x] = [pick(rows), pick(cols), random() < 0.3 ? 0 : element(random, dtype)];
      const other = mostlyZeros(random, rows, cols, dtype);
      const writes = [
        (X) => X.set(i, j, x),
        (X) => X.get(i).set(j, x),
        (X) => X.col(j).set(i, x),
        (X) => X.T.set(j, i, x),
        (X) => X.set(i, other.row(0)),
        (X) => X.set(i, X.get(0)),
        (X) => X.T.assign(other.T),
      ];
      const write = writes[pick(step % 10 === 9 ? 7 : 4)];
      write(A);
      write(S);
      expect(S.nnz).toBe(Number(sum(A.ne(0))));
      expect(transpose.get(j, i)).toEqual(A.get(i, j));
      if (random() < 0.05) expect(transpose.equals(A.T)).toBe(true);
    }
    expect([S.equals(A), transpose.equals(A.T), copy.equals(before), scaled.equals(before)]).toEqual([
      true,
      true,
      true,
      true,
    ]);
  });
  fc.assert(property, { seed: 11, numRuns: 80 });
});

test("a matrix can be assembled by half a million updates, with reads between them", () => {
  const n = 125_000;
  const S = sparse(n + 1, n + 1);
  const add = (i, j, x) => S.set(i, j, S.get(i, j) + x);
  for (let k = n - 1; k >= 0 && S.nnz <= 3 * n; k--) {
    add(k, k, 1);
    add(k + 1, k + 1, 1);
    add(k, k + 1, -1);
    add(k + 1, k, -1);
  }
  expect([S.nnz, S.get(7, 7), S.mul(ones(n + 1)).equals(zeros(n + 1))]).toEqual([3 * n + 1, 2, true]);
});

test("a walk over the entries is not upset by writes", () => {
  const S = sparse(2, 2, [
    [0, 0, 1],
    [1, 1, 2],
  ]);
  const doubled = S.mapEntries((x, i, j) => {
    S.set(1, 1, 0);
    S.set(1, 0, S.T.toDense().get(0, 0));
    return 2 * x + i + j;
  });
  expect(doubled.toArray()).toEqual([
    [2, 0],
    [0, 6],
  ]);
});

test("assign shows through aliases, and may overlap", () => {
  const S = sparse(2, 2, [[0, 1, 4]]);
  const row = S.row(1);
  S.assign(S.T);
  expect([row.toArray(), row.nnz, [...row.entries()]]).toEqual([[4, 0], 1, [[0, 4]]]);
  expect([S.sharesMemory(S.T), S.sharesMemory(S.copy())]).toEqual([true, false]);
  expect(() =>
    S.assign(
      matrix([
        [complex(0, 1), 0],
        [0, 0],
      ]),
    ),
  ).toThrow(DTypeError);
  expect(vector([2, 1]).mul(S.col(0))).toBe(4);
});

test("disposal revokes every view, but no result", () => {
  const S = sparse(2, 2, [[0, 1, 4]]);
  const [view, row, twice] = [S.T, S.row(0), S.mul(2)];
  S.dispose();
  S.dispose();
  for (const use of [() => S.nnz, () => view.get(0, 0), () => row.get(0), () => S.set(0, 0, 1), () => view.toDense()]) {
    expect(use).toThrow(RevokedError);
  }
  expect([twice.get(0, 1), inspect(S)]).toEqual([8, "SparseMatrix 2×2 f64 (revoked)"]);
});

test("text lists the first entries", () => {
  const S = sparse(3, 40, [[2, 1, 1 / 3]]);
  expect(inspect(S)).toBe("SparseMatrix 3×40 f64, 1 entry\n  [2, 1]  0.333333");
  expect(String(S.col(1))).toBe("SparseVector 3 f64, 1 entry\n  [2]  0.333333");
  expect(String(ones(5, 5).toSparse())).toMatch(/\[3, 4\] {2}1\n {2}… 5 more$/);
});

test("a sparse row or column is copied, compared and solved for as a vector is", () => {
  const S = sparse(2, 2, [
    [0, 0, 2],
    [0, 1, 1],
    [1, 1, 4],
  ]);
  const A = ones(2, 2);
  A.set(0, S.get(1));
  A.row(1).assign(S.col(0));
  expect(A.toArray().flat()).toEqual([0, 4, 2, 0]);
  expect([A.row(0).equals(S.row(1)), A.row(0).allClose(S.row(1)), A.row(0).equals(S.row(0))]).toEqual([
    true,
    true,
    false,
  ]);
  for (const x of [solve(S, S.col(1)), solve(S.toDense(), S.col(1)), lstsq(S.toDense(), S.col(1))]) {
    expect(x.allClose(vector([0, 1]))).toBe(true);
  }
  expect(() => ones(3, 3).set(0, S.get(0))).toThrow("Cannot assign a vector of 2 to 3 elements of a 3×3 matrix");
  expect(() => ones(2, "i32").assign(S.get(0))).toThrow("Cannot store f64 in i32");
  expect(outer(S.get(0), ones(2)).equals(outer(S.get(0).toDense(), ones(2)))).toBe(true);
});

test("untyped code finds the length that nested arrays would have", () => {
  const S = sparse(2, 3);
  expect([S.length, S.get(0).length]).toEqual([2, 3]);
});
