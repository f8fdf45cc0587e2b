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

/** Loose enough for iterations that add in different orders. */
export function agree(a: Digest, b: Digest): boolean {
  return a[0] === b[0] && [1, 2].every((k) => Math.abs(a[k] - b[k]) <= 1e-6 * a[1]);
}
