/** Seeded random indices, assignments and broadcasts, written once for each language and run in both. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";
import { runPython } from "../../../support/python";

const notebook = useNotebook();
const DTYPES = ["bool", "i32", "f32", "f64", "c64", "c128"];

/** Both sides make element k of an array from k alone, in numbers that every type holds exactly. */
const SET_UP = `
  function make<D extends DType>(rows: number, cols: number, dtype: D, salt: number = 0): Matrix<number, number, D> {
    const value = (k: number) => dtype === "bool" ? (k * k + salt) % 3 === 1 : ((k * 7 + salt) % 11) - 4;
    const element = (k: number) => dtype[0] === "c" ? complex(value(k) as number, k % 3) : value(k);
    return Matrix.from(rows, cols, (i, j) => element(i * cols + j) as never, dtype);
  }
  const flat = (x: any): number[] => x instanceof Complex ? [x.re + 0, x.im + 0] : typeof x === "object" ? [...x].flatMap(flat) : [x + 0];
  const shown = (x: any) => [typeof x === "object" && !(x instanceof Complex) ? x.shape ?? [x.length] : [], flat(x)];`;

const PYTHON = `
import json, sys, numpy as np
TYPES = dict(bool=bool, i32=np.int32, f32=np.float32, f64=np.float64, c64=np.complex64, c128=np.complex128)
def make(rows, cols, dtype, salt=0):
    k = np.arange(rows * cols).reshape(rows, cols)
    value = (k * k + salt) % 3 == 1 if dtype == "bool" else (k * 7 + salt) % 11 - 4
    return (value + 1j * (k % 3) if dtype[0] == "c" else value).astype(TYPES[dtype])
def shown(x):
    x = np.asarray(x)
    parts = np.stack([x.real, x.imag], -1) if np.iscomplexobj(x) else x
    return [x.shape, (parts.astype(float).ravel() + 0.0).tolist()]
def run(code):
    scope = dict(np=np, make=make, true=True, false=False)
    exec(code, scope)
    return shown(scope["result"])
print(json.dumps([run(code) for code in json.load(sys.stdin)]))`;

interface Index {
  readonly text: string;
  /** Absent where a number drops the dimension. */
  readonly count?: number;
  readonly isList?: boolean;
  readonly python?: string;
}

/** Picks `count` evenly spaced indices, and writes each end in any of the ways that mean it. */
const rangeOf = (size: number, count: number): fc.Arbitrary<Index> =>
  fc.tuple(fc.constantFrom(1, 1, 1, -1, 2, -2, 3), fc.nat(), fc.nat(2), fc.nat(2)).map(([by, place, a, b]) => {
    const step = (count - 1) * Math.abs(by) < size && size > 0 ? by : 1;
    const reach = Math.max(0, count - 1) * Math.abs(step);
    const low = size === 0 ? 0 : place % (size - reach);
    const start = step > 0 ? low : low + reach;
    const stop = count === 0 ? start : start + (count - 1) * step + Math.sign(step);
    const written = (end: number, open: number, style: number): string =>
      end === open && (style === 0 || end < 0) ? "" : String(style === 1 && end < size ? end - size : end);
    const ends = [written(start, step > 0 ? 0 : size - 1, a), written(stop, step > 0 ? size : -1, b)];
    return { text: [...ends, ...(step === 1 ? [] : [step])].join(":"), count };
  });

const listOf = (size: number, count: number): fc.Arbitrary<Index> =>
  fc
    .tuple(fc.array(fc.integer({ min: -size, max: size - 1 }), { minLength: count, maxLength: count }), fc.nat(2))
    .map(([items, style]) => {
      const positions = `[${items.map((k) => (k + size) % size)}]`;
      const text = [`[${items}]`, `vector(${positions})`, `vector(${positions}, "i32")`][count === 0 ? 0 : style];
      return { text, python: `np.array([${items}], int)`, count, isList: true };
    });

const maskOf = (size: number, count: number): fc.Arbitrary<Index> =>
  fc
    .tuple(fc.shuffledSubarray([...Array(size).keys()], { minLength: count, maxLength: count }), fc.boolean())
    .map(([chosen, isPlain]) => {
      const flags = `[${Array.from({ length: size }, (_, k) => chosen.includes(k))}]`;
      return { text: isPlain ? flags : `vector(${flags})`, python: `np.array(${flags})`, count, isList: true };
    });

function indexOf(size: number, count: number | undefined): fc.Arbitrary<Index> {
  if (count === undefined) return fc.integer({ min: -size, max: size - 1 }).map((k) => ({ text: String(k) }));
  const range = rangeOf(size, count);
  return size === 0 ? range : fc.oneof(range, range, range, listOf(size, count), maskOf(size, count));
}

/** NumPy pairs two lists off, and `ix_` makes it take every pairing. */
function brackets(indices: Index[]): { ours: string; theirs: string } {
  const theirs = indices.map(({ text, python }) => python ?? text).join(", ");
  const pairs = indices.length === 2 && indices.every(({ isList }) => isList);
  return {
    ours: `[${indices.map(({ text }) => text).join(", ")}]`,
    theirs: `[${pairs ? `np.ix_(${theirs})` : theirs}]`,
  };
}

const countAlong = (size: number) =>
  size === 0 ? fc.constant(0) : fc.option(fc.nat(size), { nil: undefined, freq: 4 });

const HOLDERS = {
  typed: (made: string) => made,
  untyped: (made: string) => `${made} as any`,
  "column-major": (made: string) => `${made}.T.copy().T`,
  sparse: (made: string) => `${made}.toSparse()`,
  table: (made: string) => `Array2D.from(${made})`,
};

/** Two parts of one array, which have the same shape and may overlap, and something to do with them. */
const indexing = fc
  .record({
    sizes: fc.array(fc.constantFrom(0, 1, 2, 3, 4, 5, 5, 6, 7), { minLength: 1, maxLength: 2 }),
    dtype: fc.constantFrom(...DTYPES, "f64"),
    holder: fc.constantFrom("typed", ...Object.keys(HOLDERS)),
    action: fc.constantFrom("read", "read", "fill", "copy", "copy", "add", "add", "sum", "step", "masked", "picked"),
  })
  .chain((given) =>
    fc.tuple(...given.sizes.map(countAlong)).chain((counts) => {
      const part = fc.tuple(...given.sizes.map((size, axis) => indexOf(size, counts[axis])));
      return fc.tuple(fc.constant(given), part, part);
    }),
  )
  .map(([{ sizes, dtype, holder, action }, first, second]) => {
    const [a, b] = [brackets(first), brackets(second)];
    const isVector = sizes.length === 1;
    const isElement = first.every(({ count }) => count === undefined);
    const isDense = holder !== "sparse" && holder !== "table";
    const scalar = dtype === "bool" ? "true" : "3";
    const canCompute = dtype !== "bool" && holder !== "table" && !(isElement && dtype[0] === "c");
    const isReal = dtype[0] !== "c" && dtype !== "bool" && isDense;
    const write = (side: "ours" | "theirs"): string => {
      const [x, y, times] = [`A${a[side]}`, `A${b[side]}`, side === "ours" ? ".*" : "*"];
      // NumPy's += may write to a view before it has read the other.
      const update = (operator: string, value: string): string =>
        side === "ours" ? `${x} ${operator}= ${value}` : `${x} = ${x} ${operator} (${value})`;
      if (action === "add" && canCompute) return update("+", y);
      if (action === "sum" && canCompute && isDense) return `${x} = ${y} ${times} ${x} - ${y}`;
      if (action === "step" && canCompute) return update("*", "2");
      if (action === "masked" && isReal) return "A[A < 0] = 3";
      if (action === "picked" && isReal) return `A[A > 0] += A[A > 0] ${times} A[A > 0]`;
      return action === "fill" ? `${x} = ${scalar}` : `${x} = ${y}${side === "ours" ? "" : ".copy()"}`;
    };
    const made = `make(${isVector ? 1 : sizes[0]}, ${sizes.at(-1)}, "${dtype}")`;
    const held = `(${HOLDERS[holder](made)})${isVector ? "[0]" : ""}`;
    const isLineOfTable = holder === "table" && (sizes.includes(0) || (isElement && dtype[0] === "c"));
    const ours = `const A = ${isLineOfTable ? made + (isVector ? "[0]" : "") : held};`;
    const theirs = `A = ${made}${isVector ? "[0]" : ""};`;
    return action === "read"
      ? { ours: `${ours} return A${a.ours};`, theirs: `${theirs} result = A${a.theirs}` }
      : { ours: `${ours} ${write("ours")}; return A;`, theirs: `${theirs} ${write("theirs")}; result = A` };
  });

/** An expression on matrices that each have the full size or 1 along each axis. */
const broadcasting = fc
  .tuple(
    fc.constantFrom(0, 1, 3, 4, 30),
    fc.constantFrom(1, 2, 5, 20),
    fc.constantFrom("i32", "f32", "f64"),
    fc.boolean(),
  )
  .chain(([rows, cols, dtype, isTyped]) => {
    const leaf = fc
      .tuple(fc.constantFrom(rows, rows, 1), fc.constantFrom(cols, cols, 1), fc.nat(9))
      .map(([r, c, salt]) => `make(${r}, ${c}, "${dtype}", ${salt})`)
      .map((made) => ({ ours: isTyped ? made : `(${made} as any)`, theirs: made }));
    const { expression } = fc.letrec<{ expression: { ours: string; theirs: string } }>((tie) => {
      const inner = fc.oneof({ maxDepth: 2 }, leaf, tie("expression"));
      const forms = [
        "(A .+ B)",
        "(A .- B)",
        "(A .* B)",
        "maximum(A, B)",
        "minimum(-A, B)",
        "where(A > 0, B, C)",
        "clip(A, B, C)",
        "(2 * abs(A) .- B)",
      ];
      const fill = (form: string, side: "ours" | "theirs", parts: { ours: string; theirs: string }[]): string =>
        (side === "ours" ? form : form.replace(/\./g, "").replace(/[a-z]+\(/g, "np.$&")).replace(
          /[ABC]/g,
          (name) => parts["ABC".indexOf(name)][side],
        );
      return {
        expression: fc
          .tuple(fc.constantFrom(...forms), inner, inner, inner)
          .map(([form, ...parts]) => ({ ours: fill(form, "ours", parts), theirs: fill(form, "theirs", parts) })),
      };
    });
    return expression.map(({ ours, theirs }) => ({ ours: `return ${ours};`, theirs: `result = ${theirs}` }));
  });

test.each([
  ["indices and assignments", indexing, 300],
  ["broadcasts", broadcasting, 60],
])("%s give what NumPy gives", { timeout: 300_000 }, async (_name, arbitrary, numRuns) => {
  const cases = fc.sample(arbitrary, { seed: 13, numRuns });
  const expected = JSON.parse(runPython(PYTHON, { input: JSON.stringify(cases.map(({ theirs }) => theirs)) }));
  await notebook.run(SET_UP);
  const attempts = cases.map(({ ours }) => `tried(() => { ${ours} });`);
  const found = (await notebook.run(`
    const results: unknown[] = [];
    const tried = (run: () => unknown) => { try { results.push(shown(run())); } catch (error) { results.push(String(error)); } };
    ${attempts.join("\n")}
    results`)) as unknown[];
  const labelled = (results: unknown[]) => cases.map(({ ours }, k) => `${ours} → ${JSON.stringify(results[k])}`);
  const wanted = labelled(expected);
  expect(labelled(found).flatMap((line, k) => (line === wanted[k] ? [] : [line, wanted[k]]))).toEqual([]);
  expect(expected.filter(([, elements]) => elements.length > 1).length).toBeGreaterThan(numRuns / 2);
});
