import type { IRenderMime } from "@jupyterlab/rendermime";
import { Widget } from "@lumino/widgets";
import { PICTURE_MIME_TYPE, type SavedPicture } from "../../../wire/picture";
import type { Host } from "../grid/hosts";
import { idsIn } from "../grid/ledger";
import { Explorer } from "./explorer";
import { imageOf } from "./images";
import { painterFor } from "./painter";

/** One picture. When its output is updated, as by a slider, the new picture keeps the view of the old. */
export class PictureRenderer extends Widget implements IRenderMime.IRenderer {
  private explorer?: Explorer;
  private renderings = 0;

  constructor(private readonly findHost: () => Host | undefined) {
    super();
    this.addClass("gramian-PictureOutput");
  }

  async renderModel({ data }: IRenderMime.IMimeModel): Promise<void> {
    const rendering = ++this.renderings;
    const [svg, description] = [String(data["image/svg+xml"]), String(data["text/plain"])];
    const saved = data[PICTURE_MIME_TYPE] as unknown as SavedPicture | undefined;
    if (saved?.version === 2) {
      const host = this.findHost();
      host?.ledger.add(idsIn(data));
      const explorer = (this.explorer ??= new Explorer());
      const picture = { first: { svg, layout: saved.layout }, description, painter: painterFor(saved, host) };
      // If the layout is damaged, the image can still be shown.
      const isShown = await explorer.show(picture).then(
        () => true,
        () => false,
      );
      if (rendering !== this.renderings) return;
      if (isShown) return void (explorer.node.parentNode || this.node.replaceChildren(explorer.node));
    }
    const image = await imageOf(svg, description);
    if (rendering === this.renderings) this.node.replaceChildren(image);
  }

  override dispose(): void {
    if (this.isDisposed) return;
    this.findHost()?.ledger.review();
    super.dispose();
  }
}
