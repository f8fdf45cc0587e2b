import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { TileChecksums } from "../../../../kernel/runtime/display/checksums";
import { KeptValues } from "../../../../kernel/runtime/display/kept-values";
import { arange, Array2D, Matrix, ones, sparse, zeros } from "../../../../src";
import { type DenseSheet, tableOf, wholeArea } from "../../../../wire/sheet/sheet";
import { Summary } from "../../../../wire/sheet/summary";
import { ask, read, show } from "../../../support/grid";

const AS_STORED = { filters: [] };
const CORNER = { top: 0, left: 0, rows: 1, cols: 1 };

/** Too large to be copied. Element (i, j) is 2000i + j. */
function wrapped() {
  const data = new Float64Array(2000 * 2000).map((_, k) => k);
  return { data, A: Matrix.wrap(data, 2000, 2000) };
}

afterEach(() => vi.unstubAllEnvs());

test("a window is cut to the value, and follows a sort and a filter over all the rows", () => {
  const grid = show(arange(0, 2_000_000));
  expect(read(grid, [1_999_999, 0, 50, 50])).toEqual([[1_999_999]]);
  const filters = [{ col: 0, condition: { kind: "range", max: 1_500_000 } }];
  const arrangement = { sort: { col: 0, descending: true }, filters };
  expect(read(grid, [0, 0, 2, 1], arrangement)).toEqual([[1_500_000], [1_499_999]]);
  expect(ask({ action: "locate", id: grid.id, arrangement, row: 7 }).content.position).toBe(1_499_993);
  expect(ask({ action: "locate", id: grid.id, arrangement, row: 1_600_000 }).content.position).toBe(-1);
});

test("a summary of a huge area comes in slices", () => {
  const { id } = show(ones(4096).repeatRows(1e5));
  const area = { top: 0, left: 0, rows: 1e5, cols: 4096 };
  const { content, buffers } = ask({ action: "summary", id, arrangement: AS_STORED, area });
  expect(content.rowsDone).toBe(2048);
  expect(new Summary().addPacked(buffers[0]).re.value).toBe(2048 * 4096);
});

describe("old and new values never mix", () => {
  test("a copied value keeps what it showed", () => {
    const A = zeros(300, 300);
    const grid = show(A);
    A.fill(7);
    A.dispose();
    expect(read(grid, [299, 299, 1, 1])).toEqual([[0]]);
  });

  test("a watched value refuses whatever a write through its typed array has touched", () => {
    const { data, A } = wrapped();
    const grid = show(A.T);
    expect(read(grid, [1999, 1998, 1, 1])).toEqual([[3_997_999]]);
    data[3_997_999] = -1;
    expect(read(grid, [1999, 1998, 1, 1])).toBe("changed");
    expect(read(grid, [0, 0, 1, 1], { sort: { col: 1998, descending: false } })).toBe("changed");
    expect(read(grid, [0, 0, 1, 1], { filters: [{ condition: { kind: "nan" } }] })).toBe("changed");
    const area = { ...CORNER, rows: 2000, cols: 2000 };
    expect(ask({ action: "summary", id: grid.id, arrangement: AS_STORED, area }).content.status).toBe("changed");
    expect(read(grid, [1, 0, 1, 1])).toEqual([[1]]);
  });

  test("a watched value that is disposed of or detached says so", () => {
    for (const end of [({ A }) => A.dispose(), ({ data }) => structuredClone(data, { transfer: [data.buffer] })]) {
      const value = wrapped();
      const grid = show(value.A);
      end(value);
      expect(read(grid, [0, 0, 1, 1])).toBe("disposed");
    }
  });

  test("checksums see a write to any one element of any view, and to nothing else", () => {
    const size = fc.constantFrom(1, 3, 70, 2100);
    const step = fc.constantFrom(1, 1, 2, -1, 0);
    fc.assert(
      fc.property(
        size,
        size,
        step,
        fc.boolean(),
        fc.boolean(),
        fc.nat(),
        (lines, length, stride, byCols, isComplex, k) => {
          fc.pre(lines * length < 200_000);
          const slots = isComplex ? 2 : 1;
          const pitch = 2 * length + 1;
          const values = new Float32Array(lines * pitch * slots);
          const [rows, cols, rowStride, colStride] = byCols
            ? [length, lines, stride, pitch]
            : [lines, length, pitch, stride];
          const offset = stride < 0 ? length - 1 : 0;
          const dtype = isComplex ? "c64" : "f32";
          const sheet: DenseSheet = { layout: "dense", dtype, values, offset, rows, cols, rowStride, colStride };
          const checksums = new TileChecksums(sheet);
          values[(pitch - 1) * slots] = 1;
          expect(checksums.matches(sheet, wholeArea(sheet))).toBe(true);
          const [top, left] = [k % rows, (k >> 8) % cols];
          values[(offset + top * rowStride + left * colStride + 1) * slots - 1] = -0;
          expect(checksums.matches(sheet, { ...CORNER, top, left })).toBe(false);
        },
      ),
      { seed: 6, numRuns: 150 },
    );
  });

  test("a sparse matrix is copied when small and watched when large", () => {
    for (const [rows, afterWrite] of [
      [50_000, [[3]]],
      [5_000_000, "changed"],
    ] as const) {
      const S = sparse(rows, 2, [[rows - 1, 1, 3]]);
      const grid = show(S);
      expect(read(grid, [rows - 1, 0, 1, 2])).toEqual([[undefined, 3]]);
      S.set(rows - 1, 1, 4);
      expect(read(grid, [rows - 1, 1, 1, 1])).toEqual(afterWrite);
    }
  });

  test("a table's objects are described as they were, and a large table notices a write", () => {
    const point = { x: 1 };
    const objects = show(new Array2D(20_000, 1, point));
    point.x = 2;
    expect(read(objects, [19_999, 0, 1, 1])).toEqual([[{ text: "{ x: 1 }" }]]);

    const table = new Array2D(1500, 1500, "a");
    const grid = show(table);
    expect(read(grid, [1499, 1499, 1, 1])).toEqual([["a"]]);
    table.set(0, 0, "b");
    expect(read(grid, [1499, 1499, 1, 1])).toBe("changed");
  });
});

describe("what the kernel keeps", () => {
  const sheet = tableOf(1, 1, [1]);
  const copy = (bytes: number) => ({ bytes, sheet });
  const watch = (bytes: number, target = {}) => ({ bytes, target, reader: { open: () => sheet } });
  const states = (kept: KeptValues, ids: string[]) =>
    ids.map((id) => kept.open(id)).map((value) => (typeof value === "string" ? value : "kept"));

  test("is released on request, and is unknown to another kernel", () => {
    const grid = show(zeros(300, 300));
    expect(new KeptValues().open(grid.id!)).toBe("restarted");
    ask({ action: "release", ids: [grid.id] });
    expect(read(grid, [0, 0, 1, 1])).toBe("released");
  });

  test("is bounded in bytes and in number, and the least recently used goes first", () => {
    const kept = new KeptValues({ bytes: 100, count: 3 });
    const [a, b] = [kept.keep(copy(40)), kept.keep(copy(40))];
    kept.open(a);
    const c = kept.keep(copy(40));
    expect(states(kept, [a, b, c])).toEqual(["kept", "released", "kept"]);
    const [d, e] = [kept.keep(watch(1)), kept.keep(watch(1000))];
    expect(states(kept, [a, c, d, e])).toEqual(["released", "kept", "kept", "kept"]);
  });

  test("does not grow with a loop that shows one large value after another", () => {
    const kept = new KeptValues({ bytes: 100, count: 1000 });
    const ids = Array.from({ length: 500 }, () => kept.keep(watch(1000)));
    expect(states(kept, ids).filter((state) => state === "kept")).toHaveLength(4);
  });

  test("includes an older watched value for as long as the user holds it", async () => {
    const kept = new KeptValues({ bytes: 100, count: 10 });
    const held = watch(1000);
    const id = kept.keep(held);
    await new Promise(setImmediate);
    kept.keep(watch(1000));
    expect(kept.open(id)).toEqual({ sheet, reader: held.reader });
  });
});

test.each([
  [{ version: 99 }, "different versions"],
  [{ action: "erase" }, "can ask for"],
  [{ area: { ...CORNER, top: -1 } }, "whole numbers"],
  [{ area: { ...CORNER, rows: 1e6, cols: 1e6 } }, "at most"],
  [{ arrangement: { filters: [], sort: { col: 1e6 } } }, "no column 1000000"],
  [{ arrangement: { filters: [{ condition: { kind: "nan" } }] } }, "Choose one column"],
])("the faulty request %j gets an error", (fault, message) => {
  const { id } = show(ones(4096).repeatRows(1e5));
  const { content } = ask({ action: "window", id, area: CORNER, arrangement: AS_STORED, ...fault });
  expect(content).toMatchObject({ status: "error", evalue: expect.stringContaining(message) });
});

test("behind a gateway, a reply has no binary part", () => {
  const query = { action: "window", id: show(ones(300, 300)).id, area: CORNER, arrangement: AS_STORED };
  const direct = ask(query);
  vi.stubEnv("KERNEL_GATEWAY", "1");
  const { content, buffers } = ask(query);
  expect(buffers).toEqual([]);
  expect(content.base64).toEqual(direct.buffers.map((bytes) => Buffer.from(bytes).toString("base64")));
});
