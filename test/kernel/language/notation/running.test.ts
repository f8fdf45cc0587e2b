import { expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();
const valueOf = async (code: string) => JSON.parse(JSON.stringify(await notebook.run(code)));

test("an assignment and its right side are one loop", async () => {
  await notebook.run("const U = ones(4, 4), v = ones(4), m = v > 0, u: any = U, k = 1;");
  // A loop that is only asked whether it would accept its operands does no work.
  const sinksOf = (cell: string) => {
    const { code } = notebook.compile(`${cell}; 0`).script;
    const loops = [...code.matchAll(/(\S+) = \$\$fuse\(.*, "(\w+)"\);/g)];
    return loops.filter(([, name]) => code.includes(`${name}(`)).map(([, , sink]) => sink);
  };
  expect(sinksOf("U[1:-1, 1:-1] += 0.1 * (U[:-2, 1:-1] - 4 * U[1:-1, 1:-1])")).toEqual(["assign"]);
  expect(sinksOf("U[:] = exp(U .- v.T) ./ v.asColumn()")).toEqual(["assign"]);
  expect(sinksOf("U[k] = v .* v")).toEqual(["assign"]);
  expect(sinksOf("u[1:] -= u[0, 0] * u[:-1]")).toEqual(["assign"]);
  expect(sinksOf("v[(v < 0) | (v > 1)] = 0")).toEqual(["masked"]);
  expect(sinksOf("v[m] += 2 * U[0][m] .** 2")).toEqual(["masked"]);
});

test("a failed assignment leaves its target as it was", async () => {
  await notebook.run(
    `const v: any = vector([1, 2, 3], "i32"), S: any = eye(3).toSparse(), t: any = Array2D.from([[1, 2]]);`,
  );
  const failures = {
    "v[[0, 3]] = 0": "IndexError",
    "v[:4] = 0": "IndexError",
    "v[v[0] - 2] = 0": "IndexError",
    "v[1:] = v": "DimensionError",
    "v[v > 1] = v": "DimensionError",
    "v[:] /= 2": "DTypeError",
    "v[:] = [4, 5, 6.5]": "DTypeError",
    "v.readonly()[1:] += v[1:]": "ReadOnlyError",
    "S[:, 0] = ones(2)": "DimensionError",
    "S[1:, :][0, 0] = 5": "ReadOnlyError",
    "t[0, :] = [7]": "DimensionError",
    "t[:, -3] = 7": "IndexError",
    "v.toArray()[1:]": "TypeError",
  };
  for (const [code, name] of Object.entries(failures)) {
    expect(await notebook.start(code), code).toMatchObject({ thrown: { name } });
  }
  expect(await valueOf("[v, S.nnz, t]")).toEqual([[1, 2, 3], 3, [[1, 2]]]);
});

test("the parts of an assignment are evaluated once, in order, and rows swap", async () => {
  expect(
    await valueOf(`
      const log: string[] = [], A = arange(6).reshape(3, 2), p = vector([2, 0, 1], "i32");
      const note = <T>(name: string, value: T): T => (log.push(name), value);
      note("A", A)[note("start", 1):note("stop", 3), note("j", 0)] += note("x", 10) * note("y", ones(2));
      [A[0, :], A[-1, :]] = [A[-1, :], A[0, :]];
      p[p] = p[::-1];
      [log, A, p]`),
  ).toEqual([
    ["A", "start", "stop", "j", "x", "y"],
    [
      [14, 5],
      [12, 3],
      [0, 1],
    ],
    [0, 2, 1],
  ]);
  expect(await notebook.run("A[A > 3] = 0")).toBeUndefined();
});

test("names pick columns and follow them, in a matrix and in a table", async () => {
  expect(
    await valueOf(`
      const data = arange(6).reshape(2, 3).withColumnNames(["a", "T", "c"]), table = Array2D.from(data);
      const column = (from) => from[:, "T"];
      data[:, "a"] += 10; table[1:, ["c"]] = 9; table[0, 1:][0] = 8;
      [data[:, ::-2].columnNames, data[[1], ["c", "a"]], column(data), table[:, 1:].columnNames, column(table), table[-1]]`),
  ).toEqual([["c", "a"], [[5, 13]], [1, 4], ["T", "c"], [8, 4], [3, 4, 9]]);
});

test("a user's class gets ranges, negative numbers and dotted operators, and keeps 1./q", async () => {
  expect(
    await notebook.run(`
      class Q {
        "[]"(a: IndexRange | number, b?: IndexRange) { return [a, b]; }
        ".*"(k: number) { return ".*"; }
        "r.*"(left: unknown) { return "r.*"; }
        "r/"(k: number) { return "r/"; }
        "r./"(k: number) { return "r./"; }
      }
      const q = new Q(), u: any = q;
      [q[1:, ::2], u[-1], q .* 2, 2 .* q, eye(2) .* q, eye(2) .* u, 1./q, 1./u, 1 ./ q]`),
  ).toEqual([[{ start: 1 }, { step: 2 }], [-1, undefined], ".*", "r.*", "r.*", "r.*", "r/", "r/", "r./"]);
});

test("dotted operators work on numbers, complex numbers and sparse matrices", async () => {
  expect(
    await valueOf(`
      let k = 3; k .**= 2;
      const S = sparse(2, 2, [[0, 1, 4]]), scaled = S .* vector([2, 3]).T, f = (a, b) => -a .** 2 ./ b;
      [k, -k ** 2, f(3, 2), f(vector([2]), 2), complex(0, 2) ./ ones(1, 1), scaled.nnz, scaled, S[0] .* S[0], S % 3, vector([-5]) % 3]`),
  ).toEqual([
    9,
    -81,
    -4.5,
    [-2],
    [[{ re: 0, im: 2 }]],
    1,
    [
      [0, 12],
      [0, 0],
    ],
    [0, 16],
    [
      [0, 1],
      [0, 0],
    ],
    [-2],
  ]);
});

test("it works in a file, whether or not the checker has seen it", async () => {
  const text = "export function steps(v) { const d = v.copy(); d[1:] .-= v[:-1]; return -d[-1] ** 2 .* d; }";
  notebook.write({ "seen.ts": text, "unseen.ts": text });
  expect(
    await valueOf(`
      import { steps } from "./seen";
      [steps(vector([1, 3])), (await import("./un" + "seen.ts")).steps(vector([1, 3]))]`),
  ).toEqual([
    [-4, -8],
    [-4, -8],
  ]);
});
