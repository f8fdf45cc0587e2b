import type { Box, Drawing, Layout, PanelLayout, PanelView, View } from "../../../wire/drawing/scene";
import { button, element, named, setText } from "../dom";
import { type Explored, Gestures } from "./gestures";
import { imageOf, savePng, saveSvg } from "./images";
import type { Painter } from "./painter";
import { toggled, WHOLE } from "./views";

export interface Picture {
  /** As the kernel drew it. */
  readonly first: Drawing;
  readonly description: string;
  readonly painter: Painter;
}

type Pointer = NonNullable<Parameters<Explored["point"]>[0]>;

const HOME: View = [];

/** Runs a task at once, or if it is running, once more afterwards. So only the latest of many wishes is served. */
function oneAtATime(task: () => Promise<void>): () => Promise<void> {
  let [isDue, running]: [boolean, Promise<void>?] = [false];
  const runWhileDue = async (): Promise<void> => {
    try {
      while (isDue) {
        isDue = false;
        await task();
      }
    } finally {
      running = undefined;
    }
  };
  return () => {
    isDue = true;
    return (running ??= runWhileDue());
  };
}

/** A picture with its tools: it keeps the view, has it drawn, and shows what is under the pointer. */
export class Explorer implements Explored {
  private image = element("img", "");
  private readonly previews = element("div", "");
  private readonly legend = element("div", "");
  private readonly box = element("div", "gramian-Picture-box");
  private readonly mark = element("div", "gramian-Picture-mark");
  private readonly reading = element("div", "gramian-Picture-reading");
  private readonly stage = element("div", "gramian-Picture-stage", this.image, this.previews, this.legend);
  private readonly notice = element("div", "gramian-Picture-notice");
  private readonly tools = element("div", "gramian-Picture-tools");
  readonly node = element("div", "gramian-Picture", this.stage, this.tools, this.notice);
  private readonly redraw = oneAtATime(() => this.draw());
  private readonly reread = oneAtATime(() => this.read());
  private picture!: Picture;
  private view = HOME;
  private shown?: { readonly drawing: Drawing; readonly view: View };
  private pointer?: Pointer;

  constructor() {
    const gestures = new Gestures(this.stage, this);
    const tool = (name: string, text: string, act: () => void): HTMLElement => named(name, button("", text, act));
    this.tools.append(
      tool("Zoom in", "+", () => gestures.zoom(2)),
      tool("Zoom out", "−", () => gestures.zoom(1 / 2)),
      tool("Reset the view", "Reset", () => this.reset()),
      tool("Save as PNG", "PNG", () => void savePng(this.shown!.drawing).catch((error) => this.report(error))),
      tool("Save as SVG", "SVG", () => saveSvg(this.shown!.drawing)),
    );
    this.stage.append(this.box, this.mark, this.reading);
    this.box.hidden = this.mark.hidden = this.reading.hidden = true;
    this.stage.tabIndex = 0;
    this.stage.setAttribute("role", "application");
    this.stage.setAttribute("aria-label", "Picture. Arrow keys move, plus and minus zoom, Home resets, Escape leaves.");
    this.notice.setAttribute("role", "status");
  }

  get layout(): Layout | undefined {
    return this.shown?.drawing.layout;
  }

  /** Rejects if the picture's layout is damaged. */
  async show(picture: Picture): Promise<void> {
    const shapeOf = (layout?: Layout): string =>
      String(layout?.panels.map(({ legend, angles }) => `${legend.length} ${Boolean(angles)}`));
    if (shapeOf(picture.first.layout) !== shapeOf(this.layout)) this.view = HOME;
    this.picture = picture;
    await this.redraw();
  }

  change(panel: number, change: (view: PanelView, panel: PanelLayout) => PanelView): void {
    const { layout, view } = this;
    this.view = layout!.panels.map((area, k) => (k === panel ? change(view[k] ?? {}, area) : (view[k] ?? {})));
    this.point();
    this.preview();
    void this.redraw();
  }

  reset(): void {
    this.view = HOME;
    void this.redraw();
  }

  point(place?: Pointer): void {
    this.pointer = place;
    if (place) void this.reread();
    else this.mark.hidden = this.reading.hidden = true;
  }

  outline(box?: Box): void {
    this.box.hidden = !box;
    if (box) this.place(this.box, box);
  }

  private async draw(): Promise<void> {
    const { picture } = this;
    let [view, drawing] = [this.view, picture.first];
    try {
      if (view !== HOME) drawing = await picture.painter.draw(view);
      this.report();
    } catch (error) {
      this.report(error);
      view = this.view = HOME;
    }
    const image = await imageOf(drawing.svg, picture.description);
    this.image.replaceWith(image);
    this.image = image;
    this.shown = { drawing, view };
    this.node.style.width = `${drawing.layout.width}px`;
    this.listLegend();
    this.preview();
  }

  private async read(): Promise<void> {
    const { pointer, shown } = this;
    if (!pointer || !shown) return;
    const { panel, x, y } = pointer;
    const { lines, at } = await this.picture.painter
      .read(shown.view, panel, x, y)
      .catch(() => ({ lines: [], at: undefined }));
    if (!this.pointer || shown !== this.shown) return;
    const { left, top } = shown.drawing.layout.panels[panel];
    const spot = { left: left + (at?.[0] ?? x), top: top + (at?.[1] ?? y) };
    this.mark.hidden = !at;
    this.reading.hidden = lines.length === 0;
    this.reading.replaceChildren(...lines.map((line) => element("div", "", line)));
    // It opens towards the middle, where there is room.
    this.reading.classList.toggle("gramian-mod-left", spot.left > shown.drawing.layout.width / 2);
    this.reading.classList.toggle("gramian-mod-above", spot.top > shown.drawing.layout.height / 2);
    for (const node of [this.mark, this.reading]) this.place(node, spot);
  }

  /** Lays a button over each entry. The same buttons are used again, so that one keeps the keyboard's focus. */
  private listLegend(): void {
    const entries = this.layout!.panels.flatMap(({ legend }, panel) => legend.map((box, key) => ({ box, panel, key })));
    while (this.legend.children.length > entries.length) this.legend.lastChild!.remove();
    entries.forEach(({ box, panel, key }, k) => {
      const node = (this.legend.children[k] ??
        this.legend.appendChild(element("button", "gramian-Picture-key"))) as HTMLElement;
      named(`Show ${box.name}`, node).onclick = (): void => this.change(panel, (view) => toggled(view, key));
      node.setAttribute("aria-pressed", String(!this.shown!.view[panel]?.hidden?.includes(key)));
      this.place(node, box);
    });
  }

  /** Until the kernel has drawn a view, the last drawing is moved and stretched to stand for it. */
  private preview(): void {
    const { view, shown, layout } = this;
    const isWaiting = this.picture.painter.isRemote && view !== shown!.view;
    const previews = (isWaiting ? layout!.panels : []).flatMap((area, k) => {
      const [[wide, right], [tall, up]] = (["x", "y"] as const).map((axis) => {
        const [[from, to], [oldFrom, oldTo]] = [view[k]?.[axis] ?? WHOLE, shown!.view[k]?.[axis] ?? WHOLE];
        return [(oldTo - oldFrom) / (to - from), (oldFrom - from) / (to - from)];
      });
      if (area.angles || (wide === 1 && tall === 1 && right === 0 && up === 0)) return [];
      const copy = this.image.cloneNode() as HTMLElement;
      const moved = element("div", "", copy);
      const node = element("div", "gramian-Picture-preview", moved);
      this.place(node, area);
      this.place(moved, { left: right, top: 1 - up - tall, width: wide, height: tall }, { width: 1, height: 1 });
      this.place(copy, { left: -area.left, top: -area.top, width: layout!.width, height: layout!.height }, area);
      return [node];
    });
    this.previews.replaceChildren(...previews);
  }

  /** In percent, since the picture shrinks with the window. */
  private place(node: HTMLElement, box: Partial<Box>, within: Pick<Box, "width" | "height"> = this.layout!): void {
    for (const [side, whole] of [
      ["left", "width"],
      ["width", "width"],
      ["top", "height"],
      ["height", "height"],
    ] as const) {
      if (box[side] !== undefined) node.style[side] = `${(100 * box[side]) / within[whole]}%`;
    }
  }

  private report(error?: unknown): void {
    setText(this.notice, error instanceof Error ? error.message : "");
  }
}
