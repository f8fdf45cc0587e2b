import { ARRAY_CLASSES, type FloatDType, isComplex } from "../core/dtype";
import { Storage, type Strided } from "../core/storage";
import { allocate, reachOf, isSize, liveData } from "../core/strided";
import { copyInto, zerosOf } from "../loops/copy";

export type FloatArray = Float32Array | Float64Array;

const isWhole = Number.isInteger;

/** A strided view of floating-point elements, as the back ends take it. It lasts for one operation. */
export class Block implements Strided {
  /** Slots of `data` that one element takes. */
  readonly slots: 1 | 2;

  private constructor(
    readonly storage: Storage,
    readonly data: FloatArray,
    readonly dtype: FloatDType,
    readonly offset: number,
    readonly rows: number,
    readonly cols: number,
    readonly rowStride: number,
    readonly colStride: number,
    /** The elements read as their conjugates. Such a block is never written to, nor used as a plain `Strided`. */
    readonly conjugated: boolean,
  ) {
    this.slots = isComplex(dtype) ? 2 : 1;
  }

  /** The same elements as `source`, whose element type must be floating. */
  static of(source: Strided): Block {
    if (source instanceof Block) return source;
    const { storage, dtype, offset, rows, cols, rowStride, colStride } = source;
    const data = liveData(source) as FloatArray;
    return new Block(storage, data, dtype as FloatDType, offset, rows, cols, rowStride, colStride, false);
  }

  /** A column-major part of a typed array. `offset` and `leading` count elements, not slots. */
  static over(data: FloatArray, dtype: FloatDType, offset: number, rows: number, cols: number, leading: number): Block {
    return new Block(new Storage(data, false), data, dtype, offset, rows, cols, 1, leading, false);
  }

  /** A new column-major block of zeros. */
  static zeros(dtype: FloatDType, rows: number, cols: number): Block {
    return Block.allocate(dtype, rows, cols, true);
  }

  /** A new column-major block that holds stale bytes. */
  static blank(dtype: FloatDType, rows: number, cols: number): Block {
    return Block.allocate(dtype, rows, cols, false);
  }

  /** A new column-major block with ones on its diagonal. */
  static identity(dtype: FloatDType, rows: number, cols: number = rows): Block {
    const block = Block.zeros(dtype, rows, cols);
    for (let i = Math.min(rows, cols) - 1; i >= 0; i--) block.set(i, i, 1, 0);
    return block;
  }

  /** A column-major copy of `source`, converted to `dtype`. */
  static copyOf(source: Strided, dtype: FloatDType): Block {
    const copy = Block.blank(dtype, source.rows, source.cols);
    copyInto(copy, source);
    if (source instanceof Block && source.conjugated) {
      for (let k = 0, at = copy.slot(0, 0) + 1; k < copy.rows * copy.cols; k++, at += 2) copy.data[at] *= -1;
    }
    return copy;
  }

  /** `source` with the element type `dtype`: itself if it has that already, and otherwise a copy. */
  static as(source: Strided, dtype: FloatDType): Block {
    return source.dtype === dtype ? Block.of(source) : Block.copyOf(source, dtype);
  }

  private static allocate(dtype: FloatDType, rows: number, cols: number, zeroed: boolean): Block {
    const { storage, offset } = zeroed ? zerosOf(dtype, rows, cols) : allocate(dtype, rows, cols, false);
    return new Block(storage, storage.data as FloatArray, dtype, offset, rows, cols, 1, rows, false);
  }

  get T(): Block {
    return this.view(this.offset, this.cols, this.rows, this.colStride, this.rowStride, this.conjugated);
  }

  get H(): Block {
    return this.T.conj();
  }

  /** The same columns, from the last to the first. */
  get mirrored(): Block {
    const offset = this.offset + Math.max(this.cols - 1, 0) * this.colStride;
    return this.view(offset, this.rows, this.cols, this.rowStride, -this.colStride, this.conjugated);
  }

  conj(): Block {
    if (this.slots === 1) return this;
    return this.view(this.offset, this.rows, this.cols, this.rowStride, this.colStride, !this.conjugated);
  }

  sub(row: number, col: number, rows: number, cols: number): Block {
    const offset = this.offset + row * this.rowStride + col * this.colStride;
    return this.view(offset, rows, cols, this.rowStride, this.colStride, this.conjugated);
  }

  /** Everything from element (row, col) to the bottom right. */
  corner(row: number, col: number): Block {
    return this.sub(row, col, this.rows - row, this.cols - col);
  }

  /** Column `j`, from row `start` down. */
  col(j: number, start: number = 0): Block {
    return this.sub(start, j, this.rows - start, 1);
  }

  /** Row `i`, from column `start` on, as a column. */
  row(i: number, start: number = 0): Block {
    const offset = this.offset + i * this.rowStride + start * this.colStride;
    return this.view(offset, this.cols - start, 1, this.colStride, this.rowStride, this.conjugated);
  }

  /** Where in `data` the real part of an element is. */
  slot(i: number, j: number): number {
    return (this.offset + i * this.rowStride + j * this.colStride) * this.slots;
  }

  re(i: number, j: number): number {
    return this.data[this.slot(i, j)];
  }

  im(i: number, j: number): number {
    return this.slots === 1 ? 0 : this.data[this.slot(i, j) + 1] * this.imaginarySign;
  }

  abs(i: number, j: number): number {
    return this.slots === 1 ? Math.abs(this.re(i, j)) : Math.hypot(this.re(i, j), this.im(i, j));
  }

  /** |re| + |im|: within √2 of the modulus, and cheaper. */
  abs1(i: number, j: number): number {
    return Math.abs(this.re(i, j)) + Math.abs(this.im(i, j));
  }

  /** A real block ignores `im`. */
  set(i: number, j: number, re: number, im: number): void {
    const at = this.slot(i, j);
    this.data[at] = re;
    if (this.slots === 2) this.data[at + 1] = im;
  }

  /** What a stored imaginary part must be multiplied by. */
  get imaginarySign(): number {
    return this.conjugated ? -1 : 1;
  }

  get isEmpty(): boolean {
    return this.rows === 0 || this.cols === 0;
  }

  /** The distance between columns if BLAS can read the block as column-major, and otherwise 0. */
  get leading(): number {
    if (this.rows > 1 && this.rowStride !== 1) return 0;
    if (this.cols <= 1) return Math.max(this.rows, 1);
    return this.colStride >= this.rows ? this.colStride : 0;
  }

  /** Throws unless the block has this element type and shape, and lies wholly inside its array. */
  expect(dtype: FloatDType, rows: number, cols: number): void {
    if (this.dtype !== dtype || this.rows !== rows || this.cols !== cols) {
      throw new RangeError(
        `Expected a ${rows}×${cols} block of ${dtype}, not ${this.rows}×${this.cols} of ${this.dtype}.`,
      );
    }
    const [first, last] = reachOf(this);
    const whole =
      isWhole(this.offset) && isSize(rows) && isSize(cols) && isWhole(this.rowStride) && isWhole(this.colStride);
    const inside = this.isEmpty || (first >= 0 && (last + 1) * this.slots <= this.data.length);
    if (!whole || !inside || !(this.data instanceof ARRAY_CLASSES[dtype])) {
      throw new RangeError(`A ${rows}×${cols} block of ${dtype} at ${this.offset} does not fit its array.`);
    }
  }

  private view(offset: number, rows: number, cols: number, down: number, across: number, conjugated: boolean): Block {
    return new Block(this.storage, this.data, this.dtype, offset, rows, cols, down, across, conjugated);
  }
}
