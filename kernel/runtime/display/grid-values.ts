import { Array2D } from "../../../src/table";
import type { GridSource } from "./source";
import { tableSource } from "./table-source";

export function isGridValue(value: unknown): boolean {
  return value instanceof Array2D;
}

export function gridSourceOf(value: unknown): GridSource | undefined {
  return value instanceof Array2D ? tableSource(value) : undefined;
}
