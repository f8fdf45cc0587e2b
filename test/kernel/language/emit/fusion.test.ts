import fc from "fast-check";
import { expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();

/** The expression and sink of each loop that a cell makes. */
function sitesOf(code: string) {
  return Array.from(notebook.compile(code).script.code.matchAll(/\$\$fuse\((.*), "(\w+)"\);/g), ([, tree, sink]) => {
    const text = (node) => ("operand" in node ? node.operand : `${node.op}(${node.args.map(text)})`);
    return `${sink} ${text(JSON.parse(tree))}`;
  });
}

test.each([
  ["2 * a + b.mulEach(a) - 1", ["new sub(add(mul(0,1),mulEach(2,1)),3)"]],
  ["sum((a - b) ** 2)", ["sum pow(sub(0,1),2)"]],
  ["a.assign(exp(-a) + b)", ["assign add(exp(neg(0)),1)"]],
  ["let x = a; x += 0.5 * (b - x)", ["new add(0,mul(1,sub(2,0)))"]],
  ["where(a > 0, a, b)", ["new where(gt(0,1),0,2)"]],
  ["a - 0.1 * (A.T * b)", ["new sub(0,mul(1,2))"]],
  ["2 * a + next()", ["new mul(0,1)", "new add(0,1)"]],
  ["A * A ** 2", []],
  ["A[1:] -= outer(a[1:], b)", ["assign sub(0,.*(1,2))"]],
])("%s is compiled to %j", async (code, expected) => {
  await notebook.run("const a = ones(3), b = ones(3), A = eye(3); const next = () => a;");
  expect(sitesOf(code)).toEqual(expected);
});

/** Sizes are hidden from the checker, so that mismatches come at run time. The views of `M` overlap. */
const SET_UP = `
  const n = Number("4"), log: string[] = [];
  let M = zeros(n, n), a = zeros(n), b = a, c = a, short = a, gone = a, k = 0, f = a.astype("f32"), w = a.astype("i32");
  function reset() {
    M = Matrix.from(n, n, (i, j) => (7 * i + 3 * j) % 5 - 1.3);
    a = M.row(0); b = M.col(1); c = M.diag(); short = ones(n - 1); k = 1.5; log.length = 0;
    f = b.astype("f32"); w = floor(c * 3).astype("i32"); gone = ones(n); gone.dispose();
  }
  function poke() { log.push("poke"); M[0, 1] += 1; k += 1; return c; }
  function swap() { log.push("swap"); [a, b] = [b, a]; return 2; }
  const holder = { get a() { log.push("get"); M[1, 1] *= 2; return a; } };
  /** Hides from the compiler that a value is the result of an operation, and is free of effects itself. */
  const step = <T>(value: T): T => value;`;

const often = (weight: number, ...texts: string[]) => ({ weight, arbitrary: fc.constantFrom(...texts) });
const scalar = fc.oneof(often(5, "2", "k", "0.1", "(k * k)", "M[1, 1]"), often(1, "swap()", "k++", "M[n, 0]"));

/** An operation is between ⟦ and ⟧. */
const { vector } = fc.letrec<{ vector: string }>((tie) => {
  const inner = tie("vector");
  const operation = fc.oneof(
    fc.tuple(inner, fc.constantFrom("+", "-"), inner).map((parts) => parts.join(" ")),
    fc.tuple(scalar, fc.constantFrom("+", "-", "*", "/"), inner).map((parts) => parts.join(" ")),
    fc.tuple(inner, fc.constantFrom("+", "*", "/", "**"), scalar).map((parts) => parts.join(" ")),
    fc.tuple(inner, fc.constantFrom("mulEach", "divEach"), inner).map(([x, method, y]) => `${x}.${method}(${y})`),
    fc.tuple(fc.constantFrom("-", "abs", "exp", "sqrt"), inner).map(([name, x]) => `${name}(${x})`),
    fc.tuple(inner, inner, scalar).map(([x, y, z]) => `where(⟦${x} > 0⟧, ${y}, ${z})`),
  );
  const operand = fc.oneof(
    often(12, "a", "b", "c", "f", "w", "M.row(1)", "(M * a)"),
    often(3, "poke()", "holder.a", "(a = c)"),
    often(2, "short", "gone", "M.row(n)", "(M * short)"),
  );
  return { vector: fc.oneof({ maxDepth: 4 }, operand, { weight: 4, arbitrary: operation.map((text) => `⟦${text}⟧`) }) };
});

const statement = fc
  .tuple(fc.constantFrom("#", "sum(#)", "max(#)", "norm(#)", "b.assign(#)", "poke().assign(#)", "a += #"), vector)
  .map(([form, expression]) => form.replace("#", expression));

async function observe(expression: string) {
  const outcome = await notebook.start(`reset();\n${expression}`);
  const state = await notebook.run("[M.toArray(), a.toArray(), k, [...log]]");
  if (outcome.status === "ok")
    return { state, value: outcome.value.toArray?.() ?? outcome.value, dtype: outcome.value.dtype };
  const { ename, evalue, fault } = notebook.evaluator.describeError(outcome.thrown);
  return { state, ename, evalue, start: fault?.start, end: fault?.end };
}

test("a fused expression has the value, effects, error and error position of its steps", async () => {
  await notebook.run(SET_UP);
  const endings = new Set();
  await fc.assert(
    fc.asyncProperty(statement, async (text) => {
      // Both spellings have the same length, so that positions can be compared.
      const fused = await observe(text.replaceAll("⟦", "    (").replaceAll("⟧", ")"));
      expect(fused).toEqual(await observe(text.replaceAll("⟦", "step(").replaceAll("⟧", ")")));
      endings.add(fused.ename);
    }),
    { seed: 5, numRuns: 120 },
  );
  expect([...endings].sort()).toEqual(["DimensionError", "IndexError", "RevokedError", undefined]);
});

test("an outer product inside an expression reads its vectors before the target is written", async () => {
  const start = "Matrix.from(70, 70, (i, j) => (i * j) % 7)";
  const found = await notebook.run(`const M = ${start}, N = ${start}, formed = outer(N[:, 1], N[2]);
    M[:, :] -= outer(M[:, 1], M[2]); M.equals(N - formed)`);
  expect(found).toBe(true);
});
