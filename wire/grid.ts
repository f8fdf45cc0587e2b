/**
 * Grids. An output holds a small value whole, or a corner of a large one. The rest is asked for on the control channel,
 * with no status published. Both sides work on the values with the code in `sheet/`.
 */
import type { PictureQuery, PictureReply } from "./picture";

export const GRID_MIME_TYPE = "application/vnd.gramian.grid.v1+json";
/** Version 2 adds pages, and is written only for a list that needs them. */
export const LIST_MIME_TYPE = "application/vnd.gramian.grid.v2+json";
export const GRID_REQUEST = "gramian_grid_request";

export type ElementType = "bool" | "i32" | "f32" | "f64" | "c64" | "c128";

/** A rectangle of cells. */
export interface Area {
  readonly top: number;
  readonly left: number;
  readonly rows: number;
  readonly cols: number;
}

/**
 * Describes the little-endian buffers that go with it.
 * - `dense`: the elements, row by row.
 * - `sparse`: where each row starts and each entry's column, both i32, then the entries.
 * - `table`: the cells, row by row, as UTF-8 JSON.
 */
export interface SheetHeader {
  readonly layout: "dense" | "sparse" | "table";
  /** Absent from a table. */
  readonly dtype?: ElementType;
  readonly rows: number;
  readonly cols: number;
  readonly names?: readonly string[];
}

export interface SavedGrid {
  /** The shape and element type, such as `2×3 matrix of f64`. */
  readonly title: string;
  readonly rows: number;
  readonly cols: number;
  readonly isVector: boolean;
  /** Whether `sheet` is the value exactly. If not, it is a preview of the top-left corner. */
  readonly whole: boolean;
  readonly sheet: SheetHeader;
  /** The sheet's buffers, in base 64. */
  readonly buffers: readonly string[];
  /** Names the value in the kernel that made the output. Absent when the kernel keeps nothing. */
  readonly id?: string;
}

/** One value, or one labelled member of an object such as `{ Q, R }`. */
export type SavedPart = { readonly label?: string } & ({ readonly grid: SavedGrid } | { readonly text: string });

/** The content of an output of `GRID_MIME_TYPE`. It is stored in notebooks, so it has a version of its own. */
export interface SavedOutput {
  readonly version: 1;
  readonly parts: readonly SavedPart[];
}

/** The content of an output of `LIST_MIME_TYPE`. */
export interface SavedList {
  readonly version: 2;
  /** The first pages. */
  readonly parts: readonly SavedPart[];
  /** How many parts the whole list has, and how many are on a page. */
  readonly count: number;
  readonly pageSize: number;
  /** Names the list in the kernel, if that keeps further pages. */
  readonly id?: string;
}

export type Condition =
  | { readonly kind: "range"; readonly min?: number; readonly max?: number }
  | { readonly kind: "nan" | "not-nan" }
  | { readonly kind: "contains"; readonly text: string };

export interface Filter {
  /** Without a column, a row passes if any cell does; for `not-nan`, if every cell does. */
  readonly col?: number;
  readonly condition: Condition;
}

/** Which rows are shown, and in what order. The rows of an `Area` count positions in this order. */
export interface Arrangement {
  readonly sort?: { readonly col: number; readonly descending: boolean };
  readonly filters: readonly Filter[];
}

export interface AreaQuery {
  readonly action: "window" | "summary";
  readonly id: string;
  readonly arrangement: Arrangement;
  readonly area: Area;
}

/** Finds where a row is shown, and which column has a name. */
export interface LocateQuery {
  readonly action: "locate";
  readonly id: string;
  readonly arrangement: Arrangement;
  readonly row: number;
  readonly name?: string;
}

export interface PageQuery {
  readonly action: "page";
  readonly id: string;
  readonly page: number;
}

export interface PageReply {
  readonly status: "ok";
  readonly parts: readonly SavedPart[];
}

export type GridQuery =
  AreaQuery | LocateQuery | PageQuery | PictureQuery | { readonly action: "release"; readonly ids: readonly string[] };
export type GridRequest = GridQuery & { readonly version: number };

/** A kernel answers with at most this many cells of a dense value or a table in one window. */
export const MAX_WINDOW_CELLS = 2 ** 22;

/** Why a value cannot be read. Only `busy` passes. */
export type Refusal = "busy" | "changed" | "disposed" | "released" | "restarted";

/** The buffers are each row's index in the value, as f64, and then the sheet's. */
export interface WindowReply {
  readonly status: "ok";
  /** How many rows pass the filters. */
  readonly shownRows: number;
  readonly sheet: SheetHeader;
}

/** The one buffer is a packed summary of the area's first `rowsDone` rows. Ask again for the rest. */
export interface SummaryReply {
  readonly status: "ok";
  readonly rowsDone: number;
}

/** Each is −1 if there is none. */
export interface Location {
  readonly position: number;
  readonly namedCol: number;
}

export type GridReply = {
  readonly version: number;
  /** Stands in for the message's buffers where the route to the browser cannot carry them. */
  readonly base64?: readonly string[];
} & (
  | WindowReply
  | SummaryReply
  | PageReply
  | PictureReply
  | ({ readonly status: "ok" } & Location)
  | { readonly status: "ok" }
  | { readonly status: Refusal }
  | { readonly status: "error"; readonly evalue: string }
);
