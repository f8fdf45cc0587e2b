import { oneLine } from "../markup";
import { INK } from "./colours";
import { Frame } from "./frame";
import { drawMarks, readMarks } from "./marks";
import type { ImageEncoder } from "./raster";
import type { Drawing, Margins, Panel, PanelLayout, Range, Reading, Scene, View } from "./scene";
import { Surround } from "./surround";
import { tag, text, widthOf } from "./svg";

const ROOT = {
  xmlns: "http://www.w3.org/2000/svg",
  "xmlns:xlink": "http://www.w3.org/1999/xlink",
  "font-family": "system-ui, Helvetica, Arial, sans-serif",
  "font-size": 12,
  fill: INK,
};
const TITLE_HEIGHT = 30;
const GUTTER = 8;
const FINEST_VIEW = 1e-9;

/** Draws a scene as an SVG. The same scene and view give the same text. */
export function drawScene(scene: Scene, view: View, encode: ImageEncoder): Drawing {
  const { cols } = scene;
  const drawn = scene.panels.map((panel, k) => {
    const frame = new Frame(panel, view[k] ?? {}, encode);
    const surround = new Surround(frame);
    // A nested picture clips the marks, with no id that could clash with another picture's on the same page.
    const marks = tag("svg", { width: frame.width, height: frame.height }, drawMarks(frame));
    const { margins } = surround;
    return { frame, surround, margins, markup: surround.background() + marks + surround.foreground() };
  });

  // Panels line up by their areas, down each column and along each row.
  const title = oneLine(scene.title ?? "", 90);
  const lines = (count: number, lineOf: (k: number) => number): (typeof drawn)[] =>
    Array.from({ length: count }, (_, line) => drawn.filter((_, k) => lineOf(k) === line));
  const columns = lines(Math.min(cols, drawn.length), (k) => k % cols);
  const rows = lines(Math.ceil(drawn.length / cols), (k) => Math.floor(k / cols));
  const across = lineUp(columns, 0, "left", "width", "right");
  const down = lineUp(rows, title ? TITLE_HEIGHT : 0, "top", "height", "bottom");

  const panels = drawn.map(({ frame, surround, margins }, k): PanelLayout => {
    const [left, top] = [across.starts[k % cols], down.starts[Math.floor(k / cols)]];
    const legend = surround.legendBoxes.map((box) => ({ ...box, left: left + box.left, top: top + box.top }));
    const { width, height, space, panel } = frame;
    return {
      left,
      top,
      width,
      height,
      margins,
      legend,
      finest: finestOf(panel),
      ...(space && { angles: space.angles }),
    };
  });
  const [width, height] = [Math.ceil(Math.max(across.length, widthOf([title]) * 1.3)), down.length];
  const content = [
    text(title, width / 2, 15, "middle", { "font-size": 17, "font-weight": 600 }),
    ...drawn.map(({ markup }, k) => tag("g", { transform: `translate(${panels[k].left} ${panels[k].top})` }, markup)),
  ];
  const svg = tag("svg", { width, height, viewBox: `0 0 ${width} ${height}`, ...ROOT }, content.join(""));
  return { svg, layout: { width, height, panels } };
}

function lineUp(
  lines: readonly (readonly { frame: Frame; margins: Margins }[])[],
  start: number,
  before: keyof Margins,
  size: "width" | "height",
  after: keyof Margins,
): { starts: number[]; length: number } {
  let end = start - GUTTER;
  const starts = lines.map((line) => {
    const first = end + GUTTER + Math.max(...line.map(({ margins }) => margins[before]));
    end = first + Math.max(...line.map(({ frame, margins }) => frame[size] + margins[after]));
    return first;
  });
  return { starts, length: end };
}

/** A matrix is shown down to one element, and a 3-D box to a fiftieth. */
function finestOf({ layers, z }: Panel): Range {
  const cells = layers.find((layer) => "channels" in layer);
  return cells ? [1 / cells.cols, 1 / cells.rows] : z ? [0.02, 0.02] : [FINEST_VIEW, FINEST_VIEW];
}

/** What lies at a pixel of one panel's area. */
export function readScene(scene: Scene, view: View, panel: number, x: number, y: number): Reading {
  return readMarks(new Frame(scene.panels[panel], view[panel] ?? {}, () => ""), x, y);
}
