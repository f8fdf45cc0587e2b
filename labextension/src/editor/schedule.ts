import type { EditorCell } from "../../../wire/editor";

/** The pause in typing after which the edited cell is checked. */
export const TYPING_PAUSE_MS = 120;
/** The further pause after which cells that are out of sight are checked. */
export const SETTLING_MS = 400;
/** The kernel finishes one request before it starts the next, so this bounds what a keystroke can wait behind. */
export const BATCH_SIZE = 6;

/** `undefined` means that no answer is coming. A cell that an answer leaves out has nothing to show. */
export type Answer<Finding = unknown> = Readonly<Record<string, Finding>> | undefined;

/** What a schedule needs from a notebook or console. */
export interface Checkable<Finding> {
  /** The code cells, in order. */
  cells(): readonly EditorCell[];
  isInSight(id: string): boolean;
  check(cells: readonly EditorCell[], targets: readonly string[]): Promise<Answer<Finding>>;
  show(cell: EditorCell, finding: Finding | undefined): void;
}

/** Decides which cells to check and when: the edited one, then those in sight, then the rest, a few at a time. */
export class Schedule<Finding> {
  private cells: readonly EditorCell[] = [];
  private readonly due = new Set<string>();
  private edited: string | undefined;
  private isSettled = true;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Requests are numbered, so that an answer never replaces a newer one. */
  private lastSent = 0;
  private lastAnswered = 0;
  /** Goes up whenever what the kernel knows may have changed. */
  private kernelState = 0;

  constructor(private readonly document: Checkable<Finding>) {}

  /** Call after any edit, insertion, move or deletion. All the cells from the first difference down become due. */
  cellsChanged(): void {
    const cells = this.document.cells();
    const unchanged = sharedLength(this.cells, cells);
    const changed = cells.slice(unchanged);
    this.cells = cells;
    if (changed.length === 0) return;
    for (const { id } of changed) this.due.add(id);
    this.edited = changed[0].id;
    this.isSettled = false;
    this.sendAfter(TYPING_PAUSE_MS);
  }

  /** Call when the kernel has run something or has been replaced. Every cell becomes due, but typing is not held up. */
  kernelChanged(): void {
    this.kernelState++;
    this.cells = this.document.cells();
    for (const { id } of this.cells) this.due.add(id);
    if (this.timer === undefined) this.sendAfter(TYPING_PAUSE_MS);
  }

  /** Forgets all that is due, and drops the answers that are on their way. */
  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.lastAnswered = this.lastSent;
    this.cells = [];
    this.due.clear();
  }

  private sendAfter(delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      void this.send();
    }, delay);
  }

  private async send(): Promise<void> {
    const targets = this.nextTargets();
    if (targets.length === 0) return;
    const { kernelState } = this;
    const request = ++this.lastSent;
    const sent = this.cells.slice(0, this.cells.findIndex(({ id }) => id === targets.at(-1)) + 1);
    const answer = await this.document.check(sent, targets);
    if (!answer || request <= this.lastAnswered) return;
    this.lastAnswered = request;

    for (const cell of sent.slice(0, sharedLength(sent, this.cells))) {
      if (!targets.includes(cell.id)) continue;
      this.document.show(cell, Object.hasOwn(answer, cell.id) ? answer[cell.id] : undefined);
      if (cell.id === this.edited) this.edited = undefined;
      if (kernelState === this.kernelState) this.due.delete(cell.id);
    }
    if (request === this.lastSent && this.timer === undefined) await this.send();
  }

  /** In document order. Gives none, and sets the timer, if all that is due can wait for the typing to settle. */
  private nextTargets(): string[] {
    const due = this.cells.map(({ id }) => id).filter((id) => this.due.has(id));
    const edited = due.filter((id) => id === this.edited && this.document.isInSight(id));
    if (edited.length > 0) return edited;
    const inSight = due.filter((id) => this.document.isInSight(id));
    if (inSight.length > 0) return inSight.slice(0, BATCH_SIZE);
    if (this.isSettled || due.length === 0) return due.slice(0, BATCH_SIZE);
    this.isSettled = true;
    this.sendAfter(SETTLING_MS);
    return [];
  }
}

/** How many cells at the top are the same in both. */
function sharedLength(a: readonly EditorCell[], b: readonly EditorCell[]): number {
  const index = a.findIndex(({ id, code }, k) => id !== b[k]?.id || code !== b[k].code);
  return index < 0 ? a.length : index;
}
