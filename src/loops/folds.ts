/**
 * How the elements of a line are combined, in JavaScript and C alike. An accumulator has one or two parts, `s` and `t`.
 * In `step`, `x` and `y` are the element's parts and `i` is its index; in `merge`, they are another accumulator's parts.
 * `GREATEST` and `LEAST` are the ends of the element type.
 */
export interface Fold {
  readonly name: string;
  readonly start: readonly string[];
  readonly step: readonly string[];
  /** Absent if the elements must be taken one after another. */
  readonly merge?: readonly string[];
  /** Its result does not depend on the order. */
  readonly isExact?: true;
  /** `t` is an index. */
  readonly finds?: true;
  /** A result that no further element can change. */
  readonly decisive?: 0 | 1;
}

const plain = (name: string, start: string[], step: string[]): Fold => ({ name, start, step, merge: step });

export const SUM = plain("sum", ["0"], ["s + x"]);
export const COMPLEX_SUM = plain("complex sum", ["0", "0"], ["s + x", "t + y"]);
export const ANY: Fold = { ...plain("any", ["0"], ["s | x"]), isExact: true, decisive: 1 };
export const ALL: Fold = { ...plain("all", ["1"], ["s & x"]), isExact: true, decisive: 0 };

// In another order a product could overflow where this one does not, and running totals could fall as they should rise.
export const PRODUCT: Fold = { name: "product", start: ["1"], step: ["s * x"] };
export const COMPLEX_PRODUCT: Fold = {
  name: "complex product",
  start: ["1", "0"],
  step: ["s * x - t * y", "s * y + t * x"],
};
export const RUNNING_SUM: Fold = { name: "running sum", start: ["-0.0"], step: ["s + x"] };
export const COMPLEX_RUNNING_SUM: Fold = {
  name: "complex running sum",
  start: ["-0.0", "-0.0"],
  step: COMPLEX_SUM.step,
};

/** The folds for the least or the greatest element, and for its first index. */
export interface Extreme {
  readonly value: Fold;
  readonly position: Fold;
}

function extreme(order: "<" | ">", skipsNaN: boolean): Extreme {
  const name = `${order} ${skipsNaN}`;
  const start = skipsNaN ? "NaN" : order === "<" ? "GREATEST" : "LEAST";
  const wins = `(!(s ${order}= x) & ${skipsNaN ? "(x == x)" : "(s == s)"})`;
  const winsOrTies = `${wins} | (((x == s) | ((x != x) & (s != s))) & (y < t))`;
  return {
    // Adding 0 gives one sign of zero, since which of them wins would depend on the order.
    value: {
      isExact: true,
      ...plain(name, [start], [`(x ${order} s) | ${skipsNaN ? "(s != s)" : "(x != x)"} ? x + 0 : s`]),
    },
    position: {
      name: `position ${name}`,
      start: [start, skipsNaN ? "-1" : "0"],
      step: [`${wins} ? x : s`, `${wins} ? i : t`],
      merge: [`${winsOrTies} ? x : s`, `${winsOrTies} ? y : t`],
      isExact: true,
      finds: true,
    },
  };
}

/** With any NaN, the first entry gives NaN. The second leaves NaN out, and is for floats. */
export const LEAST: readonly Extreme[] = [extreme("<", false), extreme("<", true)];
export const GREATEST: readonly Extreme[] = [extreme(">", false), extreme(">", true)];
