import { createRequire } from "node:module";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();
const load = createRequire(import.meta.url);
afterEach(() => vi.restoreAllMocks());

/** Sizes are hidden from the checker, so that mismatches come at run time. All but `tiny` are large enough to be put off. */
const SET_UP = `
  const n = Number("66"), log: string[] = [];
  seed(1);
  const [A0, B0] = [randn(n, n), randn(n, n)];
  let A = A0, B = B0, C = A0, wide = randn(n, n + 1), gone = A0, k = 0;
  const x = randn(n), y = B0.col(2), short = randn(n - 1), tiny = randn(n - 64, n - 64), U = randn(n, n - 58);
  const Z = randn(n, n, "c128"), z = randn(n, "c128"), F = randn(n, n, "f32"), W = floor(A0 * 9).astype("i32");
  const S = where(B0 > 1.5, A0, 0).toSparse(), named = randn(n, n).withColumnNames(Array.from({ length: n }, (_, j) => "c" + j));
  const wild = randn(n, n), hole = randn(n); wild[3, 4] = Infinity; hole[5] = NaN;
  function reset() { A = A0.copy(); B = B0.copy().T; C = A.readonly(); k = 1.5; log.length = 0; gone = ones(n, n); gone.dispose(); }
  function poke() { log.push("poke"); A[0, 1] += 50; B[2, 3] -= 50; k += 1; return B; }
  const holder = { get A() { log.push("get"); A[1, 1] += 70; return A; } };
  /** Hides from the compiler that a value is the result of an operation. */
  const step = <T>(value: T): T => value;`;

const often = (weight: number, ...texts: string[]) => ({ weight, arbitrary: fc.constantFrom(...texts) });
/** An operation is between ⟦ and ⟧. */
const factor = fc.oneof(
  often(14, "A", "B", "C", "A.T", "⟦B.H⟧", "⟦diag(x)⟧", "⟦outer(x, y)⟧", "⟦-A⟧", "⟦B ** 2⟧", "(⟦A * B⟧)", "(⟦A + B⟧)"),
  often(
    6,
    "Z",
    "S",
    "S.T",
    "⟦Z.H⟧",
    "(⟦⟦Z.H⟧ * Z⟧)",
    "named",
    "poke()",
    "holder.A",
    "⟦diag(z)⟧",
    "⟦kron(A.block(0, 0, n / 11, n / 11), B.block(0, 0, n / 6, n / 6))⟧",
  ),
  often(2, "F", "W", "wild", "⟦diag(hole)⟧", "wide", "gone", "tiny", "⟦diag(short)⟧", "A.block(0, 0, n, n + 1)"),
);
const link = fc.oneof(
  { weight: 8, arbitrary: factor.map((text) => ` * ${text}`) },
  often(3, " * k", " / 3", " * complex(0, 2)", " * k++", " * 0"),
  often(1, " * U⟧ * U.T"),
);
const extend = (start: string, links: string[]) =>
  links.reduce((text, next) => `${next.includes("U⟧") ? "⟦" : ""}⟦${text}${next}⟧`, start);
const chain = fc
  .tuple(fc.constantFrom("", "", "", "k", "-2"), factor, fc.array(link, { minLength: 1, maxLength: 3 }))
  .map(([scalar, first, links]) => extend(scalar ? `⟦${scalar} * ${first}⟧` : first, links));
const addend = fc.oneof(
  chain,
  fc.constantFrom("A", "B", "⟦k * C⟧", "⟦2 * named⟧", "named", "Z", "F", "poke()", "wide", "⟦diag(x)⟧"),
);
const sign = fc.constantFrom("+", "-");
const expression = fc.oneof(
  chain,
  fc
    .tuple(chain, fc.constantFrom("x", "y", "z", "U", "hole", "short", "poke().row(2)"))
    .map(([M, v]) => `⟦${M} * ${v}⟧`),
  factor.chain((M) => fc.constantFrom(`⟦x * ${M}⟧`, `⟦${M} * y⟧`)),
  fc.tuple(chain, sign, addend).map(([M, op, N]) => `⟦${M} ${op} ${N}⟧`),
  fc
    .tuple(addend, sign, fc.constantFrom("⟦outer(x, y)⟧", "⟦⟦k * ⟦outer(z, y)⟧⟧ / 3⟧"))
    .map(([M, op, N]) => `⟦${M} ${op} ${N}⟧`),
  fc.tuple(addend, sign, chain).map(([M, op, N]) => `⟦${M} ${op} ${N}⟧`),
  chain.chain((M) => fc.constantFrom(`trace(${M})`, `(${M}).diag()`)),
);

const OUTCOMES = `
  function outcome(f: () => any) {
    reset();
    try {
      const value = f(), array = typeof value === "number" || value instanceof Complex ? vector([value]) : value;
      const form = [value.constructor.name, array.dtype, array.shape, array.columnNames];
      return { form, log: [...log], k, inputs: sum(A) + sum(B), numbers: (array.toDense?.() ?? array).toTypedArray() };
    } catch (error) {
      return { form: String(error), log: [...log], k, numbers: [] };
    }
  }`;

function expectAgreement({ numbers, ...rest }, { numbers: expected, ...expectedRest }, text) {
  expect(rest, text).toEqual(expectedRest);
  const largest = expected.reduce((most, x) => (Number.isFinite(x) ? Math.max(most, Math.abs(x)) : most), 0);
  const tolerance = largest * (expected instanceof Float32Array ? 1e-3 : 1e-9);
  const isOff = (x, k) =>
    Number.isFinite(expected[k]) ? !(Math.abs(x - expected[k]) <= tolerance) : Number.isFinite(x);
  expect(numbers.findIndex(isOff), text).toBe(-1);
}

test.each(["typed", "untyped"])("%s expressions agree with their steps, in values, errors and effects", async (how) => {
  const untyped = "const hidden: any = [x, y, U, S, Z]; var [x_, y_, U_, S_, Z_] = hidden;";
  await notebook.run(
    how === "typed" ? SET_UP : `${SET_UP.replace("let A = A0, B = B0,", "let A: any, B: any,")} ${untyped}`,
  );
  await notebook.run(OUTCOMES);
  const samples = fc.sample(expression, {
    seed: Number(process.env.SEED ?? 14),
    numRuns: Number(process.env.RUNS ?? 60),
  });
  const texts = samples.map((text) => (how === "typed" ? text : text.replace(/\b[xyUSZ]\b/g, "$&_")));
  const pairs = texts.map((text) => {
    const [whole, steps] = [text.replace(/[⟦⟧]/g, ""), text.replaceAll("⟦", "step(").replaceAll("⟧", ")")];
    return `[outcome(() => ${whole}), outcome(() => ${steps})]`;
  });
  const outcomes = (await notebook.run(`// @ts-nocheck\n[${pairs.join(",\n")}]`)) as any[];
  outcomes.forEach(([whole, steps], k) => expectAgreement(whole, steps, texts[k]));
  const failures = outcomes.filter(([whole]) => typeof whole.form === "string").length;
  expect(failures).toBeGreaterThan(samples.length / 20);
  expect(failures).toBeLessThan(samples.length / 2);
});

/** The sizes of the products that a cell asks of BLAS, and how many whole matrices it allocates. */
async function workOf(code: string) {
  const [kernels, memory] = [load("../../../../dist/src/backend/kernels"), load("../../../../dist/src/core/memory")];
  const [gemm, herk, allocate] = [
    vi.spyOn(kernels, "gemm"),
    vi.spyOn(kernels, "herk"),
    vi.spyOn(memory, "allocateStorage"),
  ];
  await notebook.run(code);
  const sizes = gemm.mock.calls
    .map(([, a, b]) => `${a.rows}×${a.cols}×${b.cols}`)
    .filter((size) => !/×1$|^1×/.test(size));
  return [
    [...sizes, ...herk.mock.calls.map(() => "symmetric")].join(" "),
    allocate.mock.calls.filter(([, count]) => count >= 200 * 200).length,
  ];
}

test.each([
  ["A * B * C * x", "", 0],
  ["((a, b, c) => 2 * a * b * c)(A, B, x)", "", 0],
  ["x * A * diag(x) * x", "", 0],
  ["-A * x", "", 0],
  ["A ** 4 * x", "", 0],
  ["A.toSparse() * B * C * x", "", 0],
  ["outer(x, x) * x", "", 0],
  ["kron(U.block(0, 0, 40, 5), U.block(0, 0, 40, 8)) * ones(40)", "40×5×8 40×8×40", 0],
  ["trace(A * B)", "", 0],
  ["(U * U.T * A).diag()", "8×200×200", 0],
  ["A * B * U", "200×200×8 200×200×8", 0],
  ["(A * B) * x", "200×200×200", 1],
  ["diag(x) * A", "", 1],
  ["2 * A * B - 3 * C", "200×200×200", 1],
  ["let M = A; M -= outer(x, x)", "", 1],
  ["A.T * A / 200 + C", "symmetric", 1],
  ["A.H * x", "", 0],
  ["A.H * A", "symmetric", 1],
  ["2 * A.T * A", "symmetric", 1],
])("%s multiplies [%s] and makes %i large matrices", async (code, products, matrices) => {
  await notebook.run(
    "const A = randn(200, 200), B = randn(200, 200), C = randn(200, 200), U = randn(200, 8), x = randn(200);",
  );
  if (code.includes("toSparse")) await notebook.run("const S = A.toSparse();");
  expect(await workOf(code.replace("A.toSparse()", "S"))).toEqual([products, matrices]);
});

test("a complex Gram matrix comes from one triangle, and is exactly Hermitian", async () => {
  await notebook.run('const Z = randn(90, 70, "c128"), H = Z.H;');
  expect((await workOf("const G = Z.H * Z, K = 2 * Z * Z.H;"))[0]).toBe("symmetric symmetric");
  const checks = "[G.equals(G.H), G.allClose(H * Z), K.allClose(2 * (Z * H)), (Z * Z.H).allClose(Z * H)]";
  expect(await notebook.run(checks)).toEqual([true, true, true, true]);
});

test("an error is at its own operator, and comes before the operands after it", async () => {
  await notebook.run("const A = randn(Number('80'), Number('80')), log: number[] = [];");
  const { fault } = await notebook.fail("A * A * A.block(0, 0, 79, 80) * (log.push(1), A)");
  expect([fault!.name, fault!.start, await notebook.run("log")]).toEqual(["DimensionError", 6, []]);
});

test.each([
  ["svd", "s", "svd(A).s"],
  ["svd", "s", "const { s: sigma } = svd(A); sigma"],
  ["eigh", "values", "eigh(A).values"],
  ["eig", "values", "const { values } = eig(A); values"],
])("%s's %s alone are computed without the vectors: %s", async (name, member, code) => {
  await notebook.run(`seed(2); const R = randn(30, 30), A = ${name === "eigh" ? "R + R.T" : "R"}, whole = ${name}(A);`);
  const routine = vi.spyOn(load("../../../../dist/src/algebra").ALGEBRA, name);
  expect(await notebook.run(`${code}.allClose(whole.${member})`)).toBe(true);
  expect(Object.keys(routine.mock.results[0].value)).toEqual([member]);
  expect((await notebook.fail(`${name}(A * NaN).${member}`)).evalue).toBe(
    (await notebook.fail(`${name}(A * NaN)`)).evalue,
  );
});
