/** Help as a reply to `inspect_request`: HTML for a browser, and plain text for a terminal. */
import type { Hover } from "../../wire/editor";
import { type HelpElement, helpLayout, type HelpNode } from "../../wire/help";
import type { VariablesQuery, VariablesReply } from "../../wire/variables";
import { escapeMarkup } from "../../wire/markup";
import type { Engine } from "../runtime/supervisor/engine";

const TEXT_WIDTH = 80;

/** Adds a preview to the hover of a variable that exists, unless a cell keeps the user's thread busy. */
export async function withValue(hover: Hover | undefined, engine: Engine): Promise<Hover | undefined> {
  if (!hover?.variable) return hover;
  const query: VariablesQuery = { action: "preview", path: hover.variable };
  const reply = (await engine.ask("variables", query)).content as VariablesReply<"preview">;
  return reply.status === "ok" ? { ...hover, value: reply.text } : hover;
}

export function helpData(hover: Hover): Record<string, string> {
  const layout = helpLayout(hover);
  return {
    "text/plain": layout.map(textOf).join("\n\n"),
    "text/html": `<div class="gramian-Hover">${layout.map(htmlOf).join("")}</div>`,
  };
}

function htmlOf(node: HelpNode): string {
  if (typeof node === "string") return escapeMarkup(node);
  const { tag, part, children } = node;
  return `<${tag}${part && ` class="gramian-Hover-${part}"`}>${children.map(htmlOf).join("")}</${tag}>`;
}

function textOf(node: HelpNode): string {
  if (typeof node === "string") return node;
  if (node.tag === "table") return columnsOf(node.children as HelpElement[]);
  const text = node.children.map(textOf).join(node.part === "help" ? "\n\n" : "");
  return node.tag === "p" ? text.replace(new RegExp(`(.{1,${TEXT_WIDTH}})(?: +|$)`, "g"), "$1\n").trimEnd() : text;
}

function columnsOf(rows: readonly HelpElement[]): string {
  const texts = rows.map(({ children }) => children.map(textOf));
  const width = Math.max(...texts.map(([first]) => first.length));
  return texts.map(([first, second]) => `${first.padEnd(width)}  ${second}`).join("\n");
}
