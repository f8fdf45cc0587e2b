import { Signal } from "@lumino/signaling";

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
  values: GridSettings = { precision: 6, vectorPrecision: 10, heatMap: false, visibleRows: 16 };

  update(values: Partial<GridSettings>): void {
    this.values = { ...this.values, ...values };
    this.changed.emit();
  }
}
