/** The kernels in C must give what the loops in JavaScript give, to the last bit. */
import { afterAll, expect, test, vi } from "vitest";
import { loadLibrary, randomStream } from "../linalg/support";

afterAll(() => void vi.unstubAllEnvs());

async function resultsWith(native: boolean, dtype: string) {
  const g = await loadLibrary({ GRAMIAN_NATIVE: native ? undefined : "0" });
  const { NATIVE } = await import("../../../src/sparse/native/kernels");
  const used = new Set<string>();
  for (const [name, kernel] of Object.entries(NATIVE)) {
    NATIVE[name] = (type) => {
      const compiled = kernel(type, Infinity);
      if (compiled) used.add(name);
      return compiled;
    };
  }
  const random = randomStream(6);
  const numbers = (count: number) => {
    const draw = () => g.vector(Array.from({ length: count }, () => Math.round(random() * 4) / 3));
    return (dtype === "c128" ? draw().add(draw().mul(g.complex(0, 1))) : draw()).astype(dtype);
  };
  const indices = (count: number, size: number, skew: number) =>
    Array.from({ length: count }, () => Math.floor(Math.abs(random()) ** skew * size));
  const draw = (rows: number, cols: number, count: number, skew: number) =>
    g.sparse(rows, cols, { rows: indices(count, rows, skew), cols: indices(count, cols, 1), values: numbers(count) });

  const results: unknown[] = [];
  for (const [rows, cols, count, skew] of [
    [900, 700, 40_000, 1],
    [50, 300_000, 3000, 4],
    [3, 2, 4, 1],
    [4, 5, 0, 1],
    [0, 3, 0, 1],
  ]) {
    const [S, T] = [draw(rows, cols, count, skew), draw(rows, cols, count >> 1, 1)];
    const small = draw(rows, rows, 3 * rows, 1);
    results.push(
      S,
      S.T,
      S.add(T),
      S.sub(T),
      S.sub(S.T.copy().T),
      S.mulEach(T),
      small.mul(S),
      S.takeRows(indices(rows, rows, 1)),
    );
    results.push(
      g.sum(S, { per: "row" }),
      g.mean(S, { per: "col" }),
      S.mul(numbers(cols)),
      small.mul(numbers(rows * 15).reshape(rows, 15)),
    );
    results.push(
      g.hstack(S, small, T),
      g.blocks([
        [small, S],
        [0, T],
      ]),
      S.get({}, { step: 2 }),
      S.get({ start: Math.min(rows, 1) }, { start: 1 }),
      small.diag(),
      small.toDense(),
      g.sparseDiags(cols, { "-1": numbers(cols - 1), 0: 2, 2: numbers(cols - 2) }),
      g.kron(small, draw(3, 4, 5, 1)),
      small.toDense().toSparse(),
      small.toDense().T.toSparse(),
    );
  }
  // Fronts this small never reach OpenBLAS, which rounds in its own way.
  results.push(g.solve(g.sparseDiags(500, { "-1": numbers(499), 0: 9, 1: -2 }), numbers(500)));
  const bytes = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString("base64");
  const plain = results.map((result: any) => {
    if (result.kind !== "sparse") return [result.dtype, result.shape, bytes(result.toTypedArray())];
    const { rowStarts, columns, values } = result.compressed();
    return [result.dtype, result.shape, ...[rowStarts, columns, values].map(bytes)];
  });
  return { plain, unused: Object.keys(NATIVE).filter((name) => !used.has(name)) };
}

test.each(["f64", "c128", "f32"])(
  "sparse operations on %s",
  async (dtype) => {
    const [compiled, portable] = [await resultsWith(true, dtype), await resultsWith(false, dtype)];
    expect(compiled.unused).toEqual({ f64: [], c128: ["kronecker", "mulEach"], f32: ["sumRows", "sumColumns"] }[dtype]);
    expect(compiled.plain.flatMap((result, k) => (String(result) === String(portable.plain[k]) ? [] : [k]))).toEqual(
      [],
    );
  },
  120_000,
);
