import { INK } from "../colours";
import type { Frame, Trace } from "../frame";
import type { PointsLayer } from "../scene";
import { markerPath, placesInside } from "./dots";
import { drawStrokes } from "./strokes";

/** With more markers than this in view, they would only thicken their lines. */
const MAX_MARKERS = 1500;

export function drawLines(layers: readonly PointsLayer[], frame: Frame): string {
  let markers = 0;
  const lines = layers.map((layer) => {
    const trace = frame.trace(layer);
    const thin = thinned(trace, frame.width);
    const marked = layer.marker && placesInside(trace, frame, MAX_MARKERS - markers);
    markers += marked?.length ?? 0;
    const style = { ...layer, color: layer.color ?? INK };
    const dots = marked
      ? markerPath(marked, { size: 6, ...style })
      : markerPath(placesInside(lonePoints(thin), frame, MAX_MARKERS) ?? [], { color: style.color, size: 4 });
    return { trace: thin, style, dots };
  });
  return drawStrokes(lines, frame) + lines.map(({ dots }) => dots).join("");
}

/**
 * Of each run of points in one column of pixels, keeps the first, the highest, the lowest and the last. The line through
 * those covers the same pixels, so no spike is lost. A gap is kept as one NaN.
 */
function thinned({ x, y }: Trace, width: number): Trace {
  // All that lies beyond one side counts as one column.
  const columnOf = (i: number): number => Math.floor(Math.min(Math.max(x[i], -2), width + 2));
  const kept = new Int32Array(x.length);
  let count = 0;
  const keep = (i: number): void => {
    if (count === 0 || kept[count - 1] < i) kept[count++] = i;
  };
  for (let first = 0, last = 0; first < x.length; first = ++last) {
    const column = columnOf(first);
    let [top, bottom] = [first, first];
    while (last + 1 < x.length && Object.is(columnOf(last + 1), column)) {
      if (y[++last] < y[top]) top = last;
      if (y[last] > y[bottom]) bottom = last;
    }
    keep(first);
    keep(Math.min(top, bottom));
    keep(Math.max(top, bottom));
    if (!Number.isNaN(column)) keep(last);
  }
  const pick = (values: Float64Array): Float64Array => new Float64Array(count).map((_, k) => values[kept[k]]);
  return { x: pick(x), y: pick(y) };
}

/** The points with a gap on both sides, which no line shows. */
function lonePoints({ x, y }: Trace): Trace {
  const isLone = (_: number, i: number): boolean =>
    !Number.isNaN(x[i]) && Number.isNaN(x[i - 1] ?? NaN) && Number.isNaN(x[i + 1] ?? NaN);
  return { x: x.filter(isLone), y: y.filter(isLone) };
}
