import { expect, test } from "vitest";
import { arange, bincount, choice, max, min, permutation, randint, seed, shuffle, sort, unique } from "../../../src";

/** Whether counts are within five standard deviations of their chances. */
const fits = (counts: number[], chances: number[]) => {
  const total = counts.reduce((a, b) => a + b);
  return chances.every((p, k) => Math.abs(counts[k] - total * p) <= 5 * Math.sqrt(total * p * (1 - p)));
};

test("randint covers its range evenly, and leaves out its end", () => {
  seed(1);
  expect(fits(bincount(randint(2, 6, 100_000)).toArray(), [0, 0, 0.25, 0.25, 0.25, 0.25])).toBe(true);
  const wide = randint(-(2 ** 31), 2 ** 31, 30, 40);
  expect([wide.dtype, wide.shape, min(wide) < -2e9, max(wide) > 2e9]).toEqual(["i32", [30, 40], true, true]);
  expect(randint(-3, -2)).toBe(-3);
});

test("every order of three is as likely", () => {
  seed(2);
  const codes = Array.from({ length: 6000 }, () => permutation(3).toArray().join(""));
  const counts = [...new Set(codes)].map((code) => codes.filter((other) => other === code).length);
  expect(fits(counts, Array(6).fill(1 / 6))).toBe(true);
  expect(sort(permutation(100_000)).equals(arange(100_000))).toBe(true);
});

test("shuffle copies, and moves whole rows with their names", () => {
  seed(3);
  const A = arange(40).reshape(20, 2).withColumnNames(["a", "b"]);
  const B = shuffle(A);
  expect([B.equals(A), B.columnNames, sort(B, { per: "col" }).equals(A)]).toEqual([false, ["a", "b"], true]);
  expect(B.col(1).equals(B.col(0).add(1))).toBe(true);
});

test("choice follows its chances, with and without replacing", () => {
  seed(4);
  const p = [2, 0, 1, 1];
  expect(fits(bincount(choice(4, 100_000, { p })).toArray(), [0.5, 0, 0.25, 0.25])).toBe(true);
  const pairs = Array.from({ length: 3000 }, () => choice(4, 2, { p, replace: false }).toArray());
  expect(fits(bincount(pairs.map(([first]) => first)).toArray(), [0.5, 0, 0.25, 0.25])).toBe(true);
  expect(pairs.some(([first, second]) => first === second || second === 1)).toBe(false);
  expect(unique(choice(arange(100), 60, { replace: false })).size).toBe(60);
  expect(choice(["a", "b"], { p: [0, 1] })).toBe("b");
});

test("a seed gives these numbers in every release", () => {
  seed(5);
  const drawn = [randint(0, 100, 3), permutation(4), choice(50, 3), choice(3, 3, { p: [1, 2, 3], replace: false })];
  expect(drawn.map((v) => v.toArray())).toEqual([
    [78, 72, 68],
    [3, 2, 0, 1],
    [6, 39, 48],
    [2, 0, 1],
  ]);
});

test.each([
  [() => randint(3, 3), "low < high"],
  [() => randint(0, 2 ** 32), "that i32 can hold"],
  [() => choice(3, 4, { replace: false }), "Cannot draw 4 of 3 elements without replacing them."],
  [() => choice([]), "Cannot draw 1 of 0 elements."],
  [() => choice(2, 1, { p: [1] }), "2 elements to draw from, but 1 chances"],
  [() => choice(2, 1, { p: [-1, 2] }), "not negative"],
  [() => choice(2, 2, { p: [0, 2], replace: false }), "at least 2 above 0"],
])("misuse %#", (call, words) => expect(call).toThrow(words));
