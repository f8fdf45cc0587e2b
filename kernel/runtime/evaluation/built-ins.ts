/** The built-in functions that would give away how cells are compiled, or how arrays are stored. */
import { syncBuiltinESMExports } from "node:module";
import { types } from "node:util";
import v8 from "node:v8";
import { MessagePort, Worker } from "node:worker_threads";
import { MARK } from "../../common/compiled";
import type * as FunctionText from "./function-text";
import type { Traces } from "./traces";

type BuiltIn = (...args: unknown[]) => unknown;

/** Replaces them for this thread, and returns the function that puts them back. */
export function adaptBuiltIns(traces: Traces): () => void {
  const texts = new Map<string, string>();
  const asWritten = (text: string): string => {
    const unit = text.includes(MARK) && !texts.has(text) ? traces.unitHolding(text) : undefined;
    // TypeScript is slow to load, and most notebooks never need it on this thread.
    if (unit) texts.set(text, (require("./function-text") as typeof FunctionText).plainText(unit, text));
    return texts.get(text) ?? text;
  };
  const clone: ProxyHandler<BuiltIn>["apply"] = (original, self, args: unknown[]) => {
    showContents(args[0]);
    return Reflect.apply(original, self, args);
  };
  const undoings = [
    replace(Function.prototype, "toString", (original, self) => asWritten(Reflect.apply(original, self, []) as string)),
    replace(globalThis, "structuredClone", clone),
    replace(v8, "serialize", clone),
    replace(Worker.prototype, "postMessage", clone),
    replace(MessagePort.prototype, "postMessage", clone),
  ];
  syncBuiltinESMExports();
  return () => undoings.forEach((undo) => undo());
}

function replace(owner: object, name: string, apply: ProxyHandler<BuiltIn>["apply"]): () => void {
  const original = Reflect.get(owner, name) as BuiltIn;
  Reflect.set(owner, name, new Proxy(original, { apply }));
  return () => void Reflect.set(owner, name, original);
}

/** A structured clone does not ask for `Symbol.toStringTag`, which is what makes an array show its elements. */
function showContents(root: unknown): void {
  const found = new Set<object>();
  const add = (value: unknown): void => {
    if (typeof value === "object" && value && !types.isProxy(value) && !ArrayBuffer.isView(value)) found.add(value);
  };
  add(root);
  for (const value of found) {
    Reflect.get(value, Symbol.toStringTag);
    if (Array.isArray(value) || types.isSet(value)) value.forEach(add);
    else if (types.isMap(value)) for (const entry of value) entry.forEach(add);
    else for (const key of Object.keys(value)) add(Object.getOwnPropertyDescriptor(value, key)?.value);
  }
}
