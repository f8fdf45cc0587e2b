import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { type IRenderMime, IRenderMimeRegistry } from "@jupyterlab/rendermime";
import { Widget } from "@lumino/widgets";
import { PICTURE_MIME_TYPE, PICTURE_V1_MIME_TYPE } from "../../wire/picture";
import { element } from "./dom";

/** After SVG, whose rank is 80, so that a trusted notebook uses JupyterLab's own renderer. */
const RANK = 85;

class PictureRenderer extends Widget implements IRenderMime.IRenderer {
  renderModel({ data }: IRenderMime.IMimeModel): Promise<void> {
    const image = element("img", "");
    image.src = `data:image/svg+xml,${encodeURIComponent(String(data["image/svg+xml"]))}`;
    image.alt = String(data["text/plain"]);
    this.addClass("jp-RenderedImage");
    this.node.replaceChildren(image);
    return Promise.resolve();
  }
}

export const picturePlugin: JupyterFrontEndPlugin<void> = {
  id: "gramian-labextension:pictures",
  description: "Shows large plots in notebooks that are not yet trusted.",
  autoStart: true,
  requires: [IRenderMimeRegistry],
  activate(_app, rendermime: IRenderMimeRegistry): void {
    const createRenderer = (): PictureRenderer => new PictureRenderer();
    rendermime.addFactory({ safe: true, mimeTypes: [PICTURE_MIME_TYPE, PICTURE_V1_MIME_TYPE], createRenderer }, RANK);
  },
};
