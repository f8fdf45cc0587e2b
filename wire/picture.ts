/**
 * Pictures. An output's `image/svg+xml` is the picture, and this type holds what the extension needs to explore it:
 * a small scene whole, or the id of a large one in the kernel. Both sides draw with the code in `drawing/`.
 */
import type { SavedScene } from "./drawing/codec";
import type { Drawing, Layout, Reading, View } from "./drawing/scene";

export const PICTURE_MIME_TYPE = "application/vnd.gramian.picture.v2+json";
/** Holds only `{ version: 1 }`. It marks an SVG as ours, to be shown as an image even in an untrusted notebook. */
export const PICTURE_V1_MIME_TYPE = "application/vnd.gramian.picture.v1+json";

export interface SavedPicture extends Partial<SavedScene> {
  readonly version: 2;
  readonly layout: Layout;
  /** Names the scene in the kernel that made the output, where the output does not hold it. */
  readonly id?: string;
}

/** These travel as grid requests do, and are refused and released in the same ways. */
export type PictureQuery = { readonly id: string; readonly view: View } & (
  | { readonly action: "draw" }
  | { readonly action: "read"; readonly panel: number; readonly x: number; readonly y: number }
);

export type PictureReply = { readonly status: "ok" } & (Drawing | Reading);
