/** A new element. Strings among `children` become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** Gives `node` a name, for screen readers and on hover. */
export function named<T extends HTMLElement>(name: string, node: T): T {
  node.setAttribute("aria-label", name);
  node.title = name;
  return node;
}

export function button(className: string, content: Node | string, onClick: () => void): HTMLButtonElement {
  const node = element("button", className, content);
  node.type = "button";
  node.addEventListener("click", onClick);
  return node;
}

/** Leaves equal text alone, so that a screen reader does not announce it again. */
export function setText(node: HTMLElement, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** The browser must have started to read a download before its address is revoked. */
const DOWNLOAD_KEPT_MS = 60_000;

export function download(content: Blob, name: string): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_KEPT_MS);
}

/** Hands Shift+Enter, Ctrl+Enter or Alt+Enter in an output to its cell, which runs. Tells whether the key was one. */
export function passRunKey(event: KeyboardEvent): boolean {
  const cell = (event.target as Element).closest<HTMLElement>(".jp-Cell");
  const hasModifier = event.shiftKey || event.ctrlKey || event.metaKey || event.altKey;
  if (event.key !== "Enter" || !hasModifier || !cell || event.defaultPrevented) return false;
  event.preventDefault();
  event.stopPropagation();
  cell.focus({ preventScroll: true });
  cell.dispatchEvent(new KeyboardEvent("keydown", event));
  return true;
}
