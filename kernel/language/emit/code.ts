import type { Span } from "../../../wire/editor";
import type { Anchor, Anchors } from "../../common/compiled";

/** Emitted text in pieces, each of which remembers where in the source it came from. */
export type Code = string | Piece | readonly Code[];

/** New `text` that stands for a span of the source, or with no text a copy of that span. */
interface Piece extends Span {
  readonly text?: string;
}

/** Builds code from a template. */
export function js(strings: TemplateStringsArray, ...parts: readonly Code[]): Code {
  return strings.flatMap((text, index) => (index < parts.length ? [text, parts[index]] : [text]));
}

/** The parts with a separator between them. */
export function join(parts: readonly Code[], separator = ", "): Code {
  return parts.map((part, index) => (index === 0 ? part : [separator, part]));
}

/** An expression that evaluates the steps in order and has the value of the last. */
export function sequence(...steps: readonly Code[]): Code {
  return js`(${join(steps)})`;
}

/** Generated text whose run-time errors are blamed on `span`. */
export function blame(span: Span, text: string): Code {
  return { start: span.start, end: span.end, text };
}

/** The user's text as a string literal. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
}

/** The text of `code`, and the way back from it to `source`. */
export function flatten(code: Code, source: string): { text: string; anchors: Anchors } {
  const pieces: Anchor[] = [];
  let text = "";
  // A long sum nests too deeply for recursion.
  const pending = [code];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") {
      text += next;
    } else if ("start" in next) {
      const { start, end } = next;
      const anchor = { emitted: text.length, length: next.text?.length ?? end - start, start };
      pieces.push(next.text === undefined ? anchor : { ...anchor, end });
      text += next.text ?? source.slice(start, end);
    } else {
      for (let index = next.length - 1; index >= 0; index--) pending.push(next[index]);
    }
  }
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n|[\n\r\u2028\u2029]/g), (end) => end.index + end[0].length)];
  return { text, anchors: { lineStarts, pieces } };
}
