import { inspect } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Array2D, complex, DimensionError, DTypeError, IndexError, RevokedError, vector } from "../../../src";

const letters = () =>
  Array2D.from([
    ["a", "b", "c"],
    ["d", "b", "f"],
  ]);
const upTo = (count, value) => Array.from({ length: count }, (_, k) => value(k));
const sumOf = (line) => line.reduce((a, b) => a + b, 0);

/** Each edits the table, and gives the nested arrays and width that it should then have. */
const EDITS = {
  addRow: (t, rows, cols, a) => (t.addRow(upTo(cols, (j) => a + j)), [[...rows, upTo(cols, (j) => a + j)], cols]),
  addColumn: (t, rows, cols, a) => (
    t.addColumn(rows.map((_, i) => a * i)),
    [rows.map((row, i) => [...row, a * i]), cols + 1]
  ),
  deleteRows(t, rows, cols, a, b) {
    const start = a % (rows.length + 1);
    const count = b % (rows.length - start + 1);
    t.deleteRows(start, count);
    return [rows.toSpliced(start, count), cols];
  },
  deleteColumns(t, rows, cols, a, b) {
    const start = a % (cols + 1);
    const count = b % (cols - start + 1);
    t.deleteColumns(start, count);
    return [rows.map((row) => row.toSpliced(start, count)), cols - count];
  },
  removeRowsWhere(t, rows, cols) {
    const kept = rows.filter((row) => sumOf(row) % 3 !== 1);
    expect(t.removeRowsWhere((row) => sumOf(row) % 3 === 1)).toBe(rows.length - kept.length);
    return [kept, cols];
  },
  removeColumnsWhere(t, rows, cols) {
    const kept = upTo(cols, (j) => j).filter((j) => sumOf(rows.map((row) => row[j])) % 3 !== 1);
    t.removeColumnsWhere((column) => sumOf(column) % 3 === 1);
    return [rows.map((row) => kept.map((j) => row[j])), kept.length];
  },
  resize: (t, rows, _cols, a, b) => (t.resize(a, b, 7), [upTo(a, (i) => upTo(b, (j) => rows[i]?.[j] ?? 7)), b]),
  reverseRows: (t, rows, cols) => (t.reverseRows(), [rows.toReversed(), cols]),
  reverseColumns: (t, rows, cols) => (t.reverseColumns(), [rows.map((row) => row.toReversed()), cols]),
  fill: (t, rows, cols, a) => (t.fill(a), [rows.map((row) => row.map(() => a)), cols]),
  shrinkToFit: (t, rows, cols) => (t.shrinkToFit(), expect(t.capacity).toBe(t.size), [rows, cols]),
  write(t, rows, cols, a, b) {
    if (t.size === 0) return [rows, cols];
    const [i, j] = [a % rows.length, b % cols];
    [
      () => t["[]="](i, j, 9),
      () => t["[]"](i)["[]="](j, 9),
      () => t.col(j).set(i, 9),
      () => t["[]="](i, rows[i].with(j, 9)),
    ][(a + b) % 4]();
    return [rows.with(i, rows[i].with(j, 9)), cols];
  },
};

test("any run of edits matches nested arrays, and revokes views exactly when the shape changes", () => {
  const edits = fc.array(fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(6), fc.nat(6)), {
    minLength: 10,
    maxLength: 40,
  });
  const property = fc.property(edits, (steps) => {
    let [rows, cols] = [
      [
        [1, 2],
        [3, 4],
      ],
      2,
    ];
    const t = Array2D.from(rows);
    for (const [name, a, b] of steps) {
      const [view, before, shape, writes] = [t.rows > 0 && t.row(0), JSON.stringify(t), String(t.shape), t.writeCount];
      [rows, cols] = EDITS[name](t, rows, cols, a, b);
      expect([t.toArray(), t.shape]).toEqual([rows, [rows.length, cols]]);
      expect(t.transposed().toArray()).toEqual(upTo(cols, (j) => rows.map((row) => row[j])));
      expect(t.capacity).toBeGreaterThanOrEqual(t.size);
      if (before !== JSON.stringify(t)) expect(t.writeCount).not.toBe(writes);
      if (view && shape === String(t.shape)) expect([...view]).toEqual(rows[0]);
      else if (view) expect(() => view.get(0)).toThrow(RevokedError);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 150 });
});

test("queries go row by row", () => {
  const t = letters();
  expect([t.indexOf("b"), t.lastIndexOf("b"), t.indexOf("z")]).toEqual([[0, 1], [1, 1], undefined]);
  expect([t.findIndex((x) => x > "b"), t.findLastIndex((_, i) => i === 0)]).toEqual([
    [0, 2],
    [0, 2],
  ]);
  expect([t.count("b"), t.count((x) => x > "b"), t.includes("f"), t.includes("e")]).toEqual([2, 3, true, false]);
  expect([t.some((x) => x === "d"), t.every((x) => x < "f")]).toEqual([true, false]);
  expect([t.reduce((text, x) => text + x), t.reduce((text, x, i) => text + i, ">")]).toEqual(["abcdbf", ">000111"]);
  expect([t.inBounds(1, 2), t.inBounds(0, 3), t.inBounds(-1, 0), t.inBounds(0.5, 0)]).toEqual([
    true,
    false,
    false,
    false,
  ]);
  expect([...t].map((row) => row.join(""))).toEqual(["abc", "dbf"]);
  expect([t.row(0).at(-1), t.col(1).every((x) => x === "b"), t.row(1).indexOf("f")]).toEqual(["c", true, 2]);
});

test("new values share nothing with the table", () => {
  const t = letters();
  const made = [
    t.copy(),
    t.map((x, i, j) => x + i + j),
    t.block(0, 1, 2, 1),
    t.filterRows((row) => row.includes("d")),
    t.filterColumns((_, j) => j > 1),
  ];
  expect(t.equals(made[0])).toBe(true);
  t.forEachColumn((column) => column.fill("-"));
  expect(made.map((table) => table.toArray().flat().join(""))).toEqual([
    "abcdbf",
    "a00b01c02d10b11f12",
    "bb",
    "dbf",
    "cf",
  ]);
  expect([t.equals(made[0]), t.count("-"), new Array2D(0, 2).equals(new Array2D(0, 3))]).toEqual([false, 6, false]);
});

test("undefined and NaN are values like any other", () => {
  const t = new Array2D(1, 2, NaN);
  t.set(0, 1, undefined);
  expect([t.includes(NaN), t.indexOf(undefined), t.equals(t.copy())]).toEqual([true, [0, 1], true]);
});

test("a 0×0 table takes its shape from the first row or column", () => {
  const t = letters();
  t.addRow(t.row(0));
  t.addColumn(t.col(0));
  expect(t.row(2).join("")).toBe("abca");
  t.clear();
  t.addColumn(vector([1, 2]));
  expect(t.toArray()).toEqual([[1], [2]]);
  expect(() => new Array2D(0, 2).addRow([1])).toThrow(DimensionError);
});

test("swap exchanges contents and revokes the views of both", () => {
  const [t, u] = [letters(), new Array2D(1, 1, "x")];
  const views = [t.row(0), u.col(0)];
  t.swap(u);
  expect([t.toArray(), u.equals(letters())]).toEqual([[["x"]], true]);
  for (const view of views) expect(() => view.length).toThrow(RevokedError);
});

test.each([
  [(t) => t.get(0, 3), IndexError, "Column 3 is outside a 2×3 table"],
  [(t) => t.get(0, undefined), IndexError, "undefined"],
  [(t) => t.get(2), IndexError, "Row 2"],
  [(t) => t.get(0).get(3), IndexError, "length 3"],
  [(t) => t.set(-1, 0, "x"), IndexError, "Row -1"],
  [(t) => t.get(0, 0, 0), IndexError, "2 indices, not 3"],
  [(t) => t.set(0, 0, 0, "x"), IndexError, "2 indices, not 3"],
  [(t) => t.get(0).set(0, 1, "x"), IndexError, "1 index, not 2"],
  [(t) => t.addRow(["x"]), DimensionError, "length 1 does not fit a table with 3 columns"],
  [(t) => t.addRow("xyz"), TypeError, "array"],
  [(t) => t.addColumn(["x", "y", "z"]), DimensionError, "2 rows"],
  [(t) => t.setRow(0, ["x", "y", "z", "w"]), DimensionError, "length 4"],
  [(t) => t.deleteRows(1, 2), IndexError, "2 rows that starts at row 1"],
  [(t) => t.deleteColumns(0, -1), IndexError, "-1"],
  [(t) => t.block(1, 1, 1, 3), IndexError, "3 columns"],
  [(t) => t.resize(1.5, 2, ""), DimensionError, "1.5×2"],
  [(t) => t.resize(1e6, 1e6, ""), RangeError, "1000000×1000000"],
  [(t) => t.removeRowsWhere((row, i) => i === 0 || row.get(9)), IndexError, "9"],
  [(t) => t.toMatrix(), DTypeError, "Cell [0, 0] is 'a'"],
  [() => Array2D.from([[1, 2], [3]]), DimensionError, "Row 1 has length 1"],
  [() => new Array2D(-1, 2, 0), DimensionError, "-1×2"],
  [() => new Array2D().reduce((a) => a), DimensionError, "initial value"],
])("%s is an error that changes nothing", (operation, errorClass, text) => {
  const t = letters();
  const view = t.row(0);
  expect(() => operation(t)).toThrow(errorClass);
  expect(() => operation(t)).toThrow(text);
  expect([t.equals(letters()), view.get(0)]).toEqual([true, "a"]);
});

test("a change of shape ends a walk", () => {
  const t = letters();
  expect(() => t.map(() => t.deleteRows(0))).toThrow(RevokedError);
  expect(() => Array.from(t, (row) => t.addRow(row))).toThrow(RevokedError);
});

test("a million rows are added with a few dozen reallocations", () => {
  const t = new Array2D(0, 2);
  const capacities = new Set();
  for (let i = 0; i < 1e6; i++) {
    t.addRow([i, -i]);
    capacities.add(t.capacity);
  }
  expect([t.rows, t.get(999_999, 1)]).toEqual([1e6, -999_999]);
  expect(capacities.size).toBeLessThan(30);
});

test("toMatrix takes its element type from the cells, or as told", () => {
  expect(new Array2D(1, 2, 1.5).toMatrix().toArray()).toEqual([[1.5, 1.5]]);
  expect([complex(1, 1), true].map((cell) => new Array2D(1, 1, cell).toMatrix().dtype)).toEqual(["c128", "bool"]);
  expect(new Array2D(0, 3).toMatrix("i32").shape).toEqual([0, 3]);
  expect(() => new Array2D(1, 1, 1.5).toMatrix("i32")).toThrow(DTypeError);
});

test("text is aligned and short, even for a table that holds itself", () => {
  const t = Array2D.from([
    ["a", 10],
    [null, { x: 1 }],
  ]);
  expect(inspect(t)).toBe("Array2D 2×2\n   'a'        10\n  null  { x: 1 }");
  t.fill(t);
  expect(String(t)).toContain("  Array2D 2×2  Array2D 2×2");
  expect(String(new Array2D(500, 500, "x".repeat(999))).length).toBeLessThan(10_000);
});

test("untyped code finds the length that nested arrays would have", () => {
  const table = new Array2D(2, 3, "x");
  expect([table.length, table.get(0).length]).toEqual([2, 3]);
});
