import { crc32, deflateSync } from "node:zlib";

/** Red, green, blue and opacity, each from 0 to 255. */
export type Rgba = readonly [number, number, number, number];

export const CLEAR: Rgba = [0, 0, 0, 0];

/** A picture of at most 256 colours. It stands in for marks that are too many to list in an SVG. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  /** Indices into the palette, row by row from the top. */
  readonly pixels: Uint8Array;
  readonly palette: readonly Rgba[];
}

export function rgba(hex: string, opacity: number = 1): Rgba {
  const [red, green, blue] = Buffer.from(hex.slice(1), "hex");
  return [red, green, blue, Math.round(255 * opacity)];
}

/** An SVG element that stretches a raster over a rectangle. Unless `smooth`, its pixels stay sharp squares. */
export function imageElement(
  raster: Raster,
  x: number,
  width: number,
  height: number,
  smooth: boolean = false,
): string {
  const style = smooth ? "" : ' image-rendering="optimizeSpeed" style="image-rendering:pixelated"';
  const source = `data:image/png;base64,${encodePng(raster).toString("base64")}`;
  return `<image x="${x}" width="${width}" height="${height}" preserveAspectRatio="none"${style} xlink:href="${source}"/>`;
}

function encodePng({ width, height, pixels, palette }: Raster): Buffer {
  // Eight bits a pixel, from a palette.
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  // Each line starts with the number of its filter, which is 0 for none.
  const lines = Buffer.alloc((width + 1) * height);
  for (let y = 0; y < height; y++) lines.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", header),
    chunk("PLTE", Buffer.from(palette.flatMap((colour) => colour.slice(0, 3)))),
    chunk("tRNS", Buffer.from(palette.map((colour) => colour[3]))),
    chunk("IDAT", deflateSync(lines, { level: 7 })),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}

function chunk(type: string, content: Buffer): Buffer {
  const bytes = Buffer.alloc(content.length + 12);
  bytes.writeUInt32BE(content.length, 0);
  bytes.write(type, 4, "latin1");
  content.copy(bytes, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}
