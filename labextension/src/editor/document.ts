import type { Cell } from "@jupyterlab/cells";
import type { CodeMirrorEditor } from "@jupyterlab/codemirror";
import { Signal } from "@lumino/signaling";
import type { EditorCell, RunTimeFault } from "../../../wire/editor";
import { type Adviser, CellEditor } from "./cell-editor";
import { editorText, Faults } from "./faults";
import { type KernelListener, KernelWatch, type Run } from "./kernel-watch";
import { type Finding, Questions } from "./questions";
import { Schedule } from "./schedule";
import type { Surface } from "./surfaces";

/** The settings of schema/editor.json. */
export interface EditorSettings {
  readonly underlines: boolean;
  readonly hovers: boolean;
  readonly shapeHints: boolean;
  readonly membersAfterDot: boolean;
  readonly signatureHelp: boolean;
}

/** Keeps one notebook's or console's underlines and hints up to date. It touches no cell until the kernel proves to be Gramian. */
export class CheckedDocument implements KernelListener {
  private readonly watch: KernelWatch;
  private readonly questions = new Questions(() => this.watch.kernel);
  private readonly faults = new Faults();
  private readonly schedule = new Schedule<Finding>({
    cells: () => this.checkedCells().map(contentOf),
    isInSight: (id) => isInSight(this.cells.get(id)),
    check: (cells, targets) => this.questions.check(cells, targets, this.settings().shapeHints),
    show: ({ id, code }, finding = { diagnostics: [], hints: [] }) => {
      this.findings.set(id, { code, ...finding });
      this.draw(this.cells.get(id));
    },
  });
  /** Both by id, since moving a cell replaces its widget, its model and its editor. */
  private cells = new Map<string, Cell>();
  private readonly findings = new Map<string, Finding & { readonly code: string }>();
  private readonly adopted = new WeakSet<Cell>();
  private readonly editors = new WeakMap<Cell, CellEditor>();
  private isReviewQueued = false;

  constructor(
    private readonly surface: Surface,
    private readonly settings: () => EditorSettings,
  ) {
    this.watch = new KernelWatch(surface.sessionContext, this);
    surface.onRearranged(() => this.queueReview(), this);
  }

  dispose(): void {
    this.watch.dispose();
    this.schedule.stop();
    Signal.clearData(this);
  }

  /** Checks every cell again. */
  refresh(): void {
    this.review();
    if (this.isChecking) this.schedule.kernelChanged();
  }

  onKernelReplaced(): void {
    this.schedule.stop();
    this.findings.clear();
    this.faults.clear();
    this.review();
  }

  onKernelChanged(): void {
    if (this.isChecking) this.schedule.kernelChanged();
  }

  onRun({ code, cellId }: Run): string | undefined {
    const id = cellId ?? this.surface.cells().findLast((cell) => contentOf(cell).code === editorText(code))?.model.id;
    if (id !== undefined) this.faults.forgetRunOf(id);
    this.queueReview();
    return id;
  }

  onFault(fault: RunTimeFault, cellId: string): void {
    this.faults.add(fault, cellId, this.surface.cells().map(contentOf));
    this.queueReview();
  }

  private get isChecking(): boolean {
    return this.watch.kernel !== undefined && (this.settings().underlines || this.settings().shapeHints);
  }

  private checkedCells(): Cell[] {
    return this.surface.cells().filter((cell) => this.surface.isChecked(cell));
  }

  /** Changes come in bursts, and the widgets catch up with the model only after it has told of them. */
  private queueReview(): void {
    if (this.isReviewQueued || !this.watch.kernel) return;
    this.isReviewQueued = true;
    queueMicrotask(() => {
      this.isReviewQueued = false;
      if (this.watch.kernel) this.review();
    });
  }

  /** Takes stock of the cells, and draws what is known of each. */
  private review(): void {
    this.cells = new Map(this.surface.cells().map((cell) => [cell.model.id, cell]));
    for (const id of this.findings.keys()) if (!this.cells.has(id)) this.findings.delete(id);
    for (const cell of this.cells.values()) {
      if (this.watch.kernel) this.adopt(cell);
      cell.toggleClass("gramian-CodeCell", this.watch.kernel !== undefined);
      this.draw(cell);
    }
    if (this.isChecking) this.schedule.cellsChanged();
    else this.schedule.stop();
  }

  private adopt(cell: Cell): void {
    if (this.adopted.has(cell)) return;
    this.adopted.add(cell);
    cell.model.sharedModel.changed.connect((_, { sourceChange }) => {
      // An editor takes no change from us in the middle of one of its own.
      if (sourceChange) queueMicrotask(() => this.onEdit(cell));
    }, this);
    cell.inViewportChanged.connect((_, isShown) => {
      if (!isShown && !cell.isDisposed) this.editors.get(cell)?.hidden();
    }, this);
    // A long notebook makes its editors one by one, in idle time or as they come into sight.
    void cell.ready.then(() => {
      const view = (cell.editor as CodeMirrorEditor | null)?.editor;
      if (cell.isDisposed || !view) return;
      this.editors.set(cell, new CellEditor(view, this.adviserOf(cell)));
      this.draw(cell);
    });
  }

  private onEdit(cell: Cell): void {
    if (cell.isDisposed) return;
    this.faults.forgetEdited(contentOf(cell));
    this.editors.get(cell)?.edited();
    // Pasting the same text over itself removes the underlines, and calls for no check.
    this.draw(cell);
    if (this.isChecking) this.schedule.cellsChanged();
  }

  private draw(cell: Cell | undefined): void {
    const editor = cell && this.editors.get(cell);
    if (!editor || cell.isDisposed) return;
    const content = contentOf(cell);
    const finding = this.findings.get(content.id);
    const faults = this.faults.within(content);
    if (!this.watch.kernel || !this.settings().shapeHints) editor.hint(content.code, []);
    else if (finding) editor.hint(finding.code, finding.hints);
    if (!this.watch.kernel || !this.settings().underlines) editor.show(content.code, [], []);
    else if (finding?.code === content.code) editor.show(content.code, finding.diagnostics, faults);
    else if (faults.length > 0 || !this.surface.isChecked(cell)) editor.show(content.code, [], faults);
  }

  private adviserOf(cell: Cell): Adviser {
    const { questions, settings } = this;
    const cells = (): EditorCell[] => {
      const checked = this.checkedCells();
      return [...checked.slice(0, Math.max(checked.indexOf(cell), 0)), cell].map(contentOf);
    };
    return {
      describe: async (offset) => (settings().hovers ? questions.hover(cells(), offset) : undefined),
      members: async (offset) => (settings().membersAfterDot ? questions.members(cells(), offset) : []),
      call: async (offset) => (settings().signatureHelp ? questions.call(cells(), offset) : undefined),
    };
  }
}

function contentOf({ model }: Cell): EditorCell {
  return { id: model.id, code: editorText(model.sharedModel.getSource()) };
}

function isInSight(cell: Cell | undefined): boolean {
  const box = cell?.node.getBoundingClientRect();
  return box !== undefined && box.height > 0 && box.bottom > 0 && box.top < window.innerHeight;
}
