import type { Compressed } from "../compressed";

const NONE = -1;

/**
 * Gives each row a column of its own, so that the product of the chosen entries is as large as possible: an assignment
 * problem, solved by shortest augmenting paths as Duff and Koster propose. `a` is real and square.
 * Returns the row of each column, or `undefined` if the pattern alone makes the matrix singular.
 */
export function heaviestMatching(a: Compressed<Float64Array>): Int32Array | undefined {
  const assignment = new Assignment(a);
  for (const row of assignment.matchGreedily()) if (!assignment.augment(row)) return undefined;
  return assignment.rowOf;
}

/** A binary heap of columns by distance. A column is pushed again when its distance falls. */
class ColumnHeap {
  private readonly columns: number[] = [];
  private readonly distances: number[] = [];
  size = 0;

  get least(): number {
    return this.size > 0 ? this.distances[0] : Infinity;
  }

  push(column: number, distance: number): void {
    const { columns, distances } = this;
    let at = this.size++;
    for (let above = (at - 1) >> 1; at > 0 && distances[above] > distance; at = above, above = (at - 1) >> 1) {
      columns[at] = columns[above];
      distances[at] = distances[above];
    }
    columns[at] = column;
    distances[at] = distance;
  }

  pop(): number {
    const { columns, distances } = this;
    const top = columns[0];
    const last = --this.size;
    let at = 0;
    for (let below = 1; below < last; at = below, below = 2 * at + 1) {
      if (below + 1 < last && distances[below + 1] < distances[below]) below++;
      if (distances[below] >= distances[last]) break;
      columns[at] = columns[below];
      distances[at] = distances[below];
    }
    columns[at] = columns[last];
    distances[at] = distances[last];
    return top;
  }
}

/** Prices keep `cost − rowPrice − columnPrice` non-negative on every entry, and zero on the matched ones. */
class Assignment {
  readonly rowOf: Int32Array;
  private readonly columnOf: Int32Array;
  private readonly costs: Int32Array;
  private readonly rowPrice: Float64Array;
  private readonly columnPrice: Float64Array;
  private readonly distance: Float64Array;
  private readonly reachedFrom: Int32Array;
  private readonly heap = new ColumnHeap();

  constructor(private readonly a: Compressed<Float64Array>) {
    const n = a.rows;
    this.rowOf = new Int32Array(n).fill(NONE);
    this.columnOf = new Int32Array(n).fill(NONE);
    // Whole numbers make the arithmetic exact, and near ties into ties, which end a search early.
    this.costs = new Int32Array(a.values.map((value) => Math.round(-Math.log2(Math.abs(value) + Number.MIN_VALUE))));
    this.rowPrice = new Float64Array(n).fill(Infinity);
    this.columnPrice = new Float64Array(n).fill(Infinity);
    this.distance = new Float64Array(n).fill(Infinity);
    this.reachedFrom = new Int32Array(n);
  }

  /** Sets the first prices, matches along entries that cost nothing at those prices, and returns the rows left over. */
  matchGreedily(): number[] {
    const { costs, rowPrice, columnPrice, rowOf } = this;
    const { rows, rowStarts, columns } = this.a;
    for (let k = 0; k < costs.length; k++) columnPrice[columns[k]] = Math.min(columnPrice[columns[k]], costs[k]);
    const leftOver: number[] = [];
    for (let row = 0; row < rows; row++) {
      const end = rowStarts[row + 1];
      for (let k = rowStarts[row]; k < end; k++) {
        rowPrice[row] = Math.min(rowPrice[row], costs[k] - columnPrice[columns[k]]);
      }
      let choice = NONE;
      for (let k = rowStarts[row]; k < end; k++) {
        const column = columns[k];
        if (rowOf[column] !== NONE || costs[k] - columnPrice[column] > rowPrice[row]) continue;
        if (choice === NONE || column === row) choice = column;
      }
      if (choice === NONE) leftOver.push(row);
      else this.match(row, choice);
    }
    return leftOver;
  }

  /** Matches one more row, along the cheapest path to a free column. False if there is no path. */
  augment(startRow: number): boolean {
    const { costs, rowPrice, columnPrice, rowOf, distance, reachedFrom, heap } = this;
    const { rowStarts, columns } = this.a;
    const reached: number[] = [];
    // Columns at the present distance, taken breadth first so that a free one nearby is found soon.
    const level: number[] = [];
    let taken = 0;
    let free = NONE;
    let shortest = Infinity;
    heap.size = 0;
    for (let row = startRow, soFar = 0; ;) {
      for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
        const column = columns[k];
        const length = soFar + costs[k] - rowPrice[row] - columnPrice[column];
        if (length >= distance[column] || length >= shortest) continue;
        if (distance[column] === Infinity) reached.push(column);
        distance[column] = length;
        reachedFrom[column] = row;
        if (rowOf[column] === NONE) {
          free = column;
          shortest = length;
        } else if (length === soFar) level.push(column);
        else heap.push(column, length);
      }
      while (taken === level.length && heap.least < shortest) {
        soFar = heap.least;
        const column = heap.pop();
        if (distance[column] === soFar) level.push(column);
      }
      if (taken === level.length || soFar >= shortest) break;
      row = rowOf[level[taken++]];
    }
    if (free === NONE) return false;

    rowPrice[startRow] += shortest;
    for (const column of reached) {
      const gain = shortest - distance[column];
      distance[column] = Infinity;
      if (gain <= 0) continue;
      columnPrice[column] -= gain;
      rowPrice[rowOf[column]] += gain;
    }
    for (let column = free; column !== NONE;) {
      const row = reachedFrom[column];
      const released = this.columnOf[row];
      this.match(row, column);
      column = released;
    }
    return true;
  }

  private match(row: number, column: number): void {
    this.rowOf[column] = row;
    this.columnOf[row] = column;
  }
}
