import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { encode } from "iconv-lite";
import { describe, expect, it } from "vitest";
import { type CsvOptions, readCsv } from "../../../src";
import { parseErrorOf, useScratch } from "./scratch";

const { save, path, folder, warnings, progress } = useScratch();
const read = (content: string | Uint8Array, options: CsvOptions = {}) => readCsv(save(content), options);
const XY = ["x", "y"];
const TABLE = [
  [1.5, -2],
  [3000, 4],
];

describe("one table, as people save it", () => {
  const plain = "x,y\n1.5,-2\n3000,4\n";
  it.each<[string, string | Uint8Array]>([
    ["plain", plain],
    ["no last line end", plain.trim()],
    ["CRLF and a byte-order mark", "\ufeff" + plain.replaceAll("\n", "\r\n")],
    ["bare CR", plain.replaceAll("\n", "\r")],
    ["Ctrl+Z at the end", plain + "\x1a"],
    ["UTF-16", encode(plain, "utf-16le", { addBOM: true })],
    ["big-endian UTF-16 with no mark", encode(plain, "utf-16be")],
    ["UTF-32", encode(plain, "utf-32le", { addBOM: true })],
    ["gzip", gzipSync(plain)],
    ["tabs", plain.replaceAll(",", "\t")],
    ["bars", plain.replaceAll(",", " | ")],
    ["aligned with spaces", "     x   y\n   1.5  -2  \n  3000 \t 4\n"],
    ["aligned with tabs", "x\t\ty\n1.5\t\t-2\n3000\t4\n"],
    ["spaces after commas", 'x, y\n1.5, "-2"\n3000 , 4\n'],
    ["all quoted", '"x","y"\n"1.5","-2"\n"3000","4"\n'],
    ["semicolons and decimal commas", "x;y\n1,5;-2\n3.000;4\n"],
    ["quoted decimal commas", 'x,y\n"1,5",-2\n"3000,0",4\n'],
    ["spaces and decimal commas", "x y\n1,5 -2\n3000 4\n"],
    ["thousands with commas", 'x,y\n1.5,-2\n"3,000",4\n'],
    ["thousands with narrow spaces", "x;y\n1,5;\u22122\n3\u202f000;4\n"],
    ["thousands with apostrophes", "x;y\n1.5;-2\n3’000;4\n"],
    ["exponents", "x,y\n+15E-1,-2.\n3.0D+03,.4e1\n"],
    ["currency", "x,y\n$1.50,-2 €\n$3000,4 €\n"],
    ["full-width digits", "x,y\n１．５,-2\n3000,４\n"],
    ["a sep= line", "sep=:\nx:y\n1.5:-2\n3000:4\n"],
    ["trailing separators", "x,y,\n1.5,-2,\n3000,4,,\n"],
    ["blank rows", "\nx,y\n\n1.5,-2\n  \n3000,4\n,\n\n"],
    ["NumPy's header", "# x y\n1.5 -2\n3000 4\n"],
  ])("%s", (_, content) => {
    const table = read(content);
    expect([table.toArray(), table.columnNames, warnings]).toEqual([TABLE, XY, []]);
  });

  it.each([
    ["a title", "Results 2026\n\nx,y\n1.5,-2\n3000,4\n", 'line 1 ("Results 2026")'],
    ["a padded title", "Results;\nx;y\n1,5;-2\n3000;4\n", 'line 1 ("Results;")'],
    ["a title with a comma", "Results, final\nx,y\n1.5,-2\n3000,4\n", "line 1"],
    ["a title above spaced columns", "My data\nx y\n1.5 -2\n3000 4\n", "line 1"],
    ["a block of settings", "Station,12\nDate,2024-01-01\n\nx,y\n1.5,-2\n3000,4\n", 'line 2 ("Date,2024-01-01")'],
    ["comments", '# a "quote\nx,y\n1.5,-2\n#7,8\n3000,4\n', 'line 4 ("#7,8")'],
    ["units", "x,y\nkg,m/s\n1.5,-2\n3000,4\n", 'line 2 ("kg,m/s")'],
    ["units in words", "x,y\nseconds,psi\n1.5,-2\n3000,4\n", 'line 2 ("seconds,psi")'],
    ["settings with no blank line", "Gain,10\nMode,fast\nRate,5\nx,y\n1.5,-2\n3000,4\n", 'line 3 ("Rate,5")'],
    ["R's row names", '"x","y"\n"a",1.5,-2\n"b",3000,4\n', "column 1, which holds text"],
    ["a ruler", "x     y\n----  --\n1.5   -2\n3000  4\n", "line 2"],
    ["a repeated header", "x,y\n1.5,-2\nx,y\n3000,4\n", "line 3"],
    ["a footnote", "x,y\n1.5,-2\n3000,4\n\nSource: us\n", 'line 5 ("Source: us")'],
    ["a row of empty cells", "x,y\n1.5,-2\n,\n3000,4\n", 'line 3 (",")'],
    ["a text column", 'x,note,y\n1.5,"a, ""b""\nc",-2\n3000,5" pipe,4\n', 'column 2 ("note")'],
    ["a text column of colours", "c,x,y\n#f00,1.5,-2\n#0f0,3000,4\n", 'column 1 ("c")'],
    ["a date column", "day;x;y\n01.02.2024;1,5;-2\n02.02.2024;3000;4\n", 'column 1 ("day"), which holds dates'],
    ["an empty margin", ",x,y\n,1.5,-2\n,3000,4\n", "column 1, which is empty"],
    ["accounting", "x,y\n1.5,(2)\n3000,4\n", '"(2)" in column 2 ("y") as negative'],
    ["percentages", "x,y\n1.5,-200%\n3000,400 %\n", "percentages in column 2"],
  ])("%s, with a warning", (_, content, warning) => {
    const table = read(content);
    expect([table.toArray(), table.columnNames]).toEqual([TABLE, XY]);
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });

  it.each([
    ["windows-1252", ["Größe", "Température °C"]],
    ["windows-1250", ["Wysokość", "Ciąg"]],
    ["windows-1251", ["Температура воздуха", "Давление"]],
  ])("names in %s", (encoding, names) => {
    expect(read(encode(`${names.join(";")}\n1,5;2\n`, encoding)).columnNames).toEqual(names);
    expect(warnings).toEqual([expect.stringContaining(encoding)]);
  });
});

describe("shapes and names", () => {
  it.each<[string, number[][], string[]?]>([
    ["5", [[5]]],
    ["1,2,3", [[1, 2, 3]]],
    ["1\n2\n", [[1], [2]]],
    [
      "100,200\n300,400",
      [
        [100, 200],
        [300, 400],
      ],
    ],
    [
      "NaN,NaN\n1,2\n",
      [
        [NaN, NaN],
        [1, 2],
      ],
    ],
    [
      "x,y\n1,\nNA,n/a\n#N/A,-inf\n",
      [
        [1, NaN],
        [NaN, NaN],
        [NaN, -Infinity],
      ],
      XY,
    ],
    [
      "x\ty\n1\t\n\t4\n",
      [
        [1, NaN],
        [NaN, 4],
      ],
      XY,
    ],
    ["name,x\nbob,NA\nal,1\n", [[NaN], [1]], ["x"]],
    ['x\n1\n""\n2\n', [[1], [NaN], [2]], ["x"]],
    ["x\n1,5\n2\n", [[1.5], [2]], ["x"]],
    ["My data\nhour\n1\n2\n", [[1], [2]], ["hour"]],
    ["My data\nhour minute\n1 2\n", [[1, 2]], ["hour", "minute"]],
    ["Log, bench\nvolts,amps\n1,2\n", [[1, 2]], ["volts", "amps"]],
    ["#NAME?,b\n1,2\n", [[1, 2]], ["#NAME?", "b"]],
    ["a,1\nb,NA\n,3\n", [[1], [NaN], [3]]],
    ["country,x\nFR,1\nDE,NA\nNA,3\nNA,4\nNA,5\nNA,6\n", [[1], [NaN], [3], [4], [5], [6]], ["x"]],
    ["age,n\n<1,5\nunknown,NA\n1-4,3\n5-9,4\n10-14,6\n", [[5], [NaN], [3], [4], [6]], ["n"]],
    [
      ",title,\n,x,y\na,,\nb,1,2\n",
      [
        [NaN, NaN],
        [1, 2],
      ],
      XY,
    ],
    ["526,5 395,5\n", [[526.5, 395.5]]],
    ["x,y\n1,2 000\n", [[1, 2000]], XY],
    ["Run 2026\nx\n1\n2\n", [[1], [2]], ["x"]],
    ["Room 5,3\nRoom 6,4\n", [[3], [4]]],
    ["% made in MATLAB\n1 2 3 4\n", [[1, 2, 3, 4]]],
    [
      ",x\n0,1.5\n1,2\n",
      [
        [0, 1.5],
        [1, 2],
      ],
      ["", "x"],
    ],
    [",0,1\n0,5,6\n", [[0, 5, 6]], ["", "0", "1"]],
    ["country,2019,2020\nFR,1.5,2\n", [[1.5, 2]], ["2019", "2020"]],
    [
      '"x" "y"\n"a" 5 6\n"b" 7 8\n',
      [
        [5, 6],
        [7, 8],
      ],
      XY,
    ],
    ["Time (s)   Top speed\n1   2\n", [[1, 2]], ["Time (s)", "Top speed"]],
    [
      "a;b\n1,5;2.5\n1,250;2.250\n",
      [
        [1.5, 2.5],
        [1.25, 2.25],
      ],
      ["a", "b"],
    ],
    ["x,y\n", [], XY],
    [
      "My results\n2, 3\n1, 6\n",
      [
        [2, 3],
        [1, 6],
      ],
    ],
    [
      "335;16,52;7\n154,2;19;31\n",
      [
        [335, 16.52, 7],
        [154.2, 19, 31],
      ],
    ],
    [
      "ab 1 2\ncd 1,5 2,5\n",
      [
        [1, 2],
        [1.5, 2.5],
      ],
    ],
    [
      "Results 2026\n\n3 3\n14 6\n",
      [
        [3, 3],
        [14, 6],
      ],
    ],
    ["Station,12\n\nname,x\nab,5\n", [[5]], ["x"]],
    ["2024-01-01,\n2024-01-02,5\n", [[NaN], [5]]],
    ["```csv\n1\n2\n```\n", [[1], [2]]],
    ["Station,12\nday,x\n2024-01-01,5\n", [[5]], ["x"]],
    ["x\ty\n1\t5\t6\n", [[1, 5, 6]], ["", "x", "y"]],
    [",a,a\n,mean,std\nkey,,\nk1,5,6\n", [[5, 6]], ["mean", "std"]],
    ["a,b,c\n$-   ,$ (12.00),-   €\n", [[0, -12, 0]], ["a", "b", "c"]],
    ["-nan(ind),-1.#INF00,1.#QNAN\n", [[NaN, -Infinity, NaN]]],
  ])("%j", (content, rows, names) => {
    const table = read(content);
    expect([table.toArray(), table.columnNames]).toEqual([rows, names]);
  });

  it("leaves out a column of codes, although most are numbers", () => {
    const rows = Array.from({ length: 40 }, (_, i) => `${i},${i % 4 === 0 ? `PC ${i}` : 1000 + i}`);
    expect(read(`id,ticket\n${rows.join("\n")}`).columnNames).toEqual(["id"]);
  });

  it("warns of a row of totals, and of a comma taken for thousands", () => {
    expect(read('item,n\na,"1,200"\nTotal,"1,200"\n').toArray()).toEqual([[1200], [1200]]);
    expect(warnings.join("\n")).toMatch(/\{ decimal: "," \}[^]*totals.*maxRows: 1/);
  });
});

it.each(["0,1,2\n0.5,1.0,2e-05\n", ",400,410\n7,0.5,0.25\n", "sample;400;410\na;0,5;0,25\n"])(
  "warns that the first line of %j may be a header, until it is told",
  (content) => {
    const doubts = () => warnings.filter((warning) => warning.includes("took line 1 for data"));
    expect([read(content).rows, doubts().length]).toEqual([2, 1]);
    expect([read(content, { header: false }).rows, read(content, { header: true }).rows]).toEqual([2, 1]);
    expect(doubts()).toHaveLength(1);
  },
);

it("does not suspect a first line that starts with a date of being a header", () => {
  read("2024-01-01,10,20\n2024-01-02,10.5,20.5\n");
  expect(warnings).toEqual([expect.stringContaining("left out column 1")]);
});

describe("integers above 2^53", () => {
  it.each<[string, CsvOptions?]>([
    ["x,id\n1,9007199254740993\n2,9007199254740993\n"],
    ['x,id\n1,"9007199254740993"\n2,"9007199254740993"\n'],
    ["x  id\n1  +9007199254740993.0  \n2  9007199254740993\n"],
    ["x;id\n1;9.007.199.254.740.993,00\n2;9007199254740993\n"],
    ["x::id\n1::9007199254740993\n2::9007199254740992\n", { delimiter: "::" }],
  ])("that are rounded get one warning in %j", (content, options) => {
    expect(read(content, options).col(1).toArray()).toEqual([2 ** 53, 2 ** 53]);
    expect(warnings).toEqual([expect.stringMatching(/rounded integers such as ".*993.*" in column 2 \("id"\)\./)]);
  });

  it("are noticed far down the file, in each column that is read", () => {
    const late = ["-1700000000123456789", "1700000000123456789", "9".repeat(400)];
    read(`a,b,c\n${"1,2,3\n".repeat(3000)}${late}\n`, { columns: ["a", "c"] });
    expect(warnings).toEqual([expect.stringContaining('"-1700000000123456789" in column 1 ("a"), column 3 ("c").')]);
  });

  it("get a warning just when they change", () => {
    const integer = fc.tuple(fc.bigInt({ min: -(2n ** 55n), max: 2n ** 55n }), fc.bigInt({ min: 0n, max: 30n }));
    const property = fc.property(integer, ([digits, shift]) => {
      warnings.length = 0;
      const value = read(`x,y\n${digits << shift},6.02214076e23\n`).get(0, 0);
      expect([value, warnings.length]).toEqual([Number(digits << shift), BigInt(value) === digits << shift ? 0 : 1]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("lines with one comma and no header", () => {
  it.each([
    "316,6",
    "316,6\n317,3\n318,0\n317,9",
    "1,5\n2,5\n3,25",
    "12,50\n13,71\n11,20",
    "-0,4\n1,2",
    "1.234,5\n987,2",
    "1\u202f234,5\n2\u202f345,6",
    "1 234,5\n2 345,6",
    "1,50E-03\n2,25E+01",
    "3,7\n4,1\n2,9\n3,3\n5,2\n4,4\n3,8",
    "1,2\n3,4",
    "3,4",
    "100,200\n300,400",
    "2019,5\n2020,7",
    "69,1\n67,1\n59,0\n30,1",
    "316,6\n317,30",
  ])("%j may have decimal commas: a warning names the options, and each settles it", (content) => {
    expect(read(content).cols).toBe(2);
    const one = content.split("\n").map((line) => [Number(line.replace(/[.\s]/, "").replace(",", "."))]);
    expect(read(content, { decimal: "," }).toArray()).toEqual(one);
    expect([read(content, { delimiter: "," }).cols, read(`x,y\n${content}`).cols]).toEqual([2, 2]);
    expect(warnings).toEqual([expect.stringMatching(/two numbers.*decimal: ",".*delimiter: ","/)]);
  });

  it.each(["316,6\n317,-3", "316, 6\n317, 3", "316.5,6\n317,3"])("%j is plainly pairs", (content) => {
    expect([read(content).cols, warnings]).toEqual([2, []]);
  });
});

describe("errors", () => {
  it("give the file, line, column and text", () => {
    const error = parseErrorOf(() => read("x,y\n1,2\n\n3,about 4\n5,6\n"));
    expect(error).toMatchObject({ file: path("data.txt"), line: 4, column: 2, text: "about 4" });
    expect(error.message).toContain('line 4, column 2: "about 4" under "y" is not a number');
  });

  it.each<[string | Uint8Array, RegExp]>([
    ["x,y\n1,2\n3\n", /line 3.*1 cell, but the header on line 1 has 2/],
    ["x,y\n1,2\n3\n4\n", /line 3.*1 cell/],
    ["x,y\n1\n2\n", /line 2.*1 cell/],
    ["1.5,2\n3\n4\n", /line 1.*2 cells/],
    ["x,y,z\n1,2\n3,4\n", /line 2.*2 cells/],
    ["x,y\n1,234,5\n2,345,6\n", /line 2.*3 cells/],
    ["Results\n\n795 717 665\n425 327\n718 459 326\n", /line 4.*2 cells/],
    ["1 2 3\n4 5\n", /line 2.*2 cells/],
    ["name,x\na,1\nb\n", /line 3.*1 cell/],
    ["x,y\n1,2\n\nsome note\n3,4\n", /line 4/],
    ["1,oops\n3,4\n5,6\n", /line 1, column 2.*header: true/],
    ["name,x\nbob,oops\nal,1\ncy,2\n", /line 2, column 2: "oops"/],
    ["x\nabout 1\n2\n3\n", /line 2, column 1: "about 1"/],
    ["dose,x\ncontrol,1.5\ncontrol,NA\n10,3\n10,4\n20,5\n", /line 2, column 1: "control"/],
    ["name,x\nbob,1\nal,oops\n3M,2\n7up,3\n", /line 3, column 2: "oops"/],
    [`Gain,10\nRate,5\n${"1,2.5\n".repeat(9)}`, /line 1.*Pass \{ skipRows: 2 \} if the table starts at line 3/],
    ["x,y\n1,2\n3,4\n(2 rows)\n\n", /line 4.*maxRows: 2/],
    ["#DIV/0!\n2\n3\n", /line 1, column 1: "#DIV/],
    ["%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 5\n", /Use readMatrixMarket/],
    ["x,y\n0x10,1\n2,3\n", /"0x10"/],
    ["x,y\n1e,1\n2,3\n", /"1e"/],
    ["x,y\n1,2\n#DIV/0!,3\n", /"#DIV\/0!"/],
    ["x,y\n1,2\n5%,3\n4,5\n", /"5%".*not written like/],
    ["x;y\n1,5;1\n2,5;1\n3.5;1\n", /line 4.*decimal mark/],
    ['a,b\n1,2\n"x,1\ny,2\n', /line 3: a quote is opened/],
    ["1,234\n5,678\n", /ambiguous.*thousands: ",".*delimiter: ","/],
    ["x\n1,5\n2,5\n", /ambiguous.*decimal: ",".*delimiter: ","/],
    ["x;y\n1,234;5\n", /line 2, column 1.*ambiguous.*decimal: ","/],
    ["x;y\n1.234;5\n", /ambiguous.*thousands: "\."/],
    ["x\n1+2j\n", /dtype: "c128"/],
    ["a,b\nc,d\n", /no column of numbers/],
    ["\n\n", /is empty/],
    [Buffer.from("PK\x03\x04\0\0"), /Excel workbook/],
    [gzipSync("1,2\n3,4\n").subarray(0, 20), /cut short/],
    [Buffer.alloc(100), /not a text file/],
  ])("%j", (content, message) => {
    expect(parseErrorOf(() => read(content)).message).toMatch(message);
  });

  it("refuse a line past the limit", () => {
    expect(parseErrorOf(() => read(Buffer.alloc(65 * 2 ** 20, "1"))).message).toContain("64 MiB");
  });

  it("name a missing file, a folder and a wrong option", () => {
    expect(() => readCsv("no such.csv")).toThrow(/Cannot read no such.csv.*working folder/);
    expect(() => readCsv("https://example.invalid/a.csv")).toThrow(/download it first/);
    expect(() => readCsv(folder)).toThrow(/a folder/);
    expect(() => read("1", { sep: ";" } as object)).toThrow(/no option "sep".*delimiter/);
    expect(() => read("1", { skipRows: -1 })).toThrow(/skipRows of readCsv must be a whole number/);
    expect(() => read("1", { decimal: ",", thousands: "," })).toThrow(/cannot both be/);
  });
});

describe("options", () => {
  it.each<[string | Uint8Array, CsvOptions, unknown[][], string[]?]>([
    [
      "1,234\n5,678\n",
      { delimiter: "," },
      [
        [1, 234],
        [5, 678],
      ],
    ],
    ["1,234\n5,678\n", { decimal: "," }, [[1.234], [5.678]]],
    ["1,234\n5,678\n", { thousands: "," }, [[1234], [5678]]],
    ["x\n1 234\n", { thousands: " " }, [[1234]], ["x"]],
    ["x;y\n1.234;5\n", { thousands: "." }, [[1234, 5]], XY],
    ["1::2\n", { delimiter: "::" }, [[1, 2]]],
    ["1,2\n3,4\n", { header: true }, [[3, 4]], ["1", "2"]],
    [
      "a,2019,2020\nb,1,2\n",
      { header: false },
      [
        [2019, 2020],
        [1, 2],
      ],
    ],
    [
      "3\n1,2\n3,4\nend\n",
      { skipRows: 1, maxRows: 2 },
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [
      "x,y,z\n1,2,3\n4,oops,6\n",
      { columns: ["z", 0] },
      [
        [3, 1],
        [6, 4],
      ],
      ["z", "x"],
    ],
    [
      "x,y\n?,-999\n1,2\n",
      { missing: ["?", "-999"] },
      [
        [NaN, NaN],
        [1, 2],
      ],
      XY,
    ],
    [
      "1,2\n;3,4\n5,6\n",
      { comment: ";" },
      [
        [1, 2],
        [5, 6],
      ],
    ],
    [encode("č\n1\n", "windows-1250"), { encoding: "windows-1250" }, [[1]], ["č"]],
    [
      "TRUE,0\nfalse,1\n",
      { dtype: "bool" },
      [
        [true, false],
        [false, true],
      ],
    ],
    ["0.1\n", { dtype: "f32" }, [[Math.fround(0.1)]]],
    [
      " (1e-3-2e+1j), 3,i2\n",
      { dtype: "c128", columns: [0, 1] },
      [
        [
          { re: 0.001, im: -20 },
          { re: 3, im: 0 },
        ],
      ],
    ],
  ])("%j with %j", (content, options, rows, names) => {
    const table = read(content, options);
    expect([table.toArray(), table.columnNames, table.dtype]).toEqual([rows, names, options.dtype ?? "f64"]);
  });

  it.each<[string, CsvOptions, RegExp]>([
    ["1,2\n3,4.5\n", { dtype: "i32" }, /line 2, column 2: 4.5 is not a 32-bit integer/],
    ["1,2\n3,\n", { dtype: "i32" }, /a missing value/],
    ["1e300\n", { dtype: "f32" }, /too large/],
    ["x,y\n1,2\n", { columns: ["z"] }, /no column "z". Its columns are "x", "y"/],
    ["x,x\n1,2\n", { columns: ["x"] }, /several columns/],
    ["x,y\n1,2\n", { columns: [2] }, /no column at index 2/],
    ["x,y\n1,a\n", { columns: ["y"] }, /"a" under "y" is not a number/],
    ["x,y\n1,2\n", { header: false }, /line 1, column 1/],
  ])("%j with %j is refused", (content, options, message) => {
    expect(parseErrorOf(() => read(content, options)).message).toMatch(message);
  });
});

describe("a file that is longer than the sample", () => {
  const many = (row: string) => `${row}\n`.repeat(3000);

  it("learns of a decimal comma late", () => {
    expect(
      read(`x;y\n${many("1;2")}1.250;2,5\n`)
        .row(3000)
        .toArray(),
    ).toEqual([1250, 2.5]);
  });

  it("revises numbers that it has already read", () => {
    const table = read(`x\ty\n${many("1.250\t2")}1.250,5\t3\n`);
    expect([table.get(0, 0), table.get(3000, 0)]).toEqual([1250, 1250.5]);
  });

  it("finds a late ambiguity, a late text column and a late last column", () => {
    expect(parseErrorOf(() => read(`x;y\n${many("1;2")}1.250;2\n`)).message).toMatch(/line 3002.*ambiguous/);
    expect(read(`x,note\n${many("1,")}2,checked\n`).shape).toEqual([3001, 1]);
    expect(read(`${many("1,2,")}3,4,5\n`).shape).toEqual([3001, 3]);
  });

  it.each(["utf8", "utf-16le"])("counts CRLF lines across chunks in %s, and reports progress", (encoding) => {
    // Seven bytes a row put a chunk's end between CR and LF sooner or later.
    const rows = "1,2.5\r\n".repeat(300_000);
    expect(read(encode(rows, encoding)).shape).toEqual([300_000, 2]);
    expect(progress.slice(-2)).toEqual([1, "finished"]);
    expect(parseErrorOf(() => read(encode(`${rows}3,x\r\n`, encoding))).line).toBe(300_001);
  });

  it("reads rows that are longer than a chunk", () => {
    const row = Array.from({ length: 50_000 }, (_, j) => j + 0.5);
    expect(read(`${row}\n${row}\n`).row(1).toArray()).toEqual(row);
  });
});

it("reads a table in any dialect", () => {
  const cell = fc.oneof(fc.integer({ min: -99, max: 99 }), fc.double({ noNaN: true }), fc.constant(NaN));
  const dialect = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|", "  ", ", "),
    end: fc.constantFrom("\n", "\r\n", "\r"),
    decimal: fc.constantFrom(".", ","),
    quote: fc.boolean(),
    label: fc.boolean(),
    title: fc.constantFrom([], ["Report of 3 May", ""], ["# by a, b; c"]),
  });
  const rows = fc.array(fc.tuple(cell, cell, cell), { maxLength: 6 });
  fc.assert(
    fc.property(dialect, rows, ({ delimiter, end, decimal, quote, label, title }, others) => {
      const table = [[0.5, 1.5, 2.5], ...others];
      const text = (value: number) => {
        const bare = Number.isNaN(value) ? "NA" : Object.is(value, -0) ? "-0" : String(value).replace(".", decimal);
        return quote || (delimiter.includes(",") && bare.includes(",")) ? `"${bare}"` : bare;
      };
      const lines = [["id", "a", "b", "c"], ...table.map((row, i) => [`r${i}`, ...row.map(text)])];
      const result = read([...title, ...lines.map((cells) => cells.slice(label ? 0 : 1).join(delimiter))].join(end));
      expect([result.toArray(), result.columnNames]).toEqual([table, ["a", "b", "c"]]);
    }),
    { seed: 1, numRuns: 500 },
  );
});
