import { encodeScene, sceneBytes } from "../../../wire/drawing/codec";
import { drawScene } from "../../../wire/drawing/draw";
import type { Scene } from "../../../wire/drawing/scene";
import { escapeMarkup } from "../../../wire/markup";
import { PICTURE_MIME_TYPE, type SavedPicture } from "../../../wire/picture";
import { keptValues } from "../display/kept-values";
import { savedSize, toBase64 } from "../display/saved-grid";
import { publishDisplay } from "../output";
import { pngAddress } from "./png";

/** The HTML form repeats the picture, so only a small one gets it. A large one relies on the extension. */
const MAX_REPEATED_LENGTH = 40_000;
/** The scene is saved with the output if the whole then stays within this many bytes. */
const OUTPUT_BUDGET = 96_000;

/** Draws a scene and shows it under the cell. */
export function publishScene(undrawn: Scene, description: string): void {
  const { svg, layout } = drawScene(undrawn, [], pngAddress);
  const data: Record<string, unknown> = { "text/plain": `[${description}]`, "image/svg+xml": svg };
  // JupyterLab shows no SVG output until a notebook is trusted, but it does show an image inside HTML.
  if (svg.length <= MAX_REPEATED_LENGTH) {
    const source = `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
    data["text/html"] = `<img src="${source}" alt="${escapeMarkup(description)}">`;
  }

  const scene = {
    ...undrawn,
    panels: undrawn.panels.map((panel, k) => ({ ...panel, margins: layout.panels[k].margins })),
  };
  const [bytes, room] = [sceneBytes(scene), OUTPUT_BUDGET - savedSize(data)];
  const whole: SavedPicture | undefined =
    bytes < room ? { version: 2, layout, ...encodeScene(scene, toBase64) } : undefined;
  data[PICTURE_MIME_TYPE] =
    whole && savedSize(whole) <= room ? whole : { version: 2, layout, id: keptValues.keep({ bytes, object: scene }) };
  publishDisplay({ data });
}
