import type { CellDiagnostic } from "../../../wire/editor";
import type { Dispatch } from "../typed-source";
import type { Held } from "../types/held";

/** How an operator is applied to operands that are each of one case. */
export type Form = Exclude<Dispatch, "dynamic">;

/** One combination of the cases of union operands. A case is named by its type's text, and a whole operand by "". */
export interface Branch {
  readonly form: Form;
  readonly cases: readonly string[];
}

/** A size that is left to run time. Operand 0 of a call is its receiver. */
export interface LooseSize {
  readonly operand: number;
  readonly axis: number;
}

/** One size of a result: a number, that of one of the site's operands, or not known. */
export type ResultSize = number | LooseSize | null;

/** Another type for an expression: arrays, a list of them, its own with `number` for every size, or a tuple. */
export type NewType = HeldType | "loose" | "tuple" | "openTuple";

export interface HeldType {
  readonly held: Held;
  readonly isList?: boolean;
  /** What was found to be held once the code further on had been looked at too. */
  readonly carried?: Held;
}

/** Gives an operand, counted as for a `LooseSize`, another type. With no operand, the site itself gets it. */
export interface Retyping {
  readonly operand?: number;
  readonly to: NewType;
}

/** What TypeScript is shown in place of a site. Plans are plain data, so they carry over from one parse to the next. */
export type Plan = Treatment & {
  readonly loose?: readonly LooseSize[];
  readonly retyped?: readonly Retyping[];
  /** Whether the target of a compound assignment takes whatever array results. */
  readonly isFree?: boolean;
  /** The result's sizes, where its signature cannot state them; or "any" where even its kind is in doubt. */
  readonly resultSizes?: readonly ResultSize[] | "any";
  /** The method to call, where it is not the site's own. */
  readonly operator?: string;
};

type Treatment =
  /** The site as written; a call of the left operand's method; a call of the right operand's reflected method. */
  | { readonly form: Form }
  /** The site as written, though its values decide at run time. */
  | { readonly form: "dynamic" }
  /** The site as written, for its errors, but with a looser type. */
  | { readonly form: "widened"; readonly to: "any" | "any[]" | "number" }
  /** A call as written, with the arguments at these positions taken as plain numbers and not as sizes. */
  | { readonly form: "unsized"; readonly positions: readonly number[] }
  /** Only the operands, giving `any`, so that a mistake here causes no second error elsewhere. */
  | { readonly form: "opaque"; readonly error?: CellDiagnostic }
  /** Nested lists of numbers with these sizes, in place of a large literal. */
  | { readonly form: "summary"; readonly sizes: readonly number[] }
  /** A union of the branches' results. If it is partial, other combinations of cases fail at run time. */
  | { readonly form: "split"; readonly branches: readonly Branch[]; readonly isPartial: boolean };

export const NATIVE: Plan = { form: "native" };
export const OPAQUE: Plan = { form: "opaque" };

export const WIDENED: Plan = { form: "widened", to: "any" };

export const failed = (error: CellDiagnostic): Plan => ({ form: "opaque", error });

/** @param looksAhead Whether `held` takes in later code, so that whatever is new in it must be carried to the next round. */
export function carrying(held: Held, before: HeldType | undefined, looksAhead: boolean): HeldType {
  const isNew = looksAhead && JSON.stringify(held) !== JSON.stringify(before?.held);
  return { held, carried: isNew ? held : before?.carried };
}

export const samePlan = (a: Plan, b: Plan): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

export function dispatchOfPlan(plan: Plan): Dispatch {
  if (plan.form === "split" && plan.isPartial) return "dynamic";
  const forms = plan.form === "split" ? plan.branches.map((branch) => branch.form) : [plan.form];
  const [form] = forms;
  const isFixed = form === "native" || form === "left" || form === "right";
  return isFixed && forms.every((other) => other === form) ? form : "dynamic";
}
