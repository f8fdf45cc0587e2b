import type { EditorCell, HoverRequest } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { Scope } from "../scope";

/** How many notebooks and consoles are remembered. */
const MOST_DOCUMENTS = 8;

/** The cells of the documents that are open. A cell is checked again only if it, or a name that it uses, has changed. */
export class Documents {
  private readonly documents = new Map<string, Map<string, BoundSource>>();
  private latest: { document: string; cells: readonly EditorCell[]; editedId: string | undefined } | undefined;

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
    this.analyseInOrder(needed, known, committed);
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

  /** Brings `known` up to date, and gives the scope below the last of the cells. */
  private analyseInOrder(cells: readonly EditorCell[], known: Map<string, BoundSource>, committed: Scope): Scope {
    const scope = new Scope(committed);
    for (const { id, code } of cells) {
      const source = this.analyseCell(code, scope, known.get(id));
      known.set(id, source);
      scope.declare(source);
    }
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
