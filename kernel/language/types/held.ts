/** What an array variable may hold at one place, as plain data that outlives a parse and a checker. */
import type ts from "typescript";
import type { DType } from "../../../src/core/dtype";
import { unionOf } from "../compiler/internals";
import { dtypesBeyond } from "./generic-dtypes";
import { type ArrayType, unionMembers } from "./library";
import { isOpenSize, makeArrayType } from "./loose";

/** A part that involves type parameters. It is the same part of the type of the node with this index. */
export interface Borrowed {
  readonly from: number;
}

export interface HeldArray {
  readonly kind: ArrayType["kind"];
  /** `null` is `number`. */
  readonly sizes: readonly (number | null | Borrowed)[];
  readonly dtypes: readonly (DType | Borrowed)[];
}

/** At most one array of each kind, or else anything at all. */
export type Held = readonly HeldArray[] | "any";

/** The array that a node lends its parts from. */
export type Lender = (from: number) => ArrayType | undefined;

const isBorrowed = (part: unknown): part is Borrowed => typeof part === "object" && part !== null;

export function typeOfHeld(checker: ts.TypeChecker, held: Held, lend: Lender): ts.Type {
  if (held === "any") return checker.getAnyType();
  const types = held.map((array) => makeArrayType(checker, partsOf(checker, array, lend)));
  return unionOf(checker, types);
}

function partsOf(
  checker: ts.TypeChecker,
  { kind, sizes, dtypes }: HeldArray,
  lend: Lender,
): Pick<ArrayType, "kind" | "sizes" | "elements"> {
  const sizeOf = (size: HeldArray["sizes"][number], axis: number): ts.Type | undefined =>
    isBorrowed(size) ? lend(size.from)?.sizes[axis] : size === null ? undefined : checker.getNumberLiteralType(size);
  const elements = dtypes.flatMap((dtype) =>
    isBorrowed(dtype) ? (lend(dtype.from)?.elements ?? []) : checker.getStringLiteralType(dtype),
  );
  return {
    kind,
    sizes: sizes.map((size, axis) => sizeOf(size, axis) ?? checker.getNumberType()),
    elements: unionOf(checker, elements),
  };
}

/** Gathers the arrays that may reach one place. Where they disagree on a size, it is `number`. */
export class Join {
  private readonly arrays = new Map<ArrayType["kind"], HeldArray>();
  private isAnything = false;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly lend: Lender,
  ) {}

  get held(): Held {
    return this.isAnything ? "any" : [...this.arrays.values()].sort((a, b) => a.kind.localeCompare(b.kind));
  }

  addHeld(held: Held | undefined): void {
    if (held === "any") this.isAnything = true;
    else for (const array of held ?? []) this.merge(array, partsOf(this.checker, array, this.lend));
  }

  /** @param from The node that has this type, if it may be asked for it at the place. */
  add(array: ArrayType, from: number | undefined): void {
    const borrowed = from === undefined ? undefined : { from };
    const sizes = array.sizes.map((size) => (size.isNumberLiteral() ? size.value : isOpenSize(size) ? null : borrowed));
    const isGeneric = !unionMembers(array.elements).every((member) => member.isStringLiteral());
    const dtypes = isGeneric && borrowed ? [borrowed] : [];
    this.merge({ kind: array.kind, sizes: sizes.map((size) => size ?? null), dtypes }, array);
  }

  private merge(array: HeldArray, parts: Pick<ArrayType, "sizes" | "elements">): void {
    const before = this.arrays.get(array.kind) ?? { ...array, dtypes: [] };
    const known = partsOf(this.checker, before, this.lend);
    const sizes = before.sizes.map((size, axis) => (known.sizes[axis] === parts.sizes[axis] ? size : null));
    const missing = dtypesBeyond(this.checker, known.elements, parts.elements);
    const added = missing.length > 0 && array.dtypes.some(isBorrowed) ? array.dtypes : missing;
    this.arrays.set(array.kind, { kind: array.kind, sizes, dtypes: [...new Set([...before.dtypes, ...added])] });
  }
}

/** The same arrays, with `number` for the sizes that `isOpen` picks. */
export function withOpenSizes(held: Held, isOpen: (kind: ArrayType["kind"], axis: number) => boolean): Held {
  if (held === "any") return held;
  return held.map((array) => ({
    ...array,
    sizes: array.sizes.map((size, axis) => (isOpen(array.kind, axis) ? null : size)),
  }));
}

/** What later cells must know of a variable or a field, beyond its declaration. */
export interface Holding {
  /** What an array variable was last given. */
  readonly last?: Held;
  /** What functions may give it at any time. */
  readonly inFunctions?: Held;
  /** Whether a field, a list or a record has been given arrays of other sizes than its first. */
  readonly isLoose?: boolean;
  /** Whether a function uses a name that has been declared again since, so that its result may have other sizes. */
  readonly isOutdated?: boolean;
}
