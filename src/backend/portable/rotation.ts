/** The plane rotation that takes (x, y) to (r, 0). */
export interface Rotation {
  readonly c: number;
  readonly s: number;
  readonly r: number;
}

const SMALL = 2 ** -500;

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
