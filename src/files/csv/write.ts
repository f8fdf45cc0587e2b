import { isComplex, slotsOf } from "../../core/dtype";
import type { Strided } from "../../core/storage";
import { Matrix } from "../../dense/matrix";
import { exactText } from "../io/decimal";
import { type Dense, denseArgument, rowBlocks } from "../io/dense-argument";
import { BOOLEAN_RULE, checkOptions, oneOf } from "../io/options";
import { writeText } from "../io/sink";
import { checkPath } from "../io/source";
import { CellReader } from "./cells";
import { GROUPED_BY_COMMAS } from "./delimiter";
import { escapeName } from "./names";
import { DECIMAL_RULE } from "./options";

/** The options of `writeCsv`. */
export interface WriteCsvOptions {
  /** What separates cells: a comma by default, or a semicolon if the decimal mark is a comma. */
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
 */
export function writeCsv(path: string, values: Dense, options: WriteCsvOptions = {}): void {
  checkPath(path, "writeCsv");
  const source = denseArgument(values, "writeCsv");
  checkOptions("writeCsv", options, RULES);
  const { decimal = ".", delimiter = decimal === "," ? ";" : "," } = options;
  if (decimal === delimiter) throw new TypeError('The options decimal and delimiter of writeCsv cannot both be ",".');
  const names = values instanceof Matrix && options.header !== false ? values.columnNames : undefined;
  writeText(path, linesOf(source, names, delimiter, decimal));
}

function* linesOf(
  source: Strided,
  names: readonly string[] | undefined,
  delimiter: string,
  decimal: string,
): Generator<string> {
  if (names) yield `${headerOf(names, delimiter)}\n`;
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

  let unlabelled = !names && delimiter === ",";
  for (const block of rowBlocks(source)) {
    for (let k = 0; k < block.length;) {
      let line = "";
      for (let j = 0; j < source.cols; j++, k += slots) {
        line += (j > 0 ? delimiter : "") + numberText(block[k]);
        if (complex) line += `+${numberText(block[k + 1])}j`.replace("+-", "-");
      }
      // With no header, a space in the first row shows that "1,234" is two numbers.
      yield `${unlabelled && GROUPED_BY_COMMAS.test(line) ? line.replace(",", ", ") : line}\n`;
      unlabelled = false;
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
