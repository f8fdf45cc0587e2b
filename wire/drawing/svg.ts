import { escapeMarkup } from "../markup";
import type { ImageEncoder, Raster } from "./raster";
import type { Box, Size } from "./scene";

/** Generous for a 12-pixel font, since the reader's font is not known. */
export const CHARACTER_WIDTH = 7.5;
/** Sizes at which to try painting, in image pixels for each pixel of the page, until the image is small enough. */
const RESOLUTIONS = [2, 1, 0.5, 0.25];
const MAX_IMAGE_LENGTH = 80_000;

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** An element. Its attributes are escaped, and `content` is markup. */
export function tag(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${typeof value === "number" ? +value.toFixed(2) : escapeMarkup(value)}"`,
  );
  return content === undefined ? `<${name}${written.join("")}/>` : `<${name}${written.join("")}>${content}</${name}>`;
}

/** Text whose middle is at the height `y`. */
export function text(words: string, x: number, y: number, anchor: string, attributes: Attributes = {}): string {
  const place = { x, y: y + 4, "text-anchor": anchor === "start" ? undefined : anchor };
  return words === "" ? "" : tag("text", { ...place, ...attributes }, escapeMarkup(words));
}

export function path(outline: string, attributes: Attributes): string {
  return outline === "" ? "" : tag("path", { d: outline, ...attributes });
}

/** A place, to a tenth of a pixel. */
export function at(x: number, y: number): string {
  return `${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`;
}

/** The width of the longest. */
export function widthOf(texts: readonly string[]): number {
  const columns = (words: string): number =>
    [...words].reduce((total, symbol) => total + (symbol >= "\u2e80" ? 2 : 1), 0);
  return Math.ceil(CHARACTER_WIDTH * Math.max(0, ...texts.map(columns)));
}

/** Stretches a raster over a box. Unless `smooth`, its pixels stay sharp squares. */
export function image(encode: ImageEncoder, raster: Raster, box: Size & Partial<Box>, smooth: boolean = false): string {
  const sharp = smooth ? {} : { "image-rendering": "optimizeSpeed", style: "image-rendering:pixelated" };
  const place = { x: box.left, y: box.top, width: box.width, height: box.height, preserveAspectRatio: "none" };
  return tag("image", { ...place, ...sharp, "xlink:href": encode(raster) });
}

/** Covers an area with what `paint` gives at the finest resolution that keeps the image small. */
export function painting(encode: ImageEncoder, area: Size, paint: (resolution: number) => Raster): string {
  let element = "";
  for (const resolution of RESOLUTIONS) {
    element = image(encode, paint(resolution), { width: area.width, height: area.height }, true);
    if (element.length <= MAX_IMAGE_LENGTH) break;
  }
  return element;
}
