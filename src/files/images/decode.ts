/** PNG and JPEG files as pixels. What a header claims is checked before a decoder sees it. */
import type * as Jpeg from "jpeg-js";
import { Buffer, loadPackage } from "../../platform";
import { inflateExactly } from "../io/budget";
import { fileError } from "../io/source";

export const MAX_PIXELS = 2 ** 26;

/** Red, green, blue and alpha for each pixel, row by row. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: ArrayLike<number>;
  /** The value of full brightness. */
  readonly full: number;
  /** How a camera says that the picture must be turned, from 1, which is not at all, to 8. */
  readonly orientation: number;
}

interface PngPackage {
  readonly PNG: {
    readonly sync: {
      read(bytes: Buffer, options: { skipRescale: boolean }): Pick<Pixels, "width" | "height" | "data">;
      write(picture: { width: number; height: number; data: Buffer }, options: object): Buffer;
    };
  };
}

export const png = (): PngPackage["PNG"]["sync"] => loadPackage<PngPackage>("pngjs").PNG.sync;
export const jpeg = (): typeof Jpeg => loadPackage<typeof Jpeg>("jpeg-js");

const PNG_CHANNELS: Readonly<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const PALETTE = 3;
/** The first column, first row and the two steps of each pass of an interlaced PNG. */
const PASSES = ["0088", "4088", "0448", "2044", "0224", "1022", "0112"].map((pass) => Array.from(pass, Number));

function checkSize(file: string, width: number, height: number): void {
  if (width * height === 0) throw fileError(file, "is a damaged picture: it has no pixels.");
  if (width * height > MAX_PIXELS) {
    throw fileError(file, `is a picture of ${width}×${height} pixels, past the limit of ${MAX_PIXELS}.`);
  }
}

function decoded<T>(file: string, decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    throw fileError(file, `is a picture that is damaged, cut short or of a rare kind (${(error as Error).message}).`);
  }
}

export function decodePng(file: string, bytes: Buffer): Pixels {
  const chunks: { type: string; content: Buffer }[] = [];
  let end = 8;
  while (end + 12 <= bytes.length && chunks.at(-1)?.type !== "IEND") {
    const length = bytes.readUInt32BE(end);
    chunks.push({
      type: bytes.toString("latin1", end + 4, end + 8),
      content: bytes.subarray(end + 8, end + 8 + length),
    });
    end += 12 + length;
  }
  if (chunks.at(-1)?.type !== "IEND") throw fileError(file, "is a PNG picture that is cut short.");
  const { content: header } = chunks[0];
  if (header.length !== 13 || chunks.findLastIndex(({ type }) => type === "IHDR") !== 0) {
    throw fileError(file, "is a PNG picture with a damaged header.");
  }
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  const [depth, colours, , , interlaced] = header.subarray(8);
  checkSize(file, width, height);

  // The decoder would unpack any amount, and fill in what is missing with black.
  const bits = Math.min(depth, 16) * (PNG_CHANNELS[colours] ?? 0);
  const size = (interlaced ? PASSES : [[0, 0, 1, 1]]).reduce((total, [left, top, across, down]) => {
    const [cols, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
    return total + (cols > 0 ? rows * (1 + Math.ceil((cols * bits) / 8)) : 0);
  }, 0);
  const packed = Buffer.concat(chunks.filter(({ type }) => type === "IDAT").map(({ content }) => content));
  inflateExactly(file, packed, size, "zlib");
  const { data } = decoded(file, () => png().read(bytes.subarray(0, end), { skipRescale: true }));
  return { width, height, data, full: colours === PALETTE ? 255 : 2 ** depth - 1, orientation: 1 };
}

export function decodeJpeg(file: string, bytes: Buffer): Pixels {
  let orientation = 1;
  for (let at = 2; at + 9 <= bytes.length && bytes[at] === 0xff && bytes[at + 1] !== 0xda;) {
    const marker = bytes[at + 1];
    const next = marker === 0xff ? at + 1 : at + 2 + bytes.readUInt16BE(at + 2);
    if (marker === 0xe1 && bytes.toString("latin1", at + 4, at + 8) === "Exif") {
      orientation = orientationIn(bytes.subarray(at + 10, next));
    } else if (marker >= 0xc0 && marker <= 0xc2) {
      const [height, width] = [bytes.readUInt16BE(at + 5), bytes.readUInt16BE(at + 7)];
      checkSize(file, width, height);
      if (bytes[at + 4] !== 8) throw fileError(file, `is a JPEG picture of ${bytes[at + 4]} bits. Only 8 can be read.`);
      // Each block of 8×8 pixels takes at least one bit.
      if (width * height > 512 * bytes.length) throw fileError(file, `is too short for its ${width}×${height} pixels.`);
    }
    at = next;
  }
  const options = {
    useTArray: true,
    tolerantDecoding: false,
    maxResolutionInMP: 68,
    maxMemoryUsageInMB: 2048,
  } as const;
  const { width, height, data } = decoded(file, () => jpeg().decode(bytes, options));
  return { width, height, data, full: 255, orientation };
}

/** Exif is a small TIFF file, whose first directory may have the orientation's tag. */
function orientationIn(exif: Buffer): number {
  const number = (at: number, size: number): number =>
    at + size > exif.length ? 0 : exif[0] === 0x49 ? exif.readUIntLE(at, size) : exif.readUIntBE(at, size);
  const directory = number(4, 4);
  for (let k = 0; k < number(directory, 2); k++) {
    const entry = directory + 2 + 12 * k;
    if (number(entry, 2) === 0x112 && number(entry + 8, 2) <= 8) return number(entry + 8, 2) || 1;
  }
  return 1;
}
