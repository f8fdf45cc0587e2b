import { allocateArray } from "../../core/memory";
import { stridedOver } from "../../core/strided";
import { Matrix } from "../../dense/matrix";
import { wrongFormat } from "../io/formats";
import { bytesAt, checkPath, fileError, withContent } from "../io/source";
import { reporter } from "../reporter";
import { decodeJpeg, decodePng, type Pixels } from "./decode";

const MAX_FILE_BYTES = 2 ** 30;

/** A picture as matrices of brightness from 0 to 1. Row 0 is at the top. */
export interface ImageChannels {
  /** 0.299 red + 0.587 green + 0.114 blue. */
  readonly gray: Matrix;
  readonly red: Matrix;
  readonly green: Matrix;
  readonly blue: Matrix;
  /** Opacity. Only a picture with transparent parts has it. */
  readonly alpha?: Matrix;
}

/**
 * Reads a PNG or JPEG picture as matrices of brightness from 0 to 1. A photograph is turned upright, as viewers show it.
 *
 * @example const { gray } = readImage("photo.jpg")
 * @throws ParseError for a damaged file, or a picture of more than 2^26 pixels.
 */
export function readImage(path: string): ImageChannels {
  checkPath(path, "readImage");
  const pixels = withContent(path, (source) => {
    const signature = bytesAt(source, 0, 4).toString("hex");
    const decode = signature === "89504e47" ? decodePng : signature.startsWith("ffd8ff") ? decodeJpeg : undefined;
    if (!decode) throw wrongFormat(source, "a PNG or JPEG picture", "readImage");
    if (source.size > MAX_FILE_BYTES) throw fileError(path, "is past the limit of 1 GiB for a picture.");
    return decode(path, bytesAt(source, 0, source.size));
  });
  // Whole weights keep a gray picture's values exact.
  const [gray, red, green, blue] = [
    [299, 587, 114, 0],
    [1, 0, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 1, 0],
  ].map((weights) => channel(pixels, weights));
  let opaque = 0;
  while (pixels.data[4 * opaque + 3] === pixels.full) opaque++;
  if (4 * opaque === pixels.data.length) return { gray, red, green, blue };
  reporter().warn(`${path}: has transparent parts, whose colours are given as if they were opaque. See alpha.`);
  return { gray, red, green, blue, alpha: channel(pixels, [0, 0, 0, 1]) };
}

/** The weighted mean of each pixel's four values, upright. */
function channel({ width, height, data, full, orientation }: Pixels, [r, g, b, a]: readonly number[]): Matrix {
  const isMirrored = [2, 3, 7, 8].includes(orientation);
  const isUpsideDown = [3, 4, 6, 7].includes(orientation);
  const [stepX, stepY] = [isMirrored ? -4 : 4, isUpsideDown ? -4 * width : 4 * width];
  const first = 4 * ((isMirrored ? width - 1 : 0) + (isUpsideDown ? (height - 1) * width : 0));
  const [rows, cols, down, across] = orientation > 4 ? [width, height, stepX, stepY] : [height, width, stepY, stepX];
  const values = allocateArray("f64", rows * cols, false, [rows, cols]);
  const total = full * (r + g + b + a);
  for (let i = 0, k = 0; i < rows; i++) {
    for (let j = 0, at = first + i * down; j < cols; j++, at += across) {
      values[k++] = (r * data[at] + g * data[at + 1] + b * data[at + 2] + a * data[at + 3]) / total;
    }
  }
  return Matrix.over(stridedOver(values, "f64", rows, cols, true));
}
