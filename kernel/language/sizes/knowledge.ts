/** Joins what is inferred for each cell of a notebook with the values that exist. One serves one request. */
import type ts from "typescript";
import { type Extent, Formula, numberOf } from "../../../src/rules/formula";
import type { CellDiagnostic } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { syntaxErrorsOf, wordsOf } from "../compiler/internals";
import { withoutSilenced } from "../diagnostics/directives";
import type { Notebook } from "../scope";
import { arrayTypeOf } from "../types/library";
import type { Surroundings } from "./cell";
import { Changes } from "./changes";
import { ownerOfColumn } from "./checks";
import { type ArrayFact, type Fact, factOfOutline, named, UNKNOWN, withType } from "./facts";
import { Inference } from "./inference";
import type { LiveValues } from "./live";

export class Knowledge {
  private readonly changes: Changes;
  private readonly inferences = new Map<BoundSource, Inference>();
  private readonly sourcesByFile = new Map<ts.SourceFile, BoundSource>();
  private readonly freshness = new Map<BoundSource, boolean>();
  /** What each cell's variables hold once it has run, as far as later cells have asked. */
  private readonly results = new Map<BoundSource, Map<string, Fact>>();

  /** @param previous The last request's, if no cell has run since. Its results hold down to the first cell that differs. */
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly notebook: Notebook,
    private readonly live: LiveValues,
    previous?: Knowledge,
  ) {
    this.changes = new Changes(checker, notebook);
    let isSame = previous?.changes.digest === this.changes.digest;
    notebook.cells.forEach((cell, k) => {
      isSame &&= previous!.notebook.cells[k] === cell;
      this.results.set(cell, isSame ? previous!.results.get(cell)! : new Map());
      this.sourcesByFile.set(cell.file, cell);
    });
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
    const isIdle = (size: Extent): boolean =>
      size instanceof Formula && size.only?.name.replace(/\.\w+$/, "") === node.getText();
    if (!array) return arrayTypeOf(this.checker, this.checker.getTypeAtLocation(source.lowering.current(node)));
    return { ...array, shape: array.shape.map((size) => numberOf(size) ?? (isIdle(size) ? undefined : size)) };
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
      live: (name) => this.liveAfter(source, name),
      isVolatile: (name) => this.changes.isVolatile(name) || source.before.get(name)?.inFunctions !== undefined,
      isChangedElsewhere: (place) =>
        source.before.get(place.replace("[]", ""))?.isLoose === true || this.changes.isChangedOutside(source, place),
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
    const identity = { id: `@0:${name}`, name };
    const writer = this.changes.writerAbove(source, name);
    if (!writer) {
      const declared = source.before.has(name)
        ? undefined
        : arrayTypeOf(this.checker, this.checker.getTypeOfSymbol(symbol));
      return named(this.liveFactOf(name) ?? withType(UNKNOWN, declared), identity);
    }
    const isReassigned = writer.lowering.writes.to(name).some(({ kind }) => kind === "assignment");
    const live = isReassigned ? this.liveAfter(writer, name) : undefined;
    if (live) return named(live, identity);
    const results = this.results.get(writer)!;
    if (!results.has(name))
      results.set(name, this.inferenceOf(writer).atEnd(this.checker.getExportSymbolOfSymbol(symbol)));
    return results.get(name);
  }

  private liveAfter(source: BoundSource, name: string): Fact | undefined {
    return this.live.writerOf(name) === source.file.text && this.isFresh(source) ? this.liveFactOf(name) : undefined;
  }

  private liveFactOf(name: string): Fact | undefined {
    const outline = this.live.outlineOf(name);
    return outline && factOfOutline(outline, { id: `@0:${name}`, name });
  }

  /** Whether the cell has run as it is written, and after the cells that its inputs come from. */
  private isFresh(source: BoundSource): boolean {
    const run = this.live.runOf(source.file.text);
    const ranBefore = (word: string): boolean => {
      const writer = this.changes.writerAbove(source, word);
      return (
        !writer || !source.inherited.has(word) || (this.isFresh(writer) && this.live.runOf(writer.file.text)! <= run!)
      );
    };
    const isFresh = this.freshness.get(source) ?? (run !== undefined && [...wordsOf(source.file)].every(ranBefore));
    this.freshness.set(source, isFresh);
    return isFresh;
  }
}
