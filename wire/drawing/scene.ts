/**
 * A picture before it is drawn: its data, in the data's own units. The kernel draws a scene once for the notebook file,
 * and the kernel or the extension draws it again for each view. Notebooks store scenes, so members may only be added.
 */

export type Range = readonly [low: number, high: number];

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Size {
  readonly left: number;
  readonly top: number;
}

export interface Margins {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export const MARKERS = ["circle", "ring", "square", "diamond", "triangle", "cross", "plus"] as const;
export const DASHES = ["solid", "dashed", "dotted", "dashdot"] as const;
export type Marker = (typeof MARKERS)[number];
export type Dash = (typeof DASHES)[number];

export interface Style {
  /** As `#rrggbb`. A layer with none is coloured by its values, on the panel's colour scale. */
  readonly color?: string;
  readonly marker?: Marker;
  readonly dash?: Dash;
  readonly size?: number;
  readonly lineWidth?: number;
  readonly opacity?: number;
}

interface LayerBase extends Style {
  readonly name?: string;
  /** Its entry in the panel's legend, by which it can be hidden. */
  readonly key?: number;
}

export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z?: Float64Array;
}

export interface PointsLayer extends LayerBase, Points {
  readonly kind: "line" | "dots";
  readonly values?: Float64Array;
}

export interface BarsLayer extends LayerBase {
  readonly kind: "bars";
  readonly left: Float64Array;
  readonly right: Float64Array;
  /** The x that each stands for, which a bar in a group is only near. */
  readonly places?: Float64Array;
  /** Where each bar starts, if not at 0. */
  readonly base?: Float64Array;
  readonly heights: Float64Array;
  /** Whether they are the bins of a histogram, which touch. */
  readonly bins?: boolean;
}

export interface ArrowsLayer extends LayerBase {
  readonly kind: "arrows";
  readonly tails: Points;
  readonly tips: Points;
  /** How many times longer than their vectors they are drawn. */
  readonly stretch: number;
}

/** A matrix row by row, or in compressed rows if it has `rowStarts`. */
export interface Elements {
  readonly rows: number;
  readonly cols: number;
  readonly values: Float64Array;
  readonly rowStarts?: Int32Array;
  readonly columns?: Int32Array;
}

/** What a pixel shows of the elements that it covers. `share` is the part of them that is not zero. */
export type Reduction = "extreme" | "mean" | "share";

/** A matrix with element (i, j) at x = j and y = i. */
export interface CellsLayer extends LayerBase {
  readonly kind: "heat" | "pattern" | "image";
  readonly rows: number;
  readonly cols: number;
  /** One, or red, green and blue. Those of a huge matrix are already reduced, and so smaller than it. */
  readonly channels: readonly Elements[];
  readonly reduce: Reduction;
  /** The most extreme value is the farthest from this one. */
  readonly centre?: number;
  /** The values that an image shows as black and as white. */
  readonly range?: Range;
  /** Whether the values are the moduli of complex ones. */
  readonly moduli?: boolean;
  readonly caption?: string;
}

/** Heights `z`, row by row, over `cols` places along x and `rows` along y. */
export interface ContoursLayer extends LayerBase {
  readonly kind: "contours";
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly levels: readonly number[];
  readonly filled: boolean;
}

/** A net of points in space, row by row. */
export interface SurfaceLayer extends LayerBase, Required<Points> {
  readonly kind: "surface";
  readonly rows: number;
  readonly cols: number;
}

export type Layer = PointsLayer | BarsLayer | ArrowsLayer | CellsLayer | ContoursLayer | SurfaceLayer;

export interface Axis {
  readonly ends: Range;
  /** Room below and above the ends, as parts of the distance between them. */
  readonly room?: Range;
  readonly label?: string;
  readonly log?: boolean;
  /** `whole` has ticks at whole numbers only. `dates` counts milliseconds from 1970, in UTC. */
  readonly kind?: "whole" | "dates";
  /** What to write at 0, 1, 2 and so on. */
  readonly names?: readonly string[];
  /** Whether it runs downwards, as the rows of a matrix do. */
  readonly reversed?: boolean;
}

/** From where a 3-D panel is seen, in degrees: around the z axis from −y, and above the x–y plane. */
export type Angles = readonly [azimuth: number, elevation: number];

/** One pair of axes, or three. Its size is that of the area inside them. */
export interface Panel extends Size {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly z?: Axis;
  readonly angles?: Angles;
  /** How tall the box of a 3-D panel is, beside its width. */
  readonly tallness?: number;
  readonly colours?: { readonly axis: Axis; readonly stops: readonly string[] };
  readonly gridLines: boolean;
  readonly legend: readonly string[];
  readonly layers: readonly Layer[];
  /** Those of the first drawing. No view takes less, so that the picture stays still while it is explored. */
  readonly margins?: Margins;
}

export interface Scene {
  readonly title?: string;
  readonly cols: number;
  readonly panels: readonly Panel[];
}

/** What the reader has done to one panel. */
export interface PanelView {
  /** The part that is shown, where the whole panel runs from 0 to 1, rightwards and upwards. */
  readonly x?: Range;
  readonly y?: Range;
  readonly angles?: Angles;
  /** Entries of the legend. */
  readonly hidden?: readonly number[];
}

export type View = readonly PanelView[];

/** Where a drawing has put one panel's area and legend, in its pixels. */
export interface PanelLayout extends Box {
  readonly margins: Margins;
  readonly legend: readonly (Box & { readonly name: string })[];
  /** The narrowest views along x and y that are worth drawing. */
  readonly finest: Range;
  readonly angles?: Angles;
}

export interface Layout extends Size {
  readonly panels: readonly PanelLayout[];
}

export interface Drawing {
  readonly svg: string;
  readonly layout: Layout;
}

/** What lies under the pointer, and where it is in the panel's area if it is one point. */
export interface Reading {
  readonly lines: readonly string[];
  readonly at?: readonly [x: number, y: number];
}
