import { describe, expect, test } from "vitest";
import * as g from "../../../src";
import { ELEMENT_FUNCTIONS } from "../../../src/functions/catalogue";
import { compiled, firstDifference, portable } from "./routes";

/** The bound that docs/performance.md states. */
const MOST_ULPS = 5;
const SPECIAL = [
  0,
  -0,
  1,
  -1,
  0.5,
  -0.5,
  2,
  2.5,
  -3,
  NaN,
  Infinity,
  -Infinity,
  5e-324,
  1e-310,
  1e-200,
  1e308,
  -1e308,
  -745,
  -720,
  709.5,
  710,
  2 ** 31,
  1e22,
  Math.PI,
  Math.PI / 2,
];

g.seed(5);
const ordinary = () =>
  g.concat(
    ...[0.3, 1, 3, 10, 100].map((scale) => g.randn(4000).mul(scale)),
    g.exp(g.randn(4000).mul(100)).mulEach(g.sign(g.randn(4000))),
    g.randn(2000).mul(1e-6).add(1),
  );
const special = g.vector(SPECIAL);
const [x, y] = [special.repeatRows(SPECIAL.length), special.repeatCols(SPECIAL.length)].map((grid) =>
  g.concat(grid.reshape(grid.size), ordinary()),
);

const ulp = (value) => Math.max(2 ** (Math.floor(Math.log2(Math.abs(value))) - 52), 5e-324);
const withinBound = (a, b) => Math.abs(a - b) <= MOST_ULPS * ulp(a) && a !== b && Number.isFinite(a);

const pairsOf = (re, im) =>
  g.Vector.wrap(
    Float64Array.from({ length: 2 * re.size }, (_, k) => (k % 2 ? im : re).get(k >> 1)),
    "c128",
  );

const METHODS = ["mulEach", "divEach", "powEach", "rem"];
const call = (name, args) => (METHODS.includes(name) ? args[0][name](args[1]) : g[name](...args));

describe("C agrees with JavaScript", () => {
  const real = [...ELEMENT_FUNCTIONS]
    .filter(([name]) => name !== "where")
    .map(([name, { arity, recipe }]) => [name, arity, recipe.elementary]);
  test.each([...real, ["powEach", 2, true], ["rem", 2, false]] as any)("on %s", (name, arity, isElementary) => {
    const work = () => call(name, [x, y, x.add(y)].slice(0, arity));
    expect(firstDifference(portable(work), compiled(work), isElementary ? withinBound : undefined)).toBeUndefined();
  });

  const singles = [x, y].map((v) =>
    g.concat(v, g.linspace(-110, 110, 4001), g.arange(3000).mul(Math.PI / 2)).astype("f32"),
  );
  const withinSingleBound = (a, b) => Math.abs(a - b) <= MOST_ULPS * Math.max(2 ** 29 * ulp(a), 2 ** -149) && a !== b;
  const inSingle = "exp expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh cbrt";
  test.each([...inSingle.split(" "), "atan2", "powEach"])("on %s in single precision", (name) => {
    const work = () => call(name, singles.slice(0, inSingle.includes(name) ? 1 : 2));
    expect(firstDifference(portable(work), compiled(work), withinSingleBound)).toBeUndefined();
  });

  const [z, w] = [pairsOf(x, y), pairsOf(y.slice([y.size - 1, -1, -1]), x)];
  test.each(["mulEach", "divEach"])("exactly on complex %s", (name) => {
    for (const dtype of ["c128", "c64"] as const) {
      const work = () => call(name, [z.astype(dtype), w.astype(dtype)]);
      expect(firstDifference(portable(work), compiled(work))).toBeUndefined();
    }
  });

  const complexOnes = [...ELEMENT_FUNCTIONS]
    .filter(([, { arity, recipe }]) => arity === 1 && recipe.complex)
    .map(([name]) => name);
  test.each([...complexOnes, "powEach"])("on complex %s, relative to the modulus", (name) => {
    const work = () => call(name, [z, g.complex(name === "powEach" ? 3 : 0)].slice(0, name === "powEach" ? 2 : 1));
    const [expected, found] = [portable(work), compiled(work)].map((v) => v.astype("c128").toTypedArray());
    const wrong = expected.findIndex((part, k) => {
      const size = Math.max(...[part, expected[k ^ 1]].filter(Number.isFinite).map(Math.abs));
      return !Object.is(part, found[k]) && !(Math.abs(part - found[k]) <= 2 * MOST_ULPS * ulp(size));
    });
    expect(wrong, `${z.get(Math.max(wrong, 0) >> 1)}: ${expected[wrong]}, ${found[wrong]}`).toBe(-1);
  });
});

test("results that are whole numbers come out whole", () => {
  const n = g.arange(1, 3001);
  const exponents = g.mod(n, 23);
  const tens = exponents.map((k) => Number(`1e${k}`));
  const cubes = n.mulEach(n).mulEach(n);
  compiled(() => {
    expect(n.neg().powEach(3).equals(cubes.neg())).toBe(true);
    expect(n.mulEach(n).powEach(0.5).equals(n)).toBe(true);
    expect(g.cbrt(cubes).equals(n)).toBe(true);
    expect(g.zeros(3000).add(10).powEach(exponents).equals(tens)).toBe(true);
    expect(g.log10(tens).equals(exponents)).toBe(true);
    expect(g.log2(g.zeros(3000).add(2).powEach(g.mod(n, 1000))).equals(g.mod(n, 1000))).toBe(true);
    expect(g.hypot(n.mul(3), n.mul(4)).equals(n.mul(5))).toBe(true);
    expect(
      g
        .gamma(exponents.add(2))
        .block(0, 21)
        .equals(g.cumprod(g.arange(2, 23))),
    ).toBe(true);
  });
});

test("integer powers wrap alike", () => {
  const [base, exponent] = [g.arange(-150, 150).astype("i32"), g.mod(g.arange(300), 40).astype("i32")];
  const work = () => base.powEach(exponent);
  expect(firstDifference(portable(work), compiled(work))).toBeUndefined();
});
