import { expect, test } from "vitest";
import * as g from "../../../src";
import { runPython } from "../../support/python";

g.seed(2);
const HARD = [
  0,
  -0,
  1,
  2,
  3,
  -1,
  -2,
  0.5,
  -0.5,
  1 + 1e-9,
  2 - 1e-9,
  -1 + 1e-12,
  1e-300,
  -1e-20,
  26,
  171.5,
  172,
  -170.5,
  -200.5,
  1e300,
  Infinity,
  NaN,
];
const points = [...HARD, ...[0.5, 3, 12, 80].flatMap((scale) => g.randn(150).mul(scale).toArray())];
const texts = points.map((x) => (Object.is(x, -0) ? "-0" : String(x)));

const PEER = `
import json, sys, numpy as np
from scipy import special
x = np.array(list(map(float, json.load(sys.stdin))))
np.seterr(all="ignore")
results = dict(erf=special.erf(x), erfc=special.erfc(x), gamma=special.gamma(x), lgamma=special.gammaln(x), mod=np.mod(x, x[::-1]), clip=np.clip(x, x[::-1], 2))
print(json.dumps({name: [repr(float(y)).replace("inf", "Infinity") for y in values] for name, values in results.items()}))
`;
const peer = JSON.parse(runPython(PEER, { input: JSON.stringify(texts) }));
const EXTRA = { mod: (other) => [other], clip: (other) => [other, 2] };

test.each(Object.keys(peer))("%s agrees with NumPy or SciPy, on numbers and on arrays", (name) => {
  const extra = EXTRA[name] ?? (() => []);
  const ofArray = g[name](points, ...extra(points.toReversed()));
  points.forEach((x, k) => {
    const expected = Number(peer[name][k]);
    // SciPy's erfc loses digits in the tail, and its lgamma near the zeros.
    const allowed =
      name in EXTRA ? 0 : (name === "erfc" ? 1e-13 : 1e-14) * Math.abs(expected) + (name === "lgamma" ? 1e-15 : 1e-300);
    for (const found of [g[name](x, ...extra(points.at(-1 - k))), ofArray.get(k)]) {
      if (Number.isFinite(expected)) expect(Math.abs(found - expected), `at ${x}`).toBeLessThanOrEqual(allowed);
      else expect(found, `at ${x}`).toBe(expected);
    }
  });
});

test("factorials are whole, and lgamma keeps its digits near its zeros", () => {
  expect([1, 2, 6, 21].map((x) => g.gamma(x))).toEqual([1, 1, 120, 2432902008176640000]);
  const [euler, step] = [0.5772156649015329, 2 ** -50];
  expect(g.lgamma(1 + step) / step).toBeCloseTo(-euler, 14);
  expect(g.lgamma(2 + step) / step).toBeCloseTo(1 - euler, 14);
});

test("mod takes the divisor's sign, and % the dividend's", () => {
  const v = g.vector([-1, 4], "i32");
  expect([g.mod(v, 3), g.mod(v, -3), v.rem(3), g.mod(v, g.zeros(2, "i32"))].map((x) => x.toArray())).toEqual([
    [2, 1],
    [-1, -2],
    [-1, 1],
    [NaN, NaN],
  ]);
});
