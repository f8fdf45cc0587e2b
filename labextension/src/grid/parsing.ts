import type { Condition, SavedGrid } from "../../../wire/grid";

export interface Destination {
  readonly row: number;
  /** An index, or a name to look up. */
  readonly col: number | string;
}

/** Reads `row`, `row, column` or `[row, column]`. A negative index counts from the end. Throws if it is no cell. */
export function parseDestination(text: string, { rows, cols }: Pick<SavedGrid, "rows" | "cols">): Destination {
  const bare = text.trim().replace(/^\[\s*(.*?)\s*\]$/, "$1");
  // With one column, the commas in 1,234,567 can only be grouping digits.
  const isGrouped = cols === 1 && /^-?\d{1,3}(,\d{3})+$/.test(bare);
  const match = /^(-?\d+(?:_\d+)*)(?:[\s,]+(.*))?$/.exec(isGrouped ? bare.replaceAll(",", "") : bare);
  if (!match) throw new Error(cols === 1 ? "Type a row, such as 12." : "Type a row and a column, such as 12, 3.");
  const [, row, col] = match;
  return {
    row: indexIn("row", row, rows),
    col: !col ? 0 : /^-?\d+(_\d+)*$/.test(col) ? indexIn("column", col, cols) : col,
  };
}

function indexIn(axis: string, digits: string, count: number): number {
  const index = Number(digits.replaceAll("_", ""));
  if (index >= count || index < -count) throw new Error(`There is no ${axis} ${index}: the last is ${count - 1}.`);
  return index < 0 ? count + index : index;
}

/** Reads the two ends of a range, of which one may be blank. Throws if they are no range. */
export function parseRange(minText: string, maxText: string): Condition {
  const [min, max] = [minText, maxText].map((text) => {
    if (text.trim() === "") return undefined;
    if (!Number.isFinite(Number(text)))
      throw new Error(`“${text}” is not a finite number. For no limit, leave it blank.`);
    return Number(text);
  });
  if (min === undefined && max === undefined) throw new Error("Give a minimum, a maximum or both.");
  if (min !== undefined && max !== undefined && min > max) throw new Error("The minimum is above the maximum.");
  return { kind: "range", min, max };
}
