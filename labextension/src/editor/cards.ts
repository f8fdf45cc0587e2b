/** What the tooltips say. All that comes from the kernel goes into the page as text. */
import type { CallHelp, Hover } from "../../../wire/editor";
import { helpLayout, type HelpNode, withCodeSpans } from "../../../wire/help";
import { element } from "../dom";

const MOST_FORMS = 3;

export function problemCard(heading: string, message: string): HTMLElement {
  return element(
    "div",
    "gramian-Problem",
    element("div", "gramian-Problem-name", heading),
    element("div", "gramian-Problem-message", message),
  );
}

export function hoverCard(hover: Hover): HTMLElement {
  const card = element("div", "gramian-Hover", ...helpLayout(hover).map(build));
  card.role = "tooltip";
  return card;
}

/** The best overload with its parameter marked, a line of help, and then a few of the others. */
export function callCard({ forms, summary }: CallHelp): HTMLElement {
  const [best, ...others] = forms.slice(0, MOST_FORMS).map(({ text, current }) => {
    if (!current) return element("div", "gramian-Call-form", text);
    const marked = element("mark", "", text.slice(current.start, current.end));
    return element("div", "gramian-Call-form", text.slice(0, current.start), marked, text.slice(current.end));
  });
  const card = element("div", "gramian-Call", best);
  if (summary) card.append(summaryLine("gramian-Call-summary", summary));
  const more = forms.length > MOST_FORMS ? [`… and ${forms.length - MOST_FORMS} more, under Shift+Tab`] : [];
  if (others.length > 0) card.append(element("div", "gramian-Call-others", ...others, ...more));
  card.role = "status";
  return card;
}

export function summaryLine(className: string, summary: string): HTMLElement {
  return element("div", className, ...withCodeSpans(summary).map(build));
}

function build(node: HelpNode): Node | string {
  if (typeof node === "string") return node;
  return element(node.tag, node.part && `gramian-Hover-${node.part}`, ...node.children.map(build));
}
