import type { Area, Refusal } from "../../../wire/grid";
import type { RowOrder } from "../../../wire/sheet/order";
import type { Sheet } from "../../../wire/sheet/sheet";

/** A value up to this size is copied for its grid. A larger one is watched where it lies. */
export const MAX_COPIED_BYTES = 16 * 2 ** 20;

/** A value that is shown as a grid, at the moment when it is shown. */
export interface GridSource {
  readonly title: string;
  readonly isVector: boolean;
  /** Reads the value's own memory, so it must not outlast the call that shows it. */
  readonly sheet: Sheet;
  /** A way to read these same values later, if there is one. */
  preserve(): Copy | Watch | undefined;
}

export interface Copy {
  readonly bytes: number;
  readonly sheet: Sheet;
}

export interface Watch<Target extends object = object> {
  readonly bytes: number;
  readonly target: Target;
  readonly reader: Reader<Target>;
}

/** Reads a value that may have changed since it was shown. It holds no reference to the value. */
export interface Reader<Target extends object = object> {
  open(target: Target): Sheet | Refusal;
  /** Where `open` cannot vouch for the whole value, tells whether one area is as it was. */
  matches?(sheet: Sheet, area: Area, order?: RowOrder): boolean;
}

export function shapeText(rows: number, cols: number): string {
  return `${rows}×${cols}`;
}
