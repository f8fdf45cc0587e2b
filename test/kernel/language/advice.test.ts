/** Every piece of advice is given, and every one-click fix is applied, run, and held to the value that was meant. */
import { beforeAll, describe, expect, test } from "vitest";
import { ADVICE } from "../../../kernel/language/diagnostics/advice";
import { useNotebook } from "../../support/notebook";
import { Probe } from "./probe";

const VALUES = `
  const A = matrix([[1, 2, 3], [4, 5, 6]]), x = vector([1, 2, 4]), y = vector([1, -1]), z = complex(0, 1);
  const Y = matrix([[0, -z], [z, 0]]), some = x.take(x > 1), named = A.withColumnNames(["year", "GNP", "POP"]);`;
const I = { re: 0, im: 1 };

/** The code, words of its error, and the value of the code once every fix is applied; none if there is to be no fix. */
type Case = [code: string, words: string, value?: unknown];

const CASES: Record<string, Case[]> = {
  "A'": [
    ["A' * y", "The transpose is written .T", [-3, -3, -3]],
    ["const B = (A' * A)'; B[0, 0]", "The transpose is written .T", 17],
    ["const Z = Y'; Z[1, 0]", "conjugate transpose is .H", I],
  ],
  "v[a:b:c:d]": [["x[0:1:1:2]", "start:stop:step"]],
  "A(1, :)": [["A(1, :)", "as in A[0, :]"]],
  "[1:3]": [["const r = [1:3]", "use arange"]],
  "A .^ 2": [["A .^ 2", "is written .**"]],
  "A .> 0": [["A .> 0", "without it"]],
  "A @ B": [["const B = A @ x", "The matrix product is written *."]],
  "A \\ b": [["A \\ y", "use solve(A, b)"]],
  "2x": [["2x", "A product needs its *"]],
  "# comment": [["# note", "A comment starts with //."]],
  "{ a, b: 1 }": [["{ A, b: 1 }\nA", "put it in parentheses"]],
  "r.T * r": [
    ["Math.sqrt(y.T * y + 7)", "y.T * y is a vector of 1. For a number, write y * y", 3],
    ["(x.T * x) / (y.T * (A * A.T) * y)", "write x * x", 21 / 27],
    ["const step = y.T * y; step * x", "write y * y", [2, 4, 8]],
    ["const k: number = x.T * x; k", "write x * x", 21],
    ["let k = 0; k = x.T * x", "write x * x", 21],
    ["x.T * x < 1 ? 1 : 2", "write x * x", 2],
    ["const a = y.H * y, b = 1 / a; Math.abs(b)", "write y * y", 0.5],
    ["const w = z * y; (w.H * w).re", "write w.conj() * w", 2],
    ["(x.T * x).toFixed(1)", "write x * x", "21.0"],
  ],
  "A - A.T": [
    ["A - A.T", "only a square matrix has the shape of its transpose."],
    [
      "y - y.T",
      "For every pair of elements",
      [
        [0, 2],
        [-2, 0],
      ],
    ],
    [
      "y.T - y",
      "For every pair of elements",
      [
        [0, -2],
        [2, 0],
      ],
    ],
  ],
  "{ axis: 1 }": [
    ["mean(A, { axis: 1 })", 'Write { per: "col" } for', [2, 5]],
    ["sum(A, { axis: 0 })", "sum has no option axis", [5, 7, 9]],
    ["concat(A, A, { axis: 0 })", "use vstack"],
    ["sum(x, { axis: 0 })", "A vector has only one."],
  ],
  "rand(3, 3, 3)": [["rand(2, 3, 4)", "Array.from({ length: 2 }, () => rand(3, 4))"]],
  "zeros((2, 3))": [
    ["ones((1, 2))", "There are no tuples", [[1, 1]]],
    ["A.reshape([1, 6])", "Give each size as an argument", [[1, 2, 3, 4, 5, 6]]],
  ],
  "[Q, R] = qr(A)": [
    ["const [Q, R] = qr(A); (Q * R).allClose(A)", "with braces: { Q, R }", true],
    ["const [l, u, p] = lu(A); (p * A).allClose(l * u) || A.allClose(p * l * u)", "lu gives its results by name", true],
    ["[Q, R] = qr(A); R.shape", "with braces", [2, 3]],
    ["const [V, D] = eig(eye(2))", "{ values, vectors }"],
  ],
  "x = 5": [
    ["k = 5; k + 1", "Declare a new variable with let", 6],
    ["let s = 0; for (k = 0; k < 3; k++) s += k; s", "as in let k", 3],
  ],
  "S = 0; S += M": [
    ["let S = 0; for (const row of A) S += row; S", "Start S as an array: zeros(3).", [5, 7, 9]],
    ["let S = 0; S = S + some; S", "declare it as S: any", [2, 4]],
    [
      "let P = 1; for (const M of [A, A.T]) P *= M; P",
      "declare it as P: any",
      [
        [14, 32],
        [32, 77],
      ],
    ],
    ["let s = 2; s *= z; s", "start s as complex(2, 0).", { re: 0, im: 2 }],
  ],
  "a real start": [
    ["const q = { psi: y }; q.psi = Y * q.psi; q.psi", 'start it as "c128"', [I, I]],
    ["let psi = y; const gates = [Y]; for (const gate of gates) psi = gate * psi; psi[0].im", "Start it as complex", 1],
  ],
  "size(A)": [
    ["size(A)", "Use A.shape", [2, 3]],
    ["size(A + A, 2)", "Use A.shape", 3],
    ["const size = 3; size(x)", "'size' is not a function. Use A.shape", [3]],
    ["size(A, 1)", "A.rows or A.cols"],
    ["shape(x)", "Use A.shape", [3]],
    ["numel(A)", "Use A.size", 6],
    ["len(A)", "Use size, rows", 2],
    ["length(x)", "Use size, rows", 3],
    ["transpose(2 * A)[2]", "written A.T", [6, 12]],
    ["ctranspose(Y)[1, 0]", "written A.H", I],
    ["conj(Y)[0, 1]", "conj()", I],
    ["real(z * y + 1)", "real()", [1, 1]],
    ["imag(z * y)", "imag()", [1, -1]],
    [
      "identity(2)",
      "Use eye(n)",
      [
        [1, 0],
        [0, 1],
      ],
    ],
    ["array([[1, 2]])", "Use vector", [[1, 2]]],
    ["matmul(A, x - 1)[0]", "written a * b", 11],
    ["pi", "Math.PI", Math.PI],
    ["True", "Use true", true],
    ["np.zeros(3)", "needs no prefix"],
  ],
  "A.det()": [
    ["A.det()", "Use the function det(…)."],
    ["A.transpose()[2]", "Use .T.", [3, 6]],
  ],
  "Math.sqrt(A)": [
    ["Math.abs(y)", "Use abs(…), without Math.", [1, 1]],
    ["Math.max(y, 0)", "Use maximum(…)", [1, 0]],
  ],
  "(a, b)": [["const p = (1, 2)", "no tuples in parentheses"]],
  "A(i, j)": [["A(0, 1)", "as in A[i, j]"]],
  "A.row(0) = v": [["A.row(0) = x", "assign(…)"]],
  "const v; v += 1": [["const B = A.copy(); for (const row of B) row -= x; B[1]", "row[:] -=", [3, 3, 2]]],
  "[1, 2] * 2": [["[1, 2] * 2", "A plain array has no arithmetic."]],
  "new Matrix()": [["new Matrix(2, 2)", "Make one with matrix"]],
};

/** The fixes that come with an error or a warning of their own. */
const OTHER_FIXES: Case[] = [
  [
    "A * A",
    "Did you mean A * A.T?",
    [
      [14, 32],
      [32, 77],
    ],
  ],
  ["A * y", "Did you mean A.T * y?", [-3, -3, -3]],
  ["(A + ones(3, 2))[0]", "Did you mean", [2, 3, 4]],
  ["const B: Matrix<3, 2> = A + A; B[2]", "Did you mean", [6, 12]],
  ["solve(eye(3), A)[2]", "Did you mean A.T?", [3, 6]],
  ["x > 1 ? 1 : 2", "all(…)", 2],
  ["const B = A.copy(); const t = B[0]; B[0] = B[1]; B[1] = t; B.col(0)", "is a view", [4, 1]],
  ["(A .+ x)[0]", "x.T for a row", [2, 4, 7]],
  ["(A .+ y)[1]", "y.asColumn() for a column", [3, 4, 5]],
  ["const B = A.copy(); let c = B.col(0); c -= 1; B[:, 0]", "c[:] -=", [0, 3]],
  ["const B = A.copy(); for (let row of B) row .*= x; B[0]", "row[:] .*=", [1, 4, 12]],
  ["const w = x.copy(), f = (v: Vector) => { v *= 2 }; f(w); w", "is not read again", [2, 4, 8]],
  ["const w = x.copy(); w.take(w > 1).fill(0); w", "is a copy", [1, 0, 0]],
  ["const B = A.copy(); B.takeCols([0]).assign(zeros(2, 1)); B[1]", "is a copy", [0, 5, 6]],
  ["(A .- x)[1]", "x.T for a row", [3, 3, 2]],
  ["(y .* A)[1]", "y.asColumn() for a column", [-4, -5, -6]],
  ["x**2.*x", "This dot ends the number", [1, 8, 64]],
  ["zeroes(2)", "Did you mean 'zeros'?", [0, 0]],
  ["[y].map(sqrt).length", "cannot be the callback", 1],
  ['named.col("GDP")', 'Did you mean "GNP"?', [2, 5]],
  ["const n = x.size - 1; ones(n, n + 1) * ones(n)", "Did you mean", [2, 2, 2]],
  ["const psi: Vector = Y * y", "To keep the imaginary parts"],
  ["y.copy().assign(Y * y)", "Otherwise take real(), imag() or abs(…)."],
];

const notebook = useNotebook();
let probe: Probe;
beforeAll(() => void (probe = new Probe()));

function underlines(code: string) {
  const cells = [VALUES, code].map((text, k) => ({ id: String(k), code: text }));
  return probe.session.check({ version: 1, document: "advice", cells, targets: ["1"] }).diagnostics["1"];
}

async function tryOut(cases: Case[]) {
  await notebook.run(VALUES);
  for (const [code, words, value] of cases) {
    const [first, ...others] = underlines(code);
    expect(
      [first, ...others].map((found) => found?.message),
      code,
    ).toEqual([expect.stringContaining(words)]);
    expect(first?.fix !== undefined, code).toBe(value !== undefined);
    if (!first?.fix) continue;
    const mended = code.slice(0, first.fix.start) + first.fix.text + code.slice(first.fix.end);
    expect(underlines(mended), mended).toEqual([]);
    const result = JSON.stringify(
      await notebook.run(`{ ${mended.replace(/[^;]*$/, "globalThis.mendedValue = ($&)")} } globalThis.mendedValue`),
    );
    expect(JSON.parse(result), mended).toEqual(value);
  }
}

describe("the table of advice", () => {
  test("has no entry without a case", () => expect(Object.keys(CASES)).toEqual(Object.keys(ADVICE)));
  test("gives fixes that do what was meant", { timeout: 120_000 }, () => tryOut(Object.values(CASES).flat()));
});

test("so do the other fixes", { timeout: 120_000 }, () => tryOut(OTHER_FIXES));

test("a let is not offered where it would not reach every use", () => {
  expect(underlines("if (x.size > 0) { k = 5 } k").map(({ fix }) => fix)).toEqual([undefined, undefined]);
});

test("where there are two fixes, each does what its title says", async () => {
  const code = "zeros(2, 2) .+ y";
  const [{ fix, otherFixes = [] }] = underlines(code);
  await notebook.run(VALUES);
  const values = [];
  for (const { start, text } of [fix!, ...otherFixes])
    values.push([text, JSON.stringify(await notebook.run(code.slice(0, start) + text))]);
  expect(Object.fromEntries(values)).toEqual({ "y.T": "[[1,-1],[1,-1]]", "y.asColumn()": "[[1,1],[-1,-1]]" });
});
