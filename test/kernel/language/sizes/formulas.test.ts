import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compareSizes, type Extent, Formula, minus, numberOf, plus, times } from "../../../../src/rules/formula";
import { Probe } from "../probe";

const probe = new Probe();
const FIRST = `const n = Number("4"), m = Number("5"), X = readCsv("x.csv"), u = zeros(n), c = Math.random() < 0.5;`;

function underlines(...codes: string[]) {
  const cells = [FIRST, ...codes].map((code, k) => ({ id: String(k), code }));
  const id = String(codes.length);
  return probe.session.check({ version: 1, document: "formulas", cells, targets: [id] }).diagnostics[id];
}
const generic = (body: string) =>
  `function g<M extends number, N extends number>(A: Matrix<M, N>, v: Vector<N>) { ${body} }`;

describe("sizes that cannot be equal are underlined, and stop nothing", () => {
  test.each([
    ["const k = 4; zeros(k + 1) + zeros(k)", "a vector of 5 and a vector of 4"],
    ["function two() { return [eye(2), eye(3)] } const [P, Q] = two(); P * Q", "2×2 by 3×3"],
    ["zeros(n + 1) + zeros(n)", "Cannot add a vector of n + 1 and a vector of n"],
    ["zeros(X.rows - 1) + X.col(0)", "a vector of X.rows - 1 and a vector of X.rows"],
    ["const k = X.rows; zeros(k + 1) + zeros(k)", "a vector of k + 1 and a vector of k"],
    ["const [r, k] = X.shape; X * ones(k + 1)", "X.cols columns but k + 1 elements"],
    ["zeros(2 * n) - u", "a vector of n from a vector of 2 * n"],
    ["concat(u, zeros(m)) + u", "a vector of n + m and a vector of n"],
    ["hstack(ones(X.rows), X) * X.row(0)", "X.rows×(X.cols + 1) by a vector of X.cols"],
    ["vstack(X, X) + X", "(2 * X.rows)×X.cols and X.rows×X.cols"],
    ["hstack(u, zeros(n + 1))", "n rows but n + 1"],
    ["kron(eye(2), eye(n)) * u", "2 * n columns but n elements"],
    ["u.slice([1, n]) - u", "a vector of n from a vector of n - 1"],
    ["u[1:] - u", "a vector of n from a vector of n - 1"],
    ["const U = zeros(n, m); U[1:-1, 1:-1] += U[:-2, 1:-1] + U[2:, 1:]", "(n - 2)×(m - 2) and (n - 2)×(m - 1)"],
    ['X .- mean(X[:, 1:], { per: "col" }).T', "X.cols and X.cols - 1 columns"],
    ["for (let k = 0; k < n; k++) u[:k] * u[:k + 1]", "a vector of k by a vector of k + 1"],
    ["u.reshape(n, 2)", "n elements but room for 2 * n"],
    ["zeros(n, m).reshape(n * m) + zeros(n * m + 1)", "m * n + 1"],
    ["solve(eye(n - 1), u)", "n - 1 rows but n elements"],
    ["inv(zeros(n, n + 1))", "square matrix, not n×(n + 1)"],
    ["qr(zeros(n + 2, n)).R * zeros(n + 2)", "n×n by a vector of n + 2"],
    ['sum(zeros(n, n + 1), { per: "col" }) + exp(-2 * u)', "n + 1 and a vector of n"],
    ["linspace(0, 1, n + 1) + arange(n)", "n + 1 and a vector of n"],
    ["const A = zeros(n, n); A[0] = zeros(n + 1)", "n + 1"],
    ["plot(linspace(0, 1, 10), rand(11))", "x has 10 and y has 11"],
    ["plot(u, { guess: u, exact: zeros(n + 1) })", 'x has n and "exact" has n + 1'],
    ["scatter(u, zeros(n + 1, 2))", "x needs n + 1 values, not n"],
    ["let v = u; v = concat(v, ones(1)); v + u", "n + 1 and a vector of n"],
    ["let v = u; while (c) v = 2 * v + u; v + zeros(n - 1)", "n and a vector of n - 1"],
    ["let v = u; while (c) v = v + zeros(n + 1)", "n and a vector of n + 1"],
    ["for (let k = 1; k < n; k++) zeros(k + 1) + zeros(k)", "k + 1 and a vector of k"],
    ["for (const row of zeros(3, n + 1)) row + u", "n + 1 and a vector of n"],
    ["const p = { W: zeros(n, n + 1) }; p.W * u", "n + 1 columns"],
    ["function f(k) { return zeros(k + 1) + zeros(k) }", "k + 1 and a vector of k"],
    ["function grid(k: number) { return linspace(0, 1, k + 1) } grid(n) + u", "n + 1 and a vector of n"],
    ["const pad = (v: Vector) => concat(ones(1), v, ones(1)); pad(u) + u", "n + 2 and a vector of n"],
    ["class Rod { constructor(readonly n: number) {} f() { return zeros(this.n + 1) + zeros(this.n) } }", "this.n + 1"],
    ["function f<N extends number>(a: Vector<N>, b: Vector<N>) {} f(u, zeros(n + 1))", "Expected a vector of n, but"],
    ["function f<N extends number>(v: Vector<N>): Vector<N> { return concat(v, ones(1)) }", "a vector of N + 1"],
    [generic("return zeros(v.size + 1) + v"), "a vector of N + 1 and a vector of N"],
    [generic("const w: Vector<M> = zeros(A.rows - 1)"), "Expected a vector of M, but this is a vector of M - 1"],
    [
      "class Model<N extends number> { constructor(readonly W: Matrix<N, N>) {} apply(v: Vector<N>) { return this.W * v } } new Model(eye(n + 1)).apply(u)",
      "Expected a vector of n + 1, but this is a vector of n",
    ],
    ["let w = ones(3); function f() { return w + ones(2) }", "a vector of 3 and a vector of 2"],
  ])("%s", (code, words) => {
    expect(underlines(code)).toEqual([
      expect.objectContaining({ severity: "warning", name: "DimensionError", message: expect.stringContaining(words) }),
    ]);
  });

  test("through the cells above", () => {
    const [found] = underlines(
      "let v = u; function pad(w: Vector) { return concat(w, ones(1)) }",
      "v = pad(v)",
      "pad(v) + u",
    );
    expect(found.message).toContain("a vector of n + 2 and a vector of n");
  });

  test("a transposition is suggested only where it is known to fit", () => {
    expect(underlines("zeros(n, n + 1) * u")[0].fix?.text).toBe("zeros(n, n + 1).T");
    expect(underlines("zeros(m, n + 1) * u")).toEqual([expect.not.objectContaining({ fix: expect.anything() })]);
  });

  test("one mistake is underlined once", () => {
    expect(underlines("const w = zeros(n + 1) + u; w + u; w + zeros(n + 1)")).toHaveLength(1);
  });

  test("the cell compiles", () => {
    expect(probe.session.compile({ code: "const k = 4; () => zeros(k + 1) + zeros(k)", name: "" })).toMatchObject({
      diagnostics: [],
      cell: {},
    });
  });
});

test.each([
  "const left = (P) => P * ones(3, 1); left(ones(2, 3)) + ones(2, 1)",
  "const spread = (P) => P ./ ones(2, 1); spread(ones(2, 3)) + ones(2, 3)",
  "zeros(n) + zeros(m); zeros(n) + zeros(4); zeros(2 * n) + zeros(n + 4); zeros(n * n) + u; X * X",
  "zeros(2 * n + 1) + concat(u, ones(1), u); zeros((n + 1) * (n - 1)) + zeros(n * n - 1)",
  "u.slice([1, n]) - u.slice([0, n - 1]); plot(u, zeros(1, n)); plot(u, { title: 'u', xRange: [0, 1] })",
  "u[1:] - u[:-1]; u[2:] - 2 * u[1:-1] + u[:-2]; u[::-1] + u; u[::2] + u[1::2]; u[-m:] + zeros(m); X .- X[0].T",
  "function tail(v: Vector, k: number) { return v[k:] } tail(u, -2) + zeros(2)",
  "let k = n; const a = zeros(k); k++; a + zeros(k - 1); if (c) k--; a + zeros(k)",
  "let v = u; for (let k = 0; k < 3; k++) v = concat(v, ones(1)); v + zeros(n + 3)",
  "let v = zeros(0); for (let k = 0; k < 3; k++) { v + zeros(k); v = zeros(k + 1) }",
  "let k = 0; while (c) { const a = zeros(k); if (c) k++; zeros(k - 1) + a }",
  "let last = u; for (const k of [1, 2]) { if (k > 1) last + zeros(n + k - 1); last = zeros(n + k) }",
  "let k = n; const grow = () => k++; const a = zeros(k); grow(); a + zeros(k - 1)",
  "const xs = [1]; const a = zeros(xs.length); xs.push(2); a + zeros(xs.length - 1)",
  "const xs = [u]; xs[0] = zeros(n + 1); xs[0] + zeros(n + 1)",
  "const log = { rows: zeros(0, 3) }; log.rows = vstack(log.rows, ones(3)); const { rows } = log; rows[0, 0]",
  "const o = { k: n }; const a = zeros(o.k); o.k++; a + zeros(o.k - 1)",
  "const draw = () => Math.floor(9 * Math.random()); zeros(draw() + 1) + zeros(draw())",
  "function f() { const k = Number(prompt()); return zeros(k) } concat(f(), ones(1)) + f()",
  "function f(k: number): Vector { return k === 0 ? zeros(0) : concat(f(k - 1), ones(1)) } f(n) + u",
  "const B = zeros(n, n + 1); if (B.rows === B.cols) inv(B); if (m === 0) zeros(n + m) + u",
  "// @ts-ignore\nzeros(n + 1) + u",
])("%s is left alone", (code) => expect(underlines(code)).toEqual([]));

test("a function may be called after a later cell has changed its variable", () => {
  const cells = ["let w = ones(3); function f() { return w + ones(2) }", "w = ones(2); f()"].map((code) => ({
    id: code,
    code,
  }));
  const targets = [cells[0].id];
  expect(Object.values(probe.session.check({ version: 1, document: "later", cells, targets }).diagnostics)).toEqual([
    [],
  ]);
});

test("formulas compute as numbers do, and are ordered only where every positive value agrees", () => {
  type Tree = (leaf: (name: number) => Extent) => Extent;
  const { tree } = fc.letrec<{ tree: Tree }>((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        fc.nat(3).map(
          (k): Tree =>
            () =>
              k,
        ),
        fc.nat(1).map(
          (name): Tree =>
            (leaf) =>
              leaf(name),
        ),
      ),
      fc.tuple(fc.constantFrom(plus, plus, minus, times), tie("tree"), tie("tree")).map(
        ([operate, a, b]): Tree =>
          (leaf) =>
            operate(a(leaf), b(leaf)),
      ),
    ),
  }));
  let ordered = 0;
  const values = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 2, maxLength: 2 });
  const property = fc.property(tree, tree, values, (a, b, numbers) => {
    const quantity = (name: number, value?: number) => Formula.of({ id: `q${name}`, name: `q${name}`, value });
    const [x, y] = [a, b].map((each) => each((name) => numbers[name]) as number);
    const valued = a((name) => quantity(name, numbers[name]));
    if (valued !== undefined) expect(numberOf(valued)! + 0).toBe(x + 0);
    const order = compareSizes(a(quantity), b(quantity));
    if (order === undefined) return;
    ordered++;
    expect(order + 0).toBe(Math.sign(x - y) + 0);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
  expect(ordered).toBeGreaterThan(300);
});
