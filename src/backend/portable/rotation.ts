/** The plane rotation that takes (x, y) to (r, 0). */
export interface Rotation {
  readonly c: number;
  readonly s: number;
  readonly r: number;
}

const SMALL = 2 ** -500;
export const ROUNDOFF = Number.EPSILON / 2;

export function rotationOf(x: number, y: number): Rotation {
  if (y === 0) return { c: 1, s: 0, r: x };
  const size = Math.abs(x) + Math.abs(y);
  // Scaling keeps the squares in range, and keeps c² + s² = 1 for subnormal numbers.
  const unit = size < SMALL || size > 1 / SMALL ? size : 1;
  x /= unit;
  y /= unit;
  const r = Math.sqrt(x * x + y * y);
  return { c: x / r, s: y / r, r: r * unit };
}

/** The eigenvalue of the symmetric [[a, b], [b, c]] that is nearer to c, for b other than 0. */
export function wilkinsonShift(a: number, b: number, c: number): number {
  const gap = (a - c) / 2;
  return c - b * (b / (gap + (gap < 0 ? -1 : 1) * Math.hypot(gap, b)));
}

/** The test of whether `e[k]`, which lies beside `d[k]` and `d[k + 1]` on a diagonal, can be taken for zero. */
export function negligibleTest(d: Float64Array, e: Float64Array): (k: number) => boolean {
  // The floor ends the iteration on elements so far below the rest that a step would lose them to underflow.
  const floor = [...d, ...e].reduce((largest, x) => Math.max(largest, Math.abs(x)), 0) * ROUNDOFF ** 2;
  return (k) => Math.abs(e[k]) <= ROUNDOFF * (Math.abs(d[k]) + Math.abs(d[k + 1])) + floor;
}
