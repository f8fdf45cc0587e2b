import { isComplex, slotsOf } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { Matrix } from "../../dense/matrix";
import { exactText } from "../../core/exact-text";
import { type Dense, denseArgument, rowBlocks } from "../io/dense-argument";
import { BOOLEAN_RULE, checkOptions, oneOf } from "../io/options";
import { writeText } from "../io/sink";
import { checkPath } from "../io/source";
import { CellReader } from "./cells";
import { GROUPED_BY_COMMAS } from "./delimiter";
import { escapeName } from "./names";
import { DECIMAL_RULE } from "./options";
import { mayBeUnnamedColumns, mayHaveDecimalCommas, PAIRS_JUDGED } from "./two-ways";

/** The options of `writeCsv`. */
export interface WriteCsvOptions {
  /** What separates cells: by default a tab in a `.tsv` file, else a comma, or a semicolon beside decimal commas. */
  readonly delimiter?: "," | ";" | "\t" | " " | "|";
  /** The decimal mark, a point by default. */
  readonly decimal?: "." | ",";
  /** `false` leaves out the matrix's `columnNames`. */
  readonly header?: boolean;
}

const RULES = { delimiter: oneOf([",", ";", "\t", " ", "|"]), decimal: DECIMAL_RULE, header: BOOLEAN_RULE };

/**
 * Saves a matrix as UTF-8 text, under its `columnNames` if it has any; a vector is one column. Every number has the
 * digits that it needs to read back exactly. A complex one is written as `1+2j`, and a mask as 0 and 1. A path that
 * ends in `.gz` is compressed.
 *
 * If writing fails, an existing file is left as it was.
 *
 * @example writeCsv("eye.csv", eye(3))
 */
export function writeCsv(path: string, values: Dense, options: WriteCsvOptions = {}): void {
  checkPath(path, "writeCsv");
  const source = denseArgument(values, "writeCsv");
  checkOptions("writeCsv", options, RULES);
  const { decimal = ".", delimiter = /\.tsv(?:\.gz)?$/i.test(path) ? "\t" : decimal === "," ? ";" : "," } = options;
  if (decimal === delimiter) throw new TypeError('The options decimal and delimiter of writeCsv cannot both be ",".');
  const names = values instanceof Matrix && options.header !== false ? values.columnNames : undefined;
  const rows = rowsOf(source, delimiter, decimal);
  writeText(path, names ? headed(headerOf(names, delimiter), rows) : headerless(rows, delimiter, source.cols));
}

function* headed(header: string, rows: Iterable<string>): Generator<string> {
  yield `${header}\n`;
  yield* rows;
}

/** With no header, a space in the first row shows that "1,234" and "316,6" are pairs, and "0,1,2" is data. */
function* headerless(rows: Generator<string>, delimiter: string, cols: number): Generator<string> {
  const top: string[] = [];
  for (let row; top.length < (cols === 2 ? PAIRS_JUDGED : 2) && !(row = rows.next()).done;) top.push(row.value);
  const [first = "", second = ""] = top;
  const isMistakable = GROUPED_BY_COMMAS.test(first) || mayHaveDecimalCommas(top) || mayBeUnnamedColumns(first, second);
  if (delimiter === "," && isMistakable) top[0] = first.replace(",", ", ");
  // A second decimal comma shows that "69 115,5" is a pair too. Other programs take a second space for an empty cell.
  if (delimiter === " " && cols > 1 && isMistakable) top[0] = first.replace(" ", ",0 ");
  yield* top;
  yield* rows;
}

/** Each row as a line, with its line end. */
function* rowsOf(source: Strided, delimiter: string, decimal: string): Generator<string> {
  const complex = isComplex(source.dtype);
  const slots = slotsOf(source.dtype);
  // A fourth decimal keeps 1,234 from being taken for thousands, and costs nothing in exactness.
  const guardsThousands = delimiter === ";" || decimal === ",";
  const numberText = (value: number): string =>
    guardsThousands
      ? exactText(value)
          .replace(/\.\d{3}$/, "$&0")
          .replace(".", decimal)
      : exactText(value);

  // In a single column, no other delimiter shows that the commas are not one.
  const quote = source.cols === 1 && decimal === ",";
  for (const block of rowBlocks(source)) {
    for (let k = 0; k < block.length;) {
      let line = "";
      for (let j = 0; j < source.cols; j++, k += slots) {
        line += (j > 0 ? delimiter : "") + numberText(block[k]);
        if (complex) line += `+${numberText(block[k + 1])}j`.replace("+-", "-");
      }
      yield quote && line.includes(",") ? `"${line}"\n` : `${line}\n`;
    }
  }
}

/** Names are bare if all are plain words. Otherwise all are quoted, which marks even "2024" as a name. */
function headerOf(names: readonly string[], delimiter: string): string {
  const cells = new CellReader({ dtype: "c128" });
  const isPlain = (name: string): boolean =>
    /^[\p{L}_][\p{L}\p{N}_.]*$/u.test(name) && !/^(?:true|false)$/i.test(name) && cells.kindOf(name) === "word";
  const header = names.every(isPlain) ? names : names.map((name) => `"${escapeName(name).replaceAll('"', '""')}"`);
  return header.join(delimiter);
}
