import { drawScene, readScene } from "../../../wire/drawing/draw";
import type { Scene } from "../../../wire/drawing/scene";
import type { Refusal } from "../../../wire/grid";
import type { PictureQuery, PictureReply } from "../../../wire/picture";
import { keptValues } from "../display/kept-values";
import { pngAddress } from "./png";

/** Draws a view of a scene that was too large to save, or tells what lies under the pointer. */
export function answerPictureQuery(query: PictureQuery): PictureReply | { readonly status: Refusal } {
  const scene = keptValues.openObject(query.id) as Scene | Refusal;
  if (typeof scene === "string") return { status: scene };
  if (query.action === "draw") return { status: "ok", ...drawScene(scene, query.view, pngAddress) };
  return { status: "ok", ...readScene(scene, query.view, query.panel, query.x, query.y) };
}
