import { describe, expect, test } from "vitest";
import { Probe, VALUES } from "./probe";

const probe = new Probe([
  VALUES,
  `class Money { "+"(other: Money) { return other } "[]"(k: number) { return k } }
   const m = new Money();
   function square<N extends number>(M: Matrix<N, N>, v?: Vector<N>) { return M }
   class Filter<N extends number> { constructor(P: Matrix<N, N>, v: Vector<N>) {} }`,
]);

describe("one mistake gives one error, at its place", () => {
  test.each([
    ["A * A", "‹*› DimensionError: Cannot multiply 2×3 by 2×3: 3 columns but 2 rows. Did you mean A * A.T?"],
    ["A /* why */ + x", "‹+› DimensionError: Cannot add 2×3 and a vector of 3"],
    ["A[0] += y", "‹+=› DimensionError: Cannot add a vector of 3 and a vector of 2"],
    ["2 / A", "‹/› TypeError: Cannot divide a number by a 2×3 matrix. Use solve"],
    ["z % 2", "‹%› TypeError: Operator % is not defined for Complex and number."],
    ["A ^ 2", "For a power, use **."],
    ["z < z", "‹<› TypeError: Operator < is not defined for Complex and Complex."],
    ["A * new Date()", "‹*› TypeError: Cannot multiply a 2×3 matrix by Date."],
    ["+A", "‹+› TypeError: Unary + needs a plain number"],
    ["A[0, 3]", "‹3› IndexError: Column 3 is outside a 2×3 matrix"],
    ["S[0][3]", "‹3› IndexError"],
    ["A[A.rows, 0]", "‹A.rows› IndexError: Row 2 is outside"],
    ["A[0] = y", "‹y› DimensionError"],
    ["i[0] = 0.5", "‹0.5› DTypeError"],
    ["A[0, 0] *= z", "‹*=› DTypeError: Cannot store a complex number in f64."],
    ["i.assign(f)", "‹f› DTypeError"],
    ["matrix([[1, 2], [3]])", "‹[[1, 2], [3]]› DimensionError"],
    ["A.block(0, 1, 1, 3)", "‹3› IndexError"],
    ["solve(eye(2), x)", "‹x› DimensionError"],
    ['import * as g from "gramian"; g.inv(A)', "‹A› DimensionError"],
    ['sum(A, { per: "rows" })', `Did you mean '"row"'?`],
    ["const B: Matrix<3, 3> = A", "‹A› DimensionError: Expected a 3×3 matrix, but this is a 2×3 matrix."],
    ['const B: Matrix<2, 3, "i32"> = A', "‹A› DTypeError: Expected elements of i32, but this is a 2×3 matrix of f64."],
    ["const B: Matrix = [[1]]", "‹[[1]]› TypeError: Expected a matrix, but this is a plain array."],
    ["const B: Matrix = 3", "‹B› TypeError: Type 'number' is not assignable to type 'Matrix<number, number>'."],
    [
      "const list = [A]; const other: Matrix<3, 3>[] = list",
      "‹list› DimensionError: Expected a 3×3 matrix, but this holds",
    ],
    ["const o: { A: Matrix<3, 3> } = { A }", "‹A› DimensionError"],
    ["function g(): Vector<3> { return A * x }", "‹A * x› DimensionError: Expected a vector of 3"],
    ["function g(v: Vector<3>) {} g(y)", "‹y› DimensionError"],
    ["let W: Matrix<2, 3> = A; W = hstack(W, y)", "‹hstack(W, y)› DimensionError: Expected a 2×3 matrix"],
    [
      "let W: Matrix<2, 3> = A; W *= A.T",
      "‹*=› DimensionError: Expected a 2×3 matrix, but the result is a 2×2 matrix.",
    ],
    ["square(A)", "‹A› DimensionError"],
    ["square(eye(2), x)", "‹x› DimensionError: Expected a vector of 2, but this is a vector of 3."],
    ["new Filter(eye(2), x)", "‹x› DimensionError"],
    [
      "<M extends number, N extends number>(X: Matrix<M, N>) => X * X",
      "‹*› DimensionError: Cannot multiply M×N by M×N",
    ],
    ["(M?: Matrix) => A * M", "‹M› TypeError: 'M' is possibly 'undefined'."],
    ["(M: string | Matrix) => M * 2", "‹*› TypeError: Operator * is not defined for string | Matrix"],
    ["(v: Vector<2> | Vector<4>) => v + x", "‹+› DimensionError"],
    ["(v: Vector | string) => sqrt(v)", "‹v› TypeError"],
    ["(v: Vector<2 | 3>) => v + zeros(7)", "‹+› DimensionError: Cannot add a vector of 2|3 and a vector of 7"],
    ["(v: Vector<2 | 3>) => solve(eye(7), v)", "‹v› DimensionError"],
    ["(v: Vector<2 | 3>): Vector<7> => v", "‹v› DimensionError: Expected a vector of 7, but this is a vector of 2|3."],
    ["y as Vector<3>", "‹y› DimensionError"],
    ["let B: Matrix<2, 3> = A; B = B.T", "Expected a 2×3 matrix, but this is a 3×2 matrix."],
    ["<M extends number>(X: Matrix<M, 2>) => vstack(X, X) * eye(3)", "‹*› DimensionError: Cannot multiply ?×2 by 3×3"],
    ["m + 1", '‹+› TypeError: Operator + is not defined for Money and number: the "+" method takes Money.'],
    ["m < m", '‹<› TypeError: Operator < is not defined for Money and Money. Give Money a method named "<".'],
    ["m[0] = 1", '‹[0]› TypeError: An element of Money cannot be written: it has no "[]=" method.'],
    ["m[0, 1]", "‹[0, 1]› TypeError: Cannot index Money with [number, number]"],
    ["if (x > 0) {}", "‹x > 0› TypeError: Cannot use a vector of 3 as a condition."],
    ["while (true && A);", "‹A› TypeError: Cannot use a 2×3 matrix as a condition."],
    ["[x].filter((v) => v > 0)", "‹v > 0› TypeError"],
    ["[x].filter((v) => { return v > 0 })", "‹v > 0› TypeError"],
    ["let B = A; const C = B; if (!C) {}", "‹C› TypeError: Cannot use a 2×3 matrix as a condition."],
    ["let mask: Vector<3, 'bool'>; mask = x > 0; if (mask) {}", "‹mask› TypeError"],
    ["const isPositive = (v: Vector) => v > 0; [x].filter(isPositive)", "‹isPositive› TypeError: This function gives"],
    ["import assert from 'node:assert'; assert(abs(x) < 1)", "‹abs(x) < 1› TypeError: Cannot use a vector of 3"],
    ["console.assert(x > 0, 'positive')", "‹x > 0› TypeError"],
    ["Boolean(x > 0)", "‹x > 0› TypeError"],
    ["if (z * z) {}", "‹z * z› TypeError: Cannot use a complex number as a condition."],
    ["x[0][1] * 2", "‹[1]› IndexError: x[0] is a single number, so it takes no index."],
    ["A[0][1][0] = 2", "‹[0]› IndexError"],
    ["(x * x)[0]", "‹[0]› IndexError"],
    ["sum(A)[0]", "‹[0]› IndexError"],
    [
      "for (const k in [1, 2]) x[k] = 7",
      "‹k› IndexError: An index of a vector of 3 is a number, a range, a list or a mask, not a string.",
    ],
    ["factor(eye(2)).solve(x)", "‹x› DimensionError: Cannot solve 2×2 for a vector of 3"],
    ["median([z, 1])", "DTypeError: median needs real values, not c128."],
    ["[1, 2] * 2", "A plain array has no arithmetic."],
    ["[[1]] + [[2]]", "A plain array has no arithmetic."],
    ["A.row(0) = x", "use its assign(…)"],
    ["x.reduce((a, b) => a + b)", "Use toArray().reduce(…)."],
    ["sqrt(S[0])", "Convert it with toDense()."],
    ["outer(S, x)", "Convert it with toDense()."],
    ["((v: Vector) => v)(S[0])", "‹S[0]› TypeError: Expected a vector, but this is a sparse row or column."],
    ["S.fill(0)", "Convert it with toDense()."],
    ["S.col(0) > 0", "Convert it with toDense()."],
    ["[x].map(sqrt)", "‹sqrt› TypeError: sqrt cannot be the callback here. Write (x) => sqrt(x)."],
    ["[x, x].reduce(hstack)", "Write (a, b) => hstack(a, b)."],
    ["class Money { cents = 1 } const mine: Money = m", "If Money has been declared again"],
    ["zeros((2, 3))", "write f(a, b) or [a, b]."],
    ["np.zeros(3)", "‹np› TypeError: Cannot find name 'np'. The library needs no prefix"],
    ["print(A)", "Use console.log(…) or display(…)."],
    ["new Matrix(2, 2)", "Make one with matrix([[…]])"],
    ["class P { '=='(o: P) { return true } } new P() != new P()", "‹!=› Warning: != compares references"],
    ["A == 0", "‹==› TypeError: == cannot compare a 2×3 matrix with a number."],
    ["A === A.T", "‹===› Warning: === compares references, not values. Use a.equals(b), or a.allClose(b)"],
    ['rand(2, 2, "i32")', `Argument of type '"i32"' is not assignable`],
    ["new Date({})", "‹{}› TypeError: Date cannot be called with ({})."],
    ["const x = x + 1", "The declaration hides the earlier 'x'"],
    ["sum = 3", "‹sum› TypeError: Cannot assign to the library's 'sum'."],
    ["0 < x <= 1", "‹<=› TypeError: Comparisons do not chain."],
    ["for (const k in x);", "‹x› Warning: for…in gives the properties of a vector of 3"],
    ["const t = A[0]; A[0] = A[1]; A[1] = t", "‹A[0]› Warning: A[0] is a view"],
    ["let s = 0; s += z", "Or start s as complex(0, 0)."],
    ["let s = 0; s += x", "Start s as an array"],
    ["let v: Vector = x; v = v * z", "‹v * z› DTypeError: Expected elements of f64"],
    ["A(0, 1)", "as in A[i, j]."],
    ["A.transpose()", "Use .T."],
    ["A.det()", "Use the function det(…)."],
    ["Math.sqrt(A)", "Use sqrt(…), without Math."],
    ["const r = [1:3]", "A range stands only in an index"],
    ["const B = A @ x", "The matrix product is written *."],
    ["A .^ 2", "The power of each element is written .**."],
    ["const B = A' * A", "The transpose is written .T."],
    ["function g() {\nconst a = (1;\nconst b = 2;\n}", "‹;› SyntaxError"],
    ["const a = [1, 2\nconst b = 2;\nconst c = [3];", "‹const› SyntaxError"],
    ["A * (1 +", "‹+› SyntaxError: Expression expected."],
  ])("%s", (code, expected) => {
    expect(probe.errors(code)).toEqual([expect.stringContaining(expected)]);
    expect(probe.errors(code)[0]).not.toMatch(/overload|Size<|"f64">|\["/i);
  });

  test("nothing follows from it, and every other mistake is reported", () => {
    const code = "const C = A * A; C.foo; C * C + x; const n = m + 1; n.foo; n + A; A + x; const s: string = 1";
    expect(probe.errors(code).map((error) => error.split(":")[0])).toEqual([
      "‹*› DimensionError",
      "‹+› TypeError",
      "‹+› DimensionError",
      "‹s› TypeError",
    ]);
  });

  test("a syntax error in another declaration is reported too", () => {
    expect(probe.errors("let a = (1 + ;\nlet b = 2;\nfunction g() { return 1 +* 2 }")).toEqual([
      "‹;› SyntaxError: Expression expected.",
      "‹*› SyntaxError: Expression expected.",
    ]);
  });

  test("a warning lets the cell run", () => {
    expect(probe.session.compile({ code: "A == A", name: "Cell" }).cell).toBeDefined();
  });
});

describe("a fix mends the code", () => {
  test.each([
    ["A * A", "A * A.T"],
    ["A * (A + A)", "A * (A + A).T"],
    ["A * -A", "A * (-A).T"],
    ["2 * A * y", "(2 * A).T * y"],
    ["A * A.T * A.T", "A * A.T * A"],
    ["const B: Matrix<3, 2> = A + A", "const B: Matrix<3, 2> = (A + A).T"],
    ["if (x > 0) {}", "if (all(x > 0)) {}"],
    ["const t = A[0]; A[0] = A[1]; A[1] = t", "const t = A[0].copy(); A[0] = A[1]; A[1] = t"],
    ["zeroes(2)", "zeros(2)"],
  ])("%s", (code, mended) => {
    const { start, end, text } = probe.diagnostics(code)[0].fix!;
    expect(code.slice(0, start) + text + code.slice(end)).toBe(mended);
    expect(probe.errors(mended)).toEqual([]);
  });
});

describe("comment directives", () => {
  test.each(["// @ts-expect-error\nA * A", "// @ts-ignore\n\n// why\nif (A) m + 1", "// @ts-nocheck\n1;\nA[9, 9]"])(
    "%j silences the error",
    (code) => expect(probe.errors(code)).toEqual([]),
  );

  test("each covers one line, and must be needed", () => {
    expect(probe.errors("// @ts-expect-error\nA * x;\nA * y")).toEqual([
      "‹// @ts-expect-error› TypeError: Unused '@ts-expect-error' directive.",
      expect.stringContaining("‹*› DimensionError"),
    ]);
  });

  test("none hides a syntax error", () => {
    expect(probe.errors("// @ts-nocheck\n1 +")).toEqual(["‹+› SyntaxError: Expression expected."]);
  });
});
