/** The cheapest order in which to multiply a chain of matrices, by the textbook's dynamic programme. */

/** What a product's cost depends on. */
export interface Size {
  readonly rows: number;
  readonly cols: number;
  /** The share of the elements that are stored. */
  readonly density: number;
}

/** How to form the product of a run of factors. A single factor has no parts. */
export interface Order extends Size {
  readonly first: number;
  readonly cost: number;
  readonly parts?: readonly [left: Order, right: Order];
}

/** Reading or writing an element of a large array takes about as long as this many of BLAS's multiplications. */
const MEMORY_COST = 8;
/** Another order changes the last bits, so it has to save this much. */
const WORTHWHILE = 0.8;

const stored = ({ rows, cols, density }: Size): number => rows * cols * density;

function joined(left: Order, right: Order): Order {
  const { rows, first } = left;
  const { cols } = right;
  const share = left.density * right.density;
  const areSparse = left.density < 1 && right.density < 1;
  const density = areSparse ? Math.min(1, share * left.cols) : 1;
  const multiplications = rows * left.cols * cols * (share < 1 ? share * MEMORY_COST : 1);
  const traffic = stored(left) + stored(right) + rows * cols * density;
  const cost = left.cost + right.cost + multiplications + MEMORY_COST * traffic;
  return { first, rows, cols, density, cost, parts: [left, right] };
}

const single = ({ rows, cols, density }: Size, first: number): Order => ({ rows, cols, density, first, cost: 0 });

/** The best order for each run of factors: from `i` to `j`, inclusive, at `[i][j]`. */
function bestOrders(factors: readonly Size[]): Order[][] {
  const best = factors.map((): Order[] => []);
  for (let j = 0; j < factors.length; j++) {
    best[j][j] = single(factors[j], j);
    for (let i = j - 1; i >= 0; i--) {
      for (let k = j; k > i; k--) {
        const order = joined(best[i][k - 1], best[k][j]);
        if (k === j || order.cost < best[i][j].cost) best[i][j] = order;
      }
    }
  }
  return best;
}

/** The order for the whole chain, and whether that is simply from left to right. */
export function orderOf(factors: readonly Size[]): { order: Order; isAsWritten: boolean } {
  const written = factors.map(single).reduce(joined);
  const best = factors.length > 2 ? bestOrders(factors)[0][factors.length - 1] : written;
  return best.cost < WORTHWHILE * written.cost
    ? { order: best, isAsWritten: false }
    : { order: written, isAsWritten: true };
}

/** The two halves to form, of two factors or more, when only the diagonal of their product is needed. */
export function halvesOf(factors: readonly Size[]): readonly [Order, Order] {
  const best = bestOrders(factors);
  const costOf = ([left, right]: readonly [Order, Order]): number =>
    left.cost + right.cost + MEMORY_COST * (stored(left) + stored(right));
  return factors
    .slice(1)
    .map((_, k) => [best[0][k], best[k + 1][factors.length - 1]] as const)
    .reduce((cheapest, halves) => (costOf(halves) <= costOf(cheapest) ? halves : cheapest));
}
