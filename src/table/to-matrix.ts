import type { DType } from "../core/dtype";
import { fits } from "../core/element";
import { DTypeError } from "../core/errors";
import { tabulate } from "../dense/tabulate";
import type { AnyMatrix } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import type { Cells } from "./cells";
import { formatCell } from "./format";

export function matrixOf(cells: Cells<unknown>, dtype: DType | undefined): AnyMatrix {
  const numberAt = (i: number, j: number): unknown => {
    const cell = cells.at(i, j);
    if (fits("c128", cell)) return cell;
    const [column, choose] = cells.names?.[j]
      ? [JSON.stringify(cells.names[j]), "Choose columns of numbers, as in toMatrix([0, 1]), or convert"]
      : [j, "Convert"];
    throw new DTypeError(
      `Cell [${i}, ${column}] is ${formatCell(cell)}, not a number. ${choose} the cells with map first.`,
    );
  };
  const matrix = Matrix.over(tabulate(cells.rows, cells.cols, numberAt, dtype));
  return cells.names ? matrix.withColumnNames(cells.names) : matrix;
}

export function matrixOfColumns(cells: Cells<unknown>, columns: readonly (string | number)[], dtype: DType): AnyMatrix {
  const chosen = cells.columns(Array.from(columns, (column) => cells.columnIndex(column)));
  chosen.items = chosen.items.map((cell) => (cell === null ? NaN : cell));
  return matrixOf(chosen, dtype);
}
