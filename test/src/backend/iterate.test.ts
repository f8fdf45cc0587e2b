import { expect, test } from "vitest";
import { ConvergenceError, eye } from "../../../src";
import { Block } from "../../../src/backend/block";
import { clear } from "../../../src/backend/elementary";
import { iterate } from "../../../src/backend/iterate";
import { portable } from "../../../src/backend/portable";

test("where LAPACK gives up, the portable code starts from a fresh copy", () => {
  const result = iterate("svd", eye(20), (backend, { block }) => {
    if (backend === portable) return { corner: block.re(0, 0) };
    clear(block);
    return undefined;
  });
  expect(result).toEqual({ corner: 1, unit: 1 });
});

test("where both give up, the error names the operation", () => {
  const attempt = () => iterate("eig", eye(20), () => undefined);
  expect(attempt).toThrow(ConvergenceError);
  expect(attempt).toThrow("eig did not converge on this 20×20 matrix.");
});

test.each(["eig", "eigenvalues", "eigh", "hermitianValues", "svd"] as const)(
  "the portable %s stops at its cap on input that cannot converge",
  (name) => {
    const poisoned = Block.over(new Float64Array(25).fill(NaN), "f64", 0, 5, 5, 5);
    expect(portable[name](poisoned)).toBeUndefined();
  },
);
