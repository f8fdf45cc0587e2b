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
