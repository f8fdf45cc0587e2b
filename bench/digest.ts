/** A result's length, its size, and a sum that depends on the order of its elements. */
export type Digest = [count: number, magnitude: number, weighted: number];

export function digestOf(values: ArrayLike<number>): Digest {
  let [magnitude, weighted] = [0, 0];
  for (let k = 0; k < values.length; k++) {
    magnitude += Math.abs(values[k]);
    weighted += values[k] * (1 + (k % 7));
  }
  return [values.length, magnitude, weighted];
}

/** A cell's function for the numbers of any result. A record stands for its first member, and a sparse matrix for a product. */
export const NUMBERS_OF = `function numbersOf(x: any): ArrayLike<number> {
  if (typeof x !== "object") return [Number(x)];
  if (x instanceof Complex) return [x.re, x.im];
  if (x instanceof SparseMatrix) return numbersOf(x.mul(1 + mod(arange(x.cols), 7)));
  if (Array.isArray(x)) return x.flat();
  return ArrayBuffer.isView(x) ? (x as any) : (x.toTypedArray?.() ?? numbersOf(Object.values(x)[0]));
}`;

/** Loose enough for iterations that add in different orders. */
export function agree(
  a: Digest,
  b: Digest,
  { extent, isSingle = false }: { extent?: "magnitude" | "size"; isSingle?: boolean } = {},
): boolean {
  const compared = extent === "size" ? [] : extent === "magnitude" ? [1] : [1, 2];
  return a[0] === b[0] && compared.every((k) => Math.abs(a[k] - b[k]) <= (isSingle ? 1e-3 : 1e-6) * a[1]);
}
