import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import * as XLSX from "@e965/xlsx";
import { readExcel, readTable, type TableOptions } from "../../../src";
import { runPython } from "../../support/python";
import { parseErrorOf, useScratch } from "./scratch";

const { folder, path, save, warnings } = useScratch();
const table = (text: string, options?: TableOptions) => readTable(save(text), options);
const day = (text: string) => new Date(text);

describe("readTable of text", () => {
  it("keeps numbers, text, booleans and dates, with their gaps", () => {
    const read = table(
      'day;price;kind;sold;zip\n2024-01-31;1,5;"a; b";TRUE;02134\n;NA;None;false;10001\n2024-02-01;3;;;\n',
    );
    expect([read.columnNames, read.toArray(), warnings]).toEqual([
      ["day", "price", "kind", "sold", "zip"],
      [
        [day("2024-01-31"), 1.5, "a; b", true, "02134"],
        [null, NaN, "None", false, "10001"],
        [day("2024-02-01"), 3, null, null, null],
      ],
      [],
    ]);
  });

  it.each<[string, unknown[][], string[]?]>([
    [
      "Staff\n\nname,town\nAl,Bern\nBo,Sion\n",
      [
        ["Al", "Bern"],
        ["Bo", "Sion"],
      ],
      ["name", "town"],
    ],
    ['"x" "y"\n"a" 5 6\n', [["a", 5, 6]], ["", "x", "y"]],
    [
      "5.1,setosa\n4.9,setosa\n\n",
      [
        [5.1, "setosa"],
        [4.9, "setosa"],
      ],
    ],
    ["Price,Close,High\nTicker,Z,Z\nDate,,\n2031-01-02,1,2\n", [[day("2031-01-02"), 1, 2]], ["Date", "Close", "High"]],
    [
      "x,y\n1,a\nx,y\n2,b\n\nSource: us\n",
      [
        [1, "a"],
        [2, "b"],
      ],
      ["x", "y"],
    ],
  ])("%j", (text, rows, names) => {
    const read = table(text);
    expect([read.toArray(), read.columnNames]).toEqual([rows, names]);
  });

  it.each([
    ["2024-03-05T14:30:00.5+02:00", "2024-03-05T12:30:00.500Z"],
    ["2024/3/5 14:30", "2024-03-05T14:30Z"],
    ["2024-03", "2024-03-01"],
    ["05.03.2024", "2024-03-05"],
    ["13/03/2024", "2024-03-13"],
    ["3/13/2024 12:05 AM", "2024-03-13T00:05Z"],
    ["05-Mar-2024", "2024-03-05"],
    ["March 5, 2024", "2024-03-05"],
  ])("reads the date %s", (text, iso) => {
    expect(table(`when;x\n${text};1\n`).get(0, "when")).toEqual(day(iso));
  });

  it("keeps dates as text, and says so, if they are in doubt", () => {
    const text = "when,x\n01/02/2024,1\n03/04/2024,2\n";
    expect([table(text).get(0, 0), table(text, { dates: "mdy" }).get(0, 0)]).toEqual(["01/02/2024", day("2024-01-02")]);
    expect(table("when,x\n2023-02-27,1\n2023-02-28,2\n2023-02-29,3\n").get(0, 0)).toBe("2023-02-27");
    expect(warnings).toEqual([expect.stringContaining('{ dates: "dmy" }'), expect.stringContaining('"2023-02-29"')]);
  });

  it("keeps a word among numbers, with a warning", () => {
    expect(
      table(`x,y\n${"1,2\n".repeat(2000)}3,<5\n`)
        .row(2000)
        .toArray(),
    ).toEqual([3, "<5"]);
    expect(warnings).toEqual([expect.stringMatching(/"<5" on line 2002.*missing/)]);
  });

  it("gives a matrix of chosen columns", () => {
    const X = table("a,kind,b\n1,u,2\n3,v,-9\n", { missing: [-9] }).toMatrix(["b", "a"]);
    expect([X.columnNames, X.toArray().join(" ")]).toEqual([["b", "a"], "2,1 NaN,3"]);
  });
});

describe("workbooks", () => {
  beforeAll(() => {
    const program = `
import datetime as dt, openpyxl
from openpyxl.utils.datetime import CALENDAR_MAC_1904
for name in ["book", "mac"]:
    book = openpyxl.Workbook()
    if name == "mac": book.epoch = CALENDAR_MAC_1904
    sheet = book.create_sheet("Sales")
    sheet["B1"] = "Sales, final"
    rows = [["day", "unit\\nprice", 2024, "ok", "note"], [dt.datetime(2024, 3, 5), 0.1 + 0.7, 1.234, True, 'a "b",\\nc'],
            [dt.datetime(2024, 3, 6, 14, 30), "#N/A", "12", False, "d"], [], ["Source: us"]]
    rows[0][2] = "2024"
    for i, row in enumerate(rows):
        for j, value in enumerate(row): sheet.cell(i + 3, j + 2, value)
    sheet["C4"].number_format = "0%"
    faults = book.create_sheet("Faults")
    for row in [["x", "y"], [1, 2], [3, "#DIV/0!"], [5, 6], [7, "=A5*2"]]: faults.append(row)
    book.create_sheet("Far")["XFD1048576"] = 1
    book["Far"]["A1"] = 1
    book.save(name + ".xlsx")
`;
    runPython(program, { cwd: folder });
  });

  it.each(["book.xlsx", "mac.xlsx"])("readTable keeps each kind of cell of %s", (name) => {
    const read = readTable(path(name), { sheet: "sales" });
    expect([read.columnNames, read.toArray()]).toEqual([
      ["day", "unit\nprice", "2024", "ok", "note"],
      [
        [day("2024-03-05"), 0.1 + 0.7, 1.234, true, 'a "b",\nc'],
        [day("2024-03-06T14:30Z"), NaN, 12, false, "d"],
      ],
    ]);
  });

  it("readExcel takes the first sheet with cells, and says what it left out", () => {
    const A = readExcel(path("book.xlsx"));
    expect([A.columnNames, A.toArray().join(" ")]).toEqual([["unit\nprice", "2024"], `${0.1 + 0.7},1.234 NaN,12`]);
    expect(warnings.join("\n")).toMatch(
      /read the sheet "Sales".*"Faults"[^]*skipped row 1 \("Sales, final"\).*row 7[^]*column B \("day"\).*readTable/,
    );
  });

  it("reads a range", () => {
    const read = (range: string) => readExcel(path("book.xlsx"), { sheet: 2, range }).toArray();
    expect([read("A2:B2"), read("A:A"), read("$A$4:A"), read("B4"), warnings]).toEqual([
      [[1, 2]],
      [[1], [3], [5], [7]],
      [[5], [7]],
      [[6]],
      [],
    ]);
    expect(() => read("B2:A1")).toThrow(/range of readExcel must be/);
  });

  it("names the cell of a fault, and a formula with no result", () => {
    const error = parseErrorOf(() => readExcel(path("book.xlsx"), { sheet: "Faults" }));
    expect(error.message).toMatch(/sheet "Faults", row 3, column B: "#DIV\/0!".*missing/);
    expect([error.line, error.column, warnings]).toEqual([3, 2, [expect.stringMatching(/took B5 for empty/)]]);
  });

  it("reads the older .xls", () => {
    const book = XLSX.utils.book_new(
      XLSX.utils.aoa_to_sheet([
        ["x", "y"],
        [1.5, 2],
      ]),
    );
    expect(readExcel(save(XLSX.write(book, { type: "buffer", bookType: "xls" }))).toArray()).toEqual([[1.5, 2]]);
  });

  it("refuses what is not there, too large or damaged", () => {
    const message = (file: string, options = {}) => parseErrorOf(() => readExcel(file, options)).message;
    const bytes = readFileSync(path("book.xlsx"));
    expect(message(path("book.xlsx"), { sheet: "Costs" })).toMatch(/no sheet "Costs".*"Sales"/);
    expect(message(path("book.xlsx"), { sheet: "Far" })).toMatch(/row 1048576.*limit/);
    expect(message(save(bytes.subarray(0, 2000)))).toMatch(/cut short/);
    expect(message(save("x,y\n1,2\n"))).toMatch(/use readCsv/);
    bytes.writeUInt32LE(2e9, bytes.indexOf("PK\x01\x02") + 24);
    expect(message(save(bytes))).toMatch(/limit of 128 MiB/);
  });
});
