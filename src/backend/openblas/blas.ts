/**
 * Products and triangular solves through CBLAS. Only a view that BLAS has no way to describe is copied. A result that lies
 * by rows is asked for as its transpose: on ARM64, some releases of OpenBLAS get row-major calls wrong in single precision.
 */
import { copyInto } from "../../loops/copy";
import type { Backend, Diagonal, Triangle } from "../backend";
import { Block, type FloatArray } from "../block";
import { clear } from "../elementary";
import { type Library, pointerTo } from "./library";

// CBLAS's enumerations.
const COLUMN_MAJOR = 102;
const AS_STORED = 111;
const TRANSPOSED = 112;
const ADJOINT = 113;
const UPPER = 121;
const LOWER = 122;
const DIAGONALS = { stored: 131, unit: 132 } as const;
const LEFT = 141;
const RIGHT = 142;

type Order = "columns" | "rows";

/** A matrix argument: what is in memory, and how to read it. */
interface Argument {
  readonly pointer: FloatArray;
  readonly form: number;
  readonly leading: number;
}

export class NativeBlas implements Pick<Backend, "gemm" | "herk" | "trsm"> {
  constructor(protected readonly library: Library) {}

  gemm(alpha: number, a: Block, b: Block, beta: number, c: Block): void {
    if (c.cols === 1) return this.gemv(alpha, a, b, beta, c);
    if (c.rows === 1) return this.gemv(alpha, b.T, a.T, beta, c.T);
    const order = orderOf(c);
    if (!order) return throughCopy(c, (copy) => this.gemm(alpha, a, b, beta, copy));
    if (order === "rows") return this.gemm(alpha, b.T, a.T, beta, c.T);
    const [left, right, result] = [argument(a, order), argument(b, order), argument(c, order)];
    // prettier-ignore
    this.library.blas[c.dtype].gemm(
      COLUMN_MAJOR, left.form, right.form, c.rows, c.cols, a.cols,
      scalar(alpha, c), left.pointer, left.leading, right.pointer, right.leading,
      scalar(beta, c), result.pointer, result.leading,
    );
  }

  herk(alpha: number, a: Block, beta: number, c: Block): void {
    const order = orderOf(c);
    if (!order) return throughCopy(c, (copy) => this.herk(alpha, a, beta, copy));
    let factor = argument(a, order);
    if (a.slots === 2 && factor.form === TRANSPOSED) factor = argument(copyIn(order, a), order);
    const result = argument(c, order);
    const turned = factor.form !== AS_STORED ? AS_STORED : a.slots === 2 ? ADJOINT : TRANSPOSED;
    const [triangle, form] = order === "columns" ? [LOWER, factor.form] : [UPPER, turned];
    // prettier-ignore
    this.library.blas[c.dtype].herk(
      COLUMN_MAJOR, triangle, form, c.rows, a.cols,
      alpha, factor.pointer, factor.leading, beta, result.pointer, result.leading,
    );
  }

  trsm(triangle: Triangle, diagonal: Diagonal, a: Block, b: Block): void {
    const order = orderOf(b);
    if (!order) return throughCopy(b, (copy) => this.trsm(triangle, diagonal, a, copy));
    const { trsm, trsv } = this.library.blas[b.dtype];
    const isTurned = order === "rows" && b.cols > 1;
    const { pointer, form, leading } = argument(a, isTurned ? "rows" : "columns");
    const isLower = (triangle === "lower") === (form === AS_STORED);
    const stored = isLower === isTurned ? UPPER : LOWER;
    if (b.cols === 1) {
      trsv(COLUMN_MAJOR, stored, form, DIAGONALS[diagonal], b.rows, pointer, leading, pointerTo(b), stepOf(b));
      return;
    }
    const result = argument(b, order);
    const [side, { rows, cols }] = isTurned ? [RIGHT, b.T] : [LEFT, b];
    // prettier-ignore
    trsm(
      COLUMN_MAJOR, side, stored, form, DIAGONALS[diagonal], rows, cols,
      scalar(1, b), pointer, leading, result.pointer, result.leading,
    );
  }

  private gemv(alpha: number, a: Block, x: Block, beta: number, y: Block): void {
    if (stepOf(y) < 1) return throughCopy(y, (copy) => this.gemv(alpha, a, x, beta, copy));
    if (stepOf(x) < 1 || x.conjugated) x = Block.copyOf(x, x.dtype);
    // Some versions multiply y by a zero beta, which keeps a stale NaN.
    if (beta === 0) clear(y);
    const { dtype } = y;
    if (a.rows === 1 && a.colStride > 0 && (dtype === "f32" || dtype === "f64")) {
      const product = this.library.dot[dtype](a.cols, pointerTo(a), a.colStride, pointerTo(x), stepOf(x));
      y.set(0, 0, alpha * product + beta * y.re(0, 0), 0);
      return;
    }
    const { pointer, form, leading } = argument(a, "columns");
    const stored = form === AS_STORED ? a : a.T;
    // prettier-ignore
    this.library.blas[dtype].gemv(
      COLUMN_MAJOR, form, stored.rows, stored.cols,
      scalar(alpha, y), pointer, leading, pointerTo(x), stepOf(x), scalar(beta || 1, y), pointerTo(y), stepOf(y),
    );
  }
}

function orderOf(result: Block): Order | undefined {
  if (result.leading) return "columns";
  return result.T.leading ? "rows" : undefined;
}

function argument(block: Block, order: Order): Argument {
  const columns = order === "columns" ? block : block.T;
  if (columns.leading && !block.conjugated) {
    return { pointer: pointerTo(block), form: AS_STORED, leading: columns.leading };
  }
  const { leading } = columns.T;
  if (leading) return { pointer: pointerTo(block), form: block.conjugated ? ADJOINT : TRANSPOSED, leading };
  return argument(copyIn(order, block), order);
}

function copyIn(order: Order, block: Block): Block {
  return order === "columns" ? Block.copyOf(block, block.dtype) : Block.copyOf(block.T, block.dtype).T;
}

function throughCopy(result: Block, write: (copy: Block) => void): void {
  const copy = Block.copyOf(result, result.dtype);
  write(copy);
  copyInto(result, copy);
}

const stepOf = (column: Block): number => (column.rows === 1 ? 1 : column.rowStride);

function scalar(value: number, like: Block): number | FloatArray {
  if (like.slots === 1) return value;
  return like.dtype === "c64" ? Float32Array.of(value, 0) : Float64Array.of(value, 0);
}
