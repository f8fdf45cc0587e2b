import { formatNumber } from "../../../src/core/format-number";
import { checkOptions } from "../../../src/core/options";
import { dataRangeOf, isDrawable } from "../../../wire/drawing/scale";
import type { Range } from "../../../wire/drawing/scene";
import { reduceBlocks, walkOf } from "../../../wire/drawing/marks/blocks";
import { columnNamesOf, copyElements, forEachElement, shapeOf, type Table, toSource } from "./elements";
import { showSketch } from "./figure";
import { HEATMAP_RULES, type HeatmapOptions } from "./options";
import { checkReal } from "./series";

/**
 * Draws a matrix, dense or sparse, with a colour for each value and row 0 at the top. Values of both signs get a scale
 * that is centred on zero. NaN is grey. Where a pixel covers several elements, it shows the most extreme one.
 *
 * @example heatmap(randn(20, 30), { title: "Noise", range: [-3, 3] })
 * @throws DTypeError for complex values.
 */
export function heatmap(values: Table, options: HeatmapOptions = {}): void {
  checkOptions("heatmap", options, HEATMAP_RULES);
  const { log, reduce = "extreme" } = options;
  const source = toSource(values, "heatmap");
  checkReal(source, "heatmap");
  const { rows, cols } = source;
  const { extent, centre } = survey(source, log);
  const elements = copyElements(source, { reduce, centre, log });

  // Means lie closer together than their elements, and get the whole colour scale.
  const size = { width: Math.min(cols, 256), height: Math.min(rows, 256) };
  const means = (): Float64Array =>
    reduceBlocks(walkOf(elements), { top: 0, left: 0, ...elements }, size, { reduce, log });
  const span = extent ? `, from ${formatNumber(extent[0])} to ${formatNumber(extent[1])}` : "";
  showSketch({
    caller: "heatmap",
    layers: [{ kind: "heat", rows, cols, channels: [elements], reduce, centre }],
    options,
    summary: `heat map of a ${shapeOf(source)} matrix${span}`,
    axes: { x: { names: columnNamesOf(source) } },
    colourExtent: (reduce === "mean" ? dataRangeOf([means()], log) : extent) ?? [1, 1],
  });
}

/** The extent and the mean of the elements that have a colour. */
function survey(source: ReturnType<typeof toSource>, log: boolean | undefined): { extent?: Range; centre: number } {
  let [low, high, sum, count, absent] = [Infinity, -Infinity, 0, 0, source.rows * source.cols];
  const add = (value: number, times: number): void => {
    if (!isDrawable(value, log)) return;
    if (value < low) low = value;
    if (value > high) high = value;
    sum += value;
    count += times;
  };
  forEachElement(source, (_row, _col, value) => {
    absent--;
    add(value, 1);
  });
  if (absent > 0) add(0, absent);
  return { extent: count > 0 ? [low, high] : undefined, centre: Number.isFinite(sum / count) ? sum / count : 0 };
}
