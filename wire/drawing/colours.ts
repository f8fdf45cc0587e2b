import { type Rgba, rgba } from "./raster";

// A saved picture cannot follow the theme. So it has no background, and its colours stand out from white and black.
export const INK = "#7a7a7a";
export const GRID_LINES = "rgba(128,128,128,0.2)";
export const SERIES_COLOURS = [
  "#2f86d9",
  "#e8791e",
  "#2ea35a",
  "#e04f5f",
  "#9a6fdb",
  "#16a6b0",
  "#b8962e",
  "#dc68b5",
  "#a9745a",
  "#7f8fa0",
];

/** Evenly spaced stops: dark to light, for values of one sign, and blue to red through near-white, around zero. */
export const SEQUENTIAL = ["#3d2170", "#3b528b", "#26808e", "#2bad7f", "#8bd24a", "#f8e525"];
export const DIVERGING = ["#2459a8", "#7fb0dc", "#f2f0ec", "#ee9a76", "#b8202f"];

/** The same for lines and dots, which must stand out from either background at every level. */
export const SEQUENTIAL_MARKS = ["#7d4bd1", "#3f7fd6", "#16a6b0", "#4fb548", "#dcb20c"];
export const DIVERGING_MARKS = ["#2f6fd8", "#6fa3d8", "#a3a3a3", "#e58a6a", "#d9303f"];
/** How many colours a scale has. Odd, so that zero has one of its own in the middle. */
export const LEVELS = 127;

export function seriesColour(index: number): string {
  return SERIES_COLOURS[index % SERIES_COLOURS.length];
}

export function gradient(stops: readonly string[], levels: number): Rgba[] {
  return Array.from({ length: levels }, (_, level): Rgba => {
    const position = (level / (levels - 1)) * (stops.length - 1);
    const below = Math.min(Math.floor(position), stops.length - 2);
    const [from, to] = [rgba(stops[below]), rgba(stops[below + 1])];
    const mix = (k: number): number => Math.round(from[k] + (position - below) * (to[k] - from[k]));
    return [mix(0), mix(1), mix(2), 255];
  });
}
