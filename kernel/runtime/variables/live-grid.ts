import type { Refusal, SavedGrid } from "../../../wire/grid";
import type { Sheet } from "../../../wire/sheet/sheet";
import { gridSourceOf } from "../display/grid-values";
import { keptValues } from "../display/kept-values";
import { saveGrid } from "../display/saved-grid";
import type { Reader } from "../display/source";
import { libraryClassOf } from "./members";

/** The bytes of a value that come with its grid. The rest is asked for as it is scrolled to. */
const GRID_BUDGET = 66_000;

interface Shown {
  readonly value: WeakRef<object>;
  readonly rows: number;
  readonly cols: number;
  /** A table's source reads every cell for its title, so its sheet, which is live, is kept. */
  readonly table: Sheet | undefined;
}

const READER: Reader<Shown> = {
  open({ value, rows, cols, table }): Sheet | Refusal {
    const current = value.deref() as { rows: number; cols: number } | undefined;
    if (current?.rows !== rows || current.cols !== cols) return "changed";
    return table ?? gridSourceOf(current)?.sheet ?? "disposed";
  },
};

/**
 * A grid that reads a variable's value where it lies. Unlike an output's, it is not meant to stay as it was, so nothing
 * is copied or summed, and no array is kept alive.
 */
export function liveGridOf(value: unknown): SavedGrid | undefined {
  const source = libraryClassOf(value) && gridSourceOf(value);
  const grid = source && saveGrid(source, GRID_BUDGET);
  if (!source || !grid || grid.whole) return grid;
  const table = source.sheet.layout === "table" ? source.sheet : undefined;
  const target: Shown = { value: new WeakRef(value as object), rows: grid.rows, cols: grid.cols, table };
  return { ...grid, id: keptValues.keep({ bytes: 0, target, reader: READER }) };
}
