import assert from "node:assert";
import { isDeepStrictEqual } from "node:util";
import _ from "lodash";
import { expect, test } from "vitest";
import { Array2D, complex, diag, matrix, vector, zeros } from "../../src";

const sparse = (A) => A.toSparse();
const square = (last = 4) =>
  matrix([
    [1, 2],
    [3, last],
  ]);
const written = () => {
  const S = sparse(square(9));
  S.set(1, 1, 4);
  return S;
};

/** Two that are equal though stored differently, and some that differ from them. */
const FAMILIES = {
  vector: () => [vector([2, 4]), square().readonly().col(1), vector([2, 5]), vector([2, 4], "f32"), vector([2, 4, 0])],
  matrix: () => [
    square(),
    square().T.copy().T,
    square(5),
    square().reshape(1, 4),
    square().withColumnNames(["a", "b"]),
  ],
  NaN: () => [vector([NaN]), zeros(1).div(0).neg(), vector([0])],
  empty: () => [zeros(0, 2), zeros(2, 0).T, zeros(0, 3)],
  complex: () => [vector([complex(1, 2)]), vector([complex(1, -2)]).conj(), vector([complex(1, 3)])],
  // Node 24 takes long to describe two values that differ in many elements.
  large: () => [zeros(100, 100), zeros(100, 100).T, diag(vector([1]), 99)],
  sparse: () => [sparse(square()), sparse(square().T).T, sparse(square(5))],
  "written sparse": () => [sparse(square()), written(), sparse(square(0))],
  "sparse line": () => [sparse(square()).row(1), sparse(square().T).col(1), sparse(square()).row(0)],
  table: () => [
    Array2D.from([["a", "b"]]),
    Array2D.from([["a"], ["b"]]).transposed(),
    Array2D.from([["a", "c"]]),
    Array2D.from([["a"]]),
  ],
  "table line": () => [Array2D.from([[1, 2]]).row(0), Array2D.from([[1], [2]]).col(0), Array2D.from([[1, 3]]).row(0)],
};
const passes = (check) => !_.isError(_.attempt(() => void check()));
const JUDGES = {
  isDeepStrictEqual,
  "assert.deepStrictEqual": (a, b) => passes(() => assert.deepStrictEqual(a, b)),
  toEqual: (a, b) => passes(() => expect(a).toEqual(b)),
  toStrictEqual: (a, b) => passes(() => expect(a).toStrictEqual(b)),
  isEqual: _.isEqual,
};

test.each(Object.keys(JUDGES))("%s goes by the elements", (judge) => {
  for (const [name, family] of Object.entries(FAMILIES)) {
    const [first, ...others] = family();
    expect(
      others.map((other) => JUDGES[judge]({ value: first }, { value: other })),
      name,
    ).toEqual(others.map((_, k) => k === 0));
  }
});

test("a value that has been compared works as before, and is compared as it then is", () => {
  const [A, B] = [square(), square()];
  assert.deepStrictEqual(A, B);
  A.set(1, 1, 5);
  expect(isDeepStrictEqual(A, B)).toBe(false);
  expect(A.T.mul(B).toArray()).toEqual([
    [10, 14],
    [17, 24],
  ]);
});

test.each(Object.keys(FAMILIES).filter((name) => !name.startsWith("table")))("lodash clones a %s", (name) => {
  const [first, second] = FAMILIES[name]();
  expect(_.cloneDeep(second).toArray()).toEqual(first.toArray());
});
