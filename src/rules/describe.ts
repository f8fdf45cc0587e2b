import { Complex } from "../core/complex";
import type { DType } from "../core/dtype";
import { isRange } from "../core/range";
import type { Operand } from "./operand";

interface LibraryArray {
  readonly kind: "matrix" | "vector" | "sparse";
  readonly shape: readonly number[];
  readonly dtype: DType;
}

const isLibraryArray = (value: object): value is LibraryArray =>
  "kind" in value &&
  (value.kind === "matrix" || value.kind === "vector" || value.kind === "sparse") &&
  "dtype" in value &&
  "shape" in value;

/** Most rules never look inside, and a list may be long or hold itself. A literal with a getter is slow to make. */
class ListOperand implements Operand {
  readonly kind = "list";
  readonly shape: readonly number[];
  private described: Operand[] | undefined;

  constructor(private readonly list: readonly unknown[]) {
    this.shape = [list.length];
  }

  get items(): Operand[] {
    return (this.described ??= [...this.list].map(describe));
  }
}

/** What the rules need to know of a run-time value. */
export function describe(value: unknown): Operand {
  if (typeof value === "number") return { kind: "number", value };
  if (typeof value === "string") return { kind: "string", value };
  if (typeof value === "boolean") return { kind: "boolean" };
  if (value === null || value === undefined) return { kind: "other", typeName: String(value) };
  if (typeof value !== "object") return { kind: "other", typeName: `a ${typeof value}` };
  if (value instanceof Complex) return { kind: "complex" };
  if (isLibraryArray(value)) return { kind: value.kind, shape: value.shape, dtype: value.dtype };
  if (Array.isArray(value)) return new ListOperand(value);
  if (isRange(value)) {
    const [start, stop, step] = [value.start, value.stop, value.step].map((part) =>
      part === undefined ? part : describe(typeof part === "object" && isRange(part) ? {} : part),
    );
    return { kind: "other", typeName: "an object", range: [start, stop, step] };
  }
  const className: unknown = value.constructor?.name;
  return { kind: "other", typeName: typeof className === "string" && className !== "Object" ? className : "an object" };
}
