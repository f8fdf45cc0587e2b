import { decodeScene, type SavedScene } from "../../../wire/drawing/codec";
import type { Drawing, Reading, Scene, View } from "../../../wire/drawing/scene";
import type { PictureQuery, SavedPicture } from "../../../wire/picture";
import type { KernelLink } from "../grid/sources";
import { encodeRaster } from "./images";

/** Draws the views of one picture. Either method may reject, with a reason for the reader. */
export interface Painter {
  /** Whether it takes long enough that a view is worth previewing. */
  readonly isRemote: boolean;
  draw(view: View): Promise<Drawing>;
  read(view: View, panel: number, x: number, y: number): Promise<Reading>;
}

export function painterFor(saved: SavedPicture, link: KernelLink | undefined): Painter {
  if (saved.id !== undefined) return kernelPainter(saved.id, link);
  let scene: Scene | undefined;
  const sceneOf = (): Scene => (scene ??= decodeScene(saved as SavedScene));
  // Most pictures are never explored, so the drawing code is fetched when it is first needed.
  const drawing = (): Promise<typeof import("../../../wire/drawing/draw")> => import("../../../wire/drawing/draw");
  return {
    isRemote: false,
    draw: async (view) => (await drawing()).drawScene(sceneOf(), view, encodeRaster),
    read: async (view, panel, x, y) => (await drawing()).readScene(sceneOf(), view, panel, x, y),
  };
}

function kernelPainter(id: string, link: KernelLink | undefined): Painter {
  async function ask<Reply>(query: PictureQuery): Promise<Reply> {
    const content = (await link?.request(query))?.content;
    if (content?.status === "ok") return content as Reply;
    if (content?.status === "error") throw new Error(content.evalue);
    throw new Error(
      content?.status === "busy"
        ? "The kernel is busy, and it holds this picture's data. Try again when it is free."
        : "This picture's data was too large to save, and no kernel holds it now. Run the cell again to explore it.",
    );
  }
  return {
    isRemote: true,
    draw: (view) => ask({ action: "draw", id, view }),
    read: (view, panel, x, y) => ask({ action: "read", id, view, panel, x, y }),
  };
}
