import fc from "fast-check";
import { expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();

/** Arrays this long have buffers of their own. */
const SET_UP = `
  const n = Number("60"), A = Matrix.from(n, n, (i, j) => ((3 * i + 7 * j) % 11) / 11), u = A.col(1).copy();
  let kept: any[] = [];
  function keep(value: Matrix) { kept.push(value); return value; }`;

const spentIn = (body: string) =>
  notebook.compile(`function f(B: Matrix) { ${body} }`).script.code.match(/"isSpent": true/g)?.length ?? 0;

test.each([
  ["return tanh(A * B .+ u.T);", 1],
  ['const E = exp(A); return E ./ sum(E, { per: "row" }).asColumn();', 2],
  ['const m = max(A, { per: "col" }); return A .- m.T;', 1],
  ["return sum(A * B - A);", 1],
  ["B[1:] += (A * A)[1:];", 0],
  ["B[:, :] = A.copy() .* A;", 1],
  ["A.copy().assign(A + B);", 0],
  ["const m = u + 1; return [A .- m.T, m];", 0],
  ["let X = zeros(n, n); for (let k = 0; k < 3; k++) X += 0.5 * A; return X;", 1],
  ["let X = A.copy(); while (norm(X) > X[0, 0]) X = X / 2; return { X };", 1],
  ["const E = A + 1; B[0] = E[1]; E[0, 0] = E.rows; return -E;", 1],
  ["return B + 1;", 0],
  ["const E = B; return E + 1;", 0],
  ["const E = A + 1; keep(E); return E + 1;", 0],
  ["const E = A + 1, row = E[0]; return [E + 1, row];", 0],
  ["const E = A + 1; return [E, E + 1];", 0],
  ["const E = A + 1; return keep(E) + E;", 0],
  ["const E = A + 1; for (let k = 0; k < 2; k++) keep(E + k);", 0],
  ["const E = A + 1; while (sum(keep(E + 1)) < 0);", 0],
  ["const E = A + 1, g = () => sum(E); return [E + 1, g];", 0],
  ["const E = A + 1; return [E + 1, eval('E')];", 0],
  ["let X = A + 1; try { return X; } finally { X = X + 1; }", 0],
  ["let X = A + 1; kept.push(X = X + 1); X += 1;", 0],
  ["let X = A + 1; [X] = [B]; X += 1;", 0],
  ["let X = A + 1; for (const X of [B]) keep(X + 1);", 0],
  ["using E = A + 1; return E + 1;", 0],
])("in %s, %i operands are spent", async (body, count) => {
  await notebook.run(SET_UP);
  expect(spentIn(body)).toBe(count);
});

test("a variable that is updated keeps one buffer", async () => {
  await notebook.run(SET_UP);
  const grown = await notebook.run(`{
    let X = zeros(300, 300); const step = ones(300, 300), before = process.memoryUsage().arrayBuffers;
    for (let k = 0; k < 5; k++) X += step;
    kept = [X[299, 299], process.memoryUsage().arrayBuffers - before < 300 * 300 * 8];
  } kept`);
  expect(grown).toEqual([5, true]);
});

test("the memory of spent temporaries serves the next ones, zeroed where it must be", async () => {
  await notebook.run(SET_UP);
  const found = await notebook.run(`{
    const X = ones(300, 300), totals = [sum(X.copy() .* X)], before = process.memoryUsage().arrayBuffers;
    for (let k = 0; k < 5; k++) totals.push(sum(X.copy() .* X), sum(zeros(300, 300) + X));
    kept = [new Set(totals).size, totals[0], process.memoryUsage().arrayBuffers - before < 300 * 300 * 8];
  } kept`);
  expect(found).toEqual([1, 90000, true]);
});

test.each([
  ..."A ** 1; 1 * A; A * 1; A / 1; A + 0; A .** 1; A.real(); A.conj(); A.pow(1); A.astype('f64'); A.copy()".split("; "),
  ..."hstack(A); vstack(A); abs(A); floor(A); where(A > -1, A, A); eye(n) * A; solve(eye(n), A)".split("; "),
])("%s is an array of its own, so spending it leaves A alone", async (made) => {
  await notebook.run(SET_UP);
  const [before, , after] = (await notebook.run(`[sum(A), sum((${made}) .* A), sum(A)]`)) as number[];
  expect(after).toBe(before);
});

const variable = fc.constantFrom("X", "Y", "Z");
const operand = fc.oneof(
  { weight: 4, arbitrary: variable },
  fc.tuple(variable, fc.constantFrom(".T", "[::-1]", ".copy()", "[0].T")).map((parts) => parts.join("")),
  fc.constantFrom("A", "B", "(A * B / n)"),
);
const value = fc.oneof(
  fc.tuple(variable, fc.constantFrom(".+", ".-", ".*"), operand).map((parts) => parts.join(" ")),
  fc.tuple(variable, operand).map(([a, b]) => `tanh(${a} .- 2 * ${b})`),
  fc.tuple(variable, variable).map(([a, b]) => `abs(${a} * ${b} / n) + ${a}`),
);
const statement = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.tuple(variable, fc.constantFrom("=", "+=", ".*="), value).map((parts) => parts.join(" ")),
  },
  fc.tuple(variable, value).map(([name, made]) => `for (let k = 0; k < 2; k++) ${name} = ${made}`),
  fc.tuple(variable, variable).map(([a, b]) => `${a}[0] = ${b}[1]`),
  fc.tuple(variable, value).map(([name, made]) => `${name}[:, :] -= (${made}) / n`),
  fc.tuple(variable, value).map(([name, made]) => `${name} = ${name} .- mean(${made}, { per: "col" }).T`),
  fc.tuple(variable, fc.constantFrom("X", "Y.T", "B")).map(([a, b]) => `${a} = ${b}`),
  fc.oneof(value, operand).map((made) => `keep(${made})`),
);

test("a program gives the same when no memory is reused", async () => {
  await notebook.run(SET_UP);
  let reusing = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(statement, { minLength: 2, maxLength: 5 }), value, async (statements, last) => {
      const body = `let X = A + 1, Y = B.copy(), Z = A * B / n; ${statements.join("; ")}; return ${last};`;
      const resultOf = (code: string) =>
        notebook.run(`function f(B: Matrix) { ${code} }
          kept = []; const B = 1 - A; [f(B), B, ...kept].map((M) => sum(M .* u.T))`);
      reusing += Number(spentIn(body) > 0);
      // `eval` could read any variable.
      expect(await resultOf(body)).toEqual(await resultOf(`eval(""); ${body}`));
    }),
    { seed: 3, numRuns: 40 },
  );
  expect(reusing).toBeGreaterThan(20);
});
