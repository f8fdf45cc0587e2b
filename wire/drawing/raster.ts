/** Red, green, blue and opacity, each from 0 to 255. */
export type Rgba = readonly [number, number, number, number];

export const CLEAR: Rgba = [0, 0, 0, 0];

/** An image. It stands in for marks that are too many to list in an SVG. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  /** Row by row from the top: indices into the palette, or without one the red, green and blue of each pixel. */
  readonly pixels: Uint8Array;
  /** At most 256 colours. */
  readonly palette?: readonly Rgba[];
}

/** Gives a raster as the `data:` address of a PNG. Node and the browser each have their own way. */
export type ImageEncoder = (raster: Raster) => string;

export function rgba(hex: string, opacity: number = 1): Rgba {
  const value = parseInt(hex.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255, Math.round(255 * opacity)];
}

export function hexOf([red, green, blue]: Rgba): string {
  return `#${((red << 16) | (green << 8) | blue).toString(16).padStart(6, "0")}`;
}
