import type { Box, Layout, PanelLayout, PanelView } from "../../../wire/drawing/scene";
import { passRunKey } from "../dom";
import { boxed, panned, type Place, turned, zoomed } from "./views";

/** What gestures act on. */
export interface Explored {
  readonly layout: Layout | undefined;
  change(panel: number, change: (view: PanelView, panel: PanelLayout) => PanelView): void;
  reset(): void;
  /** The pointer is at a pixel of a panel's area, or nowhere. */
  point(place?: { panel: number; x: number; y: number }): void;
  /** Shows the box that is being dragged, or none. */
  outline(box?: Box): void;
}

const WHEEL_PIXELS_TO_DOUBLE = 300;
const KEY_STEP = 0.1;
const LEAST_BOX_PIXELS = 5;
const ARROWS: Record<string, Place> = {
  ArrowLeft: [KEY_STEP, 0],
  ArrowRight: [-KEY_STEP, 0],
  ArrowUp: [0, -KEY_STEP],
  ArrowDown: [0, KEY_STEP],
};

/** Turns the pointer, the wheel and the keys on a picture into changes of its view. */
export class Gestures {
  private drag?: { readonly panel: number; readonly start: Place; last: Place; readonly hasShift: boolean };

  constructor(
    private readonly node: HTMLElement,
    private readonly picture: Explored,
  ) {
    node.addEventListener("pointerdown", (event) => this.onPress(event));
    node.addEventListener("pointermove", (event) => this.onMove(event));
    node.addEventListener("pointerup", () => this.onRelease(true));
    node.addEventListener("pointercancel", () => this.onRelease(false));
    node.addEventListener("pointerleave", () => picture.point());
    // The notebook would take a press with Shift to select cells.
    node.addEventListener("mousedown", (event) => event.shiftKey && event.stopPropagation());
    node.addEventListener("dblclick", (event) => this.panelAt(event) >= 0 && picture.reset());
    node.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    node.addEventListener("keydown", (event) => this.onKey(event));
  }

  /** Zooms every panel about its middle. */
  zoom(factor: number): void {
    this.changeAll((view, panel) => zoomed(view, panel, [0.5, 0.5], factor));
  }

  private changeAll(change: Parameters<Explored["change"]>[1]): void {
    this.picture.layout?.panels.forEach((_, k) => this.picture.change(k, change));
  }

  private placeIn(panel: number, { clientX, clientY }: MouseEvent): Place {
    const { width, panels } = this.picture.layout!;
    const shown = this.node.getBoundingClientRect();
    const [x, y] = [clientX - shown.left, clientY - shown.top].map((pixels) => (pixels * width) / shown.width);
    const area = panels[panel];
    return [(x - area.left) / area.width, 1 - (y - area.top) / area.height];
  }

  private panelAt(event: MouseEvent): number {
    const isInside = (_: unknown, k: number): boolean => this.placeIn(k, event).every((part) => part >= 0 && part <= 1);
    return this.picture.layout?.panels.findIndex(isInside) ?? -1;
  }

  private onPress(event: PointerEvent): void {
    const panel = this.panelAt(event);
    if (event.button !== 0 || panel < 0) return;
    const start = this.placeIn(panel, event);
    this.drag = { panel, start, last: start, hasShift: event.shiftKey };
    this.node.setPointerCapture(event.pointerId);
  }

  private onMove(event: PointerEvent): void {
    const { drag, picture } = this;
    const panel = drag?.panel ?? this.panelAt(event);
    const area = picture.layout?.panels[panel];
    if (!area) return picture.point();
    const place = this.placeIn(panel, event);
    if (!drag) return picture.point({ panel, x: place[0] * area.width, y: (1 - place[1]) * area.height });
    const { start, last, hasShift } = drag;
    const by: Place = [place[0] - last[0], place[1] - last[1]];
    drag.last = place;
    if (area.angles && !hasShift) picture.change(panel, (view) => turned(view, area, by));
    else if (area.angles || !hasShift) picture.change(panel, (view) => panned(view, by));
    else picture.outline(boxBetween(area, start, place));
  }

  private onRelease(isDone: boolean): void {
    const { drag, picture } = this;
    const area = drag && picture.layout?.panels[drag.panel];
    this.drag = undefined;
    picture.outline();
    if (!isDone || !area || !drag.hasShift || area.angles) return;
    const { width, height } = boxBetween(area, drag.start, drag.last);
    if (Math.min(width, height) < LEAST_BOX_PIXELS) return;
    picture.change(drag.panel, (view) => boxed(view, area, drag.start, drag.last));
  }

  /** The wheel scrolls the notebook until the picture is clicked. A pinch comes as the wheel with Ctrl. */
  private onWheel(event: WheelEvent): void {
    const panel = this.panelAt(event);
    if (panel < 0 || !(event.ctrlKey || this.node.matches(":focus-within"))) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    const about = this.placeIn(panel, event);
    this.picture.change(panel, (view, area) => zoomed(view, area, about, 2 ** (-pixels / WHEEL_PIXELS_TO_DOUBLE)));
  }

  private onKey(event: KeyboardEvent): void {
    const { key } = event;
    if (passRunKey(event) || event.target !== this.node) return;
    const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
    if (hasModifier) return;
    if (Object.hasOwn(ARROWS, key)) {
      const by = ARROWS[key];
      this.changeAll((view, area) => (area.angles && !event.shiftKey ? turned(view, area, by) : panned(view, by)));
    } else if (key === "+" || key === "=") this.zoom(2);
    else if (key === "-") this.zoom(1 / 2);
    else if (key === "Home") this.picture.reset();
    else if (key === "Escape") this.node.closest<HTMLElement>(".jp-Cell")?.focus({ preventScroll: true });
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}

function boxBetween({ left, top, width, height }: Box, a: Place, b: Place): Box {
  return {
    left: left + Math.min(a[0], b[0]) * width,
    top: top + (1 - Math.max(a[1], b[1])) * height,
    width: Math.abs(a[0] - b[0]) * width,
    height: Math.abs(a[1] - b[1]) * height,
  };
}
