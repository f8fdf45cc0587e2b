import { describe, expect, test } from "vitest";
import { Probe, VALUES } from "./probe";

const probe = new Probe([VALUES]);

describe("the library's operators", () => {
  test.each([
    ["A * A.T + 2 * eye(2)", "Matrix<2, 2>"],
    ["y * A * x", "number"],
    ["-A / 2", "Matrix<2, 3>"],
    ["z * A", 'Matrix<2, 3, "c128">'],
    ["f * 2", 'Vector<2, "f32">'],
    ["i + f", "Vector<2>"],
    ["(2 < x) & (x < 3)", 'Vector<3, "bool">'],
    ["A * S.T", "Matrix<2, 2>"],
    ["2 * S + S", "SparseMatrix<2, 3>"],
    ["x * S[0]", "number"],
    ["A[0]", "Vector<3>"],
    ["A[0][1] + A[0, 1]", "number"],
    ['A["rows"]', "2"],
    ["A[0, 0] = 4", "4"],
    ['"A = " + A + z', "string"],
    ["await Promise.resolve(A) * x", "Vector<2>"],
    ["Object.freeze(A) * x", "Vector<2>"],
    ["vstack(zeros(60000, 3), zeros(40000, 3))", "Matrix<100000, 3>"],
    ["[1, 2].map((k) => k * A).map((M) => M * x).reduce((a, b) => a + b) + y", "Vector<2>"],
  ])("%s is %s", (expression, type) => expect(probe.typeOf(expression)).toBe(type));

  test.each([
    "A[0] = x; A[1] += x; A[0][1]--; A[0, 0] **= 2; (A[0, 0]) = 1; A[0, 0]! += 1",
    "[A[0, 0], A[1, 1]] = [A[1, 1], A[0, 0]]; ({ a: A[0, 0] = 2 } = { a: 1 }); for (A[0, 0] of [1, 2]);",
    "const F = zeros(2, 2, 'f32'); F[0] += y",
    "let B = A\nB *= eye(3)\n2 * B",
    "for (let k = A.rows; k-- > 0; ) A[k, 0]",
    "let n = A.rows; n = 5; zeros(n) + zeros(5)",
    "const list = []; list.push(A); let best = null; best = A",
    "const cache: Record<string, Matrix> = {}; if (!cache['a']) cache['a'] = A",
    "function g(M?: Matrix) { return M ? M * 2 : A }",
    "function assert(mask) { if (!all(mask)) throw 1 } assert(x > 0); console.assert(all(x > 0))",
    "function g(w?: Complex) { w ??= z; return w ? 1 : 0 }",
    "let M: Matrix | undefined; M ||= eye(2); if (!M) throw 1; const N = M; N || A",
    "function g(o: { M?: Matrix }) { o.M = A; return o.M ? 1 : 0 }",
    "function g(M: unknown) { return M instanceof Matrix && M && 1 }",
    "let cached: Matrix; function g() { if (!cached) cached = A; return cached }",
    "class Lazy { private M!: Matrix; get() { return this.M || (this.M = A) } }",
    "function g(cache: Record<string, Matrix>) { const hit = cache['a']; return hit || cache.b || A }",
    "function g(list: Matrix[]) { const [first] = list; return first ? first : A }",
  ])("%s is accepted", (code) => expect(probe.errors(code)).toEqual([]));

  test("a function may be used above its definition", () => {
    expect(probe.typeOf("early()", "function early() { return late() * x } function late() { return A * 2 }")).toBe(
      "Vector<2>",
    );
  });
});

describe("generic code", () => {
  test("keeps its sizes", () => {
    const gram = "function gram<M extends number, N extends number>(X: Matrix<M, N>) { return X.T * X + eye(X.cols) }";
    expect(probe.typeOf("gram(A)", gram)).toBe("Matrix<3, 3>");
  });

  test("keeps an element type that every choice would keep, and no other", () => {
    const body = "(v: Vector<2, D>): Vector<2, D> { let w = v; w += v; return w + v * 2 }";
    expect(probe.typeOf("g(f)", `function g<D extends "f32" | "f64">${body}`)).toBe('Vector<2, "f32">');
    expect(probe.errors(`function g<D extends "i32" | "f64">${body}`)).toHaveLength(1);
  });

  test.each([
    "const { Q, R } = qr(X); return solve(R, Q.T * y)",
    "const { U, s, V } = svd(X); return X - U * diag(s) * V.H",
    "return vstack(X, X.T * X) + vstack(X.T * X, X)",
    "const factors: { Q: Matrix<M, N>; R: Matrix<N, N> } = qr(X)",
    "return zeros(hstack(y, X).cols) + ones(3)",
    "const R: Matrix<N, N> = qr(X).R; return R * X.diag()",
  ])("leaves a computed size to run time: %s", (body) => {
    expect(
      probe.errors(`function g<M extends number, N extends number>(X: Matrix<M, N>, y: Vector<M>) { ${body} }`),
    ).toEqual([]);
  });

  test.each([
    ["solve(R, Q.T * y)", "Vector<number>"],
    ["Q * X.row(0)", "Vector<3>"],
    ["Q.T * Q - eye(X.cols)", "Matrix<number, number>"],
    ["X.diag().add(y)", "Vector<number>"],
    ["X.toSparse() * X.diag()", "Vector<3>"],
    ["inv(R) * inv(R) * X.row(0) * X.row(0)", "number"],
    ["Q * R + X", "Matrix<3, 2>"],
    ["vstack(X, X)", "Matrix<6, 2>"],
  ])("keeps a type for what has a computed size: %s", (result, type) => {
    const head = "function g<M extends number, N extends number>(X: Matrix<M, N>, y: Vector<M>)";
    expect(probe.typeOf("g(A.T, x)", `${head} { const { Q, R } = qr(X); return ${result} }`)).toBe(type);
  });

  test("takes a size known only at run time beside a literal", () => {
    const apply = "function apply<N extends number>(M: Matrix<N, N>, v: Vector<N>) { return M * v }";
    expect(probe.typeOf("apply(eye(Number(3)), x)", apply)).toBe("Vector<number>");
  });
});

describe("unions", () => {
  test.each([
    ["M: Matrix<2, 3> | SparseMatrix<2, 3>", "M * x", "Vector<2>"],
    ["M: Matrix | SparseMatrix", "(M[0, 0] += 1, M[0, 0])", "number"],
    ["v: number[] | Vector", "v[0] * 2", "number"],
    ["k: number | Complex", "k * k", "number | Complex"],
    ["v: Vector<2> | Vector<3>", "v * v", "number"],
    ["v: Vector<2> | Vector<3>", "v + x", "Vector<3>"],
    ["v: Vector<2 | 3>", "v + zeros(u ? 3 : 4)", "Vector<number>"],
    ["v: number | Vector<2>", "exp(-v)", "number | Vector<2>"],
    ["M: Matrix<2, 2> | Matrix<2, 3>", 'sum(M, { per: "row" }) + inv(M) * y', "Vector<2>"],
    ["M: Matrix<2, 2> | Matrix<2, 3>", "M.block(0, 0, 1, 1)", "Matrix<1, 1>"],
    ["M: Matrix<2, 2> | Matrix<2, 3>", "M.map((e) => e)", "any"],
    ["M?: Matrix", "M?.[0][1]", "number | undefined"],
  ])("with %s, %s is %s", (parameter, expression, type) => {
    expect(probe.typeOf("g(u)", `const g = (${parameter}) => ${expression}`)).toBe(type);
  });

  test("a variable may turn from a number into a vector in a loop", () => {
    expect(probe.typeOf("s", "let s: number | Vector<3> = 0; for (let k = 0; k < 3; k++) s += x")).toBe(
      "number | Vector<3>",
    );
  });
});

describe("any", () => {
  test.each(["u * A", "A * u", "u * 2", "-u", "u < 1", "u[0, 1]", "exp(u)", "sum(u)", "solve(u, y)", "A.mul(u)"])(
    "%s may be anything",
    (expression) => expect(probe.typeOf(expression)).toBe("any"),
  );

  test("what cannot depend on it keeps its type", () => {
    expect(probe.typeOf('u + "s"')).toBe("string");
    expect(probe.typeOf("norm(u)")).toBe("number");
    expect(probe.typeOf("n", "let n: number | undefined; n = u * 2; n += u")).toBe("number");
  });
});

describe("users' operators", () => {
  const classes = `
    class Zero { "*"(_: unknown) { return "left" as const } }
    class Identity { "r*"<T>(left: T) { return left } }
    class Turn { "*"(o: Turn): Turn; "*"(o: Vector<3>): Vector<3>; "*"(o: unknown) { return o } "u-"() { return 1 } }
    class Dictionary { size = true; "[]"(key: string) { return 1 } "[]="(key: string, value: number) {} }
    function total<T extends { "+"(other: T): T }>(items: T[]) { return items.reduce((a, b) => a + b) }`;

  test.each([
    ["new Zero() * new Identity()", '"left"'],
    ["5 * new Identity()", "5"],
    ["y * new Identity()", "Vector<2>"],
    ["new Turn() * new Turn() * x", "Vector<3>"],
    ["-new Turn()", "number"],
    ['new Dictionary()["a"]++', "number"],
    ['new Dictionary()["size"]', "boolean"],
    ["total([x, x])", "Vector<3>"],
    ['({ "+": (a: number, b: number) => a + b }) + ""', "string"],
  ])("%s is %s", (expression, type) => expect(probe.typeOf(expression, classes)).toBe(type));
});

describe("a size that was read from a shape", () => {
  test.each([
    ["", "A.shape[1]"],
    ["const n = A.cols", "n"],
    ["const [, n] = A.shape", "n"],
    ["const { cols: n } = A", "n"],
    ["const [m, n] = [A.rows, A.cols], k = n", "k"],
  ])("is known while it is constant: %s", (statements, size) => {
    expect(probe.typeOf(`zeros(${size})`, statements)).toBe("Vector<3>");
  });

  test.each([
    ["let [m, n] = A.shape; m = 7", "m"],
    ["let { rows } = A; rows++; const n = rows", "n"],
    ["const options = { size: A.rows }; options.size = 5", "options.size"],
    ["const sizes = [A.rows]; sizes.push(9)", "sizes[1]"],
    ["class Box { n = A.rows }", "new Box().n"],
    ["", "A.shape.reduce((a, b) => a * b)"],
  ])("is any number once it may have changed: %s", (statements, size) => {
    expect(probe.errors(`${statements}; zeros(${size}) + zeros(7); y[${size}]`)).toEqual([]);
  });
});

test.each([
  ["fft([z, 3])", 'Vector<2, "c128">'],
  ["solve(eye(2), [z, 1])", 'Vector<2, "c128">'],
  ["solve(eye(2), [2, 1])", "Vector<2>"],
  ["inv([[z, 1], [0, 1]])", 'Matrix<2, 2, "c128">'],
  ["dot([z, 1], y)", "Complex"],
  ["concat([z, 1], [2])", 'Vector<number, "c128">'],
  ["hstack(A, [z, 1])", 'Matrix<number, number, "c128">'],
  ["hstack(A, [2, 1])", "Matrix<number, number>"],
])("a plain array's elements decide the type: %s is %s", (code, type) => expect(probe.typeOf(code)).toBe(type));
