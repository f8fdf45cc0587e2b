/** The Lanczos method with thick restarts, after Wu and Simon, for a few eigenvectors of a Hermitian operator. */
import { copy, product } from "../../backend/algebra";
import { Block } from "../../backend/block";
import { arbitraryNumbers } from "../../backend/condition";
import { clear, sortedIndices, takeColumns } from "../../backend/elementary";
import type { FloatDType } from "../../core/dtype";
import { copyInto } from "../../loops/copy";
import { hermitianEigen } from "../eigenproblems/eigh";
import { combine, lengthOf, orthogonalize, realProduct } from "./columns";
import { numbersOf, type Operator } from "./operator";

/** Rounding in a product with the largest eigenvalue hides one that is this much smaller, until it has been set aside. */
const WIDEST_RANGE = 1e-3;
/** A missed eigenvector goes unnoticed with about this chance. */
const OVERSIGHT = 1e-5;
/** From this order, a product costs more than asking after each whether it was the last. */
const LARGE_ORDER = 20_000;

export interface Search {
  readonly apply: Operator;
  readonly order: number;
  readonly dtype: FloatDType;
  /** How many eigenvectors to find, under a third of the order. */
  readonly count: number;
  /** The best eigenvalues are the lowest, or the largest in magnitude. */
  readonly best: "lowest" | "dominant";
  /** Whether the operator solves a system. */
  readonly isInverse: boolean;
  readonly tolerance: number;
}

export interface Estimate {
  /** How many products it took. */
  readonly steps: number;
  /** The eigenvalues so far, the best first. */
  readonly values: readonly number[];
  /** Within this of the first, there is an eigenvalue. */
  readonly leadError: number;
  /** The largest relative residual. */
  readonly error: number;
  /** Valid until the search goes on. */
  vectors(): Block;
}

/** Eigenpairs of the projection on the basis, the best first. */
interface RitzPairs {
  readonly values: number[];
  readonly errors: number[];
  /** Their coordinates in the basis. */
  readonly weights: Block;
}

/** An orthonormal basis that grows by products, kept orthogonal to the eigenvectors that are `found`. */
class KrylovBasis {
  readonly found: number[] = [];
  readonly capacity: number;
  size = 0;
  steps = 0;
  /** The found vectors, then `size` of the basis, then the next one. */
  private readonly columns: Block;
  /** The projection, which is real. Its row `size` couples the basis to the next vector. */
  private readonly projection: Block;
  /**
   * For each of some supposed eigenvalues, the parts that its eigenvector would have along the basis, if its part along
   * the first vector were 1. They follow from the projection alone.
   */
  private ghosts: { value: number; parts: Float64Array }[] = [];
  private readonly arbitrary = arbitraryNumbers();

  constructor(private readonly search: Search) {
    this.capacity = Math.max(2 * search.count + 1, 20);
    this.columns = Block.blank(search.dtype, search.order, search.count + this.capacity + 1);
    this.projection = Block.zeros("f64", this.capacity + 1, this.capacity);
  }

  get foundVectors(): Block {
    return this.columns.sub(0, 0, this.columns.rows, this.found.length);
  }

  /** Starts again from an arbitrary vector. */
  begin(supposed: readonly number[]): void {
    this.size = 0;
    clear(this.projection);
    this.drawNext();
    this.ghosts = supposed.map((value) => ({ value, parts: new Float64Array(this.capacity + 1).fill(1) }));
  }

  /** No vector of length 1 has a part above 1, so a ghost that grows past the bound is not there. */
  get hasRuledOutGhosts(): boolean {
    const bound = Math.sqrt(this.search.order) / OVERSIGHT;
    return this.ghosts.every(({ parts }) => !(Math.abs(parts[this.size]) < bound));
  }

  extend(): void {
    const { projection, size } = this;
    const [v, w] = [this.column(size), this.column(size + 1)];
    this.search.apply(v, w);
    this.steps++;
    // Taking out the two large parts first leaves little for the full pass to cancel.
    if (size > 0) combine(w, 1, w, -projection.re(size, size - 1), this.column(size - 1));
    const along = realProduct(v, w);
    combine(w, 1, w, -along, v);
    const weights = Block.zeros(w.dtype, this.found.length + size + 1, 1);
    const length = orthogonalize(w, this.columns.sub(0, 0, w.rows, weights.rows), weights);
    projection.set(size, size, along + weights.re(weights.rows - 1, 0), 0);
    projection.set(size + 1, size, length, 0);
    for (const { value, parts } of this.ghosts) {
      let rest = value * parts[size];
      for (let i = 0; i <= size; i++) rest -= projection.re(size, i) * parts[i];
      parts[size + 1] = rest / length;
    }
    this.size++;
    if (length > 2 ** -900) combine(w, 1 / length, w);
    else this.drawNext();
  }

  ritzPairs(merit: (value: number) => number): RitzPairs {
    const { size, projection } = this;
    const square = copy(projection.sub(0, 0, size, size));
    for (let j = 0; j < size; j++) for (let i = 0; i < j; i++) square.set(i, j, square.re(j, i), 0);
    const { values, vectors, unit } = hermitianEigen("eigsh", square);
    const order = sortedIndices(size, (i, j) => merit(values[j]) - merit(values[i]));
    return {
      values: order.map((k) => values[k] * unit),
      errors: order.map((k) => Math.abs(projection.re(size, size - 1) * vectors.re(size - 1, k))),
      weights: takeColumns(vectors, order),
    };
  }

  ritzVectors({ weights }: RitzPairs, count: number): Block {
    const basis = this.columns.sub(0, this.found.length, this.columns.rows, this.size);
    return product(basis, Block.as(weights.sub(0, 0, this.size, count), basis.dtype));
  }

  /** Shrinks the basis to its `kept` best Ritz vectors. */
  restart(pairs: RitzPairs, kept: number): void {
    const { size, projection } = this;
    const coupling = projection.re(size, size - 1);
    copyInto(this.columns.sub(0, this.found.length, this.columns.rows, kept), this.ritzVectors(pairs, kept));
    copyInto(this.column(kept), this.column(size));
    clear(projection);
    for (let k = 0; k < kept; k++) {
      projection.set(k, k, pairs.values[k], 0);
      projection.set(kept, k, coupling * pairs.weights.re(size - 1, k), 0);
    }
    for (const { parts } of this.ghosts) {
      const old = parts.slice(0, size);
      parts[kept] = parts[size];
      for (let k = 0; k < kept; k++) parts[k] = old.reduce((sum, part, i) => sum + part * pairs.weights.re(i, k), 0);
    }
    this.size = kept;
  }

  /** Puts the best Ritz pairs among those found, from `place` on. The basis must then begin again. */
  setAside(pairs: RitzPairs, count: number, place: number): void {
    copyInto(this.columns.sub(0, place, this.columns.rows, count), this.ritzVectors(pairs, count));
    this.found.splice(place, count, ...pairs.values.slice(0, count));
    if (this.search.isInverse)
      for (let k = place; k < place + count; k++) this.purify(k, k + 1 === place + count ? this.found.length : k + 1);
  }

  /**
   * A nearly singular solve is accurate in direction but not in length, which the recurrence takes for parts along other
   * eigenvectors. One more solve all but removes those. It stays orthogonal to the rest of the first `settled` found.
   */
  private purify(k: number, settled: number): void {
    const [x, image] = [this.columns.col(k), this.column(0)];
    this.search.apply(x, image);
    clear(x);
    combine(x, 1 / orthogonalize(image, this.columns.sub(0, 0, x.rows, settled)), image);
  }

  private column(k: number): Block {
    return this.columns.col(this.found.length + k);
  }

  private drawNext(): void {
    const next = this.column(this.size);
    const numbers = numbersOf(next);
    for (let k = 0; k < numbers.length; k++) numbers[k] = this.arbitrary();
    orthogonalize(next, this.columns.sub(0, 0, next.rows, this.found.length + this.size));
    combine(next, 1 / lengthOf(next), next);
  }
}

/**
 * Yields an estimate at each restart, and returns the orthonormal eigenvectors. One starting vector shows only one
 * vector of a repeated eigenvalue, so once enough are found, the search begins again beside them, until it is sure
 * that none of the better ones has a twin.
 */
export function* lanczos(search: Search): Generator<Estimate, Block> {
  const { count, best, tolerance } = search;
  const merit = best === "lowest" ? (value: number): number => -value : Math.abs;
  const basis = new KrylovBasis(search);
  const { found } = basis;
  let largest = 0;
  // What an error is measured against. The floors are for zero eigenvalues, which for a square come out near ε².
  const scaleOf = (value: number): number =>
    (best === "lowest"
      ? Math.min(Math.abs(value) / WIDEST_RANGE + 1e-6 * largest, largest)
      : Math.abs(value) + 1e-15 * largest) || 1;
  const tieAt = (value: number): number =>
    10 * tolerance * scaleOf(value) + (best === "lowest" ? 16 * Number.EPSILON * largest : 0);

  for (;;) {
    const isComplete = found.length === count;
    const worst = isComplete ? sortedIndices(count, (i, j) => merit(found[i]) - merit(found[j]))[0] : found.length;
    const bar = isComplete ? merit(found[worst]) + tieAt(found[worst]) : -Infinity;
    const nextBest = found
      .map(merit)
      .reduce((least, value) => (value > bar ? Math.min(least, value) : least), Infinity);
    if (isComplete && nextBest === Infinity) return basis.foundVectors;
    basis.begin(!isComplete ? [] : best === "lowest" ? [-nextBest] : [-nextBest, nextBest]);

    for (const missing = Math.max(count - found.length, 1); ;) {
      basis.extend();
      const isFull = basis.size === basis.capacity;
      if (!isFull && (search.order < LARGE_ORDER || basis.size < missing)) continue;
      const pairs = basis.ritzPairs(merit);
      const { values, errors } = pairs;
      largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), largest);
      const isVisible = (value: number): boolean =>
        best === "lowest" || scaleOf(value) >= WIDEST_RANGE * scaleOf(values[0]);
      const wanted = values.slice(0, missing).filter(isVisible).length;
      const error = errors.slice(0, wanted).reduce((most, size, k) => Math.max(most, size / scaleOf(values[k])), 0);
      if (merit(values[0]) <= bar && (error <= tolerance || basis.hasRuledOutGhosts)) return basis.foundVectors;
      if (error <= tolerance) {
        basis.setAside(pairs, wanted, worst);
        break;
      }
      if (!isFull) continue;
      const open = count - found.length;
      yield {
        steps: basis.steps,
        values: [...found, ...values.slice(0, open)].sort((a, b) => merit(b) - merit(a)),
        leadError: found.length > 0 ? 0 : errors[0],
        error,
        vectors: () => joined(basis.foundVectors, basis.ritzVectors(pairs, open)),
      };
      basis.restart(pairs, wanted + Math.floor((basis.capacity - wanted) * 0.4));
    }
  }
}

function joined(left: Block, right: Block): Block {
  const both = Block.blank(left.dtype, left.rows, left.cols + right.cols);
  copyInto(both.sub(0, 0, left.rows, left.cols), left);
  copyInto(both.corner(0, left.cols), right);
  return both;
}
