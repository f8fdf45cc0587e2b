import { lineError, quoted } from "../io/lines";
import { Notes } from "../io/notes";
import { fileError } from "../io/source";
import { advising } from "./advice";
import type { Format } from "./body";
import { ACCOUNTING, BARE_NUMBER, type CellKind, FLAG, isNumber, type Mark, type Notation, unitOf } from "./cells";
import { type Dialect, filledWidth, NO_DELIMITER } from "./records";
import { type SampleRow, usualWidth } from "./sample";

/** What to do with one cell of each row. An "empty" column is a margin, which must stay empty. */
export interface Column {
  readonly role: "number" | "text" | "skipped" | "empty";
  /** Of a column of numbers. */
  readonly notation?: Notation;
}

export interface ColumnPlan {
  readonly columns: readonly Column[];
  /** For each column of the result, which column of the file it is. */
  readonly order: readonly number[];
  readonly warnings: readonly string[];
}

/** What the columns are planned from. */
interface Evidence {
  readonly file: string;
  readonly delimiter: string;
  readonly names: readonly string[] | undefined;
  readonly rows: readonly SampleRow[];
  readonly notes: Notes;
}

interface Cell {
  readonly line: number;
  readonly column: number;
  readonly text: string;
  readonly kind: CellKind;
}

const LEFT_OUT = "left out {}. To keep such columns, use readTable.";

/** `column 2 ("mass")`. Messages count columns from 1, as spreadsheets do. */
export function describeColumn(index: number, names: readonly string[] | undefined): string {
  return names?.[index] ? `column ${index + 1} (${quoted(names[index])})` : `column ${index + 1}`;
}

/** Decides which columns hold numbers, and how each writes them. */
export function planColumns(file: string, rows: readonly SampleRow[], format: Format): ColumnPlan {
  const { dialect, keepsText, layout } = format;
  const { cells, options, delimiter } = dialect;
  const [notes, names] = [new Notes(), layout.names];
  const evidence = { file, delimiter, names, rows, notes };
  const width = widthOf(evidence);
  const chosen = options.columns?.map((wanted) => indexOf(wanted, width, evidence));
  const isChosen = new Set(chosen);
  const wordIn = (j: number): string | undefined => rows.find(({ kinds }) => kinds[j] === "word")?.cells[j];
  const holdsText = new Uint8Array(width).map((_, j) => Number(!!wordIn(j) && isText(cellsOf(rows, j))));
  const margin = holdsText.findIndex((_, j) => !!names?.[j] || rows.some((row) => row.cells[j]));
  const fileMarks = marksOf((mark) =>
    holdsText.reduce((count, text, j) => count + (text ? 0 : rows.filter(({ kinds }) => kinds[j] === mark).length), 0),
  );

  const numbers = (j: number): Column => {
    const [profile, where] = [cellsOf(rows, j), describeColumn(j, names)];
    const unit = commonUnit(profile);
    if (unit === "%") notes.add("read the percentages in {} as fractions: 50% is 0.5.", where);
    const marks = cells.mark ? { mark: cells.mark, doubtful: [] } : chooseMark(profile, fileMarks, evidence);
    const debit = profile.find(({ kind, text }) => isNumber(kind) && ACCOUNTING.test(text));
    if (debit) notes.add("read numbers such as {} as negative.", `${quoted(debit.text)} in ${where}`);
    return { role: "number", notation: { ...marks, unit, accounting: !!debit, flags: !!holdsText[j] } };
  };
  // Columns of bare numbers differ only in their kinds of cell, so that a wide table needs few plans.
  const shared: Column[] = [];
  const order: number[] = [];
  const columns = Array.from({ length: width }, (_, j): Column => {
    if (chosen && !isChosen.has(j)) return { role: "skipped" };
    if (!chosen && (holdsText[j] ? !keepsText : j < margin)) {
      const content = holdsText[j] ? `holds ${describeWord(wordIn(j) ?? "", dialect)}` : "is empty";
      notes.add(holdsText[j] ? LEFT_OUT : "left out {}.", `${describeColumn(j, names)}, which ${content}`);
      return { role: holdsText[j] ? "skipped" : "empty" };
    }
    order.push(j);
    if (keepsText && (holdsText[j] || rows.some((row) => /^0\d\d+$/.test(row.cells[j])))) return { role: "text" };
    if (rows.some((row) => row.cells[j] && !BARE_NUMBER.test(row.cells[j]))) return numbers(j);
    const key = rows.reduce((bits, { kinds }) => bits | (kinds[j] === "." ? 1 : kinds[j] === "either" ? 2 : 0), 0);
    return (shared[key] ??= numbers(j));
  });
  if (order.length > 0) return { columns, order: chosen ?? order, warnings: notes.warnings };
  const error = fileError(file, `has no column of numbers${notes.warnings[0]?.replace("left out", ", only") ?? "."}`);
  throw advising(error, delimiter === NO_DELIMITER && [{ delimiter: ":" }, "to split its lines there"]);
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

function describeWord(text: string, { cells }: Dialect): string {
  if (/^\d{1,4}[-/.:]\d\d?(?:[-/.:]|$)/.test(text)) return `dates or times such as ${quoted(text)}`;
  if (FLAG.test(text)) return "true and false (1 and 0 if chosen with { columns })";
  return cells.isComplex(text) ? 'complex numbers (read with { dtype: "c128" })' : `text such as ${quoted(text)}`;
}

function indexOf(wanted: string | number, width: number, { file, names }: Evidence): number {
  if (typeof wanted === "number") {
    if (wanted < width) return wanted;
    throw fileError(file, `has no column at index ${wanted}: its ${width} columns are counted from 0.`);
  }
  const unnamed = fileError(file, `has no header, so no column ${quoted(wanted)}.`);
  if (!names) throw advising(unnamed, [{ header: true }, "to make its first row one"]);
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
function marksOf(count: (mark: Mark) => number): Mark[] {
  const [points, commas] = [count("."), count(",")];
  const marks: Mark[] = commas > points ? [",", "."] : [".", ","];
  return marks.filter((mark) => (mark === "." ? points : commas) > 0);
}

/** A column's own cells decide first, then the other columns, then the habit that goes with the delimiter. */
function chooseMark(profile: Cell[], fileMarks: Mark[], evidence: Evidence): Pick<Notation, "mark" | "doubtful"> {
  const { file, delimiter, names, rows, notes } = evidence;
  const [own] = marksOf((mark) => profile.filter(({ kind }) => kind === mark).length);
  const unclear = profile.filter(({ kind }) => kind === "either");
  const withComma = unclear.find(({ text }) => text.includes(","));
  const withPoint = unclear.find(({ text }) => text.includes("."));
  const [shared] = fileMarks;
  // Points are too common in comma-separated files to be taken for thousands on the word of another column.
  const borrowed = fileMarks.length === 1 && !(shared === "," && delimiter === "," && withPoint) ? shared : undefined;
  const mark = own ?? borrowed;
  if (mark === "," && delimiter === NO_DELIMITER && rows.some(({ text }) => /^[^"]*,/.test(text))) {
    notes.add('took its commas for decimal marks. Pass { decimal: "," } to confirm that, or { delimiter: "," }.');
  }
  if (mark) return { mark, doubtful: [] };

  const pointIsUsual = delimiter !== ";" && fileMarks.length === 0;
  if (withComma && !withPoint && pointIsUsual && delimiter === ",") {
    notes.add(
      'took the comma of {} to mark thousands. Pass { thousands: "," } to confirm that, or { decimal: "," } if not.',
      `${quoted(withComma.text)} in ${describeColumn(withComma.column - 1, names)}`,
    );
    return { mark: ".", doubtful: [] };
  }
  const ambiguous = withComma ?? (pointIsUsual ? undefined : withPoint);
  if (!ambiguous) return { mark: ".", doubtful: pointIsUsual ? [","] : [".", ","] };

  const { line, column, text } = ambiguous;
  const [symbol, name] = withComma ? ([",", "comma"] as const) : ([".", "point"] as const);
  const problem = `${quoted(text)} is ambiguous: its ${name} may mark decimals or thousands.`;
  const error = lineError({ file, line, column, text }, problem);
  throw advising(error, [{ decimal: symbol }, "for decimals"], [{ thousands: symbol }, "for thousands"]);
}
