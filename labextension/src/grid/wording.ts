import type { ElementType, Filter } from "../../../wire/grid";
import { clipText, fullText, shownText } from "../../../wire/sheet/cell-text";
import type { Cell } from "../../../wire/sheet/sheet";
import type { Summary } from "../../../wire/sheet/summary";
import type { GridModel } from "./model";

const MAX_HOVER_LENGTH = 1000;

export function countText(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A cell's place and its full value, such as `[2, 0] = 0.30000000000000004`. */
export function cellText(model: GridModel, row: number, col: number, cell: Cell): string {
  const place = model.saved.isVector ? `[${row}]` : `[${row}, ${col}]`;
  const value = cell === undefined ? "0 (not stored)" : fullText(cell, model.savedSheet.dtype);
  return `${place} = ${clipText(value, MAX_HOVER_LENGTH)}`;
}

/** The totals of a selection, each as a name and a value. */
export function summaryFigures(summary: Summary, dtype: ElementType | undefined, precision: number): string[][] {
  const { count, nans, complexCount, re, im } = summary;
  const leftOut = nans > 0 ? [["NaN left out", nans.toLocaleString("en-US")]] : [];
  if (count === 0) return leftOut;
  const total = (divisor: number): string =>
    shownText(
      complexCount > 0 ? { re: re.value / divisor, im: im.value / divisor } : re.value / divisor,
      "f64",
      precision,
    );
  const modulus = complexCount > 0 ? " |z|" : "";
  return [
    ["Sum", total(1)],
    ["Mean", total(count)],
    [`Min${modulus}`, shownText(summary.min, dtype, precision)],
    [`Max${modulus}`, shownText(summary.max, dtype, precision)],
    ...leftOut,
  ];
}

export function filterText(model: GridModel, { col, condition }: Filter): string {
  const column = (): string => (col === undefined ? "any column" : (model.columnName(col) ?? `column ${col}`));
  const subject = model.saved.isVector ? "value" : column();
  switch (condition.kind) {
    case "nan":
      return `${subject} is NaN`;
    case "not-nan":
      return col === undefined ? "no NaN" : `${subject} is not NaN`;
    case "contains":
      return `${subject} contains “${condition.text}”`;
    case "range": {
      const { min, max } = condition;
      const measured = model.savedSheet.dtype?.startsWith("c") ? `|${subject}|` : subject;
      if (min === undefined) return `${measured} ≤ ${max}`;
      return max === undefined ? `${measured} ≥ ${min}` : `${min} ≤ ${measured} ≤ ${max}`;
    }
  }
}

/** What the user must know about the state of the data, or nothing. */
export function noticeText({ absence, failure, delay, savedSheet }: GridModel): string {
  if (absence) {
    const corner = `${countText(savedSheet.rows, "row")} and ${countText(savedSheet.cols, "column")}`;
    return `Preview of the first ${corner}. ${absence.message}`;
  }
  if (delay === "busy") return "The kernel is busy. Cells beyond the saved preview will load when it is free.";
  return failure ?? (delay === "slow" ? "Waiting for the kernel…" : "");
}
