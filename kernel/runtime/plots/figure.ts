import type * as ECharts from "echarts";
import { PICTURE_MIME_TYPE } from "../../../wire/picture";
import { publishDisplay } from "../output";
import { GRID_LINES, INK, SERIES_COLOURS, seriesColour } from "./colours";
import { escapeMarkup, oneLine } from "../markup";
import type { PictureOptions } from "./options";
import { imageElement, type Raster } from "./raster";
import type { Tick } from "./scale";

const FONT = "system-ui, Helvetica, Arial, sans-serif";
const TEXT = { color: INK, fontFamily: FONT, fontSize: 12 };
/** Generous for a 12-pixel font, since the reader's font is not known. */
const CHARACTER_WIDTH = 7.5;
const COLOUR_BAR = { gap: 14, width: 12 };
const LEGEND_ROW = 20;
/** The HTML form repeats the picture, so only a small one gets it. A large one relies on the extension. */
const MAX_REPEATED_LENGTH = 40_000;

export interface Area {
  readonly width: number;
  readonly height: number;
}

/** A picture, ready to draw. Marks are placed in pixels of the area inside the axes, from its top left corner. */
export interface Figure extends Area {
  readonly options: PictureOptions;
  /** What the picture shows, in words, for a terminal or a screen reader. */
  readonly summary: string;
  /** A remark on how the data was reduced. */
  readonly caption?: string;
  readonly xTicks: readonly Tick[];
  /** These run upwards. */
  readonly yTicks: readonly Tick[];
  readonly gridLines: boolean;
  readonly legend?: { readonly names: readonly (string | undefined)[]; readonly icon: "line" | "circle" | "rect" };
  readonly series?: readonly ECharts.LineSeriesOption[];
  /** SVG elements to lay over the area, for marks that would each take an element of their own as a series. */
  readonly overlay?: string;
  readonly colourBar?: { readonly raster: Raster; readonly ticks: readonly Tick[] };
}

interface Margins {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** Draws a figure and shows it under the cell. */
export function showFigure(figure: Figure): void {
  const { title } = figure.options;
  const description = `${title ? `${oneLine(title, 200)}: ` : ""}${figure.summary}`;
  const svg = render({ ...figure, xTicks: spacedOut(figure.xTicks, figure.width) });
  const data: Record<string, unknown> = { "text/plain": `[${description}]`, "image/svg+xml": svg };
  // JupyterLab shows no SVG output until a notebook is trusted, but it does show an image inside HTML.
  if (svg.length <= MAX_REPEATED_LENGTH) {
    const source = `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
    data["text/html"] = `<img src="${source}" alt="${escapeMarkup(description)}">`;
  } else data[PICTURE_MIME_TYPE] = { version: 1 };
  publishDisplay({ data });
}

function widthOf(texts: readonly string[]): number {
  const columns = (text: string): number =>
    [...text].reduce((total, symbol) => total + (symbol >= "\u2e80" ? 2 : 1), 0);
  return Math.ceil(CHARACTER_WIDTH * Math.max(0, ...texts.map(columns)));
}

function labelsOf(ticks: readonly Tick[]): string[] {
  return ticks.map(({ label }) => label);
}

/** Leaves out every other label, or more, where they would run into each other. */
function spacedOut(ticks: readonly Tick[], length: number): Tick[] {
  let free = -Infinity;
  return ticks.map(({ at, label }) => {
    const half = widthOf([label]) / 2;
    if (at * length - half < free) return { at, label: "" };
    free = at * length + half + CHARACTER_WIDTH / 2;
    return { at, label };
  });
}

/** No legend for a lone unnamed series, or once colours repeat. */
function legendNames({ legend }: Figure): string[] {
  if (!legend || legend.names.length > SERIES_COLOURS.length) return [];
  if (legend.names.length === 1 && legend.names[0] === undefined) return [];
  return legend.names.map((name, k) => oneLine(name || `series ${k}`, 28));
}

function marginsOf(figure: Figure, names: readonly string[]): Margins {
  const { options, colourBar, caption, width, height } = figure;
  const beside = colourBar
    ? COLOUR_BAR.gap + COLOUR_BAR.width + widthOf(labelsOf(colourBar.ticks)) + 14
    : names.length > 0
      ? widthOf(names) + 48
      : 0;
  const headline = Math.max(widthOf([titleOf(figure)]) * 1.15, widthOf([caption ?? ""]) * 0.9);
  return {
    left: Math.max(
      widthOf(labelsOf(figure.yTicks)) + 14 + (options.yLabel ? 22 : 0),
      widthOf(labelsOf(figure.xTicks)) / 2,
    ),
    top: options.title ? 36 : 12,
    right: Math.ceil(Math.max(beside, widthOf(labelsOf(figure.xTicks)) / 2 + 6, headline - width)),
    bottom: Math.max(28 + (options.xLabel ? 20 : 0) + (caption ? 20 : 0), names.length * LEGEND_ROW - height),
  };
}

function titleOf({ options }: Figure): string {
  return oneLine(options.title ?? "", 90);
}

function render(figure: Figure): string {
  const names = legendNames(figure);
  const margins = marginsOf(figure, names);
  const width = Math.ceil(margins.left + figure.width + margins.right);
  const height = margins.top + figure.height + margins.bottom;
  // The bundle loads several times faster than the package's hundreds of modules.
  const echarts = require("echarts/dist/echarts.common.min") as typeof ECharts;
  const chart = echarts.init(null, null, { renderer: "svg", ssr: true, width, height });
  try {
    chart.setOption(chartOptions(figure, names, margins));
    const { colourBar, overlay = "" } = figure;
    const bar =
      colourBar && imageElement(colourBar.raster, figure.width + COLOUR_BAR.gap, COLOUR_BAR.width, figure.height);
    const layer = `<g transform="translate(${margins.left} ${margins.top})">${overlay}${bar ?? ""}</g>`;
    return withoutRunningNumbers(chart.renderToSVGString()).replace(/<\/svg>$/, () => `${layer}</svg>`);
  } finally {
    chart.dispose();
  }
}

function axisOptions(ticks: readonly Tick[], length: number, label: string | undefined, gridLines: boolean): object {
  const places = ticks.map(({ at }) => Math.round(at * length));
  return {
    type: "value",
    min: 0,
    max: length,
    name: oneLine(label ?? "", Math.floor(length / 6)),
    nameLocation: "middle",
    nameMoveOverlap: false,
    nameTextStyle: { ...TEXT, fontSize: 13 },
    axisLine: { show: true, onZero: false, lineStyle: { color: INK } },
    axisTick: { show: true, length: 4, customValues: places, lineStyle: { color: INK } },
    axisLabel: {
      ...TEXT,
      customValues: places,
      formatter: (place: number) => ticks[places.indexOf(place)]?.label ?? "",
    },
    splitLine: { show: gridLines, lineStyle: { color: GRID_LINES } },
  };
}

function chartOptions(figure: Figure, names: readonly string[], margins: Margins): ECharts.EChartsOption {
  const { width, height, options, xTicks, yTicks, gridLines, colourBar, legend, caption } = figure;
  const { left, top } = margins;
  // Series are placed from the top, as the overlay is.
  const downwards = (ticks: readonly Tick[]): Tick[] => ticks.map(({ at, label }) => ({ at: 1 - at, label }));
  const colourAxis = colourBar && {
    ...axisOptions(downwards(colourBar.ticks), height, undefined, false),
    inverse: true,
    position: "right" as const,
    offset: COLOUR_BAR.gap + COLOUR_BAR.width,
  };
  const yAxis = axisOptions(downwards(yTicks), height, options.yLabel, gridLines);
  // The legend refers to empty series by number, so that users' names need not be unique or well behaved.
  const keys = names.map((_, k) => ({ type: "line" as const, name: `#${k}`, color: seriesColour(k), data: [] }));
  return {
    animation: false,
    textStyle: TEXT,
    grid: { left, top, width, height, outerBoundsMode: "none" },
    title: [
      { text: titleOf(figure), left, top: 8, padding: 0, textStyle: { ...TEXT, fontSize: 15, fontWeight: 600 } },
      { text: caption, left, bottom: 4, padding: 0, textStyle: { ...TEXT, fontSize: 11, fontWeight: 400 } },
    ],
    xAxis: { ...axisOptions(xTicks, width, options.xLabel, gridLines), nameGap: 28 },
    yAxis: [{ ...yAxis, inverse: true, nameGap: widthOf(labelsOf(yTicks)) + 16 }, ...(colourAxis ? [colourAxis] : [])],
    legend: {
      data: keys.map(({ name }) => name),
      formatter: (key: string) => names[Number(key.slice(1))],
      icon: legend?.icon === "line" ? "rect" : legend?.icon,
      itemWidth: legend?.icon === "line" ? 16 : 9,
      itemHeight: legend?.icon === "line" ? 3 : 9,
      itemGap: LEGEND_ROW - TEXT.fontSize,
      orient: "vertical",
      align: "left",
      left: left + width + 14,
      top,
      height: 2 * LEGEND_ROW * SERIES_COLOURS.length,
      padding: 0,
      selectedMode: false,
      textStyle: TEXT,
    },
    series: [...(figure.series ?? []), ...keys],
  };
}

/** ECharts numbers its charts and styles as it goes. Without those numbers, the same data gives the same text. */
function withoutRunningNumbers(svg: string): string {
  return svg
    .replace(/<style\s*>[^]*?<\/style>\s*/, "")
    .replace(/<[^>]*>/g, (tag) =>
      tag.replace(/ (?:class|ecmeta_\w+|pointer-events)="[^"]*"/g, "").replace(/\bzr\d+-/g, "zr-"),
    );
}
