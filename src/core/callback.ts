/**
 * Whether a function was handed to an array's `map` or its kin, which add an index and the array itself to each call.
 * The index must then not be taken for an option.
 */
export function isListCall(item: unknown, index: unknown, list: unknown): boolean {
  if (typeof index !== "number" || !(Array.isArray(list) || ArrayBuffer.isView(list))) return false;
  return Object.is((list as ArrayLike<unknown>)[index], item);
}
