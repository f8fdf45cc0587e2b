/** Which of a notebook's cells change which variables and fields. What is inside the variable `xs` is the place `xs[]`. */
import ts from "typescript";
import type { BoundSource } from "../bound-source";
import { bodyOf } from "../compiler/flow";
import { isTopLevel } from "../lowering/writes";
import type { Notebook } from "../scope";

/** The cells further down have not been parsed, so their assignments are found in the text. */
const ASSIGNMENT = /(?<![\p{L}\p{N}_$]|(?:const|let|var) +)[\p{L}_$][\p{L}\p{N}_$]*(?=\s*[-+*/.]*=[^=>]|\+\+|--)/gu;

export class Changes {
  private readonly writers = new Map<string, BoundSource[]>();
  private readonly changers = new Map<string, Set<BoundSource>>();
  private readonly volatile = new Set<string>();
  private readonly changedBelow = new Set<string>();
  private readonly positions: ReadonlyMap<BoundSource, number>;

  constructor(
    private readonly checker: ts.TypeChecker,
    { cells, below }: Notebook,
  ) {
    this.positions = new Map(cells.map((cell, k) => [cell, k]));
    for (const cell of cells) this.index(cell);
    for (const code of below) {
      for (const { 0: name, index } of code.matchAll(ASSIGNMENT))
        this.changedBelow.add(code[index - 1] === "." ? `.${name}` : name);
    }
  }

  /** Two notebooks with the same digest give the same answers about the cells that they share at the top. */
  get digest(): string {
    const changers = [...this.changers].map(([place, cells]) => [
      place,
      ...[...cells].map((cell) => this.positions.get(cell)),
    ]);
    return JSON.stringify([changers, [...this.volatile], [...this.changedBelow]]);
  }

  /** The last cell above that declares the variable or assigns to it. One that is not in the notebook is below them all. */
  writerAbove(source: BoundSource, name: string): BoundSource | undefined {
    const position = this.positions.get(source) ?? Infinity;
    return this.writers.get(name)?.findLast((cell) => this.positions.get(cell)! < position && !cell.isAbandoned);
  }

  /** Whether a function assigns to the variable. */
  isVolatile(name: string): boolean {
    return this.volatile.has(name);
  }

  isChangedOutside(source: BoundSource, place: string): boolean {
    return this.changedBelow.has(place) || [...(this.changers.get(place) ?? [])].some((cell) => cell !== source);
  }

  private index(cell: BoundSource): void {
    const { writes } = cell.lowering;
    for (const name of variablesWrittenBy(cell)) this.writers.set(name, [...(this.writers.get(name) ?? []), cell]);
    for (const place of writes.places) {
      for (const { kind, whole, place: node } of writes.to(place)) {
        const body = bodyOf(whole);
        if (kind === "escape" || ts.isConstructorDeclaration(body) || (ts.isIdentifier(node) && !this.isShared(node)))
          continue;
        const key = kind === "assignment" ? place : `${place}[]`;
        this.changers.set(key, (this.changers.get(key) ?? new Set<BoundSource>()).add(cell));
        if (kind === "assignment" && body !== cell.file) this.volatile.add(place);
      }
    }
  }

  private isShared(name: ts.Identifier): boolean {
    const declaration = this.checker.resolveName(name.text, name, ts.SymbolFlags.Variable, true)?.valueDeclaration;
    return !declaration || isTopLevel(declaration);
  }
}

/** The top-level variables that a cell declares or assigns to. */
export function variablesWrittenBy({ declared, inherited, lowering: { writes } }: BoundSource): string[] {
  const isAssigned = (place: string): boolean => writes.to(place).some(({ kind }) => kind === "assignment");
  return [
    ...new Set([...declared.keys(), ...writes.places.filter((place) => inherited.has(place) && isAssigned(place))]),
  ];
}
