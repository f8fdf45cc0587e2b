/** The fixed C of sorting, searching, random numbers and signals gives what the JavaScript gives, to the bit. */
import { createHash } from "node:crypto";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { type Library, loadLibrary } from "../linalg/support";

const SPECIAL = [0, -0, NaN, Infinity, -Infinity, 5e-324, -5e-324, 1, 1 + 2 ** -52];

/** Data that is hard on a quicksort. The first size is large enough to have the C compiled. */
function* awkward(g: Library) {
  for (const n of [140_000, 25, 33, 64, 65, 127, 300, 4097, 9000]) {
    yield g.randn(n);
    yield g.randint(0, 3, n);
    yield g.vector(SPECIAL).take(g.randint(0, SPECIAL.length, n));
    if (n > 10_000) continue;
    yield g.abs(g.arange(n).sub(n / 2));
    yield g.ones(n).mul(Infinity);
    yield g
      .randint(0, 99, n)
      .mul(2 ** -52)
      .add(1);
  }
}

const JOBS: Record<string, (g: Library) => any[]> = {
  sort: (g) => [...awkward(g)].flatMap((v) => [g.sort(v), g.unique(v)]),
  argsort: (g) => [...awkward(g)].map((v) => g.argsort(v)),
  quantile: (g) => [...awkward(g)].map((v) => g.quantile(v, [0, 0.37, 0.5, 1], { skipNaN: true }).add(0)),
  "lines of a matrix": (g) =>
    [g.randn(2, 20_000), g.randn(3000, 7), g.randint(0, 9, 90, 200)].flatMap((A) =>
      ["row", "col"].flatMap((per) => [g.sort(A, { per }), g.argsort(A, { per }), g.quantile(A, 0.6, { per })]),
    ),
  searchSorted: (g) =>
    [g.randn(300_000), ...awkward(g)].flatMap((v) =>
      ["left", "right"].map((side) => g.searchSorted(g.sort(SPECIAL), v, { side })),
    ),
  rand: (g) => [1_100_001, 4224, 4223, 300, 5].flatMap((n) => [g.rand(n), g.rand(n, "f32"), g.rand(3)]),
  randn: (g) => [1_100_001, 70_001, 300, 5].flatMap((n) => [g.randn(n), g.randn(n, "f32"), g.randn(3, "c128")]),
  fft: (g) => [
    ...[2 ** 17, 64, 65, 96, 625, 3 * 7 * 11 * 13, 59 * 61, 1009].flatMap((n) => {
      const z = g.randn(n, "c128");
      return [g.fft(z), g.ifft(z)];
    }),
    ...[g.randn(35, 37), g.randn(64, 9)].map((A) => g.fft2(A)),
  ],
  counting: (g) => {
    const bins = g.randint(0, 50, 1_100_000);
    const weights = [g.randn(bins.size), g.randn(bins.size, "c128")];
    return [bins, g.bincount(bins), ...weights.map((each) => g.bincount(bins, { weights: each }))];
  },
  progressions: (g) => [
    g.arange(0.1, 300_000, 0.13),
    g.linspace(-1, 7, 5121),
    g.permutation(5000),
    g.fftFrequencies(9001),
  ],
  convolve: (g) =>
    [
      [g.randn(50_000), g.randn(90)],
      [g.randn(7), g.randn(1500)],
      [g.randn(300, 5), g.randn(4, 3)],
      [g.randn(6, 1100), g.randn(3, 8)],
    ].flatMap(([a, b]) => ["full", "same", "valid"].map((mode) => g.convolve(a, b, { mode }))),
};

const digests: Record<string, string[]>[] = [];

function digestOf(x) {
  // NaN has many patterns of bits.
  const slots = x.toTypedArray().map((value) => (Number.isNaN(value) ? -7 : value));
  return createHash("sha1").update(slots).digest("hex");
}

beforeAll(async () => {
  for (const GRAMIAN_NATIVE of ["0", undefined]) {
    const g = await loadLibrary({ GRAMIAN_NATIVE });
    digests.push(
      Object.fromEntries(Object.entries(JOBS).map(([name, job]) => (g.seed(1), [name, job(g).map(digestOf)]))),
    );
    expect(g.backend().loops).toMatch(GRAMIAN_NATIVE ? /^JavaScript/ : /^C(?!.*JavaScript)/);
  }
});
afterAll(() => void vi.unstubAllEnvs());

test.each(Object.keys(JOBS))("%s", (name) => expect(digests[1][name]).toEqual(digests[0][name]));
