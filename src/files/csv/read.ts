import type { DType } from "../../core/dtype";
import { stridedOver } from "../../core/strided";
import { Matrix } from "../../dense/matrix";
import { detectEncoding, type Encoding } from "../io/encoding";
import { Lines, quoted } from "../io/lines";
import { checkPath, fileError, type Source, withContent } from "../io/source";
import { reporter } from "../reporter";
import { type Body, BodyReader, type Format } from "./body";
import { CellReader } from "./cells";
import { type ColumnPlan, planColumns } from "./columns";
import { PAIRS_JUDGED, suggestDecimalCommas } from "./decimal-commas";
import { guessDelimiter } from "./delimiter";
import { findLayout } from "./layout";
import { mayBeLabels } from "./numeric-header";
import { checkCsvOptions, type CsvOptions } from "./options";
import { Tokenizer } from "./records";
import { classify, rowsOf, type Sample, startsAsComment, takeSample } from "./sample";

/** How often rows far down the file may overturn the plan, each time at the cost of starting again. */
const MAX_REPLANS = 32;

/**
 * Reads a table of numbers from a text file, as spreadsheets, instruments and other programs save it. The encoding,
 * delimiter, header and decimal mark are worked out from the file, and each has an option that overrides the guess.
 *
 * The header's names become `columnNames`. Empty and NA cells are NaN. Columns of text or dates, titles and comments
 * are left out, with a warning that names them. An integer above 2^53 that had to be rounded gets a warning too.
 *
 * @example readCsv("weather.csv", { columns: ["rain", "wind"], missing: ["-999"] })
 * @throws ParseError, with the line and column, for a word among numbers, a row of the wrong length, a value that
 * `dtype` cannot hold, or a file that can be read in two ways.
 */
export function readCsv<D extends DType = "f64">(
  path: string,
  options: CsvOptions<D> = {},
): Matrix<number, number, NoInfer<D>> {
  checkPath(path, "readCsv");
  checkCsvOptions(options);
  const { matrix, warnings } = withContent(path, (source) => readTable(source, options));
  for (const warning of warnings) reporter().warn(`${path}: ${warning}`);
  return matrix as Matrix<number, number, D>;
}

function readTable(source: Source, options: CsvOptions): { matrix: Matrix<number, number, DType>; warnings: string[] } {
  const encoding = detectEncoding(source, options.encoding);
  const format = findFormat(takeSample(linesAfter(options.skipRows ?? 0, source, encoding), options), options);
  const { plan, body } = readBody(source, encoding, format);
  const { layout } = format;

  const names = layout.names && plan.order.map((j) => layout.names?.[j] ?? "");
  const warnings = [...body.warnings, ...plan.warnings, ...doubtsAbout(format, body.rows)];
  if (encoding.guessed && names?.some((name) => /[^\0-~]/.test(name))) {
    warnings.push(`is not valid UTF-8, and was read as ${encoding.name}. If the names look wrong, pass { encoding }.`);
  }
  const matrix = Matrix.over(stridedOver(body.data, options.dtype ?? "f64", body.rows, plan.order.length));
  return { matrix: names ? matrix.withColumnNames(names) : matrix, warnings };
}

/** Warnings of the guesses about the layout that may well be wrong. */
function doubtsAbout(format: Format, rows: number): string[] {
  const { layout, options } = format;
  const warnings: string[] = [];
  if (mayBeOneColumn(format)) {
    warnings.push(
      `read lines such as ${quoted(layout.body[0].text.trim())} as two numbers. Pass { decimal: "," } if each is one ` +
        'number with a decimal comma, or { delimiter: "," } to confirm two.',
    );
  }
  if (layout.namesAreNumbers) {
    warnings.push(`took line ${layout.header?.line} for the header. If it is data, pass { header: false }.`);
  }
  if (!layout.header && options.header === undefined && mayBeLabels(layout.body)) {
    warnings.push(`took line ${layout.body[0].line} for data. If it is the header, pass { header: true }.`);
  }
  const last = layout.body.at(-1);
  if (last && rows === layout.body.length && /^(?:grand )?(?:totals?|summe?|gesamt):?$/i.test(last.cells[0])) {
    warnings.push(`line ${last.line} looks like a row of totals. To leave it out, pass { maxRows: ${rows - 1} }.`);
  }
  if (rows === 0 && options.maxRows !== 0) warnings.push("has a header but no rows.");
  return warnings;
}

/** Whether commas were taken for delimiters that may well be decimal marks, with no word from the file or the user. */
function mayBeOneColumn({ tokenizer, cells, layout, options, isDelimiterGuessed }: Format): boolean {
  const wantsIntegers = options.dtype === "i32" || options.dtype === "bool";
  const isSettled = !isDelimiterGuessed || cells.mark === "." || wantsIntegers || options.columns?.includes(1);
  if (tokenizer.delimiter !== "," || layout.header || isSettled) return false;
  return suggestDecimalCommas(layout.body.slice(0, PAIRS_JUDGED).map(({ text }) => text));
}

function linesAfter(count: number, source: Source, encoding: Encoding): Lines {
  const lines = new Lines(source, encoding);
  while (lines.count < count && lines.next() !== undefined);
  return lines;
}

function findFormat(whole: Sample, options: CsvOptions): Format {
  if (whole.firstLine === 1 && options.comment === undefined && /^%%MatrixMarket/i.test(whole.lines[0] ?? "")) {
    throw fileError(whole.file, "is a Matrix Market file. Use readMatrixMarket.");
  }
  // Excel's way of stating the delimiter.
  const stated = /^\ufeff?"?sep=([^\d"])"?[,;\t ]*$/i.exec(whole.lines[0] ?? "")?.[1];
  const sample = stated ? { ...whole, firstLine: whole.firstLine + 1, lines: whole.lines.slice(1) } : whole;
  const cells = new CellReader(options);
  const known = options.delimiter ?? stated;
  const tokenizer = new Tokenizer(known ?? guessDelimiter(sample, cells, options), options.comment);
  const layout = findLayout(rowsOf(sample, tokenizer, cells), tokenizer, cells, options);
  if (!layout.header && layout.body.length === 0) {
    const below = options.skipRows ? ` below line ${options.skipRows}` : "";
    throw fileError(sample.file, `${layout.skipped.length > 0 ? "has no rows of data" : "is empty"}${below}.`);
  }
  const lastLineAbove = Math.max(layout.lastLineAbove, sample.firstLine - 1);
  return { tokenizer, cells, layout: { ...layout, lastLineAbove }, options, isDelimiterGuessed: known === undefined };
}

/** The plan comes from the top of the file. A later row that conflicts with it is added to the evidence. */
function readBody(source: Source, encoding: Encoding, format: Format): { plan: ColumnPlan; body: Body } {
  const { tokenizer, cells, layout, options } = format;
  const rows = layout.body.slice(0, options.maxRows || undefined);
  const evidence = { file: source.file, delimiter: tokenizer.delimiter, names: layout.names, rows };
  let plan = planColumns(evidence, cells, options);
  for (let replans = 0; ; replans++) {
    const lines = linesAfter(layout.lastLineAbove, source, encoding);
    const outcome = new BodyReader(lines, format, plan).read();
    if (!("error" in outcome)) return { plan, body: outcome };

    const { record, error } = outcome;
    if (replans === MAX_REPLANS || rows.some(({ line }) => line === record.line)) throw error;
    const following = rowsOf(takeSample(lines, options), tokenizer, cells);
    rows.push(classify(record, cells), ...following.filter(({ text }) => !startsAsComment(text, options)));
    const revised = planColumns(evidence, cells, options);
    if (JSON.stringify(revised.columns) === JSON.stringify(plan.columns)) throw error;
    plan = revised;
  }
}
