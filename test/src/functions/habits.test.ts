import { expect, test } from "vitest";
import { Array2D, concat, eye, hstack, matrix, max, ones, sort, sparse, sum, vector, where } from "../../../src";

const [A, v] = [eye(2), ones(2)];

test.each([
  [() => hstack([A, A]), "Write hstack(a, b), or hstack(...parts)."],
  [() => concat([v, v]), "Write concat(a, b), or concat(...parts)."],
  [() => sum(A, 0), 'The second argument of sum is { per: "row" } or { per: "col" }, not a number.'],
  [() => sum(v, 0), "sum of a vector takes no second argument, but got a number."],
  [() => max(v, 0), "use maximum(a, b)"],
  [() => max(A, A), "use maximum(a, b)"],
  [() => max(sparse(2, 2), { per: "row" }), "max with { per } needs a dense matrix"],
  [() => sort(v, "descending"), "sort needs a comparison such as (a, b) => b - a, not a string."],
  [
    () => where(A.toSparse().gt(0), A, 0),
    "where needs a dense mask, not a 2×2 sparse matrix. Convert it with toDense().",
  ],
  [() => A.gt(0).and(A.toSparse().gt(0)), "Convert it with toDense()."],
  [() => A.equals([[1]]), "Make one with vector"],
  [() => A.toSparse().allClose([[1]]), "Make one with vector"],
  [() => sum(new Array2D(1, 1, 0)), "Convert it with toMatrix()."],
  [() => sum(new Array2D(1, 1, 0).col(0)), "Convert it with vector(values)."],
  [() => v.add(new Float64Array(2)), "Convert it with vector(values)."],
  [() => v.take(undefined), "take needs a vector or array of indices"],
  [() => A.withColumnNames("ab"), "needs an array of names, not a string"],
])("a habit from elsewhere is told what to write instead: %s", (mistake, advice) => {
  expect(mistake).toThrow(TypeError);
  expect(mistake).toThrow(advice);
});

test("a builder that is handed to Array.from is told to take one argument", () => {
  expect(() => Array.from([[1]], vector)).toThrow("(values) => vector(values)");
  expect(() => Array.from([[[1]]], matrix)).toThrow("(values) => matrix(values)");
});
