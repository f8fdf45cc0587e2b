import { holds, misfit, sketchOf } from "./sketch";
import type { Declaration, Scope, Variable } from "./variable";

/** Stands for a declaration that the cell was compiled for but never reached. */
const UNKNOWN: Declaration = { sketch: sketchOf(undefined) };

/**
 * Stands between one cell's functions and one variable, and throws where a later declaration has given the variable a
 * type that they were not compiled for. Until the variable is redeclared it lets everything through, as Node would.
 */
export class Watch {
  private compiledFor = UNKNOWN;
  /** The latest declaration that was found to suit. */
  private approved: Declaration | undefined;

  constructor(
    private readonly variable: Variable,
    private readonly scope: Scope,
    private readonly cellName: string,
  ) {}

  /** Takes the variable's present declaration as the one that the cell was compiled for. */
  adopt(): void {
    this.approved = this.variable.declaration;
    this.compiledFor = this.approved ?? UNKNOWN;
  }

  /** Guards a use that counts on the variable's whole type. */
  check(): void {
    if (this.approved !== this.variable.declaration) this.approve();
  }

  /** Guards a value that was reached through the variable and has to be a number. */
  number(value: unknown): unknown {
    return typeof value === "number" ? value : this.judge(value, false);
  }

  /** As `number`, for a value that is being returned: the caller may well be content with another type. */
  returning(value: unknown): unknown {
    return typeof value === "number" ? value : this.judge(value, true);
  }

  /** As `returning`, for an object or a string that was reached through the variable. */
  handing(value: unknown): unknown {
    if (this.approved === this.variable.declaration) return value;
    const message = this.findChange();
    if (message) this.scope.stray = { value, message };
    else this.approved = this.variable.declaration;
    return value;
  }

  /** Guards what a call gives, which may be or hold a value of the wrong type. */
  received(value: unknown): unknown {
    const { stray } = this.scope;
    if (stray && holds(value, stray.value)) throw new TypeError(stray.message);
    return value;
  }

  /** Guards what a call gives, which is NaN if the function now takes other arguments. */
  result(value: unknown): unknown {
    if (this.approved !== this.variable.declaration && Number.isNaN(value)) this.judge(value, false);
    return value;
  }

  private approve(): void {
    const change = this.findChange();
    if (change) throw new TypeError(change);
    this.approved = this.variable.declaration;
  }

  private judge(value: unknown, isReturned: boolean): unknown {
    const { stray } = this.scope;
    const message = this.blame(value) ?? (stray && Object.is(stray.value, value) ? stray.message : undefined);
    if (message === undefined) return value;
    if (!isReturned) throw new TypeError(message);
    this.scope.stray = { value, message };
    return value;
  }

  /** How a redeclaration is to blame for a value that is not a number, if it is. */
  private blame(value: unknown): string | undefined {
    const { compiledFor, variable } = this;
    if (compiledFor === variable.declaration) return undefined;
    const change = this.findChange();
    if (change) return change;
    const { arity } = compiledFor.sketch;
    if (Number.isNaN(value)) {
      const needsMore = arity !== undefined && (sketchOf(variable.box.value).arity ?? 0) > arity;
      return needsMore ? this.explain(`${variable.name} had fewer parameters`, "giving NaN") : undefined;
    }
    // An element that is not there is `undefined` whatever the types say.
    if (value === undefined && arity === undefined && variable.box.value !== undefined) return undefined;
    return this.explain(`${variable.name} gave a number here`, `giving ${sketchOf(value).kind}`);
  }

  private findChange(): string | undefined {
    const { compiledFor, variable } = this;
    if (compiledFor.annotation !== undefined && compiledFor.annotation === variable.declaration?.annotation) {
      return undefined;
    }
    if (compiledFor === UNKNOWN) return undefined;
    const change = misfit(variable.name, compiledFor.sketch, sketchOf(variable.box.value));
    return change && this.explain(change.was, change.is);
  }

  private explain(was: string, is: string): string {
    return `${was} when ${this.cellName} ran, but it has been redeclared and is now ${is}. Run that cell again.`;
  }
}
