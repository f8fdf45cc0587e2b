import { UUID } from "@lumino/coreutils";
import { element } from "../dom";
import { type Entry, keyOf } from "./listing";
import { rowNode } from "./rows";

const PAGE_ROWS = 10;

export interface TreeActions {
  isUnfolded(entry: Entry): boolean;
  setUnfolded(entry: Entry, isUnfolded: boolean): void;
  open(entry: Entry): void;
}

/** The list of variables, and the keys and clicks that work it. The focus stays on the list, whatever is redrawn. */
export class VariableTree {
  readonly node = element("div", "gramian-Variables-tree");
  private readonly selectedId = `gramian-variable-${UUID.uuid4()}`;
  private entries: readonly Entry[] = [];
  /** By key, each with what it was drawn from. */
  private drawn = new Map<string, { readonly from: string; readonly node: HTMLElement }>();
  private selected: string | undefined;

  constructor(private readonly actions: TreeActions) {
    const { node } = this;
    Object.assign(node, { role: "tree", ariaLabel: "Variables", tabIndex: 0 });
    node.setAttribute("aria-activedescendant", this.selectedId);
    node.addEventListener("focus", () => node.matches(":focus-visible") && this.select(Math.max(this.position, 0)));
    node.addEventListener("keydown", (event) => this.onKeyDown(event));
    node.addEventListener("click", (event) => this.onClick(event));
    node.addEventListener(
      "dblclick",
      (event) => isOnTwisty(event) || this.activate(this.entries[this.positionOf(event)]),
    );
  }

  show(entries: readonly Entry[]): void {
    const before = this.drawn;
    this.entries = entries;
    this.drawn = new Map();
    for (const entry of entries) {
      const [key, isUnfolded] = [keyOf(entry.path), this.actions.isUnfolded(entry)];
      const from = JSON.stringify([entry, isUnfolded]);
      const known = before.get(key);
      this.drawn.set(key, known?.from === from ? known : { from, node: rowNode(entry, isUnfolded) });
    }
    // Rows that have not changed stay in place, which keeps a long list cheap and a double click whole.
    for (const [key, { node }] of before) if (this.drawn.get(key)?.node !== node) node.remove();
    let next = this.node.firstChild;
    for (const { node } of this.drawn.values()) {
      if (node === next) next = node.nextSibling;
      else this.node.insertBefore(node, next);
    }
    this.mark();
  }

  private get position(): number {
    return this.entries.findIndex(({ path }) => keyOf(path) === this.selected);
  }

  private positionOf({ target }: Event): number {
    return [...this.node.children].findIndex((row) => row.contains(target as Node));
  }

  private select(position: number): void {
    const entry = this.entries[Math.max(0, Math.min(position, this.entries.length - 1))] as Entry | undefined;
    this.selected = entry && keyOf(entry.path);
    this.mark()?.scrollIntoView({ block: "nearest" });
  }

  private mark(): HTMLElement | undefined {
    const old = this.node.querySelector("[aria-selected]");
    for (const name of ["id", "aria-selected"]) old?.removeAttribute(name);
    const row = this.drawn.get(this.selected ?? "")?.node;
    return row && Object.assign(row, { id: this.selectedId, ariaSelected: "true" });
  }

  private activate(entry: Entry | undefined): void {
    if (entry?.row.hasMembers) this.actions.setUnfolded(entry, !this.actions.isUnfolded(entry));
    else if (entry) this.actions.open(entry);
  }

  private onClick(event: MouseEvent): void {
    const position = this.positionOf(event);
    if (position < 0) return;
    this.select(position);
    if (isOnTwisty(event) && this.entries[position].row.hasMembers) this.activate(this.entries[position]);
  }

  private onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
    const { position, entries, actions } = this;
    const entry = entries[position] as Entry | undefined;
    const steps: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: PAGE_ROWS,
      PageUp: -PAGE_ROWS,
      Home: -Infinity,
      End: Infinity,
    };
    if (Object.hasOwn(steps, event.key)) this.select(position + steps[event.key]);
    else if (!entry) return;
    else if (event.key === "Enter") this.activate(entry);
    else if (event.key === "ArrowRight") actions.setUnfolded(entry, true);
    else if (event.key !== "ArrowLeft") return;
    else if (actions.isUnfolded(entry)) actions.setUnfolded(entry, false);
    else if (entry.path.length > 1)
      this.select(entries.findIndex(({ path }) => keyOf(path) === keyOf(entry.path.slice(0, -1))));
    event.preventDefault();
  }
}

function isOnTwisty({ target }: Event): boolean {
  return (target as Element).classList.contains("gramian-Variable-twisty");
}
