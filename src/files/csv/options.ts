import type { DType } from "../../core/dtype";
import { iconv } from "../io/encoding";
import {
  BOOLEAN_RULE,
  checkOptions,
  COUNT_RULE,
  DTYPE_RULE,
  oneOf,
  type OptionRule,
  type ReadOptions,
} from "../io/options";

/** Each option overrides one of `readCsv`'s guesses. */
export interface CsvOptions<D extends DType = DType> extends ReadOptions<D> {
  /** What separates cells. `" "` stands for any run of spaces and tabs. */
  readonly delimiter?: string;
  /** The decimal mark. */
  readonly decimal?: "." | ",";
  /** What groups digits in thousands; `""` for nothing. */
  readonly thousands?: "," | "." | " " | "'" | "";
  /** Whether the table's first row holds the columns' names. */
  readonly header?: boolean;
  /** The columns to read, in this order, by name or by index from 0. */
  readonly columns?: readonly (string | number)[];
  /** How many lines at the top of the file to pass over. */
  readonly skipRows?: number;
  /** How many rows to read at most. */
  readonly maxRows?: number;
  /** Cells to read as NaN, beside empty ones and the usual spellings of NA: `["?", -999]`. */
  readonly missing?: readonly (string | number)[];
  /** What a comment line starts with, in place of `"#"`; `""` for no comments. */
  readonly comment?: string;
  /** The character set of a file with no byte-order mark, such as `"windows-1250"`. */
  readonly encoding?: string;
}

const DELIMITER_RULE: OptionRule = [
  "text with no digit, quote or line end in it",
  (value) => typeof value === "string" && /^[^\d"\r\n\ufeff]+$/.test(value),
];
export const DECIMAL_RULE: OptionRule = oneOf([".", ","]);

const isString = (value: unknown): value is string => typeof value === "string";

export const CSV_RULES: Record<keyof CsvOptions, OptionRule> = {
  dtype: DTYPE_RULE,
  delimiter: DELIMITER_RULE,
  decimal: DECIMAL_RULE,
  thousands: oneOf([",", ".", " ", "'", ""]),
  header: BOOLEAN_RULE,
  columns: [
    "a list of names, or of indices from 0",
    (value) => Array.isArray(value) && value.length > 0 && value.every((item) => isString(item) || COUNT_RULE[1](item)),
  ],
  skipRows: COUNT_RULE,
  maxRows: COUNT_RULE,
  missing: [
    "a list of strings and numbers",
    (value) => Array.isArray(value) && value.every((item) => isString(item) || typeof item === "number"),
  ],
  comment: ["a string", isString],
  encoding: ['a character set, such as "windows-1252"', (value) => isString(value) && iconv().encodingExists(value)],
};

export function checkCsvOptions(
  options: CsvOptions,
  caller: string,
  rules: Record<string, OptionRule> = CSV_RULES,
): void {
  checkOptions(caller, options, rules);
  if (options.decimal !== undefined && options.decimal === options.thousands) {
    throw new TypeError(`The options decimal and thousands of ${caller} cannot both be "${options.decimal}".`);
  }
}
