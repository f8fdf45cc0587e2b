import type { LRLanguage } from "@codemirror/language";
import { findMarks, withoutMarks } from "../../wire/notation";

/**
 * TypeScript's grammar, shown the text with the marks of ranges and dotted operators replaced. Left to itself, it loses
 * its way after a colon in an index, and colours the rest of the line wrongly.
 */
export function withNotation(typescript: LRLanguage): LRLanguage {
  return typescript.configure({
    wrap(inner, input, _fragments, ranges) {
      const text = input.read(0, input.length);
      const marks = findMarks(text);
      if (marks.ranges.length + marks.dots.length === 0) return inner;
      // An edit can change a mark that is far from it, so nothing of the last parse is reused.
      return typescript.parser.startParse(withoutMarks(text, marks), [], ranges);
    },
  });
}
