import { Widget } from "@lumino/widgets";
import type { ValuePath } from "../../../wire/variables";
import { element, named, setText } from "../dom";
import { type Ask, type Entry, findFlaws, keyOf, listEntries, Unfinished } from "./listing";
import type { Subject } from "./subject";
import { VariableTree } from "./tree";

/** How soon to ask again of a kernel that a timer keeps busy. The end of a cell is announced. */
const RETRY_MS = 1000;

const NOTES = {
  none: "Open a notebook or console on the Gramian kernel to see its variables.",
  empty: "There are no variables yet. Run a cell that declares some.",
  unmatched: "No variable has such a name.",
  busy: "Code is running. The list is brought up to date when it ends.",
  silent: "The kernel does not answer, so the list may be out of date.",
};

/** The side bar's list of the current notebook's variables. While it is out of sight, it asks the kernel nothing. */
export class VariablesPanel extends Widget {
  private readonly heading = element("h2", "gramian-Variables-heading", "Variables");
  private readonly filter = named("Filter by name", element("input", "gramian-Variables-filter jp-mod-styled"));
  private readonly note = element("p", "gramian-Variables-note");
  private readonly tree: VariableTree;
  private readonly unfolded = new Set<string>();
  private subject: Subject | undefined;
  private entries: Entry[] = [];
  private trouble: string | undefined;
  private isListed = false;
  /** Goes up with each refresh, so that an older one stops. */
  private refreshes = 0;

  constructor(open: (subject: Subject, path: ValuePath) => void) {
    super();
    this.addClass("gramian-Variables");
    this.tree = new VariableTree({
      isUnfolded: ({ path }) => this.unfolded.has(keyOf(path)),
      setUnfolded: (entry, isUnfolded) => this.setUnfolded(entry, isUnfolded),
      open: ({ path }) => this.subject && open(this.subject, path),
    });
    Object.assign(this.filter, { type: "search", placeholder: "Filter by name" });
    this.filter.addEventListener("input", () => this.draw());
    this.filter.addEventListener("keydown", ({ key }) => key === "ArrowDown" && this.tree.node.focus());
    this.note.role = "status";
    this.node.append(this.heading, this.filter, this.note, this.tree.node);
    this.draw();
  }

  follow(subject: Subject | undefined): void {
    if (subject === this.subject) return;
    this.subject?.outdated.disconnect(this.refresh, this);
    this.subject?.changed.disconnect(this.reset, this);
    this.subject = subject;
    subject?.outdated.connect(this.refresh, this);
    subject?.changed.connect(this.reset, this);
    this.reset();
    void this.refresh();
  }

  protected override onAfterShow(): void {
    void this.refresh();
  }

  protected override onActivateRequest(): void {
    this.tree.node.focus();
  }

  private reset(): void {
    this.refreshes++;
    this.unfolded.clear();
    this.entries = [];
    this.trouble = undefined;
    this.isListed = false;
    this.draw();
  }

  private setUnfolded({ path, row }: Entry, isUnfolded: boolean): void {
    if (!row.hasMembers) return;
    if (isUnfolded) this.unfolded.add(keyOf(path));
    else this.unfolded.delete(keyOf(path));
    this.draw();
    if (isUnfolded) void this.refresh();
  }

  private async refresh(): Promise<void> {
    const { subject } = this;
    const refresh = ++this.refreshes;
    if (!subject?.kernel || !this.isVisible) return;
    const { epoch } = subject;
    const isCurrent = (): boolean => refresh === this.refreshes && epoch === subject.epoch && this.isVisible;
    const ask: Ask = async (query) => {
      const reply = await subject.ask(query);
      if (!isCurrent()) throw new Unfinished("busy");
      return reply;
    };
    try {
      this.entries = await listEntries(ask, this.unfolded);
      this.trouble = undefined;
      this.isListed = true;
      this.draw();
      let drawnAt = 0;
      for (const entry of this.entries.filter(({ row }) => row.flaws === "unknown")) {
        await findFlaws(ask, entry);
        if (entry.row.flaws === undefined && performance.now() - drawnAt < RETRY_MS) continue;
        this.draw();
        drawnAt = performance.now();
      }
    } catch (error) {
      if (!(error instanceof Unfinished)) throw error;
      if (!isCurrent()) return;
      this.trouble =
        error.reason === "error" ? `The variables could not be listed. ${error.message}` : NOTES[error.reason];
      if (error.reason === "busy") setTimeout(() => isCurrent() && void this.refresh(), RETRY_MS);
    }
    this.draw();
  }

  private draw(): void {
    const { subject, entries, unfolded } = this;
    const wanted = this.filter.value.trim().toLowerCase();
    const isShown = ({ path }: Entry): boolean =>
      path[0].toLowerCase().includes(wanted) &&
      path.slice(1).every((_, k) => unfolded.has(keyOf(path.slice(0, k + 1))));
    const shown = entries.filter(isShown);
    this.tree.show(shown);
    setText(this.heading, subject?.kernel ? `Variables of ${subject.context.name}` : "Variables");
    const absence = entries.length > 0 ? NOTES.unmatched : this.isListed ? NOTES.empty : "";
    setText(this.note, subject?.kernel ? (this.trouble ?? (shown.length > 0 ? "" : absence)) : NOTES.none);
  }
}
