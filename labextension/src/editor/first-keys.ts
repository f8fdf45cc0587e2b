import { type EditorView, ViewPlugin } from "@codemirror/view";
import type { Extension } from "@codemirror/state";

/**
 * Gives an editor a key before anything else sees it. Notebook 7 takes its shortcuts, such as Escape and Tab, on their
 * way down to the editor, so CodeMirror's own key maps come too late. `run` tells whether it has used the key.
 */
export function firstKeys(run: (view: EditorView, key: string) => boolean): Extension {
  return ViewPlugin.define((view) => {
    const listener = (event: KeyboardEvent): void => {
      const isPlain = !(event.shiftKey || event.ctrlKey || event.altKey || event.metaKey || event.isComposing);
      if (event.target !== view.contentDOM || !isPlain || !run(view, event.key)) return;
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    window.addEventListener("keydown", listener, true);
    return { destroy: (): void => window.removeEventListener("keydown", listener, true) };
  });
}
