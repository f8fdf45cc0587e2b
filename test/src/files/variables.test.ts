import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import * as g from "../../../src";
import { runPython } from "../../support/python";
import { parseErrorOf, useScratch } from "./scratch";

const { folder, path, save, warnings } = useScratch();
const sample = (name: string) => join(__dirname, "samples", name);

/** A value with its arrays spelled out, such as "f64 2×2 1,2,3,4". */
function plain(value: any): unknown {
  if (value instanceof g.SparseMatrix) return `sparse ${plain(value.toDense())}`;
  if (value instanceof g.Matrix || value instanceof g.Vector) {
    const shape = value instanceof g.Vector ? value.length : value.shape.join("×");
    return `${value.dtype} ${shape} ${value.toTypedArray().join()}`;
  }
  if (Array.isArray(value)) return value.map(plain);
  if (value === null || typeof value !== "object" || value instanceof g.Complex) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, plain(item)]));
}

const A = g.matrix([
  [1, 2, 3],
  [4, 5, 6],
]);
const ARRAYS = {
  A,
  view: A.T.astype("f32"),
  whole: A.astype("i32"),
  mask: A.gt(2),
  z: g.matrix([[g.complex(1, -2), g.complex(0.1, 3)]]),
  v: g.vector([1.5, -0.25]),
  x: 0.1,
  title: "Größe 🎯",
  none: g.zeros(0, 3),
};
const MAT = {
  ...ARRAYS,
  S: g.sparse(3, 2, [
    [2, 0, 5],
    [0, 1, 6],
  ]),
  r: { n: 1, inner: { s: "" } },
  c: [A, "two"],
};
const NPZ = { ...ARRAYS, cube: [A, A.mul(2)], labels: ["cat", "é"] };

beforeAll(() => {
  g.writeMat(path("ours.mat"), MAT);
  g.writeNpz(path("ours.npz"), NPZ);
  const program = `
import numpy as np, scipy.io, scipy.sparse, zipfile
A = np.array([[1., 2, 3], [4, 5, 6]])
S = scipy.sparse.csc_array([[0, 6.], [0, 0], [5, 0]])
old = dict(A=A, z=np.array([[1 - 2j, 3]]), x=2.5, s="héllo", S=S, Z=S * 1j, u=A.astype("u1"))
cube = np.arange(12.).reshape(2, 3, 2)
cells = np.empty((2, 2), object)
cells[:] = [[1., "two"], [3., None]]
cells[1, 1] = A
new = dict(old, f=A.astype("f4"), n=A.astype("i4"), mask=A > 2, M=S > 5, cube=cube, names=np.array(["ab", "cde"]), c=cells,
           r=dict(a=1., b=dict(c="deep")), p=np.array([(1.,), (2.,)], [("n", "f8")]), big=np.array([2**53 + 1]))
scipy.io.savemat("4.mat", old, format="4")
scipy.io.savemat("5.mat", new)
scipy.io.savemat("7.mat", new, do_compression=True)
arrays = dict(A=A, F=np.asfortranarray(A, ">f4"), v=np.arange(3), x=2.5, mask=A > 2, z=np.array([1 - 2j]), cube=cube,
              turned=np.asfortranarray(cube), labels=np.array(["cat", "é"]), raw=np.array(b"ab"), objects=np.array([{}]))
np.savez("plain.npz", **arrays)
np.savez_compressed("packed.npz", **arrays)
np.savez_compressed("small.npz", a=A, s=np.array(["ab"]))

ours = dict(A=A, view=A.T.astype("f4"), whole=A.astype("i4"), z=np.array([[1 - 2j, 0.1 + 3j]]), none=np.zeros((0, 3)))
m, n = scipy.io.loadmat("ours.mat"), np.load("ours.npz")
assert zipfile.ZipFile("ours.npz").testzip() is None
for name, value in ours.items():
    np.testing.assert_array_equal(m[name], value, strict=True)
    np.testing.assert_array_equal(n[name], value, strict=True)
np.testing.assert_array_equal(n["mask"], A > 2, strict=True)
np.testing.assert_array_equal(n["cube"], [A, 2 * A])
assert (n["v"].tolist(), n["x"].tolist(), n["title"], n["labels"].tolist()) == ([1.5, -0.25], 0.1, "Größe 🎯", ["cat", "é"])
assert (m["v"].tolist(), m["x"].tolist(), m["title"][0], m["c"][0, 1][0]) == ([[1.5], [-0.25]], [[0.1]], "Größe 🎯", "two")
assert (m["mask"] == (A > 2)).all() and (m["S"] != S).nnz == 0 and m["r"]["n"][0, 0] == 1 and (m["c"][0, 0] == A).all()
`;
  runPython(program, { cwd: folder });
});

const CUBE = ["f64 3×2 0,1,2,3,4,5", "f64 3×2 6,7,8,9,10,11"];

describe("readMat", () => {
  const common = {
    A: "f64 2×3 1,2,3,4,5,6",
    z: "c128 1×2 1,-2,3,0",
    x: 2.5,
    s: "héllo",
    S: "sparse f64 3×2 0,6,0,0,5,0",
    Z: "sparse c128 3×2 0,0,0,6,0,0,0,0,0,5,0,0",
    u: "f64 2×3 1,2,3,4,5,6",
  };

  it("reads SciPy's level 4", () => expect(plain(g.readMat(path("4.mat")))).toEqual(common));

  it.each(["5.mat", "7.mat"])("reads SciPy's %s", (name) => {
    expect(plain(g.readMat(path(name)))).toEqual({
      ...common,
      f: "f32 2×3 1,2,3,4,5,6",
      n: "i32 2×3 1,2,3,4,5,6",
      mask: "bool 2×3 0,0,1,1,1,1",
      M: "sparse bool 3×2 0,1,0,0,0,0",
      cube: CUBE,
      names: ["ab", "cde"],
      c: [
        [1, "two"],
        [3, common.A],
      ],
      r: { a: 1, b: { c: "deep" } },
      p: [{ n: 1 }, { n: 2 }],
    });
    expect(warnings).toEqual([expect.stringContaining('left out "big" (64-bit integers')]);
    expect(plain(g.readMat(path(name), { pages: true }).cube)).toEqual([
      "f64 2×3 0,2,4,6,8,10",
      "f64 2×3 1,3,5,7,9,11",
    ]);
  });

  it.each(["octave.txt", "octave-v7.mat"])("reads what Octave saved as %s", (name) => {
    expect(plain(g.readMat(sample(name), { pages: true }))).toEqual({
      A: common.A,
      x: 2.5,
      z: "c128 1×2 1,2,3,0",
      t: true,
      mask: "bool 1×2 1,0",
      s: "héllo",
      lines: "a\n\nb",
      names: ["ab", "cde"],
      c: [
        [1, "two"],
        ["f64 1×2 3,4", []],
      ],
      r: { a: 1, b: { c: "deep" } },
      p: [{ n: 1 }, { n: 2 }],
      S: "sparse f64 3×2 0,5,0,0,6,0",
      Z: "sparse c128 1×2 0,1,0,0",
      cube: ["f64 2×3 1,3,5,2,4,6", "f64 2×3 7,9,11,8,10,12"],
      n: "i32 2×2 1,2,3,4",
      u: 7,
      f: "f32 1×2 0.5,1",
      e: "f64 0×0 ",
      k: "f64 1×4 0,0.1,0.2,0.3",
      I: "f64 2×2 1,0,0,1",
      P: "f64 3×3 0,0,1,1,0,0,0,1,0",
      last: "f64 1×3 NaN,Infinity,NaN",
    });
    expect(warnings).toEqual(name.endsWith("txt") ? [expect.stringContaining('"h" (a function handle)')] : []);
  });

  it("refuses v7.3 with the command that saves it otherwise", () => {
    const header = Buffer.from(`${"MATLAB 7.3 MAT-file".padEnd(124)}\0\x02IM`, "latin1");
    expect(parseErrorOf(() => g.readMat(save(header))).message).toMatch(/v7\.3.*save\(.*"-v7"\)/);
  });
});

it.each(["plain.npz", "packed.npz"])("readNpz reads NumPy's %s", (name) => {
  expect(plain(g.readNpz(path(name)))).toEqual({
    A: "f64 2×3 1,2,3,4,5,6",
    F: "f32 2×3 1,2,3,4,5,6",
    v: "f64 3 0,1,2",
    x: 2.5,
    mask: "bool 2×3 0,0,1,1,1,1",
    z: "c128 1 1,-2",
    cube: CUBE,
    turned: CUBE,
    labels: ["cat", "é"],
    raw: "ab",
  });
  expect(warnings).toEqual([expect.stringMatching(/left out "objects" \(pickled/)]);
});

describe("what is written", () => {
  it.each([
    ["level-5.mat", "ours.mat", g.readMat, { ...MAT, v: g.matrix([[1.5], [-0.25]]) }],
    ["archive-1.npz", "ours.npz", g.readNpz, NPZ],
  ])("is still as in the saved sample %s, and reads back", (saved, written, read, values) => {
    expect(plain(read(sample(saved)))).toEqual(plain(values));
    expect(readFileSync(path(written))).toEqual(readFileSync(sample(saved)));
  });

  it("is refused, with its name, if the format cannot hold it", () => {
    const loop: any = {};
    loop.self = loop;
    expect(() => g.writeMat(path("x"), { "a b": 1 })).toThrow(/cannot use the name "a b"/);
    expect(() => g.writeMat(path("x"), { r: { when: new Date(0) } })).toThrow(/cannot save r\.when/);
    expect(() => g.writeMat(path("x"), { loop })).toThrow(/hold itself/);
    expect(() => g.writeMat(path("x"), A)).toThrow(/a record of named values/);
    expect(() => g.writeNpz(path("x"), { "../a": 1 })).toThrow(/cannot name/);
    expect(() => g.writeNpz(path("x"), { list: [A, A.T] })).toThrow(/f64 \(2,3\) and f64 \(3,2\)/);
    expect(() => g.writeNpz(path("x"), { S: MAT.S })).toThrow(/sparse matrix/);
  });
});

describe("a file that lies", () => {
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const mat = (...parts: Buffer[]) => save(Buffer.concat([readFileSync(path("5.mat")).subarray(0, 128), ...parts]));
  const array = (kind: number, rows: number, cols: number) =>
    words(14, 48, 6, 8, kind, 0, 5, 8, rows, cols, 0x10001, 97, 9, 0);
  const packed = (bytes: Buffer) => Buffer.concat([words(15, deflateSync(bytes).length), deflateSync(bytes)]);
  function zipWithSize(size: number) {
    const bytes = readFileSync(path("small.npz"));
    bytes.writeUInt32LE(size, bytes.indexOf("PK\x01\x02") + 24);
    return save(bytes);
  }

  it.each<[string, () => unknown, RegExp]>([
    ["about an array's size", () => g.readMat(mat(array(6, 40000, 40000))), /40000×40000 has 0 elements/],
    ["about its cells", () => g.readMat(mat(array(1, 40000, 40000))), /lacks the cells/],
    [
      "about a variable's unpacked size",
      () => g.readMat(mat(packed(words(14, 3e9)))),
      /would expand to more than 1024 MiB/,
    ],
    [
      "by unpacking to more",
      () => g.readMat(mat(packed(Buffer.concat([words(14, 8), Buffer.alloc(1e7)])))),
      /size is not the one/,
    ],
    ["in level 4", () => g.readMat(save(words(0, 40000, 40000, 0, 4, 97))), /cut short/],
    [
      "in Octave's text",
      () => g.readMat(save("# name: a\n# type: matrix\n# rows: 40000\n# columns: 40000\n1\n")),
      /too short/,
    ],
    ["with an endless range", () => g.readMat(save("# name: a\n# type: range\n0 1e9 1\n")), /would expand/],
    ["about an entry's large size", () => g.readNpz(zipWithSize(3e9)), /would expand/],
    ["about an entry's small size", () => g.readNpz(zipWithSize(9)), /size is not the one/],
  ])("%s is refused", (_, read, message) => expect(parseErrorOf(read).message).toMatch(message));

  it.each<[string, () => string, (file: string) => unknown]>([
    ["level 4", () => path("4.mat"), g.readMat],
    ["level 5", () => path("5.mat"), g.readMat],
    ["compressed level 5", () => path("7.mat"), g.readMat],
    ["Octave's text", () => sample("octave.txt"), g.readMat],
    ["an archive", () => path("small.npz"), g.readNpz],
  ])("gives a value or a ParseError, for any damage to %s", (_, file, read) => {
    const whole = readFileSync(file());
    const byte = fc.oneof(fc.nat(20), fc.constantFrom(32, 45, 48, 57, 128, 255));
    const edits = fc.array(fc.tuple(fc.nat(whole.length - 1), byte), { minLength: 1, maxLength: 3 });
    const seen = new Set<string>();
    const property = fc.property(edits, fc.nat(8 * whole.length), (changes, length) => {
      const bytes = Buffer.from(whole);
      for (const [at, value] of changes) bytes[at] = value;
      try {
        seen.add(typeof read(save(bytes.subarray(0, length))));
      } catch (error) {
        if (!(error instanceof g.ParseError)) throw error;
        seen.add("error");
      }
    });
    fc.assert(property, { seed: 1, numRuns: 400, unbiased: true });
    expect([...seen].sort()).toEqual(["error", "object"]);
  });
});
