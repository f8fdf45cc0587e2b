/** The one layout of help, which the extension builds as a hover and the kernel writes out for Shift+Tab. */
import type { Hover, Step } from "./editor";

/** A piece of a page. Strings are text, never markup. */
export type HelpNode = string | HelpElement;

export interface HelpElement {
  readonly tag: "div" | "p" | "pre" | "code" | "em" | "table" | "tr" | "td";
  /** The CSS class, without its `gramian-Hover-`. */
  readonly part: string;
  readonly children: readonly HelpNode[];
}

function node(tag: HelpElement["tag"], part: string, ...children: HelpNode[]): HelpElement {
  return { tag, part, children };
}

/** The first signature leads, and any others come last, so that they do not push the help out of sight. */
export function helpLayout({ signature, shape, steps, value, documentation }: Hover): HelpElement[] {
  const [first, ...others] = signature.split("\n");
  return [
    node("pre", "signature", first),
    shape ? node("div", "shape", shape) : [],
    steps ? node("table", "steps", ...steps.map(stepRow)) : [],
    value ? [heading("Value now"), node("pre", "value", value)] : [],
    documentation ? node("div", "help", ...helpBlocks(documentation)) : [],
    others.length > 0 ? [heading("Other forms"), node("pre", "forms", others.join("\n"))] : [],
  ].flat();
}

function heading(text: string): HelpElement {
  return node("p", "heading", node("em", "", text));
}

function stepRow({ code, shape, mark }: Step): HelpElement {
  return node("tr", mark ?? "", node("td", "", node("code", "", code)), node("td", "", shape));
}

/** Sets a doc comment as paragraphs and samples. */
function helpBlocks(documentation: string): HelpElement[] {
  return documentation.split(/^```.*$/m).flatMap((part, k): HelpElement[] => {
    if (k % 2 === 1) return [node("pre", "", part.replace(/^\n|\n$/g, ""))];
    // A blank line, a tag or a list item starts a paragraph. Other line breaks only wrap the comment.
    const paragraphs = part.split(/\n\s*\n|\s(?=@(?:example|throws|param|returns|see)\s)|\n(?=\s*(?:@\w|[-*] ))/);
    return paragraphs.filter((text) => text.trim() !== "").flatMap((text) => paragraph(text.trim()));
  });
}

/** A tag such as `@throws` is set as the word "Throws". */
function paragraph(text: string): HelpElement[] {
  const [tag = "", name = ""] = /^@(\w+)/.exec(text) ?? [];
  const rest = text.slice(tag.length);
  if (name === "example") return [heading("Example"), ...(rest === "" ? [] : [node("pre", "", rest.trim())])];
  const label = name === "" ? [] : [node("em", "", name[0].toUpperCase() + name.slice(1))];
  return [node("p", "", ...label, ...withCodeSpans(rest))];
}

export function withCodeSpans(text: string): HelpNode[] {
  const unwrapped = text.replace(/\s*\n\s*/g, " ").replace(/\{@link(?:code|plain)? ([^\s}|]+)[^}]*\}/g, "`$1`");
  return unwrapped.split(/`([^`]+)`/).map((part, k) => (k % 2 === 1 ? node("code", "", part) : part));
}
