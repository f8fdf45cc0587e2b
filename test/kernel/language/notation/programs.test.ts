/** Textbook programs in the notation, each beside the same in NumPy. */
import { beforeAll, expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";
import { runPython } from "../../../support/python";

const notebook = useNotebook();

/** Each leaves a matrix in `result`. `noise` gives both languages the same scattered numbers. */
const PROGRAMS: Record<string, [ours: string, theirs: string]> = {
  "a wave on a staggered grid": [
    `const n = 24, x = linspace(-1, 1, n), c = 0.4;
     const p = exp(-30 * (x.asColumn() .** 2 .+ x.T .** 2)), u = zeros(n, n + 1), v = zeros(n + 1, n);
     for (let step = 0; step < 40; step++) {
       u[:, 1:-1] -= c * (p[:, 1:] - p[:, :-1]);
       v[1:-1, :] -= c * (p[1:, :] - p[:-1, :]);
       p[:] -= c * (u[:, 1:] - u[:, :-1] + v[1:, :] - v[:-1, :]);
     }
     const result = p;`,
    `n = 24; x = np.linspace(-1, 1, n); c = 0.4
p = np.exp(-30 * (x[:, None] ** 2 + x[None, :] ** 2)); u = np.zeros((n, n + 1)); v = np.zeros((n + 1, n))
for step in range(40):
    u[:, 1:-1] -= c * (p[:, 1:] - p[:, :-1])
    v[1:-1, :] -= c * (p[1:, :] - p[:-1, :])
    p -= c * (u[:, 1:] - u[:, :-1] + v[1:, :] - v[:-1, :])
result = p`,
  ],
  "a Chebyshev differentiation matrix": [
    `const n = 8, k = arange(n + 1), x = cos(Math.PI * k / n), c = (-1) .** k;
     c[[0, -1]] *= 2;
     const D = (c.asColumn() ./ c.T) ./ (x.asColumn() .- x.T + eye(n + 1));
     const result = D - diag(sum(D, { per: "row" }));`,
    `n = 8; k = np.arange(n + 1); x = np.cos(np.pi * k / n); c = (-1.0) ** k
c[[0, -1]] *= 2
D = (c[:, None] / c[None, :]) / (x[:, None] - x[None, :] + np.eye(n + 1))
result = D - np.diag(D.sum(axis=1))`,
  ],
  "N-body forces": [
    `const P = noise(12, 3), m = 1 + noise(12, 1) .** 2;
     const d = [0, 1, 2].map((k) => P[:, k].T .- P[:, k].asColumn());
     const W = m .* m.T .* (d[0] .** 2 + d[1] .** 2 + d[2] .** 2 + 0.01) .** -1.5;
     const result = hstack(...d.map((dk) => sum(W .* dk, { per: "row" })));`,
    `P = noise(12, 3); m = 1 + noise(12, 1) ** 2
d = [P[None, :, k] - P[:, k, None] for k in range(3)]
W = m * m.T * (d[0] ** 2 + d[1] ** 2 + d[2] ** 2 + 0.01) ** -1.5
result = np.column_stack([(W * dk).sum(axis=1) for dk in d])`,
  ],
  "k-means": [
    `const X = noise(60, 2), C = X[:3].copy();
     for (let round = 0; round < 10; round++) {
       const labels = argmin(sum(C .** 2, { per: "row" }).T .- 2 * X * C.T, { per: "row" });
       for (let k = 0; k < 3; k++) C[k] = mean(X[labels.eq(k), :], { per: "col" });
     }
     const result = C;`,
    `X = noise(60, 2); C = X[:3].copy()
for round in range(10):
    labels = np.argmin((C ** 2).sum(axis=1)[None, :] - 2 * X @ C.T, axis=1)
    for k in range(3): C[k] = X[labels == k, :].mean(axis=0)
result = C`,
  ],
  "the Mandelbrot set": [
    `const C = linspace(-2, 0.6, 30).T .+ complex(0, 1) * linspace(-1.1, 1.2, 20).asColumn();
     const Z = zeros(20, 30, "c128"), result = zeros(20, 30, "i32");
     for (let step = 0; step < 25; step++) {
       const alive = abs(Z) <= 2;
       Z[alive] = Z[alive] .** 2 + C[alive];
       result[alive] += 1;
     }`,
    `C = np.linspace(-2, 0.6, 30)[None, :] + 1j * np.linspace(-1.1, 1.2, 20)[:, None]
Z = np.zeros((20, 30), complex); result = np.zeros((20, 30), np.int32)
for step in range(25):
    alive = abs(Z) <= 2
    Z[alive] = Z[alive] ** 2 + C[alive]
    result[alive] += 1`,
  ],
  "a two-layer network with biases and softmax": [
    `const X = noise(30, 4), Y = eye(3)[arange(30) % 3, :];
     let W1 = noise(4, 8), b1 = zeros(1, 8), W2 = noise(8, 3), b2 = zeros(1, 3);
     const softmax = (S) => { const E = exp(S .- max(S, { per: "row" }).asColumn()); return E ./ sum(E, { per: "row" }).asColumn(); };
     for (let step = 0; step < 20; step++) {
       const H = maximum(X * W1 .+ b1, 0), G = (softmax(H * W2 .+ b2) - Y) / 30, B = (G * W2.T) .* (H > 0);
       W2 -= 0.5 * H.T * G; b2 -= 0.5 * sum(G, { per: "col" }).T;
       W1 -= 0.5 * X.T * B; b1 -= 0.5 * sum(B, { per: "col" }).T;
     }
     const result = softmax(maximum(X * W1 .+ b1, 0) * W2 .+ b2);`,
    `X = noise(30, 4); Y = np.eye(3)[np.arange(30) % 3, :]
W1 = noise(4, 8); b1 = np.zeros((1, 8)); W2 = noise(8, 3); b2 = np.zeros((1, 3))
def softmax(S): E = np.exp(S - S.max(axis=1)[:, None]); return E / E.sum(axis=1)[:, None]
for step in range(20):
    H = np.maximum(X @ W1 + b1, 0); G = (softmax(H @ W2 + b2) - Y) / 30; B = (G @ W2.T) * (H > 0)
    W2 -= 0.5 * H.T @ G; b2 -= 0.5 * G.sum(axis=0)
    W1 -= 0.5 * X.T @ B; b1 -= 0.5 * B.sum(axis=0)
result = softmax(np.maximum(X @ W1 + b1, 0) @ W2 + b2)`,
  ],
};

const NOISE = `function noise<R extends number, C extends number>(rows: R, cols: C) {
  return sin(arange(rows * cols) .** 2 + rows).reshape(rows, cols);
}`;

let expected: Record<string, number[][]>;
beforeAll(() => {
  const program = `
import json, sys, numpy as np
noise = lambda rows, cols: np.sin(np.arange(rows * cols) ** 2 + rows).reshape(rows, cols)
def run(code):
    scope = dict(np=np, noise=noise)
    exec(code, scope)
    return scope["result"].tolist()
print(json.dumps({name: run(code) for name, (_, code) in json.load(sys.stdin).items()}))`;
  expected = JSON.parse(runPython(program, { input: JSON.stringify(PROGRAMS) }));
});

test.each(Object.keys(PROGRAMS))(
  "%s agrees with NumPy, and has nothing underlined",
  { timeout: 120_000 },
  async (name) => {
    const [code] = PROGRAMS[name];
    const cells = [NOISE, code].map((text, k) => ({ id: String(k), code: text }));
    expect(notebook.session.check({ version: 1, document: name, cells, targets: ["1"] }).diagnostics["1"]).toEqual([]);
    const result = await notebook.run(`${NOISE}\n${code}\nresult.toArray()`);
    expect(result).toEqual(expected[name].map((row) => row.map((value) => expect.closeTo(value, 9))));
  },
);
