/** Seeded test matrices, and checks that use arithmetic of their own rather than the code under test. */
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, vi } from "vitest";
import type * as gramian from "../../../src";

export type Library = Record<keyof typeof gramian, any>;
export type FloatType = "f32" | "f64" | "c64" | "c128";
export const FLOAT_TYPES: FloatType[] = ["f64", "c128", "f32", "c64"];
export const epsilonOf = (dtype: string) => (dtype === "f32" || dtype === "c64" ? 2 ** -23 : 2 ** -52);
export const isComplex = (dtype: string) => dtype.startsWith("c");

/** LAPACK's test suite passes a residual below this many times size × norm × epsilon. */
const THRESHOLD = 30;

/** A fresh copy of the library, which has picked its back end under these settings. */
export async function loadLibrary(env: Record<string, string | undefined>): Promise<Library> {
  vi.resetModules();
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const library = await import("../../../src");
  library.backend();
  return library;
}

/** Declares the tests once for each back end. `g` is filled in before they run. */
export function onBothBackends(declare: (g: Library) => void) {
  describe.each(["openblas", "portable"])("on %s", (name) => {
    const g = {} as Library;
    beforeAll(async () => {
      Object.assign(g, await loadLibrary({ GRAMIAN_NATIVE: name === "portable" ? "0" : undefined }));
      expect(g.backend().name, g.backend().linearAlgebra).toBe(name);
    });
    afterAll(() => void vi.unstubAllEnvs());
    declare(g);
  });
}

/** A plain complex matrix in double precision. */
export class Plain {
  readonly re: Float64Array;
  readonly im: Float64Array;

  constructor(
    readonly rows: number,
    readonly cols: number,
    element: (i: number, j: number) => number[] = () => [0],
  ) {
    this.re = new Float64Array(rows * cols);
    this.im = new Float64Array(rows * cols);
    for (let k = 0; k < rows * cols; k++) [this.re[k], this.im[k] = 0] = element(Math.floor(k / cols), k % cols);
  }

  /** From a matrix, or a vector as a column. */
  static of(value: any) {
    const isVector = value.shape.length === 1;
    return new Plain(value.shape[0], value.shape[1] ?? 1, (i, j) => {
      const x = isVector ? value.get(i) : value.get(i, j);
      return typeof x === "object" ? [x.re, x.im] : [Number(x)];
    });
  }

  static identity(n: number) {
    return new Plain(n, n, (i, j) => [Number(i === j)]);
  }

  at(i: number, j: number = 0) {
    return [this.re[i * this.cols + j], this.im[i * this.cols + j]];
  }

  get H(): Plain {
    return new Plain(this.cols, this.rows, (i, j) => [this.at(j, i)[0], -this.at(j, i)[1]]);
  }

  /** A column as a diagonal matrix. */
  get diagonal(): Plain {
    return new Plain(this.rows, this.rows, (i, j) => (i === j ? this.at(i) : [0]));
  }

  /** The Frobenius norm. */
  get norm() {
    return this.re.reduce((total, re, k) => Math.hypot(total, re, this.im[k]), 0);
  }

  times(other: Plain): Plain {
    expect(other.rows).toBe(this.cols);
    return new Plain(this.rows, other.cols, (i, j) => {
      let re = 0;
      let im = 0;
      for (let k = 0, p = i * this.cols, q = j; k < this.cols; k++, p++, q += other.cols) {
        re += this.re[p] * other.re[q] - this.im[p] * other.im[q];
        im += this.re[p] * other.im[q] + this.im[p] * other.re[q];
      }
      return [re, im];
    });
  }

  plus(other: Plain, weight: number = 1): Plain {
    expect([other.rows, other.cols]).toEqual([this.rows, this.cols]);
    return new Plain(this.rows, this.cols, (i, j) => this.at(i, j).map((x, part) => x + weight * other.at(i, j)[part]));
  }

  scaled(factor: (i: number, j: number) => number): Plain {
    return new Plain(this.rows, this.cols, (i, j) => this.at(i, j).map((x) => x * factor(i, j)));
  }

  every(test: (re: number, im: number, i: number, j: number) => boolean) {
    return this.re.every((re, k) => test(re, this.im[k], Math.floor(k / this.cols), k % this.cols));
  }
}

/** LAPACK's usual test of a residual, for a problem of this size and norm. */
export function expectResidual(actual: Plain, expected: Plain, dtype: string, size: number, norm: number) {
  const bound = THRESHOLD * Math.max(size, 1) * epsilonOf(dtype) * norm;
  expect(bound).toBeLessThan(Infinity);
  expect(actual.plus(expected, -1).norm).toBeLessThanOrEqual(bound);
}

export function expectOrthonormal(q: Plain, dtype: string) {
  expectResidual(q.H.times(q), Plain.identity(q.cols), dtype, q.rows, 1);
}

/** Uniform on (−1, 1). */
export function randomStream(seed: number) {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) + 0.5) / 2 ** 31;
  };
}

export function randomPlain(random: () => number, dtype: string, rows: number, cols: number) {
  return new Plain(rows, cols, () => [random(), isComplex(dtype) ? random() : 0]);
}

/** A product of three random reflections. */
export function randomUnitary(random: () => number, dtype: string, n: number) {
  let q = Plain.identity(n);
  for (let k = 0; k < 3 && n > 0; k++) {
    const v = randomPlain(random, dtype, n, 1);
    q = q.plus(q.times(v).times(v.H), -2 / v.norm ** 2);
  }
  return q;
}

/** A matrix whose kth singular value is `value(k)`. */
export function withSingularValues(
  random: () => number,
  dtype: string,
  rows: number,
  cols: number,
  value: (k: number) => number,
) {
  const middle = new Plain(rows, cols, (i, j) => [i === j ? value(i) : 0]);
  return randomUnitary(random, dtype, rows)
    .times(middle)
    .times(randomUnitary(random, dtype, cols));
}

export const KINDS = [
  "random",
  "ill-conditioned",
  "rank-deficient",
  "repeated",
  "graded",
  "huge",
  "tiny",
  "sparse",
  "constant",
] as const;
export type Kind = (typeof KINDS)[number];

export function plainOfKind(kind: Kind, random: () => number, dtype: string, rows: number, cols: number): Plain {
  const k = Math.min(rows, cols);
  const range = epsilonOf(dtype) > 1e-10 ? 1e30 : 1e295;
  const base = randomPlain(random, dtype, rows, cols);
  switch (kind) {
    case "random":
      return base;
    case "ill-conditioned":
      return withSingularValues(random, dtype, rows, cols, (i) => epsilonOf(dtype) ** ((i + 1) / k));
    case "rank-deficient":
      return randomPlain(random, dtype, rows, k >> 1).times(randomPlain(random, dtype, k >> 1, cols));
    case "repeated":
      return withSingularValues(random, dtype, rows, cols, (i) => 1 + (i % 2));
    case "graded": {
      const grades = Array.from({ length: rows + cols }, () => range ** (random() / 3));
      return base.scaled((i, j) => grades[i] * grades[rows + j]);
    }
    case "huge":
      return base.scaled(() => range);
    case "tiny":
      return base.scaled(() => 1 / range);
    case "sparse":
      return new Plain(rows, cols, () => [random() > 1 - 3 / (k + 1) ? Math.sign(random()) : 0]);
    case "constant":
      return new Plain(rows, cols, () => [1]);
  }
}

export const LAYOUTS = ["packed", "transposed", "block", "transposed block", "strided", "reversed"] as const;
export type Layout = (typeof LAYOUTS)[number];

/** A view with these elements. Whatever else is in its array is NaN, so a stray read spoils the result. */
export function viewOf(g: Library, plain: Plain, dtype: string, layout: Layout = "packed") {
  const { rows, cols } = plain;
  const padding = (r: number, c: number) => (/^[fc]/.test(dtype) ? g.full(r, c, NaN) : g.ones(r, c)).astype(dtype);
  const view = {
    packed: () => padding(rows, cols),
    transposed: () => padding(cols, rows).T,
    block: () => padding(rows + 3, cols + 2).block(2, 1, rows, cols),
    "transposed block": () => padding(cols + 3, rows + 2).block(2, 1, cols, rows).T,
    strided: () => padding(2 * rows + 1, 3 * cols + 1).slice([1, 2 * rows + 1, 2], [1, 3 * cols + 1, 3]),
    reversed: () => padding(rows + 1, cols + 1).slice([rows, 0, -1], [cols, 0, -1]),
  }[layout]();
  plain.every((re, im, i, j) => {
    view.set(i, j, isComplex(dtype) ? g.complex(re, im) : dtype === "bool" ? re !== 0 : re);
    return true;
  });
  return view;
}

/** Tiny sizes, which never leave the portable code, and sizes past its blocking. */
export const sizes = fc.oneof(
  fc.integer({ min: 0, max: 4 }),
  fc.integer({ min: 5, max: 16 }),
  fc.integer({ min: 17, max: 40 }),
);

export interface Sample {
  random: () => number;
  dtype: FloatType;
  kind: Kind;
  layout: Layout;
  rows: number;
  cols: number;
}

/** `GRAMIAN_TEST_RUNS` asks for a longer search. */
export function forSamples(check: (sample: Sample) => void, kinds: readonly Kind[] = KINDS, runs: number = 120) {
  const samples = fc.record({
    seed: fc.integer(),
    dtype: fc.constantFrom(...FLOAT_TYPES),
    kind: fc.constantFrom(...kinds),
    layout: fc.constantFrom(...LAYOUTS),
    rows: sizes,
    cols: sizes,
  });
  fc.assert(
    fc.property(samples, ({ seed, ...sample }) => check({ ...sample, random: randomStream(seed) })),
    { seed: 20, numRuns: Number(process.env.GRAMIAN_TEST_RUNS ?? runs), endOnFailure: true },
  );
}

/** A third as many, for a law that takes several decompositions to check. */
export const forFewSamples = (check: (sample: Sample) => void, kinds?: readonly Kind[]) => forSamples(check, kinds, 40);
