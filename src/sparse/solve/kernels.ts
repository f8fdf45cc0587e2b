/**
 * Loops over the pieces of fronts, most of which are far too small to repay a call to the dense back end. A piece M has
 * `rows`×`cols` numbers of `values`, from `start` on, with rows `stride` apart.
 */

/** From this length, a block copy repays the view that it needs. */
const LONG_RUN = 64;

/** Copies `count` numbers, and returns where they end in `target`. */
export function copyRun(source: Float64Array, from: number, count: number, target: Float64Array, to: number): number {
  if (count >= LONG_RUN) target.set(source.subarray(from, from + count), to);
  else for (let k = 0; k < count; k++) target[to + k] = source[from + k];
  return to + count;
}

/** `work[to…] -= M · work[from…]`. Four rows at a time share each load, and keep four sums in flight. */
export function subtractProduct(
  values: Float64Array,
  start: number,
  stride: number,
  rows: number,
  cols: number,
  work: Float64Array,
  from: number,
  to: number,
): void {
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let j = 0, at = start + i * stride; j < cols; j++, at++) {
      const known = work[from + j];
      first += values[at] * known;
      second += values[at + stride] * known;
      third += values[at + 2 * stride] * known;
      fourth += values[at + 3 * stride] * known;
    }
    work[to + i] -= first;
    work[to + i + 1] -= second;
    work[to + i + 2] -= third;
    work[to + i + 3] -= fourth;
  }
  for (; i < rows; i++) {
    let total = 0;
    for (let j = 0, at = start + i * stride; j < cols; j++) total += values[at + j] * work[from + j];
    work[to + i] -= total;
  }
}

/** `work[to…] -= Mᵀ · work[from…]`. */
export function subtractTransposedProduct(
  values: Float64Array,
  start: number,
  stride: number,
  rows: number,
  cols: number,
  work: Float64Array,
  from: number,
  to: number,
): void {
  let i = 0;
  for (; i + 4 <= rows; i += 4) {
    const first = work[from + i];
    const second = work[from + i + 1];
    const third = work[from + i + 2];
    const fourth = work[from + i + 3];
    for (let j = 0, at = start + i * stride; j < cols; j++, at++) {
      work[to + j] -=
        values[at] * first +
        values[at + stride] * second +
        (values[at + 2 * stride] * third + values[at + 3 * stride] * fourth);
    }
  }
  for (; i < rows; i++) {
    const known = work[from + i];
    for (let j = 0, at = start + i * stride; j < cols; j++) work[to + j] -= values[at + j] * known;
  }
}
