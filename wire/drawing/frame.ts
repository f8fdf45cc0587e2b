import { gradient, INK, LEVELS } from "./colours";
import { type ImageEncoder, type Rgba, rgba } from "./raster";
import { makeScale, type Scale } from "./scale";
import type { Layer, Panel, PanelView, Points, Size } from "./scene";
import { Space } from "./space";

/** Points in pixels of a panel's area, from its top left corner. Both coordinates are NaN where one cannot be drawn. */
export interface Trace {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** In 3-D, how near each is to the reader. */
  readonly nearness?: Float64Array;
}

/** Farther out than this, arithmetic on pixels might not stay finite. */
const FAR_AWAY = 1e12;

function near(pixels: number): number {
  return Math.min(Math.max(pixels, -FAR_AWAY), FAR_AWAY);
}

/** A panel in one view: where its data lies in pixels, and in which colours. */
export class Frame implements Size {
  readonly width: number;
  readonly height: number;
  readonly x: Scale;
  readonly y: Scale;
  readonly space?: Space;
  readonly colourScale?: Scale;
  /** Grey for no value, and then the levels of the colour scale. */
  readonly palette: readonly Rgba[];
  /** The layers that are not hidden. */
  readonly layers: readonly Layer[];
  /** Remarks on how the data was reduced, which marks add as they are drawn. */
  readonly captions = new Set<string>();
  /** Whether a place is behind a surface. While it is set, `trace` leaves such points out. */
  isCovered?: (x: number, y: number, nearness: number) => boolean;

  constructor(
    readonly panel: Panel,
    readonly view: PanelView,
    readonly encode: ImageEncoder,
  ) {
    const { colours, z } = panel;
    this.width = panel.width;
    this.height = panel.height;
    this.x = makeScale(panel.x, z ? undefined : view.x);
    this.y = makeScale(panel.y, z ? undefined : view.y);
    this.space = z && new Space(panel, view, [this.x, this.y, makeScale(z)]);
    this.colourScale = colours && makeScale(colours.axis);
    this.palette = [rgba(INK), ...(colours ? gradient(colours.stops, LEVELS) : [])];
    this.layers = panel.layers.filter(({ key }) => key === undefined || !view.hidden?.includes(key));
  }

  across(x: number): number {
    return near(this.x.place(x) * this.width);
  }

  down(y: number): number {
    return near((1 - this.y.place(y)) * this.height);
  }

  /** The data's x and y at a pixel. */
  valuesAt(x: number, y: number): [x: number, y: number] {
    return [this.x.valueAt(x / this.width), this.y.valueAt(1 - y / this.height)];
  }

  contains(x: number, y: number): boolean {
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  trace(points: Points): Trace {
    const placed = this.space?.trace(points) ?? this.flatTrace(points);
    const { x, y, nearness } = placed;
    for (let i = 0; i < x.length; i++) {
      if (Number.isNaN(x[i] + y[i]) || this.isCovered?.(x[i], y[i], nearness![i])) x[i] = y[i] = NaN;
    }
    return placed;
  }

  /** The index in `palette` of a value's colour. */
  level(value: number): number {
    const place = Math.abs(value) === Infinity ? value : (this.colourScale?.place(value) ?? NaN);
    return Number.isNaN(place) ? 0 : 1 + Math.round(Math.min(Math.max(place, 0), 1) * (LEVELS - 1));
  }

  private flatTrace(points: Points): Trace {
    const [x, y] = [new Float64Array(points.x.length), new Float64Array(points.x.length)];
    for (let i = 0; i < x.length; i++) {
      x[i] = this.across(points.x[i]);
      y[i] = this.down(points.y[i]);
    }
    return { x, y };
  }
}
