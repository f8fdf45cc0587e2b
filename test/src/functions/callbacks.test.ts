import { expect, test } from "vitest";
import * as library from "../../../src";
import { snapshot } from "../../support/arrays";

const { complex, eye, matrix, max, norm, ones, seed, sum, vector, Vector, zeros } = library;

const vectors = [vector([3, -4]), vector([1, 2, 5]), vector([0, -7])];
const matrices = [1, 2, 3].map((k) => eye(2).add(k));
const sparseOnes = [...matrices.map((A) => A.toSparse()), matrices[0].toSparse().row(1)];
const named = (names, list) => names.split(" ").map((name) => [name, library[name], list]);

test.each([
  ...named("sum mean prod std variance median min max argmin argmax any all norm", [...vectors, ...matrices]),
  ...named("sum mean min max any all norm", sparseOnes),
  ...named("cond", matrices),
  ...named("vector", [[1, 2], [complex(0, 1)], [true]]),
  ...named("matrix", [[[1, 2]], [[complex(0, 1)]], [[true]]]),
  ...named("zeros ones rand randn arange complex norm", [5, 7, 2]),
  ["Vector.wrap", Vector.wrap, [Float64Array.of(1), Int32Array.of(2, 3)]],
])("%s, handed to map, does not take the index for an option", (_, callback, list) => {
  seed(1);
  const expected = list.map((item) => snapshot(callback(item)));
  seed(1);
  expect(list.map(callback).map(snapshot)).toEqual(expected);
});

test("the index from a matrix's or vector's map is no imaginary part, and no order of a norm", () => {
  const A = matrix([[1], [-2]]);
  for (const x of [A, A.col(0)]) {
    expect(snapshot(x.map(complex))).toEqual(snapshot(x.astype("c128")));
    expect([...x.map(norm).toTypedArray()]).toEqual([1, 2]);
  }
  expect(A.toSparse().mapEntries(complex).equals(A)).toBe(true);
});

test("a number in a direct call is still an option, or a mistake", () => {
  expect(norm(vectors[0], 1, { per: "row" })).toBe(7);
  expect(() => zeros(2, 3, 4)).toThrow("element type");
  expect(() => zeros(2, 2, [1, 2, 3, 4])).toThrow("element type");
  expect(() => max(ones(2), 3, 4)).toThrow("maximum(a, b)");
  expect(() => Array.from(vectors, sum)).toThrow("takes no second argument");
});

test("a callback that is called often enough to get a loop of its own gives what a plain loop does", () => {
  const A = library.arange(90_000).reshape(300, 300).T;
  expect(A.map((x, i, j) => x - i - 300 * j).equals(library.zeros(300, 300))).toBe(true);
  const widened = library.Vector.from(90_000, (i) =>
    i < 40_000 ? i % 2 === 0 : i < 80_000 ? i : library.complex(0, i),
  );
  expect([2, 3, 79_999, 80_000].map((i) => String(widened.get(i)))).toEqual(
    [library.complex(1), library.complex(0), library.complex(79_999), library.complex(0, 80_000)].map(String),
  );
  expect(() => library.Vector.from(90_000, (i) => (i === 80_000 ? 0.5 : i), "i32")).toThrow(library.DTypeError);
  const v = library.arange(90_000);
  expect(() => v.map((x, i) => (i === 80_000 && v.dispose(), x))).toThrow(library.RevokedError);
});
