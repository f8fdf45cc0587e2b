import fc from "fast-check";
import { expect, test } from "vitest";
import {
  abs,
  acos,
  acosh,
  asin,
  asinh,
  atan,
  atanh,
  complex,
  cos,
  cosh,
  exp,
  expm1,
  log,
  log1p,
  round,
  sign,
  sin,
  sinh,
  sqrt,
  tan,
  tanh,
  vector,
} from "../../../src";
import { SEEDED } from "../../support/arrays";

const part = fc.integer({ min: -3000, max: 3000 }).map((k) => k / 997 + 1e-3);
const numbers = fc.tuple(part, part).map(([re, im]) => complex(re, im));
const near = (z, w) => expect(z.sub(w).abs()).toBeLessThan(1e-12 * (1 + abs(w)));

test("complex functions obey their identities", () => {
  fc.assert(
    fc.property(numbers, numbers, (z, w) => {
      near(z.mul(w).div(w), z);
      near(sqrt(z).pow(2), z);
      near(exp(log(z)), z);
      near(z.pow(w), exp(w.mul(log(z))));
      near(z.pow(-3).mul(z.pow(3)), 1);
      near(cos(z).add(complex(0, 1).mul(sin(z))), exp(complex(0, 1).mul(z)));
      near(cosh(z).add(sinh(z)), exp(z));
      near(tan(z).mul(cos(z)), sin(z));
      near(tanh(z).mul(cosh(z)), sinh(z));
      near(expm1(z), exp(z).sub(1));
      near(log1p(z), log(z.add(1)));
      for (const [forth, back] of [
        [sin, asin],
        [cos, acos],
        [tan, atan],
        [sinh, asinh],
        [cosh, acosh],
        [tanh, atanh],
      ]) {
        near(forth(back(z)), z);
      }
    }),
    SEEDED,
  );
});

test("extreme parts neither overflow nor turn into NaN", () => {
  expect(complex(1e300, 1e300).div(complex(1e300, 1e300))).toEqual(complex(1, 0));
  expect(sqrt(complex(0, 1.6e308)).re / Math.sqrt(0.8e308)).toBeCloseTo(1, 14);
  expect(complex(1e308, 1e308).div(complex(1e308, 1e308))).toEqual(complex(1, 0));
  expect(log(complex(1.5e308, 1.5e308)).re).toBeCloseTo(Math.log(1.5e308) + Math.LN2 / 2, 12);
  expect(exp(complex(710, 1.5)).re / (Math.exp(700) * Math.cos(1.5))).toBeCloseTo(Math.exp(10), 8);
  expect(asinh(complex(1e300, 0)).re).toBeCloseTo(Math.asinh(1e300), 12);
  near(atan(complex(1e10, 0)), Math.atan(1e10));
  near(sign(complex(1.5e308, 1.5e308)), complex(Math.SQRT1_2, Math.SQRT1_2));
  for (const nearZero of [expm1, log1p, asin, atan, asinh, atanh]) {
    near(nearZero(complex(1e-20, -2e-20)).mul(1e20), complex(1, -2));
  }
  expect(tanh(complex(1000, 1)).re).toBe(1);
  expect(
    vector([complex(Infinity, 1)])
      .mul(2)
      .get(0),
  ).toEqual(complex(Infinity, 2));
});

test("the branch cut follows the sign of zero", () => {
  expect(sqrt(complex(-4, 0))).toEqual(complex(0, 2));
  expect(sqrt(complex(-4, -0))).toEqual(complex(0, -2));
  for (const side of [1, -1]) {
    near(asin(complex(2, side * 0)), complex(Math.PI / 2, side * Math.acosh(2)));
    near(acos(complex(2, side * 0)), complex(0, -side * Math.acosh(2)));
    near(acosh(complex(-2, side * 0)), complex(Math.acosh(2), side * Math.PI));
    near(atanh(complex(2, side * 0)), complex(Math.atanh(0.5), (side * Math.PI) / 2));
  }
});

test("round takes each part on its own", () => {
  expect(round(vector([complex(1.5, -2.5)], "c64")).toArray()).toEqual([complex(2, -2)]);
});

test("a complex number prints, serialises and refuses native arithmetic", () => {
  expect(`${complex(1, -2)}`).toBe("1 - 2i");
  expect(JSON.stringify(complex(1, -2))).toBe('{"re":1,"im":-2}');
  expect(() => (complex(1, 2) as any) * 2).toThrow(/complex number as a plain number/);
  expect(complex(0, 1).mul(vector([2]) as any)).toMatchObject({ dtype: "c128" });
});
