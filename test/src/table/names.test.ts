import { expect, test } from "vitest";
import { Array2D, DimensionError, eye } from "../../../src";

const flowers = () =>
  Array2D.from<unknown>([
    [5.1, "setosa", true],
    [null, "virginica", false],
  ]).withColumnNames(["length", "species", "wild"]);

test("a name is an index of columns", () => {
  const table = flowers();
  table.set(0, "wild", false);
  expect([table.col("species").toArray(), table.get(0, "wild"), table.row(1).get("species")]).toEqual([
    ["setosa", "virginica"],
    false,
    "virginica",
  ]);
  expect(() => table.col("width")).toThrow('no column named "width". The names are length, species, wild.');
  expect(() => table.withColumnNames(["a"])).toThrow(DimensionError);
  expect(String(table).split("\n")[1]).toMatch(/length +species +wild/);
});

test.each<[string, (table: Array2D<unknown>) => Array2D<unknown> | void, string[]?]>([
  ["map", (t) => t.map(String), ["length", "species", "wild"]],
  ["filterRows", (t) => t.filterRows(() => false), ["length", "species", "wild"]],
  ["filterColumns", (t) => t.filterColumns((_, j) => j !== 1), ["length", "wild"]],
  ["block", (t) => t.block(0, 1, 1, 2), ["species", "wild"]],
  ["addColumn", (t) => t.addColumn([1, 2], "n"), ["length", "species", "wild", "n"]],
  ["deleteColumns", (t) => t.deleteColumns(0), ["species", "wild"]],
  ["removeRowsWhere", (t) => void t.removeRowsWhere((_, i) => i), ["length", "species", "wild"]],
  ["resize", (t) => t.resize(1, 4, 0), ["length", "species", "wild", ""]],
  ["reverseColumns", (t) => t.reverseColumns(), ["wild", "species", "length"]],
  ["from", () => Array2D.from(eye(2).withColumnNames(["a", "b"])), ["a", "b"]],
  ["swap", (t) => t.swap(new Array2D<unknown>(1, 1, 0))],
  ["transposed", (t) => t.transposed()],
  ["clear", (t) => t.clear()],
])("names follow their columns through %s", (_, change, names) => {
  const table = flowers();
  expect((change(table) || table).columnNames).toEqual(names);
});

test("chosen columns make a matrix", () => {
  const X = flowers().toMatrix(["wild", 0]);
  expect([X.dtype, X.columnNames, X.toArray().flat()]).toEqual(["f64", ["wild", "length"], [1, 5.1, 0, NaN]]);
  expect(() => flowers().toMatrix(["species"])).toThrow(`Cell [0, "species"] is 'setosa', not a number. Choose`);
});
