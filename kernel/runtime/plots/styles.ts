import { DimensionError } from "../../../src/basics";
import { SERIES_COLOURS } from "../../../wire/drawing/colours";
import type { Style } from "../../../wire/drawing/scene";
import { given, type PlotOptions } from "./options";

const NAMES = ["blue", "orange", "green", "red", "purple", "cyan", "yellow", "pink", "brown"];
/** A name stands for a shade that suits both themes. */
const NAMED_COLOURS = new Map([
  ...NAMES.map((name, k): [string, string] => [name, SERIES_COLOURS[k]]),
  ["magenta", "#d04fd0"],
  ["gray", "#8c8c8c"],
  ["grey", "#8c8c8c"],
  ["black", "#000000"],
  ["white", "#ffffff"],
]);

/** A colour as `#rrggbb`, if `text` is one. */
export function parseColour(text: unknown): string | undefined {
  if (typeof text !== "string") return undefined;
  if (/^#[\da-f]{3}$/i.test(text)) return text.replace(/[^#]/g, "$&$&").toLowerCase();
  return /^#[\da-f]{6}$/i.test(text) ? text.toLowerCase() : NAMED_COLOURS.get(text);
}

/** The style of each of `count` series. */
export function stylesOf(caller: string, options: PlotOptions, count: number): Style[] {
  const each = <T>(name: string, value: T | readonly T[]): readonly T[] => {
    if (!Array.isArray(value)) return Array<T>(count).fill(value as T);
    if (value.length === count) return value as T[];
    throw new DimensionError(`${caller} was given ${value.length} entries in ${name} for ${count} series.`);
  };
  const [markers, dashes] = [each("marker", options.marker), each("dash", options.dash)];
  const { size, lineWidth, opacity } = options;
  return each("color", options.color).map((text, k) => {
    const color = parseColour(text);
    if (text !== undefined && !color) {
      const known = [...NAMED_COLOURS.keys()].join(", ");
      throw new TypeError(`${caller} knows no colour ${JSON.stringify(text)}. Use "#rrggbb", or one of ${known}.`);
    }
    return given({ color, marker: markers[k], dash: dashes[k], size, lineWidth, opacity });
  });
}
