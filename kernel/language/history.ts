import type { OutlineChanges } from "../common/outline";
import type { BoundSource } from "./bound-source";
import { augmentationsOf, bindModule, declaredSymbol, parseModule, tablesOf, wordsOf } from "./compiler/internals";
import { COMPILER_OPTIONS } from "./compiler/options";
import { nodesOf } from "./compiler/tree";
import { Writes } from "./lowering/writes";
import { bindingOf, type Scope } from "./scope";

/** A cell that has run. */
export interface Commit {
  readonly code: string;
  /** The file that was run as a cell, if it was one. */
  readonly path?: string;
  /** The names that it declares but failed before initialising. They keep their earlier types. */
  readonly unset?: readonly string[];
  /** Whether it stopped before its end, so that any of its assignments may have been the last. */
  readonly hasFailed?: boolean;
  /** What has changed in the values that exist. */
  readonly outlines?: OutlineChanges;
}

/** The declarations of the cells that have run. Commits that are only replayed are checked late, and only if they count. */
export class History {
  private unchecked: Commit[] = [];

  constructor(
    private readonly declarations: Scope,
    private readonly analyse: (commit: Commit, scope: Scope) => BoundSource,
  ) {}

  get scope(): Scope {
    this.unchecked = stillNeeded(this.unchecked);
    // One at a time, so that none is lost if checking is cancelled.
    for (; this.unchecked.length > 0; this.unchecked.shift()) {
      const [commit] = this.unchecked;
      this.declarations.declare(this.analyse(commit, this.declarations), commit.unset, commit.hasFailed);
    }
    return this.declarations;
  }

  /** @param source The cell as it was checked in the present scope, if that is at hand. */
  add(commit: Commit, source: BoundSource | undefined): void {
    if (source && this.unchecked.length === 0) this.declarations.declare(source, commit.unset, commit.hasFailed);
    else this.unchecked.push(commit);
  }
}

/** Leaves out the cells whose every declaration and assignment is replaced before a cell that is needed mentions it. */
function stillNeeded(commits: readonly Commit[]): Commit[] {
  const replaced = { isValue: new Set<string>(), isType: new Set<string>() };
  const meanings = ["isValue", "isType"] as const;
  const isNeeded = ({ code, unset = [] }: Commit): boolean => {
    const file = parseModule("cell.ts", code);
    bindModule(file, COMPILER_OPTIONS);
    const symbols = [...tablesOf(file).locals.values()];
    const declarations = symbols.flatMap((symbol) => {
      const binding = bindingOf(declaredSymbol(symbol));
      return meanings.filter((meaning) => binding[meaning]).map((meaning) => ({ name: symbol.name, meaning }));
    });
    const lasting = declarations.filter(({ name }) => !unset.includes(name));
    const counts =
      augmentationsOf(file).length > 0 ||
      new Writes(nodesOf(file), () => false).places.some((place) => !replaced.isValue.has(place)) ||
      lasting.some(({ name, meaning }) => !replaced[meaning].has(name));
    if (!counts) return false;
    for (const word of wordsOf(file)) for (const meaning of meanings) replaced[meaning].delete(word);
    for (const { name, meaning } of lasting) replaced[meaning].add(name);
    return true;
  };
  return commits.toReversed().filter(isNeeded).reverse();
}
