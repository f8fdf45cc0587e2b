import { SERIES_COLOURS, seriesColour } from "./colours";
import type { Area } from "./figure";
import type { Trace } from "./points";
import { CLEAR, imageElement, rgba } from "./raster";

/** Up to this many points are drawn one by one. */
export const MAX_DOTS = 4000;
const MAX_DENSITY_CELLS = 45_000;
const SHADES = 6;
/** Even a lone point must be easy to see. */
const FAINTEST = 0.5;

function isInside(x: number, y: number, { width, height }: Area): boolean {
  return x >= 0 && x <= width && y >= 0 && y <= height;
}

export function countInside(traces: readonly Trace[], area: Area): number {
  let count = 0;
  for (const { x, y } of traces) for (let i = 0; i < x.length; i++) if (isInside(x[i], y[i], area)) count++;
  return count;
}

/** One path for each colour, in which a dot is a stroke of no length with round ends. */
export function dotElements(traces: readonly Trace[], area: Area, diameter: number, opacity: number): string {
  const paths = SERIES_COLOURS.map(() => "");
  traces.forEach(({ x, y }, k) => {
    for (let i = 0; i < x.length; i++) {
      if (isInside(x[i], y[i], area)) paths[k % paths.length] += `M${+x[i].toFixed(1)} ${+y[i].toFixed(1)}h0`;
    }
  });
  const style = `stroke-width="${diameter}" stroke-opacity="${opacity}" stroke-linecap="round"`;
  return paths.map((path, k) => (path ? `<path d="${path}" stroke="${seriesColour(k)}" ${style}/>` : "")).join("");
}

/** Counts the points in small squares. Each takes the colour of its commonest series, more strongly the fuller it is. */
export function densityElement(traces: readonly Trace[], area: Area): string {
  const side = Math.max(2.5, Math.sqrt((area.width * area.height) / MAX_DENSITY_CELLS));
  const [width, height] = [Math.round(area.width / side), Math.round(area.height / side)];
  const counts = SERIES_COLOURS.slice(0, traces.length).map(() => new Uint32Array(width * height));
  traces.forEach(({ x, y }, k) => {
    const cells = counts[k % counts.length];
    for (let i = 0; i < x.length; i++) {
      if (!isInside(x[i], y[i], area)) continue;
      const column = Math.min(Math.floor((x[i] / area.width) * width), width - 1);
      cells[Math.min(Math.floor((y[i] / area.height) * height), height - 1) * width + column]++;
    }
  });

  const fullest = Math.max(...counts.map((cells) => cells.reduce((most, count) => Math.max(most, count), 2)));
  const pixels = new Uint8Array(width * height).map((_, cell) => {
    const here = counts.map((cells) => cells[cell]);
    const most = Math.max(...here);
    if (most === 0) return 0;
    return 1 + here.lastIndexOf(most) * SHADES + Math.round(((SHADES - 1) * Math.log(most)) / Math.log(fullest));
  });
  const shades = Array.from({ length: SHADES }, (_, shade) => FAINTEST + ((1 - FAINTEST) * shade) / (SHADES - 1));
  const palette = [CLEAR, ...counts.flatMap((_, k) => shades.map((opacity) => rgba(seriesColour(k), opacity)))];
  return imageElement({ width, height, pixels, palette }, 0, area.width, area.height);
}
