/** The numbers by which a level 5 MAT-file names things. From MathWorks' "MAT-File Format". */
import type { DType } from "../../core/dtype";

export const HEADER_BYTES = 128;

/** What a data element holds. Those in lower case are numbers, under NumPy's codes. */
export const TYPES = {
  i1: 1,
  u1: 2,
  i2: 3,
  u2: 4,
  i4: 5,
  u4: 6,
  f4: 7,
  f8: 9,
  i8: 12,
  u8: 13,
  ARRAY: 14,
  COMPRESSED: 15,
  UTF8: 16,
  UTF16: 17,
  UTF32: 18,
} as const;

/** What an array is to MATLAB, however its elements are stored. The classes from 6 to 15 are numbers. */
export const CLASSES = {
  cell: 1,
  struct: 2,
  object: 3,
  char: 4,
  sparse: 5,
  double: 6,
  single: 7,
  uint8: 9,
  int32: 12,
  uint64: 15,
  function: 16,
  opaque: 17,
} as const;

export const COMPLEX_FLAG = 0x800;
export const LOGICAL_FLAG = 0x200;

export function dtypeOfFlags(flags: number): DType {
  const isSingle = (flags & 0xff) === CLASSES.single;
  if (flags & COMPLEX_FLAG) return isSingle ? "c64" : "c128";
  if (flags & LOGICAL_FLAG) return "bool";
  return isSingle ? "f32" : (flags & 0xff) === CLASSES.int32 ? "i32" : "f64";
}
