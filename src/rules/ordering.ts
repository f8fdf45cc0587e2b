/** The rules of the functions that sort, rearrange, count and draw elements. */
import { validSizes } from "./building";
import { ifGiven, isGiven, needsArray, needsLines, needsReal, needsRealVector, needsVector, needsWhole } from "./needs";
import type { Rule } from "./operand";
import { takingPlain } from "./plain";
import { isMatrix, requireKind } from "./wording";

const sorting = (name: string): Rule =>
  takingPlain((x, how) => {
    if (!x || !isGiven(how)) return needsLines(name, x, how) ?? needsReal(name, x);
    if (isMatrix(x))
      return needsArray(name, x) ?? needsReal(name, x) ?? requireKind(name, how, 1, ["other"], "{ per }");
    return needsVector(name, x) ?? requireKind(name, how, 1, ["other"], "a comparison such as (a, b) => b - a");
  });

export const ORDERING_RULES: Readonly<Record<string, Rule>> = {
  sort: sorting("sort"),
  argsort: sorting("argsort"),
  unique: takingPlain((x) => needsArray("unique", x)),
  flip: takingPlain((x) => needsArray("flip", x)),
  roll: takingPlain((x, shift) => needsArray("roll", x) ?? needsWhole("roll", shift, 1, "the shift")),
  nonzero: takingPlain((x) => needsArray("nonzero", x)),
  searchSorted: takingPlain(
    (sorted, x) =>
      needsRealVector("searchSorted", sorted) ??
      requireKind("searchSorted", x, 1, ["number", "vector"], "a number or a vector to look for") ??
      needsReal("searchSorted", x, 1),
  ),
  bincount: takingPlain((v) => needsRealVector("bincount", v)),
  histogramCounts: takingPlain(
    (x, bins) =>
      needsArray("histogramCounts", x) ??
      needsReal("histogramCounts", x) ??
      (bins?.kind === "vector"
        ? needsReal("histogramCounts", bins, 1)
        : needsWhole("histogramCounts", ifGiven(bins), 1, "the count of bins, or their edges", 1)),
  ),
  permutation: (size) => size && validSizes([size], 0),
  shuffle: takingPlain((x) => needsArray("shuffle", x)),
  choice: (from, count) =>
    (from?.kind === "number"
      ? validSizes([from], 0)
      : requireKind("choice", from, 0, ["vector", "list"], "a vector, an array or a count")) ??
    (count?.kind === "number" ? validSizes([count], 1) : undefined),
};
