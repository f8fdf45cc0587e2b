import type { IRenderMime } from "@jupyterlab/rendermime";
import { Panel, Widget } from "@lumino/widgets";
import { WIDGET_MIME_TYPE } from "../../../wire/controls";
import { element } from "../dom";
import type { Host } from "../grid/hosts";

/** The controls of `interact`: widgets while their kernel has them, and otherwise a note in place of the widgets' error. */
export class ControlsRenderer extends Panel implements IRenderMime.IRenderer {
  constructor(private readonly findHost: () => Host | undefined) {
    super();
    this.addClass("gramian-Controls");
  }

  renderModel(model: IRenderMime.IMimeModel): Promise<void> {
    // The kernel may be busy, and the outputs below must not wait for it.
    this.showControls(model).catch(console.error);
    return Promise.resolve();
  }

  private async showControls(model: IRenderMime.IMimeModel): Promise<void> {
    const host = this.findHost();
    const hasWidgets = host?.rendermime.mimeTypes.includes(WIDGET_MIME_TYPE);
    const advice =
      host && !hasWidgets
        ? "To get the controls, run pip install jupyterlab_widgets."
        : "Run the cell to get the controls.";
    this.replace(new Widget({ node: element("pre", "", `${String(model.data["text/plain"])}\n${advice}`) }));
    const { model_id: id } = Object(model.data[WIDGET_MIME_TYPE]) as { model_id?: string };
    if (!host || !hasWidgets || !(await host.hasComm(String(id))) || this.isDisposed) return;
    const widgets = host.rendermime.createRenderer(WIDGET_MIME_TYPE);
    this.replace(widgets);
    await widgets.renderModel(model);
  }

  private replace(child: Widget): void {
    for (const old of [...this.widgets]) old.dispose();
    this.addWidget(child);
  }
}
