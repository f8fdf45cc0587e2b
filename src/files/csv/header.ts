import { isNumber } from "./cells";
import type { Numeric } from "./layout";
import { unescapeName } from "./names";
import { type Dialect, filledWidth, NO_DELIMITER, startsAsErrorValue, WHITESPACE } from "./records";
import { classify, hasValues, type SampleRow, startsWithCommentSign, usualWidth } from "./sample";

/** How MATLAB, C and others start a comment. Above the table, such a line is passed over like a title. */
export const FOREIGN_COMMENT = /^\s*(%|\/\/|[;*!])/;
const UNIT_SYMBOL =
  /^(?:[([].*[)\]]|[°%\p{Sc}].?|-|[nµumckMG]?(?:m|s|g|A|V|W|N|J|K|Hz|Pa|l|L|mol|bar)[²³23]?(?:\/\S+)?|h|min|deg ?\w?)$/u;
const UNIT_WORD =
  /^(?:(?:sec|second|minute|hour|volt|amp|ampere|watt|ohm|met(?:er|re)|degree|lb)s?|percent|rad|psi|rpm|pp[mb]|dBm?|ft|mph|hPa|kWh)$/i;

/** In aligned columns, a name may hold single spaces. */
const splitAtGaps = (row: SampleRow): string[] => row.text.trim().split(/\s{2,}|\t/);
const startsWithQuote = (row: SampleRow): boolean => row.text.startsWith('"');
/** R's write.table puts a name before each row, and none above those. */
const hasRowName = (row?: SampleRow): boolean => !!row && (row.kinds[0] === "word" || startsWithQuote(row));

/** The row of names among those above the first row of data, `next`. */
export function pickHeader(
  above: SampleRow[],
  next: SampleRow,
  numeric: Numeric,
  delimiter: string,
): SampleRow | undefined {
  if (numeric.length === 0) return above.at(-1);
  const used = numeric.reduce((count, column) => count + Number(column !== undefined), 0);
  const spaced = delimiter === WHITESPACE;
  const isNames = (row: SampleRow, i: number): boolean => {
    const { cells, kinds, text } = row;
    if (i === above.length - 1 && cells.length === next?.cells.length && isQuotedAlone(row, next)) return true;
    if (hasValues(row) || (spaced && FOREIGN_COMMENT.test(text))) return false;
    if (startsAsErrorValue(text) && cells.every((cell, j) => kinds[j] !== "word" || startsAsErrorValue(cell)))
      return false;
    // "bob,NA" has no number, and yet may be data.
    if (kinds.includes("missing", 1) && !kinds.includes("word", 1) && above.slice(0, i).some(hasValues)) return false;
    if (spaced && splitAtGaps(row).length === numeric.length) return true;
    if (!kinds.some((kind, j) => kind === "word" && numeric[j] !== false)) return false;
    if (cells.filter((cell) => cell !== "").length < Math.min(2, cells[0] === "" ? used - 1 : used)) return false;
    if (filledWidth(row) <= numeric.length && cells.length >= numeric.length) return true;
    // Names that do not fit the rows are an error, unless they may be a sentence or stand apart like a title.
    if (spaced) return cells.length === numeric.length - 1 && hasRowName(next) && next.line === row.line + 1;
    return (above[i + 1] ?? next)?.line === row.line + 1 || cells.length === next?.cells.length;
  };
  // Of two full rows of words, the upper is a title if it reads like prose. Otherwise the lower is units, or bad data.
  const index = above.findLastIndex(isNames);
  const [upper, lower] = [above[index - 1], above[index]];
  if (!upper || !isNames(upper, index - 1) || upper.line + 1 < lower.line) return lower;
  if (upper.cells.length !== lower.cells.length || filledWidth(upper) < filledWidth(lower)) return lower;
  // Words such as "hour" and "volts" are as likely to be names, so only symbols count here.
  if (isUnits(lower, [UNIT_SYMBOL]) && lower.cells.some((cell) => /[^a-z]|../i.test(cell))) return upper;
  const isProse = ({ text }: SampleRow): boolean => text.includes(`${delimiter} `) || FOREIGN_COMMENT.test(text);
  if (used < 2) return /^#|(?:^|\s)\W?\d/.test(lower.text) && !/\s/.test(upper.text.trim()) ? upper : lower;
  return spaced || (isProse(upper) && !isProse(lower)) || upper.cells.includes("") ? lower : upper;
}

export function isUnits(row: SampleRow, spellings: readonly RegExp[] = [UNIT_SYMBOL, UNIT_WORD]): boolean {
  const named = hasValues(row) ? [] : row.cells.filter((cell) => cell !== "");
  return 2 * named.filter((cell) => spellings.some((spelling) => spelling.test(cell))).length > named.length;
}

/** Quotes around every cell of the first row, and none around the second's numbers, mark even numbers as names. */
export function isQuotedAlone(first: SampleRow, second: SampleRow | undefined): boolean {
  if (!second || first.text.split('"').length <= 2 * first.cells.length) return false;
  if (second.text.includes('"') && !/(?:^|[\s,;|])-?\d/.test(second.text.replace(/"[^"]*"/g, "_"))) return false;
  // Numbers such as "1,234" need their quotes for the comma.
  return !first.kinds.every((kind, j) => isNumber(kind) && first.cells[j].includes(","));
}

/** NumPy and gnuplot users write the names in a comment, right above the data or above their units. */
export function commentedHeader(all: SampleRow[], first: SampleRow, dialect: Dialect): SampleRow | undefined {
  const { options, delimiter } = dialect;
  const comments = [1, 2].map((up) =>
    all.find(({ line, text }) => line === first.line - up && startsWithCommentSign(text, options)),
  );
  const [lower, upper] = comments.map((comment) => {
    if (!comment || !/\p{L}/u.test(comment.text)) return undefined;
    const bare = comment.text.trimStart().slice((options.comment ?? "#").length);
    const fitting = [bare.trim(), ...(comment.cells[0] === "#" ? [comment.text] : [])]
      .map((text) => classify({ ...comment, text, cells: dialect.untrimmed(text).map((cell) => cell.trim()) }, dialect))
      .find((row) => row.cells.length === first.cells.length && row.kinds.every((kind) => kind === "word"));
    return delimiter === NO_DELIMITER && fitting?.text.includes(" ") ? undefined : fitting;
  });
  if (lower && upper && isUnits(lower, [UNIT_SYMBOL]) && !isUnits(upper)) return upper;
  // Where phrases are stacked in columns, the last line's words match the columns only by chance.
  const isStacked = delimiter === WHITESPACE && comments[1] && splitAtGaps(comments[1]).length > 2;
  return isStacked && lower && /\s\s/.test(lower.text) && /\S \S/.test(lower.text) ? undefined : lower;
}

export function namesOf(header: SampleRow, body: readonly SampleRow[], dialect: Dialect): string[] {
  const width = usualWidth(body);
  const { delimiter } = dialect;
  let names = isQuotedAlone(header, body[0]) ? dialect.untrimmed(header.text) : header.cells;
  if (delimiter === WHITESPACE && names.length !== width && splitAtGaps(header).length === width) {
    names = splitAtGaps(header);
  } else if (names.length + 1 === width && body.some((row) => filledWidth(row) === width)) {
    const areNamed = /^[ \t]$/.test(delimiter) ? hasRowName(body[0]) : [header, ...body].every(startsWithQuote);
    const areNumbered = delimiter === "\t" && body.every((row, i) => row.cells[0] === String(i + 1));
    if (areNamed || areNumbered) names = ["", ...names];
  }
  return names.map(unescapeName);
}
