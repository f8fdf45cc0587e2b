/**
 * Underlines and hovers. These are requests on the control channel that publish no status, so they work while a cell
 * runs. Offsets count UTF-16 code units from the start of the cell.
 */
export const CHECK_REQUEST = "gramian_check_request";
export const HOVER_REQUEST = "gramian_hover_request";

/** A request that is still waiting is superseded by a newer one of its type for the same `document`. */
export type EditorReply<Answer> =
  | ({ readonly status: "ok" } & Answer)
  | { readonly status: "superseded" }
  | { readonly status: "error"; readonly evalue: string };

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Fix extends Span {
  readonly title: string;
  readonly text: string;
}

export interface CellDiagnostic extends Span {
  readonly severity: "error" | "warning";
  /** The Jupyter `ename`, such as `DimensionError`. */
  readonly name: string;
  readonly message: string;
  readonly fix?: Fix;
}

export interface EditorCell {
  readonly id: string;
  readonly code: string;
}

/** Each cell is checked against those before it, and then against what the kernel has run. */
export interface CheckRequest {
  readonly version: number;
  /** Tells apart the notebooks and consoles that share one kernel. */
  readonly document: string;
  /** The document's code cells, in order. */
  readonly cells: readonly EditorCell[];
  /** The ids of the cells to report on. */
  readonly targets: readonly string[];
}

export interface CheckReply {
  readonly version: number;
  readonly diagnostics: Readonly<Record<string, readonly CellDiagnostic[]>>;
}

export interface HoverRequest {
  readonly version: number;
  readonly document: string;
  readonly cells: readonly EditorCell[];
  readonly target: string;
  readonly offset: number;
}

export interface Hover extends Span {
  /** The type or signature, such as `const A: Matrix<2, 3>`. */
  readonly signature: string;
  /** The shape and element type in words, such as `2×3 matrix of f64`. */
  readonly shape?: string;
  readonly documentation?: string;
}

export interface HoverReply {
  readonly version: number;
  readonly hover?: Hover;
}

/** Where a cell failed while running, as the `gramian` key of its `execute_reply`'s metadata. */
export interface RunTimeFault extends Span {
  readonly version: number;
  readonly name: string;
  readonly message: string;
  /** The text of the cell that holds the span, which may be an earlier cell than the one that ran. */
  readonly code: string;
}
