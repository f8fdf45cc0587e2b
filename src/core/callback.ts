/**
 * Whether a function was handed to an array's `map` or its kin, which add an index and the array itself to each call.
 * The index must then not be taken for an option.
 */
export function isListCall(item: unknown, index: unknown, list: unknown): boolean {
  if (typeof index !== "number" || !(Array.isArray(list) || ArrayBuffer.isView(list))) return false;
  return Object.is((list as ArrayLike<unknown>)[index], item);
}

/**
 * The call that `list.map(f)` makes. A function whose second parameter is no number extends this, which puts it last
 * among the overloads, where TypeScript infers a callback's result from. Help and messages leave it out.
 */
export interface ListCallback<Item, Result> {
  (item: Item, index: number, list: readonly unknown[]): Result;
}

/** Lets a function with optional arguments be the callback of `list.map`, by calling it with the item alone. */
export function mappable<F extends (...args: never[]) => unknown>(fn: F, name: string = fn.name): F {
  const call = fn as unknown as (...args: unknown[]) => unknown;
  const wrapper = (...args: unknown[]): unknown =>
    args.length === 3 && isListCall(args[0], args[1], args[2]) ? call(args[0]) : call(...args);
  return Object.defineProperty(wrapper, "name", { value: name }) as unknown as F;
}
