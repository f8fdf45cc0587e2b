import fc from "fast-check";
import { expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();

const SET_UP = `
  const odd = [0, -0, NaN, Infinity, -Infinity, 1e-310, 1e308, 2, -3];
  const n = Number("24"), k = Number("-1.5"), zero = Number("-0"), settings = { get k() { return k; } };
  const cell = (i: number, j: number) => odd[(i * 7 + j) % 13] ?? Math.sin(i + 0.3 * j) * 4;
  const A = Matrix.from(n, n, cell), u = A.flatten();
  const texts = (M: any) => M.dtype + Array.from(M.toTypedArray(), (x) => (Object.is(x, -0) ? "-0" : x)).join();`;

const hasFormula = (code: string) => /formula\(/.test(notebook.compile(code).script.code);

test.each([
  ["u.map((x) => x * x + 1)", true],
  ["A.map((x, i, j) => { return i === j ? 1 : x / Math.exp(k) + A.rows; })", true],
  ["Matrix.from(n, n, (i, j) => 1 / (i + j + 1))", true],
  ["A.toSparse().mapEntries((x) => Math.max(x, 0))", true],
  ["u.map((x) => x > 0 && x < 1)", true],
  ["u.map((x) => Math.exp(x))", false],
  ["u.map((x) => x ** 3)", false],
  ["u.map((x) => x + Math.random())", false],
  ["u.map((x) => x * settings.k)", false],
  ["u.map((x, i = 1) => x * i)", false],
  ["{ let total = 0; u.map((x) => (total += x)); }", false],
  ["{ const Math = { abs: (x: number) => 7 }; u.map((x) => Math.abs(x)); }", false],
  ["[1, 2].map((x) => x + 1)", false],
])("whether %s is one loop: %s", async (code, expected) => {
  await notebook.run(SET_UP);
  expect(hasFormula(code)).toBe(expected);
});

const joined = (...parts) => fc.tuple(...parts).map((texts) => `(${texts.join(" ")})`);
const call = (names, ...args) =>
  fc.tuple(fc.constantFrom(...names), ...args).map(([name, ...given]) => `Math.${name}(${given.join(", ")})`);
const { number, truth } = fc.letrec((tie) => ({
  number: fc.oneof(
    { maxDepth: 3, depthSize: "max" },
    fc.constantFrom("x", "x", "i", "j", "k", "zero", "0", "0.1", "Math.sin(k)"),
    joined(tie("number"), fc.constantFrom("+", "-", "*", "/", "%"), tie("number")),
    joined(fc.constant("-"), tie("number")),
    joined(tie("number"), fc.constant("** 2")),
    call(["abs", "sqrt", "floor", "ceil", "trunc", "sign"], tie("number")),
    call(["min", "max"], tie("number"), tie("number")),
    joined(tie("truth"), fc.constant("?"), tie("number"), fc.constant(":"), tie("number")),
  ),
  truth: fc.oneof(
    { maxDepth: 1 },
    joined(fc.constantFrom("x", "i - j"), fc.constantFrom("<", "<=", ">", ">=", "===", "!=="), tie("number")),
    joined(tie("truth"), fc.constantFrom("&&", "||", "&& !"), tie("truth")),
  ),
}));

test("a loop gives exactly what the callback would, signs of zero included", async () => {
  await notebook.run(SET_UP);
  const source = fc.constantFrom(
    "A",
    "A.T",
    "A[::-1, 1:]",
    'A.astype("f32")',
    'Matrix.from(n, n, (i) => i - 9, "i32")',
  );
  let loops = 0;
  await fc.assert(
    fc.asyncProperty(source, fc.oneof(number, number, truth), async (matrix, body) => {
      const code = `{ const M = ${matrix}, f = (x: number, i: number, j: number) => ${body};
        [texts(M.map((x, i, j) => ${body})), texts(M.map(f))] }`;
      loops += Number(hasFormula(`A.map((x, i, j) => ${body})`));
      const [fused, called] = (await notebook.run(`(() => ${code.replace("[texts", "return [texts")})()`)) as string[];
      expect(fused).toBe(called);
    }),
    { seed: 5, numRuns: 80 },
  );
  expect(loops).toBeGreaterThan(50);
});

test("so does a compiled loop", async () => {
  await notebook.run(SET_UP);
  const [fused, called] = (await notebook.run(`
    const long = tile(u, 2000), f = (x: number, i: number) => Math.min(zero, x) + 1 / Math.max(x % 2, -(i % 2) * 0);
    [long.map((x, i) => Math.min(zero, x) + 1 / Math.max(x % 2, -(i % 2) * 0)), long.map(f)].map((v) => texts(v[-2000:]))
  `)) as string[];
  expect(fused).toBe(called);
});

test("the callback still runs where the loop cannot stand for it", async () => {
  await notebook.run(SET_UP);
  const found = await notebook.run(`
    function early() { const v = ones(300).map((x) => (x > 5 ? late() : 2)); return v; function late() { return 0; } }
    const S = eye(300).toSparse(), text = "1" as unknown as number;
    [sum(early()), sum(S.mapEntries((x, i, j) => x + i + j)), sum(ones(300).map((x) => x * text)), Vector.from(300, (i) => 2 * i, "i32").dtype]`);
  expect(found).toEqual([600, 300 + 299 * 300, 300, "i32"]);
  await expect(notebook.run('Vector.from(300, (i) => i / 2, "i32")')).rejects.toThrow("0.5");
});
