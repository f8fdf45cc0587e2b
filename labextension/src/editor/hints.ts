/**
 * The faint shapes after declarations. Between checks they move with the text. Each is drawn by the style of its line,
 * since an element inside the editable text would get in the way of the cursor and of replacing a selection.
 */
import { MapMode, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import type { ShapeHint } from "../../../wire/editor";

const setHints = StateEffect.define<readonly ShapeHint[]>();

const currentHints = StateField.define<readonly ShapeHint[]>({
  create: () => [],
  update(hints, { changes, effects }): readonly ShapeHint[] {
    for (const effect of effects) if (effect.is(setHints)) return effect.value;
    if (changes.empty) return hints;
    return hints.flatMap(({ offset, text }) => {
      const moved = changes.mapPos(offset, -1, MapMode.TrackBefore);
      return moved === null ? [] : { offset: moved, text };
    });
  },
});

const drawing = EditorView.decorations.compute([currentHints], (state) => {
  const lines = state.field(currentHints).map(({ offset, text }) => {
    const style = Decoration.line({ class: "gramian-ShapeHint", attributes: { "data-shape": text } });
    return style.range(state.doc.lineAt(offset).from);
  });
  return Decoration.set(lines, true);
});

export const shapeHints = [currentHints, drawing];

export function showHints(view: EditorView, hints: readonly ShapeHint[]): void {
  const isSame = JSON.stringify(view.state.field(currentHints)) === JSON.stringify(hints);
  if (!isSame) view.dispatch({ effects: setHints.of(hints) });
}
