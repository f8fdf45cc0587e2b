/** How one variable is drawn. All that comes from the kernel goes into the page as text. */
import type { Flaws, ValuePath } from "../../../wire/variables";
import { element } from "../dom";
import type { Entry } from "./listing";

const UNITS = ["B", "kB", "MB", "GB", "TB"];

export function bytesText(bytes: number): string {
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.min(Math.floor(Math.log10(Math.max(rounded, 1)) / 3), UNITS.length - 1);
  return `${rounded / 1000 ** power} ${UNITS[power]}`;
}

/** Such as `model.layers[0]`. */
export function pathText([name, ...keys]: ValuePath): string {
  return (
    name + keys.map((key) => (/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(key) ? `.${key}` : `[${key}]`)).join("")
  );
}

function flags({ nan, infinite }: Flaws, isAlone: boolean): HTMLElement[] {
  const flag = (count: number, what: string): HTMLElement[] =>
    count > 0
      ? [element("span", "gramian-Variable-flag", isAlone ? what : `${count.toLocaleString("en-US")} ${what}`)]
      : [];
  return [...flag(nan, "NaN"), ...flag(infinite, "∞")];
}

export function rowNode({ path, row, omitted }: Entry, isUnfolded: boolean): HTMLElement {
  const { name, kind, shape, elements, bytes, preview, flaws, hasMembers } = row;
  const part = (className: string, text: string | undefined): HTMLElement[] =>
    text ? [element("span", `gramian-Variable-${className}`, text)] : [];
  const heading = element(
    "div",
    "gramian-Variable-heading",
    ...part("name", name),
    ...part("kind", kind),
    ...part("shape", shape),
    ...part("elements", elements),
    ...part("bytes", bytes === undefined ? undefined : bytesText(bytes)),
  );
  const found = typeof flaws === "object" ? flags(flaws, shape === undefined) : [];
  const node = element(
    "div",
    "gramian-Variable",
    element("span", "gramian-Variable-twisty"),
    heading,
    element("div", "gramian-Variable-value", ...found, ...part("preview", preview)),
  );
  if (omitted) node.append(element("div", "gramian-Variable-more", `… and ${omitted.toLocaleString("en-US")} more`));
  node.role = "treeitem";
  node.title = `${pathText(path)}\n${preview}`;
  node.ariaLevel = String(path.length);
  if (hasMembers) node.ariaExpanded = String(isUnfolded);
  if (flaws === "unknown") node.ariaBusy = "true";
  node.style.setProperty("--gramian-level", String(path.length - 1));
  return node;
}
