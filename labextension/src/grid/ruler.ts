import { element } from "../dom";

const SAMPLE = "0".repeat(100);

/** Measures the cells' fixed-width font, and tells when a theme or a setting changes it. */
export class Ruler {
  readonly node = element("span", "gramian-Grid-ruler", SAMPLE);
  private readonly observer: ResizeObserver;
  /** Only what the observer has seen. A size read while a theme loads could be replaced without its noticing. */
  private observed?: DOMRectReadOnly;

  constructor(onChanged: () => void) {
    this.node.setAttribute("aria-hidden", "true");
    this.observer = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width === 0) return;
      this.observed = contentRect;
      requestAnimationFrame(onChanged);
    });
    this.observer.observe(this.node);
  }

  /** One character's size in pixels. While the grid is hidden there is none, and `onChanged` follows when it shows. */
  measure(): { width: number; height: number } | undefined {
    if (this.node.offsetWidth === 0) {
      // A change of theme hides the page too briefly for the observer to notice, so it is made to report afresh.
      this.observer.unobserve(this.node);
      this.observer.observe(this.node);
      return undefined;
    }
    const { width, height } = this.observed ?? this.node.getBoundingClientRect();
    return { width: width / SAMPLE.length, height };
  }

  dispose(): void {
    this.observer.disconnect();
  }
}
