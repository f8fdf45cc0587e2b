/**
 * The Variables panel. Its requests come on the control channel, and the user's thread answers them between cells. No
 * request holds that thread for more than a few milliseconds: long work is asked for in slices.
 */
import type { SavedGrid } from "./grid";

export const VARIABLES_REQUEST = "gramian_variables_request";

/** A variable's name, and then the keys that lead from it to a member. */
export type ValuePath = readonly string[];

/** How many elements are not finite. */
export interface Flaws {
  readonly nan: number;
  readonly infinite: number;
}

export interface VariableRow {
  readonly name: string;
  /** Such as "Matrix", "number" or the name of a class. */
  readonly kind: string;
  /** Such as "16×8" or "3". */
  readonly shape?: string;
  readonly elements?: string;
  readonly bytes?: number;
  readonly preview: string;
  /** "unknown" for an array so large that it has to be searched with `flaws` requests. */
  readonly flaws?: Flaws | "unknown";
  readonly hasMembers?: boolean;
  readonly isGrid?: boolean;
}

export type VariablesQuery =
  /** The variables if `path` is empty, and otherwise a value's members, starting with number `from`. */
  | { readonly action: "list"; readonly path: ValuePath; readonly from: number }
  | { readonly action: "flaws"; readonly path: ValuePath; readonly from: number }
  | { readonly action: "preview" | "grid"; readonly path: ValuePath };

/** `next` is the `from` of the following request, if there is more to come. */
export interface VariablesAnswers {
  list: { readonly rows: readonly VariableRow[]; readonly next?: number; readonly omitted: number };
  flaws: { readonly flaws: Flaws; readonly next?: number };
  preview: { readonly text: string };
  /** A value that is no grid comes as text. */
  grid: { readonly grid?: SavedGrid; readonly text?: string };
}

export type VariablesReply<Action extends keyof VariablesAnswers = keyof VariablesAnswers> =
  | ({ readonly status: "ok" } & VariablesAnswers[Action])
  | { readonly status: "busy" | "missing" }
  | { readonly status: "error"; readonly evalue: string };
