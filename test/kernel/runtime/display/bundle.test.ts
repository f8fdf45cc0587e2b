import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toBundle } from "../../../../kernel/runtime/display/bundle";
import { answerGridRequest } from "../../../../kernel/runtime/display/grid-requests";
import { Array2D, complex, eye, Matrix, matrix, ones, rand, sparse, vector, zeros } from "../../../../src";
import { GRID_MIME_TYPE, LIST_MIME_TYPE } from "../../../../wire/grid";
import { savedCells, show } from "../../../support/grid";
import { runPython } from "../../../support/python";

const ODD = [
  [NaN, -0, 0.1 + 0.2],
  [Infinity, -Infinity, 5e-324],
];
const partsOf = (value: unknown) => (toBundle(value).data[GRID_MIME_TYPE] as any)?.parts;

describe("a small value is saved whole and exactly", () => {
  test.each([
    ["2×3 matrix of f64", matrix(ODD), ODD],
    ["3×2 matrix of f64", matrix(ODD).T, ODD[0].map((x, j) => [x, ODD[1][j]])],
    ["1×1 matrix of f32", matrix([[0.1]], "f32"), [[Math.fround(0.1)]]],
    ["2-vector of i32", vector([-1, 2 ** 31 - 1], "i32"), [[-1], [2 ** 31 - 1]]],
    ["2-vector of bool", vector([true, false]), [[true], [false]]],
    ["1-vector of c64", vector([complex(1, -2)], "c64"), [[{ re: 1, im: -2 }]]],
    ["1-vector of c128", vector([complex(NaN, -0)]), [[{ re: NaN, im: -0 }]]],
    ["0×3 matrix of f64", zeros(0, 3), []],
    ["2×3 table of number", Array2D.from(ODD), ODD],
    ["1×2 table of string | null", Array2D.from([["a", null]]), [["a", { text: "null" }]]],
    ["1×2 sparse matrix of f64, 1 entry", sparse(1, 2, [[0, 1, 5]]), [[undefined, 5]]],
  ])("%s", (title, value, cells) => {
    const grid = show(value);
    expect(grid).toMatchObject({ title, whole: true });
    expect(grid.id).toBeUndefined();
    expect(savedCells(grid)).toEqual(cells);
  });

  test("a sparse matrix is small if its entries are few", () => {
    expect(show(sparse(2000, 1e6, [[1999, 999_999, 1]])).whole).toBe(true);
  });
});

test("version 1 of the saved format is written, and read, as in the sample", () => {
  const sample = JSON.parse(readFileSync(join(__dirname, "grid-v1.json"), "utf8"));
  const value = {
    A: matrix(ODD).withColumnNames(["a", "b", "c"]),
    z: vector([complex(1, -2)]),
    S: sparse(2, 2, [[1, 0, 7]]),
    t: Array2D.from<unknown>([["é", NaN, true, null]]),
    rank: 2,
  };
  expect(toBundle(value).data[GRID_MIME_TYPE]).toEqual(sample);
  expect(sample.parts.slice(0, 4).map(({ grid }) => savedCells(grid))).toEqual([
    ODD,
    [[{ re: 1, im: -2 }]],
    [
      [undefined, undefined],
      [7, undefined],
    ],
    [["é", NaN, true, { text: "null" }]],
  ]);
});

test("every output is under 100 KB as nbformat writes it", () => {
  const long = "\u0001<\n😀".repeat(5000);
  const names = Array.from({ length: 20_000 }, (_, j) => j + long.slice(0, 500));
  const members = (count: number, make: () => unknown) => Array.from({ length: count }, (_, i) => [i + long, make()]);
  const values = [
    ...[70, 78, 79, 80, 2000].map((n) => rand(n, n)),
    rand(2_000_000, 1),
    ...[1, 9, 100].map((n) => Array.from({ length: 400 }, () => rand(n, n))),
    Array(3000).fill({ a: Math.PI, b: long }),
    rand(55, 55).mul(complex(-1e-100, 1e100)),
    rand(220, 220).gt(0.5),
    rand(3, 20_000).withColumnNames(names),
    zeros(0, 20_000).withColumnNames(names),
    eye(2000).toSparse(),
    new Array2D(1, 1, long.repeat(100)),
    new Array2D(300, 300, long),
    new Array2D(60, 60, "<\n"),
    Object.fromEntries([...members(12, () => rand(25, 25)), ...members(24, () => long).slice(12)]),
    Object.fromEntries([...members(1, () => rand(60, 30)), ...members(24, () => "<".repeat(5000)).slice(1)]),
    Object.fromEntries(Array.from({ length: 50_000 }, (_, i) => [i, i])),
  ];
  const program = `
import json, sys, nbformat.v4 as nb
for data in json.load(sys.stdin):
    cell = nb.new_code_cell(outputs=[nb.new_output("display_data", data)])
    print(len(nb.writes(nb.new_notebook(cells=[cell])).encode()))`;
  const input = JSON.stringify(values.map((value) => toBundle(value).data));
  const sizes = runPython(program, { input }).trim().split("\n").map(Number);
  expect(sizes).toHaveLength(values.length);
  expect(sizes.filter((size) => size >= 100_000)).toEqual([]);
});

test("a large value saves its top-left corner, marked as a preview", () => {
  const grid = show(Matrix.from(500, 500, (i, j) => 1000 * i + j));
  expect(grid).toMatchObject({ rows: 500, cols: 500, whole: false, id: expect.any(String) });
  expect(savedCells(grid)[99][19]).toBe(99_019);
});

describe("text and HTML", () => {
  test("give the shape and the far corner", () => {
    const { data } = toBundle(Matrix.from(500, 400, (i, j) => 1000 * i + j));
    for (const type of ["text/plain", "text/html"]) expect(data[type]).toMatch(/500×400[^]*…[^]*499399/);
  });

  test("HTML has as many digits as the grid", () => {
    expect(toBundle(ones(2, 1).div(3)).data["text/html"]).toContain(">0.333333333<");
    expect(toBundle(ones(1, 2).div(3)).data["text/html"]).toContain(">0.3333<");
  });

  test("strings, names and labels stay text", () => {
    const markup = `<img src="x">&`;
    const html = toBundle({ [markup]: Array2D.from([[markup]]), A: ones(1, 1).withColumnNames([markup]), s: markup })
      .data["text/html"] as string;
    expect(html).not.toContain("<img");
    expect(html.split("&#60;img src=&#34;x&#34;&#62;&#38;")).toHaveLength(5);
  });
});

describe("other values", () => {
  test.each([
    [42, "42"],
    ["a", "'a'"],
    [complex(1, -2), "1 - 2i"],
    [{ a: [1n] }, "{ a: [ 1n ] }"],
  ])("%o is plain text", (value, text) => expect(toBundle(value).data).toEqual({ "text/plain": text }));

  test("the matrices in an object, array or map are labelled grids", () => {
    const labels = (value: unknown) => partsOf(value).map((part) => `${part.label} ${part.text ?? part.grid.title}`);
    expect(labels({ Q: eye(2), fit: { x: ones(3), steps: 4 }, options: { a: 1 } })).toEqual([
      "Q 2×2 matrix of f64",
      "fit.x 3-vector of f64",
      "fit.steps 4",
      "options { a: 1 }",
    ]);
    expect(labels([ones(1)])).toEqual(["[0] 1-vector of f64"]);
    expect(labels(new Map([["k", ones(1)]]))).toEqual(["['k'] 1-vector of f64"]);
    expect(toBundle({ Q: eye(2), R: eye(1) }).data["text/plain"]).toMatch(/^Q: Matrix 2×2 f64\n[^]*\n\nR: Matrix 1×1/);
  });

  test("an instance of a class keeps its name", () => {
    class Position {
      xy = vector([1, 2]);
    }
    expect(toBundle(new Position()).data).toEqual({ "text/plain": "Position { xy: Vector 2 f64 [1, 2] }" });
  });

  test("no getter runs, and a cycle ends", () => {
    const guarded = {
      A: eye(2),
      get costly() {
        throw new Error("The getter ran.");
      },
    };
    expect(toBundle(guarded).data["text/plain"]).toContain("[Getter]");
    const cyclic: any = { A: eye(2) };
    cyclic.self = cyclic;
    expect(partsOf(cyclic).map((part) => part.label)).toEqual(["A", "self.A", "self.self"]);
  });

  test("a revoked proxy is shown, not thrown over", () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    expect(toBundle([proxy]).data["text/plain"]).toContain("Revoked");
  });

  test("a long list is saved in pages, as in the sample of version 2", () => {
    const sample = JSON.parse(readFileSync(join(__dirname, "grid-v2.json"), "utf8"));
    const steps = Array.from({ length: 13 }, (_, k) => vector([k]));
    expect(toBundle(steps).data[LIST_MIME_TYPE]).toEqual(sample);
    expect(sample.parts.map(({ grid }) => savedCells(grid))).toEqual(steps.map((_, k) => [[k]]));
  });

  test("the kernel keeps the later pages as they were, with whole items on each", () => {
    const x = ones(2);
    const { id, pageSize, count } = toBundle(Array(500).fill({ a: 1, b: 2, c: 3, d: 4, x })).data[
      LIST_MIME_TYPE
    ] as any;
    x.fill(7);
    const { parts } = answerGridRequest({ version: 1, action: "page", id, page: 249 }).content as any;
    expect([pageSize, count, parts[9].label, savedCells(parts[9].grid)]).toEqual([10, 2500, "[499].x", [[1], [1]]]);
  });

  test("an array of flat records is a table, and a table keeps its names", () => {
    const [{ grid }] = partsOf([{ a: 1 }, { b: "x", a: 2 }]);
    expect([grid.title, grid.sheet.names, savedCells(grid)]).toEqual([
      "2 records",
      ["a", "b"],
      [
        [1, { text: "" }],
        [2, "x"],
      ],
    ]);
    expect(partsOf([{ a: [1] }])).toBeUndefined();
    expect(show(Array2D.from([[1]]).withColumnNames(["n"])).sheet.names).toEqual(["n"]);
  });

  test("a disposed matrix falls back to text", () => {
    for (const value of [eye(2), eye(2).toSparse()]) {
      value.dispose();
      expect(Object.keys(toBundle(value).data)).toEqual(["text/plain"]);
    }
  });
});
