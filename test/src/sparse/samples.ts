import fc from "fast-check";
import { complex, Matrix, sparse } from "../../../src";

export const DTYPES = ["bool", "i32", "f32", "f64", "c64", "c128"];
export const dtypes = fc.constantFrom(...DTYPES);
export const sizes = fc.integer({ min: 0, max: 6 });
export const seeds = fc.integer({ min: 1, max: 2 ** 30 });

/** Seeded numbers from 0 to 1. */
export function generator(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** Small whole numbers, so that sums are exact in any order. */
export function element(random, dtype) {
  const part = () => Math.floor(random() * 7) - 3;
  if (dtype === "bool") return random() < 0.7;
  return dtype.startsWith("c") ? complex(part(), part()) : part();
}

/** A dense matrix, over half of it zeros; half the time a transposed view. */
export function mostlyZeros(random, rows, cols, dtype) {
  const make = (r, c) => Matrix.from(r, c, () => (random() < 0.45 ? element(random, dtype) : 0), dtype);
  return random() < 0.5 ? make(rows, cols) : make(cols, rows).T;
}

/** The same elements, sparse; half the time a transposed view. */
export const sparseOf = (random, A) => (random() < 0.5 ? A.toSparse() : A.T.toSparse().T);

/** The five-point stencil on an m×m grid, with central differences for a flow of strength `drift`. */
export function stencil(m, { centre = 4, drift = 0 } = {}) {
  const entries = [];
  for (let k = 0; k < m * m; k++) {
    entries.push([k, k, centre]);
    if (k % m > 0) entries.push([k, k - 1, -1 - drift], [k - 1, k, -1 + drift]);
    if (k >= m) entries.push([k, k - m, -1.25 - drift], [k - m, k, -1.25 + drift]);
  }
  return sparse(m * m, m * m, entries);
}

export function shuffled(random, n) {
  const order = Array.from({ length: n }, (_, i) => i);
  for (let i = n - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}
