import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { matrix, readBinary, readNpy, writeBinary } from "../../../src";
import { runPython } from "../../support/python";
import { parseErrorOf, useScratch } from "./scratch";

const { folder, path, save, warnings } = useScratch();
const REAL_TYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "g"];
const ROWS = [
  [0, 1, 2],
  [100, 64, 127],
];

beforeAll(() => {
  const program = `
import numpy as np
from numpy.lib.format import write_array
rows = np.array(${JSON.stringify(ROWS)})
for code in ${JSON.stringify([...REAL_TYPES, "?", "c8", "c16", "G"])}:
    values = rows - 0.5j if np.dtype(code).kind == "c" else rows
    for version, (end, order) in enumerate([("<", "C"), (">", "C"), (">", "F")], 1):
        with open(f"{np.dtype(code).num}-{version}.npy", "wb") as file:
            write_array(file, values.astype(end + code, order=order), version=(version, 0))
    print(code, np.dtype(code).num)
np.save("line.npy", np.array([-2**63, 2**53, -7]))
np.save("scalar.npy", 2.5)
np.save("empty.npy", np.zeros((0, 3)))
np.save("halves.npy", np.array([2.0**-24, -65504, np.inf, np.nan, -0.0], "f2"))
np.save("long.npy", np.array([0.1, -1e300, 5e-324, -np.inf, np.nan, 0], "g"))
np.save("inexact.npy", np.array([[1, 2], [3, 2**53 + 1]]))
np.save("unsigned.npy", np.array([2**64 - 1], "u8"))
np.save("objects.npy", np.array([{}, None]))
np.save("records.npy", np.zeros(2, [("a", "f8")]))
np.save("text.npy", np.array(["a"]))
np.save("cube.npy", np.zeros((2, 3, 4)))
np.savez("archive.npz", a=rows)
`;
  for (const line of runPython(program, { cwd: folder }).trim().split(/\r?\n/))
    numbers.set(...(line.split(" ") as [string, string]));
});
/** Files go by NumPy's type number, since some file systems cannot tell "g" from "G". */
const numbers = new Map<string, string>();
const filesOf = (code: string) => [1, 2, 3].map((version) => path(`${numbers.get(code)}-${version}.npy`));

function npy(fields: string, data: Uint8Array = Buffer.alloc(0)) {
  return save(
    Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(fields.length)}\x00${fields}`, "latin1"), data]),
  );
}

describe("readNpy", () => {
  it.each(REAL_TYPES)("reads %s in every version, byte order and memory order", (code) => {
    for (const file of filesOf(code)) {
      expect(readNpy(file).toArray()).toEqual(ROWS);
      expect(readNpy(file, { dtype: "i32" }).toArray()).toEqual(ROWS);
      expect(readNpy(file, { dtype: "c64" }).get(1, 2)).toEqual({ re: 127, im: 0 });
    }
  });

  it.each(["c8", "c16", "G"])("reads %s as complex only", (code) => {
    for (const file of filesOf(code)) {
      expect(readNpy(file, { dtype: "c128" }).toArray()).toEqual(
        ROWS.map((row) => row.map((re) => ({ re, im: -0.5 }))),
      );
      expect(parseErrorOf(() => readNpy(file)).message).toMatch(/complex numbers. Pass \{ dtype/);
    }
  });

  it("reads masks", () => {
    expect(readNpy(filesOf("?")[2], { dtype: "bool" }).row(0).toArray()).toEqual([false, true, true]);
  });

  it.each([
    ["line", [-(2 ** 63), 2 ** 53, -7]],
    ["scalar", [2.5]],
    ["halves", [2 ** -24, -65504, Infinity, NaN, -0]],
    ["long", [0.1, -1e300, 5e-324, -Infinity, NaN, 0]],
  ])("reads %s.npy as one column", (name, values) => {
    expect(readNpy(path(`${name}.npy`)).toArray()).toEqual(values.map((value) => [value]));
  });

  it("keeps the shape of an empty array", () => {
    expect(readNpy(path("empty.npy")).shape).toEqual([0, 3]);
  });

  it("reads long doubles from other processors, and Python 2's header", () => {
    const quadruples = Buffer.from("3fff8000".padEnd(32, "0") + "c000".padEnd(32, "0"), "hex");
    const file = npy(`{"shape": (2L,), "fortran_order": False, "descr": ">f16"}`, quadruples);
    expect(readNpy(file).toArray()).toEqual([[1.5], [-2]]);
  });

  it.each([
    ["inexact.npy", /9007199254740993 at \[1, 1\].*exactly/],
    ["unsigned.npy", /18446744073709551615/],
    ["objects.npy", /pickled/],
    ["records.npy", /named fields/],
    ["text.npy", /"<U1", which are not numbers/],
    ["cube.npy", /shape \(2, 3, 4\).*dimensions: 3/],
    ["archive.npz", /\.npz archive. Use readNpz/],
  ])("refuses %s", (name, message) => {
    expect(parseErrorOf(() => readNpy(path(name))).message).toMatch(message);
  });

  it("gives lists of matrices for more dimensions", () => {
    expect(readNpy(path("cube.npy"), { dimensions: 3 }).map((page) => page.shape)).toEqual([
      [3, 4],
      [3, 4],
    ]);
  });

  it("does not take the padding of Intel's long doubles for data", () => {
    const padded = (numbers: string[]) =>
      npy(
        `{'descr': '<f16', 'fortran_order': False, 'shape': (${numbers.length},)}`,
        Buffer.from(numbers.map((bits) => `${bits}12345678${"00c0"}`).join(""), "hex"),
      );
    const [zero, one] = ["00".repeat(10), "0000000000000080ff3f"];
    expect([
      readNpy(padded([zero, zero, zero, one]))
        .toArray()
        .flat(),
      warnings,
    ]).toEqual([[0, 0, 0, 1], []]);
    readNpy(padded([zero, zero]));
    expect(warnings).toEqual([expect.stringContaining("they are all zeros")]);
  });

  it("refuses to narrow a value", () => {
    expect(parseErrorOf(() => readNpy(path("scalar.npy"), { dtype: "i32" })).message).toMatch(/2.5.*32-bit integer/);
  });

  it("refuses a header that claims too much, and a file cut at any place", () => {
    const claim = npy("{'descr': '<f8', 'fortran_order': False, 'shape': (40000, 40000)}");
    expect(parseErrorOf(() => readNpy(claim)).message).toContain("take 12800000000 bytes, but it has 0");
    const whole = readFileSync(filesOf("f8")[0]);
    for (let length = 6; length < whole.length; length++) {
      expect(parseErrorOf(() => readNpy(save(whole.subarray(0, length)))).message).toContain("cut short");
    }
  });

  it("warns of bytes after the array", () => {
    readNpy(save(Buffer.concat([readFileSync(path("scalar.npy")), Buffer.alloc(5)])));
    expect(warnings).toEqual([expect.stringContaining("5 bytes")]);
  });
});

describe("raw binary", () => {
  it.each([
    [{}, "01000000020000000300000004000000"],
    [{ byteOrder: "big" }, "00000001000000020000000300000004"],
    [{ order: "col" }, "01000000030000000200000004000000"],
  ] as const)("is written and read with %j", (options, hex) => {
    const A = matrix(
      [
        [1, 2],
        [3, 4],
      ],
      "i32",
    );
    writeBinary(path("raw"), A, options);
    expect(readFileSync(path("raw"), "hex")).toBe(hex);
    expect(readBinary(path("raw"), { ...options, dtype: "i32", cols: 2 }).equals(A)).toBe(true);
  });

  it("refuses a file that describes itself, unless told to read its bytes", () => {
    expect(parseErrorOf(() => readBinary(path("scalar.npy"))).message).toMatch(/Use readNpy.*offset: 0/);
    expect(readBinary(path("scalar.npy"), { offset: 128 }).toArray()).toEqual([[2.5]]);
  });

  it("converts from the stored type, after an offset", () => {
    const file = save(Buffer.from("aafffe0100bb", "hex"));
    const options = { stored: "i16", byteOrder: "big", offset: 1, rows: 1, cols: 2 } as const;
    expect(readBinary(file, options).toArray()).toEqual([[-2, 256]]);
  });

  it.each([
    [{ rows: 2, cols: 2 }, /cut short/],
    [{ rows: 1, cols: 2 }, /has 24 bytes, but 1×2 elements of "f64" take 16/],
    [{ cols: 2 }, /no whole number of rows of 2/],
    [{ offset: 25 }, /fewer than the offset/],
  ])("refuses a length that does not fit %j", (options, message) => {
    expect(parseErrorOf(() => readBinary(save(Buffer.alloc(24)), options)).message).toMatch(message);
  });
});
