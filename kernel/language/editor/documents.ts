import type { EditorCell } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { Scope } from "../scope";

/** How many notebooks and consoles are remembered. */
const MOST_DOCUMENTS = 8;

/** The cells of the documents that are open. A cell is checked again only if it, or a name that it uses, has changed. */
export class Documents {
  private readonly documents = new Map<string, Map<string, BoundSource>>();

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
    const found = new Map<string, BoundSource>();
    const scope = new Scope(committed);
    for (const { id, code } of cells.slice(0, cells.findLastIndex((cell) => wanted.has(cell.id)) + 1)) {
      const source = this.analyseCell(code, scope, known.get(id));
      known.set(id, source);
      if (wanted.has(id)) found.set(id, source);
      scope.declare(source);
    }
    return found;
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
