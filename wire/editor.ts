/**
 * Underlines, hints, hovers and help while typing. These are requests on the control channel that publish no status, so they work while a cell
 * runs. Offsets count UTF-16 code units from the start of the cell.
 */
export const CHECK_REQUEST = "gramian_check_request";
export const HOVER_REQUEST = "gramian_hover_request";
export const MEMBERS_REQUEST = "gramian_members_request";
export const CALL_REQUEST = "gramian_call_request";
/** Is answered at once, whatever the kernel is doing, and so shows whether our messages get through. */
export const PING_REQUEST = "gramian_ping_request";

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
  /** Where the mistake can be put right in more ways than one. */
  readonly otherFixes?: readonly Fix[];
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
  readonly wantsHints?: boolean;
}

export interface CheckReply {
  readonly version: number;
  readonly diagnostics: Readonly<Record<string, readonly CellDiagnostic[]>>;
  readonly hints?: Readonly<Record<string, readonly ShapeHint[]>>;
}

/** The shapes of what a statement declares, such as `16×8`, and the offset of its end. */
export interface ShapeHint {
  readonly offset: number;
  readonly text: string;
}

/** A question about one place in a cell. Hovers, members and calls are all asked for in this way. */
export interface HoverRequest {
  readonly version: number;
  readonly document: string;
  readonly cells: readonly EditorCell[];
  readonly target: string;
  readonly offset: number;
}

export interface Hover extends Span {
  /** The type or signature, such as `const A: Matrix<2, 3>`. Overloads have a line each. */
  readonly signature: string;
  /** The shape and element type in words, such as `2×3 matrix of f64`. */
  readonly shape?: string;
  readonly documentation?: string;
  readonly steps?: readonly Step[];
  /** The notebook variable that the name stands for, and the members that lead from it to this one. */
  readonly variable?: readonly string[];
  /** A few lines of what that variable holds now. */
  readonly value?: string;
}

/** One step of a long expression. */
export interface Step {
  readonly code: string;
  /** Its shape or type, or the name of its error. */
  readonly shape: string;
  readonly mark?: "pointed" | "fails";
}

export interface HoverReply {
  readonly version: number;
  readonly hover?: Hover;
}

export interface Member {
  readonly text: string;
  /** Such as "function" or "property". */
  readonly type: string;
  /** Its type, or a method's parameters and result. */
  readonly detail?: string;
  /** The first sentence of its help. */
  readonly summary?: string;
}

/** The members that may follow a dot. There are none if the place is not after one. */
export interface MembersReply {
  readonly version: number;
  readonly members: readonly Member[];
}

export interface CallHelp {
  /** The offset just after the opening bracket. */
  readonly start: number;
  /** The overloads, the best fit first, each with the span in its text of the parameter that is being typed. */
  readonly forms: readonly { readonly text: string; readonly current?: Span }[];
  readonly summary?: string;
}

export interface CallReply {
  readonly version: number;
  readonly call?: CallHelp;
}

/** Where a cell failed while running, as the `gramian` key of its `execute_reply`'s metadata. */
export interface RunTimeFault extends Span {
  readonly version: number;
  readonly name: string;
  readonly message: string;
  /** The text of the cell that holds the span, which may be an earlier cell than the one that ran. */
  readonly code: string;
}
