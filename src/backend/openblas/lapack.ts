/** The factorisations through LAPACK's Fortran interface, which every build has and which copies nothing. */
import { complexOf, type FloatDType, realOf } from "../../core/dtype";
import { MAX_SLOTS } from "../../core/memory";
import { copyInto } from "../../loops/copy";
import type {
  Backend,
  Completeness,
  GeneralEigen,
  HermitianEigen,
  PencilEigen,
  PivotedQrFactors,
  QrFactors,
  SingularFactors,
} from "../backend";
import { Block } from "../block";
import { upperTriangle } from "../elementary";
import { newDoubles, newIntegers, workspace } from "../workspace";
import { NativeBlas } from "./blas";
import { type LapackRoutine, pointerTo } from "./library";

/** An option's letter, an integer, or an array. */
type Argument = string | number | Block | Int32Array;

/** Workspace of this many elements is granted to any routine that asks. */
const SPARE_WORK = 2 ** 22;

/** Up to this many elements, asking a routine for its workspace is a real part of its time, so the answer is kept. */
const REMEMBERED_SIZE = 32 * 32;
const MOST_REMEMBERED = 1000;
const wishes = new Map<string, number>();
const keyOf = (argument: Argument): string | number => (typeof argument === "object" ? "" : argument);

/** Fortran takes even a number or a letter by its address. Each argument of a call has a place here. */
const integers = new Int32Array(new ArrayBuffer(4 * 24));
const letters = new Uint8Array(integers.buffer);
const addresses = Array.from(integers, (_, k) => integers.subarray(k));

/** A block stands for its address; this adds its leading dimension. */
const matrix = (block: Block): Argument[] => [block, block.leading];
const reals = (like: Block, count: number): Block => Block.blank(realOf(like.dtype) as FloatDType, count, 1);

function valuesOf(column: Block): Float64Array {
  const values = newDoubles(column.rows);
  for (let k = 0; k < column.rows; k++) values[k] = column.re(k, 0);
  return values;
}

export class NativeBackend extends NativeBlas implements Backend {
  getrf(a: Block): Int32Array {
    const pivots = newIntegers(Math.min(a.rows, a.cols));
    this.call("getrf", a, [a.rows, a.cols, ...matrix(a), pivots]);
    for (let k = 0; k < pivots.length; k++) pivots[k]--;
    return pivots;
  }

  potrf(a: Block): number {
    const failed = this.call("potrf", a, ["L", a.rows, ...matrix(a)]) - 1;
    // OpenBLAS takes a pivot that is NaN for a positive one.
    for (let k = 0; k < (failed < 0 ? a.rows : failed); k++) if (!(a.re(k, k) > 0)) return k;
    return failed;
  }

  qr(a: Block, completeness: Completeness): QrFactors {
    return this.unpackQr(a, this.geqrf(a), completeness);
  }

  pivotedQr(a: Block, completeness: Completeness): PivotedQrFactors {
    const tau = Block.blank(a.dtype, Math.min(a.rows, a.cols), 1);
    const order = newIntegers(a.cols);
    const more = a.slots === 1 ? [] : [reals(a, 2 * a.cols)];
    this.callWithWork("geqp3", a, [a.rows, a.cols, ...matrix(a), order, tau], more, 3 * a.cols + 1);
    return { ...this.unpackQr(a, tau, completeness), order: order.map((col) => col - 1) };
  }

  triangularize(a: Block, b: Block): void {
    const tau = this.geqrf(a);
    const adjoint = a.slots === 1 ? "T" : "C";
    this.callWithWork("unmqr", a, ["L", adjoint, b.rows, b.cols, a.cols, ...matrix(a), tau, ...matrix(b)], [], b.cols);
  }

  eigh(a: Block): HermitianEigen | undefined {
    const n = a.rows;
    const values = this.heevd("V", a, checkedWorkSize(a, 2 * n * n + 6 * n + 1));
    return values && { values, vectors: a };
  }

  hermitianValues(a: Block): Float64Array | undefined {
    return this.heevd("N", a, a.rows);
  }

  eig(a: Block): GeneralEigen | undefined {
    const vectors = Block.blank(a.dtype, a.rows, a.rows);
    const values = this.geev("V", a, vectors);
    return values && { values, vectors: a.slots === 1 ? unpackPairs(values, vectors) : vectors };
  }

  eigenvalues(a: Block): Block | undefined {
    return this.geev("N", a, Block.blank(a.dtype, 1, 1));
  }

  schur(a: Block): Block | undefined {
    const q = Block.blank(a.dtype, a.rows, a.rows);
    // The zeros stand for the arguments that only sorting uses.
    const leading = ["V", "N", 0, a.rows, ...matrix(a), 0, ...valueParts(a), ...matrix(q)];
    return this.callWithWork("gees", a, leading, a.slots === 1 ? [0] : [reals(a, a.rows), 0]) ? undefined : q;
  }

  pencilEig(a: Block, b: Block): PencilEigen | undefined {
    const n = a.rows;
    const [parts, betas, vectors] = [valueParts(a), Block.blank(a.dtype, n, 1), Block.blank(a.dtype, n, n)];
    const noLeftVectors = matrix(Block.blank(a.dtype, 1, 1));
    const leading = ["N", "V", n, ...matrix(a), ...matrix(b), ...parts, betas, ...noLeftVectors, ...matrix(vectors)];
    if (this.callWithWork("ggev", a, leading, a.slots === 1 ? [] : [reals(a, 8 * n)])) return undefined;
    const alphas = joined(parts);
    return { alphas, betas, vectors: a.slots === 1 ? unpackPairs(alphas, vectors) : vectors };
  }

  svd(a: Block, completeness: Completeness): SingularFactors | undefined {
    const size = Math.min(a.rows, a.cols);
    const isFull = completeness === "full";
    const u = Block.blank(a.dtype, a.rows, isFull ? a.rows : size);
    const vh = Block.blank(a.dtype, isFull ? a.cols : size, a.cols);
    const longer = Math.max(a.rows, a.cols);
    const realCount = Math.max(5 * size + 7, a.slots === 1 ? 0 : 2 * (longer + size) + 1) * size;
    const values = this.gesdd(isFull ? "A" : "S", a, u, vh, checkedWorkSize(a, realCount));
    return values && { u, values, v: a.slots === 1 ? vh.T : Block.copyOf(vh.H, a.dtype) };
  }

  singularValues(a: Block): Float64Array | undefined {
    const unused = Block.blank(a.dtype, 1, 1);
    return this.gesdd("N", a, unused, unused, 7 * Math.min(a.rows, a.cols));
  }

  private heevd(job: string, a: Block, realCount: number): Float64Array | undefined {
    const values = reals(a, a.rows);
    const indices = newIntegers(5 * a.rows + 3);
    const more = [...(a.slots === 1 ? [] : [reals(a, realCount), realCount]), indices, indices.length];
    return this.callWithWork("heevd", a, [job, "L", a.rows, ...matrix(a), values], more) ? undefined : valuesOf(values);
  }

  private geev(job: string, a: Block, vectors: Block): Block | undefined {
    const parts = valueParts(a);
    const noLeftVectors = matrix(Block.blank(a.dtype, 1, 1));
    const leading = ["N", job, a.rows, ...matrix(a), ...parts, ...noLeftVectors, ...matrix(vectors)];
    return this.callWithWork("geev", a, leading, a.slots === 1 ? [] : [reals(a, 2 * a.rows)])
      ? undefined
      : joined(parts);
  }

  private gesdd(job: string, a: Block, u: Block, vh: Block, realCount: number): Float64Array | undefined {
    const values = reals(a, Math.min(a.rows, a.cols));
    const leading = [job, a.rows, a.cols, ...matrix(a), values, ...matrix(u), ...matrix(vh)];
    const more = [...(a.slots === 1 ? [] : [reals(a, realCount)]), newIntegers(8 * values.rows)];
    return this.callWithWork("gesdd", a, leading, more) ? undefined : valuesOf(values);
  }

  /** Q and R from the reflectors and the triangle that A holds. */
  private unpackQr(a: Block, tau: Block, completeness: Completeness): QrFactors {
    const size = tau.rows;
    const cols = completeness === "full" ? a.rows : size;
    const r = upperTriangle(a, cols);
    const q = cols === a.cols ? a : Block.blank(a.dtype, a.rows, cols);
    if (q !== a) copyInto(q.sub(0, 0, a.rows, size), a.sub(0, 0, a.rows, size));
    this.callWithWork("ungqr", a, [q.rows, cols, size, ...matrix(q), tau]);
    return { q, r };
  }

  private geqrf(a: Block): Block {
    const tau = Block.blank(a.dtype, Math.min(a.rows, a.cols), 1);
    this.callWithWork("geqrf", a, [a.rows, a.cols, ...matrix(a), tau], [], a.cols);
    return tau;
  }

  /**
   * Calls a routine twice: to ask how much workspace it wants between `leading` and `trailing`, and then with that. Some
   * want many times the `least` that they can do with, which for a very wide matrix overflows or is not worth its memory.
   */
  private callWithWork(
    routine: LapackRoutine,
    a: Block,
    leading: Argument[],
    trailing: Argument[] = [],
    least?: number,
  ): number {
    const key = a.rows * a.cols <= REMEMBERED_SIZE && routine + a.dtype + [...leading, ...trailing].map(keyOf).join();
    let size = key && wishes.get(key);
    if (!size) {
      const answer = Block.zeros(a.dtype, 1, 1);
      this.call(routine, a, [...leading, answer, -1, ...trailing]);
      // In single precision the answer may have been rounded down.
      size = Math.ceil(answer.re(0, 0) * (1 + 2 ** -22));
      if (wishes.size >= MOST_REMEMBERED) wishes.clear();
      if (key) wishes.set(key, size);
    }
    if (least !== undefined) size = Math.max(least, Math.min(size, Math.max(a.rows * a.cols, SPARE_WORK)));
    checkedWorkSize(a, size);
    return this.call(routine, a, [...leading, workspace(a.dtype, size, 1), size, ...trailing]);
  }

  /** Adds the routine's last argument, `info`, and gives its value. */
  private call(routine: LapackRoutine, a: Block, given: Argument[]): number {
    const pointers = given.map((argument, k): unknown => {
      if (typeof argument === "object") return argument instanceof Block ? pointerTo(argument) : argument;
      if (typeof argument === "number") integers[k] = argument;
      else letters[4 * k] = argument.charCodeAt(0);
      return addresses[k];
    });
    pointers.push(addresses[given.length]);
    for (const argument of given) if (typeof argument === "string") pointers.push(1);
    this.library.lapack[a.dtype][routine](...pointers);
    const info = integers[given.length];
    if (info < 0) throw new Error(`LAPACK's ${routine} refused argument ${-info} for a ${a.rows}×${a.cols} matrix.`);
    return info;
  }
}

/** LAPACK works out its sizes in 32-bit integers, and would write past a workspace whose size had wrapped around. */
function checkedWorkSize(a: Block, size: number): number {
  if (size >= 1 && size <= MAX_SLOTS / a.slots) return size;
  throw new RangeError(`A ${a.rows}×${a.cols} matrix needs more workspace than LAPACK can index.`);
}

/** Room for eigenvalues. A real routine gives their real and imaginary parts apart. */
function valueParts(a: Block): Block[] {
  return Array.from({ length: a.slots === 1 ? 2 : 1 }, () => Block.blank(a.dtype, a.rows, 1));
}

function joined([re, im]: Block[]): Block {
  if (!im) return re;
  const values = Block.blank(complexOf(re.dtype), re.rows, 1);
  for (let k = 0; k < re.rows; k++) values.set(k, 0, re.re(k, 0), im.re(k, 0));
  return values;
}

/** A conjugate pair of vectors comes as two real columns: the real part, then the imaginary part of the first. */
function unpackPairs(values: Block, packed: Block): Block {
  const { rows: n, data: parts } = packed;
  const vectors = Block.blank(values.dtype, n, n);
  const { data } = vectors;
  for (let k = 0, to = vectors.slot(0, 0); k < n; k++) {
    const sign = Math.sign(values.im(k, 0));
    for (let from = packed.slot(0, sign < 0 ? k - 1 : k), end = from + n; from < end; from++) {
      data[to++] = parts[from];
      data[to++] = sign === 0 ? 0 : sign * parts[from + n];
    }
  }
  return vectors;
}
