import fc from "fast-check";
import { expect, test } from "vitest";
import { abs, complex, cos, cosh, exp, log, sin, sinh, sqrt, tan, tanh, vector } from "../../../src";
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
    }),
    SEEDED,
  );
});

test("extreme parts neither overflow nor turn into NaN", () => {
  expect(complex(1e300, 1e300).div(complex(1e300, 1e300))).toEqual(complex(1, 0));
  expect(sqrt(complex(0, 1.6e308)).re / Math.sqrt(0.8e308)).toBeCloseTo(1, 14);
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
});

test("a complex number prints, serialises and refuses native arithmetic", () => {
  expect(`${complex(1, -2)}`).toBe("1 - 2i");
  expect(JSON.stringify(complex(1, -2))).toBe('{"re":1,"im":-2}');
  expect(() => (complex(1, 2) as any) * 2).toThrow(/complex number as a plain number/);
  expect(complex(0, 1).mul(vector([2]) as any)).toMatchObject({ dtype: "c128" });
});
