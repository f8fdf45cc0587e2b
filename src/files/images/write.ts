import { isComplex } from "../../core/dtype";
import { DimensionError, DTypeError, NonFiniteError } from "../../core/errors";
import { Matrix } from "../../dense/matrix";
import { packedArray } from "../../loops/copy";
import { Buffer } from "../../platform";
import { denseArgument } from "../io/dense-argument";
import { checkOptions, type OptionRule } from "../io/options";
import { writeWhole } from "../io/sink";
import { checkPath } from "../io/source";
import { reporter } from "../reporter";
import { isRecord } from "../variables/collect";
import { jpeg, MAX_PIXELS, png } from "./decode";

type Channel = Matrix<number, number, "f64" | "f32" | "i32" | "bool">;

/** The options of `writeImage`. */
export interface WriteImageOptions {
  /** Of a JPEG file, from 1 to 100. It is 90 by default. */
  readonly quality?: number;
}

const QUALITY_RULE: OptionRule = ["from 1 to 100", (value) => typeof value === "number" && value >= 1 && value <= 100];
const MAX_JPEG_SIDE = 65535;
/** PNG's colour types, by the number of channels. */
const COLOUR_TYPES = [0, 4, 2, 6];

/**
 * Saves a matrix as a gray picture, or three as a coloured one: PNG or JPEG, by the path's ending. Black is 0 and white
 * is 1, in 256 steps. Values beyond those are clipped, with a warning.
 *
 * If writing fails, an existing file is left as it was.
 *
 * @example writeImage("noise.png", rand(64, 64))
 */
export function writeImage(
  path: string,
  picture:
    | Channel
    | { readonly red: Channel; readonly green: Channel; readonly blue: Channel; readonly alpha?: Channel }
    | { readonly gray: Channel; readonly alpha?: Channel },
  options: WriteImageOptions = {},
): void {
  checkPath(path, "writeImage");
  checkOptions("writeImage", options, { quality: QUALITY_RULE });
  const isPng = /\.png$/i.test(path);
  if (!isPng && !/\.jpe?g$/i.test(path))
    throw new TypeError("writeImage takes a path that ends in .png, .jpg or .jpeg.");
  const channels = channelsOf(picture);
  const [height, width] = channels[0].shape;
  if (width * height === 0 || width * height > MAX_PIXELS || (!isPng && Math.max(width, height) > MAX_JPEG_SIDE)) {
    throw new DimensionError(
      `Cannot save ${height}×${width} as a picture, which has from 1 to ${MAX_PIXELS} pixels, and as JPEG up to ${MAX_JPEG_SIDE} a side.`,
    );
  }
  if (!isPng && channels.length % 2 === 0) throw new TypeError("A JPEG file cannot hold alpha. Save it as PNG.");

  // The JPEG encoder takes four values for each pixel, and ignores the last.
  const planes = isPng ? channels : [0, 1, 2].map((k) => channels[k % channels.length]);
  const step = isPng ? planes.length : 4;
  const data = Buffer.alloc(step * width * height);
  let [lowest, highest] = [0, 1];
  for (const [slot, plane] of planes.entries()) {
    const values = packedArray(plane, "f64");
    for (let k = 0; k < values.length; k++) {
      [lowest, highest] = [Math.min(lowest, values[k]), Math.max(highest, values[k])];
      data[step * k + slot] = Math.round(255 * Math.min(Math.max(values[k], 0), 1));
    }
  }
  if (Number.isNaN(lowest)) throw new NonFiniteError("writeImage cannot give NaN a brightness. Replace it first.");
  const colorType = COLOUR_TYPES[channels.length - 1];
  const bytes = isPng
    ? png().write({ width, height, data }, { colorType, inputColorType: colorType, inputHasAlpha: step % 2 === 0 })
    : jpeg().encode({ width, height, data }, options.quality ?? 90).data;
  writeWhole(path, [bytes]);
  if (255 * lowest < -0.5 || 255 * highest > 255.5) {
    const farthest = highest - 1 > -lowest ? highest : lowest;
    reporter().warn(`${path}: clipped values such as ${Number(farthest.toPrecision(4))} to the range from 0 to 1.`);
  }
}

function channelsOf(picture: unknown): Channel[] {
  const record = isRecord(picture) ? picture : { gray: picture };
  const names = ["red", "green", "blue"].some((name) => name in record) ? ["red", "green", "blue"] : ["gray"];
  const channels = [...names, ...(record.alpha === undefined ? [] : ["alpha"])].map((name) => record[name]);
  if (!channels.every((channel) => channel instanceof Matrix)) {
    throw new TypeError("writeImage takes a matrix, or three as { red, green, blue }, as its second argument.");
  }
  for (const channel of channels) {
    if (isComplex(denseArgument(channel, "writeImage").dtype)) {
      throw new DTypeError("writeImage takes real numbers. Use abs(A) or A.real() first.");
    }
    if (channel.rows !== channels[0].rows || channel.cols !== channels[0].cols) {
      const shapes = channels.map(({ shape }) => shape.join("×")).join(", ");
      throw new DimensionError(`The channels of a picture must have one shape, not ${shapes}.`);
    }
  }
  return channels;
}
