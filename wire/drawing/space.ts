import { oneLine } from "../markup";
import { GRID_LINES, INK } from "./colours";
import type { Trace } from "./frame";
import type { Scale } from "./scale";
import type { Angles, Panel, PanelView, Points } from "./scene";
import { at, path, text, widthOf } from "./svg";

export const DEFAULT_ANGLES: Angles = [30, 25];
/** Pixels left around the box for its labels. */
const LABEL_ROOM = { across: 50, down: 22 };

/** A place in the box, from 0 to 1 along each axis. */
type Corner = readonly number[];

/** The box of a 3-D panel, seen without perspective, so that parallel lines stay parallel. */
export class Space {
  readonly angles: Angles;
  /** For a step along each axis: pixels rightwards, pixels downwards, and nearness. */
  private readonly steps: readonly (readonly number[])[];
  private readonly centre: readonly number[];

  constructor(
    private readonly panel: Panel,
    view: PanelView,
    readonly scales: readonly Scale[],
  ) {
    this.angles = view.angles ?? panel.angles ?? DEFAULT_ANGLES;
    const [turn, tilt] = this.angles.map((degrees) => (degrees * Math.PI) / 180);
    const { width, height, tallness = 0.75 } = panel;
    const [[left, right], [bottom, top]] = [view.x ?? [0, 1], view.y ?? [0, 1]];
    // The side is such that the box fits from every angle.
    const side = Math.min(
      Math.max(width - 2 * LABEL_ROOM.across, 40) / Math.SQRT2,
      (height - 2 * LABEL_ROOM.down) / Math.hypot(Math.SQRT2, tallness) / 0.9,
    );
    const [across, down] = [side / (right - left), -side / (top - bottom)];
    const [cos, sin, level, rise] = [Math.cos(turn), Math.sin(turn), Math.cos(tilt), Math.sin(tilt)];
    this.steps = [
      [across * cos, down * -sin * rise, sin * level],
      [across * sin, down * cos * rise, -cos * level],
      [0, down * tallness * level, tallness * rise],
    ];
    this.centre = [(width * (0.5 - left)) / (right - left), (height * (top - 0.52)) / (top - bottom), 0];
  }

  /** Points outside the box are left out. */
  trace({ x, y, z }: Points): Required<Trace> {
    const [across, down, nearness] = [0, 1, 2].map(() => new Float64Array(x.length));
    const inBox = (axis: number, value: number): number => {
      const place = this.scales[axis].place(value);
      return Math.abs(place - 0.5) <= 0.5 + 1e-9 ? place : NaN;
    };
    for (let i = 0; i < x.length; i++) {
      const corner = [inBox(0, x[i]), inBox(1, y[i]), inBox(2, z?.[i] ?? NaN)];
      across[i] = this.project(corner, 0);
      down[i] = this.project(corner, 1);
      nearness[i] = this.project(corner, 2);
    }
    return { x: across, y: down, nearness };
  }

  /** The three far walls with their grid lines, and each axis's labels along an outer edge. */
  axes(): string {
    const far = this.steps.map(([, , nearness]) => (nearness > 0 ? 0 : 1));
    const { x, y, z } = this.panel;
    const moved = (corner: Corner, axis: number, place: number): Corner =>
      corner.map((k, i) => (i === axis ? place : k));
    const point = (corner: Corner): string => at(this.project(corner, 0), this.project(corner, 1));
    let [grid, edges, labels] = ["", "", ""];
    [x, y, z!].forEach(({ label }, axis) => {
      const length = Math.hypot(this.steps[axis][0], this.steps[axis][1]);
      const ticks = this.scales[axis].ticks(Math.min(Math.max(length / 50, 2), 8));
      const walls = [0, 1, 2].filter((other) => other !== axis).map((other) => moved(far, other, 1 - far[other]));
      for (const place of [0, ...ticks.map((tick) => tick.at), 1]) {
        grid += `M${[walls[0], far, walls[1]].map((corner) => point(moved(corner, axis, place))).join("L")}`;
      }
      // x and y are labelled along the floor's near edges, and z along the left edge.
      const edge = axis < 2 || this.project(walls[0], 0) < this.project(walls[1], 0) ? walls[0] : walls[1];
      edges += `M${point(moved(edge, axis, 0))}L${point(moved(edge, axis, 1))}`;
      if (length < 40) return;
      const [outX, outY] = axis < 2 ? this.outwards(1 - axis, edge[1 - axis]) : [-1, 0];
      const room = widthOf(ticks.map((tick) => tick.label));
      const write = (words: string, place: number, gap: number, size?: number): string => {
        const [left, top] = [0, 1].map((k) => this.project(moved(edge, axis, place), k));
        const reach = gap + (Math.abs(outX) * widthOf([words])) / 2;
        return text(words, left + reach * outX, top + (gap + 4) * outY, "middle", { "font-size": size });
      };
      labels += ticks.map((tick) => write(tick.label, tick.at, 8)).join("");
      const name = oneLine(label ?? "xyz"[axis], 20);
      labels += axis < 2 ? write(name, 0.5, 26 + Math.abs(outX) * room, 13) : write(name, 1.12, 0, 13);
    });
    return path(grid, { fill: "none", stroke: GRID_LINES }) + path(edges, { stroke: INK }) + labels;
  }

  /** The direction on the page in which an axis leaves the box at one of its ends. */
  private outwards(axis: number, end: number): [number, number] {
    const [across, down] = this.steps[axis];
    const length = Math.hypot(across, down) * (end === 1 ? 1 : -1);
    return Math.abs(length) < 1 ? [0, 1] : [across / length, down / length];
  }

  private project(corner: Corner, part: number): number {
    const [x, y, z] = this.steps;
    return this.centre[part] + (corner[0] - 0.5) * x[part] + (corner[1] - 0.5) * y[part] + (corner[2] - 0.5) * z[part];
  }
}
