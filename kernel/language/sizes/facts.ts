/** What is known of a value beyond its type. */
import type { DType } from "../../../src/core/dtype";
import { type Extent, Formula, numberOf, plus, type Quantity, sameSize, times } from "../../../src/rules/formula";
import type { Outline } from "../../common/outline";
import type { ArrayType } from "../types/library";

export interface ArrayFact {
  readonly kind: ArrayType["kind"];
  readonly shape: readonly Extent[];
  readonly dtype?: DType | undefined;
}

/** Whatever is absent is unknown. */
export interface Fact {
  /** What the value is, if it is a number. */
  readonly amount?: Extent;
  readonly array?: ArrayFact | undefined;
  /** For an instance of another generic class, such as a factorisation: those of its type arguments that are sizes. */
  readonly typeArguments?: readonly Extent[] | undefined;
  readonly columnNames?: readonly string[] | undefined;
  readonly fields?: ReadonlyMap<string, Fact> | undefined;
  readonly items?: readonly Fact[] | undefined;
  /** Which value this is, so that its parts can be told from others. */
  readonly identity?: Quantity | undefined;
}

export const UNKNOWN: Fact = {};
/** The value of an expression that throws. Nothing is said about what depends on it. */
export const FAILED: Fact = {};

const AXIS_NAMES = { vector: ["size"], matrix: ["rows", "cols"], sparse: ["rows", "cols"] };

export const partOf = ({ id, name }: Quantity, part: string): Quantity => ({
  id: `${id}.${part}`,
  name: `${name}.${part}`,
});

/** Once a value has a name, so has each thing that is unknown about it: `n` for a number, and `X.rows` for a matrix. */
export function named(fact: Fact, identity: Quantity): Fact {
  if (fact === FAILED) return fact;
  const { amount, array } = fact;
  if (array) {
    const nameOf = (axis: number): Formula => Formula.of(partOf(identity, AXIS_NAMES[array.kind][axis]));
    return { ...fact, array: { ...array, shape: array.shape.map((size, axis) => size ?? nameOf(axis)) } };
  }
  const only = amount instanceof Formula ? amount.only : undefined;
  const renamed = only ? Formula.of({ ...only, name: identity.name }) : amount;
  return { ...fact, amount: renamed ?? Formula.of(identity), identity: fact.identity ?? identity };
}

export function factOfOutline({ number, array, columnNames, fields }: Outline, identity: Quantity): Fact {
  return {
    amount: number === undefined ? undefined : Formula.of({ ...identity, value: number }),
    array,
    columnNames,
    fields: fields && new Map(fields.map(([name, field]) => [name, factOfOutline(field, partOf(identity, name))])),
  };
}

/** What holds of both. */
export function either(a: Fact, b: Fact): Fact {
  if (a === b || b === FAILED) return a;
  if (a === FAILED) return b;
  const common = (x: Extent, y: Extent): Extent => (sameSize(x, y) ? x : undefined);
  const [first, second] = [a.array, b.array];
  const fields = [...(a.fields ?? [])].filter(([name]) => b.fields?.has(name));
  return {
    amount: common(a.amount, b.amount),
    array:
      first && first.kind === second?.kind
        ? {
            kind: first.kind,
            shape: first.shape.map((size, axis) => common(size, second.shape[axis])),
            dtype: first.dtype === second.dtype ? first.dtype : undefined,
          }
        : undefined,
    typeArguments: b.typeArguments && a.typeArguments?.map((size, k) => common(size, b.typeArguments![k])),
    columnNames: a.columnNames === b.columnNames ? a.columnNames : undefined,
    fields:
      fields.length > 0
        ? new Map(fields.map(([name, field]) => [name, either(field, b.fields!.get(name)!)]))
        : undefined,
    items: a.items?.length === b.items?.length ? a.items?.map((item, k) => either(item, b.items![k])) : undefined,
  };
}

/** The fact with each of its sizes, and its amount, changed. */
export function withSizes(fact: Fact, change: (size: Extent) => Extent): Fact {
  if (fact === FAILED) return UNKNOWN;
  const { amount, array, typeArguments, columnNames, fields, items } = fact;
  return {
    amount: change(amount),
    typeArguments: typeArguments?.map(change),
    array: array && { ...array, shape: array.shape.map(change) },
    columnNames,
    fields: fields && new Map([...fields].map(([name, field]) => [name, withSizes(field, change)])),
    items: items?.map((item) => withSizes(item, change)),
  };
}

/** The size with something else in the place of each quantity. */
export function substituted(size: Extent, valueOf: (quantity: Quantity) => Extent): Extent {
  if (!(size instanceof Formula)) return size;
  const terms = size.terms.map(({ coefficient, factors }) => factors.map(valueOf).reduce(times, coefficient));
  return terms.reduce(plus, 0);
}

/** A type parameter may turn out to be any size, so here it is a quantity like another. */
export const asQuantity = (size: Extent): Extent =>
  typeof size === "string" ? Formula.of({ id: size, name: size }) : size;

/** The fact, corrected and filled in by what the value's type says. */
export function withType(fact: Fact, type: ArrayType | undefined): Fact {
  if (!type || fact === FAILED) return fact;
  const known = fact.array?.kind === type.kind ? fact.array : undefined;
  const sizeAt = (axis: number): Extent => {
    const [stated, found] = [type.shape[axis], known?.shape[axis]];
    const number = numberOf(found);
    const isPossible = number === undefined || (Number.isInteger(number) && number >= 0);
    return typeof stated === "number" ? stated : ((isPossible ? found : undefined) ?? asQuantity(stated));
  };
  const array = {
    kind: type.kind,
    shape: type.shape.map((_, axis) => sizeAt(axis)),
    dtype: type.dtype ?? known?.dtype,
  };
  return { array, columnNames: fact.columnNames };
}
