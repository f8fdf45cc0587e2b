import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as gramian from "../../../src";
import { ELEMENT_FUNCTIONS } from "../../../src/functions/catalogue";
import { anyMatrices, floats, SEEDED, snapshot } from "../../support/arrays";

const {
  arange,
  argmax,
  argsort,
  complex,
  concat,
  cumsum,
  diag,
  eye,
  full,
  hstack,
  linspace,
  Matrix,
  matrix,
  max,
  mean,
  median,
  min,
  ones,
  prod,
  rand,
  randn,
  round,
  seed,
  sort,
  std,
  sum,
  unique,
  variance,
  vector,
  vstack,
  where,
  zeros,
} = gramian;

describe("building", () => {
  test("the values decide the element type", () => {
    expect(
      [vector([1]), vector([1, complex(0, 1)]), vector([true]), vector([]), full(1, 1, complex(1))].map((v) => v.dtype),
    ).toEqual(["f64", "c128", "bool", "f64", "c128"]);
    expect(vector([1, complex(0, 1)]).toJSON()).toEqual([
      { re: 1, im: 0 },
      { re: 0, im: 1 },
    ]);
    expect(Matrix.from(2, 2, (i, j) => 2 * i + j, "i32").toArray()).toEqual([
      [0, 1],
      [2, 3],
    ]);
  });

  test("ranges", () => {
    expect(linspace(0, 0.3, 4).get(3)).toBe(0.3);
    expect(
      [linspace(2, 3, 1), linspace(-1.7e308, 1.7e308, 3), arange(3), arange(3, 0, -2), arange(3, 1)].map((v) =>
        v.toArray(),
      ),
    ).toEqual([[2], [-1.7e308, 0, 1.7e308], [0, 1, 2], [3, 1], []]);
  });

  test("stacking promotes, and takes a vector as a column or a row", () => {
    const v = vector([3, 4], "i32");
    expect(hstack(eye(2), v).toArray()).toEqual([
      [1, 0, 3],
      [0, 1, 4],
    ]);
    expect(vstack(v, diag(v)).toArray()).toEqual([
      [3, 4],
      [3, 0],
      [0, 4],
    ]);
    expect(snapshot(concat(v, vector([0.5], "f32")))).toEqual({ dtype: "f64", shape: [3], values: [3, 4, 0.5] });
  });

  test.each([
    [() => zeros(1e6, 1e6), "RangeError", "1000000×1000000"],
    [() => ones(3e9), "RangeError", "3000000000"],
    [() => eye(1e5), "RangeError", "100000×100000"],
    [() => arange(0, 1, 1e-12), "RangeError", "1000000000000"],
    [() => zeros(-1, 2), "DimensionError", "-1×2"],
    [() => rand(2.5), "DimensionError", "2.5"],
    [() => zeros([2, 3] as any), "TypeError", "argument of its own"],
    [() => zeros(2, 3, 4 as any), "DTypeError", "must be one of"],
    [() => matrix([[7, 8], [9]]), "DimensionError", "row 0 has 2 elements but row 1 has 1"],
    [() => matrix([1, 2] as any), "TypeError", "vector([1, 2])"],
    [() => vector([1, "2"] as any), "TypeError", "not a string"],
    [() => vector(new Array(2)), "TypeError", "undefined"],
    [() => vector([0.5], "i32"), "DTypeError", "0.5"],
    [() => hstack(eye(2), eye(3) as any), "DimensionError", "2×2 beside 3×3: 2 rows but 3"],
    [() => min(zeros(0)), "DimensionError", "at least 1"],
    [() => max(1 as any, 2 as any), "TypeError", "maximum(a, b)"],
    [() => max(ones(2), 2 as any), "TypeError", "no second argument"],
    [() => sum(eye(2), { axis: 0 } as any), "TypeError", "per"],
    [() => gramian.floor(complex(1) as any), "DTypeError", "real values"],
    [() => gramian.exp(new Float64Array(1) as any), "TypeError", "vector(values)"],
    [() => where(ones(2) as any, 1, 0), "DTypeError", "mask"],
    [() => sort(arange(3), ((a, b) => a > b) as any), "TypeError", "must return a number"],
  ])("a bad request names its cause: %s", (request, name, message) => {
    expect(request).toThrow(expect.objectContaining({ name, message: expect.stringContaining(message) }));
  });
});

test("a seed repeats its numbers, which have the right moments", () => {
  seed(7);
  const [uniform, normal] = [rand(100_000), randn(100_000)];
  seed(7);
  expect(rand(100_000).equals(uniform)).toBe(true);
  expect(
    [mean(uniform) - 0.5, variance(uniform) - 1 / 12, mean(normal), std(normal) - 1].filter(
      (error) => Math.abs(error) > 0.01,
    ),
  ).toEqual([]);
  expect(min(uniform) >= 0 && max(uniform) < 1).toBe(true);
});

test("a function of an array is the function of each element", () => {
  const names = [...ELEMENT_FUNCTIONS].filter(([, { arity }]) => arity === 1).map(([name]) => name);
  fc.assert(
    fc.property(anyMatrices(["f64"]), fc.constantFrom(...names), (A, name) => {
      expect(gramian[name](A).toArray()).toEqual(A.toArray().map((row) => row.map((x) => gramian[name](x))));
    }),
    SEEDED,
  );
  expect(round(vector([0.5, 1.5, 2.5, -0.5, -1.5])).toArray()).toEqual([0, 2, 2, -0, -2]);
});

describe("reductions", () => {
  test("per row and per column agree with reducing each line", () => {
    const names = "sum mean prod std variance median min max argmin argmax any all".split(" ");
    fc.assert(
      fc.property(anyMatrices(["bool", "i32", "f64"]), fc.constantFrom(...names), (A, name) => {
        fc.pre(A.size > 0);
        const reduce = gramian[name];
        const found = reduce(A, { per: "row" });
        expect(snapshot(reduce(A.T, { per: "col" }))).toEqual(snapshot(found));
        [...A].forEach((row, i) => {
          const [got, wanted] = [found.get(i), reduce(row)];
          const scale = Number(max(gramian.abs(row)));
          if (Number.isFinite(wanted) && Number.isFinite(scale))
            expect(Math.abs(got - wanted)).toBeLessThanOrEqual(1e-14 * scale);
          else expect(got).toBe(wanted);
        });
      }),
      SEEDED,
    );
  });

  test("known values", () => {
    const A = matrix([
      [3, 1, 2],
      [4, 6, 6],
    ]);
    expect([sum(A), mean(A.row(0)), prod(A), median(A), variance(A.row(0)), min(A), argmax(A)]).toEqual([
      22, 2, 864, 3.5, 1, 1, 4,
    ]);
    expect([sum(zeros(0)), mean(zeros(0)), std(ones(1)), max(vector([1, NaN, 2])), sum(A.gt(2))]).toEqual([
      0,
      NaN,
      NaN,
      NaN,
      4,
    ]);
    expect(sum(vector([complex(1, 2), 3]))).toEqual(complex(4, 2));
    expect(cumsum(A.row(0)).toArray()).toEqual([3, 4, 6]);
  });

  test("do not stall, wrap, cancel or overflow", () => {
    expect(sum(ones(2 ** 24 + 1000, "f32"))).toBe(2 ** 24 + 1000);
    expect(sum(vector([2 ** 31 - 1, 1], "i32"))).toBe(2 ** 31);
    expect(std(vector([1e9 + 1, 1e9 + 2, 1e9 + 3]))).toBe(1);
    expect(mean(vector([1.5e308, 1.5e308]))).toBe(1.5e308);
    expect(mean(full(1, 2, 1.5e308), { per: "row" }).get(0)).toBe(1.5e308);
    for (const scale of [2 ** 700, 2 ** -700]) expect(std(vector([1, 2, 3]).mul(scale))).toBe(scale);
  });
});

test("sorting is stable with NaN last, and agrees with argsort", () => {
  fc.assert(
    fc.property(fc.array(floats, { maxLength: 30 }), (values) => {
      const v = vector(values);
      const order = (key) =>
        values
          .map((_, k) => k)
          .sort((i, j) => Number(isNaN(values[i])) - Number(isNaN(values[j])) || key(values[i]) - key(values[j]) || 0);
      expect(argsort(v).toArray()).toEqual(order((x) => x));
      expect(sort(v).toArray()).toEqual(v.take(argsort(v)).toArray());
      expect(argsort(v, (a, b) => Math.trunc(a) - Math.trunc(b)).toArray()).toEqual(order(Math.trunc));
      expect(unique(v).size).toBe(new Set(values).size);
    }),
    SEEDED,
  );
  expect(unique(vector([complex(1, 2), 1, complex(1, 2)])).toArray()).toEqual([complex(1), complex(1, 2)]);
});

test("functions that keep zeros, and searches of the whole, agree between sparse and dense", () => {
  fc.assert(
    fc.property(anyMatrices(["bool", "i32", "f64"]), (A) => {
      fc.pre(A.size > 0 && !gramian.any(gramian.isnan(gramian.sqrt(gramian.abs(A)))));
      const S = A.toSparse();
      expect(gramian.sqrt(gramian.abs(S)).equals(gramian.sqrt(gramian.abs(A)))).toBe(true);
      for (const name of ["min", "max", "any", "all"]) expect(gramian[name](S)).toBe(gramian[name](A));
    }),
    SEEDED,
  );
  const S: any = eye(2).toSparse();
  for (const refused of [() => gramian.exp(S), () => std(S), () => max(S, { per: "row" })])
    expect(refused).toThrow(/toDense/);
});

test("a seed's numbers never change", () => {
  seed(1);
  expect([...rand(2), ...randn(2)]).toEqual([
    0.3946724931250869, 0.1477500889354657, 1.712940785003619, -0.9666994661982361,
  ]);
});

test.each([200_000, 50])("normal numbers are the first release's to the last bit, %i at a time", (count) => {
  seed(2);
  const hash = createHash("sha1");
  for (let k = 0; k < 200_000; k += count) hash.update(randn(count).toTypedArray());
  expect(hash.digest("hex")).toBe("8f44e29434b1b78b8681fc97298b2d2e7aa12066");
});

test("the rounding of the mean does not show in a variance", () => {
  expect(std(full(3, 2, 0.1), { per: "col" }).toArray()).toEqual([0, 0]);
  expect(variance(full(300, 300, 1e9 + 0.1))).toBe(0);
  expect(std(full(1, 7, complex(0.1, 0.7)))).toBe(0);
  expect(variance(vector([1, 2, 4]).add(1e15))).toBeCloseTo(7 / 3, 14);
});

test("std does not overflow where a deviation from the mean does", () => {
  const large = 1.5 * 2 ** 1023;
  expect(std(vector([large, -large, -large, -large]))).toBe(large);
});
