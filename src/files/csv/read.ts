import type { DType } from "../../core/dtype";
import { stridedOver } from "../../core/strided";
import { Matrix } from "../../dense/matrix";
import { refuseOtherFormat } from "../io/formats";
import { type Lines, quoted } from "../io/lines";
import { checkPath, fileError, type Source, withContent } from "../io/source";
import { refuseOctaveVariables } from "../matlab/octave";
import { reporter } from "../reporter";
import { withAdvice } from "./advice";
import { type Body, BodyReader, type Format } from "./body";
import { type ColumnPlan, planColumns } from "./columns";
import { withCures } from "./cures";
import { guessDelimiter } from "./delimiter";
import { findLayout, type Layout } from "./layout";
import { checkCsvOptions, type CsvOptions } from "./options";
import { Dialect } from "./records";
import { classify, linesAfter, rowsOf, startsAsComment, takeSample } from "./sample";
import { mayBeLabels, mayHaveDecimalCommas } from "./two-ways";

/** How often rows far down the file may overturn the plan, each time at the cost of starting again. */
const MAX_REPLANS = 32;

/** @internal */
export interface Content extends Body {
  readonly plan: ColumnPlan;
  /** One for each column of the result. */
  readonly names: readonly string[] | undefined;
}

/**
 * Reads a table of numbers from a text file, as spreadsheets, instruments and other programs save it. The encoding,
 * delimiter, header and decimal mark are worked out from the file, and each has an option that overrides the guess.
 *
 * The header's names become `columnNames`. Empty and NA cells are NaN. Columns of text or dates, which `readTable`
 * keeps, are left out with a warning, as are titles and comments. An integer above 2^53 that was rounded gets one too.
 *
 * @example readCsv("weather.csv", { columns: ["rain", "wind"], missing: [-999] })
 * @throws ParseError, with the line and column, for a word among numbers, a row of the wrong length, a value that
 * `dtype` cannot hold, or a file that can be read in two ways.
 */
export function readCsv<D extends DType = "f64">(
  path: string,
  options: CsvOptions<D> = {},
): Matrix<number, number, NoInfer<D>> {
  checkPath(path, "readCsv");
  checkCsvOptions(options, "readCsv");
  const content = withContent(path, (source) => readContent(source, options, false));
  for (const warning of content.warnings) reporter().warn(`${path}: ${warning}`);
  return matrixOf(content, options.dtype);
}

/** @internal */
export function matrixOf<D extends DType>(content: Content, dtype?: D): Matrix<number, number, D> {
  const { data, rows, plan, names } = content;
  const matrix = Matrix.over<number, number, D>(stridedOver(data, dtype ?? "f64", rows, plan.order.length));
  return names ? matrix.withColumnNames(names) : matrix;
}

/** @internal */
export function readContent(source: Source, given: CsvOptions, keepsText: boolean): Content {
  if (given.skipRows === undefined && given.comment === undefined) refuseOtherFormat(source);
  if (given.skipRows === undefined && given.maxRows === undefined) refuseOctaveVariables(source);
  return withAdvice(source, given, (part, options) => {
    const lines = linesAfter(options.skipRows ?? 0, part, options);
    const whole = takeSample(lines, options);
    // Excel's way of stating the delimiter.
    const stated = /^\ufeff?"?sep=([^\d"])"?[,;\t ]*$/i.exec(whole.lines[0] ?? "")?.[1];
    const sample = stated ? { ...whole, lines: whole.lines.with(0, "") } : whole;
    const dialect = new Dialect(options.delimiter ?? stated ?? guessDelimiter(sample, options), options);
    const layout = findLayout(rowsOf(sample, dialect), dialect);
    if (!layout.header && layout.body.length === 0) {
      const below = options.skipRows ? ` below line ${options.skipRows}` : "";
      throw fileError(sample.file, `${layout.preamble.length > 0 ? "has no rows of data" : "is empty"}${below}.`);
    }
    const last = layout.preamble.at(-1);
    const above = last ? last.line + last.text.split("\n").length - 1 : sample.firstLine - (stated ? 0 : 1);
    const content = readBody(() => linesAfter(above, part, options), { dialect, layout, keepsText });
    const doubts = doubtsAbout(layout, dialect, content.rows, !options.delimiter && !stated);
    if (lines.encoding.guessed && /[^\0-~]/.test([content.names, content.texts].join())) {
      doubts.push(`is not valid UTF-8, and was read as ${lines.encoding.name}. If it looks wrong, pass { encoding }.`);
    }
    return { ...content, warnings: [...content.warnings, ...content.plan.warnings, ...doubts] };
  });
}

/** Warnings of the guesses about the layout that may well be wrong. */
function doubtsAbout(layout: Layout, { delimiter, cells, options }: Dialect, rows: number, guessed: boolean): string[] {
  const { header, body } = layout;
  const isSettled = header || cells.mark === "." || /i32|bool/.test(`${options.dtype}`) || options.columns?.includes(1);
  const mayBeOne = guessed && delimiter === "," && !isSettled && mayHaveDecimalCommas(body.map(({ text }) => text));
  const hasTotals = rows === body.length && /^(?:grand )?(?:totals?|summe?|gesamt):?$/i.test(body[rows - 1]?.cells[0]);
  const mayHaveHeader = !header && options.header === undefined && mayBeLabels(body);
  return [
    mayBeOne &&
      `read lines such as ${quoted(body[0].text.trim())} as two numbers. Pass { decimal: "," } if each is one ` +
        'number with a decimal comma, or { delimiter: "," } to confirm two.',
    layout.namesAreNumbers && `took line ${header?.line} for the header. If it is data, pass { header: false }.`,
    mayHaveHeader && `took line ${body[0].line} for data. If it is the header, pass { header: true }.`,
    hasTotals &&
      `line ${body[rows - 1].line} looks like a row of totals. To leave it out, pass { maxRows: ${rows - 1} }.`,
    rows === 0 && options.maxRows !== 0 && "has a header but no rows.",
  ].filter((warning) => warning !== false);
}

/** The plan comes from the top of the file. A later row that conflicts with it is added to the evidence. */
function readBody(open: () => Lines, format: Format): Content {
  const { dialect, layout } = format;
  const { options } = dialect;
  const rows = layout.body.slice(0, options.maxRows || undefined);
  for (let replans = 0, lines = open(), plan = planColumns(lines.file, rows, format); ; replans++, lines = open()) {
    const outcome = new BodyReader(lines, format, plan).read();
    const { names } = layout;
    if (!("error" in outcome)) return { ...outcome, plan, names: names && plan.order.map((j) => names[j] ?? "") };

    const below = rowsOf(takeSample(lines, options), dialect, Infinity);
    const more = [classify(outcome.record, dialect), ...below.filter(({ text }) => !startsAsComment(text, options))];
    const isNew = replans < MAX_REPLANS && !rows.some(({ line }) => line === outcome.record.line);
    const old = plan;
    if (isNew) rows.push(...more);
    if (isNew) plan = planColumns(lines.file, rows, format);
    const isSame = plan.columns.every((column, j) => JSON.stringify(column) === JSON.stringify(old.columns[j]));
    if (isSame) throw withCures(outcome, more, lines.isAtEnd(), format, old);
  }
}
