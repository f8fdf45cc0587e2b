import { describe, expect, test } from "vitest";
import * as g from "../../../src";
import { fuse } from "../../../src/dense/fuse";
import { compiled, firstDifference, portable } from "./routes";

/** On each side of every size at which the walk changes. */
const SHAPES = [
  [1, 1],
  [5, 3],
  [1, 300],
  [300, 1],
  [1500, 3],
  [3, 1500],
  [70, 63],
  [65, 64],
  [37, 127],
  [130, 128],
  [129, 261],
  [11, 4100],
  [12_000, 3],
  [2, 17_000],
];

function sample(rows, cols, dtype) {
  const real = () => g.randn(rows, cols);
  if (dtype === "bool") return real().gt(2.5);
  if (dtype === "i32") return real().mul(5).astype("i32");
  return (dtype[0] === "c" ? real().add(real().mul(g.complex(0, 1))) : real()).astype(dtype);
}

const LAYOUTS = {
  rows: sample,
  columns: (rows, cols, dtype) => sample(cols, rows, dtype).T,
  inner: (rows, cols, dtype) => sample(rows + 2, cols + 3, dtype).block(1, 2, rows, cols),
  strided: (rows, cols, dtype) => sample(rows, 2 * cols, dtype).slice([rows - 1, -1, -1], [0, 2 * cols, 2]),
  repeatedRow: (rows, cols, dtype) => sample(1, cols, dtype).row(0).repeatRows(rows),
  repeatedColumn: (rows, cols, dtype) => sample(rows, 1, dtype).col(0).repeatCols(cols),
};

const made = new Map();

/** Each shape in each layout, with a label. Every fifth sample of floats holds NaN. */
function samples(dtype, shapes = SHAPES) {
  g.seed(1);
  return shapes.flatMap(([rows, cols], turn) =>
    Object.entries(LAYOUTS).map(([layout, make], k) => {
      const label = `${rows}×${cols} ${layout} ${dtype}`;
      if (!made.has(label)) {
        const A = make(rows, cols, dtype);
        if (dtype[0] === "f" && (turn + k) % 5 === 0 && !A.isReadOnly)
          for (const part of [2, 3]) A.set(Math.floor(rows / part), Math.floor((cols * (part - 1)) / part), NaN);
        made.set(label, A);
      }
      return [made.get(label), label];
    }),
  );
}

const elementsOf = (A) => g.Matrix.from(A.rows, A.cols, (i, j) => A.get(i, j), A.dtype);

test.each(["bool", "f32", "f64", "c128"])("%s is read from and written to every layout", (dtype) => {
  const add = fuse({ op: "add", args: [{ operand: 1 }, { operand: 2 }] }, "assign");
  let turn = 0;
  for (const [A, label] of samples(dtype, dtype === "f64" ? SHAPES : SHAPES.slice(4, 9))) {
    const makers = Object.values(LAYOUTS);
    const B = makers[Math.floor(turn / 6 + turn++) % 6](A.rows, A.cols, dtype);
    const expected = portable(() => elementsOf(A).add(elementsOf(B)));
    for (const route of [compiled, portable]) {
      expect(
        firstDifference(
          route(() => A.add(B)),
          expected,
        ),
        label,
      ).toBeUndefined();
      const target = makers[turn % 4](A.rows, A.cols, dtype);
      route(() => add(target, A, B));
      expect(firstDifference(target, expected), label).toBeUndefined();
    }
  }
});

const total = (line) => line.reduce((s, x) => s + x, 0);
const firstBest = (line, best) =>
  line.some(Number.isNaN) ? line.findIndex(Number.isNaN) : line.indexOf(line.reduce((a, b) => best(a, b)));
const running = (line, step) =>
  line.map(
    (
      (s) => (x, k) =>
        (s = k ? step(s, x) : x)
    )(0),
  );
const spread = (line, mean = total(line) / line.length) => total(line.map((x) => (x - mean) ** 2)) / (line.length - 1);
const REFERENCES = {
  sum: total,
  mean: (line) => total(line) / line.length,
  prod: (line) => line.reduce((s, x) => s * x, 1),
  variance: spread,
  norm: (line) => Math.sqrt(total(line.map((x) => x * x))),
  min: (line) => line.reduce((a, b) => Math.min(a, b)),
  max: (line) => line.reduce((a, b) => Math.max(a, b)),
  argmin: (line) => firstBest(line, Math.min),
  argmax: (line) => firstBest(line, Math.max),
  any: (line) => line.some((x) => x !== 0),
  all: (line) => line.every((x) => x !== 0),
  cumsum: (line) => running(line, (s, x) => s + x),
  cumprod: (line) => running(line, (s, x) => s * x),
};

function reference(name, A, per) {
  const lines = per === "col" ? A.T : A;
  const all = Array.from(lines.toTypedArray());
  if (!per) return [Number(REFERENCES[name](all))];
  return Array.from({ length: lines.rows }, (_, i) => REFERENCES[name](all.slice(i * lines.cols, (i + 1) * lines.cols)))
    .flat()
    .map(Number);
}

describe("a reduction is the same in C and in JavaScript, and is right", () => {
  const cases = [
    ...Object.keys(REFERENCES).map((name) => [name, "f64"]),
    ...[
      "max f32",
      "argmin f32",
      "min i32",
      "argmax i32",
      "any bool",
      "max bool",
      "sum bool",
      "sum c64",
      "prod c128",
      "cumsum c64",
    ].map((text) => text.split(" ")),
  ];
  test.each(cases)("%s of %s", (name, dtype) => {
    // Sums meet every sample. The other folds are walked in the same way, and take a share each.
    const share = name === "sum" && dtype === "f64" ? 1 : 5;
    const turn = cases.findIndex((other) => other[0] === name && other[1] === dtype);
    for (const [A, label] of samples(dtype).filter((_, k) => (k + turn) % share === 0)) {
      for (const per of name.startsWith("cum") ? ["row", "col"] : [undefined, "row", "col"]) {
        const result = compiled(() => g[name](A, { per }));
        expect(
          firstDifference(
            result,
            portable(() => g[name](A, { per })),
          ),
          `${label} per ${per}`,
        ).toBeUndefined();
        if (dtype[0] === "c") continue;
        const found = per
          ? (per === "col" && result.kind === "matrix" ? result.T : result).toTypedArray()
          : [Number(result)];
        const wrong = reference(name, A, per).findIndex(
          (x, k) => !Object.is(x, found[k]) && !(Math.abs(x - found[k]) <= 1e-9 * (1 + Math.abs(x))),
        );
        expect(wrong, `${label} per ${per}`).toBe(-1);
      }
    }
  });
});

test("any and all find one element anywhere in a long mask", () => {
  const count = 500_000;
  for (const at of [0, 131_071, 131_072, 300_001, count - 1]) {
    const mask = g.zeros(count, "bool");
    mask.set(at, true);
    for (const route of [compiled, portable])
      expect(route(() => [g.any(mask), g.all(mask.not()), g.argmax(mask)])).toEqual([true, false, at]);
  }
  expect(compiled(() => [g.any(g.zeros(count, "bool")), g.all(g.ones(count, "bool"))])).toEqual([false, true]);
});

test("a reduction fused with its argument gives the step-by-step result, on any layout", () => {
  const tree = { op: "exp", args: [{ op: "mulEach", args: [{ operand: 0 }, { operand: 1 }] }] };
  for (const [A, label] of samples("f64", [
    [1500, 3],
    [65, 64],
    [130, 128],
  ])) {
    for (const B of [A, A.copy()]) {
      for (const [name, options] of [
        ["sum"],
        ["std", { per: "row" }],
        ["argmax", { per: "col" }],
        ["cumsum", { per: "col" }],
      ] as any) {
        const stepped = g[name](g.exp(A.mulEach(B)), options);
        const fused = () => fuse(tree, name, options)(A, B);
        expect(
          firstDifference(fused(), stepped) ?? firstDifference(compiled(fused), stepped),
          `${name} ${label}`,
        ).toBeUndefined();
      }
    }
  }
});
