/** What the checker and the evaluator both say of a misused mask. The evaluator imports this, so it must not load TypeScript. */
export const MASK_ADVICE = "Use all(…) to ask if every element is true, or any(…) if at least one is.";
export const CHAINED_COMPARISON = "Comparisons do not chain. Join two masks, as in (a < x) & (x < b).";
