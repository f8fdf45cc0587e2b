import type { ParseError } from "../../core/errors";
import { advising } from "./advice";
import type { Conflict, Format } from "./body";
import { isNumber } from "./cells";
import type { ColumnPlan } from "./columns";
import { FOREIGN_COMMENT } from "./header";
import { longestRun } from "./longest-run";
import { hasValues, type SampleRow } from "./sample";

/** Notes the options that may cure a row that does not fit. It is given with the rows that follow it. */
export function withCures(
  { error, rows }: Conflict,
  [row, ...rest]: SampleRow[],
  isNearEnd: boolean,
  format: Format,
  plan: ColumnPlan,
): ParseError {
  const { header, names, body } = format.layout;
  const { options } = format.dialect;
  const j = (error.column ?? 0) - 1;
  const read = plan.order.filter((k) => plan.columns[k].notation);
  const hasNumbers = ({ kinds }: SampleRow): boolean => read.some((k) => isNumber(kinds[k] ?? "empty"));
  const isWord = error.message.endsWith("is not a number.");
  const isProse =
    !hasNumbers(row) && !(isWord && read.every((k) => row.kinds[k] !== "word" || row.cells[k] === error.text));
  // A word that stands for a missing value is a sign, or comes again, or has numbers above it.
  const isName =
    isWord &&
    rows === 0 &&
    !header &&
    /\p{L}{2}/u.test(row.cells[j]) &&
    !rest.some(({ cells }) => cells[j] === row.cells[j]);
  const isRow = !isProse && !isName;
  const { run } = longestRun(body);
  const top = run > 0 && !hasValues(body[run - 1]) ? run - 1 : header && run > 0 ? -1 : run;
  const start = top >= 0 && 2 * run < body.length ? body[top].line : 0;
  const others = plan.order.filter((k) => k !== j && k < row.cells.length).map((k) => names?.[k] || k);
  const sign = FOREIGN_COMMENT.exec(row.text)?.[1];
  return advising(
    error,
    sign !== undefined && [{ comment: sign }, "if it is a comment"],
    !isRow && rows === 0 && !header && run <= 1 && [{ header: true }, "if it is the header"],
    isRow && isWord && [{ missing: [...(options.missing ?? []), row.cells[j]] }, "to read it as NaN"],
    isRow && others.length > 0 && others.length <= 30 && [{ columns: others }, "to read only those columns"],
    start >= Math.max(row.line, 2) && [{ skipRows: start - 1 }, `if the table starts at line ${start}`],
    rows > 0 && isNearEnd && !rest.some(hasNumbers) && [{ maxRows: rows }, "if the table ends above this line"],
  );
}
