import type { Area } from "../grid";
import { bytesOf, numbersIn } from "./codec";
import type { RowOrder } from "./order";
import { type Cell, cellAt, elementAt, firstEntryFrom, isComplexCell, measureOf, type Sheet, slotsOf } from "./sheet";

/** A sum that carries its rounding error along (Neumaier), so that a long one does not drift. */
class Sum {
  private rounded = 0;
  private error = 0;

  add(term: number): void {
    const next = this.rounded + term;
    this.error += Math.abs(this.rounded) >= Math.abs(term) ? this.rounded - next + term : term - next + this.rounded;
    this.rounded = next;
  }

  get value(): number {
    return Number.isFinite(this.rounded) ? this.rounded + this.error : this.rounded;
  }
}

/** Totals over some cells. Text is ignored, and NaN is counted but left out of the rest. */
export class Summary {
  count = 0;
  nans = 0;
  complexCount = 0;
  min = Infinity;
  max = -Infinity;
  finiteMin = Infinity;
  finiteMax = -Infinity;
  readonly re = new Sum();
  readonly im = new Sum();

  /** Takes in the cells of `area`, which lies inside the sheet and whose rows are positions in `order`. */
  addArea(sheet: Sheet, { top, left, rows, cols }: Area, order?: RowOrder): this {
    for (let position = top; position < top + rows; position++) {
      this.addRow(sheet, order ? order[position] : position, left, left + cols);
    }
    return this;
  }

  /** Takes in what another summary has seen, from its packed form. */
  addPacked(bytes: Uint8Array): this {
    const [count, nans, complexCount, min, max, finiteMin, finiteMax, re, im] = numbersIn(bytes, Float64Array, 9);
    this.count += count;
    this.nans += nans;
    this.complexCount += complexCount;
    this.min = Math.min(this.min, min);
    this.max = Math.max(this.max, max);
    this.finiteMin = Math.min(this.finiteMin, finiteMin);
    this.finiteMax = Math.max(this.finiteMax, finiteMax);
    this.re.add(re);
    this.im.add(im);
    return this;
  }

  pack(): Uint8Array {
    const { count, nans, complexCount, min, max, finiteMin, finiteMax, re, im } = this;
    return bytesOf(Float64Array.of(count, nans, complexCount, min, max, finiteMin, finiteMax, re.value, im.value));
  }

  private addRow(sheet: Sheet, row: number, left: number, right: number): void {
    if (sheet.layout === "sparse") {
      const start = firstEntryFrom(sheet, row, left);
      const end = firstEntryFrom(sheet, row, right);
      for (let entry = start; entry < end; entry++) this.addCell(elementAt(sheet, entry));
      const absent = right - left - (end - start);
      if (absent > 0) this.addNumbers(0, 0, absent);
    } else if (sheet.layout === "dense" && slotsOf(sheet.dtype) === 1 && sheet.dtype !== "bool") {
      const { values, colStride } = sheet;
      const start = sheet.offset + row * sheet.rowStride;
      for (let col = left; col < right; col++) {
        const value = values[start + col * colStride];
        this.addNumbers(value, value, 1);
      }
    } else {
      for (let col = left; col < right; col++) this.addCell(cellAt(sheet, row, col));
    }
  }

  private addCell(cell: Cell): void {
    const measure = measureOf(cell);
    if (measure === undefined) return;
    if (!isComplexCell(cell) || Number.isNaN(measure)) return this.addNumbers(measure, measure, 1);
    this.addNumbers(measure, cell.re, 1);
    this.im.add(cell.im);
    this.complexCount++;
  }

  private addNumbers(measure: number, realTotal: number, count: number): void {
    if (Number.isNaN(measure)) {
      this.nans += count;
      return;
    }
    this.count += count;
    this.re.add(realTotal);
    if (measure < this.min) this.min = measure;
    if (measure > this.max) this.max = measure;
    if (measure < this.finiteMin && measure > -Infinity) this.finiteMin = measure;
    if (measure > this.finiteMax && measure < Infinity) this.finiteMax = measure;
  }
}
