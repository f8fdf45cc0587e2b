import { publish } from "./output";

/**
 * Removes this cell's output. With `{ wait: true }` it stays until the next output replaces it, so an animation does
 * not flicker.
 */
export function clearOutput(options: { readonly wait?: boolean } = {}): void {
  publish({ kind: "clear", wait: options.wait === true });
}
