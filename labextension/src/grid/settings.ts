import { Signal } from "@lumino/signaling";
import { DEFAULT_PRECISION, DEFAULT_VECTOR_PRECISION } from "../../../wire/sheet/cell-text";

/** The settings of schema/grid.json. */
export interface GridSettings {
  readonly precision: number;
  readonly vectorPrecision: number;
  readonly heatMap: boolean;
  readonly visibleRows: number;
}

/** The current settings, which every grid follows. */
export class LiveSettings {
  readonly changed = new Signal<this, void>(this);
  values: GridSettings = {
    precision: DEFAULT_PRECISION,
    vectorPrecision: DEFAULT_VECTOR_PRECISION,
    heatMap: false,
    visibleRows: 16,
  };

  update(values: Partial<GridSettings>): void {
    this.values = { ...this.values, ...values };
    this.changed.emit();
  }
}
