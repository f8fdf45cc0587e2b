/** Small arrays are picked from in JavaScript and large ones in C, where there is a compiler. Both are held to plain loops. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { arange, Matrix, vector, Vector, zeros } from "../../../src";
import { DTYPES } from "../../../src/core/dtype";
import { mayOverlap } from "../../../src/core/overlap";
import { allocate } from "../../../src/core/strided";
import { CountedMask } from "../../../src/dense/masks";
import { gathered } from "../../../src/dense/gather";

/** Enough work that each kernel is compiled. */
function warmUp(dtype) {
  const row = Matrix.over(allocate(dtype, 1, 256));
  for (let k = 0; k < 1024; k++) void [gathered(row, [0]), new CountedMask(zeros(1, 256, "bool"), dtype)];
}

describe.each([
  ["few", 7, 5],
  ["many", 331, 211],
])("%s elements", (name, rows, cols) => {
  test.each(DTYPES)("of %s are picked and placed", { timeout: 120_000 }, (dtype) => {
    if (name === "many") [dtype, "i32"].forEach(warmUp);
    const numbers = (count, salt) => arange(count).mul(salt).rem(101).sub(50);
    const values = (count, salt): any =>
      dtype === "bool"
        ? numbers(count, salt).gt(0)
        : dtype[0] === "c"
          ? numbers(count, salt).astype("c128").pow(2).astype(dtype)
          : numbers(count, salt).astype(dtype);
    const fresh = () =>
      values(2 * rows * cols, 7)
        .reshape(2 * cols, rows)
        .get({ step: -2 }).T;
    const mask = numbers(rows * cols, 13)
      .gt(10)
      .reshape(rows, cols);
    const chosen = [...mask.flatten()].flatMap((isChosen, k) => (isChosen ? [k] : []));
    const down = Array.from({ length: rows + 3 }, (_, k) => (k * 5) % rows);
    const across = Array.from({ length: cols }, (_, k) => (k * k) % cols);
    const same = (found, wanted) => expect(found.equals(wanted)).toBe(true);
    const [A, all] = [fresh(), (count) => [...Array(count).keys()]];

    same(
      A.get(mask),
      Vector.from(chosen.length, (k) => A.get(Math.floor(chosen[k] / cols), chosen[k] % cols), dtype),
    );
    same(A.flatten().take(mask.flatten()), A.get(mask));
    const long = values(rows * cols * 3, 7).get({ step: -3 });
    same(
      long.get(vector(chosen, "i32")),
      Vector.from(chosen.length, (k) => long.get(chosen[k]), dtype),
    );
    for (const outside of [-1, rows * cols]) {
      expect(() => long.get(vector([0, outside, ...chosen], "i32"))).toThrow(`Index ${outside} is outside`);
    }
    for (const [i, j] of [
      [down, across],
      [down, {}],
      [{}, across],
    ] as any) {
      const [is, js] = [Array.isArray(i) ? i : all(rows), Array.isArray(j) ? j : all(cols)];
      same(
        A.copy().get(i, j),
        Matrix.from(is.length, js.length, (r, c) => A.get(is[r], js[c]), dtype),
      );
      const source = values(is.length * js.length, 3).reshape(is.length, js.length);
      const [found, packed, wanted] = [fresh(), fresh().copy(), fresh()];
      for (const target of [found, packed]) target.set(i, j, source);
      is.forEach((r, a) => js.forEach((c, b) => wanted.set(r, c, source.get(a, b))));
      for (const target of [found, packed]) same(target, wanted);
    }
    const [found, wanted, source] = [fresh(), fresh(), values(chosen.length, 3)];
    found.set(mask, source);
    chosen.forEach((k, at) => wanted.set(Math.floor(k / cols), k % cols, source.get(at)));
    same(found, wanted);
  });
});

test("parts that share an element are never taken to lie apart, and interleaved ones are", () => {
  const A = arange(48).reshape(6, 8);
  const range = (size) =>
    fc.record({ start: fc.nat(size - 1), stop: fc.nat(size - 1), step: fc.constantFrom(1, 2, 3, -1, -2) });
  const part = fc.tuple(range(6), range(8), fc.boolean()).map(([i, j, flips]) => (flips ? A.get(i, j).T : A.get(i, j)));
  const share = (a, b) => [...a.flatten()].some((element) => [...b.flatten()].includes(element));
  fc.assert(
    fc.property(part, part, (a, b) => mayOverlap(a, b) || !share(a, b)),
    { seed: 5, numRuns: 2000 },
  );
  expect(mayOverlap(A.col(0), A.col(1))).toBe(false);
  expect(mayOverlap(A.get({}, { stop: 4 }), A.get({}, { start: 4 }))).toBe(false);
  expect(mayOverlap(A.get({}, { step: 2 }), A.get({}, { start: 1, step: 2 }))).toBe(false);
});

test("flatten, an open size in reshape, and the other diagonals", () => {
  const A = arange(6).reshape(-1, 3);
  expect(A.T.flatten().toArray()).toEqual([0, 3, 1, 4, 2, 5]);
  expect([A.reshape(3, -1).shape, A.reshape(-1).shape]).toEqual([[3, 2], [6]]);
  expect(() => A.reshape(-1, 4)).toThrow("6 elements cannot be shared out in 4s");
  expect(() => A.reshape(-1, -1)).toThrow(expect.objectContaining({ name: "DimensionError" }));
  expect([1, 2, 3, -1, -5].map((k) => A.diag(k).toArray())).toEqual([[1, 5], [2], [], [3], []]);
  A.diag(1).assign(vector([8, 9]));
  expect(A.toArray()).toEqual([
    [0, 8, 2],
    [3, 4, 9],
  ]);
});
