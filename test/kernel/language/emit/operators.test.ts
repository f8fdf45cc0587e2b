import { describe, expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();

const CLASSES = `
  const log: string[] = [];
  const note = <T>(label: string, value: T): T => (log.push(label), value);
  class Term {
    constructor(readonly text: string) {}
    "+"(other: Term | number) { log.push("+"); return new Term(\`(\${this} + \${other})\`); }
    "r*"(left: unknown) { return new Term(\`(\${left} r* \${this})\`); }
    "u-"() { return new Term(\`-\${this}\`); }
    "<"(other: Term) { return this.text < other.text; }
    toString() { return this.text; }
  }
  class Grid {
    cells: Record<string, number> = {};
    "[]"(i: number, j: number) { log.push("get"); return this.cells[i + "," + j] ?? 0; }
    "[]="(i: number, j: number, value: number) { log.push("set"); this.cells[i + "," + j] = value; }
  }`;

/** Each case runs with its values typed, and again with them typed `any`. */
describe.each(["", ": any"])("with values typed%s", (annotation) => {
  const values = `
    const a${annotation} = new Term("a"), g${annotation} = new Grid(), v${annotation} = vector([1, 2]);
    const A${annotation} = matrix([[1, 2], [3, 4]]);`;

  test.each([
    ["String(-a + 2 * a + 1)", "((-a + (2 r* a)) + 1)"],
    ["a < new Term('b')", true],
    ["[A * v, v * v, 10 - v, -v, 2 ** v, v > 1]", [[5, 11], 5, [9, 8], [-1, -2], [2, 4], [false, true]]],
    [
      "['v: ' + v === `v: ${v}`, v + '!' === `${v}!`, 'z: ' + complex(1, 2) === `z: ${complex(1, 2)}`]",
      [true, true, true],
    ],
    ["let text = ''; text += A; text === String(A)", true],
    ["[A[1, 0], A[1][0], A[1], v[1], A['rows']]", [3, 3, [3, 4], 2, 2]],
    [
      "A[0] = v * 2; A[1][1] = 9; A[1, 0] **= 2; A",
      [
        [2, 4],
        [9, 9],
      ],
    ],
    ["[A[0, 0]++, ++A[0][0], v[1]--, (A[1, 1] = 7), A[0, 0], v[1]]", [1, 3, 2, 7, 3, 1]],
    [
      "g[0, 0] ||= 5; g[0, 0] ||= 6; g[0, 0] &&= 7; [g.cells, log]",
      [{ "0,0": 7 }, ["get", "set", "get", "get", "set"]],
    ],
    ["note('g', g)[note('i', 0), note('j', 1)] += note('x', 2); log", ["g", "i", "j", "get", "x", "set"]],
    [
      "const o = { a }; note('o', o)[note('k', 'a' as const)] += note('x', 1); [log, String(o.a)]",
      [["o", "k", "x", "+"], "(a + 1)"],
    ],
    [
      "let w = v; const old = w; w += (w = v * 10); [w, old]",
      [
        [11, 22],
        [1, 2],
      ],
    ],
    [
      "[A[0, 0], A[1][1]] = [A[1, 1], A[0][0]]; ({ x: v[0] = 8 } = {} as { x?: number }); [A, v]",
      [
        [
          [4, 2],
          [3, 1],
        ],
        [8, 2],
      ],
    ],
    ["for (g[1, 2] of [3, 4]); g.cells", { "1,2": 4 }],
    ["const f = (m?: { A: typeof A }) => m?.A[note('i', 1), 0].toFixed(1); [f(), f({ A }), log]", [null, "3.0", ["i"]]],
    ["const f = (m?: typeof A) => m?.[1][0]; [f(), f(A)]", [null, 3]],
    ["class C { #w = v; s = v + 1; m(k = 2 * v) { this.#w += k; return this.#w + this.s; } } new C().m()", [5, 9]],
    ["let w = v\nw = w + v\n-w\nw", [1, 2]],
    [
      "function* f() { return v + (yield 2 * v) as typeof v; } const it = f(); [it.next().value, it.next(v).value]",
      [
        [2, 4],
        [2, 4],
      ],
    ],
  ])("%s", async (code, expected) => {
    await notebook.run(CLASSES + values);
    expect(JSON.parse(JSON.stringify(await notebook.run(code)))).toEqual(expected);
  });
});

test("a union is dispatched by its value", async () => {
  const code = "const twice = (x: number | Vector) => 2 * x; JSON.stringify([twice(1), twice(vector([2]))])";
  expect(await notebook.run(code)).toBe("[2,[4]]");
});

test("a function can have operators too", async () => {
  expect(await notebook.run('const f: any = Object.assign(() => 0, { "*": (k) => k + 1 }); f * 2')).toBe(3);
});

test("a class without the operator is an error, not NaN", async () => {
  await notebook.run(`${CLASSES} const a: any = new Term("a");`);
  expect((await notebook.fail("a / 2")).evalue).toMatch(/^Cannot apply \/ to Term and number/);
});

test("using frees a matrix at the end of its block", async () => {
  await notebook.run("let kept = eye(2); { using A = eye(2); kept = A.T; }");
  expect((await notebook.fail("kept + 1")).ename).toBe("RevokedError");
});

describe("very long cells", () => {
  const sum = (term: string) => Array.from({ length: 5000 }, (_, k) => (k % 3 === 2 ? " - " : " + ") + term).join("");

  test.each([
    ["const x = Number('1');", 1669],
    ["const x: any = 1;", 1669],
    ["const x = vector([1, 2]);", [1669, 3338]],
  ])("a sum of 5,000 terms after %s", async (first, expected) => {
    await notebook.run(first);
    expect(JSON.parse(JSON.stringify(await notebook.run(`x${sum("x")}`)))).toEqual(expected);
  });

  test("a literal of 1 MB", async () => {
    const rows = Array.from({ length: 350 }, () => `[${Array(350).fill("-0.12500").join(",")}]`);
    expect(await notebook.run(`sum(matrix([${rows.join(",\n")}]))`)).toBe(-0.125 * 350 * 350);
  });
});

test.each([
  "const A = matrix([[1, 2], [3, 4]])",
  "const A: any = matrix([[1, 2], [3, 4]])",
  "const A = matrix([[1, 2], [3, 4]]).toSparse()",
  "const A = Array2D.from([[1, 2], [3, 4]])",
])("destructuring swaps two rows: %s", async (declaration) => {
  expect(await notebook.run(`${declaration}; [A[0], A[1]] = [A[1], A[0]]; JSON.stringify(A)`)).toBe("[[3,4],[1,2]]");
});

test("a swap in a plain array moves the vectors themselves", async () => {
  const code = "const v = ones(2), xs: any = [v, zeros(2)]; [xs[0], xs[1]] = [xs[1], xs[0]]; xs[1] === v";
  expect(await notebook.run(code)).toBe(true);
});

test.each([
  ["const small = (x) => (abs(x) < 1 ? 1 : 0); small(ones(2))", "Cannot use a vector of 2 as a condition."],
  ["const twice = (A) => A[0][1] * 2; twice(ones(2))", "An element of a vector of 2 is a single number"],
  ["const corner = (A) => A[0, 1]; corner([[1, 2], [3, 4]])", "A plain array does not take [i, j]."],
])("untyped code gets an error where typed code would: %s", async (code, message) => {
  expect((await notebook.fail(code)).evalue).toContain(message);
});

test.each([
  ["vector([4, 9]).map(root)", "c128"],
  ["eye(2).map((x) => root(x),)", "c128"],
  ["vector([root(4)])", "c128"],
  ["matrix([[root(4)]])", "c128"],
  ["full(1, 1, root(4))", "c128"],
  ["sparse(1, 1, [[0, 0, root(4)]])", "c128"],
  ["eye(2).toSparse().mapEntries(root)", "c128"],
  ["Matrix.from(1, 1, root)", "c128"],
  ["Vector.from(0, (i) => i > 1)", "bool"],
  ["Array2D.from([[root(4)]]).toMatrix()", "c128"],
  ["ones(2).map(root, 'c64')", "c64"],
  ["ones(2).map((x): any => complex(x))", "c128"],
])("%s has the element type that its type says", async (code, dtype) => {
  expect(await notebook.run(`const root = (x: number) => (x < 0 ? complex(0, 1) : x); ${code}.dtype`)).toBe(dtype);
});

test.each([
  "vector([1, 2]).map(f)",
  "diag(vector([1, 2])).map(f)",
  "Vector.from(3, f)",
  "Matrix.from(3, 1, f)",
  "diag(vector([1, 2])).toSparse().mapEntries(f)",
])("an untyped callback that gives real numbers gives a real array: %s", async (call) => {
  const code = `function peak(f) { const y = ${call}; return [y.dtype, max(y) + 1]; } peak((x) => x * x)`;
  expect(await notebook.run(code)).toEqual(["f64", 5]);
});
