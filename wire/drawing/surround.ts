/** What stands around a panel's area: axes, title, legend, colour bar and caption. */
import { oneLine } from "../markup";
import { GRID_LINES, INK, LEVELS } from "./colours";
import type { Frame } from "./frame";
import { markerPath } from "./marks/dots";
import { strokeOf } from "./marks/strokes";
import type { Tick } from "./scale";
import type { Layer, Margins, PanelLayout } from "./scene";
import { at, CHARACTER_WIDTH, image, path, tag, text, widthOf } from "./svg";

const GAP = 14;
const BAR_WIDTH = 12;
const LEGEND_ROW = 20;
const ICON_ROOM = 28;
/** Names that would run into each other are slanted by this many degrees. */
const SLANT = 35;
const LABEL = { "font-size": 13 };

const labelsOf = (ticks: readonly Tick[]): string[] => ticks.map(({ label }) => label);
/** In the middle of a pixel, so that a line is sharp. */
const sharp = (pixels: number): number => Math.round(pixels) + 0.5;

export class Surround {
  private readonly xTicks: readonly Tick[];
  private readonly yTicks: readonly Tick[];
  private readonly colourTicks: readonly Tick[];
  private readonly isSlanted: boolean;
  private readonly names: readonly string[];
  private readonly title: string;

  constructor(private readonly frame: Frame) {
    const { panel, width, height, space } = frame;
    const xTicks = space
      ? []
      : frame.x.ticks(panel.x.kind === "dates" ? Math.max(2, width / 110) : Math.max(3.5, width / 85));
    const level = spacedOut(xTicks, width, (label) => widthOf([label]) + CHARACTER_WIDTH / 2);
    this.isSlanted = panel.x.names !== undefined && level.some(({ label }, k) => label !== xTicks[k].label);
    this.xTicks = this.isSlanted ? spacedOut(xTicks, width, () => 20) : level;
    this.yTicks = space ? [] : frame.y.ticks(Math.max(3, height / 55));
    this.colourTicks = frame.colourScale?.ticks(Math.max(3, height / 55)) ?? [];
    this.names = panel.legend.map((name) => oneLine(name, 28));
    this.title = oneLine(panel.title ?? "", 90);
  }

  /** Known once the marks are drawn, since they add captions. */
  get margins(): Margins {
    const { panel, width, height, captions, space } = this.frame;
    const overhang = widthOf(labelsOf(this.xTicks)) / (this.isSlanted ? 1.2 : 2);
    const legend = this.names.length > 0 ? GAP + ICON_ROOM + widthOf(this.names) + 6 : 0;
    const headline = Math.max(widthOf([this.title]) * 1.15, widthOf([...captions]) * 0.8);
    const beside = widthOf(labelsOf(this.yTicks)) + 14 + (panel.y.label ? 22 : 0);
    const below = space ? 4 : this.xLabelDepth + (panel.x.label ? 20 : 0);
    const least = panel.margins ?? { left: 0, right: 0, bottom: 0 };
    const most = (...lengths: number[]): number => Math.ceil(Math.max(...lengths));
    return {
      left: most(least.left, space ? 4 : beside, overhang - (this.xTicks[0]?.at ?? 0) * width),
      top: this.title ? 36 : 12,
      right: most(least.right, this.colourBarRoom + legend, this.isSlanted ? 6 : overhang + 6, headline - width),
      bottom: most(least.bottom, below + 18 * captions.size, this.names.length * LEGEND_ROW - height),
    };
  }

  /** Where each entry of the legend is, from the area's corner. */
  get legendBoxes(): PanelLayout["legend"] {
    const left = this.frame.width + this.colourBarRoom + GAP;
    return this.names.map((name, k) => {
      return { name, left, top: k * LEGEND_ROW - 4, width: ICON_ROOM + widthOf([name]), height: LEGEND_ROW };
    });
  }

  /** What goes under the marks. */
  background(): string {
    const { panel, width, height } = this.frame;
    const lines = [
      ...(panel.x.names ? [] : this.xTicks.map((tick) => `M${sharp(tick.at * width)} 0V${height}`)),
      ...this.yTicks.map((tick) => `M0 ${sharp((1 - tick.at) * height)}H${width}`),
    ];
    return panel.gridLines ? path(lines.join(""), { stroke: GRID_LINES }) : "";
  }

  foreground(): string {
    const { captions, height, space } = this.frame;
    const last = height + this.margins.bottom - 10;
    return [
      space ? "" : this.axes(),
      text(this.title, 0, -20, "start", { "font-size": 15, "font-weight": 600 }),
      this.colourBar(),
      this.legend(),
      ...[...captions].reverse().map((caption, k) => text(caption, 0, last - 18 * k, "start", { "font-size": 11 })),
    ].join("");
  }

  private get xLabelDepth(): number {
    return this.isSlanted ? 26 + 0.5 * widthOf(labelsOf(this.xTicks)) : 28;
  }

  private get colourBarRoom(): number {
    const { colours } = this.frame.panel;
    return colours ? GAP + BAR_WIDTH + 14 + widthOf(labelsOf(this.colourTicks)) + (colours.axis.label ? 20 : 0) : 0;
  }

  private axes(): string {
    const { panel, width, height } = this.frame;
    const { xTicks, yTicks } = this;
    const outline = [
      `M-0.5 0V${height + 0.5}H${width}`,
      panel.layers.some(({ kind }) => kind === "pattern") ? `h0.5V-0.5H0` : "",
      ...xTicks.map((tick) => `M${sharp(tick.at * width)} ${height}v5`),
      ...yTicks.map((tick) => `M0 ${sharp((1 - tick.at) * height)}h-5`),
    ];
    const below = ({ at: place, label }: Tick): string =>
      this.isSlanted
        ? text(label, 0, 0, "end", { transform: `translate(${at(place * width + 2, height + 12)}) rotate(-${SLANT})` })
        : text(label, place * width, height + 15, "middle");
    return [
      path(outline.join(""), { fill: "none", stroke: INK }),
      ...xTicks.map(below),
      ...yTicks.map((tick) => text(tick.label, -8, (1 - tick.at) * height, "end")),
      text(
        oneLine(panel.x.label ?? "", Math.floor(width / 6)),
        width / 2,
        height + this.xLabelDepth + 7,
        "middle",
        LABEL,
      ),
      this.upright(panel.y.label, -widthOf(labelsOf(yTicks)) - 23),
    ].join("");
  }

  private upright(label: string | undefined, x: number): string {
    const { height } = this.frame;
    const transform = `translate(${at(x, height / 2)}) rotate(-90)`;
    return text(oneLine(label ?? "", Math.floor(height / 6)), 0, 0, "middle", { ...LABEL, transform });
  }

  private colourBar(): string {
    const { panel, width, height, palette, encode } = this.frame;
    if (!panel.colours) return "";
    const raster = { width: 1, height: LEVELS, pixels: new Uint8Array(LEVELS).map((_, k) => LEVELS - k), palette };
    const right = width + GAP + BAR_WIDTH;
    return [
      image(encode, raster, { left: width + GAP, width: BAR_WIDTH, height }),
      path(this.colourTicks.map((tick) => `M${right} ${sharp((1 - tick.at) * height)}h4`).join(""), { stroke: INK }),
      ...this.colourTicks.map((tick) => text(tick.label, right + 8, (1 - tick.at) * height, "start")),
      this.upright(panel.colours.axis.label, width + this.colourBarRoom - 12),
    ].join("");
  }

  private legend(): string {
    const { panel, view } = this.frame;
    const entries = this.legendBoxes.map(({ name, left, top }, key) => {
      const icons = panel.layers.filter((layer) => layer.key === key).map(iconOf);
      const transform = `translate(${at(left, top + LEGEND_ROW / 2)})`;
      const opacity = view.hidden?.includes(key) ? 0.3 : undefined;
      return tag("g", { transform, opacity }, [...new Set(icons)].join("") + text(name, ICON_ROOM, 0, "start"));
    });
    return entries.join("");
  }
}

function iconOf(layer: Layer): string {
  const color = layer.color ?? INK;
  const marker = (): string => markerPath(["11 0"], { ...layer, color, size: 8, opacity: 1 });
  switch (layer.kind) {
    case "dots":
      return marker();
    case "line":
    case "contours":
      return path("M0 0H22", strokeOf({ ...layer, color })) + (layer.marker ? marker() : "");
    case "arrows":
      return path("M0 0H21m-6 -3.5l6 3.5l-6 3.5", strokeOf({ color }));
    default:
      return path("M5 -5h12v10h-12z", { fill: color });
  }
}

/** Leaves out every other label, or more, where they would run into each other. */
function spacedOut(ticks: readonly Tick[], length: number, roomFor: (label: string) => number): Tick[] {
  let free = -Infinity;
  return ticks.map(({ at: place, label }) => {
    const half = roomFor(label) / 2;
    if (place * length - half < free) return { at: place, label: "" };
    free = place * length + half;
    return { at: place, label };
  });
}
