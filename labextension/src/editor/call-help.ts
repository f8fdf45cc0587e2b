/** The signatures that show above a call while its arguments are typed. */
import { type Extension, StateEffect, StateField, type Transaction } from "@codemirror/state";
import {
  type EditorView,
  type PluginValue,
  showTooltip,
  type Tooltip,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";
import type { CallHelp } from "../../../wire/editor";
import { callCard } from "./cards";
import { firstKeys } from "./first-keys";
import { isListingMembers } from "./member-list";

export type AskForCall = (offset: number) => Promise<CallHelp | undefined>;

/** Shorter than the pause before a check, which then finds the cell already analysed. */
const PAUSE_MS = 60;

const setCall = StateEffect.define<CallHelp | undefined>();

const shownCall = StateField.define<Tooltip | null>({
  create: () => null,
  update(shown, { changes, effects }): Tooltip | null {
    for (const effect of effects) if (effect.is(setCall)) return effect.value ? tooltipOf(effect.value) : null;
    return shown && !changes.empty ? { ...shown, pos: changes.mapPos(shown.pos) } : shown;
  },
  provide: (field) => showTooltip.from(field),
});

function tooltipOf(call: CallHelp): Tooltip {
  return { pos: call.start, above: true, create: () => ({ dom: callCard(call) }) };
}

/** Opens on a typed `(` or `,`, and then follows the cursor until it is in no call. */
class Follower implements PluginValue {
  private isFollowing = false;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Goes up with each change, so that an answer to an older question is dropped. */
  private changes = 0;

  constructor(
    private readonly view: EditorView,
    private readonly ask: AskForCall,
  ) {}

  update({ transactions, docChanged, selectionSet }: ViewUpdate): void {
    this.isFollowing ||= transactions.some(opensArgument);
    if (!this.isFollowing || !(docChanged || selectionSet)) return;
    this.forget();
    this.timer = setTimeout(() => void this.follow(), PAUSE_MS);
  }

  destroy(): void {
    this.forget();
  }

  /** Tells whether there was anything to see. */
  close(): boolean {
    const wasShown = this.view.state.field(shownCall) !== null;
    this.forget();
    this.isFollowing = false;
    if (wasShown) this.view.dispatch({ effects: setCall.of(undefined) });
    return wasShown;
  }

  private forget(): void {
    clearTimeout(this.timer);
    this.changes++;
  }

  private async follow(): Promise<void> {
    const { changes, view } = this;
    const call = await this.ask(view.state.selection.main.head);
    if (changes !== this.changes) return;
    if (call && view.hasFocus) view.dispatch({ effects: setCall.of(call) });
    else this.close();
  }
}

function opensArgument(transaction: Transaction): boolean {
  let opens = false;
  if (!transaction.isUserEvent("input.type")) return false;
  transaction.changes.iterChanges((_a, _b, _c, _d, typed) => (opens ||= /[(,]/.test(typed.toString())));
  return opens;
}

export function callHelp(ask: AskForCall): Extension {
  const follower = ViewPlugin.define((view) => new Follower(view, ask), {
    eventObservers: {
      blur(): void {
        // The focus may be lost in the middle of an update.
        queueMicrotask(() => this.close());
      },
      keydown({ key, shiftKey, ctrlKey, metaKey }): void {
        // Shift+Tab puts fuller help in the same place, and Ctrl+Enter runs the cell.
        if ((key === "Tab" && shiftKey) || (key === "Enter" && (shiftKey || ctrlKey || metaKey))) this.close();
      },
    },
  });
  const escape = firstKeys(
    (view, key) => key === "Escape" && !isListingMembers(view) && view.plugin(follower)!.close(),
  );
  return [shownCall, follower, escape];
}
