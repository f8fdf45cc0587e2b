import { DimensionError } from "../../../src/basics";
import { checkOptions } from "../../../src/core/options";
import { dataRangeOf, widened } from "../../../wire/drawing/scale";
import type { Range } from "../../../wire/drawing/scene";
import { warn } from "../output";
import { copyElements, shapeOf, type Table, toSource } from "./elements";
import { showSketch } from "./figure";
import { PICTURE_RULES, type PictureOptions, RANGE, type Rules } from "./options";
import { checkReal } from "./series";

/** The options of `imshow`. */
export interface ImshowOptions extends PictureOptions {
  /** The values shown as black and as white: `[0, 1]` by default, or with `"data"` the least and the greatest. */
  readonly range?: Range | "data";
}

const IMSHOW_RULES: Rules<ImshowOptions> = {
  ...PICTURE_RULES,
  range: [`"data", or ${RANGE[0]}`, (value) => value === "data" || RANGE[1](value)],
};

/**
 * Shows a matrix as a grey image, from black at 0 to white at 1; or `{ red, green, blue }` as an image in colour.
 * Row 0 is at the top.
 *
 * @example imshow(rand(64, 64))
 */
export function imshow(image: Table | { red: Table; green: Table; blue: Table }, options: ImshowOptions = {}): void {
  checkOptions("imshow", options, IMSHOW_RULES);
  const parts =
    typeof image === "object" && image !== null && "red" in image ? [image.red, image.green, image.blue] : [image];
  const sources = parts.map((part) => toSource(part, "imshow"));
  for (const source of sources) checkReal(source, "imshow");
  const shapes = sources.map(shapeOf);
  if (new Set(shapes).size > 1) {
    throw new DimensionError(`imshow needs red, green and blue of one shape, but they are ${shapes.join(", ")}.`);
  }
  const channels = sources.map((source) => copyElements(source, { reduce: "mean" }));
  const runs = channels.flatMap(({ values, rowStarts }) => (rowStarts ? [values, Float64Array.of(0)] : [values]));
  const range = options.range === "data" ? widened(dataRangeOf(runs, false) ?? [0, 1], false) : options.range;
  if (!range && runs.some(isOftenOutside)) {
    warn(
      'imshow shows 0 as black and 1 as white, but many values lie outside. Give a range, such as [0, 255] or "data".',
    );
  }
  const [{ rows, cols }] = sources;
  showSketch({
    caller: "imshow",
    layers: [{ kind: "image", rows, cols, channels, reduce: "mean", range: range ?? [0, 1] }],
    options: { ...options, range: undefined },
    summary: `${shapes[0]} image in ${channels.length === 1 ? "grey" : "colour"}`,
  });
}

/** An approximation of a picture overshoots a little, and that is no mistake. */
function isOftenOutside(values: Float64Array): boolean {
  let outside = 0;
  for (let k = 0; k < values.length; k++) if (values[k] < -0.25 || values[k] > 1.25) outside++;
  return outside > values.length / 10;
}
