/** Jupyter's cursor positions count code points, and TypeScript's offsets count UTF-16 code units. */

/** The offset of a cursor position. Anything but a number means the end of the text. */
export function offsetOfCursor(text: string, cursor: unknown): number {
  if (typeof cursor !== "number") return text.length;
  let offset = 0;
  for (let seen = 0; seen < cursor && offset < text.length; seen++)
    offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
  return offset;
}

export function cursorOfOffset(text: string, offset: number): number {
  return Array.from(text.slice(0, offset)).length;
}
