import { expect, test } from "vitest";
import {
  complex,
  DimensionError,
  DTypeError,
  eye,
  IndexError,
  sparse,
  sparseDiags,
  sparseEye,
  vector,
} from "../../../src";

test("sparseEye and sparseDiags", () => {
  expect([sparseEye(3).equals(eye(3)), sparseEye(2, "c64").dtype, sparseEye(0).nnz]).toEqual([true, "c64", 0]);
  const S = sparseDiags(3, { 2: 9, "-1": vector([1, 0, 0]).slice([0, 2]), 0: [4, 5, 6] });
  expect([S.toArray(), S.nnz]).toEqual([
    [
      [4, 0, 9],
      [1, 5, 0],
      [0, 0, 6],
    ],
    5,
  ]);
  expect(sparseDiags(2, { 1: complex(0, 1), 0: 2 }).toArray()[0]).toEqual([complex(2, 0), complex(0, 1)]);
  expect(sparseDiags(1, { "-1": -1, 0: 2, 1: -1 }).toArray()).toEqual([[2]]);
  expect(() => sparseDiags(3, { 1: [1, 2, 3] })).toThrow("has 2 elements, not 3");
  expect(() => sparseDiags(3, { 4: 1 })).toThrow(IndexError);
  expect(() => sparseDiags(3, { main: 1 } as never)).toThrow("whole numbers");
  expect(() => sparseDiags(3, [1, 2] as never)).toThrow("a record of diagonals");
  expect(() => sparseEye(-1)).toThrow(DimensionError);
});

test("sparse takes its entries as three lists", () => {
  const expected = [
    [0, 3],
    [4, 0],
  ];
  const values = vector([1, 4, 2], "f32");
  for (const rows of [
    [0, 1, 0],
    vector([0, 1, 0]),
    vector([0, 1, 0], "i32"),
    Int32Array.of(0, 1, 0),
    Uint8Array.of(0, 1, 0),
  ]) {
    const S = sparse(2, 2, { rows, cols: [1, 0, 1], values });
    expect([S.toArray(), S.dtype]).toEqual([expected, "f32"]);
  }
  expect(values.toArray()).toEqual([1, 4, 2]);
  const places = { rows: [0, 0], cols: [1, 1] };
  expect(sparse(2, 2, { ...places, values: 1 }, "i32").get(0, 1)).toBe(2);
  expect(sparse(2, 2, { ...places, values: [1, complex(0, 1)] }).get(0, 1)).toEqual(complex(1, 1));
  expect(sparse(2, 2, { rows: [], cols: [], values: [] }).nnz).toBe(0);
  for (const rows of [[0, 2], [0, -1], [0, 0.5], [0, NaN], vector([0, 2], "i32")]) {
    expect(() => sparse(2, 2, { ...places, rows, values: 1 })).toThrow(IndexError);
  }
  expect(() => sparse(2, 2, { ...places, values: [1] })).toThrow("not 2, 2 and 1");
  expect(() => sparse(2, 2, { ...places, values: 0.5 }, "i32")).toThrow(DTypeError);
  expect(() => sparse(2, 2, places as never)).toThrow("all of { rows, cols, values }");
});
