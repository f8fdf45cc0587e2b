/** Sizes that are worked out from others, such as `n + 1`. The checker makes them; at run time every size is a number. */

/** A literal size, the name of a type parameter, a formula, or `undefined` for a size of which nothing is known. */
export type Extent = number | string | Formula | undefined;

/** A number that is fixed, though the text of the program does not say what it is. */
export interface Quantity {
  readonly id: string;
  /** What the user calls it, such as `n` or `X.rows`. */
  readonly name: string;
  /** What it came to when its cell ran. */
  readonly value?: number;
}

interface Term {
  readonly coefficient: number;
  /** In order of their ids. A constant term has none. */
  readonly factors: readonly Quantity[];
}

/** A formula that grows beyond this many terms, or factors in a term, is given up. */
const MOST_PARTS = 12;

/** A polynomial with at least one quantity in it. */
export class Formula {
  constructor(readonly terms: readonly Term[]) {}

  static of(quantity: Quantity): Formula {
    return new Formula([{ coefficient: 1, factors: [quantity] }]);
  }

  get quantities(): Quantity[] {
    return [...new Map(this.terms.flatMap(({ factors }) => factors).map((each) => [each.id, each])).values()];
  }

  /** The quantity that is the whole of it, if there is one. */
  get only(): Quantity | undefined {
    const [{ coefficient, factors }, ...others] = this.terms;
    return others.length === 0 && coefficient === 1 && factors.length === 1 ? factors[0] : undefined;
  }

  toString(): string {
    const rank = ({ coefficient, factors }: Term): number => (coefficient < 0 ? 2 : 0) + (factors.length > 0 ? 0 : 1);
    return this.terms
      .toSorted((a, b) => rank(a) - rank(b))
      .map(({ coefficient, factors }, k) => {
        const scale = Math.abs(coefficient) === 1 && factors.length > 0 ? [] : [Math.abs(coefficient)];
        const sign = k === 0 ? (coefficient < 0 ? "-" : "") : coefficient < 0 ? " - " : " + ";
        return sign + [...scale, ...factors.map(({ name }) => name)].join(" * ");
      })
      .join("");
  }
}

function termsOf(extent: NonNullable<Extent>): readonly Term[] {
  if (typeof extent === "number") return [{ coefficient: extent, factors: [] }];
  return (typeof extent === "string" ? Formula.of({ id: extent, name: extent }) : extent).terms;
}

function collected(terms: readonly Term[]): Extent {
  const sums = new Map<string, Term>();
  for (const { coefficient, factors } of terms) {
    const key = factors.map(({ id }) => id).join("*");
    const like = sums.get(key);
    sums.set(key, { coefficient: coefficient + (like?.coefficient ?? 0), factors: like?.factors ?? factors });
  }
  const left = [...sums.values()].filter(({ coefficient }) => coefficient !== 0);
  if (left.every(({ factors }) => factors.length === 0)) return left[0]?.coefficient ?? 0;
  const isLong = left.length > MOST_PARTS || left.some(({ factors }) => factors.length > MOST_PARTS);
  return isLong ? undefined : new Formula(left);
}

export function plus(a: Extent, b: Extent): Extent {
  if (typeof a === "number" && typeof b === "number") return a + b;
  return a === undefined || b === undefined ? undefined : collected([...termsOf(a), ...termsOf(b)]);
}

export function times(a: Extent, b: Extent): Extent {
  if (typeof a === "number" && typeof b === "number") return a * b;
  if (a === undefined || b === undefined) return undefined;
  const product = (x: Term, y: Term): Term => ({
    coefficient: x.coefficient * y.coefficient,
    factors: [...x.factors, ...y.factors].sort((p, q) => (p.id < q.id ? -1 : 1)),
  });
  return collected(termsOf(a).flatMap((x) => termsOf(b).map((y) => product(x, y))));
}

export const totalOf = (extents: readonly Extent[]): Extent => extents.reduce(plus, 0);

export const minus = (a: Extent, b: Extent): Extent => plus(a, times(-1, b));

/** The number that a size comes to, if every quantity in it has a known value. */
export function numberOf(extent: Extent): number | undefined {
  if (!(extent instanceof Formula)) return typeof extent === "number" ? extent : undefined;
  const total = extent.terms.reduce(
    (sum, { coefficient, factors }) => sum + factors.reduce((part, { value = NaN }) => part * value, coefficient),
    0,
  );
  return Number.isNaN(total) ? undefined : total;
}

/**
 * The sign of `a - b`, if it is the same whichever positive sizes the quantities stand for. So `n + 1` and `2 * n` are
 * larger than `n`, while `m` and 3 may be either.
 */
export function compareSizes(a: Extent, b: Extent): number | undefined {
  const difference = minus(a, b);
  const known = numberOf(difference);
  if (known !== undefined) return Math.sign(known);
  if (!(difference instanceof Formula)) return undefined;
  const least = Math.sign(difference.terms.reduce((sum, { coefficient }) => sum + coefficient, 0));
  const isSteady = ({ coefficient, factors }: Term): boolean =>
    factors.length === 0 || Math.sign(coefficient) === least;
  return difference.terms.every(isSteady) ? least : undefined;
}

/** Whether two sizes are known to be the same. */
export const sameSize = (a: Extent, b: Extent): boolean => minus(a, b) === 0;

export function smaller(a: Extent, b: Extent): Extent {
  const order = compareSizes(a, b);
  return order === undefined ? undefined : order > 0 ? b : a;
}
