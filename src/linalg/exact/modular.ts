/** Exact determinants and ranks of integer matrices, from their images modulo enough primes. */

/** Whole numbers in row-major order. */
export interface WholeMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly values: Float64Array;
}

/** A sum of 128 products of residues below this is exact in a double, so an element is reduced only when it is used. */
const PRIME_LIMIT = 2 ** 23;
/** The most elements for which integer matrices are treated exactly. The shorter side is then at most 128. */
export const MOST_EXACT_ELEMENTS = 128 ** 2;

const primes: number[] = [];

function primeAt(index: number): number {
  for (let candidate = (primes.at(-1) ?? PRIME_LIMIT + 1) - 2; primes.length <= index; candidate -= 2) {
    let divisor = 3;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor += 2;
    if (divisor * divisor > candidate) primes.push(candidate);
  }
  return primes[index];
}

/** The residue of least magnitude, or nearly so. */
const reduced = (x: number, prime: number): number => x - prime * Math.floor(x / prime + 0.5);

function inverseModulo(x: number, prime: number): number {
  let result = 1;
  for (let exponent = prime - 2; exponent > 0; exponent >>= 1, x = reduced(x * x, prime)) {
    if (exponent & 1) result = reduced(result * x, prime);
  }
  return result;
}

function eliminateModulo({ rows, cols, values }: WholeMatrix, prime: number): { rank: number; determinant: number } {
  const a = values.map((value) => reduced(value, prime));
  let rank = 0;
  let determinant = 1;
  for (let j = 0; j < cols && rank < rows; j++) {
    let found = -1;
    for (let i = rows - 1; i >= rank; i--) if ((a[i * cols + j] = reduced(a[i * cols + j], prime)) !== 0) found = i;
    if (found < 0) {
      determinant = 0;
      continue;
    }
    const top = rank * cols;
    for (let k = j; k < cols; k++) {
      const value = reduced(a[found * cols + k], prime);
      a[found * cols + k] = a[top + k];
      a[top + k] = value;
    }
    determinant = reduced(determinant * (found === rank ? a[top + j] : -a[top + j]), prime);
    const inverse = inverseModulo(a[top + j], prime);
    for (let row = top + cols; row < a.length; row += cols) {
      const multiplier = reduced(a[row + j] * inverse, prime);
      if (multiplier !== 0) for (let k = j + 1; k < cols; k++) a[row + k] -= multiplier * a[top + k];
    }
    rank++;
  }
  return { rank, determinant };
}

/** How many primes have a product above twice any minor of the given order, by Hadamard's bound. */
function primesFor({ rows, cols, values }: WholeMatrix, order: number): number {
  const bits = new Float64Array(rows).map((_, i) => {
    let squares = 0;
    for (let k = i * cols; k < (i + 1) * cols; k++) squares += values[k] ** 2;
    return Math.log2(Math.max(squares, 1)) / 2;
  });
  const largest = bits.sort().subarray(Math.max(rows - order, 0));
  return Math.ceil(largest.reduce((total, count) => total + count, 2) / (Math.log2(PRIME_LIMIT) - 0.01));
}

export function exactDeterminant(a: WholeMatrix): bigint {
  let [value, modulus] = [0n, 1n];
  for (let k = 0, count = primesFor(a, a.rows); k < count; k++) {
    // The Chinese remainder theorem, one prime at a time.
    const prime = primeAt(k);
    const residueOf = (x: bigint): number => Number(x % BigInt(prime));
    const gap = eliminateModulo(a, prime).determinant - residueOf(value);
    value += modulus * BigInt(reduced(gap * inverseModulo(residueOf(modulus), prime), prime));
    modulus *= BigInt(prime);
  }
  return value;
}

/** A prime can only hide a minor that is not zero, and not all of them can hide the same one. */
export function exactRank(a: WholeMatrix): number {
  let rank = 0;
  for (let k = 0; rank < Math.min(a.rows, a.cols) && k < primesFor(a, rank + 1); k++) {
    rank = Math.max(rank, eliminateModulo(a, primeAt(k)).rank);
  }
  return rank;
}
