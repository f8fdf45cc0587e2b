import { types } from "node:util";
import { describe } from "../../../src/rules/describe";

/** A rough type, read off a value, by which to tell whether a redeclared variable still suits older code. */
export interface Sketch {
  /** In words, such as "a number". */
  readonly kind: string;
  /** Properties by name, or a collection's first element under `ELEMENT`. */
  readonly parts?: ReadonlyMap<string, Sketch>;
  /** How many parameters a function has. */
  readonly arity?: number;
}

const ELEMENT = "[…]";
const LIST = "an array";
const MAX_DEPTH = 3;
const MAX_PARTS = 24;
const LIBRARY_KINDS = new Map([
  ["matrix", "a matrix"],
  ["vector", "a vector"],
  ["sparse", "a sparse matrix"],
]);

/** Sketches a value, looking neither into proxies nor behind getters. */
export function sketchOf(value: unknown, depth = 0): Sketch {
  if (value === undefined || value === null) return { kind: String(value) };
  if (types.isProxy(value)) return { kind: typeof value === "function" ? "a function" : "an object" };
  if (typeof value === "function") return { kind: "a function", arity: value.length };
  if (typeof value !== "object") return { kind: `a ${typeof value}` };
  const libraryKind = LIBRARY_KINDS.get(describe(value).kind);
  if (libraryKind) return { kind: libraryKind };
  const { kind, parts } = takeApart(value);
  if (depth === MAX_DEPTH) return { kind };
  return { kind, parts: new Map(parts.map(([key, part]) => [key, sketchOf(part, depth + 1)])) };
}

/** Whether a sketch says too little about its variable's type, as that of `undefined` or of an empty array does. */
export function isVague({ kind, parts }: Sketch): boolean {
  return kind === "undefined" || kind === "null" || (kind !== "an object" && parts?.size === 0);
}

/** How `now` fails code written for `before`, as in `cfg.rate was a number`, or `undefined` if it does not. */
export function misfit(path: string, before: Sketch, now: Sketch | undefined): { was: string; is: string } | undefined {
  if (before.kind === "undefined" || before.kind === "null") return undefined;
  if (before.kind !== now?.kind) return { was: `${path} was ${before.kind}`, is: now?.kind ?? "missing" };
  for (const [key, part] of before.parts ?? []) {
    const counterpart = now.parts?.get(key);
    const isUnknown = !now.parts || (!counterpart && (key === ELEMENT || now.parts.size === MAX_PARTS));
    const found = isUnknown ? undefined : misfit(key === ELEMENT ? path + key : `${path}.${key}`, part, counterpart);
    if (found) return found;
  }
  return undefined;
}

/** Whether `part` is the value, or among the first few things that it holds, as deep as a sketch looks. */
export function holds(value: unknown, part: unknown, depth = 0): boolean {
  if (Object.is(value, part)) return true;
  if (depth === MAX_DEPTH || typeof value !== "object" || value === null) return false;
  if (types.isProxy(value) || ArrayBuffer.isView(value) || LIBRARY_KINDS.has(describe(value).kind)) return false;
  const keys = Array.isArray(value) ? Array.from({ length: MAX_PARTS }, (_, k) => String(k)) : Object.keys(value);
  return dataOf(value, keys.slice(0, MAX_PARTS)).some(([, inner]) => holds(inner, part, depth + 1));
}

function takeApart(value: object): { kind: string; parts: [string, unknown][] } {
  if (types.isTypedArray(value)) return { kind: LIST, parts: value.length > 0 ? [[ELEMENT, value[0]]] : [] };
  if (Array.isArray(value)) return { kind: LIST, parts: dataOf(value, ["0"]).map(([, first]) => [ELEMENT, first]) };
  if (types.isMap(value) || types.isSet(value)) {
    const first = types.isMap(value)
      ? Map.prototype.values.call(value).next()
      : Set.prototype.values.call(value).next();
    return { kind: types.isMap(value) ? "a Map" : "a Set", parts: first.done ? [] : [[ELEMENT, first.value]] };
  }
  return { kind: "an object", parts: dataOf(value, Object.keys(value).slice(0, MAX_PARTS)) };
}

/** The values of those of the properties that exist. A getter counts as `undefined`. */
function dataOf(value: object, keys: readonly string[]): [string, unknown][] {
  return keys.flatMap((key): [string, unknown][] => {
    const property = Object.getOwnPropertyDescriptor(value, key);
    return property ? [[key, property.value]] : [];
  });
}
