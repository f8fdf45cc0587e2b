import { inspect } from "node:util";
import { checkOptions } from "../../../src/core/options";
import type { Size } from "../../../wire/drawing/scene";
import { oneLine } from "../../../wire/markup";
import { whenInterrupted } from "../cell-context";
import { warn } from "../output";
import { between, FIGURE_RULES, type FigureOptions, given, PICTURE_RULES, type Rules } from "./options";
import { composePanel, type Room, type Sketch } from "./panel";
import { publishScene } from "./publish";

/** The options of `subplots`. */
export interface SubplotsOptions {
  /** Shown above all the pictures. */
  readonly title?: string;
  /** How many pictures stand in a row, or how many rows there are. By default a row has up to three. */
  readonly cols?: number;
  readonly rows?: number;
  /** The size in pixels inside each picture's axes, for those that give none. */
  readonly width?: number;
  readonly height?: number;
}

const MAX_PANELS = 100;
const SUBPLOTS_RULES: Rules<SubplotsOptions> = {
  title: PICTURE_RULES.title,
  cols: between(1, MAX_PANELS),
  rows: between(1, MAX_PANELS),
  width: PICTURE_RULES.width,
  height: PICTURE_RULES.height,
};
const ALONE: Room = {
  plain: { width: 560, height: 300 },
  shaped: { width: 560, height: 360 },
  space: { width: 480, height: 400 },
};

/** What is to go on one set of axes. */
interface Gathered {
  readonly sketches: Sketch[];
  readonly options: FigureOptions;
}

/** The calls of `figure` and `subplots` whose callbacks are running. */
let open: { readonly figure?: Gathered; readonly subplots?: Gathered[] } = {};

/** Shows a sketch, or adds it to the `figure` or `subplots` that is being drawn. */
export function showSketch(sketch: Sketch): void {
  if (open.figure) open.figure.sketches.push(sketch);
  else showGathered({ sketches: [sketch], options: {} });
}

/** The options of the `figure` that is being drawn. */
export function figureOptions(): FigureOptions {
  return given(open.figure?.options ?? {});
}

function showGathered(gathered: Gathered): void {
  if (open.subplots) return void open.subplots.push(gathered);
  const { panel, summary } = composePanel(gathered.sketches, gathered.options, ALONE);
  publishScene({ cols: 1, panels: [panel] }, titled(panel.title, summary));
}

function titled(title: string | undefined, summary: string): string {
  return `${title ? `${oneLine(title, 200)}: ` : ""}${oneLine(summary, 1000)}`;
}

function gather(caller: string, draw: unknown, inside: typeof open): void {
  if (typeof draw !== "function") {
    const found = inspect(draw, { depth: 0 });
    throw new TypeError(`${caller} needs a function that draws, as in ${caller}(() => { plot(x, y); }), not ${found}.`);
  }
  const outside = open;
  const finished = whenInterrupted(() => (open = outside));
  open = inside;
  try {
    if (draw() instanceof Promise) {
      throw new TypeError(`${caller} cannot wait for an async function. Await the data first, and then draw.`);
    }
  } finally {
    open = outside;
    finished();
  }
}

/**
 * Draws everything that `draw` plots on one pair of axes, with one legend. Later layers lie on top.
 *
 * @example figure(() => { scatter([1, 2, 3], [2, 5, 6], { name: "data" }); plot([1, 3], [2.3, 6.3], { name: "fit" }); })
 */
export function figure(draw: () => void, options: FigureOptions = {}): void {
  checkOptions("figure", options, FIGURE_RULES);
  const gathered: Gathered = { sketches: [], options };
  gather("figure", draw, { figure: gathered });
  if (gathered.sketches.length === 0) warn("figure has nothing to show, since its function drew nothing.");
  else if (!open.figure) showGathered(gathered);
  else
    for (const sketch of gathered.sketches)
      showSketch({ ...sketch, options: { ...sketch.options, ...given(options) } });
}

/**
 * Sets pictures side by side, or in a grid: each that `draw` shows, or one for each function of a list.
 *
 * @example subplots(() => { plot(randn(50)); histogram(randn(500)); }, { cols: 2 })
 */
export function subplots(draw: (() => void) | readonly (() => void)[], options: SubplotsOptions = {}): void {
  checkOptions("subplots", options, SUBPLOTS_RULES);
  if (open.figure || open.subplots) throw new TypeError("subplots cannot be used inside figure or subplots.");
  const all: Gathered[] = [];
  const drawEach = (): void => (draw as (() => void)[]).forEach((one) => figure(one));
  gather("subplots", Array.isArray(draw) ? drawEach : draw, { subplots: all });
  const count = all.length;
  if (count === 0) return warn("subplots has nothing to show, since its function drew nothing.");
  const cols = options.cols ?? Math.ceil(count / (options.rows ?? (count === 4 ? 2 : Math.ceil(count / 3))));
  const most = Math.min(cols * (options.rows ?? Infinity), MAX_PANELS);
  if (count > most) throw new RangeError(`subplots has room for ${most} pictures, but was given ${count}.`);

  const room = roomFor(Math.min(cols, count), options);
  const composed = all.map(({ sketches, options: own }) => composePanel(sketches, own, room));
  const summaries = composed.map(({ panel, summary }) => titled(panel.title, summary));
  const scene = given({ title: options.title, cols, panels: composed.map(({ panel }) => panel) });
  publishScene(scene, titled(options.title, summaries.join("; ")));
}

/** A row is about 860 pixels wide. */
function roomFor(cols: number, { width, height }: SubplotsOptions): Room {
  const across = Math.max(Math.min(Math.floor(860 / cols) - 90, 560), 100);
  const sized = (size: Size): Size => ({ width: width ?? size.width, height: height ?? size.height });
  return {
    plain: sized({ width: across, height: Math.min(across, 220) }),
    shaped: sized({ width: across, height: width ?? Math.min(across, 300) }),
    space: sized({ width: across + 70, height: Math.min(across + 50, 340) }),
  };
}
