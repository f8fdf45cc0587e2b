import { checkOptions } from "../../../src/files/io/options";
import { Blocks, type Table } from "./blocks";
import { INK, seriesColour } from "./colours";
import { showFigure } from "./figure";
import { PICTURE_RULES, type PictureOptions } from "./options";
import { plural } from "./points";
import { CLEAR, imageElement, rgba } from "./raster";

/** Few enough that a block with a single entry is still a visible speck. */
const MAX_BLOCKS = 180;
const OPACITIES = [0.55, 0.7, 0.85, 1];

/**
 * Shows where a matrix, dense or sparse, is not zero. Where a pixel covers several elements, it is marked if any of
 * them is, and more strongly the more are.
 *
 * @example spy(S, { title: "Stiffness matrix" })
 */
export function spy(values: Table, options: PictureOptions = {}): void {
  checkOptions("spy", options, PICTURE_RULES);
  const blocks = new Blocks(values, "spy", options, MAX_BLOCKS);
  const counts = new Float64Array(blocks.count);
  blocks.forEach((block, value) => {
    if (value !== 0) counts[block]++;
  });

  const shares = counts.map((count, block) => count / blocks.sizeOf(block));
  const fullest = shares.reduce((most, share) => Math.max(most, share), Number.MIN_VALUE);
  const pixels = Uint8Array.from(shares, (share) => Math.ceil(OPACITIES.length * (share / fullest)));
  const palette = [CLEAR, ...OPACITIES.map((opacity) => rgba(seriesColour(0), opacity))];
  const { width, height, area, shape, blockShape } = blocks;
  const border = `<path d="M0 -0.5H${area.width + 0.5}V${area.height}" fill="none" stroke="${INK}"/>`;
  const total = counts.reduce((sum, count) => sum + count, 0);
  const found = `${shape} matrix with ${plural(total, "nonzero")}`;
  showFigure({
    ...area,
    ...blocks.ticks(),
    options,
    summary: `pattern of a ${found}`,
    caption: blockShape ? `${found}, ${blockShape} a pixel` : found,
    gridLines: false,
    overlay: imageElement({ width, height, pixels, palette }, 0, area.width, area.height) + border,
  });
}
