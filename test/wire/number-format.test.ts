import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { gridSourceOf } from "../../kernel/runtime/display/grid-values";
import { latex } from "../../kernel/runtime/latex";
import * as g from "../../src";
import { ColumnFormats, type Style } from "../../wire/sheet/number-format";
import { arrangeRows } from "../../wire/sheet/order";
import { cellAt } from "../../wire/sheet/sheet";
import { sourceCode } from "../../wire/sheet/source-code";
import { runPython } from "../support/python";

const sheetOf = (value: unknown) => gridSourceOf(value)!.sheet;

/** The first row, with noise in brackets. */
function shown(value: unknown, style: Style = 5) {
  const sheet = sheetOf(Array.isArray(value) ? g.matrix([value]) : value);
  const formats = new ColumnFormats(style, sheet).admit(sheet);
  return Array.from({ length: sheet.cols }, (_, j) => {
    const [format, cell] = [formats.of(j), cellAt(sheet, 0, j)];
    return format.isNoise(cell) ? `(${format.text(cell)})` : format.text(cell);
  });
}

describe("a matrix has one format", () => {
  test.each<[unknown, string]>([
    [[1, -20, 2 ** 53], "1|-20|9007199254740992"],
    [[1, 4.5, 0, NaN], "1.0|4.5|0|NaN"],
    [[Math.PI, -100, 3e-7], "3.1416|-100.0000|3.0e-7"],
    [[1, 2.2e-16, 0], "1.0000|(2e-16)|0"],
    [[1 / 300, 0.002], "0.003333|0.002000"],
    [[1e-16, -2.5e-17], "1.0000e-16|-2.5000e-17"],
    [[1e20, 5], "1.0000e+20|5.0000e+0"],
    [[g.complex(1, -1 / 3), g.complex(0, 1e-17)], "1.0000 - 0.3333i|(0.0000 + 1e-17i)"],
    [g.matrix([[0.1, 2]], "f32"), "0.1|2.0"],
    [g.matrix([[1999, 1 / 3]]).withColumnNames(["year", "rate"]), "1999|0.3333"],
  ])("%#: %j", (value, text) => expect(shown(value).join("|")).toBe(text));

  test("in which only zero looks like zero, and nothing is off by more than its last digit", () => {
    const law = fc.property(
      fc.array(fc.double({ noNaN: true, min: -1e300, max: 1e300 }), { minLength: 1 }),
      fc.integer({ min: 1, max: 16 }),
      (values, digits) => {
        shown(values, digits).forEach((marked, k) => {
          const text = marked.replace(/[()]/g, "");
          const [, decimals = "", power = "0"] = /(?:\.(\d+))?(?:e(.+))?$/.exec(text)!;
          expect(Number(text) === 0).toBe(values[k] === 0);
          expect(Math.abs(Number(text) - values[k])).toBeLessThanOrEqual(
            10 ** (+power - decimals.length) + 4e-16 * Math.abs(values[k]),
          );
        });
      },
    );
    fc.assert(law, { seed: 1 });
  });

  test("or fractions, for the numbers that are fractions", () => {
    expect(shown([-2 / 3, 0.1 + 0.2, 1 - 2e-16, 355 / 113, Math.PI, 1e-17], "fractions").join("|")).toBe(
      "-2/3|3/10|1|355/113|3.1416|(1e-17)",
    );
    g.seed(1);
    expect(shown(g.randn(1, 2000), "fractions").filter((text) => text.includes("/"))).toEqual([]);
  });
});

test("bigints sort exactly, among numbers too", () => {
  const sheet = sheetOf(
    g.Array2D.from([[2n ** 60n + 2n], [2n ** 60n + 1n], [2 ** 60], [-1n], [10n ** 400n], [10n ** 399n]]),
  );
  expect([...arrangeRows(sheet, { sort: { col: 0, descending: false }, filters: [] })!]).toEqual([3, 2, 1, 0, 5, 4]);
});

describe("a copy as code", () => {
  const ODD = g.matrix([
    [0.1 + 0.2, -0, NaN],
    [-Infinity, 5e-324, 2 ** 60],
  ]);
  const TEXT = `"); boom('\n\\`;
  const values = [
    ODD,
    g.vector([1, -2], "i32"),
    g.vector([g.complex(1, -0.1)], "c64"),
    g.matrix([[true, false]]),
    g.Array2D.from<unknown>([[TEXT, 1, 2n ** 70n]]),
  ];
  const codeOf = (value: unknown, language: "TypeScript" | "NumPy" | "MATLAB") =>
    sourceCode(sheetOf(value), value instanceof g.Vector, language);

  test("makes the same value in TypeScript", () => {
    for (const value of values) {
      const copy = new Function("{ matrix, vector, complex, Array2D }", `return ${codeOf(value, "TypeScript")}`)(g);
      expect([copy.dtype, copy.toArray()]).toEqual([(value as any).dtype, value.toArray()]);
    }
  });

  test("and in NumPy", () => {
    const program = `import numpy as np\nfor a in [${values.map((value) => codeOf(value, "NumPy")).join(",")}]: print(a.dtype, a.tolist())`;
    expect(runPython(program).trim().split(/\r?\n/)).toEqual([
      "float64 [[0.30000000000000004, -0.0, nan], [-inf, 5e-324, 1.152921504606847e+18]]",
      "int32 [1, -2]",
      "complex64 [(1-0.10000000149011612j)]",
      "bool [[True, False]]",
      String.raw`object [['"); boom(\'\n\\', 1, 1180591620717411303424]]`,
    ]);
  });

  test("is written in MATLAB's words", () => {
    expect(codeOf(ODD.T.row(0), "MATLAB")).toBe("[0.30000000000000004; -Inf]");
    expect(codeOf(g.eye(2, "i32"), "MATLAB")).toBe("int32([\n  1, 0\n  0, 1\n])");
    expect(codeOf(g.Array2D.from([['"\n']]), "MATLAB")).toBe('{\n  """"+char(10)+""\n}');
  });
});

describe("latex", () => {
  const tight = (formula: unknown) =>
    String(formula)
      .replace(/\s/g, "")
      .replace(/\\left\[\\begin\{array\}\{r+\}(.*?)\\end\{array\}\\right\]/g, "[$1]");

  test("typesets matrices, records and templates", () => {
    expect(
      tight(
        latex(
          [
            [1, -0.5],
            [1e-9, Infinity],
          ],
          { digits: 3 },
        ),
      ),
    ).toBe(String.raw`[1.00&-0.50\\1.0\times10^{-9}&\infty]`);
    expect(tight(latex({ x: g.vector([-1 / 3]), rank: 1 }, { fractions: true }))).toBe(
      String.raw`x=[-\frac{1}{3}],\quad\text{rank}=1`,
    );
    expect(tight(latex`\det ${g.eye(1)} = ${1}`)).toBe(String.raw`\det{[1]}={1}`);
    expect(tight(latex(g.zeros(500, 500))).match(/\\ddots|0/g)).toHaveLength(401);
  });

  test("keeps text as text, and refuses what it cannot typeset", () => {
    expect(tight(latex(g.Array2D.from([["}$\\x"]])))).toBe(String.raw`[\}\$\backslash\text{x}]`);
    expect(() => latex(new Map())).toThrow(/takes a matrix/);
  });
});
