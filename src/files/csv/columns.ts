import { lineError, quoted } from "../io/lines";
import { fileError } from "../io/source";
import {
  type CellKind,
  type CellReader,
  complexParts,
  isAccounting,
  isNumber,
  type Mark,
  type Notation,
  unitOf,
} from "./cells";
import type { CsvOptions } from "./options";
import { filledWidth, NO_DELIMITER } from "./records";
import { type SampleRow, usualWidth } from "./sample";

/** What to do with one cell of each row. An "empty" column is a margin, which must stay empty. */
export type Column = { readonly role: "skipped" | "empty" } | { readonly role: "number"; readonly notation: Notation };

export interface ColumnPlan {
  readonly columns: readonly Column[];
  /** For each column of the result, which column of the file it is. */
  readonly order: readonly number[];
  readonly warnings: readonly string[];
}

/** What the columns are planned from. */
export interface Evidence {
  readonly file: string;
  readonly delimiter: string;
  readonly names: readonly string[] | undefined;
  readonly rows: readonly SampleRow[];
}

interface Cell {
  readonly line: number;
  readonly column: number;
  readonly text: string;
  readonly kind: CellKind;
}

/** `column 2 ("mass")`. Messages count columns from 1, as spreadsheets do. */
export function describeColumn(index: number, names: readonly string[] | undefined): string {
  return names?.[index] ? `column ${index + 1} (${quoted(names[index])})` : `column ${index + 1}`;
}

/** Decides which columns hold numbers, and how each writes them. */
export function planColumns(evidence: Evidence, cells: CellReader, options: CsvOptions): ColumnPlan {
  const { file, names, rows } = evidence;
  const width = widthOf(evidence);
  const profiles = Array.from({ length: width }, (_, j) => cellsOf(rows, j));
  const margin = profiles.findIndex((profile, j) => profile.length > 0 || Boolean(names?.[j]));
  const warnings: string[] = [];

  const order = options.columns?.map((wanted) => indexOf(wanted, width, evidence)) ?? [];
  if (!options.columns) {
    profiles.forEach((profile, j) => {
      const word = isText(profile) ? profile.find(({ kind }) => kind === "word") : undefined;
      if (word) warnings.push(`left out ${describeColumn(j, names)}, which holds ${describeWord(word.text, cells)}.`);
      else if (j < margin) warnings.push(`left out ${describeColumn(j, names)}, which is empty.`);
      else order.push(j);
    });
  }
  if (order.length === 0) {
    const reason = warnings[0]?.replace(/^left out/, ": it starts with") ?? ".";
    throw fileError(file, `has no column of numbers${reason} If its cells were split wrongly, pass { delimiter }.`);
  }

  const kept = new Set(order);
  const fileMarks = marksOf(profiles.filter((profile, j) => kept.has(j) || !isText(profile)).flat());
  const columns = profiles.map((profile, j): Column => {
    if (!kept.has(j)) return { role: j < margin && !options.columns ? "empty" : "skipped" };
    const unit = commonUnit(profile);
    if (unit === "%") warnings.push(`read the percentages in ${describeColumn(j, names)} as fractions: 50% is 0.5.`);
    const marks = cells.mark ? { mark: cells.mark, doubtful: [] } : chooseMark(profile, fileMarks, evidence, warnings);
    const debit = profile.find(({ kind, text }) => isNumber(kind) && isAccounting(text));
    if (debit) warnings.push(`read numbers such as ${quoted(debit.text)} in ${describeColumn(j, names)} as negative.`);
    return { role: "number", notation: { ...marks, unit, accounting: debit !== undefined } };
  });
  return { columns, order, warnings };
}

/** How many cells a row must have. Separators at the ends of all lines do not make a column. */
function widthOf({ names, rows }: Evidence): number {
  const usual = usualWidth(rows) ?? rows[0]?.cells.length ?? 0;
  const filled = rows.reduce((most, row) => Math.max(most, row.cells.length === usual ? filledWidth(row) : 0), 0);
  if (!names) return filled;
  return Math.max(names.findLastIndex((name) => name !== "") + 1, Math.min(filled, names.length));
}

function cellsOf(rows: readonly SampleRow[], j: number): Cell[] {
  return rows
    .filter((row) => j < row.cells.length && row.kinds[j] !== "empty")
    .map((row) => ({ line: row.line, column: j + 1, text: row.cells[j], kind: row.kinds[j] }));
}

/** A few words among numbers are mistakes. Mostly words, or many different ones as in ticket codes, are text. */
function isText(profile: readonly Cell[]): boolean {
  const words = profile.filter(({ kind }) => kind === "word");
  const numbers = profile.filter(({ kind }) => isNumber(kind)).length;
  return words.length > numbers || new Set(words.map(({ text }) => text)).size > Math.max(5, profile.length / 10);
}

function describeWord(text: string, cells: CellReader): string {
  if (/^\d{1,4}[-/.:]\d\d?(?:[-/.:]|$)/.test(text)) return `dates or times such as ${quoted(text)}`;
  if (complexParts(text)?.every((part) => isNumber(cells.kindOf(part)))) {
    return `complex numbers such as ${quoted(text)}; pass { dtype: "c128" } to read them`;
  }
  return `text such as ${quoted(text)}`;
}

function indexOf(wanted: string | number, width: number, { file, names }: Evidence): number {
  if (typeof wanted === "number") {
    if (wanted < width) return wanted;
    throw fileError(file, `has no column at index ${wanted}: its ${width} columns are counted from 0.`);
  }
  if (!names)
    throw fileError(file, `has no header, so no column ${quoted(wanted)}. Give indices, or { header: true }.`);
  const index = names.indexOf(wanted);
  if (index < 0 || index >= width) {
    const list = names.slice(0, 20).map(quoted).join(", ") + (names.length > 20 ? ", ..." : "");
    throw fileError(file, `has no column ${quoted(wanted)}. Its columns are ${list}.`);
  }
  if (names.lastIndexOf(wanted) !== index) {
    throw fileError(file, `has several columns named ${quoted(wanted)}. Give the index of the one that you want.`);
  }
  return index;
}

function commonUnit(profile: readonly Cell[]): string {
  const units = profile.filter(({ kind }) => isNumber(kind)).map(({ text }) => unitOf(text));
  const unit = units.find((candidate) => candidate !== "") ?? "";
  return 2 * units.filter((other) => other === unit).length > units.length ? unit : "";
}

/** The decimal marks that some cells prove, the commoner first. */
function marksOf(cells: readonly Cell[]): Mark[] {
  const count = (mark: Mark): number => cells.filter(({ kind }) => kind === mark).length;
  const [points, commas] = [count("."), count(",")];
  const marks: Mark[] = commas > points ? [",", "."] : [".", ","];
  return marks.filter((mark) => (mark === "." ? points : commas) > 0);
}

/** A column's own cells decide first, then the other columns, then the habit that goes with the delimiter. */
function chooseMark(
  profile: readonly Cell[],
  fileMarks: readonly Mark[],
  { file, delimiter, names, rows }: Evidence,
  warnings: string[],
): Pick<Notation, "mark" | "doubtful"> {
  const [own] = marksOf(profile);
  const unclear = profile.filter(({ kind }) => kind === "either");
  const withComma = unclear.find(({ text }) => text.includes(","));
  const withPoint = unclear.find(({ text }) => text.includes("."));
  const [shared] = fileMarks;
  // Points are too common in comma-separated files to be taken for thousands on the word of another column.
  const borrowed = fileMarks.length === 1 && !(shared === "," && delimiter === "," && withPoint) ? shared : undefined;
  const mark = own ?? borrowed;
  if (mark === "," && delimiter === NO_DELIMITER && rows.some(({ text }) => /^[^"]*,/.test(text))) {
    warnings.push('took its commas for decimal marks. Pass { decimal: "," } to confirm that, or { delimiter: "," }.');
  }
  if (mark) return { mark, doubtful: [] };

  const pointIsUsual = delimiter !== ";" && fileMarks.length === 0;
  if (withComma && !withPoint && pointIsUsual && delimiter === ",") {
    warnings.push(
      `took the comma of ${quoted(withComma.text)} in ${describeColumn(withComma.column - 1, names)} to mark ` +
        'thousands. Pass { thousands: "," } to confirm that, or { decimal: "," } if it marks decimals.',
    );
    return { mark: ".", doubtful: [] };
  }
  const ambiguous = withComma ?? (pointIsUsual ? undefined : withPoint);
  if (!ambiguous) return { mark: ".", doubtful: pointIsUsual ? [","] : [".", ","] };

  const { line, column, text } = ambiguous;
  const [symbol, name] = withComma ? [",", "comma"] : [".", "point"];
  throw lineError(
    { file, line, column, text },
    `${quoted(text)} is ambiguous: its ${name} may mark decimals or thousands. ` +
      `Pass { decimal: "${symbol}" } or { thousands: "${symbol}" }.`,
  );
}
