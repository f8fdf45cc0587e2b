import { isDeepStrictEqual } from "node:util";
import type { Sketch } from "../../common/compiled";
import { changedSignature } from "./signatures";
import { holds, kindOf, type Misfit, misfit } from "./sketch";
import type { Declaration, Scope, Variable } from "./variable";

/**
 * Stands between one cell's functions and one variable, and throws where a later declaration has given the variable a
 * type that they were not compiled for. Until the variable is redeclared it lets everything through, as Node would.
 */
export class Watch {
  /** None if the cell never reached the declaration that it was compiled for. */
  private compiledFor: Declaration | undefined;
  /** The latest declaration that was found to suit. */
  private approved: Declaration | undefined;
  /** Why it would not suit, were it passed an instance from before its class was edited. */
  private doubt: Misfit | undefined;

  constructor(
    private readonly variable: Variable,
    /** The type that the cell was compiled for. */
    private readonly sketches: readonly Sketch[],
    private readonly scope: Scope,
    private readonly cellName: string,
  ) {}

  /** Takes the variable's present declaration as the one that the cell was compiled for. */
  adopt(): void {
    this.compiledFor = this.approved = this.variable.declaration;
    this.doubt = undefined;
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
    if (message) this.noteStray(value, message);
    return value;
  }

  /** Guards what a call gives, which may be or hold a value of the wrong type. */
  received(value: unknown): unknown {
    const { stray } = this.scope;
    if (stray && holds(value, stray.value, stray.cleared)) throw new TypeError(stray.message);
    return value;
  }

  /** Guards what a call gives, which is NaN if the function now takes other arguments. */
  result(value: unknown): unknown {
    if (this.compiledFor !== this.variable.declaration && Number.isNaN(value)) this.judge(value, false);
    return value;
  }

  private approve(): void {
    const change = this.findChange();
    if (change) throw new TypeError(change);
  }

  private judge(value: unknown, isReturned: boolean): unknown {
    const { stray } = this.scope;
    const message = this.blame(value) ?? (stray && Object.is(stray.value, value) ? stray.message : undefined);
    if (message === undefined) return value;
    if (!isReturned) throw new TypeError(message);
    this.noteStray(value, message);
    return value;
  }

  /** How a redeclaration is to blame for a value that is not a number, if it is. */
  private blame(value: unknown): string | undefined {
    const { compiledFor, variable } = this;
    if (compiledFor === variable.declaration) return undefined;
    const change = this.findChange();
    if (change) return change;
    if (Number.isNaN(value)) return this.doubt && this.explain(this.doubt.was, this.doubt.is);
    // An element that is not there is `undefined` whatever the types say.
    if (value === undefined && this.sketches[0].kind !== "a function" && variable.box.value !== undefined)
      return undefined;
    return this.explain(`${variable.name} gave a number here`, `giving ${kindOf(value)}`);
  }

  private findChange(): string | undefined {
    const { variable, sketches } = this;
    const { declaration } = variable;
    if (!declaration || declaration === this.approved) return undefined;
    let doubt: Misfit | undefined;
    // A value may belie its type, by way of a cast. The same type is enough.
    if (!isDeepStrictEqual(sketches, declaration.sketches)) {
      const found =
        misfit(variable.name, sketches, variable.box.value) ??
        changedSignature(variable.name, sketches, declaration.sketches, "new");
      if (found) return this.explain(found.was, found.is);
      doubt = changedSignature(variable.name, sketches, declaration.sketches, "old");
    }
    this.approved = declaration;
    this.doubt = doubt;
    return undefined;
  }

  private noteStray(value: unknown, message: string): void {
    const { scope } = this;
    if (scope.stray && Object.is(scope.stray.value, value)) return;
    scope.stray = { value, message, cleared: new WeakSet() };
  }

  private explain(was: string, is: string): string {
    return `${was} when ${this.cellName} ran, but it has been redeclared and is now ${is}. Run that cell again.`;
  }
}
