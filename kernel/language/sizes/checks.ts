/** The checks that have no rule in the library's table: of column names, and of the lengths in a plot. */
import ts from "typescript";
import type { Operand } from "../../../src/rules";
import { colsOf, differ, extentText, isArray, isMatrix, operandText, rowsOf } from "../../../src/rules/wording";
import type { CellDiagnostic } from "../../../wire/editor";
import { closestSpelling } from "../compiler/internals";
import { indicesOf, spanOf } from "../compiler/tree";
import { error } from "../lowering/site-errors";
import type { Fact } from "./facts";

/** For each operation that picks columns, the operand that says which. */
const COLUMN_OPERAND: Readonly<Record<string, number | undefined>> = {
  ".col": 1,
  ".takeCols": 1,
  ".get": 2,
  ".set": 2,
};
/** The operations whose results have their receiver's columns. */
const KEEP_COLUMNS = [".takeRows", ".copy", ".readonly", ".astype", ".as"];
const PLOTS = ["plot", "scatter", "bar", "plot3", "scatter3"];
const MOST_NAMES_SHOWN = 20;

const literalsIn = (picks: ts.Expression | undefined): ts.StringLiteralLike[] =>
  (picks && ts.isArrayLiteralExpression(picks) ? picks.elements : [picks]).filter(
    (pick) => pick !== undefined && ts.isStringLiteralLike(pick),
  );

/** The matrix or table whose column a string picks, as `data` in `data.col("GNP")` and `data[:, ["GNP"]]`. */
export function ownerOfColumn(literal: ts.Node): ts.Expression | undefined {
  const picks = ts.isArrayLiteralExpression(literal.parent) ? literal.parent : literal;
  const { parent } = picks;
  if (ts.isCallExpression(parent) && ts.isPropertyAccessExpression(parent.expression)) {
    const position = COLUMN_OPERAND[`.${parent.expression.name.text}`];
    return position && parent.arguments[position - 1] === picks ? parent.expression.expression : undefined;
  }
  const access = parent.parent;
  return ts.isElementAccessExpression(access) && indicesOf(access)[1] === picks ? access.expression : undefined;
}

export function unknownColumn(
  operation: string,
  { columnNames }: Fact,
  operands: readonly ts.Expression[],
): CellDiagnostic | undefined {
  const position = COLUMN_OPERAND[operation];
  if (!columnNames || position === undefined) return undefined;
  const literal = literalsIn(operands[position]).find(({ text }) => !columnNames.includes(text));
  if (!literal) return undefined;
  const opening = `There is no column named ${JSON.stringify(literal.text)}.`;
  const meant = closestSpelling(literal.text, columnNames) ?? oneLetterOff(literal.text, columnNames);
  if (meant === undefined) {
    return error(
      "IndexError",
      spanOf(literal),
      `${opening} The names are ${columnNames.slice(0, MOST_NAMES_SHOWN).join(", ")}.`,
    );
  }
  const text = JSON.stringify(meant);
  const fix = { ...spanOf(literal), title: `Change to ${text}`, text };
  return { ...error("IndexError", spanOf(literal), `${opening} Did you mean ${text}?`), fix };
}

/** The compiler's own suggestions pass over names as short as those of most columns. */
function oneLetterOff(typed: string, names: readonly string[]): string | undefined {
  const [only, ...others] = names.filter(
    (name) => name.length === typed.length && [...name].filter((letter, k) => letter !== typed[k]).length === 1,
  );
  return others.length === 0 && typed.length > 2 ? only : undefined;
}

/** The column names of an operation's result. */
export function columnsAfter(
  operation: string,
  { columnNames }: Fact,
  operands: readonly Operand[],
): readonly string[] | undefined {
  const namesIn = ({ items }: Operand): string[] | undefined => {
    const names = items?.map(({ value }) => (typeof value === "number" ? columnNames?.at(value) : value));
    return names?.every((name) => name !== undefined) ? names : undefined;
  };
  if (operation === ".withColumnNames") return operands[1] && namesIn(operands[1]);
  if (!columnNames || KEEP_COLUMNS.includes(operation)) return columnNames;
  const position = operation === ".slice" ? 2 : COLUMN_OPERAND[operation];
  if (position === undefined) return undefined;
  const picks = operands.at(position);
  if (!picks || operation === ".slice") return picks ? undefined : columnNames;
  const ends = picks.range?.map((end) => (end ? end.value : null));
  if (!ends) return namesIn(picks);
  const [start, stop, step] = ends;
  return step === null && !ends.includes(undefined)
    ? columnNames.slice(Number(start), stop === null ? undefined : Number(stop))
    : undefined;
}

/** Why the series of a plot do not pair up with its x values, and which operand is at fault. */
export function unpairedSeries(
  operation: string,
  [x, ...rest]: readonly Operand[],
  facts: readonly Fact[],
): [operand: number, message: string] | undefined {
  if (!PLOTS.includes(operation) || !x || isMatrix(x) || x.items?.some((item) => item.shape)) return undefined;
  for (const [k, data] of rest.slice(0, operation.endsWith("3") ? 2 : 1).entries()) {
    const axis = "yz"[k];
    const fields = [...(facts[k + 1].fields ?? [])].flatMap(([name, { array }]) =>
      array ? [[JSON.stringify(name), array] as const] : [],
    );
    const parts = data.items?.some(isArray) ? data.items : [data];
    for (const [name, series] of [...fields, ...parts.map((part) => [axis, part] as const)]) {
      if (
        !differ(rowsOf(x), rowsOf(series)) ||
        (isMatrix(series) && !differ(rowsOf(series), 1) && typeof rowsOf(series) === "number")
      )
        continue;
      const [has, needs] = [rowsOf(x), rowsOf(series)].map(extentText);
      if (!isMatrix(series))
        return [k + 1, `${operation} needs as many x as ${axis} values, but x has ${has} and ${name} has ${needs}.`];
      const hint = differ(colsOf(series), rowsOf(x)) ? "" : " To draw its rows, transpose it with .T.";
      return [
        k + 1,
        `${operation} draws each column of a ${operandText(series)} matrix, so x needs ${needs} values, not ${has}.${hint}`,
      ];
    }
  }
  return undefined;
}
