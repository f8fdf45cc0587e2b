/** What the tooltips say. All that comes from the kernel goes into the page as text. */
import type { Hover } from "../../../wire/editor";
import { element } from "../dom";

export function problemCard(heading: string, message: string): HTMLElement {
  return element(
    "div",
    "gramian-Problem",
    element("div", "gramian-Problem-name", heading),
    element("div", "gramian-Problem-message", message),
  );
}

export function hoverCard({ signature, shape, documentation }: Hover): HTMLElement {
  const card = element("div", "gramian-Hover", element("div", "gramian-Hover-signature", signature));
  card.role = "tooltip";
  if (shape) card.append(element("div", "gramian-Hover-shape", shape));
  if (documentation) card.append(element("div", "gramian-Hover-help", ...helpBlocks(documentation)));
  return card;
}

/** Sets a doc comment as paragraphs and fenced samples. */
function helpBlocks(documentation: string): HTMLElement[] {
  return documentation.split(/^```.*$/m).flatMap((part, k): HTMLElement[] => {
    if (k % 2 === 1) return [element("pre", "", part.replace(/^\n|\n$/g, ""))];
    // A blank line, a tag or a list item starts a paragraph. Other line breaks only wrap the comment.
    const paragraphs = part.split(/\n\s*\n|\n(?=\s*(?:@\w|[-*] ))/).filter((text) => text.trim() !== "");
    return paragraphs.map((text) => paragraph(text.trim()));
  });
}

/** A tag such as `@throws` is set as the word "Throws". */
function paragraph(text: string): HTMLElement {
  const tag = /^@(\w)(\w*)/.exec(text);
  const label = tag ? [element("em", "", tag[1].toUpperCase() + tag[2])] : [];
  return element("p", "", ...label, ...withCodeSpans(text.slice(tag?.[0].length)));
}

function withCodeSpans(text: string): (Node | string)[] {
  return text.split(/`([^`]+)`/).map((part, k) => (k % 2 === 1 ? element("code", "", part) : part));
}
