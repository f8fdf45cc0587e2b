import type { Complex } from "./complex";

/** An element type. */
export type DType = "bool" | "i32" | "f32" | "f64" | "c64" | "c128";
export type ComplexDType = "c64" | "c128";
export type RealDType = Exclude<DType, ComplexDType>;
export type FloatDType = "f32" | "f64" | ComplexDType;

/** Holds the elements of any type. A complex element takes two slots: real part, then imaginary. */
export type ElementArray = Uint8Array | Int32Array | Float32Array | Float64Array;

export const DTYPES: readonly DType[] = ["bool", "i32", "f32", "f64", "c64", "c128"];

// Each rule is one table, read by the type checker and at run time, so that the two cannot disagree.
const PROMOTED = {
  bool: { bool: "bool", i32: "i32", f32: "f32", f64: "f64", c64: "c64", c128: "c128" },
  i32: { bool: "i32", i32: "i32", f32: "f64", f64: "f64", c64: "c128", c128: "c128" },
  f32: { bool: "f32", i32: "f64", f32: "f32", f64: "f64", c64: "c64", c128: "c128" },
  f64: { bool: "f64", i32: "f64", f32: "f64", f64: "f64", c64: "c128", c128: "c128" },
  c64: { bool: "c64", i32: "c128", f32: "c64", f64: "c128", c64: "c64", c128: "c128" },
  c128: { bool: "c128", i32: "c128", f32: "c128", f64: "c128", c64: "c128", c128: "c128" },
} as const;
const FLOATING = { bool: "f64", i32: "f64", f32: "f32", f64: "f64", c64: "c64", c128: "c128" } as const;
const SIGNED = { bool: "i32", i32: "i32", f32: "f32", f64: "f64", c64: "c64", c128: "c128" } as const;
const COMPLEX = { bool: "c128", i32: "c128", f32: "c64", f64: "c128", c64: "c64", c128: "c128" } as const;
const REAL = { bool: "bool", i32: "i32", f32: "f32", f64: "f64", c64: "f32", c128: "f64" } as const;
const STORABLE = {
  bool: ["bool"],
  i32: ["bool", "i32"],
  f32: ["bool", "i32", "f32", "f64"],
  f64: ["bool", "i32", "f32", "f64"],
  c64: DTYPES,
  c128: DTYPES,
} as const;

/** The element type of arithmetic between two arrays, as in NumPy 2. */
export type Promote<A extends DType, B extends DType> = (typeof PROMOTED)[A][B];
/** The element type after arithmetic with a `number`, a division or a decomposition. */
export type Floating<D extends DType> = (typeof FLOATING)[D];
/** The element type after a subtraction: masks count as integers. */
export type Signed<D extends DType> = (typeof SIGNED)[D];
/** The element type after arithmetic with a `Complex`. */
export type ComplexOf<D extends DType> = (typeof COMPLEX)[D];
/** The element type of a real part. */
export type RealOf<D extends DType> = (typeof REAL)[D];
/** The element types that an array of `D` can store without `astype`. */
export type Storable<D extends DType> = (typeof STORABLE)[D][number];

/** What reading one element gives. */
export type Scalar<D extends DType> = {
  bool: boolean;
  i32: number;
  f32: number;
  f64: number;
  c64: Complex;
  c128: Complex;
}[D];

/** What writing one element takes. */
export type ScalarInput<D extends DType> =
  Scalar<D> | { bool: never; i32: never; f32: never; f64: never; c64: number; c128: number }[D];

/** What a sum of elements gives. */
export type Total<D extends DType> = Scalar<Floating<D>>;

/** The typed array that holds elements of `D`. */
export type TypedArrayOf<D extends DType> = {
  bool: Uint8Array;
  i32: Int32Array;
  f32: Float32Array;
  f64: Float64Array;
  c64: Float32Array;
  c128: Float64Array;
}[D];

export const ARRAY_CLASSES = {
  bool: Uint8Array,
  i32: Int32Array,
  f32: Float32Array,
  f64: Float64Array,
  c64: Float32Array,
  c128: Float64Array,
} as const;

export const promote = (a: DType, b: DType): DType => PROMOTED[a][b];
export const floating = (dtype: DType): FloatDType => FLOATING[dtype];
export const signed = (dtype: DType): DType => SIGNED[dtype];
export const complexOf = (dtype: DType): ComplexDType => COMPLEX[dtype];
export const realOf = (dtype: DType): RealDType => REAL[dtype];
export const canStore = (target: DType, source: DType): boolean =>
  (STORABLE[target] as readonly DType[]).includes(source);
export const isComplex = (dtype: DType): dtype is ComplexDType => dtype === "c64" || dtype === "c128";
export const isSingle = (dtype: DType): boolean => dtype === "f32" || dtype === "c64";
export const isDType = (value: unknown): value is DType => DTYPES.includes(value as DType);

/** How many slots of the typed array one element takes. */
export const slotsOf = (dtype: DType): 1 | 2 => (isComplex(dtype) ? 2 : 1);
export const bytesOf = (dtype: DType): number =>
  dtype === "f64" || dtype === "c64" ? 8 : dtype === "c128" ? 16 : dtype === "bool" ? 1 : 4;
export const epsilonOf = (dtype: DType): number => (isSingle(dtype) ? 2 ** -23 : 2 ** -52);
