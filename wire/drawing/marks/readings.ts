import type { Frame, Trace } from "../frame";
import { numberText } from "../scale";
import type { Points, Reading } from "../scene";

/** How near to a point the pointer must be, in pixels. A filled area counts as this far, so points on it win. */
export const REACH = 20;

export interface Found extends Reading {
  readonly distance: number;
}

/** "x: 1.5" and so on, under the axes' own labels. */
export function coordinateLines({ panel, x, y, space }: Frame, values: readonly number[]): string[] {
  const [axes, scales] = [[panel.x, panel.y, panel.z], space?.scales ?? [x, y]];
  return values.map(
    (value, k) => `${axes[k]?.label || "xyz"[k]}: ${axes[k]?.names?.[value] ?? scales[k].describe(value)}`,
  );
}

/** Where the pointer is, to about a pixel. */
export function pointerReading(frame: Frame, x: number, y: number): Reading {
  if (frame.space || frame.panel.x.names) return { lines: [] };
  const [here, beside] = [frame.valuesAt(x, y), frame.valuesAt(x + 1, y + 1)];
  const rounded = here.map((value, k) => {
    const digits = Math.ceil(Math.log10(Math.abs(value / (beside[k] - value)))) + 1;
    return Number(value.toPrecision(Math.min(Math.max(digits || 1, 1), 17)));
  });
  return { lines: coordinateLines(frame, rounded) };
}

export function nearestPoint(trace: Trace, x: number, y: number): { index: number; distance: number } | undefined {
  let [index, least] = [-1, REACH * REACH];
  for (let i = 0; i < trace.x.length; i++) {
    const squared = (trace.x[i] - x) ** 2 + (trace.y[i] - y) ** 2;
    if (squared < least) [index, least] = [i, squared];
  }
  return index < 0 ? undefined : { index, distance: Math.sqrt(least) };
}

export function readPoints(
  layer: Points & { values?: Float64Array },
  frame: Frame,
  x: number,
  y: number,
): Found | undefined {
  const trace = frame.trace(layer);
  const nearest = nearestPoint(trace, x, y);
  if (!nearest) return undefined;
  const { index, distance } = nearest;
  const lines = coordinateLines(frame, [layer.x[index], layer.y[index], ...(layer.z ? [layer.z[index]] : [])]);
  if (layer.values) lines.push(`${frame.panel.colours?.axis.label || "value"}: ${numberText(layer.values[index])}`);
  return { lines, distance, at: [trace.x[index], trace.y[index]] };
}
