import type { IRenderMime } from "@jupyterlab/rendermime";
import { Widget } from "@lumino/widgets";
import { DEBUGGER_METADATA } from "../../../wire/debugger";
import { GRID_MIME_TYPE, type SavedOutput, type SavedPart } from "../../../wire/grid";
import { element } from "../dom";
import type { Host } from "./hosts";
import { idsIn } from "./ledger";
import type { LiveSettings } from "./settings";
import type { GridView } from "./view";

/** One output: a grid, or the labelled members of an object side by side. */
export class GridRenderer extends Widget implements IRenderMime.IRenderer {
  private readonly parts = element("div", "gramian-Output-parts");
  private readonly resizing = new ResizeObserver(() => requestAnimationFrame(() => this.fitViews()));
  private views: GridView[] = [];
  private latestModel?: IRenderMime.IMimeModel;

  constructor(
    private readonly settings: LiveSettings,
    private readonly findHost: () => Host | undefined,
  ) {
    super();
    this.addClass("gramian-Output");
    this.node.append(this.parts);
    this.resizing.observe(this.parts);
  }

  async renderModel(model: IRenderMime.IMimeModel): Promise<void> {
    this.latestModel = model;
    try {
      const { GridView } = await import("./view");
      if (this.isDisposed || model !== this.latestModel) return;
      this.clear();
      const host = this.findHost();
      if (!model.metadata[DEBUGGER_METADATA]) host?.ledger.add(idsIn(model.data));
      const { version, parts } = model.data[GRID_MIME_TYPE] as unknown as SavedOutput;
      if (version !== 1) throw new Error("This output was saved by another version of Gramian.");
      const nodeOf = (part: SavedPart): HTMLElement => {
        if (!("grid" in part)) return textNode(part.label, part.text);
        const view = new GridView(part.grid, part.label, this.settings, host);
        this.views.push(view);
        return view.node;
      };
      this.parts.append(...parts.map(nodeOf));
      this.fitViews();
    } catch (error) {
      this.clear();
      const reason = `The grid cannot be shown. ${error instanceof Error ? error.message : ""}`;
      this.parts.append(textNode(undefined, `${String(model.data["text/plain"] ?? "")}\n\n${reason}`));
    }
  }

  override dispose(): void {
    if (this.isDisposed) return;
    this.resizing.disconnect();
    this.clear();
    this.findHost()?.ledger.review();
    super.dispose();
  }

  protected override onAfterAttach(): void {
    this.fitViews();
  }

  private fitViews(): void {
    const width = this.parts.clientWidth;
    if (width > 0) for (const view of this.views) view.fit(width);
  }

  private clear(): void {
    for (const view of this.views) view.dispose();
    this.views = [];
    this.parts.replaceChildren();
  }
}

function textNode(label: string | undefined, text: string): HTMLElement {
  const heading = label === undefined ? [] : [element("span", "gramian-Grid-label", String(label))];
  return element("div", "gramian-Output-text", ...heading, element("pre", "", String(text)));
}
