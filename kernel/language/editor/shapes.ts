/** The shapes that the editor shows: in hovers, beside declarations, and for each step of an expression. */
import type ts from "typescript";
import type { Extent } from "../../../src/rules";
import { shapeText } from "../../../src/rules/wording";

export interface KnownArray {
  readonly kind: "matrix" | "vector" | "sparse";
  readonly shape: readonly Extent[];
  readonly dtype?: string | undefined;
}

/** What is known of the array that an expression or a declared name of `source.nodes` stands for. */
export type ArrayAt = (node: ts.Expression) => KnownArray | undefined;

/** Such as "2×3 matrix of f64". */
export function shapeInWords({ kind, shape, dtype }: KnownArray): string {
  const noun = { matrix: " matrix", sparse: " sparse matrix", vector: "-element vector" }[kind];
  return `${sizesText(shape)}${noun}${dtype ? ` of ${dtype}` : ""}`;
}

/** Such as "2×3", "3-vector" or "2×3 sparse i32". The usual element type goes without saying. */
export function shapeInShort({ kind, shape, dtype }: KnownArray): string {
  const noun = { matrix: "", sparse: " sparse", vector: "-vector" }[kind];
  return `${sizesText(shape)}${noun}${dtype && dtype !== "f64" ? ` ${dtype}` : ""}`;
}

function sizesText(shape: readonly Extent[]): string {
  const text = shapeText(shape);
  return shape.length === 1 && text.includes(" ") ? `(${text})` : text;
}
