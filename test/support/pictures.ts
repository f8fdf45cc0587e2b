/** Catches what a plot shows, and reads its marks back. */
import { inflateSync } from "node:zlib";
import { beforeEach, expect } from "vitest";
import { setOutputSink } from "../../kernel/runtime/output";
import * as g from "../../src";
import { PICTURE_MIME_TYPE, type SavedPicture } from "../../wire/picture";

let shown: Record<string, string>[] = [];
export let warnings = "";
beforeEach(() => {
  g.seed(1);
  warnings = "";
  setOutputSink((output) => {
    if (output.kind === "display") shown.push(output.bundle.data as Record<string, string>);
    if (output.kind === "stream") warnings += output.text;
  });
});

/** The one output of a call. */
export function drawn(draw: () => unknown) {
  shown = [];
  expect(draw()).toBeUndefined();
  expect(shown).toHaveLength(1);
  const [data] = shown;
  const svg = data["image/svg+xml"];
  const texts = [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map((match) => match[1]);
  const saved = data[PICTURE_MIME_TYPE] as unknown as SavedPicture;
  return { data, svg, texts, saved, summary: data["text/plain"], size: JSON.stringify(data).length };
}

/** The stretches of the first line of a colour, each a list of [x, y] in pixels of the picture. */
export function stretchesOf(svg: string, colour = "#2f86d9") {
  const [, path] = new RegExp(`<path d="([^"]*)"[^>]*stroke="${colour}"`).exec(svg)!;
  const pointsOf = (stretch: string) => stretch.split("L").map((point) => point.split(" ").map(Number));
  return path.split("M").slice(1).map(pointsOf);
}

/** The palette indices of the first embedded image, by row. */
export function pixelsOf(svg: string) {
  const png = Buffer.from(/base64,([^"]*)/.exec(svg)![1], "base64");
  const [width, height, start] = [png.readUInt32BE(16), png.readUInt32BE(20), png.indexOf("IDAT") + 4];
  const lines = inflateSync(png.subarray(start, start + png.readUInt32BE(start - 8)));
  return Array.from({ length: height }, (_, y) => [...lines.subarray(y * (width + 1) + 1, (y + 1) * (width + 1))]);
}
