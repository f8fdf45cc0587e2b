/** The faint shapes after declarations. Between checks they move with the text. */
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { ShapeHint } from "../../../wire/editor";
import { element } from "../dom";

class Hint extends WidgetType {
  constructor(readonly text: string) {
    super();
  }

  override eq(other: Hint): boolean {
    return other.text === this.text;
  }

  override toDOM(): HTMLElement {
    const node = element("span", "gramian-ShapeHint");
    node.dataset.shape = this.text;
    return node;
  }

  /** A click on a hint puts the cursor beside it. */
  override ignoreEvent(): boolean {
    return false;
  }
}

const setHints = StateEffect.define<readonly ShapeHint[]>();

export const shapeHints = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(drawn, { changes, effects }): DecorationSet {
    const hints = effects.findLast((effect) => effect.is(setHints))?.value as readonly ShapeHint[] | undefined;
    if (!hints) return drawn.map(changes);
    const ranges = hints.map(({ offset, text }) =>
      Decoration.widget({ widget: new Hint(text), side: 1 }).range(offset),
    );
    return Decoration.set(ranges, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function showHints(view: EditorView, hints: readonly ShapeHint[]): void {
  const drawn: ShapeHint[] = [];
  view.state.field(shapeHints).between(0, view.state.doc.length, (offset, _, { spec }) => {
    drawn.push({ offset, text: (spec as { widget: Hint }).widget.text });
  });
  const wanted = hints.toSorted((a, b) => a.offset - b.offset);
  if (JSON.stringify(drawn) !== JSON.stringify(wanted)) view.dispatch({ effects: setHints.of(wanted) });
}
