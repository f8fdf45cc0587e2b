import { crc32, deflateSync } from "node:zlib";
import type { Raster } from "../../../wire/drawing/raster";

/** PNG's numbers for what a pixel is, and for the filter that stores each byte's difference from the one above. */
const [RGB, INDEXED, UP] = [2, 3, 2];

export function pngAddress(raster: Raster): string {
  return `data:image/png;base64,${encodePng(raster).toString("base64")}`;
}

function encodePng({ width, height, pixels, palette }: Raster): Buffer {
  // Eight bits for each index or colour.
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, palette ? INDEXED : RGB, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  // Each line starts with the number of its filter, which is 0 for none. Only a photograph gains by one.
  const isPhotograph = (palette?.length ?? 256) === 256;
  const length = pixels.length / height;
  const lines = Buffer.alloc((length + 1) * height);
  for (let y = 0; y < height; y++) {
    const start = y * (length + 1) + 1;
    lines.set(pixels.subarray(y * length, (y + 1) * length), start);
    if (!isPhotograph || y === 0) continue;
    lines[start - 1] = UP;
    for (let k = 0; k < length; k++) lines[start + k] -= pixels[(y - 1) * length + k];
  }
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", header),
    ...(palette
      ? [
          chunk("PLTE", Buffer.from(palette.flatMap((colour) => colour.slice(0, 3)))),
          chunk("tRNS", Buffer.from(palette.map((colour) => colour[3]))),
        ]
      : []),
    // On a photograph, the higher level takes twice as long to save 2%.
    chunk("IDAT", deflateSync(lines, { level: isPhotograph ? 4 : 7 })),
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
