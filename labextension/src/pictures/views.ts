/** What each gesture does to the view of a panel. Places are parts of its area, from 0 to 1 rightwards and upwards. */
import type { PanelLayout, PanelView, Range } from "../../../wire/drawing/scene";

export type Place = readonly [x: number, y: number];

export const WHOLE: Range = [0, 1];
const WIDEST = 100;
/** Degrees for a drag across the whole area. */
const TURN = 200;

function eachAxis(view: PanelView, change: (window: Range, axis: number) => Range): PanelView {
  return { ...view, x: change(view.x ?? WHOLE, 0), y: change(view.y ?? WHOLE, 1) };
}

/** Magnifies about a place that stays where it is. Both axes keep their proportions, so a circle stays round. */
export function zoomed(view: PanelView, { finest }: PanelLayout, about: Place, factor: number): PanelView {
  const widths = [view.x ?? WHOLE, view.y ?? WHOLE].map(([from, to]) => to - from);
  const closest = Math.max(widths[0] / finest[0], widths[1] / finest[1], 1);
  const allowed = Math.max(Math.min(factor, closest), Math.max(...widths) / WIDEST);
  return eachAxis(view, ([from], axis) => {
    // An axis that is at its finest waits for the other, as the rows of a very wide matrix do.
    const width = Math.max(widths[axis] / allowed, Math.min(finest[axis], widths[axis]));
    const start = from + about[axis] * (widths[axis] - width);
    return [start, start + width];
  });
}

export function panned(view: PanelView, by: Place): PanelView {
  return eachAxis(view, ([from, to], axis) => [from - by[axis] * (to - from), to - by[axis] * (to - from)]);
}

/** Fills the area with the box between two corners. */
export function boxed(view: PanelView, { finest }: PanelLayout, a: Place, b: Place): PanelView {
  return eachAxis(view, ([from, to], axis) => {
    const middle = from + ((a[axis] + b[axis]) / 2) * (to - from);
    const half = Math.max(Math.abs(a[axis] - b[axis]) * (to - from), finest[axis]) / 2;
    return [middle - half, middle + half];
  });
}

export function turned(view: PanelView, panel: PanelLayout, by: Place): PanelView {
  const [azimuth, elevation] = view.angles ?? panel.angles!;
  return { ...view, angles: [azimuth - TURN * by[0], Math.min(Math.max(elevation - TURN * by[1], -90), 90)] };
}

export function toggled(view: PanelView, key: number): PanelView {
  const hidden = view.hidden ?? [];
  return { ...view, hidden: hidden.includes(key) ? hidden.filter((other) => other !== key) : [...hidden, key] };
}
