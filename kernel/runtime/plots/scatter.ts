import { countInside, densityElement, dotElements, MAX_DOTS } from "./dots";
import { showFigure } from "./figure";
import type { PlotOptions } from "./options";
import { placePoints } from "./points";
import type { SeriesData, Values } from "./series";

/**
 * Draws a dot for each point (x, y). The points may also be the rows of a matrix with two columns, a complex vector, or
 * several series: `{ name: { x, y } }`. Many points are shaded by their density, and an outlier still shows.
 *
 * @example scatter(height, weight, { xLabel: "cm", yLabel: "kg" })
 * @throws DimensionError if `x` and `y` differ in length, and DTypeError if either is complex.
 */
export function scatter(points: SeriesData, options?: PlotOptions): void;
export function scatter(x: Values, y: SeriesData, options?: PlotOptions): void;
export function scatter(...args: unknown[]): void {
  const { frame, names, traces } = placePoints("scatter", args);
  const legend = { names, icon: "circle" } as const;
  const count = countInside(traces, frame);
  if (count <= MAX_DOTS) {
    showFigure({ ...frame, legend, overlay: dotElements(traces, frame, count <= 100 ? 7 : count <= 800 ? 5 : 3, 0.8) });
  } else {
    const caption = "Stronger colour means more points.";
    showFigure({ ...frame, legend, caption, overlay: densityElement(traces, frame) });
  }
}
