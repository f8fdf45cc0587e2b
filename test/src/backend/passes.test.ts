/** The passes in C must give what the loops in JavaScript give, to the last bit. */
import { afterAll, expect, test, vi } from "vitest";
import { FLOAT_TYPES, loadLibrary, randomPlain, randomStream, viewOf } from "../linalg/support";

afterAll(() => void vi.unstubAllEnvs());

async function resultsWith(native: boolean) {
  const g = await loadLibrary({ GRAMIAN_NATIVE: native ? undefined : "0" });
  const { Tiering } = await import("../../../src/loops/native/tiering");
  const { Block } = await import("../../../src/backend/block");
  const { bandOf, copyScaled, isHermitian, lineSums, mirrorLower } = await import("../../../src/backend/passes");
  let compiled = 0;
  const eagerly = <T>(run: () => T): T => {
    const spy = vi.spyOn(Tiering.prototype, "whenWorthIt").mockImplementation(function (this: any) {
      compiled += Number(this.now() !== undefined);
      return this.now();
    });
    const result = run();
    spy.mockRestore();
    return result;
  };
  const random = randomStream(9);
  const results: unknown[] = [];
  for (const dtype of FLOAT_TYPES) {
    for (const layout of ["block", "transposed block"] as const) {
      const A = viewOf(
        g,
        randomPlain(random, dtype, 45, 45).scaled((i, j) => (i - j <= 3 && j - i <= 17 ? 3 ** i : 0)),
        dtype,
        layout,
      );
      const [a, copy] = [Block.of(A), Block.blank(dtype, 45, 45)];
      eagerly(() => {
        expect([bandOf(a), isHermitian(a)]).toEqual([{ below: 3, above: 17 }, false]);
        expect(lineSums(a, 3, 17)[20]).toBeCloseTo(lineSums(a)[20], -2);
        results.push(lineSums(a), lineSums(a.T, 17, 3), copyScaled(a.rowStride === 1 ? a : a.T, copy));
        for (let k = 0; k < 45; k++) a.set(k, k, k, 0);
        mirrorLower(a);
        expect(isHermitian(a)).toBe(true);
        a.set(44, 30, 1, 0);
        expect(isHermitian(a)).toBe(false);
      });
      results.push(A.toTypedArray(), g.Matrix.over(copy).toTypedArray());
      if (dtype === "f64")
        results.push(eagerly(() => g.kron(A.block(0, 0, 4, 5), A.block(1, 1, 7, 19))).toTypedArray());
    }
  }
  expect(compiled > 0).toBe(native);
  return results;
}

test("the passes over dense matrices, and kron", async () => {
  expect(await resultsWith(true)).toEqual(await resultsWith(false));
}, 120_000);
