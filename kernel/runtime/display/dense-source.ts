import { bytesOf } from "../../../src/core/dtype";
import type { Storage, Strided } from "../../../src/core/storage";
import { liveData } from "../../../src/core/strided";
import type { Area, Refusal } from "../../../wire/grid";
import { wellFormed } from "../../../wire/sheet/cell-text";
import { cut } from "../../../wire/sheet/cut";
import type { RowOrder } from "../../../wire/sheet/order";
import { type DenseSheet, wholeArea } from "../../../wire/sheet/sheet";
import { TileChecksums } from "./checksums";
import { type GridSource, MAX_COPIED_BYTES, type Reader, shapeText } from "./source";

/** A matrix or a vector. Throws `RevokedError` if its memory is gone. */
export function denseSource(value: Strided, isVector: boolean, names?: readonly string[]): GridSource {
  const { storage, dtype, offset, rows, cols, rowStride, colStride } = value;
  const layout = {
    layout: "dense",
    dtype,
    offset,
    rows,
    cols,
    rowStride,
    colStride,
    names: names?.map(wellFormed),
  } as const;
  const sheet = { ...layout, values: liveData(value) };
  const bytes = rows * cols * bytesOf(dtype);
  return {
    title: isVector ? `${rows}-vector of ${dtype}` : `${shapeText(rows, cols)} matrix of ${dtype}`,
    isVector,
    sheet,
    preserve: () =>
      bytes <= MAX_COPIED_BYTES
        ? { bytes, sheet: cut(sheet, wholeArea(sheet)) }
        : {
            bytes: storage.data.byteLength,
            target: storage,
            reader: new DenseReader(layout, new TileChecksums(sheet)),
          },
  };
}

class DenseReader implements Reader<Storage> {
  constructor(
    private readonly layout: Omit<DenseSheet, "values">,
    private readonly checksums: TileChecksums,
  ) {}

  open(storage: Storage): DenseSheet | Refusal {
    try {
      return { ...this.layout, values: liveData({ ...this.layout, storage }) };
    } catch {
      return "disposed";
    }
  }

  matches(sheet: DenseSheet, area: Area, order?: RowOrder): boolean {
    return this.checksums.matches(sheet, area, order);
  }
}
