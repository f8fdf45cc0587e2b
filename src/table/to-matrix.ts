import type { DType } from "../core/dtype";
import { fits } from "../core/element";
import { DTypeError } from "../core/errors";
import { tabulate } from "../dense/convert";
import type { AnyMatrix } from "../dense/kinds";
import { Matrix } from "../dense/matrix";
import type { Cells } from "./cells";
import { formatCell } from "./format";

export function matrixOf(cells: Cells<unknown>, dtype: DType | undefined): AnyMatrix {
  const numberAt = (i: number, j: number): unknown => {
    const cell = cells.at(i, j);
    if (fits("c128", cell)) return cell;
    throw new DTypeError(`Cell [${i}, ${j}] is ${formatCell(cell)}, not a number. Convert the cells with map first.`);
  };
  return Matrix.over(tabulate(cells.rows, cells.cols, numberAt, dtype));
}
