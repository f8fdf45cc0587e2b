import type { EditorCell, HoverRequest } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { bindModule, parseModule, tablesOf } from "../compiler/internals";
import { COMPILER_OPTIONS } from "../compiler/options";
import { NO_CELLS, type Notebook, Scope } from "../scope";

/** How many notebooks and consoles are remembered. */
const MOST_DOCUMENTS = 8;

/** The cells of the documents that are open. A cell is checked again only if it, or a name that it uses, has changed. */
export class Documents {
  private readonly documents = new Map<string, Map<string, BoundSource>>();
  private latest: { document: string; cells: readonly EditorCell[]; editedId: string | undefined } | undefined;

  /** The cells that the latest question has had checked, which are those that its source comes after or among. */
  notebook: Notebook = NO_CELLS;

  /** @param analyseCell Gives `known` back if it still holds. */
  constructor(private readonly analyseCell: (code: string, scope: Scope, known?: BoundSource) => BoundSource) {}

  /** The cells in `targets`, by id, each checked against the cells above it and then against `committed`. */
  analyse(
    document: string,
    cells: readonly EditorCell[],
    targets: readonly string[],
    committed: Scope,
  ): Map<string, BoundSource> {
    const known = this.recall(document, cells);
    const wanted = new Set(targets);
    const edited = cells.findLast(({ id, code }) => wanted.has(id) && known.get(id)?.file.text !== code);
    this.latest = { document, cells, editedId: edited?.id ?? this.latest?.editedId };
    const needed = cells.slice(0, cells.findLastIndex(({ id }) => wanted.has(id)) + 1);
    this.analyseInOrder(needed, known, committed, cells.slice(needed.length));
    return new Map(needed.filter(({ id }) => wanted.has(id)).map(({ id }) => [id, known.get(id)!]));
  }

  /**
   * The scope of the cell that is being typed in. A request for completion holds only the code, so that cell is taken
   * to be the one with this code in the latest document, or else the one that last changed.
   */
  scopeOf(code: string, committed: Scope): Scope {
    if (!this.latest) return committed;
    const { document, cells, editedId } = this.latest;
    const cell = cells.find((other) => other.code === code) ?? cells.find(({ id }) => id === editedId);
    const above = cell ? cells.slice(0, cells.indexOf(cell)) : [];
    return this.analyseInOrder(above, this.recall(document, cells), committed);
  }

  /** The code of one of a document's cells, and the scope that it is checked in. */
  cellOf({ document, cells, target }: HoverRequest, committed: Scope): { code: string; scope: Scope } {
    const position = cells.findIndex(({ id }) => id === target);
    if (position < 0) throw new Error("The target is not one of the cells.");
    const scope = this.analyseInOrder(cells.slice(0, position), this.recall(document, cells), committed);
    return { code: cells[position].code, scope };
  }

  /** The first cell of the latest document that declares the name, counting code cells from 1. */
  cellDeclaring(name: string): { number: number; code: string } | undefined {
    const declares = ({ code }: EditorCell): boolean => {
      if (!code.includes(name)) return false;
      const file = parseModule("cell.ts", code);
      bindModule(file, COMPILER_OPTIONS);
      return [...tablesOf(file).locals.values()].some((symbol) => symbol.name === name);
    };
    const position = this.latest?.cells.findIndex(declares) ?? -1;
    return position < 0 ? undefined : { number: position + 1, code: this.latest!.cells[position].code };
  }

  /** Brings `known` up to date, and gives the scope below the last of the cells. */
  private analyseInOrder(
    cells: readonly EditorCell[],
    known: Map<string, BoundSource>,
    committed: Scope,
    below: readonly EditorCell[] = [],
  ): Scope {
    const scope = new Scope(committed);
    for (const { id, code } of cells) {
      const source = this.analyseCell(code, scope, known.get(id));
      known.set(id, source);
      scope.declare(source);
    }
    this.notebook = { cells: cells.map(({ id }) => known.get(id)!), below: below.map(({ code }) => code) };
    return scope;
  }

  private recall(document: string, cells: readonly EditorCell[]): Map<string, BoundSource> {
    const ids = new Set(cells.map(({ id }) => id));
    const known = new Map([...(this.documents.get(document) ?? [])].filter(([id]) => ids.has(id)));
    this.documents.delete(document);
    this.documents.set(document, known);
    const [oldest] = this.documents.keys();
    if (this.documents.size > MOST_DOCUMENTS) this.documents.delete(oldest);
    return known;
  }
}
