import {
  type Diagnostic,
  forEachDiagnostic,
  nextDiagnostic,
  previousDiagnostic,
  setDiagnostics,
} from "@codemirror/lint";
import { StateEffect } from "@codemirror/state";
import { closeHoverTooltips, type EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import type { CellDiagnostic, Fix, Hover, RunTimeFault, ShapeHint, Span } from "../../../wire/editor";
import { type AskForCall, callHelp } from "./call-help";
import { hoverCard, problemCard } from "./cards";
import { shapeHints, showHints } from "./hints";
import { type AskForMembers, memberList } from "./member-list";

const UNDERLINE_CLASS = "gramian-Underline";
const FAULT_CLASS = `${UNDERLINE_CLASS} gramian-mod-fault`;

/** What an editor can ask about a place in its text. */
export interface Adviser {
  readonly describe: (offset: number) => Promise<Hover | undefined>;
  readonly members: AskForMembers;
  readonly call: AskForCall;
}

/** The underlines, hints, hovers, help and keys that we add to one cell's CodeMirror editor. */
export class CellEditor {
  /** What the underlines were last drawn from, or nothing once edits have moved them. */
  private drawn: string | undefined;
  /** Where the pointer rests, if it has moved over the text since the last edit. */
  private pointer: MouseEvent | undefined;

  constructor(
    readonly view: EditorView,
    private readonly adviser: Adviser,
  ) {
    const keys = keymap.of([
      { key: "F8", run: nextDiagnostic, shift: previousDiagnostic },
      { key: "Mod-.", run: fixAtCursor },
    ]);
    const hover = hoverTooltip((_, position, side) => this.tooltipAt(position, side), { hideOnChange: true });
    // The underlines' extension is added first, which puts a problem above the type in their shared tooltip.
    view.dispatch(setDiagnostics(view.state, []));
    const help = [shapeHints, memberList(adviser.members), callHelp(adviser.call)];
    view.dispatch({ effects: StateEffect.appendConfig.of([hover, keys, help]) });
    view.contentDOM.addEventListener("mousemove", (event) => (this.pointer = event));
    view.contentDOM.addEventListener("mouseleave", () => (this.pointer = undefined));
  }

  /** Draws the underlines of `code`, if that is the editor's text. */
  show(code: string, diagnostics: readonly CellDiagnostic[], faults: readonly RunTimeFault[]): void {
    // Drawing closes an open tooltip, so the same underlines are not drawn twice.
    const drawing = JSON.stringify([diagnostics, faults]);
    if (drawing === this.drawn || code !== this.view.state.doc.toString()) return;
    this.drawn = drawing;
    const foresees = ({ name, start }: CellDiagnostic, fault: RunTimeFault): boolean =>
      name === fault.name && start === fault.start;
    // A warning that came true gives way to the fault. An error says more, since it also stops the next run.
    const kept = diagnostics.filter(
      (each) => each.severity === "error" || !faults.some((fault) => foresees(each, fault)),
    );
    const faultUnderlines = faults
      .filter((fault) => !kept.some((each) => foresees(each, fault)))
      .map((fault) => {
        const warning = diagnostics.find((each) => foresees(each, fault));
        return { ...faultUnderlineOf(fault), actions: warning && underlineOf(warning, code).actions };
      });
    this.draw([...kept.map((diagnostic) => underlineOf(diagnostic, code)), ...faultUnderlines]);
    this.hoverAgain();
  }

  /** Draws the shape hints of `code`, if that is the editor's text. */
  hint(code: string, hints: readonly ShapeHint[]): void {
    if (code === this.view.state.doc.toString()) showHints(this.view, hints);
  }

  /** Call after an edit. Faults go at once. The rest move with the text until the next check, so that none blinks. */
  edited(): void {
    this.drawn = this.pointer = undefined;
    const underlines = underlinesIn(this.view);
    const kept = underlines.filter(({ markClass }) => markClass !== FAULT_CLASS);
    if (kept.length < underlines.length) this.draw(kept);
  }

  /** Call when a long notebook hides the cell, which is then never told that the pointer has left it. */
  hidden(): void {
    this.pointer = undefined;
    this.view.dispatch({ effects: closeHoverTooltips });
  }

  private draw(underlines: readonly Diagnostic[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, underlines));
  }

  /** CodeMirror looks for a tooltip only after a move, so it would miss an underline drawn under a resting pointer. */
  private hoverAgain(): void {
    // A move with no button held would end a drag.
    if (this.pointer?.buttons !== 0) return;
    const { clientX, clientY } = this.pointer;
    const target = document.elementFromPoint(clientX, clientY);
    if (!target || !this.view.contentDOM.contains(target)) return;
    target.dispatchEvent(new MouseEvent("mousemove", { clientX, clientY, bubbles: true }));
  }

  private async tooltipAt(position: number, side: -1 | 1): Promise<Tooltip | null> {
    const { doc } = this.view.state;
    // The pointer is on the character before the position or on the one after it.
    const offset = side < 0 ? position - 1 : position;
    if (offset < 0 || doc.sliceString(offset, offset + 1).trim() === "") return null;
    const hover = await this.adviser.describe(offset);
    if (!hover || doc !== this.view.state.doc || offset < hover.start || offset >= hover.end) return null;
    return { pos: hover.start, end: hover.end, create: () => ({ dom: hoverCard(hover) }) };
  }
}

function rangeOf({ start, end }: Span): { from: number; to: number } {
  return { from: start, to: end };
}

function underlineOf(diagnostic: CellDiagnostic, code: string): Diagnostic {
  const { severity, name, message, fix, otherFixes = [] } = diagnostic;
  return {
    ...rangeOf(diagnostic),
    severity,
    message,
    markClass: UNDERLINE_CLASS,
    renderMessage: () => problemCard(name, message),
    actions:
      fix &&
      [fix, ...otherFixes].map((each) => ({
        name: each.title,
        markClass: "gramian-Fix",
        apply: (view) => applyFix(view, each, code),
      })),
  };
}

function faultUnderlineOf(fault: RunTimeFault): Diagnostic {
  const { name, message } = fault;
  return {
    ...rangeOf(fault),
    severity: "error",
    message,
    markClass: FAULT_CLASS,
    renderMessage: () => problemCard(`${name} in the last run`, message),
  };
}

/** The underlines, at the places to which edits have moved them. */
function underlinesIn(view: EditorView): Diagnostic[] {
  const found: Diagnostic[] = [];
  forEachDiagnostic(view.state, (diagnostic, from, to) => found.push({ ...diagnostic, from, to }));
  return found;
}

/** A fix's offsets hold only for the text that was checked. */
function applyFix(view: EditorView, fix: Fix, code: string): void {
  if (view.state.readOnly || view.state.doc.toString() !== code) return;
  view.dispatch({
    changes: { ...rangeOf(fix), insert: fix.text },
    selection: { anchor: fix.start + fix.text.length },
    userEvent: "input.fix",
  });
  view.focus();
}

/** Applies the fix that is nearest to the cursor on its line. */
function fixAtCursor(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  const line = view.state.doc.lineAt(head);
  const distance = ({ from, to }: Diagnostic): number => Math.max(from - head, head - to, 0);
  const [nearest] = underlinesIn(view)
    .filter(({ actions, from, to }) => actions && from <= line.to && to >= line.from)
    .sort((a, b) => distance(a) - distance(b));
  nearest?.actions?.[0].apply(view, nearest.from, nearest.to);
  return nearest !== undefined;
}
