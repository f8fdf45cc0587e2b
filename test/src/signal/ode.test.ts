import { expect, test } from "vitest";
import { complex, cos, exp, hstack, linspace, norm, ode, sin, vector } from "../../../src";
import { runPython } from "../../support/python";

const spring = (_t, y) => [y.get(1), -y.get(0)];

test("the error follows the tolerance, between the steps too, forwards and backwards", () => {
  for (const end of [10, -10]) {
    const t = linspace(0, end, 401);
    for (const rtol of [1e-4, 1e-7, 1e-10]) {
      const error = ode(spring, t, [0, 1], { rtol, atol: rtol }).sub(hstack(sin(t), cos(t)));
      expect(norm(error, Infinity)).toBeLessThan(20 * rtol);
    }
  }
});

test("the times asked for do not change the steps", () => {
  const counts = [2, 1000].map((count) => {
    let calls = 0;
    ode((t, y) => (calls++, spring(t, y)), linspace(0, 5, count), [0, 1]);
    return calls;
  });
  expect(counts[1]).toBe(counts[0]);
});

test("one equation, a complex state, and repeated times", () => {
  const t = vector([0, 0, 1, 1, 2]);
  expect(ode((t, y) => -2 * t * y, t, 1).allClose(exp(t.pow(2).neg()), { rtol: 1e-7 })).toBe(true);
  const turned = ode((_, y) => y.mul(complex(0, 1)), [0, Math.PI], vector([1], "c64"));
  expect(turned.get(1, 0).add(1).abs()).toBeLessThan(1e-7);
  expect(ode(spring, [3], [1, 2]).toArray()).toEqual([[1, 2]]);
});

test("Van der Pol's oscillator goes as in SciPy", () => {
  const theirs = runPython(`
from scipy.integrate import solve_ivp
print(solve_ivp(lambda t, y: [y[1], 5 * (1 - y[0]**2) * y[1] - y[0]], (0, 30), [2, 0], "DOP853", rtol=1e-12, atol=1e-12).y[:, -1].tolist())`);
  const ours = ode((_, [x, v]) => [v, 5 * (1 - x * x) * v - x], [0, 30], [2, 0]);
  expect(ours.row(1).allClose(vector(JSON.parse(theirs)), { rtol: 1e-6 })).toBe(true);
});

test("maxStep finds a brief pulse", () => {
  const pulse = (t) => Math.exp(-(((t - 50) / 0.05) ** 2));
  expect(ode(pulse, [0, 100], 0, { maxStep: 0.1 }).get(1)).toBeCloseTo(0.05 * Math.sqrt(Math.PI), 6);
});

test.each([
  ["blows up", () => ode((_, y) => y * y, [0, 0.5, 2], 1), "blow up", 1],
  ["turns NaN", () => ode((t, y) => (t < 1 ? y * y : NaN), [0, 0.5, 2], 1e-3), "NaN", 1],
  ["is stiff", () => ode((_, y) => -1e7 * y, [0, 1e-6, 9], 1, { maxSteps: 500 }), "stiff", 0],
])("a solution that %s is an error with what was reached", (_, solve, words, time) => {
  const reached = { t: expect.closeTo(time, 3), y: expect.objectContaining({ rows: 2 }) };
  expect(solve).toThrow(
    expect.objectContaining({ name: "ConvergenceError", message: expect.stringContaining(words), reached }),
  );
});

test.each([
  [() => ode(() => [1], [0, 1], [1, 2]), "must return a vector of 2, like y0, not a vector of 1"],
  [() => ode(() => [complex(0, 1)], [0, 1], [1]), 'y0.astype("c128")'],
  [() => ode(spring, [0, 2, 1], [1, 2]), "all ascend, or all descend"],
  [() => ode(spring, [0, 1], [1, NaN]), "element 1 is not"],
  [() => ode(spring, [0, 1], [1, 2], { tol: 1 }), 'no option "tol"'],
])("misuse %#", (call, words) => expect(call).toThrow(words));
