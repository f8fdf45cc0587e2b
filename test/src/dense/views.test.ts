import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  arange,
  complex,
  DimensionError,
  IndexError,
  Matrix,
  matrix,
  ones,
  ReadOnlyError,
  RevokedError,
  sum,
  Vector,
  vector,
  zeros,
} from "../../../src";
import { anyMatrices, SEEDED, snapshot } from "../../support/arrays";

const counting = (rows, cols) => arange(rows * cols).reshape(rows, cols);

/** A `count`-long range within `size`, forwards or backwards. */
const ranges = (size, count) =>
  fc
    .tuple(fc.constantFrom(1, 2, -1, -2), fc.nat(size - 2 * count))
    .map(([step, low]): any => (step > 0 ? [low, low + step * count, step] : [low - step * count - 1, low - 1, step]));
const windows = (size, count) => fc.tuple(ranges(size, count), ranges(size, count), fc.boolean());
const windowOf = (A, [rows, cols, flip]) => (flip ? A.slice(rows, cols).T : A.slice(rows, cols));

describe("views", () => {
  test("read the elements that their indices name, in every layout and element type", () => {
    fc.assert(
      fc.property(anyMatrices(), (A) => {
        const rows = A.toArray();
        expect(A.T.T.toArray()).toEqual(rows);
        expect(A.slice([A.rows - 1, -1, -1]).toArray()).toEqual(rows.toReversed());
        expect(A.reshape(A.size).toArray()).toEqual(rows.flat());
        expect(A.diag().toArray()).toEqual(rows.flatMap((row, i) => row.slice(i, i + 1)));
        for (let j = 0; j < A.cols; j++) expect(A.col(j).toArray()).toEqual(rows.map((row) => row[j]));
        if (A.size > 0) expect(A.at(-1, -1)).toEqual(rows.at(-1).at(-1));
        if (A.rows > 1) expect(A.takeRows([1, 1, 0]).toArray()).toEqual([rows[1], rows[1], rows[0]]);
      }),
      SEEDED,
    );
  });

  test("assign acts as if the source were copied first, and sharesMemory is exact", () => {
    fc.assert(
      fc.property(windows(8, 3), windows(8, 3), (to, from) => {
        const [A, expected] = [counting(8, 8), counting(8, 8)];
        const [target, source] = [windowOf(A, to), windowOf(A, from)];
        const shared = target
          .toArray()
          .flat()
          .some((x) => source.toArray().flat().includes(x));
        expect(target.sharesMemory(source)).toBe(shared);
        windowOf(expected, to).assign(source.copy());
        target.assign(source);
        expect(snapshot(A)).toEqual(snapshot(expected));
      }),
      SEEDED,
    );
  });

  test("overlap is seen between separately wrapped arrays", () => {
    const raw = Float64Array.of(1, 2, 3, 4);
    Vector.wrap(raw.subarray(1)).assign(Vector.wrap(raw.subarray(0, 3)));
    expect([...raw]).toEqual([1, 1, 2, 3]);
  });

  test("keep column names only for whole columns", () => {
    const A = counting(2, 3).withColumnNames(["a", "b", "c"]);
    expect(A.block(0, 1, 1, 2).columnNames).toEqual(["b", "c"]);
    expect(A.slice([0, 2], [2, -1, -2]).columnNames).toEqual(["c", "a"]);
    expect(A.takeCols([1]).copy().columnNames).toEqual(["b"]);
    expect(A.T.columnNames).toBeUndefined();
    expect(A.col("c").toArray()).toEqual([2, 5]);
    expect(() => A.col("d")).toThrow(/no column named "d". The names are a, b, c/);
  });

  test("a mask picks elements, and must be as long as they are", () => {
    const v = vector([5, -1, 7]);
    expect(v.take(v.gt(0)).toArray()).toEqual([5, 7]);
    expect(() => v.take(vector([true]))).toThrow(DimensionError);
    expect(() => v.take([3])).toThrow(IndexError);
  });
});

test.each([
  [(A) => A.get(0, 4), "Column 4 is outside a 3×4 matrix: the last is 3."],
  [(A) => A.get(-1, 0), "Row -1 is outside a 3×4 matrix: indices start at 0. To count from the end"],
  [(A) => A.get(0.5, 0), "Row 0.5 of a 3×4 matrix is not a whole number."],
  [(A) => A.get(0, undefined), "An index of a 3×4 matrix is a number, a range, a list or a mask, not undefined."],
  [(A) => A.get(0, 0, 0), "An element of a 3×4 matrix has 2 indices, not 3."],
  [(A) => A.set(3, 0, 1), "Row 3 is outside a 3×4 matrix: the last is 2."],
  [(A) => A.at(-4, 0), "Row -4 is outside a 3×4 matrix: the first is -3."],
  [(A) => A.row(0).get(NaN), "Index NaN of a vector of 4 is not a whole number."],
  [(A) => A.block(2, 0, 2, 2), "A block of 2×2 at (2, 0) does not fit in a 3×4 matrix."],
  [(A) => A.slice([0, 4]), "The slice [0, 4] is outside the rows of a 3×4 matrix"],
  [(A) => A.slice([0, 2, 0]), "a step that is not 0"],
])("each index is checked on its own: %s", (misuse, message) => {
  expect(() => misuse(zeros(3, 4))).toThrow(
    expect.objectContaining({ name: "IndexError", message: expect.stringContaining(message) }),
  );
});

test("nothing narrows implicitly, and a refused write changes nothing", () => {
  const k: any = vector([1, 2], "i32");
  const misuses = [
    () => k.set(0, 0.5),
    () => k.set(0, 2 ** 31),
    () => k.fill(NaN),
    () => k.assign(ones(2)),
    () => k.set(0, complex(1)),
  ];
  for (const misuse of misuses)
    expect(misuse).toThrow(expect.objectContaining({ name: "DTypeError", message: expect.stringContaining("astype") }));
  expect(() => k.assign(zeros(3, "i32"))).toThrow(DimensionError);
  expect(() => k.set(0, "3")).toThrow(TypeError);
  expect(k.toArray()).toEqual([1, 2]);
  expect(zeros(1, "f32").fill(0.1).get(0)).toBe(Math.fround(0.1));
});

test("astype narrows on request, but never invents an integer", () => {
  expect(vector([1.9, -1.9]).astype("i32").toArray()).toEqual([1, -1]);
  expect(
    vector([complex(0, 2), 0])
      .astype("bool")
      .toArray(),
  ).toEqual([true, false]);
  expect(() => vector([1, NaN]).astype("i32")).toThrow(/Cannot convert NaN to i32/);
  expect(() => vector([3e9]).astype("i32")).toThrow(/Cannot convert 3000000000 to i32/);
  expect(() => vector([1]).astype("f16" as any)).toThrow(/must be one of/);
});

test("read-only views refuse every write, and pass that on to their own views", () => {
  const A = ones(2, 2);
  const frozen = A.readonly();
  const writes = [
    () => frozen.set(0, 0, 2),
    () => frozen.T.fill(0),
    () => frozen.row(0).set(0, 2),
    () => frozen.set(0, ones(2)),
    () => ones(2).repeatRows(2).assign(A),
    () => frozen.dispose(),
  ];
  for (const write of writes) expect(write).toThrow(ReadOnlyError);
  A.set(0, 0, 5);
  expect(frozen.copy().fill(frozen.get(0, 0)).get(1, 1)).toBe(5);
});

describe("revoked memory", () => {
  const uses = [
    (A) => A.get(0, 0),
    (A) => A.set(0, 0, 1),
    (A) => A.add(A),
    (A) => A.mul(A),
    (A) => A.T,
    (A) => sum(A),
    (A) => A.copy(),
    (A) => A.toArray(),
    (A) => A.equals(A),
    (A) => A.fill(0),
  ];

  test.each([2, 300])("dispose revokes every view of a %i² matrix, and nothing else", (size) => {
    const [A, neighbour] = [ones(size, size), ones(size, size)];
    const view = A.T;
    A.dispose();
    A.dispose();
    for (const use of uses) expect(() => use(view)).toThrow(RevokedError);
    expect(sum(neighbour)).toBe(size * size);
  });

  test("dispose detaches a large buffer, but leaves a wrapped one alone", () => {
    const [A, raw] = [ones(300, 300), new Float64Array(90_000)];
    const { buffer } = A.storage.data;
    A[Symbol.dispose]();
    Matrix.wrap(raw, 300, 300).dispose();
    expect([buffer.byteLength, raw.length]).toEqual([0, 90_000]);
  });

  test("a wrapped array that is detached or shrunk is never read", () => {
    const resizable = new (ArrayBuffer as any)(8 * 90_000, { maxByteLength: 8 * 90_000 });
    const raw = new Float64Array(90_000);
    const wrapped = [Matrix.wrap(raw, 300, 300), Matrix.wrap(new Float64Array(resizable), 300, 300)];
    structuredClone(raw.buffer, { transfer: [raw.buffer] });
    resizable.resize(80);
    for (const A of wrapped) for (const use of uses) expect(() => use(A)).toThrow(RevokedError);
  });
});

test("wrap checks the array's class and true length", () => {
  class Boastful extends Float64Array {
    get length() {
      return 1e6;
    }
  }
  expect(() => Matrix.wrap(new Boastful(4), 1000, 1000)).toThrow(/Cannot wrap 4 numbers as 1000×1000/);
  expect(() => Matrix.wrap(new Uint8Array(4) as any, 2, 2)).toThrow(/not Uint8Array/);
  expect(() => Matrix.wrap([1] as any, 1, 1)).toThrow(/wrap needs a Float64Array/);
  expect(Matrix.wrap(Float32Array.of(1, 2), 1, 1, "c64").get(0, 0)).toEqual(complex(1, 2));
});

test("text is aligned, and a large value is shortened", () => {
  expect(
    String(
      matrix([
        [1, -2.5],
        [1 / 3, 1e-9],
      ]),
    ),
  ).toBe("[[       1, -2.5],\n [0.333333, 1e-9]]");
  expect(String(zeros(1, 1).withColumnNames([`a${"😀".repeat(50)}`]))).not.toMatch(/\p{Cs}/u);
  expect(String(zeros(1000, 1000)).split("\n")).toHaveLength(19);
  expect(() => (ones(2) as any) * 2).toThrow(/a vector of 2 as a plain number/);
});

test("untyped code finds the length that nested arrays would have", () => {
  const A: any = zeros(2, 3);
  expect([A.length, A.get(0).length]).toEqual([2, 3]);
});
