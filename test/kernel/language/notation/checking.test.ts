import { beforeAll, expect, test } from "vitest";
import { Probe } from "../probe";

let probe: Probe;
beforeAll(() => {
  probe = new Probe([
    `const A = zeros(3, 4), v = zeros(5), x = zeros(2), M = eye(2), S = sparse(3, 4, []), counts = zeros(2, "i32");
     const X = zeros(Number("9"), 3), u: any = 1, z = complex(0, 1), t = Array2D.from([["a"]]);
     let earlier = A[0];`,
  ]);
}, 120_000);

function underlines(code: string) {
  const { only } = probe.session.check({
    version: 1,
    document: "",
    cells: [{ id: "only", code }],
    targets: ["only"],
  }).diagnostics;
  return only.map(({ start, end, name, message }) => `‹${code.slice(start, end)}› ${name}: ${message}`);
}

test.each([
  ["v[1:]", "Vector<4>"],
  ["v[-1:0:-2]", "Vector<2>"],
  ["X[:, 1:]", "Matrix<number, 2>"],
  ["A[::2]", "Matrix<2, 4>"],
  ["A[[0, -1], 1]", "Vector<2>"],
  ["A[A > 0]", "Vector<number>"],
  ["S[1:, :2]", "SparseMatrix<2, 2>"],
  ['X .- mean(X, { per: "col" }).T', "Matrix<number, 3>"],
  ["x.T .* X[:, :1]", "Matrix<number, 2>"],
  ["maximum(x.T, v.asColumn())", "Matrix<5, 2>"],
  ["z .* A", 'Matrix<3, 4, "c128">'],
  ["1./M", "Matrix<2, 2>"],
  ["2 .* 3", "number"],
  ["v[u]", "any"],
  ["(<N extends number>(Y: Matrix<N, 4>) => (Y .- A[:1])[::-1, 1:])(A)", "Matrix<3, 3>"],
])("%s is a %s", (code, type) => expect(probe.typeOf(code)).toBe(type));

test.each([
  ["v[1:] + v", "‹+› DimensionError: Cannot add a vector of 4 and a vector of 5"],
  ["(w: Vector) => w[1:] - w", "a vector of w.size from a vector of w.size - 1"],
  ["v[1:] = v", "‹v› DimensionError: Cannot assign a vector of 5 to 4 elements"],
  ["A[:, :1] .+= A[:1]", "‹.+=› DimensionError: Cannot assign 3×4 to a part that is 3×1"],
  ["A[1:9]", "‹1:9› IndexError: The range 1:9 is outside the rows of a 3×4 matrix"],
  ["A[::0]", "needs a step that is not 0"],
  ["v[-6]", "‹-6› IndexError: Index -6 is outside a vector of 5"],
  ["const k = -1; v[k]", "‹k› IndexError: Index -1 is outside"],
  ['A["GNP"]', 'A[:, "GNP"]'],
  ["v[1:, :]", "has 1 index, not 2"],
  ["A[A.T > 0]", "A mask of 4×3 cannot pick from a 3×4 matrix"],
  ["v[v == 1]", "‹==› TypeError"],
  ["counts[:] += x", "‹+=› DTypeError: Cannot store f64 in i32"],
  ["M .- x", "Use x.T for a row, or x.asColumn() for a column"],
  ["where(M > 0, x, 0)", "‹x› DimensionError"],
  ["A .* M", "they have 3 and 2 rows"],
  ["M - x.T", "To stretch a dimension of 1, use .-"],
  ["S .+ 1", "would fill in every absent entry"],
  ["[1, 2][1:]", "‹1:› TypeError: Cannot take a range of number[]. Use slice"],
  ['"ab"[:1]', "Use slice"],
  ['class Q { "*"(k: number) { return k } } new Q() .* 2', 'Give Q a method named ".*"'],
  ["earlier += 1", "‹earlier› Warning: += makes a new value: earlier is a view of A"],
  ["function f(w) { for (let k = 0; k < 3; k++) w += w }", "‹w› Warning: += makes a new value: w is not read again"],
  ["A[:, [0]].col(0).fill(1)", "‹A[:, [0]]› Warning: A[:, [0]] is a copy"],
  ["v[[0, 1]][0] = 3", "‹v[[0, 1]]› Warning"],
  ['t[:, :].fill("b")', "is a copy"],
])("%s gets one underline", (code, expected) => expect(underlines(code)).toEqual([expect.stringContaining(expected)]));

test.each([
  "(w: Vector) => w[1:] - w[:-1]",
  "counts[:] += 1; A[0] = 5; A[:, 0] = [1, 2, 3]; u[v > 0] = u[[0]]",
  "let r = A[:, 1].copy(), q = zeros(3).T, p = A[0], e = A[0, 0]; r *= 2; q += 1; p = p.copy(); p += 1; e += 1",
  "function f(w: Vector, k: number) { k += 1; w += 1; return { w } }",
  "function f(w: Vector) { while (sum(w) < 3) w += 1 }",
  "A[1:].fill(0); const kept = v.take([0]).fill(1)",
])("%s gets none", (code) => expect(underlines(code)).toEqual([]));

test("a matrix with a vector has a fix for each way that it may lie", () => {
  const [{ fix, otherFixes }] = probe.diagnostics("M ./ (x + 1)");
  expect([fix, ...otherFixes!].map((each) => each!.text)).toEqual(["(x + 1).T", "(x + 1).asColumn()"]);
});

test("hovers describe brackets, dotted operators and the names in a range", () => {
  expect(probe.hover("A[1:, 0]", 1)).toMatchObject({
    signature: "Matrix<3, 4>[1:, number] → Vector<2>",
    documentation: expect.stringContaining("a range gives a view"),
  });
  expect(probe.hover("M .* x.T", 2)).toMatchObject({
    start: 2,
    end: 4,
    signature: "Matrix<2, 2> .* Matrix<1, 2> → Matrix<2, 2>",
    documentation: expect.stringContaining("stretches"),
  });
  expect(probe.hover("v[:x.size]", 3)).toMatchObject({ start: 3, end: 4, signature: "const x: Vector<2>" });
});

test.each([
  ["A[1:, :cou‸]", "counts"],
  ["A[:x.si‸, ::2]", "size"],
  ["v[1:cou‸", "counts"],
  ["A[:, 0].asC‸", "asColumn"],
  ["M .* cou‸", "counts"],
])("%s is completed with %s", (marked, word) => {
  const { matches } = probe.session.complete(marked.replace("‸", ""), marked.indexOf("‸"));
  expect(matches.map(({ text }) => text)).toContain(word);
});
