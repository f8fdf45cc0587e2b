/** Values as the debugger lists them. */
import type { Matrix } from "../../../src/dense/matrix";
import type { Vector } from "../../../src/dense/vector";
import { describe } from "../variables/describe";
import { libraryClassOf, type Member, membersOf } from "../variables/members";
import { MOST_MEMBERS } from "../variables/requests";

/** A variable of the Debug Adapter Protocol. It has no `type`, which JupyterLab would show in place of the value. */
export interface ShownVariable {
  readonly name: string;
  readonly value: string;
  /** What to ask for in order to get its members, or 0. */
  readonly variablesReference: number;
  readonly evaluateName?: string;
}

/** What the front end may unfold. It is forgotten whenever code runs, so that it keeps no value alive. */
export class Unfoldable {
  private readonly lists = new Map<number, () => readonly Member[]>();
  /** The members that have been listed, by name, since JupyterLab asks to show one by its name alone. */
  private readonly listed = new Map<string, unknown>();
  private lastReference = 0;

  add(members: () => readonly Member[]): number {
    this.lists.set(++this.lastReference, members);
    return this.lastReference;
  }

  membersAt(reference: number): ShownVariable[] {
    const members = this.lists.get(reference)?.() ?? [];
    for (const [name, value] of members) this.listed.set(name, value);
    return members.map((member) => this.show(...member));
  }

  find(name: string): Member | undefined {
    return this.listed.has(name) ? [name, this.listed.get(name)] : undefined;
  }

  show(name: string, value: unknown): ShownVariable {
    const { kind, shape, elements, preview, hasMembers, isGrid } = describe(name, value);
    const heading = isGrid
      ? [kind, shape, elements].filter(Boolean).join(" ")
      : hasMembers && !["Object", "Array"].includes(kind)
        ? kind
        : "";
    const hasLines = isGrid === true && ["Matrix", "Vector"].includes(libraryClassOf(value) ?? "");
    const members = (): Member[] =>
      hasLines ? linesOf(value as Matrix | Vector) : membersOf(value, MOST_MEMBERS).members;
    return {
      name,
      value: `${heading} ${preview}`.trim(),
      variablesReference: hasLines || hasMembers ? this.add(members) : 0,
    };
  }

  clear(): void {
    this.lists.clear();
    this.listed.clear();
  }
}

/** A matrix's rows, or a vector's elements. */
function linesOf(array: Matrix | Vector): Member[] {
  const isMatrix = libraryClassOf(array) === "Matrix";
  return Array.from({ length: Math.min(array.rows, MOST_MEMBERS) }, (_, k) => [
    String(k),
    isMatrix ? (array as Matrix).row(k) : (array as Vector).get(k),
  ]);
}
