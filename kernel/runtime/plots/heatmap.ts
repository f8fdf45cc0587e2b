import { formatNumber } from "../../../src/core/format-number";
import { checkOptions } from "../../../src/files/io/options";
import { Blocks, type Table } from "./blocks";
import { DIVERGING, gradient, INK, SEQUENTIAL } from "./colours";
import { showFigure } from "./figure";
import { HEATMAP_RULES, type HeatmapOptions, type Range } from "./options";
import { imageElement, rgba } from "./raster";
import { dataRangeOf, isDrawable, makeScale } from "./scale";
import { checkReal } from "./series";

const MAX_BLOCKS = 256;
/** Odd, so that zero has a colour of its own in the middle. */
const LEVELS = 127;

/**
 * Draws a matrix, dense or sparse, with a colour for each value and row 0 at the top. Values of both signs get a scale
 * that is centred on zero. NaN is grey. Where a pixel covers several elements, it shows the most extreme one.
 *
 * @example heatmap(A, { title: "Temperature", range: [0, 100] })
 * @throws DTypeError for complex values.
 */
export function heatmap(values: Table, options: HeatmapOptions = {}): void {
  checkOptions("heatmap", options, HEATMAP_RULES);
  const { log, reduce = "extreme" } = options;
  const blocks = new Blocks(values, "heatmap", options, MAX_BLOCKS);
  checkReal(blocks.source, "heatmap");
  const { shown, extent } = summarise(blocks, log, reduce);

  const [low, high] = options.range ?? (reduce === "mean" ? dataRangeOf([shown], log) : extent) ?? [1, 1];
  const reach = Math.max(-low, high);
  const isDiverging = options.range ? low === -high : reach > 0 && Math.min(-low, high) >= reach / 10;
  const scale = makeScale(isDiverging ? [-reach, reach] : [low, high], {
    log,
    range: options.range,
    tickCount: Math.max(2, blocks.area.height / 55),
  });
  const palette = [rgba(INK), ...gradient(isDiverging ? DIVERGING : SEQUENTIAL, LEVELS)];
  const pixels = Uint8Array.from(shown, (value) => {
    const place = Math.abs(value) === Infinity ? value : scale.place(value);
    return Number.isNaN(place) ? 0 : 1 + Math.round(Math.min(Math.max(place, 0), 1) * (LEVELS - 1));
  });

  const { width, height, area, blockShape } = blocks;
  const bar = { width: 1, height: LEVELS, pixels: new Uint8Array(LEVELS).map((_, k) => LEVELS - k), palette };
  const span = extent ? `, from ${formatNumber(extent[0])} to ${formatNumber(extent[1])}` : "";
  showFigure({
    ...area,
    ...blocks.ticks(),
    options,
    summary: `heat map of a ${blocks.shape} matrix${span}`,
    caption:
      blockShape && `Each pixel is the ${reduce === "mean" ? "mean" : "most extreme"} of up to ${blockShape} elements.`,
    gridLines: false,
    overlay: imageElement({ width, height, pixels, palette }, 0, area.width, area.height),
    colourBar: { raster: bar, ticks: scale.ticks },
  });
}

/** The value that each block shows, and the extent of all finite elements. */
function summarise(
  blocks: Blocks,
  log: boolean | undefined,
  reduce: "extreme" | "mean",
): { shown: Float64Array; extent: Range | undefined } {
  const lows = new Float64Array(blocks.count).fill(Infinity);
  const highs = new Float64Array(blocks.count).fill(-Infinity);
  const [sums, counts, stored, infinities] = [0, 1, 2, 3].map(() => new Float64Array(blocks.count));
  const add = (block: number, value: number, times: number): void => {
    if (!isDrawable(value, log)) {
      if (value === Infinity || (value === -Infinity && !log)) infinities[block] = value;
      return;
    }
    if (value < lows[block]) lows[block] = value;
    if (value > highs[block]) highs[block] = value;
    sums[block] += value;
    counts[block] += times;
  };
  blocks.forEach((block, value) => {
    stored[block]++;
    add(block, value, 1);
  });
  stored.forEach((count, block) => {
    const absent = blocks.sizeOf(block) - count;
    if (absent > 0) add(block, 0, absent);
  });

  const total = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0);
  const mean = total(sums) / total(counts);
  const shown = sums.map((sum, block) => {
    if (infinities[block] !== 0 || counts[block] === 0) return infinities[block] || NaN;
    if (reduce === "mean") return sum / counts[block];
    return mean - lows[block] > highs[block] - mean && !log ? lows[block] : highs[block];
  });
  return { shown, extent: dataRangeOf([lows, highs], log) };
}
