/** Joins what is inferred for each cell of a notebook with the values that exist. One serves one request. */
import ts from "typescript";
import { numberOf } from "../../../src/rules/formula";
import type { CellDiagnostic } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { bodyOf } from "../compiler/flow";
import { syntaxErrorsOf, wordsOf } from "../compiler/internals";
import { withoutSilenced } from "../diagnostics/directives";
import { isTopLevel } from "../lowering/writes";
import type { Notebook } from "../scope";
import { arrayTypeOf } from "../types/library";
import type { Surroundings } from "./cell";
import { ownerOfColumn } from "./checks";
import { type ArrayFact, type Fact, factOfOutline, named, UNKNOWN, withType } from "./facts";
import { Inference } from "./inference";
import type { LiveValues } from "./live";

/** Which cells change each place. What is inside the variable `xs` is the place `xs[]`. */
type Changers = Map<string, Set<BoundSource>>;

export class Knowledge {
  private readonly inferences = new Map<BoundSource, Inference>();
  private readonly positions: Map<BoundSource, number>;
  private readonly sourcesByFile = new Map<ts.SourceFile, BoundSource>();
  private readonly freshness = new Map<BoundSource, boolean>();
  /** The cells that declare or assign to each variable, from the top. */
  private readonly writers = new Map<string, BoundSource[]>();
  private readonly changers: Changers = new Map();
  private readonly volatile = new Set<string>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly notebook: Notebook,
    private readonly live: LiveValues,
  ) {
    this.positions = new Map(notebook.cells.map((cell, k) => [cell, k]));
    for (const cell of notebook.cells) this.index(cell);
  }

  serves(checker: ts.TypeChecker, notebook: Notebook): boolean {
    return checker === this.checker && notebook === this.notebook;
  }

  /** The warnings about sizes that the type check could not give. */
  findingsIn(source: BoundSource): CellDiagnostic[] {
    const isSound = !source.isAbandoned && syntaxErrorsOf(source.file).length === 0;
    const found = isSound ? this.inferenceOf(source).findings() : [];
    const errors = source.diagnostics.filter(({ severity }) => severity === "error");
    const isNew = ({ start, end }: CellDiagnostic): boolean =>
      !errors.some((error) => error.start < end && start < error.end);
    return withoutSilenced(source.file, found.filter(isNew));
  }

  /** The names that a string of `source.parsed` may be, if it picks a column. */
  columnNamesFor(source: BoundSource, literal: ts.Node): readonly string[] | undefined {
    const owner = ownerOfColumn(literal);
    return owner && this.factAt(source, source.nodes[source.parsed.nodes.indexOf(owner)]).columnNames;
  }

  /** For an expression or a declared name of `source.nodes`. */
  private factAt(source: BoundSource, node: ts.Node): Fact {
    return source.isAbandoned ? UNKNOWN : this.inferenceOf(source).about(node);
  }

  /** A size that is known only as `X.rows` says nothing about `X` itself. */
  arrayAt(source: BoundSource, node: ts.Expression): ArrayFact | undefined {
    const { array } = this.factAt(source, node);
    const isIdle = (size: unknown): boolean => new RegExp(`^${escaped(node.getText())}\\.\\w+$`).test(String(size));
    if (!array) return arrayTypeOf(this.checker, this.checker.getTypeAtLocation(source.lowering.current(node)));
    return { ...array, shape: array.shape.map((size) => numberOf(size) ?? (isIdle(size) ? undefined : size)) };
  }

  private index(cell: BoundSource): void {
    const { writes } = cell.lowering;
    this.sourcesByFile.set(cell.file, cell);
    for (const name of variablesWrittenBy(cell)) this.writers.set(name, [...(this.writers.get(name) ?? []), cell]);
    for (const place of writes.places) {
      for (const { kind, whole, place: node } of writes.to(place)) {
        const body = bodyOf(whole);
        if (kind === "escape" || ts.isConstructorDeclaration(body)) continue;
        const key = kind === "assignment" ? place : `${place}[]`;
        if (ts.isIdentifier(node) && !this.isShared(node)) continue;
        this.changers.set(key, (this.changers.get(key) ?? new Set<BoundSource>()).add(cell));
        if (kind === "assignment" && body !== cell.file) this.volatile.add(place);
      }
    }
  }

  private isShared(name: ts.Identifier): boolean {
    const declaration = this.checker.resolveName(name.text, name, ts.SymbolFlags.Variable, true)?.valueDeclaration;
    return !declaration || isTopLevel(declaration);
  }

  private inferenceOf(source: BoundSource): Inference {
    const known = this.inferences.get(source);
    if (known) return known;
    for (const other of [source, ...source.dependencies]) this.sourcesByFile.set(other.file, other);
    const inference = new Inference(this.checker, source, this.surroundingsOf(source));
    this.inferences.set(source, inference);
    return inference;
  }

  private surroundingsOf(source: BoundSource): Surroundings {
    return {
      inherited: (name) => this.inheritedBy(source, name),
      live: (name) =>
        this.live.writerOf(name) === source.file.text && this.isFresh(source) ? this.liveFactOf(name) : undefined,
      isVolatile: (name) => this.volatile.has(name) || source.before.get(name)?.inFunctions !== undefined,
      isChangedElsewhere: (place) => {
        const isAssigned = new RegExp(
          `${place.startsWith(".") ? "" : "(?<![\\w.])"}${escaped(place)}\\s*[-+*/.]*=(?!=)`,
        );
        return (
          source.before.get(place.replace("[]", ""))?.isLoose === true ||
          [...(this.changers.get(place) ?? [])].some((cell) => cell !== source) ||
          this.notebook.below.some((code) => isAssigned.test(code))
        );
      },
      resultOf: (fn, given) => {
        const owner = this.sourcesByFile.get(fn.getSourceFile());
        const isOutdated = [...source.before.values()].some((holding) => holding.isOutdated);
        return owner && !owner.isAbandoned && !isOutdated ? this.inferenceOf(owner).resultOf(fn, given) : UNKNOWN;
      },
    };
  }

  private inheritedBy(source: BoundSource, name: string): Fact | undefined {
    const symbol = source.inherited.get(name)?.find(({ isValue }) => isValue)?.symbol;
    if (!symbol) return undefined;
    const writer = this.writerAbove(source, name);
    const live = writer ? this.inferenceOf(writer).surroundings.live(name) : this.liveFactOf(name);
    const isReassigned = writer && writer.lowering.writes.to(name).some(({ kind }) => kind === "assignment");
    const declared = arrayTypeOf(this.checker, this.checker.getTypeOfSymbol(symbol));
    const isAsDeclared = !source.before.has(name);
    // Spares going back through a long chain of cells for what the type says.
    const isTold = isAsDeclared && !live && declared?.shape.every((size) => typeof size === "number");
    if (isTold && !writer?.file.text.includes("withColumnNames")) return withType(UNKNOWN, declared);
    if (writer && !(live && isReassigned))
      return this.inferenceOf(writer).atEnd(this.checker.getExportSymbolOfSymbol(symbol));
    const open = declared && !isAsDeclared ? { ...declared, shape: declared.shape.map(() => undefined) } : declared;
    return named(live ?? withType(UNKNOWN, open), { id: `@0:${name}`, name });
  }

  private liveFactOf(name: string): Fact | undefined {
    const outline = this.live.outlineOf(name);
    return outline && factOfOutline(outline, { id: `@0:${name}`, name });
  }

  /** A cell that is not in the document, such as one being completed, comes after those that have been checked. */
  private writerAbove(source: BoundSource, name: string): BoundSource | undefined {
    const position = this.positions.get(source) ?? Infinity;
    return this.writers.get(name)?.findLast((cell) => this.positions.get(cell)! < position && !cell.isAbandoned);
  }

  /** Whether the cell has run as it is written, and after the cells that its inputs come from. */
  private isFresh(source: BoundSource): boolean {
    const run = this.live.runOf(source.file.text);
    const ranBefore = (word: string): boolean => {
      const writer = this.writerAbove(source, word);
      return (
        !writer || !source.inherited.has(word) || (this.isFresh(writer) && this.live.runOf(writer.file.text)! <= run!)
      );
    };
    const isFresh = this.freshness.get(source) ?? (run !== undefined && [...wordsOf(source.file)].every(ranBefore));
    this.freshness.set(source, isFresh);
    return isFresh;
  }
}

/** The top-level variables that a cell declares or assigns to. */
export function variablesWrittenBy({ declared, inherited, lowering: { writes } }: BoundSource): string[] {
  const assigned = writes.places.filter(
    (place) => inherited.has(place) && writes.to(place).some(({ kind }) => kind === "assignment"),
  );
  return [...new Set([...declared.keys(), ...assigned])];
}

const escaped = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
