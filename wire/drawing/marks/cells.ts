import type { Area } from "../../grid";
import { seriesColour } from "../colours";
import type { Frame } from "../frame";
import { CLEAR, type Raster, type Rgba, rgba } from "../raster";
import { numberText } from "../scale";
import type { CellsLayer, Size } from "../scene";
import { image } from "../svg";
import { blocksOf, walkOf } from "./blocks";
import { type Found, REACH } from "./readings";

/** The most blocks each way. A pattern has few enough that a block with a single entry is still a visible speck. */
const MAX_BLOCKS = { heat: 256, pattern: 180, image: Infinity };
const OPACITIES = [0.55, 0.7, 0.85, 1];
const GREYS = Array.from({ length: 256 }, (_, level): Rgba => [level, level, level, 255]);

export function drawCells(layer: CellsLayer, frame: Frame): string {
  const { kind, channels, centre } = layer;
  const [stored] = channels;
  // How many of the matrix's rows and columns one stored element stands for.
  const [tall, wide] = [layer.rows / stored.rows, layer.cols / stored.cols];
  const [[x0, y0], [x1, y1]] = [frame.valuesAt(0, 0), frame.valuesAt(frame.width, frame.height)];
  const [left, cols] = indicesBetween(x0, x1, wide, stored.cols);
  const [top, rows] = indicesBetween(y0, y1, tall, stored.rows);
  if (rows <= 0 || cols <= 0) return "";
  const corner = { left: frame.across(left * wide - 0.5), top: frame.down(top * tall - 0.5) };
  const box = {
    ...corner,
    width: frame.across((left + cols) * wide - 0.5) - corner.left,
    height: frame.down((top + rows) * tall - 0.5) - corner.top,
  };
  // A block thinner than a pixel of the page might not be drawn at all.
  const blocksIn = (count: number, pixels: number): number =>
    Math.max(Math.min(count, MAX_BLOCKS[kind], Math.round(pixels)), 1);
  const size = { width: blocksIn(cols, box.width), height: blocksIn(rows, box.height) };
  const reduce = layer.reduce === "share" && tall * wide > 1 ? "mean" : layer.reduce;
  const how = { reduce, centre, log: kind === "heat" && frame.panel.colours?.axis.log };
  const shown = channels.map((channel) => blocksOf(channel, { top, left, rows, cols }, size, how));

  const block = [(rows * tall) / size.height, (cols * wide) / size.width].map((length) => Math.ceil(length - 1e-9));
  const shape = block[0] * block[1] > 1 ? block.join("×") : undefined;
  if (kind === "pattern") frame.captions.add(`${layer.caption}${shape ? `, ${shape} a pixel` : ""}`);
  if (kind === "heat" && shape) {
    frame.captions.add(`Each pixel is the ${reduce === "mean" ? "mean" : "most extreme"} of up to ${shape} elements.`);
  }
  // Sharp pixels of uneven sizes would stripe a photograph.
  const smooth = kind === "image" && box.width < 3 * size.width;
  return image(frame.encode, rasterOf(layer, shown, size, frame), box, smooth);
}

function indicesBetween(low: number, high: number, step: number, count: number): [first: number, count: number] {
  const first = Math.max(Math.floor((low + 0.5) / step + 1e-6), 0);
  return [first, Math.min(Math.ceil((high + 0.5) / step - 1e-6), count) - first];
}

function rasterOf(layer: CellsLayer, shown: readonly Float64Array[], size: Size, frame: Frame): Raster {
  const [values] = shown;
  const pixels = new Uint8Array(values.length * shown.length);
  if (layer.kind === "heat") {
    for (let k = 0; k < values.length; k++) pixels[k] = frame.level(values[k]);
    return { ...size, pixels, palette: frame.palette };
  }
  if (layer.kind === "pattern") {
    const fullest = values.reduce((most, share) => Math.max(most, share), Number.MIN_VALUE);
    for (let k = 0; k < values.length; k++) pixels[k] = Math.ceil(OPACITIES.length * (values[k] / fullest));
    const colour = layer.color ?? seriesColour(0);
    return { ...size, pixels, palette: [CLEAR, ...OPACITIES.map((opacity) => rgba(colour, opacity))] };
  }
  const [black, white] = layer.range ?? [0, 1];
  const levels = new Uint8ClampedArray(pixels.buffer);
  shown.forEach((channel, c) => {
    for (let k = 0; k < channel.length; k++)
      levels[k * shown.length + c] = (255 * (channel[k] - black)) / (white - black);
  });
  return { ...size, pixels, palette: shown.length === 1 ? GREYS : undefined };
}

export function readCells(layer: CellsLayer, frame: Frame, x: number, y: number): Found | undefined {
  const [col, row] = frame.valuesAt(x, y).map((value) => Math.round(value) + 0);
  if (!(row >= 0 && row < layer.rows && col >= 0 && col < layer.cols)) return undefined;
  const [stored] = layer.channels;
  const [top, left] = [Math.floor((row * stored.rows) / layer.rows), Math.floor((col * stored.cols) / layer.cols)];
  const area: Area = { top, left, rows: 1, cols: 1 };
  const values = layer.channels.map((channel) => {
    let found = 0;
    walkOf(channel)(area, (_row, _col, value) => (found = value));
    return numberText(found);
  });
  const isReduced = stored.rows < layer.rows || stored.cols < layer.cols;
  const what = isReduced
    ? `${{ extreme: "most extreme", mean: "mean", share: "share of nonzeros" }[layer.reduce]} nearby`
    : layer.moduli
      ? "modulus"
      : "value";
  const place = `row ${row}, column ${frame.panel.x.names?.[col] ?? col}`;
  return { lines: [place, `${what}: ${values.join(", ")}`], distance: REACH };
}
