import { describe, expect, test } from "vitest";
import type { Documents } from "../../../kernel/language/editor/documents";
import { WIRE_VERSION } from "../../../wire/version";
import { Probe, VALUES } from "./probe";

const probe = new Probe([VALUES, "/** Doubles. */\nfunction twice(amount: number) { return 2 * amount }"]);

/** Splits code at the ‸ that marks the cursor. */
const at = (marked: string) => [marked.replace("‸", ""), marked.indexOf("‸")] as const;

describe("check", () => {
  const names = (codes: string[]) => {
    const cells = codes.map((code, k) => ({ id: `c${k}`, code }));
    const targets = cells.map(({ id }) => id);
    const { diagnostics } = probe.session.check({ version: WIRE_VERSION, document: "notebook", cells, targets });
    return targets.map((id) => diagnostics[id].map(({ name }) => name).join());
  };

  test("a cell sees the cells above it, and behind those what has run", () => {
    expect(names(["A * x", "const A = eye(2)", "A * x", "A * y"])).toEqual(["", "", "DimensionError", ""]);
  });

  test("editing, moving and deleting a cell update those below", () => {
    expect(names(["const B = eye(3)", "const C = B * B", "C * x"])).toEqual(["", "", ""]);
    expect(names(["const B = eye(2)", "const C = B * B", "C * x"])).toEqual(["", "", "DimensionError"]);
    expect(names(["const C = 2 * B", "const B = eye(2)", "C * x"])).toEqual(["TypeError", "", ""]);
  });

  test("a mistake is not reported again below, and nothing is committed", () => {
    expect(names(["const B = A * A", "B * x * y"])).toEqual(["DimensionError", ""]);
    expect(probe.errors("B")).toHaveLength(1);
  });

  test("only the cells that an edit touches are checked again", () => {
    const documents = Reflect.get(probe.session, "documents") as Documents;
    const { scope } = Reflect.get(probe.session, "history");
    const sources = (first: string) => {
      const cells = [first, "const b = a + 1", "const c = 2 * x"].map((code, k) => ({ id: `c${k}`, code }));
      return [...documents.analyse("reuse", cells, ["c0", "c1", "c2"], scope).values()];
    };
    const [before, after] = [sources("const a = 1"), sources("const a = 2")];
    expect(after.map((source, k) => source === before[k])).toEqual([false, false, true]);
  });
});

describe("hover", () => {
  test.each([
    ["‸A", "const A: Matrix<2, 3>", "2×3 matrix of f64"],
    ["A.‸T", "T: Matrix<3, 2>", "3×2 matrix of f64"],
    ["A.‸rows", "rows: 2", undefined],
    ["A ‸* x", "Matrix<2, 3> * Vector<3> → Vector<2>", "2-element vector of f64"],
    ["2‸*f", 'number * Vector<2, "f32"> → Vector<2, "f32">', "2-element vector of f32"],
    ["A‸[0, 1]", "Matrix<2, 3>[number, number] → number", undefined],
    ["let v = x; ‸v += x", "let v: Vector<3>", "3-element vector of f64"],
    ["A ‸* A", "Matrix<2, 3> * Matrix<2, 3>", undefined],
    ["‸A * A", "const A: Matrix<2, 3>", "2×3 matrix of f64"],
    ["‸inv(eye(2))", expect.stringContaining("): Matrix<2, 2>"), "2×2 matrix of f64"],
    ["type ‸Pair = [1, 2]", "type Pair = [1, 2]", undefined],
  ])("%s", (marked, signature, shape) => {
    const hover = probe.hover(...at(marked));
    expect([hover?.signature, hover?.shape]).toEqual([signature, shape]);
  });

  test("an operator has its method's documentation, and empty space has nothing", () => {
    expect(probe.hover(...at("A ‸* x"))?.documentation).toContain("product");
    expect(probe.hover(...at("A;  ‸  1"))).toBeUndefined();
  });
});

describe("steps", () => {
  const steps = (marked: string) =>
    probe.hover(...at(marked))?.steps?.map(({ code, shape, mark }) => [code, shape, mark].filter(Boolean).join(": "));

  test("lead to the one that fails, and stop there", () => {
    expect(steps("2 ‸* ((A.T * A) * y + x)")).toEqual([
      "A: 2×3",
      "A.T: 3×2",
      "A.T * A: 3×3",
      "y: 2-vector",
      "(A.T * A) * y: DimensionError: fails",
      "x: 3-vector",
    ]);
  });

  test("mark the one under the pointer, and end in a number", () => {
    expect(steps("norm(A ‸* x - y)")).toEqual([
      "A: 2×3",
      "x: 3-vector",
      "A * x: 2-vector: pointed",
      "y: 2-vector",
      "A * x - y: 2-vector",
      "norm(A * x - y): number",
    ]);
  });

  test("also mark a mismatch that is only a warning", () => {
    expect(steps('const n = Number("3"); 2 ‸* (zeros(n + 1) + zeros(n))')).toEqual([
      "zeros(n + 1): (n + 1)-vector",
      "zeros(n): n-vector",
      "zeros(n + 1) + zeros(n): DimensionError: fails",
    ]);
  });

  test("follow slices and broadcasts", () => {
    expect(steps("const ‸r = A[:, 1:] .* y.T")).toEqual(
      expect.arrayContaining(["A[:, 1:]: 2×2", "A[:, 1:] .* y.T: 2×2"]),
    );
  });

  test.each(["A ‸* x", "1 ‸+ 2 * 3"])("%s is too plain to have any", (marked) => expect(steps(marked)).toBeUndefined());
});

test.each([
  ["const B = A.T; // note", ["3×2"]],
  ["const { Q, R } = qr(A);\nlet w = i", ["Q 2×2, R 2×3", "2-vector i32"]],
  ["const B = S; B.rows", ["B 2×3 sparse"]],
  ["function g<N extends number>(v: Vector<N>) {\n  const M = outer(v, v);\n}", ["N×N"]],
  ["const n = Number('4');\nconst v = zeros(n + 1)", ["(n + 1)-vector"]],
  ["const k = 2, B = A * A, C = u", []],
])("the hints of %j are %j", (code, expected) => {
  const request = { version: WIRE_VERSION, document: "hints", cells: [{ id: "a", code }], targets: ["a"] };
  expect(probe.session.check({ ...request, wantsHints: true }).hints.a.map(({ text }) => text)).toEqual(expected);
});

describe("help while typing", () => {
  const place = (marked: string) => {
    const [code, offset] = at(marked);
    return { version: WIRE_VERSION, document: "typing", cells: [{ id: "a", code }], target: "a", offset };
  };

  test.each([
    ["twice(‸", "amount: number"],
    ["lstsq(A, y‸)", expect.stringMatching(/^b: Vector/)],
    ["lstsq(A, A‸", expect.stringMatching(/^B: Matrix/)],
    ["A.block(0, twice(1), ‸)", "rows: M"],
    ["A.block(0, twice(‸", "amount: number"],
    ['zeros(3, "f32"‸)', "dtype?: D"],
    ["Math.max(1, 2, ‸)", "...values: number[]"],
    ["new Array2D(2, ‸", "cols: number"],
    ["twice(1)‸", undefined],
    ["x.map(() => { ‸ })", undefined],
  ])("in %s the parameter is %s", (marked, expected) => {
    const form = probe.session.call(place(marked)).call?.forms[0];
    expect(form?.text.slice(form.current.start, form.current.end)).toEqual(expected);
  });

  test("an option chooses the overload", () => {
    expect(probe.session.call(place('sum(A, { per: "col" ‸})')).call.forms[0].text).toMatch(/: Vector<C>$/);
  });

  test("a member has its type and its first sentence", () => {
    const code = "class P { /** Is `a. B` so. Not this. */ w = A.T; scale(by: number) { return x * by } }\nnew P().‸";
    expect(probe.session.members(place(code)).members).toEqual([
      { text: "w", type: "property", detail: ": Matrix<3, 2>", summary: "Is `a. B` so." },
      { text: "scale", type: "function", detail: "(by): Vector<3>" },
    ]);
  });

  test.each(["// A.‸", '"A.‸"', "1.‸", "[...‸]"])("%s has no members", (marked) => {
    expect(probe.session.members(place(marked)).members).toEqual([]);
  });
});

describe("inspect", () => {
  test.each(["tw‸ice", "twice‸", "twice(‸", "twice(1 + 2‸)", "Math.abs(twice(‸"])("%s", (marked) => {
    expect(probe.session.inspect(...at(marked))).toMatchObject({
      signature: "twice(amount: number): number",
      documentation: "Doubles.",
    });
  });

  test("the library's and Node's functions have their documentation", () => {
    expect(probe.session.inspect(...at("zeros‸"))?.signature).toMatch(
      /rows: R, cols: C.*Matrix<R, C, D>\n.*Vector<N, D>/,
    );
    for (const code of ["zeros‸", "sum‸", "vector‸"]) {
      expect(probe.session.inspect(...at(code))?.signature).not.toContain("index");
    }
    for (const code of ["zeros‸", "A.block(‸", "process.cwd‸", "Math.abs‸"]) {
      expect(probe.session.inspect(...at(code))?.documentation).toMatch(/^\S.{20}/);
    }
  });
});

describe("complete", () => {
  const matches = (marked: string) => probe.session.complete(...at(marked)).matches.map(({ text }) => text);

  test.each([
    ["twi‸", ["twice"]],
    ["linsp‸", ["linspace"]],
    ["setTimeo‸", ["setTimeout"]],
    ["(ownName) => ownNa‸ + 1", ["ownName"]],
    ["(A * x).repeatR‸", ["repeatRows"]],
    ["A[0].repeatR‸", ["repeatRows"]],
    ['zeros(2, 2, "f‸")', ["f32", "f64"]],
    ["sum(A, { p‸ })", ["per"]],
    ['sum(A, { per: "‸', ["col", "row"]],
    ['import { basen‸ } from "node:path"', ["basename"]],
    ["class C { private a = 1; b = 2 } new C().‸", ["b"]],
    ["plot(x, { tit‸ })", ["title"]],
    ["plot(x, { mul‸ })", []],
    ["// twi‸", []],
  ])("%s", (marked, expected) => expect(matches(marked)).toEqual(expected));

  test("the cells above count, though they have not run", () => {
    const { session } = new Probe();
    const cells = ["const v = ones(2)", "v", "const v = 1"].map((code, k) => ({ id: `c${k}`, code }));
    session.check({ version: WIRE_VERSION, document: "fresh", cells, targets: ["c1"] });
    expect(session.complete(...at("v.repeatR‸")).matches).toHaveLength(1);
    expect(session.inspect(...at("v‸"))?.signature).toBe("const v: Vector<2>");
  });

  test("operator methods are left out", () => {
    expect(matches("A.‸")).toContain("T");
    expect(matches("A.‸").filter((text) => !/^\w+$/.test(text))).toEqual([]);
  });

  test("a string is completed as a path", () => {
    probe.write({ "data/prices.csv": "" });
    expect(probe.session.complete(...at('readCsv("data/p‸")'))).toEqual({
      start: 9,
      end: 15,
      matches: [{ text: "data/prices.csv", type: "path" }],
    });
  });
});

test.each([
  ["", "complete", undefined],
  ["A * A", "complete", undefined],
  ["if (true) {", "incomplete", "  "],
  ["function f() {\n  1;\n", "incomplete", "  "],
  ["matrix([[1, 2],", "incomplete", ""],
  ["1 + // more", "incomplete", ""],
  ["`text", "incomplete", ""],
  ["/* comment", "incomplete", ""],
  ["'text", "invalid", undefined],
  ["1 + )", "invalid", undefined],
])("isComplete(%j) is %s", (code, status, indent) => {
  expect(probe.session.isComplete(code)).toEqual({ status, indent });
});
