import { describe, expect, test } from "vitest";
import { Probe, VALUES } from "../probe";

const probe = new Probe([VALUES, "const Y = z * eye(2), some = x.take(x > 0), c = Math.random() < 0.5"]);

describe("a variable holds what it was last given", () => {
  test.each([
    ["let v = x; v = v.take(v > 0)", "Vector<number>"],
    ["let v = A; v = v.T", "Matrix<3, 2>"],
    ["let v = A; v = hstack(y, v)", "Matrix<2, 4>"],
    ["let v = A; v *= A.T", "Matrix<2, 2>"],
    ["let v = x; v = v.T", "Matrix<1, 3>"],
    ["let v = A; v = S", "SparseMatrix<2, 3>"],
    ["let v = i; v += 1", "Vector<2>"],
    ["let v = y; v = Y * v", 'Vector<2, "c128">'],
    ["let v = x; v = u", "any"],
    ["let v = x; if (c) v = y", "Vector<number>"],
    ["let v = x; if (c) v = y; else v = 2 * y", "Vector<2>"],
    ["let v = x; if (c) { v = y; throw v }", "Vector<3>"],
    ["let v = x; try { v = y; v = x } catch {}", "Vector<number>"],
    ["let v = x; while (c) v = 2 * v", "Vector<3>"],
    ["let v = A; while (c) v = vstack(v, x)", "Matrix<number, 3>"],
    ["let v = x, w = x; while (c) { v = w; w = concat(w, y) }", "Vector<number>"],
    ["let v = x; [1, 2].forEach(() => { v = y })", "Vector<number>"],
    ["let v = x; function grow() { v = y } v = x", "Vector<number>"],
    ["let v = x, w = y; [v, w] = [w, v]", "Vector<2>"],
    ["let { Q: v } = qr(A); ({ R: v } = qr(A))", "Matrix<2, 3>"],
    ["let { R } = qr(eye(4)); ({ R } = qr(A)); const v = { R }.R", "Matrix<2, 3>"],
    ["let v = x; for (v of [y, y]);", "Vector<number>"],
    ["let v = y; for (const gate of [Y]) v = gate * v", 'Vector<2, "c128">'],
    ["let v = y; const n = 5; for (let k = 1; k <= n; k++) for (let j = 2; j > 0; j--) v = Y * v", 'Vector<2, "c128">'],
    ["let v = x; for (let k = 0; k < 2; k++) v = y", "Vector<2>"],
    ["let v = x; for (let k = 0; k < 0; k++) v = y", "Vector<number>"],
    ["let v = x; for (let k = 0; k < some.size; k++) v = y", "Vector<number>"],
    ["let v = x; for (let k = 0; k < 2; k++) if (c) v = y", "Vector<number>"],
    ["let v = x; for (let k = 0; k < 2; k++) { if (c) break; v = y }", "Vector<number>"],
    ["let v = x; for (let k = 0; k < 2; k++) { if (c) continue; v = y }", "Vector<number>"],
    ["let v = x; if (c) for (let k = 0; k < 2; k++) v = y", "Vector<number>"],
    ["let v = x; try { for (let k = 0; k < 2; k++) v = y } catch {}", "Vector<number>"],
    ["let v = x; for (const w of [...[y]]) v = w", "Vector<number>"],
    ["let v = some; v = x", "Vector<number>"],
    ["let w = x; const v = [1].map((k) => k * w)[0]", "Vector<3>"],
    ["let w = x; const get = () => w, v = get()", "Vector<number>"],
    ["function g() { let w = x; return () => w } const v = g()()", "Vector<3>"],
  ])("after %s, it is %s", (statements, type) => expect(probe.typeOf("v", statements)).toBe(type));

  test.each([
    ["let v = y; while (c) v = Y * v", "v", /"c128" \| "f64"|"f64" \| "c128"/],
    ["function g<D extends DType>(v: Vector<2, D>) { v = v / norm(v); return v }", "g(i)", /^Vector<2>$/],
    ["function g<D extends DType>(v: Vector<2, D>) { let w = v; w = w / norm(w); return w }", "g(f)", /2, "f32">/],
    ["function g<D extends DType>(v: Vector<2, D>) { while (c) v /= 2; return v }", "g(y)", /^Vector<2>$/],
    [
      "function g<M extends number, N extends number>(X: Matrix<M, N>) { let W = X; W = W.T; return W }",
      "g(A)",
      /3, 2/,
    ],
  ])("with element types and type parameters: %s", (statements, value, type) => {
    expect(probe.typeOf(value, statements)).toMatch(type);
  });

  test.each([
    ["let B = A; B = B.T; B * x", "Cannot multiply 3×2 by a vector of 3"],
    ["let v = y; while (c) v = A * v", "Cannot multiply 2×3 by a vector of 2"],
    ["let v = y; while (c) { const w = A * v; v = w / 2 }", "Cannot multiply 2×3 by a vector of 2"],
    ["let v: Vector<3> = x; v = y", "Expected a vector of 3, but this is a vector of 2"],
    ["let v = x; v = 5", "Type 'number' is not assignable"],
    ["let v = x; v *= x", "Type 'number' is not assignable"],
    ["const v = x; v = y", "because it is a constant"],
    ["const p = { W: A }; p.W -= A; p.W * y", "Cannot multiply 2×3 by a vector of 2"],
    ["const list = [x]; list.push(2 * x); list[0] + y", "Cannot add a vector of 3 and a vector of 2"],
    ["function g<D extends DType>(v: Vector<2, D>) { v = ones(3) }", "Expected a vector of 2"],
  ])("what is certain is still an error: %s", (code, message) => {
    expect(probe.errors(code)).toEqual([expect.stringContaining(message)]);
  });
});

test("a hover gives what a variable holds where it is named", () => {
  const code = "let B = A; B = B.T; B";
  const signatures = [...code.matchAll(/B/g)].map(({ index }) => probe.hover(code, index)?.signature);
  expect(signatures).toEqual(["2, 3", "3, 2", "2, 3", "3, 2"].map((sizes) => `let B: Matrix<${sizes}>`));
});

describe("across cells", () => {
  test("an assignment counts in later cells", () => {
    const cells = new Probe(["let v = ones(2, 3), w = ones(2)", "v = v.T", "w = complex(0, 1) * w"]);
    expect([cells.typeOf("v"), cells.typeOf("w")]).toEqual(["Matrix<3, 2>", 'Vector<2, "c128">']);
    cells.commit("let v = ones(4)");
    expect(cells.typeOf("v")).toBe("Vector<4>");
  });

  test("so does one in a function, even once the variable is declared again", () => {
    const cells = new Probe(["let v = ones(3)", "function shrink() { v = ones(2) }", "v = ones(3)"]);
    expect(cells.typeOf("v")).toBe("Vector<number>");
    cells.commit("let v = ones(5)");
    expect(cells.typeOf("v")).toBe("Vector<number>");
  });

  test("a cell that failed may have stopped at any assignment, also when it is replayed", () => {
    const cells = new Probe();
    cells.session.commit({ code: "let v = ones(2, 3), w = v" });
    cells.session.commit({ code: "v = ones(4, 3); v = ones(2, 3)", hasFailed: true });
    cells.session.commit({ code: "w = w.T" });
    expect([cells.typeOf("v"), cells.typeOf("w")]).toEqual(["Matrix<number, 3>", "Matrix<3, 2>"]);
  });

  test("a function's result is open once a name in it has been declared again", () => {
    const cells = new Probe([
      "const n = 3, f = () => zeros(n); function g<N extends number>(v: Vector<N>) { return f() }",
    ]);
    expect(cells.typeOf("g(f())")).toBe("Vector<3>");
    cells.session.commit({ code: "const n = 4" });
    expect([cells.typeOf("f()"), cells.typeOf("g(ones(2))")]).toEqual(["Vector<number>", "Vector<number>"]);
  });

  test("so is a method's, a getter's and a class's field", () => {
    const cells = new Probe([
      "const n = 3, o = { f: () => zeros(n), g() { return this.f() }, fixed: zeros(n) }",
      "class C { w = zeros(n); get v() { return zeros(n) } by(k: number) { return k * zeros(n) } own() { return ones(3) } }",
    ]);
    const changing = ["o.f()", "o.g()", "new C().w", "new C().v", "new C().by(2)"];
    expect(changing.map((code) => cells.typeOf(code))).toEqual(changing.map(() => "Vector<3>"));
    cells.session.commit({ code: "const n = 4" });
    expect(changing.map((code) => cells.typeOf(code))).toEqual(changing.map(() => "Vector<number>"));
    expect([cells.typeOf("o.fixed"), cells.typeOf("new C().own()")]).toEqual(["Vector<3>", "Vector<3>"]);
  });

  test("making a complex variable real warns of a function that reads its parts", () => {
    const cells = new Probe(['let psi = zeros(2, "c128")', "const first = () => psi[0].re, size = () => norm(psi)"]);
    expect(cells.errors("psi = ones(2)")).toEqual([
      expect.stringMatching(/^‹psi› Warning: first in .* was written for/),
    ]);
  });

  test("fields and lists that were given other sizes stay open", () => {
    const cells = new Probe(["const o = { v: ones(3) }, list = [ones(3)]", "o.v = ones(2); list.push(ones(2))"]);
    for (const code of ["o.v", "o?.v", 'o["v"]', "list[1]"]) expect(cells.typeOf(code)).toBe("Vector<number>");
  });
});

test.each([
  "class Log { data = zeros(0, 3); add(v: Vector) { this.data = vstack(this.data, v) } } new Log().data[4, 0]",
  "const log = { data: zeros(0, 3) }; log.data = vstack(log.data, x); const { data } = log; data[0, 0]",
  "const o = { v: x }; function shrink(p) { p.v = y } shrink(o); o.v + y",
  "let state = { v: x, t: 0 }; state = { v: y, t: 1 }; state.v + y",
  "const o = { v: x }, p = c ? o : undefined; o.v = y; o?.v + y; (p?.v ?? y) + y; p?.v! + y; if (p?.v) p.v + y",
  "const o = { v: x }, p = c ? o : undefined; o.v = y; const w = p?.v; if (w) w + y; o?.v.T * y; p?.v.size",
  "const o = { v: x, w: x }, key = c ? 'v' : 'w'; o.v = y; o['v'] + y; o[key] + y",
  "let v = x; [v = y] = [] as Vector<2>[]; v + y",
  "const list = [x]; list.push(y); list[1] + y",
  "const list = [x]; list[0] = some; list[0] + y",
  "const list = [x]; function fill(into: Vector[]) { into.push(y) } fill(list); list[1] + y",
  "let list = [x]; list = [...list, y]; for (const v of list) v + y",
  "(c ? x : some) + y; (c ? some : x) + y; [x, some][1] + y; [x, ...[some]][1] + y",
  "function g() { if (c) return x; return some } g() + y",
  "function g(v = x) { return v } g(y) + y",
  "function pick<T>(a: T, b: T) { return b } pick(x, some) + y",
  "function repeat<T>(step: (value: T) => T, first: T) { return step(first) } repeat((v) => concat(v, y), x) + ones(5)",
  "[A, A.T, ones(2, 5)].reduce((p, q) => p * q) * ones(5)",
  "[eye(2), eye(2)].reduce(kron) * ones(4); [eye(2), Y].reduce((p, q) => kron(p, q)) * ones(4)",
  "[y, y].reduce((all, v) => concat(all, v), x) + ones(7); [x, x].reduce((all, v) => concat(all, v), x) + ones(9)",
  "[Y, Y].reduce((state, gate) => gate * state, y)",
  "function pair() { return [A, x, 2] } const [M, v, k] = pair(); M.block(0, 0, k, k); M * v; pair()[7]",
  "const two = () => [x, y], r = two(), s = two(); r[0] = r[1]; r[0] + y; s.reverse(); s[0] + y; let t = two(); t = []",
  "function g({ W } = { W: A }, { v = x } = {}) { return v } g({ W: A.T }, { v: y }) + y",
  "[A, A].reduce((total, M) => total + M, 0); [A, A.T].reduce((p, q) => p * q, eye(2)) * y",
  "[ones(2, 3), ones(3, 4)].reduce((p, q) => p * q, eye(2)) * ones(4)",
  "<M extends number, N extends number>(P: Matrix<M, N>) => (P.rows > P.cols ? 1 : P.rows < P.cols ? 2 : det(P))",
  "const pairs = [1, 2].map((k) => [k, k * A]); for (const [k, M] of pairs) M[k, 0]; new Map([[1, A]])",
  "for (const [M, v] of [[A, x], [A.T, y]]) M.T.T * v",
  "function g<M extends number, N extends number>(P: Matrix<M, N>) { return P.rows === P.cols ? inv(P) : pinv(P) }",
  "<M extends number, N extends number>(P: Matrix<M, N>): Matrix<M, M> => { if (P.rows !== P.cols) throw 1; return P }",
  "if (A.rows === A.cols) det(A); const [m, n] = A.shape, isSquare = m === n; if (isSquare) A * A; m > 2 && A[2, 0]",
  "const isSquare = (M: Matrix) => M.rows === M.cols; if (isSquare(A)) inv(A); switch (x.size) { case 2: x + y }",
  "const p = { W: A, b: x }, g = { W: A, b: x }; for (const key of ['W', 'b'] as const) p[key] -= g[key]",
  "const p = { W: A, b: x }; for (const key of Object.keys(p) as (keyof typeof p)[]) p[key] = p[key] - 0.1 * p[key]",
  "const list = [A, A.T]; function g(W: Matrix<2, 3>) {} g(list[0]); g([{ W: A }, { W: A.T }][0].W)",
  "const m = new Map([['a', x]]); m.set('b', y); m.get('b')! + y; [x].concat([y])[1] + y; [x].includes(y)",
  "const o = { v: x }; Object.assign(o, { v: y }); o.v + y",
  "let s = c ? x : undefined; s = y; if (s) s + y",
  "function unit<N extends number, D extends DType>(v: Vector<N, D>): Vector<N, D> { v = v / norm(v); return v }",
  "const p = { W: A, b: x }; for (const key in p) p[key] -= p[key]",
  "function total(v: Vector) { return sum(v) } total(i) + total(f) + total(argsort(x))",
  "function same<N extends number>(v: Vector<N>) { return v } same(i) + y",
])("%s is accepted", (code) => expect(probe.errors(code)).toEqual([]));

test.each([
  "if (A.rows === 2) inv(A)",
  "if (A.rows === A.cols) {} else inv(A)",
  "<M extends number, N extends number>(P: Matrix<M, N>) => { if (P.rows !== P.cols) inv(P) }",
  "for (let k = 0; k < A.rows; k++) inv(A)",
  "function total(v: Vector) {} total(x > 0)",
  "function total(v: Vector<3>) {} total(i)",
  "function g(W: Matrix<4, 4>) {} g([A, A.T][0])",
  "const list: Vector<3>[] = []; list.push(y)",
])("%s is not", (code) => expect(probe.errors(code)).toHaveLength(1));
