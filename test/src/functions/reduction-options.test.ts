import fc from "fast-check";
import { expect, test } from "vitest";
import * as g from "../../../src";
import { REDUCTIONS } from "../../../src/functions/catalogue";
import { SEEDED, snapshot } from "../../support/arrays";

const { complex, cumprod, cumsum, matrix, norm, std, variance, vector } = g;
const SCANS = ["cumsum", "cumprod"];
const NAMES = [...REDUCTIONS.keys()].filter((name) => !SCANS.includes(name));
const skipNaN = true;

const gappy = fc.integer({ min: 1, max: 6 }).chain((cols) =>
  fc.array(fc.array(fc.constantFrom(NaN, NaN, 0, 1, -2, 3, 0.5, Infinity), { minLength: cols, maxLength: cols }), {
    minLength: 1,
    maxLength: 5,
  }),
);

test.each(NAMES)("%s with skipNaN is that of the other elements", (name) => {
  const ofRest = (line) => {
    const rest = line.filter((x) => !Number.isNaN(x));
    if (rest.length === 0 && /min|max/.test(name)) return NaN;
    const value = g[name](vector(rest));
    return name.startsWith("arg") ? line.indexOf(rest[value]) : value;
  };
  fc.assert(
    fc.property(gappy, (rows) => {
      const [A, expected] = [matrix(rows), rows.map(ofRest)];
      if (name.startsWith("arg") && expected.some(Number.isNaN)) {
        expect(() => g[name](A, { per: "row", skipNaN })).toThrow("not NaN in each row");
        return;
      }
      expect(g[name](A, { skipNaN })).toBe(ofRest(rows.flat()));
      expect(g[name](A, { per: "row", skipNaN }).toArray()).toEqual(expected);
      expect(g[name](A.T, { per: "col", skipNaN }).toArray()).toEqual(expected);
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test("skipNaN on complex, whole-number, sparse and large arrays", () => {
  const z = vector([complex(1, 2), complex(NaN, 1), complex(3, NaN), complex(3, 0)]);
  expect([g.mean(z, { skipNaN }), g.prod(z, { skipNaN }), variance(z, { skipNaN })]).toEqual([
    complex(2, 1),
    complex(3, 6),
    4,
  ]);
  expect(g.min(vector([2, 1], "i32"), { skipNaN })).toBe(1);
  const A = matrix([
    [NaN, 0, 4],
    [-1, 0, 2],
  ]);
  for (const name of ["sum", "mean", "min", "max", "any", "all", "norm"])
    expect(g[name](A.toSparse(), { skipNaN }), name).toBe(g[name](A, { skipNaN }));
  expect(g.mean(A.toSparse(), { per: "row", skipNaN }).allClose(vector([2, 1 / 3]))).toBe(true);
  const large = g.arange(20_000).reshape(200, 100).T;
  large.set(0, 0, NaN);
  large.set(99, 199, NaN);
  expect(["mean", "min", "argmin", "argmax"].map((name) => g[name](large, { skipNaN }))).toEqual([
    9999.5,
    1,
    200,
    98 * 200 + 199,
  ]);
});

test("ddof", () => {
  expect([std([1, 3], { ddof: 0 }), variance([1, 3]), variance([1, 3], { ddof: 2 }), std([5], { ddof: 0 })]).toEqual([
    1,
    2,
    NaN,
    0,
  ]);
  expect(
    variance(
      [
        [1, 2],
        [NaN, 4],
        [3, 6],
      ],
      { per: "col", ddof: 0, skipNaN },
    ).toArray(),
  ).toEqual([1, 8 / 3]);
});

test("running totals go along a vector, rows or columns", () => {
  const A = matrix(
    [
      [1, 2],
      [NaN, 4],
    ],
    "f32",
  );
  expect(snapshot(cumsum(A, { per: "col" }))).toEqual(
    snapshot(
      matrix(
        [
          [1, 2],
          [NaN, 6],
        ],
        "f32",
      ),
    ),
  );
  expect(cumprod(A, { per: "row", skipNaN }).toArray()).toEqual([
    [1, 2],
    [1, 4],
  ]);
  expect(cumprod(vector([complex(0, 1), complex(0, 1), 2])).equals(vector([complex(0, 1), -1, -2]))).toBe(true);
  expect([cumsum([]).shape, cumsum(g.zeros(0, 3), { per: "col" }).shape]).toEqual([[0], [0, 3]]);
  expect(cumsum(vector([2 ** 31 - 1, 1], "i32")).get(1)).toBe(2 ** 31);
});

test("norm of each line, in any order and at any scale", () => {
  const A = matrix([
    [3, -4],
    [0, 0],
    [3 * 2 ** 700, 4 * 2 ** 700],
    [3 * 2 ** -700, 4 * 2 ** -700],
  ]);
  expect(norm(A, { per: "row" }).toArray()).toEqual([5, 0, 5 * 2 ** 700, 5 * 2 ** -700]);
  for (const order of [1, 3, Infinity])
    expect(norm(A.T, order, { per: "col" }).toArray()).toEqual([...A].map((row) => norm(row, order)));
  expect(snapshot(norm(matrix([[complex(3, 4)]], "c64"), { per: "col" }))).toEqual(snapshot(vector([5], "f32")));
  expect(
    norm(
      [
        [1, NaN],
        [2, 1],
      ],
      1,
      { skipNaN },
    ),
  ).toBe(3);
});

test("each line of a spread is as careful as a vector's", () => {
  const large = 1.5 * 2 ** 1023;
  const A = matrix([
    [1, 2, 3, 4],
    [0.1, 0.1, 0.1, 0.1],
    [large, -large, -large, -large],
    [2 ** -700, 0, 0, 0],
  ]);
  expect(std(A, { per: "row" }).toArray()).toEqual([...A].map((row) => std(row)));
});

test("plain arrays stand for vectors and matrices", () => {
  expect([
    g.sum([1, 2]),
    g.any([false, true]),
    g.argmax([
      [1, 5],
      [2, 3],
    ]),
  ]).toEqual([3, true, 1]);
  expect(g.where([true, false], [1, 2], 0).toArray()).toEqual([1, 0]);
  expect(g.maximum([[1, 5]], [[2, 3]]).toArray()).toEqual([[2, 5]]);
});

test.each([
  [() => g.sum([1], { skipNan: true } as any), 'no option "skipNan"'],
  [() => g.sum([1], { ddof: 0 } as any), 'no option "ddof"'],
  [() => std([1], { ddof: -1 }), "ddof of std must be a number, 0 or more"],
  [() => g.max([[1]], { per: "column" } as any), '"row", "col"'],
  [() => g.mean([1], { per: "row" } as any), "leave out { per }"],
  [() => cumsum(g.eye(2) as any), '{ per: "row" } or { per: "col" }'],
  [() => g.max(g.zeros(2, 0), { per: "row" }), "at least 1 element"],
  [() => norm(g.eye(2), "fro" as any, { per: "row" }), "from 1 to Infinity, not fro"],
  [() => norm(g.eye(2).toSparse() as any, { per: "row" }), "toDense"],
  [() => g.erf(complex(1) as any), "real values"],
  [() => g.clip([1, 2], [1, 2, 3] as any, 4), "the lengths differ"],
])("a misuse names its cause: %s", (misuse, message) => {
  expect(misuse).toThrow(message);
});
