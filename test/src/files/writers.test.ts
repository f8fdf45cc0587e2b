import * as fs from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import * as g from "../../../src";
import { DTYPES } from "../../../src/core/dtype";
import { writeWhole } from "../../../src/files/io/sink";
import { runPython } from "../../support/python";
import { useScratch } from "./scratch";

const { folder, path, save, warnings } = useScratch();

const number = fc.oneof(
  fc.double(),
  fc.nat(1200),
  fc.bigInt({ min: -(2n ** 72n), max: 2n ** 72n }).map(Number),
  fc.nat(9999).map((n) => n / 1000),
);
const matrices = fc
  .record({
    dtype: fc.constantFrom(...DTYPES),
    rows: fc.integer({ min: 1, max: 4 }),
    cols: fc.integer({ min: 1, max: 3 }),
  })
  .chain(({ dtype, rows, cols }) => {
    const element = dtype === "bool" ? fc.nat(1) : dtype === "i32" ? fc.oneof(fc.integer(), fc.nat(1200)) : number;
    return fc.array(element, { minLength: 24, maxLength: 24 }).map((values) => {
      const at = (i: number, j: number) => values[2 * (i * rows + j)];
      const source = dtype.startsWith("c")
        ? g.Matrix.from(cols, rows, (i, j) => g.complex(at(i, j), values[2 * (i * rows + j) + 1]))
        : g.Matrix.from(cols, rows, at);
      return source.astype(dtype).T;
    });
  });

describe("round trips are exact", () => {
  const dialects = fc.constantFrom<g.WriteCsvOptions>(
    {},
    {},
    { delimiter: ";" },
    { delimiter: "\t" },
    { delimiter: " " },
    { decimal: "," },
    { decimal: ",", delimiter: "\t" },
  );

  it("for any view and element type", () => {
    fc.assert(
      fc.property(matrices, dialects, (A, dialect) => {
        const options = { dtype: A.dtype };
        g.writeCsv(path("a.csv"), A, dialect);
        expect(g.readCsv(path("a.csv"), options).toArray()).toEqual(A.toArray());
        g.writeNpy(path("a.npy"), A);
        expect(g.readNpy(path("a.npy"), options).toArray()).toEqual(A.toArray());
        g.writeBinary(path("a.raw"), A, { byteOrder: "big" });
        expect(g.readBinary(path("a.raw"), { ...options, rows: A.rows, byteOrder: "big" }).toArray()).toEqual(
          A.toArray(),
        );
        // A sparse matrix does not store negative zero.
        const text = (B: typeof A) => B.toTypedArray().join();
        for (const B of [A, A.toSparse()]) {
          g.writeMatrixMarket(path("a.mtx"), B);
          expect(text(g.readMatrixMarket(path("a.mtx"), options).toDense())).toBe(text(A));
        }
      }),
      { seed: 1, numRuns: 200 },
    );
    expect(warnings).toEqual([]);
  });

  it.each([
    [
      [
        [1, 234],
        [5, 678],
      ],
    ],
    [[[1, 234, 567]]],
    [[[316, 6]]],
    [
      [
        [0, 1, 2],
        [0.5, 1.5, 2.5],
      ],
    ],
    [Array.from({ length: 300 }, (_, i) => [316 + (i % 7), i < 250 ? i % 10 : -1])],
    [
      [
        [100, 200],
        [3, 400],
      ],
    ],
    [
      [
        [NaN, 2019, 2020],
        [1, 2, 3],
      ],
    ],
    [
      [
        [NaN, NaN],
        [1, 2],
      ],
    ],
  ])("for %j, which might be read in another way", (rows) => {
    g.writeCsv(path("a.csv"), g.matrix(rows));
    expect([g.readCsv(path("a.csv")).toArray(), warnings]).toEqual([rows, []]);
  });

  it.each([[[316.6, 317.3]], [[1.5, 2, 1.125]]])("for the one column %j with decimal commas", (values) => {
    const column = g.matrix(values.map((value) => [value]));
    for (const A of [column, column.withColumnNames(["x"])]) {
      g.writeCsv(path("a.csv"), A, { decimal: "," });
      expect([g.readCsv(path("a.csv")).toArray(), warnings]).toEqual([A.toArray(), []]);
    }
  });

  it("for a pair that looks like one number with a space between its thousands", () => {
    g.writeCsv(path("a.csv"), g.matrix([[69, 115.5]]), { decimal: ",", delimiter: " " });
    expect([g.readCsv(path("a.csv")).toArray(), warnings]).toEqual([[[69, 115.5]], []]);
    expect(fs.readFileSync(path("a.csv"), "utf8")).toBe("69,0 115,5\n");
  });

  it("for any column names", () => {
    const name = fc.oneof(
      fc.constantFrom(
        "x",
        "2024",
        "1,5",
        "NA",
        "inf",
        "=1+1",
        "'=a",
        "-",
        "#",
        "# a",
        "sep=;",
        " a ",
        "a\nb",
        "é",
        "m",
      ),
      fc.string({ minLength: 1, unit: fc.constantFrom(..."a1,; \"'=\t|") }),
    );
    fc.assert(
      fc.property(
        fc.array(name, { minLength: 1, maxLength: 3 }).filter((names) => names.join("").trim() !== ""),
        fc.integer({ min: 1, max: 3 }),
        (names, rows) => {
          const A = g.Matrix.from(rows, names.length, (i, j) => i + j + 1).withColumnNames(names);
          g.writeCsv(path("a.csv"), A);
          const back = g.readCsv(path("a.csv"));
          expect([back.columnNames, back.toArray()]).toEqual([names, A.toArray()]);
        },
      ),
      { seed: 1, numRuns: 400 },
    );
  });

  it("for a large matrix, with gzip and decimal commas", () => {
    const A = g.Matrix.from(20_000, 7, (i, j) => (i - j) / 8);
    g.writeCsv(path("a.csv.gz"), A, { decimal: "," });
    expect(fs.readFileSync(path("a.csv.gz")).toString("hex", 0, 2)).toBe("1f8b");
    expect(g.readCsv(path("a.csv.gz")).equals(A)).toBe(true);
    g.writeNpy(path("a.npy"), A.T);
    expect(g.readNpy(path("a.npy")).equals(A.T)).toBe(true);
  });
});

it("marks pairs of integers as pairs, writes others plainly, and an integer of up to 64 bits with its own digits", () => {
  g.writeCsv(
    path("a.csv"),
    g.matrix([
      [1, 2],
      [3, 4],
    ]),
  );
  expect(fs.readFileSync(path("a.csv"), "utf8")).toBe("1, 2\n3,4\n");
  g.writeCsv(path("a.csv"), g.matrix([[1.5, 2]]));
  expect(fs.readFileSync(path("a.csv"), "utf8")).toBe("1.5,2\n");
  g.writeCsv(path("a.csv"), g.vector([-(2 ** 60), 2 ** 63, 1e21]));
  expect(fs.readFileSync(path("a.csv"), "utf8")).toBe("-1152921504606846976\n9.223372036854776e+18\n1e+21\n");
});

it("takes ~ for the home folder, and .tsv for tabs", () => {
  for (const name of ["HOME", "USERPROFILE"]) vi.stubEnv(name, folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  g.writeCsv("~/home.tsv", g.eye(2));
  expect(fs.readFileSync(path("home.tsv"), "utf8")).toBe("1\t0\n0\t1\n");
  expect(g.readCsv("~/home.tsv").equals(g.eye(2))).toBe(true);
});

it("keeps a column name from becoming a formula", () => {
  g.writeCsv(path("a.csv"), g.ones(1, 5).withColumnNames(["=1+1", "+a", "-a", "@a", " =a"]));
  expect(fs.readFileSync(path("a.csv"), "utf8")).toBe(`"'=1+1","'+a","'-a","'@a","' =a"\n1,1,1,1,1\n`);
});

it("writes what NumPy and SciPy read", () => {
  const real = g.matrix([
    [1, 234],
    [0.1, -1e-300],
    [NaN, -Infinity],
  ]);
  const values = {
    real,
    single: real.astype("f32"),
    whole: g.matrix(
      [
        [1, 234],
        [-5, 0],
      ],
      "i32",
    ),
    mask: real.gt(0.5),
    complex: g.matrix([[g.complex(1, -2e-9), g.complex(0, 1 / 3)]]),
  };
  for (const [name, A] of Object.entries(values)) {
    g.writeCsv(path(`${name}.csv`), A);
    g.writeNpy(path(`${name}.npy`), A);
    g.writeMatrixMarket(path(`${name}.mtx`), A);
    g.writeMatrixMarket(path(`${name}.mtx.gz`), A.toSparse());
  }
  g.writeNpy(path("vector.npy"), real.col(1));
  const program = `
import numpy as np, scipy.io
real = np.array([[1, 234], [0.1, -1e-300], [np.nan, -np.inf]])
values = dict(real=real, single=real.astype("f4"), whole=np.array([[1, 234], [-5, 0]], "i4"), mask=real > 0.5,
              complex=np.array([[1 - 2e-9j, 1j / 3]]))
for name, A in values.items():
    np.testing.assert_array_equal(np.load(f"{name}.npy"), A, strict=True)
    np.testing.assert_array_equal(np.loadtxt(f"{name}.csv", A.dtype, delimiter=",", ndmin=2), A)
    np.testing.assert_array_equal(scipy.io.mmread(f"{name}.mtx"), A)
    np.testing.assert_array_equal(scipy.io.mmread(f"{name}.mtx.gz").toarray(), A)
print(np.load("vector.npy").shape)
`;
  expect(runPython(program, { cwd: folder }).trim()).toBe("(3,)");
});

describe("saved samples", () => {
  const A = g
    .matrix([
      [0.1, 0],
      [-2e-300, 4],
    ])
    .withColumnNames(["x", "=y"]);
  it.each<[string, (file: string) => void, (file: string) => g.Matrix]>([
    ["table.csv", (file) => g.writeCsv(file, A), g.readCsv],
    ["table.npy", (file) => g.writeNpy(file, A), g.readNpy],
    ["table.raw", (file) => g.writeBinary(file, A), (file) => g.readBinary(file, { cols: 2 })],
    ["dense.mtx", (file) => g.writeMatrixMarket(file, A), (file) => g.readMatrixMarket(file).toDense()],
    ["sparse.mtx", (file) => g.writeMatrixMarket(file, A.toSparse()), (file) => g.readMatrixMarket(file).toDense()],
  ])("%s is still read and written", (name, write, read) => {
    const sample = join(__dirname, "samples", name);
    expect(read(sample).toArray()).toEqual(A.toArray());
    write(path(name));
    expect(fs.readFileSync(path(name))).toEqual(fs.readFileSync(sample));
  });
});

describe("a failed write", () => {
  it("leaves the old file whole, and nothing else", () => {
    const file = save("old", "kept.csv");
    const before = fs.readdirSync(folder);
    function* failing() {
      yield Buffer.from("new");
      throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC", syscall: "write" });
    }
    expect(() => writeWhole(file, failing())).toThrow(`Cannot write ${file}: no space left on device (ENOSPC).`);
    const disposed = g.ones(2, 2);
    disposed.dispose();
    for (const write of [g.writeCsv, g.writeNpy, g.writeMatrixMarket, g.writeBinary]) {
      expect(() => write(file, disposed)).toThrow(g.RevokedError);
      expect(() => write(file, [[1]] as never)).toThrow(/Use matrix\(rows\)/);
    }
    expect([fs.readFileSync(file, "utf8"), fs.readdirSync(folder)]).toEqual(["old", before]);
  });

  it("names the cause", () => {
    expect(() => g.writeCsv(path("none/a.csv"), g.eye(2))).toThrow(/the folder .*none does not exist/);
    expect(() => g.writeCsv(folder, g.eye(2))).toThrow(/it is a folder/);
    expect(() => g.writeNpy(path("a.npy"), g.eye(2).toSparse() as never)).toThrow(/toDense/);
  });
});

it("writes through a link, and keeps the file's permissions", () => {
  const file = save("old", "private.csv");
  fs.chmodSync(file, 0o600);
  const { mode } = fs.statSync(file);
  fs.symlinkSync(file, path("link.csv"));
  g.writeCsv(path("link.csv"), g.vector([1, 2]));
  expect([fs.readFileSync(file, "utf8"), fs.statSync(file).mode]).toEqual(["1\n2\n", mode]);
});
