import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { INotebookTracker } from "@jupyterlab/notebook";
import { type IRenderMime, IRenderMimeRegistry } from "@jupyterlab/rendermime";
import { CONTROLS_MIME_TYPE } from "../../../wire/controls";
import { PICTURE_MIME_TYPE, PICTURE_V1_MIME_TYPE } from "../../../wire/picture";
import { hosts } from "../grid/hosts";
import { ControlsRenderer } from "./controls";
import { PictureRenderer } from "./renderer";
import { followSliders } from "./sliders";

/** Ahead of HTML, whose rank is 50. */
const RANK = 40;
/** Ahead of widgets, whose rank is -10. */
const CONTROLS_RANK = -20;

export const picturePlugin: JupyterFrontEndPlugin<void> = {
  id: "gramian-labextension:pictures",
  description: "Lets plots be zoomed, read and saved, and keeps sliders working after a reload.",
  autoStart: true,
  requires: [IRenderMimeRegistry],
  optional: [INotebookTracker],
  activate(_app, rendermime: IRenderMimeRegistry, notebooks: INotebookTracker | null): void {
    if (notebooks) followSliders(notebooks);
    // Widgets can run code, so an untrusted notebook shows the controls' plain text.
    rendermime.addFactory(
      {
        safe: false,
        mimeTypes: [CONTROLS_MIME_TYPE],
        createRenderer: ({ resolver }) => new ControlsRenderer(() => hosts.find(resolver)),
      },
      CONTROLS_RANK,
    );
    const createRenderer = ({ resolver }: IRenderMime.IRendererOptions): PictureRenderer =>
      new PictureRenderer(() => hosts.find(resolver));
    // A picture is only ever shown as an image, in which no script can run, so untrusted notebooks may show it.
    rendermime.addFactory({ safe: true, mimeTypes: [PICTURE_MIME_TYPE, PICTURE_V1_MIME_TYPE], createRenderer }, RANK);
  },
};
