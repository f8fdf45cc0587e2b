/** Layouts that people really have, and the advice for those that need some. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import * as g from "../../../src";
import { parseErrorOf, useScratch } from "./scratch";

const { save, path, warnings } = useScratch();
const sample = (name: string) => readFileSync(join(__dirname, "awkward", name), "utf8");
const read = (text: string, options: g.CsvOptions = {}) => g.readCsv(save(text), options);
const rowsOf = (A: g.Matrix<number, number, g.DType>) => A.toArray().join(" ");

describe("with no options", () => {
  it.each<[string, string, string | number, string[]?]>([
    ["R's numbered columns", sample("r-numbered-columns.csv"), "1,5,7,2 2,0,3,9 3,4,1,6", ["", "1", "2", "3"]],
    ["names stacked in comments", sample("two-line-comment-header.txt"), 3],
    ["names above units in comments", "# time speed\n# s m/s\n1 2\n", "1,2", ["time", "speed"]],
    ["three rows of names", sample("three-header-rows.csv"), 3, ["Close", "High", "Volume"]],
    ["a report", sample("report-above-table.dat"), 12],
    [
      "a report with more lines than the table",
      `${"Fit, 3, of 4\nok\n".repeat(9)}x y\n1 2\n3 4\n5 6\n`,
      "1,2 3,4 5,6",
      ["x", "y"],
    ],
    ["more settings than rows", "A,1\nB,2\nC,3\nD,4\n\nname,x\nab,5\n", "5", ["x"]],
    ["comments after numbers", "1 2 # first\n3 4\n5 6 #third\n", "1,2 3,4 5,6"],
    ["comments after commas", "x,y\n1,2 # a, b\n3,4\n", "1,2 3,4", ["x", "y"]],
    ["a sign that starts no comment", "street,n\nRoute 66 # 2,5\nElm # 4,6\n", "5 6", ["n"]],
    ["a footnote under labelled rows", "land,x,y\nA,1,2\nB,3,4\n\nSource: us,,\n", "1,2 3,4", ["x", "y"]],
    ["a label with no values among rows", "land,x,y\nA,1,2\n\nSouth,,\nB,3,4\n", "1,2 NaN,NaN 3,4", ["x", "y"]],
    ["one matrix from Octave", sample("octave-two-variables.txt").split("# name: B")[0], "1,2 3,4"],
  ])("%s", (_, text, rows, names) => {
    const table = read(text);
    expect([typeof rows === "number" ? table.rows : rowsOf(table), table.columnNames]).toEqual([rows, names]);
  });

  it("never leaves out rows above a fault or a gap", () => {
    for (const text of ["1 2\n3 4\n\nRun 2 of 2\n\n5 6\n7 8\n9 1\n", "x,y\n1.5,2\n\n3,4,5\n6,7,8\n"]) {
      expect(() => read(text)).toThrow(g.ParseError);
    }
  });
});

it("reads flags when their column is chosen, and a sentinel by its value", () => {
  expect(rowsOf(read("x,flag\n1.5,True\n2.5,FALSE\n", { columns: ["flag"] }))).toBe("1 0");
  expect(rowsOf(read("1 -99.990\n-99.99 4\n", { missing: [-99.99] }))).toBe("1,NaN NaN,4");
});

describe("the first advice leads to the right data", () => {
  const many = "1.5,2\n".repeat(3000);
  it.each<[string, string, string]>([
    [sample("year-in-header.tsv"), "{ header: true }", "3×2"],
    [sample("trailing-flag.txt"), "{ columns: [0, 1, 2, 3, 4, 5] }", "6×6"],
    ["x,y\n1,?\n3,-\n5,6\n7,8\n9,1\n", '{ missing: ["?", "-"] }', "5×2"],
    ["1.5,?\n3,4\n5,6\n", '{ missing: ["?"] }', "3×2"],
    [`x,y\n${many}3,n.d.\n${many}`, '{ missing: ["n.d."] }', "6001×2"],
    [`x,y\n${many}Mean,Median\n`, "{ maxRows: 3000 }", "3000×2"],
    ["x,y\n1,2\n% a note\n3,4\n", '{ comment: "%" }', "2×2"],
    ["3 2\n1 2 3\n4 5 6\n7 8 9\n", "{ skipRows: 1 }", "3×3"],
    ["x\n1+2j\n3\n", '{ dtype: "c128" }', "2×1"],
    ["1:2\n3:4\n", '{ delimiter: ":" }', "2×2"],
  ])("%#", (text, advice, shape) => {
    const offered = [
      ...parseErrorOf(() => read(text))
        .message.split(" Pass ")[1]
        .matchAll(/\{ .*? \}/g),
    ].flat();
    expect(offered[0]).toBe(advice);
    // Each option that is offered works.
    const [first] = offered.map((code) => read(text, JSON.parse(code.replace(/\w+/, '"$&"'))));
    expect(first.shape.join("×")).toBe(shape);
  });

  it("and a header or a title is never offered as a missing value", () => {
    for (const text of [sample("year-in-header.tsv"), "x,y\n1,2\nlow,high\n3,4\n"]) {
      expect(parseErrorOf(() => read(text)).message).not.toContain("missing");
    }
  });
});

it("merges warnings of one kind into a short one", () => {
  const row = (cell: (j: number) => string) => Array.from({ length: 200 }, (_, j) => cell(j)).join();
  read([row((j) => `c${j}`), row((j) => (j % 2 ? "5%" : "word"))].join("\n"));
  expect(warnings).toEqual([
    expect.stringMatching(/and 97 more.*readTable/),
    expect.stringMatching(/percentages.*97 more/),
  ]);
  expect(warnings.join().length).toBeLessThan(600);
});

it("reads a very wide table, with a column of text at its end", () => {
  const row = Array.from({ length: 100_000 }, (_, j) => j / 8);
  expect(read(`${row},cat\n${row},dog\n`).row(1).equals(g.vector(row))).toBe(true);
});

describe("a file of another format is named, with its reader", () => {
  it.each<[string, (file: string) => void, string]>([
    ["a.npy", (file) => g.writeNpy(file, g.eye(2)), "readNpy"],
    ["a.npz", (file) => g.writeNpz(file, { a: 1 }), "readNpz"],
    ["a.mat", (file) => g.writeMat(file, { a: 1 }), "readMat"],
    ["a.mtx", (file) => g.writeMatrixMarket(file, g.eye(2)), "readMatrixMarket"],
    ["a.png", (file) => g.writeImage(file, g.eye(2)), "readImage"],
    ["a.jpg", (file) => g.writeImage(file, g.eye(2)), "readImage"],
  ])("%s", (name, write, reader) => {
    write(path(name));
    for (const other of ["readCsv", "readTable", "readExcel", "readNpy", "readMat", "readImage", "readMatrixMarket"]) {
      if (other === reader) continue;
      expect(parseErrorOf(() => (g as any)[other](path(name))).message).toContain(`Use ${reader}.`);
    }
  });

  it.each<[string | Uint8Array, RegExp]>([
    [sample("octave-two-variables.txt"), /two variables: "A", "B". Use readMat/],
    ["# name: S\n# type: sparse matrix\n# nnz: 1\n# rows: 2\n# columns: 2\n1 2 5\n", /no plain table.*readMat/],
    ["<!DOCTYPE html>\n<html>1,2", /a web page/],
    [Buffer.alloc(100), /binary data/],
    [gzipSync("1,2\n".repeat(999)).subarray(0, 30), /gzip file that is cut short\./],
  ])("%#", (content, message) => {
    expect(parseErrorOf(() => g.readCsv(save(content))).message).toMatch(message);
  });
});
