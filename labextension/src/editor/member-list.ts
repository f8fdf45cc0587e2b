/** The list of members that opens after a dot. */
import {
  acceptCompletion,
  autocompletion,
  closeCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  currentCompletions,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Member } from "../../../wire/editor";
import { summaryLine } from "./cards";
import { firstKeys } from "./first-keys";

export type AskForMembers = (offset: number) => Promise<readonly Member[]>;

const NAME = /^[\p{ID_Continue}$#]*$/u;
/** A dot that follows a value or starts a line, and what has been typed of the name. `A .* B` and `...xs` have none. */
const AFTER_DOT = /(?:[^\s.]|^\s*)\.([\p{ID_Continue}$#]*)$/u;
const NUMBER_BEFORE_DOT = /(?:^|[^\p{ID_Continue}$.])\d[\d_]*\.\w*$/u;

const KEYS: Readonly<Record<string, (view: EditorView) => boolean>> = {
  ArrowDown: moveCompletionSelection(true),
  ArrowUp: moveCompletionSelection(false),
  PageDown: moveCompletionSelection(true, "page"),
  PageUp: moveCompletionSelection(false, "page"),
  Tab: acceptCompletion,
  Escape: closeCompletion,
  // After a name that is already whole, Enter is meant for a new line.
  Enter: (view) => (isWhole(view) ? !closeCompletion(view) : acceptCompletion(view)),
};

export function memberList(ask: AskForMembers): Extension {
  const summaries = new WeakMap<Completion, string>();

  async function source({ state, pos }: CompletionContext): Promise<CompletionResult | null> {
    const before = state.sliceDoc(state.doc.lineAt(pos).from, pos);
    const typed = AFTER_DOT.exec(before)?.[1];
    if (typed === undefined || NUMBER_BEFORE_DOT.test(before)) return null;
    const options = (await ask(pos)).map(({ text, detail, summary }) => {
      const option = { label: text, detail };
      if (summary) summaries.set(option, summary);
      return option;
    });
    return { from: pos - typed.length, options, validFor: NAME };
  }

  const summaryOf = (option: Completion): Node | null =>
    summaries.has(option) ? summaryLine("gramian-Members-summary", summaries.get(option)!) : null;
  return [
    autocompletion({
      override: [source],
      defaultKeymap: false,
      icons: false,
      activateOnTypingDelay: 30,
      interactionDelay: 0,
      tooltipClass: () => "gramian-Members",
      addToOptions: [{ render: summaryOf, position: 90 }],
    }),
    firstKeys((view, key) => Object.hasOwn(KEYS, key) && isListingMembers(view) && KEYS[key](view)),
  ];
}

export function isListingMembers({ state }: EditorView): boolean {
  return currentCompletions(state).length > 0;
}

function isWhole({ state }: EditorView): boolean {
  const { head } = state.selection.main;
  return AFTER_DOT.exec(state.sliceDoc(state.doc.lineAt(head).from, head))?.[1] === selectedCompletion(state)?.label;
}
