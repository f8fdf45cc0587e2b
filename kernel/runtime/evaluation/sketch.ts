/** Tells whether the value of a redeclared variable still suits older code. It looks into no proxy and calls no getter. */
import { types } from "node:util";
import { Array2D, Matrix, SparseMatrix, Vector } from "../../../src";
import type { Sketch } from "../../common/compiled";

/** How a value fails a type, as in `cfg.rate was a number` and `missing`. */
export interface Misfit {
  readonly was: string;
  readonly is: string;
}

/** A part of a value, and the position of the sketch that it should fit. */
interface Part {
  readonly path: string;
  readonly sketch: number;
  readonly value: unknown;
}

const MISSING = Symbol("missing");
const HIDDEN = Symbol("behind a getter");
const LONGEST_PATH = 80;

/** What sort of value it is, in the words of a sketch. */
export function kindOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (value === MISSING) return "missing";
  if (typeof value !== "object") return `a ${typeof value}`;
  if (Array.isArray(value) || types.isTypedArray(value)) return "an array";
  if (types.isProxy(value)) return "an object";
  if (value instanceof Matrix) return "a matrix";
  if (value instanceof Vector) return "a vector";
  if (value instanceof SparseMatrix) return "a sparse matrix";
  if (value instanceof Array2D) return "a table";
  return types.isMap(value) ? "a Map" : types.isSet(value) ? "a Set" : "an object";
}

/** Such as "a number or null". */
export function wordsFor(options: readonly Sketch[]): string {
  return [...new Set(options.map(({ kind }) => kind))].join(" or ");
}

/** How a member is reached, as in `.rate`, `[0]` and `["+"]`. */
export function stepTo(key: string): string {
  if (/^\d+$/.test(key)) return `[${key}]`;
  return /^[\p{ID_Continue}$]+$/u.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

/** The outermost place where the value of the variable `name` does not fit the type, if there is one. */
export function misfit(name: string, sketches: readonly Sketch[], value: unknown): Misfit | undefined {
  const seen = sketches.map(() => new Set<unknown>());
  const pending: Part[] = [{ path: name, sketch: 0, value }];
  for (const part of pending) {
    const { options = [part.sketch] } = sketches[part.sketch];
    const choices = options.map((position) => sketches[position]);
    const alike = choices.filter((sketch) => isOfKind(sketch, part.value));
    if (alike.length === 0) return { was: `${part.path} was ${wordsFor(choices)}`, is: kindOf(part.value) };
    if (!isOpen(part.value) || seen[part.sketch].has(part.value)) continue;
    seen[part.sketch].add(part.value);
    // The members of a union are told apart by the kinds of their own parts.
    const fitting = alike.length === 1 ? alike : alike.filter((sketch) => seemsToFit(sketch, part, sketches));
    if (fitting.length > 1) continue;
    for (const inner of partsOf(fitting[0] ?? alike[0], part)) {
      if (isOpen(inner.value) || !mayFit(inner, sketches)) pending.push(inner);
    }
  }
  return undefined;
}

/** Whether `part` is the value or is anywhere in it. The objects in `cleared` are known not to hold it. */
export function holds(value: unknown, part: unknown, cleared: WeakSet<object>): boolean {
  if (Object.is(value, part)) return true;
  const found = new Set([value]);
  for (const holder of found) {
    if (!isOpen(holder) || cleared.has(holder) || ArrayBuffer.isView(holder) || isLibraryArray(holder)) continue;
    for (const inner of elementsOf(holder)) {
      if (Object.is(inner, part)) return true;
      if (isOpen(inner)) found.add(inner);
    }
  }
  for (const holder of found) if (isOpen(holder)) cleared.add(holder);
  return false;
}

function isLibraryArray(value: object): boolean {
  return value instanceof Matrix || value instanceof Vector || value instanceof SparseMatrix;
}

function isOpen(value: unknown): value is object {
  return typeof value === "object" && value !== null && !types.isProxy(value);
}

function isOfKind({ kind }: Sketch, value: unknown): boolean {
  if (kind === undefined || value === HIDDEN) return true;
  if (kind === "an object") return typeof value === "function" || (typeof value === "object" && value !== null);
  // A missing function needs no guard, since calling it throws.
  return value === MISSING ? kind === "undefined" || kind === "a function" : kind === kindOf(value);
}

function mayFit({ sketch, value }: Part, sketches: readonly Sketch[]): boolean {
  const { options = [sketch] } = sketches[sketch];
  return options.some((position) => isOfKind(sketches[position], value));
}

function seemsToFit(sketch: Sketch, whole: Part, sketches: readonly Sketch[]): boolean {
  for (const part of partsOf(sketch, whole)) if (!mayFit(part, sketches)) return false;
  return true;
}

function* partsOf({ members = [], each }: Sketch, { path, value }: Part): Generator<Part> {
  const pathTo = (step: string): string => (path.length > LONGEST_PATH ? path.replace(/…?$/, "…") : path + step);
  for (const [key, sketch] of members) {
    yield { path: pathTo(stepTo(key)), sketch, value: memberOf(value as object, key) };
  }
  if (each === undefined) return;
  const anyElement = pathTo("[…]");
  for (const element of elementsOf(value as object)) yield { path: anyElement, sketch: each, value: element };
}

function memberOf(value: object, key: string): unknown {
  for (let owner: unknown = value; owner !== null; owner = Object.getPrototypeOf(owner)) {
    if (types.isProxy(owner)) return HIDDEN;
    const property = Object.getOwnPropertyDescriptor(owner, key);
    if (property) return "value" in property ? property.value : HIDDEN;
  }
  return MISSING;
}

/** What a collection holds, or the values of any other object's own properties. */
function elementsOf(value: object): Iterable<unknown> {
  if (types.isTypedArray(value)) return value.subarray(0, 1);
  if (Array.isArray(value)) return Object.values(value);
  if (types.isMap(value)) return Map.prototype.values.call(value);
  if (types.isSet(value)) return Set.prototype.values.call(value);
  if (value instanceof Array2D) return value.toArray().flat();
  return Object.keys(value).map((key) => memberOf(value, key));
}
