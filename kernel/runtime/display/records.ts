import { inspect, types } from "node:util";
import { Complex } from "../../../src/core/complex";
import { Array2D } from "../../../src/table";
import type { GridSource } from "./source";
import { NO_VALUE, tableSource } from "./table-source";

const MAX_COLUMNS = 1000;
const MAX_CELLS = 2 ** 22;

function isSimple(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "function";
  return !types.isProxy(value) && (value instanceof Complex || types.isDate(value));
}

function isPlain(value: unknown, ...prototypes: unknown[]): value is object {
  if (typeof value !== "object" || value === null || types.isProxy(value)) return false;
  return prototypes.includes(Object.getPrototypeOf(value)) && !Object.hasOwn(value, inspect.custom);
}

/** An array of plain objects that hold only simple values, as a table with a column for each key. It runs no getter. */
export function recordsSource(value: unknown): GridSource | undefined {
  if (!isPlain(value, Array.prototype) || !Array.isArray(value)) return undefined;
  const keys = new Set<string>();
  for (let i = 0; i < value.length; i++) {
    const record: unknown = Object.getOwnPropertyDescriptor(value, i)?.value;
    if (!isPlain(record, Object.prototype, null)) return undefined;
    for (const key of Object.keys(record)) {
      const property = Object.getOwnPropertyDescriptor(record, key)!;
      if (!("value" in property) || !isSimple(property.value)) return undefined;
      keys.add(key);
    }
    if (keys.size > MAX_COLUMNS || keys.size * value.length > MAX_CELLS) return undefined;
  }
  if (keys.size === 0) return undefined;
  const names = [...keys];
  const rows = (value as Record<string, unknown>[]).map((record) =>
    names.map((name) => (Object.hasOwn(record, name) ? record[name] : NO_VALUE)),
  );
  const title = `${value.length.toLocaleString("en-US")} record${value.length === 1 ? "" : "s"}`;
  return { ...tableSource(Array2D.from(rows), names), title };
}
