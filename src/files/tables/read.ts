import type { DType } from "../../core/dtype";
import type { Matrix } from "../../dense/matrix";
import { Array2D } from "../../table";
import { CellReader, FLAG } from "../csv/cells";
import { describeColumn } from "../csv/columns";
import { checkCsvOptions, CSV_RULES, type CsvOptions } from "../csv/options";
import { type Content, matrixOf, readContent } from "../csv/read";
import { quoted } from "../io/lines";
import { Notes } from "../io/notes";
import { checkOptions, oneOf } from "../io/options";
import { checkPath, fileError, withContent } from "../io/source";
import { reporter } from "../reporter";
import { type DateOrder, orderOf, timeOf } from "./dates";
import { readSheet, SHEET_RULES, type SheetOptions } from "./sheet";
import { isWorkbook } from "./workbook";

/** The options of `readExcel`. Those that `readCsv` has too mean the same. */
export interface ExcelOptions<D extends DType = DType>
  extends SheetOptions, Pick<CsvOptions<D>, "dtype" | "header" | "columns" | "skipRows" | "maxRows" | "missing"> {}

/** The options of `readTable`: those of `readCsv` for a text file, and those of `readExcel` for a workbook. */
export interface TableOptions extends SheetOptions, Omit<CsvOptions, "dtype"> {
  /** Whether the day or the month comes first in dates such as 01/02/2024. */
  readonly dates?: DateOrder;
}

const { dtype, header, columns, skipRows, maxRows, missing, ...DIALECT_RULES } = CSV_RULES;
const LAYOUT_RULES = { ...SHEET_RULES, header, columns, skipRows, maxRows, missing };

/**
 * Reads a table of numbers from a sheet of an Excel workbook, `.xlsx` or `.xls`. Titles, the header and missing values
 * are found as `readCsv` finds them. A formula gives its saved result. For text and dates, use `readTable`.
 *
 * @example readExcel("sales.xlsx", { sheet: "2024", range: "B2:E40" })
 * @throws ParseError, with the row and column, for a word among numbers, and for a damaged or protected file.
 */
export function readExcel<D extends DType = "f64">(
  path: string,
  options: ExcelOptions<D> = {},
): Matrix<number, number, NoInfer<D>> {
  checkPath(path, "readExcel");
  checkOptions("readExcel", options, { ...LAYOUT_RULES, dtype });
  return matrixOf(
    withContent(path, (source) => readSheet(source, options, false)),
    options.dtype,
  );
}

/**
 * Reads a CSV file or an Excel sheet with all its columns: numbers, text, booleans and dates. A missing number is NaN,
 * and any other missing cell is `null`. A date with no time zone is in UTC.
 *
 * A column's name is an index, as in `table.col("species")`, and `toMatrix(names)` gives a matrix of those columns.
 *
 * @example readTable("iris.csv").toMatrix(["sepal_length", "petal_length"])
 * @throws ParseError for a row of the wrong length, or a file that can be read in two ways.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Only the file knows each column's type.
export function readTable<T = any>(path: string, options: TableOptions = {}): Array2D<T> {
  checkPath(path, "readTable");
  checkCsvOptions(options, "readTable", { ...LAYOUT_RULES, ...DIALECT_RULES, dates: oneOf(["dmy", "mdy"]) });
  const content = withContent(path, (source) => {
    const isSheet = isWorkbook(source);
    const misplaced = Object.keys(isSheet ? DIALECT_RULES : SHEET_RULES).find(
      (name) => options[name as keyof TableOptions] !== undefined,
    );
    if (misplaced)
      throw fileError(path, `is ${isSheet ? "a" : "not a"} workbook, so the option ${misplaced} does not apply.`);
    return isSheet ? readSheet(source, options, true) : readContent(source, options, true);
  });
  const notes = new Notes();
  const cells = content.plan.order.map((_, k) => columnOf(content, k, options, notes));
  for (const warning of [...content.warnings, ...notes.warnings]) reporter().warn(`${path}: ${warning}`);
  return Array2D.tabulate(content.rows, cells.length, (i, k) => cells[k](i) as T, content.names);
}

/** The cells of the result's column `k`, by row. A column is of booleans or dates only if all its cells are. */
function columnOf(
  { plan, data, texts: all, names, rows }: Content,
  k: number,
  options: TableOptions,
  notes: Notes,
): (row: number) => unknown {
  const texts = all[plan.order[k]].slice(0, rows);
  if (plan.columns[plan.order[k]].role === "number") return (row) => texts[row] ?? data[row * plan.order.length + k];

  // Among words, "None" and "NA" may be words too: a colour, or Namibia.
  const listed = new Set(options.missing?.map((value) => String(value).trim()));
  const reader = new CellReader(options);
  const present = texts.filter((text) => text !== "" && !listed.has(text) && !reader.isMissing(text));
  const orMissing = (convert: (text: string) => unknown) => (row: number) => {
    const text = texts[row];
    return text === "" || listed.has(text) || reader.isMissing(text) ? null : convert(text);
  };
  if (present.every((text) => FLAG.test(text))) return orMissing((text) => /^t/i.test(text));
  const order = orderOf(present, options.dates);
  if (order === "dmy" || order === "mdy") return orMissing((text) => new Date(timeOf(text, order)));

  const where = names?.[k] ? `the column ${quoted(names[k])}` : describeColumn(k, undefined);
  if (order === "either") {
    notes.add(
      'kept {} as text, since the day or the month may be first. Pass { dates: "dmy" } or { dates: "mdy" }.',
      where,
    );
  } else {
    const odd = present.slice(0, 1000).filter((text) => !orderOf([text], options.dates));
    const areMostDates = odd.length > 0 && odd.length < Math.min(present.length, 1000) / 2;
    if (areMostDates) notes.add("kept dates as text, since some cells are none: {}.", `${quoted(odd[0])} in ${where}`);
  }
  return (row) => (texts[row] === "" || listed.has(texts[row]) ? null : texts[row]);
}
