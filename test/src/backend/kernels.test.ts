import { describe, expect, test } from "vitest";
import type { Backend } from "../../../src/backend/backend";
import { Block } from "../../../src/backend/block";
import { estimateOneNorm } from "../../../src/backend/condition";
import { oneNorm } from "../../../src/backend/elementary";
import { gemm, getrf, herk, potrf, trsm } from "../../../src/backend/kernels";
import { findOpenBlas } from "../../../src/backend/openblas";
import { portable } from "../../../src/backend/portable";
import { expectResidual, type FloatType, forSamples, isComplex, Plain, randomPlain } from "../linalg/support";

const plainOf = (block: Block) => new Plain(block.rows, block.cols, (i, j) => [block.re(i, j), block.im(i, j)]);
const lowerOf = (a: Plain) => new Plain(a.rows, a.cols, (i, j) => (i >= j ? a.at(i, j) : [0]));

/** A block with these elements inside an array of NaN: as stored, transposed or, if only read, as an adjoint. */
function embed(plain: Plain, dtype: FloatType, random: () => number, writable: boolean = false): Block {
  const form = Math.floor(Math.abs(random()) * (writable ? 2 : 4));
  const [rows, cols] = form % 2 === 0 ? [plain.rows, plain.cols] : [plain.cols, plain.rows];
  const slots = (3 + (rows + 2) * cols) * (isComplex(dtype) ? 2 : 1);
  const data = (dtype === "f32" || dtype === "c64" ? new Float32Array(slots) : new Float64Array(slots)).fill(NaN);
  const stored = Block.over(data, dtype, 3, rows, cols, rows + 2);
  const block = form % 2 === 0 ? stored : stored.T;
  plain.every((re, im, i, j) => (block.set(i, j, re, form < 2 ? im : -im), true));
  return form < 2 ? block : block.conj();
}

function expectPaddingIntact(block: Block) {
  expect(block.data.filter((x) => !Number.isNaN(x)).length).toBe(block.rows * block.cols * block.slots);
}

const search = findOpenBlas();

describe.each(["openblas", "portable"])("%s on parts of arrays", (name) => {
  function backend(): Backend {
    if (name === "portable") return portable;
    if (!search.found) throw new Error(search.reason);
    return search.backend;
  }

  test("gemm", () =>
    forSamples(({ random, dtype, rows, cols }) => {
      const [m, n, k] = [rows + 1, cols + 1, 1 + ((rows * cols) % 23)];
      const [a, b] = [
        [m, k],
        [k, n],
      ].map(([r, c]) => embed(randomPlain(random, dtype, r, c), dtype, random));
      const c = embed(randomPlain(random, dtype, m, n), dtype, random, true);
      const expected = plainOf(c)
        .scaled(() => 0.5)
        .plus(plainOf(a).times(plainOf(b)), -2);
      backend().gemm(-2, a, b, 0.5, c);
      expectResidual(plainOf(c), expected, dtype, k, Math.sqrt(m * n));
      expectPaddingIntact(c);
    }));

  test("herk writes the lower triangle only", () =>
    forSamples(({ random, dtype, rows, cols }) => {
      const a = embed(randomPlain(random, dtype, rows + 1, cols + 1), dtype, random);
      const half = randomPlain(random, dtype, a.rows, a.rows);
      const c = embed(half.plus(half.H), dtype, random, true);
      const expected = plainOf(c).plus(lowerOf(plainOf(a).times(plainOf(a).H)), -1);
      backend().herk(-1, a, 1, c);
      expectResidual(plainOf(c), expected, dtype, a.cols, a.rows);
      expectPaddingIntact(c);
    }));

  test("trsm reads one triangle only", () =>
    forSamples(({ random, dtype, rows, cols }) => {
      const n = rows + 1;
      const triangle = random() < 0 ? "lower" : "upper";
      const diagonal = random() < 0 ? "unit" : "stored";
      const full = randomPlain(random, dtype, n, n)
        .scaled(() => 0.5 / n)
        .plus(Plain.identity(n));
      const isRead = (i: number, j: number) => (i === j ? diagonal === "stored" : i > j === (triangle === "lower"));
      const a = embed(
        full.scaled((i, j) => (isRead(i, j) ? 1 : NaN)),
        dtype,
        random,
      );
      const b = embed(randomPlain(random, dtype, n, cols + 1), dtype, random, true);
      const before = plainOf(b);
      backend().trsm(triangle, diagonal, a, b);
      const meant = new Plain(n, n, (i, j) => (isRead(i, j) ? full.at(i, j) : [Number(i === j)]));
      expectResidual(meant.times(plainOf(b)), before, dtype, n, before.norm);
      expectPaddingIntact(b);
    }));
});

test("a block that does not fit its array or its partners is refused", () => {
  const data = new Float64Array(400);
  const good = Block.zeros("f64", 20, 20);
  const misfits = [
    Block.over(data, "f64", 1, 20, 20, 20),
    Block.over(data, "f64", -1, 20, 20, 20),
    Block.over(data, "f64", 0, 20, 20, 21),
    Block.over(data, "f64", 0, 20, 20, 19.5),
    Block.over(data, "f64", NaN, 20, 20, 20),
    Block.over(data, "c128", 0, 20, 20, 20),
    Block.over(new Float32Array(400), "f64", 0, 20, 20, 20),
  ];
  for (const bad of misfits) {
    const calls = [
      () => gemm(1, bad, good, 0, good),
      () => gemm(1, good, good, 0, bad),
      () => herk(1, bad, 0, good),
      () => trsm("lower", "unit", bad, good),
      () => getrf(bad),
      () => potrf(bad),
    ];
    for (const call of calls) expect(call).toThrow(RangeError);
  }
  expect(() => gemm(1, good, good.corner(1, 0), 0, good)).toThrow("not 19×20");
  expect(() => getrf(good.T)).toThrow("column-major");
});

test("the 1-norm estimate is a close lower bound", () =>
  forSamples(({ random, dtype, rows }) => {
    const a = embed(randomPlain(random, dtype, rows, rows), dtype, random);
    const apply = (x: Block, adjoint: boolean) => gemm(1, adjoint ? a.H : a, Block.copyOf(x, dtype), 0, x);
    const estimate = estimateOneNorm(apply, dtype, rows);
    expect(estimate).toBeLessThanOrEqual(oneNorm(a) * 1.0001);
    expect(estimate).toBeGreaterThanOrEqual(oneNorm(a) / 3);
  }));
