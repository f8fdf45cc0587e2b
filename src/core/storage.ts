import type { DType, ElementArray } from "./dtype";
import { freeBuffer, recycle } from "./memory";

/** The memory that a value and all its views share. */
export class Storage {
  disposed = false;
  /** The length that `data` must have. It is shorter once disposed of, or if a wrapped buffer was detached or shrunk. */
  slots: number;

  constructor(
    public data: ElementArray,
    /** Only a buffer that nothing else uses may be freed on disposal. */
    readonly ownsBuffer: boolean,
  ) {
    this.slots = data.length;
  }

  dispose(): void {
    if (this.disposed) return;
    const data = this.revoke();
    if (this.ownsBuffer) freeBuffer(data);
  }

  /** As `dispose`, for a temporary whose typed array nothing else has seen. */
  release(): void {
    if (this.ownsBuffer && !this.disposed) recycle(this.revoke());
  }

  /** Takes the memory away from every value that shares it, and gives it. */
  revoke(): ElementArray {
    const { data } = this;
    this.disposed = true;
    this.slots = 1;
    this.data = data.slice(0, 0);
    return data;
  }
}

/**
 * Elements laid out in a typed array. Element (i, j) is number `offset + i * rowStride + j * colStride`; a complex one
 * takes the two slots from twice that number. Strides may be zero or negative. A vector is one column.
 * `Matrix` and `Vector` satisfy this interface, so everything below them is written against it.
 */
export interface Strided {
  readonly storage: Storage;
  readonly dtype: DType;
  readonly offset: number;
  readonly rows: number;
  readonly cols: number;
  readonly rowStride: number;
  readonly colStride: number;
}
