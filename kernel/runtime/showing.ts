import { randomUUID } from "node:crypto";
import { cellContexts } from "./cell-context";
import { publish, publishDisplay } from "./output";
import { bundleOf } from "./rich-value";

/** An output made by `display`. */
export interface DisplayHandle {
  /** Replaces the output with `value`, in place. It works from later cells too. */
  update(value: unknown): void;
}

class Display implements DisplayHandle {
  readonly #id = randomUUID();
  #versions = 0;

  constructor(value: unknown) {
    this.update(value);
  }

  update(value: unknown): void {
    const bundle = bundleOf(value);
    const version = ++this.#versions;
    const place = { id: this.#id, update: version > 1 };
    if (!(bundle instanceof Promise)) return publishDisplay(bundle, place);

    // An empty output keeps the value's place among the cell's other output until its bundle is ready.
    if (version === 1) publishDisplay({ data: { "text/plain": "" } }, place);
    const shown = bundle.then((ready) => {
      if (version === this.#versions) publishDisplay(ready, { id: this.#id, update: true });
    });
    cellContexts.getStore()?.unfinishedDisplays?.push(shown.catch(throwAsStray));
  }
}

function throwAsStray(error: unknown): void {
  process.nextTick(() => {
    throw error;
  });
}

/** Whether a value is what `display` returned, which is not worth showing as a cell's result. */
export function isDisplayHandle(value: unknown): boolean {
  return value instanceof Display;
}

/**
 * Shows a value at once, as a cell's result would be shown. Call `update` on what it returns to replace the output:
 * `const shown = display(A); shown.update(A * A)`.
 *
 * @example display("first").update("second")
 */
export function display(value: unknown): DisplayHandle {
  return new Display(value);
}

/**
 * Removes this cell's output. With `{ wait: true }` it stays until the next output replaces it, so an animation does
 * not flicker.
 *
 * @example console.log("working"); clearOutput()
 */
export function clearOutput(options: { readonly wait?: boolean } = {}): void {
  publish({ kind: "clear", wait: options.wait === true });
}
