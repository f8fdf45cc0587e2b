import type { Raster } from "../../../wire/drawing/raster";
import type { Drawing } from "../../../wire/drawing/scene";
import { download, element } from "../dom";

/** A saved PNG has this many pixels for each of the page's, so that it is sharp in print. */
const PNG_SCALE = 2;

/** An image that is ready to show, so that putting it in another's place does not flicker. */
export async function imageOf(svg: string, description: string): Promise<HTMLImageElement> {
  const image = element("img", "");
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  image.alt = description;
  image.draggable = false;
  // A broken one shows its description.
  await image.decode().catch(() => undefined);
  return image;
}

function canvasOf(width: number, height: number): CanvasRenderingContext2D {
  return Object.assign(element("canvas", ""), { width, height }).getContext("2d", { willReadFrequently: true })!;
}

export function encodeRaster({ width, height, pixels, palette }: Raster): string {
  const context = canvasOf(width, height);
  const image = context.createImageData(width, height);
  for (let k = 0; k < width * height; k++) {
    const colour = palette?.[pixels[k]];
    for (let c = 0; c < 4; c++) image.data[4 * k + c] = colour ? colour[c] : c < 3 ? pixels[3 * k + c] : 255;
  }
  context.putImageData(image, 0, 0);
  return context.canvas.toDataURL();
}

export function saveSvg({ svg }: Drawing): void {
  download(new Blob([svg], { type: "image/svg+xml" }), "picture.svg");
}

/** On white, since most viewers show a transparent background as black or as a chequerboard. */
export async function savePng({ svg, layout }: Drawing): Promise<void> {
  const [width, height] = [PNG_SCALE * layout.width, PNG_SCALE * layout.height];
  const context = canvasOf(width, height);
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(await imageOf(svg, ""), 0, 0, width, height);
  const png = await new Promise<Blob | null>((resolve) => context.canvas.toBlob(resolve));
  if (!png) throw new Error("The picture is too large for a PNG. Save it as SVG.");
  download(png, "picture.png");
}
