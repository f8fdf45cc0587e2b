/** The sparse kernels in C. Each gives, to the last bit, what the loop in JavaScript beside its call gives. */
import { type DType, slotsOf } from "../../core/dtype";
import type { Macros } from "../../loops/native/c-source";
import { compiledKernel } from "../../loops/native/kernel";
import type { Tiering } from "../../loops/native/tiering";
import type { NativeFunction } from "../../loops/native/toolchain";

const C_TYPES = { bool: "unsigned char", i32: "int", f32: "float", f64: "double", c64: "float", c128: "double" };

/** The function for an element type, once the calls so far, with this one of about `work` steps, repay compiling it. */
export type Kernel = (dtype: DType, work: number) => NativeFunction | undefined;

/** `types` has a letter for each argument: i for an int, d for a double, and p for a typed array. */
function kernel(file: string, name: string, types: string, macros: Macros = {}): Kernel {
  const tiers: Partial<Record<DType, Tiering<NativeFunction>>> = {};
  return (dtype, work) => {
    if (!tiers[dtype]) {
      const parameters = Array.from(types, (letter) => ({ i: "int", d: "double" })[letter] ?? "void *").join(", ");
      const typed = { ...macros, REAL: C_TYPES[dtype], SLOTS: slotsOf(dtype) };
      tiers[dtype] = compiledKernel(`sparse/native/${file}`, `int ${name}(${parameters})`, typed);
    }
    return tiers[dtype].whenWorthIt(work);
  };
}

export const NATIVE = {
  transpose: kernel("regroup.c", "transpose", "iiippppppp"),
  groupByRow: kernel("regroup.c", "group_by_row", "iipppppp"),
  sortRows: kernel("regroup.c", "sort_rows", "iipppp"),
  gatherRows: kernel("regroup.c", "gather_rows", "ippppppp"),
  siftColumns: kernel("regroup.c", "sift_columns", "iippppppp"),
  kronecker: kernel("kronecker.c", "kronecker", "iiippppppppp"),
  appendToRows: kernel("regroup.c", "append_to_rows", "iipppppp"),
  countNonZeros: kernel("dense.c", "count_non_zeros", "ip"),
  dropZeros: kernel("dense.c", "drop_zeros", "ipppppp"),
  countInRows: kernel("dense.c", "count_in_rows", "iiiipp"),
  compressRows: kernel("dense.c", "compress_rows", "iiiipppp"),
  expandRows: kernel("dense.c", "expand_rows", "iipppp"),
  copyDiagonal: kernel("dense.c", "copy_diagonal", "ipppp"),
  placeDiagonal: kernel("diagonals.c", "place_diagonal", "iiiipppp"),
  add: kernel("merge.c", "merge", "iippppppppp", { OPERATOR: "+", KEEPS_LONE_ENTRIES: 1 }),
  sub: kernel("merge.c", "merge", "iippppppppp", { OPERATOR: "-", KEEPS_LONE_ENTRIES: 1 }),
  mulEach: kernel("merge.c", "merge", "iippppppppp", { OPERATOR: "*", KEEPS_LONE_ENTRIES: 0 }),
  timesDense: kernel("dense-product.c", "times_dense", "iippppp"),
  sumRows: kernel("dense-product.c", "sum_rows", "idppp"),
  sumColumns: kernel("dense-product.c", "sum_columns", "ippp"),
  countProduct: kernel("sparse-product.c", "count_product", "iiipppppp"),
  fillProduct: kernel("sparse-product.c", "fill_product", "iiippppppppppp"),
  residual: kernel("residual.c", "residual", "iddppppppp"),
  solveFronts: kernel("fronts.c", "solve_fronts", "ipppppppppp"),
} as const;

/** Into how many runs of rows to split a job whose parts each need scratch of their own, or leave a gap behind. */
export const partsFor = (work: number): number => (work < 2 ** 15 ? 1 : 4);

/** The first row of one of those runs. The C divides them alike. */
export const partStart = (rows: number, parts: number, part: number): number => Math.floor((rows * part) / parts);
