/** Random dense arrays of every element type, as awkward views into larger ones. */
import fc from "fast-check";
import { complex, Matrix } from "../../src";

export const DTYPES = ["bool", "i32", "f32", "f64", "c64", "c128"] as const;
export const SEEDED = { seed: 20261220, numRuns: 300 };

const SPECIAL = [0, -0, 1, -1, 0.5, 1.5, 2.5, -2.5, 2, NaN, Infinity, -Infinity, 1e-40, 1e38, 1e300];
export const floats = fc.oneof(
  { weight: 4, arbitrary: fc.integer({ min: -4000, max: 4000 }).map((k) => k / 700) },
  { weight: 1, arbitrary: fc.constantFrom(...SPECIAL) },
);

export function elements(dtype): fc.Arbitrary<any> {
  if (dtype === "bool") return fc.boolean();
  if (dtype === "i32") return fc.oneof(fc.integer({ min: -9, max: 9 }), fc.integer());
  return dtype[0] === "f" ? floats : fc.tuple(floats, floats).map(([re, im]) => complex(re, im));
}

export const LAYOUTS = ["packed", "transposed", "strided", "reversed"] as const;

/** The same elements in another layout. The padding is NaN where the type allows, to expose stray reads. */
export function laidOut(A, layout, Class = Matrix) {
  const { rows, cols, dtype } = A;
  if (layout === "packed") return A.copy();
  if (layout === "transposed") return A.T.copy().T;
  const padding = dtype === "bool" ? true : dtype === "i32" ? 777 : NaN;
  const whole: any = Class.from(2 * rows + 2, 3 * cols + 2, () => padding as never, dtype);
  const view =
    layout === "strided"
      ? whole.slice([1, 2 * rows + 1, 2], [1, 3 * cols + 1, 3])
      : whole.slice([rows, 0, -1], [cols, 0, -1]);
  return view.assign(A);
}

export function matrices(rows, cols, dtypes: readonly string[] = DTYPES): fc.Arbitrary<any> {
  return fc.constantFrom(...dtypes).chain((dtype) =>
    fc
      .tuple(fc.array(elements(dtype), { minLength: rows * cols, maxLength: rows * cols }), fc.constantFrom(...LAYOUTS))
      .map(([values, layout]) =>
        laidOut(
          Matrix.from(rows, cols, (i, j) => values[i * cols + j], dtype as any),
          layout,
        ),
      ),
  );
}

export const shapes = fc.tuple(fc.integer({ min: 0, max: 5 }), fc.constantFrom(0, 1, 2, 3, 4, 9, 20));
export const anyMatrices = (dtypes?) => shapes.chain(([rows, cols]) => matrices(rows, cols, dtypes));

/** What two equal results have in common, NaN and the sign of zero included. */
export const snapshot = (x) => (x?.dtype ? { dtype: x.dtype, shape: x.shape, values: [...x.toTypedArray()] } : x);
