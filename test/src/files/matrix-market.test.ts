import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { type DType, readMatrixMarket } from "../../../src";
import { runPython } from "../../support/python";
import { parseErrorOf, useScratch } from "./scratch";

const { folder, path, save, warnings } = useScratch();
const read = (content: string | Uint8Array, dtype: DType = "f64") => readMatrixMarket(save(content), { dtype });
const file = (kind: string, ...lines: string[]) => `%%MatrixMarket matrix ${kind}\n${lines.join("\n")}\n`;

it("reads every format, field and symmetry as SciPy does", () => {
  const program = `
import json, numpy as np, scipy.io, scipy.sparse
random = np.random.default_rng(1)
real = random.standard_normal((4, 4)) * (random.random((4, 4)) < 0.6)
fields = {"real": real, "integer": (10 * real).astype(int), "complex": real + 1j * real[::-1], "pattern": real}
expected = {}
for field, A in fields.items():
    forms = {"general": A[:3], "symmetric": A + A.T, "skew-symmetric": A - A.T, "hermitian": A + A.conj().T}
    for symmetry, B in forms.items():
        for layout in [scipy.sparse.coo_array] if field == "pattern" else [scipy.sparse.coo_array, np.array]:
            name = f"{field}-{symmetry}-{layout.__name__}.mtx"
            scipy.io.mmwrite(name, layout(B), field=field, symmetry=symmetry)
            back = scipy.sparse.coo_array(scipy.io.mmread(name)).toarray().astype(complex)
            expected[name] = [[{"re": z.real + 0, "im": z.imag + 0} for z in row] for row in back]
print(json.dumps(expected))
`;
  const expected = Object.entries(JSON.parse(runPython(program, { cwd: folder })));
  expect(expected).toHaveLength(28);
  for (const [name, rows] of expected) {
    const found = readMatrixMarket(path(name), { dtype: "c128" }).toDense();
    expect(JSON.parse(JSON.stringify(found)), name).toEqual(rows);
  }
  expect(warnings).toEqual([]);
});

const PLAIN = file("coordinate real general", "% a comment", "2 3 2", "1 3 -1.5", "2 1 20");
it.each<[string, string | Uint8Array]>([
  ["plain", PLAIN],
  ["gzip", gzipSync(PLAIN)],
  ["bare CR", PLAIN.replaceAll("\n", "\r")],
  ["a byte-order mark and CRLF", "\ufeff" + PLAIN.replaceAll("\n", "\r\n")],
  ["UTF-16", Buffer.from("\ufeff" + PLAIN, "utf16le")],
  ["capitals and free spacing", PLAIN.toUpperCase().replaceAll(" ", " \t ").replaceAll("\n", " \n\n  ")],
  ["duplicates and comments", file("coordinate double general", "2 3 3", "2 1 1.5D1", "%", "1 3 -1.5 % x", "2 1 5.")],
  ["an array", file("array real general", "2 3", "0", "20", "0", "0", "-1.5", "0")],
])("reads %s", (_, content) => {
  const S = read(content);
  expect([S.toDense().toArray(), S.nnz, warnings]).toEqual([
    [
      [0, 0, -1.5],
      [20, 0, 0],
    ],
    2,
    [],
  ]);
});

it("reads a file with no banner, with a warning", () => {
  expect(read("1 2 1\n1 2 5\n").toDense().toArray()).toEqual([[0, 5]]);
  expect(warnings).toEqual([expect.stringContaining('"coordinate real general"')]);
});

it("reads a vector as one column, and entries from either triangle", () => {
  expect(read("%%MatrixMarket vector coordinate real general\n2 1\n2 7\n").toDense().toArray()).toEqual([[0], [7]]);
  const S = read(file("coordinate integer symmetric", "3 3 2", "1 2 5", "3 1 6"), "i32");
  expect([S.dtype, S.toDense().toArray()]).toEqual([
    "i32",
    [
      [0, 5, 6],
      [5, 0, 0],
      [6, 0, 0],
    ],
  ]);
});

it("reads large integers that are exact, and rounds real numbers", () => {
  expect(read(file("array integer general", "1 1", "1152921504606846976")).get(0, 0)).toBe(2 ** 60);
  expect(read(file("array real general", "1 1", "9007199254740993")).get(0, 0)).toBe(2 ** 53);
});

it("keeps an impossible diagonal, with a warning", () => {
  expect(read(file("coordinate real skew-symmetric", "1 1 1", "1 1 3")).get(0, 0)).toBe(3);
  expect(warnings).toEqual([expect.stringContaining("diagonal")]);
});

it.each<[string, RegExp, DType?]>([
  ["", /is empty/],
  ["x,y\n1,2\n", /line 1: expected a banner/],
  [file("coordinate real"), /symmetry is missing/],
  [file("coordinate quaternion general"), /field is "quaternion"/],
  [file("array pattern general", "1 1"), /cannot be in "array" format/],
  [file("coordinate real general", "2 2"), /line 2: expected the numbers of rows, columns, entries/],
  [file("coordinate real symmetric", "2 3 0"), /must be square/],
  [file("coordinate real general", "9 9 2000000000", "1 1 1"), /cut short/],
  [file("array real general", "100000 100000", "1"), /cut short/],
  [file("coordinate real general", "9999999999 1 0"), /past the limit/],
  [file("coordinate real general", "2 2 2", "1 1 1"), /2 entries, but ends after 1/],
  [file("coordinate real general", "2 2 1", "1 1 1", "2 2 1"), /line 4.*comes after the 1 entries/],
  [file("coordinate real general", "2 2 1", "0 1 1"), /line 3, column 1: "0" is not a row from 1 to 2/],
  [file("coordinate real general", "2 2 1", "1 3 1"), /column 2: "3" is not a column/],
  [file("coordinate real general", "2 2 1", "1 1 1,5"), /column 3: "1,5" is not a number/],
  [file("coordinate real general", "2 2 1", "1 1 1 2"), /has 4 fields/],
  [file("coordinate real general", "2 2 1", "1 1-5"), /has 2 fields/],
  [file("coordinate integer general", "2 2 1", "1 1 1.5"), /not an integer/],
  [file("coordinate integer general", "2 2 1", "1 1 9007199254740993"), /cannot hold exactly/],
  [file("array integer general", "1 1", "-9007199254740993.0"), /cannot hold exactly/],
  [file("coordinate real symmetric", "2 2 2", "1 2 5", "2 1 5"), /both \(1, 2\) and \(2, 1\)/],
  [file("coordinate complex general", "1 1 1", "1 1 1 0"), /dtype: "c128"/],
  [file("coordinate real general", "1 1 1", "1 1 0.5"), /line 3.*32-bit integer/, "i32"],
  [file("coordinate integer general", "1 1 2", "1 1 2000000000", "1 1 2000000000"), /4000000000/, "i32"],
])("refuses %j", (content, message, dtype) => {
  expect(parseErrorOf(() => read(content, dtype)).message).toMatch(message);
});
