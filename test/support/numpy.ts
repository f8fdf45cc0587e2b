/** Compares the library with NumPy and SciPy on seeded arrays, on both back ends, with one run of Python for a file. */
import { expect, test } from "vitest";
import { type Library, onBothBackends } from "../src/linalg/support";
import { laidOut, LAYOUTS } from "./arrays";
import { runPython } from "./python";

/** The arrays that a case is run on: `"f64 3 4"` is a normal 3×4 matrix. Whole numbers lie from 0 to 9. */
type Inputs = string[];
export type Comparison = [python: string, ours: (g: Library, ...arrays: any[]) => any, ...inputs: Inputs[]];

const PROGRAM = `
import json, sys, warnings, numpy as np, scipy.linalg as la, scipy.signal as signal
warnings.simplefilter("ignore")
def array(a):
    values = np.array(a["slots"], float)
    return (values.view(complex) if a["dtype"][0] == "c" else values).reshape(a["shape"])
def told(x):
    if isinstance(x, (tuple, list)): return [told(part) for part in x]
    x = np.asarray(x)
    return dict(shape=x.shape, values=[repr(v) for v in np.ascontiguousarray(x, complex).ravel().view(float).tolist()])
print(json.dumps([told(eval(code, {**globals(), **dict(zip("abc", map(array, arrays)))})) for code, arrays in json.load(sys.stdin)]))`;

function sample(g: Library, description: string, turn: number) {
  const [dtype, ...sizes] = description.split(" ");
  const [rows, cols = 1] = sizes.map(Number);
  const isWhole = dtype === "i32" || dtype === "bool";
  const packed = isWhole
    ? g.randint(0, dtype === "bool" ? 2 : 10, rows, cols).astype(dtype)
    : g.randn(rows, cols, dtype);
  const view = laidOut(packed, LAYOUTS[turn % LAYOUTS.length], g.Matrix);
  return sizes.length === 1 ? view.col(0) : view;
}

function expectClose(found, expected, tolerance: number, label: string) {
  if (Array.isArray(expected)) {
    const parts = Object.values(found);
    expect(parts, label).toHaveLength(expected.length);
    return expected.forEach((part, k) => expectClose(parts[k], part, tolerance, label));
  }
  expect(found.shape ?? [], label).toEqual(expected.shape);
  const ours = found.shape ? found.astype("c128").toTypedArray() : [found.re ?? Number(found), found.im ?? 0];
  const theirs = expected.values.map((text) => Number(text.replace("inf", "Infinity")));
  const scale = theirs.reduce((most, value) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most), 0);
  const at = theirs.findIndex(
    (value, k) => !Object.is(value, ours[k]) && !(Math.abs(value - ours[k]) <= tolerance * scale),
  );
  expect(at, `${label}: slot ${at} is ${ours[at]}, not ${theirs[at]}`).toBe(-1);
}

/** Each case's Python sees its arrays as `a`, `b` and `c`. Ours come as views of every layout, and must stay as they are. */
export function compareWithNumPy(cases: Comparison[]) {
  let answers: any[] | undefined;
  const runs = cases.flatMap(([python, ours, ...inputs]) => inputs.map((input) => ({ python, ours, input })));
  const arraysOf = (g: Library, k: number) => (g.seed(k), runs[k].input.map((text, j) => sample(g, text, k + j)));
  const told = (x) => ({ dtype: x.dtype, shape: x.shape, slots: Array.from(x.toTypedArray()) });
  onBothBackends((g) => {
    test.each(cases.map(([python]) => python))("%s", (python) => {
      answers ??= JSON.parse(
        runPython(PROGRAM, { input: JSON.stringify(runs.map((run, k) => [run.python, arraysOf(g, k).map(told)])) }),
      );
      runs.forEach((run, k) => {
        if (run.python !== python) return;
        const arrays = arraysOf(g, k);
        const before = arrays.map((x) => x.copy());
        const tolerance = /f32|c64/.test(run.input.join()) ? 1e-5 : 1e-11;
        expectClose(run.ours(g, ...arrays), answers![k], tolerance, run.input.join(", "));
        expect(arrays.every((x, j) => x.equals(before[j]))).toBe(true);
      });
    });
  });
}
