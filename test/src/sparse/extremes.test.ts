import fc from "fast-check";
import { expect, test } from "vitest";
import { complex, Matrix, matrix, mean, norm, sum, vector } from "../../../src";
import { DTYPES, SEEDED } from "../../support/arrays";

/** Near the ends of each type's range. Sums of a few are exact in any order, or overflow in every order. */
const EXTREMES = {
  bool: [true],
  i32: [-(2 ** 31), 2 ** 31 - 1, 1],
  f32: [2 ** 127, 2 ** 126, Infinity, NaN],
  f64: [2 ** 1023, 2 ** 1022, Infinity, NaN],
  c64: [complex(2 ** 127, -(2 ** 127)), complex(Infinity, 0), complex(0, 2 ** 126)],
  c128: [complex(2 ** 1023, -(2 ** 1022)), complex(Infinity, 0), complex(0, NaN)],
};

const extremeMatrices = fc
  .tuple(fc.constantFrom(...DTYPES), fc.constantFrom(0, 1, 2, 4), fc.constantFrom(0, 1, 2, 4))
  .chain(([dtype, rows, cols]) =>
    fc
      .array(fc.constantFrom(0, 0, ...EXTREMES[dtype]), { minLength: rows * cols, maxLength: rows * cols })
      .map((values) => Matrix.from(rows, cols, (i, j) => values[i * cols + j], dtype)),
  );

/** The element type, and twelve digits of each part. */
function digits(result) {
  const values = result.dtype ? result : vector([result]);
  return [values.dtype, ...Array.from(values.toTypedArray(), (part) => (part + 0).toPrecision(12))];
}

test("sparse totals and norms overflow only where dense ones do", () => {
  const measures = [
    ...[undefined, { per: "row" }, { per: "col" }].flatMap((per) => [(X) => sum(X, per), (X) => mean(X, per)]),
    ...[1, Infinity, "fro"].map((order) => (X) => norm(X, order)),
    (X) => (X.rows > 0 ? mean(X.row(0)) : 0),
  ];
  const agree = (A) => {
    for (const measure of measures) expect(digits(measure(A.toSparse()))).toEqual(digits(measure(A)));
  };
  fc.assert(fc.property(extremeMatrices, agree), SEEDED);
});

test("a sparse mean is finite where the sum is not", () => {
  const S = matrix([[1e308, 1e308, 0, 0]]).toSparse();
  expect([sum(S), mean(S), mean(S, { per: "row" }).get(0)]).toEqual([Infinity, 5e307, 5e307]);
});

test("the dot product of a sparse row runs in double precision, as a dense one does", () => {
  const A = matrix([[2 ** 100, 0, 2 ** 100]], "f32");
  const [dense, row] = [A.row(0), A.toSparse().row(0)];
  expect([dense.mul(dense), row.mul(row), row.mul(dense), dense.mul(row)]).toEqual(Array(4).fill(2 ** 201));
});
