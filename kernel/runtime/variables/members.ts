/** Looks into values without running any of the user's code: no getter, no proxy trap and no `toString`. */
import { types } from "node:util";
import { Complex } from "../../../src/core/complex";
import { Matrix } from "../../../src/dense/matrix";
import { Vector } from "../../../src/dense/vector";
import { SparseMatrix } from "../../../src/sparse";
import { Array2D } from "../../../src/table";
import { clipText } from "../../../wire/sheet/cell-text";

export type Member = readonly [name: string, value: unknown];

/** Stands for the value of a property that has a getter. */
export const GETTER = Symbol("getter");

/** Listing the keys of an object with more than this takes long enough to be done only once. */
const MANY_KEYS = 20_000;
const KEY_LENGTH = 60;
const LIBRARY_CLASSES = { Matrix, Vector, SparseMatrix, Array2D, Complex };
const TYPED_ARRAY = Object.getPrototypeOf(Uint8Array.prototype) as object;
const crowded = new WeakMap<object, readonly string[]>();

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null && !types.isProxy(value);
}

/** An own property's value. */
export function ownValue(owner: object, key: PropertyKey): unknown {
  try {
    const property = Object.getOwnPropertyDescriptor(owner, key);
    return property && ("value" in property ? property.value : GETTER);
  } catch {
    // A module's export that has not been initialised.
    return undefined;
  }
}

/** Which of the library's classes made the value. A subclass counts as long as it overrides nothing. */
export function libraryClassOf(value: unknown): keyof typeof LIBRARY_CLASSES | undefined {
  const links: object[] = [];
  for (let link = value; isObject(link); link = Object.getPrototypeOf(link)) {
    const [name, made] = Object.entries(LIBRARY_CLASSES).find(([, { prototype }]) => prototype === link) ?? [];
    if (made) {
      const added = links.slice(1).flatMap((subclass) => Object.getOwnPropertyNames(subclass));
      const overrides = added.some((key) => key !== "constructor" && Object.hasOwn(made.prototype, key));
      return links.length === 0 || overrides ? undefined : (name as keyof typeof LIBRARY_CLASSES);
    }
    links.push(link);
  }
  return undefined;
}

export function classNameOf(value: object): string {
  for (let link = Object.getPrototypeOf(value) as unknown; isObject(link); link = Object.getPrototypeOf(link)) {
    const made = ownValue(link, "constructor");
    if (typeof made === "function") return nameOf(made) || "Object";
  }
  return types.isModuleNamespaceObject(value) ? "Module" : "Object";
}

export function nameOf(callable: object): string {
  const name = types.isProxy(callable) ? undefined : ownValue(callable, "name");
  return typeof name === "string" ? name : "";
}

/** Reads a built-in accessor, such as a map's `size`, past any that a subclass has put in its place. */
export function builtIn(prototype: object, key: string, value: object): number {
  return Reflect.get(prototype, key, value) as number;
}

export function byteLengthOf(value: NodeJS.TypedArray): number {
  return builtIn(TYPED_ARRAY, "byteLength", value);
}

/** The number of items in a list, a typed array, a map or a set. */
export function lengthOf(value: object): number | undefined {
  if (Array.isArray(value)) return value.length;
  if (types.isTypedArray(value)) return builtIn(TYPED_ARRAY, "length", value);
  if (types.isMap(value)) return builtIn(Map.prototype, "size", value);
  return types.isSet(value) ? builtIn(Set.prototype, "size", value) : undefined;
}

/** The first `limit` items or properties of a value, and how many it has. The library's own values have none. */
export function membersOf(value: unknown, limit: number): { members: Member[]; count: number } {
  if (!isObject(value) || libraryClassOf(value)) return { members: [], count: 0 };
  const count = lengthOf(value);
  if (count === undefined) {
    const keys = crowded.get(value) ?? keysOf(value);
    if (keys.length > MANY_KEYS) crowded.set(value, keys);
    return { members: keys.slice(0, limit).map((key) => [key, ownValue(value, key)]), count: keys.length };
  }
  const length = Math.min(count, limit);
  if (!types.isMap(value) && !types.isSet(value)) {
    return { members: Array.from({ length }, (_, k) => [String(k), ownValue(value, k)]), count };
  }
  const entries = (
    types.isMap(value) ? Map.prototype.entries.call(value) : Set.prototype.entries.call(value)
  ) as Iterator<[unknown, unknown]>;
  const members = Array.from({ length }, (_, k): Member => {
    const [key, item] = entries.next().value as [unknown, unknown];
    return [types.isMap(value) ? keyText(key, k) : String(k), item];
  });
  return { members, count };
}

function keysOf(value: object): string[] {
  // Asking whether a module's export is enumerable reads it, which throws if it has not been initialised.
  return types.isModuleNamespaceObject(value) ? Object.getOwnPropertyNames(value) : Object.keys(value);
}

/** No two keys of a map get the same text, since the text is what finds the entry again. */
function keyText(key: unknown, position: number): string {
  if (typeof key === "number" || typeof key === "boolean") return String(key);
  if (typeof key !== "string") return `#${position}`;
  return key.length <= KEY_LENGTH ? JSON.stringify(key) : `#${position} ${clipText(key, KEY_LENGTH)}`;
}
