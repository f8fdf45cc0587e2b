import { describe, expect, test } from "vitest";
import {
  epsilonOf,
  expectOrthonormal,
  expectResidual,
  FLOAT_TYPES,
  forSamples,
  isComplex,
  KINDS,
  type Library,
  onBothBackends,
  Plain,
  plainOfKind,
  randomStream,
  randomUnitary,
  type Sample,
  viewOf,
} from "./support";

const REAL_TYPE = { f32: "f32", f64: "f64", c64: "f32", c128: "f64" };
const COMPLEX_TYPE = { f32: "c64", f64: "c128", c64: "c64", c128: "c128" };

/** Decomposes a view of `plain`, which must be left as it was. */
function decompose(g: Library, name: keyof Library, plain: Plain, { dtype, layout }: Pick<Sample, "dtype" | "layout">) {
  const view = viewOf(g, plain, dtype, layout);
  const a = Plain.of(view);
  const result = g[name](view);
  expect(Plain.of(view).plus(a, -1).norm).toBe(0);
  return { a, result };
}

const general = ({ kind, random, dtype, rows, cols }: Sample) => plainOfKind(kind, random, dtype, rows, cols);
const square = (sample: Sample) => general({ ...sample, cols: sample.rows });
const ascends = (values: Float64Array) => values.every((value, k) => k === 0 || values[k - 1] <= value);

function expectPositiveLeads(vectors: Plain) {
  for (let j = 0; j < vectors.cols; j++) {
    const column = Array.from({ length: vectors.rows }, (_, i) => vectors.at(i, j));
    const largest = Math.max(...column.map((x) => Math.hypot(...x)));
    expect(column.some(([re, im]) => im === 0 && re > 0.999 * largest)).toBe(true);
  }
}

function expectEigenpairs(a: Plain, result: any, dtype: string) {
  const [values, vectors] = [Plain.of(result.values), Plain.of(result.vectors)];
  expectResidual(a.times(vectors), vectors.times(values.diagonal), dtype, a.rows, a.norm);
  expect(ascends(values.re)).toBe(true);
  expectPositiveLeads(vectors);
  return { values, vectors };
}

onBothBackends((g) => {
  test("lu: P·A = L·U, with bounded multipliers", () =>
    forSamples((sample) => {
      const { a, result } = decompose(g, "lu", general(sample), sample);
      const [P, L, U] = [result.P, result.L, result.U].map(Plain.of);
      expect([result.P.dtype, result.L.dtype, result.U.dtype]).toEqual(Array(3).fill(sample.dtype));
      expect(L.cols).toBe(Math.min(a.rows, a.cols));
      expectResidual(L.times(U), P.times(a), sample.dtype, a.cols, a.norm);
      expect(P.every((re, im) => (re === 0 || re === 1) && im === 0)).toBe(true);
      expect(P.times(P.H).plus(Plain.identity(a.rows), -1).norm).toBe(0);
      expect(L.every((re, im, i, j) => (i > j ? Math.hypot(re, im) < 1.42 : re === Number(i === j) && im === 0))).toBe(
        true,
      );
      expect(U.every((re, im, i, j) => i <= j || (re === 0 && im === 0))).toBe(true);
    }));

  test("qr: A = Q·R, with Q orthonormal and R's diagonal not negative", () =>
    forSamples((sample) => {
      const { a, result } = decompose(g, "qr", general(sample), sample);
      const [Q, R] = [result.Q, result.R].map(Plain.of);
      expect([result.Q.dtype, result.R.dtype, Q.cols]).toEqual([sample.dtype, sample.dtype, Math.min(a.rows, a.cols)]);
      expectResidual(Q.times(R), a, sample.dtype, a.rows, a.norm);
      expectOrthonormal(Q, sample.dtype);
      expect(R.every((re, im, i, j) => i < j || (im === 0 && (i === j ? re >= 0 : re === 0)))).toBe(true);
    }));

  test("svd: A = U·diag(s)·Vᴴ, with U and V orthonormal and s descending", () =>
    forSamples((sample) => {
      const { a, result } = decompose(g, "svd", general(sample), sample);
      const [U, s, V] = [result.U, result.s, result.V].map(Plain.of);
      expect([result.U.dtype, result.s.dtype, result.V.dtype]).toEqual([
        sample.dtype,
        REAL_TYPE[sample.dtype],
        sample.dtype,
      ]);
      expect(s.rows).toBe(Math.min(a.rows, a.cols));
      expectResidual(U.times(s.diagonal).times(V.H), a, sample.dtype, Math.max(a.rows, a.cols), a.norm);
      expectOrthonormal(U, sample.dtype);
      expectOrthonormal(V, sample.dtype);
      expect(ascends(Float64Array.of(0, ...s.re.toReversed()))).toBe(true);
      expectPositiveLeads(U);
    }));

  test("eigh: A·V = V·diag(values), with V orthonormal and the values ascending", () =>
    forSamples((sample) => {
      const half = square(sample);
      const { a, result } = decompose(g, "eigh", half.plus(half.H), sample);
      expect([result.values.dtype, result.vectors.dtype]).toEqual([REAL_TYPE[sample.dtype], sample.dtype]);
      expectOrthonormal(expectEigenpairs(a, result, sample.dtype).vectors, sample.dtype);
    }));

  test("eigh: repeated and vanishing eigenvalues", () =>
    forSamples((sample) => {
      const q = randomUnitary(sample.random, sample.dtype, sample.rows);
      const spectrum = new Plain(sample.rows, 1, (i) => [Math.floor((3 * i) / sample.rows) - 1]);
      const { a, result } = decompose(g, "eigh", q.times(spectrum.diagonal).times(q.H), sample);
      const { values, vectors } = expectEigenpairs(a, result, sample.dtype);
      expectOrthonormal(vectors, sample.dtype);
      expectResidual(values, spectrum, sample.dtype, a.rows, 1);
    }));

  // Balancing a graded matrix bounds the residual of the balanced one only, so those have a test of their own.
  test("eig: A·V = V·diag(values), with unit vectors and the values in order", () =>
    forSamples(
      (sample) => {
        const { a, result } = decompose(g, "eig", square(sample), sample);
        expect([result.values.dtype, result.vectors.dtype]).toEqual(Array(2).fill(COMPLEX_TYPE[sample.dtype]));
        const { values, vectors } = expectEigenpairs(a, result, sample.dtype);
        const gram = vectors.H.times(vectors);
        expect(gram.every((re, _, i, j) => i !== j || Math.abs(re - 1) < 30 * epsilonOf(sample.dtype))).toBe(true);
        if (isComplex(sample.dtype)) return;
        const hasConjugate = (re: number, im: number) => values.re.some((x, k) => x === re && values.im[k] === -im);
        expect(values.every(hasConjugate)).toBe(true);
        expect(vectors.every((_re, im, _i, j) => values.im[j] !== 0 || im === 0)).toBe(true);
      },
      KINDS.filter((kind) => kind !== "graded"),
    ));

  test("eig: a diagonal similarity, however badly scaled, does not move the values", () =>
    forSamples(
      (sample) => {
        const half = square(sample);
        const hermitian = half.plus(half.H);
        const grades = Array.from({ length: sample.rows }, () => 2 ** Math.round(16 * sample.random()));
        const { result } = decompose(
          g,
          "eig",
          hermitian.scaled((i, j) => grades[i] / grades[j]),
          sample,
        );
        const expected = decompose(g, "eigh", hermitian, sample).result.values;
        expectResidual(Plain.of(result.values), Plain.of(expected), sample.dtype, sample.rows, hermitian.norm);
      },
      ["random"],
    ));

  test("cholesky: A = L·Lᴴ, with L lower and its diagonal positive", () =>
    forSamples((sample) => {
      const n = sample.rows;
      const raw = square(sample);
      const norm = raw.norm || 1;
      const half = raw.scaled(() => 1 / norm);
      const gram = half.times(half.H).plus(Plain.identity(n), 4 * n * epsilonOf(sample.dtype));
      const { a, result } = decompose(
        g,
        "cholesky",
        gram.scaled(() => norm),
        sample,
      );
      const L = Plain.of(result);
      expect(result.dtype).toBe(sample.dtype);
      expectResidual(L.times(L.H), a, sample.dtype, n, a.norm);
      expect(L.every((re, im, i, j) => i > j || (im === 0 && (i === j ? re > 0 : re === 0)))).toBe(true);
    }));

  describe.each([2, 3, 4, 7, 12, 25])("matrices of size %i that defeat naive iterations", (n) => {
    const hard: Record<string, (i: number, j: number) => number> = {
      "cyclic shift": (i, j) => Number(i === (j + 1) % n),
      "upper Jordan block": (i, j) => (i === j ? 5 : Number(j === i + 1)),
      "lower Jordan block": (i, j) => (i === j ? 5 : Number(i === j + 1)),
      reversal: (i, j) => Number(i + j === n - 1),
      "skew tridiagonal": (i, j) => (Math.abs(i - j) === 1 ? i - j : 0),
      "weakly coupled swaps": (i, j) => ((i ^ 1) === j ? 1 : i === (j + 1) % n ? 1e-9 : 0),
      Wilkinson: (i, j) => (i === j ? Math.abs(i - (n - 1) / 2) : Number(Math.abs(i - j) === 1)),
      Frank: (i, j) => (i <= j + 1 ? n - Math.max(i, j) : 0),
      zero: () => 0,
    };
    test.each(Object.keys(hard))("%s", (name) => {
      for (const dtype of FLOAT_TYPES) {
        const sample = { dtype, layout: "packed" } as const;
        const plain = new Plain(n, n, (i, j) => [hard[name](i, j)]);
        const { a, result } = decompose(g, "eig", plain, sample);
        expectEigenpairs(a, result, dtype);
        const { U, s, V } = decompose(g, "svd", plain, sample).result;
        expectResidual(Plain.of(U).times(Plain.of(s).diagonal).times(Plain.of(V).H), a, dtype, n, a.norm);
        const symmetric = decompose(g, "eigh", plain.plus(plain.H), sample);
        expectEigenpairs(symmetric.a, symmetric.result, dtype);
      }
    });
  });

  test("eig finds the values of any triangle exactly", () => {
    const lower = g.Matrix.from(12, 12, (i: number, j: number) => (i === j ? 5 : Number(i > j)));
    for (const a of [lower, lower.T]) expect(g.eig(a).values.equals(g.ones(12).mul(5).astype("c128"))).toBe(true);
  });

  test("eig converges on a root repeated in a full matrix", () => {
    const q = randomUnitary(randomStream(1), "f64", 10);
    const jordan = new Plain(10, 10, (i, j) => [i === j ? 3 : Number(j === i + 1)]);
    const { a, result } = decompose(g, "eig", q.times(jordan).times(q.H), { dtype: "f64", layout: "packed" });
    expect(expectEigenpairs(a, result, "f64").values.every((re, im) => Math.hypot(re - 3, im) < 0.1)).toBe(true);
  });

  test("subnormal and nearly overflowing elements", () => {
    for (const size of [2 ** -1060, 2 ** 1018]) {
      const a = g.eye(10).add(1).mul(size);
      expect(g.svd(a).s.get(0) / size).toBeCloseTo(11, 10);
      expect(g.eigh(a).values.get(9) / size).toBeCloseTo(11, 10);
      expect(g.eig(a).values.get(9).re / size).toBeCloseTo(11, 10);
      expect(g.qr(a).R.get(0, 0) / size).toBeCloseTo(Math.sqrt(13), 3);
      expect(g.lu(a).L.get(1, 0)).toBe(0.5);
      expect(g.cholesky(a).get(0, 0) / Math.sqrt(size)).toBeCloseTo(Math.SQRT2, 14);
    }
  });

  test("elements spread over the whole exponent range neither stall an iteration nor give NaN", () => {
    const random = randomStream(9);
    for (let run = 0; run < 1500; run++) {
      const n = 3 + (run % 8);
      const A = g.Matrix.from(n, n, () => (random() < -0.2 ? 0 : random() * 1e300 ** random()));
      const parts = [g.eig(A), g.svd(A), g.eigh(A.add(A.T))].flatMap(Object.values);
      expect(parts.every((part) => Number.isFinite(g.norm(part)))).toBe(true);
    }
  });

  test("textbook matrices give exact values, and no negative zeros", () => {
    expect(
      g
        .eigh(
          g.matrix([
            [2, 1],
            [1, 2],
          ]),
        )
        .values.toArray(),
    ).toEqual([1, 3]);
    expect(
      g
        .eig(
          g.matrix([
            [0, 1],
            [-2, -3],
          ]),
        )
        .values.real()
        .toArray(),
    ).toEqual([-2, -1]);
    expect(
      g
        .qr(
          g.matrix([
            [0, 2],
            [3, 0],
          ]),
        )
        .R.toArray(),
    ).toEqual([
      [3, 0],
      [0, 2],
    ]);
  });

  test("integers and masks are decomposed as f64", () => {
    for (const dtype of ["i32", "bool"]) {
      const a = g.eye(9).astype(dtype);
      const parts = [g.cholesky(a), g.qr(a).Q, g.lu(a).U, g.svd(a).s, g.eigh(a).values, g.inv(a), g.pinv(a), g.expm(a)];
      expect(parts.map((part) => part.dtype)).toEqual(Array(8).fill("f64"));
      expect(g.eig(a).values.dtype).toBe("c128");
    }
  });
});
