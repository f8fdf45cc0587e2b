import { QUICK } from "./report";

export type EngineName = "Gramian" | "NumPy" | "Numba" | "JAX" | "numpy-ts" | "ml-matrix" | "mathjs";
export const PYTHON_PEERS: readonly EngineName[] = ["NumPy", "Numba", "JAX"];

/** The shapes of the inputs, which every engine loads under these names. Elements are uniform from 0 to 1. */
export type Inputs = Readonly<Record<string, readonly number[]>>;

export interface Program {
  /** Untimed, and run once. */
  readonly setUp?: string;
  /** Timed. It leaves its answer in `result`. */
  readonly body: string;
}

export interface Workload {
  readonly name: string;
  readonly maxRatio?: number;
  readonly inputs: Inputs;
  /** How many times one sample runs the body, so that collecting its garbage is part of the time. */
  readonly repeats: number;
  /** The turns of the body's own loop. The time is then given for one turn. */
  readonly turns?: number;
  readonly programs: Readonly<Partial<Record<EngineName, Program | string>>>;
}

export const scaled = (size: number): number => (QUICK ? Math.ceil(size / 16) : size);
const [SQUARE, DECOMPOSED, LONG, TURNS] = [1024, 400, 4_000_000, 500_000].map(scaled);
const [SPARSE_ROWS, GRID, SPD, SAMPLES] = [1_000_000, 500, 1000, 10_000].map(scaled);

const PRODUCT: Workload = {
  name: "product 1024²",
  maxRatio: 1.1,
  inputs: { A: [SQUARE, SQUARE], B: [SQUARE, SQUARE] },
  repeats: 8,
  programs: {
    Gramian: "result = A * B",
    NumPy: "result = A @ B",
    "numpy-ts": "result = np.matmul(A, B)",
    "ml-matrix": "result = A.mmul(B)",
    mathjs: "result = math.multiply(A, B)",
  },
};

const SOLVE: Workload = {
  name: "solve 1024²",
  maxRatio: 1.25,
  inputs: { A: [SQUARE, SQUARE], b: [SQUARE] },
  repeats: 8,
  programs: {
    Gramian: "result = solve(A, b)",
    NumPy: "result = np.linalg.solve(A, b)",
    "numpy-ts": "result = np.linalg.solve(A, b)",
    "ml-matrix": "result = ml.solve(A, b)",
    mathjs: "result = math.lusolve(A, b)",
  },
};

const DECOMPOSITIONS: Workload[] = [
  {
    name: "SVD 400²",
    maxRatio: 1.1,
    inputs: { A: [DECOMPOSED, DECOMPOSED] },
    repeats: 4,
    programs: {
      // Through a name, or the compiler would leave the vectors out.
      Gramian: "const whole = svd(A); result = whole.s",
      NumPy: "result = np.linalg.svd(A, full_matrices=False).S",
      "numpy-ts": "result = np.linalg.svd(A, false).s",
      "ml-matrix": "result = new ml.SingularValueDecomposition(A).diagonal",
    },
  },
  {
    name: "eigh 400²",
    maxRatio: 1.1,
    inputs: { A: [DECOMPOSED, DECOMPOSED] },
    repeats: 8,
    programs: {
      Gramian: { setUp: "const S = A + A.T", body: "const whole = eigh(S); result = whole.values" },
      NumPy: { setUp: "S = A + A.T", body: "result = np.linalg.eigh(S).eigenvalues" },
      "numpy-ts": { setUp: "S = np.add(A, A.T)", body: "result = np.linalg.eigh(S).w" },
      "ml-matrix": {
        setUp: "S = ml.Matrix.add(A, A.transpose())",
        body: "result = new ml.EigenvalueDecomposition(S, { assumeSymmetric: true }).realEigenvalues",
      },
    },
  },
];

const ELEMENT_WISE: Workload[] = [
  {
    name: "a + b, 4M",
    maxRatio: 1,
    inputs: { a: [LONG], b: [LONG] },
    repeats: 30,
    programs: {
      Gramian: "result = a + b",
      NumPy: "result = a + b",
      "numpy-ts": "result = np.add(a, b)",
      "ml-matrix": "result = ml.Matrix.add(a, b)",
      mathjs: "result = math.add(a, b)",
    },
  },
  {
    name: "2 * a + b.mulEach(c) - d, 4M",
    maxRatio: 0.6,
    inputs: { a: [LONG], b: [LONG], c: [LONG], d: [LONG] },
    repeats: 30,
    programs: {
      Gramian: "result = 2 * a + b.mulEach(c) - d",
      NumPy: "result = 2 * a + b * c - d",
      "numpy-ts": "result = np.subtract(np.add(np.multiply(a, 2), np.multiply(b, c)), d)",
      "ml-matrix": "result = ml.Matrix.mul(a, 2).add(ml.Matrix.mul(b, c)).sub(d)",
      mathjs: "result = math.subtract(math.add(math.multiply(2, a), math.dotMultiply(b, c)), d)",
    },
  },
  {
    name: "exp(a), 4M",
    maxRatio: 0.9,
    inputs: { a: [LONG] },
    repeats: 30,
    programs: {
      Gramian: "result = exp(a)",
      NumPy: "result = np.exp(a)",
      "numpy-ts": "result = np.exp(a)",
      "ml-matrix": "result = ml.Matrix.exp(a)",
      mathjs: "result = math.map(a, Math.exp)",
    },
  },
  {
    name: "sum((a - b) ** 2), 4M",
    maxRatio: 0.4,
    inputs: { a: [LONG], b: [LONG] },
    repeats: 30,
    programs: {
      Gramian: "result = sum((a - b) ** 2)",
      NumPy: "result = np.sum((a - b) ** 2)",
      "numpy-ts": "result = np.sum(np.square(np.subtract(a, b)))",
      "ml-matrix": "result = ml.Matrix.sub(a, b).pow(2).sum()",
      mathjs: "result = math.sum(math.dotPow(math.subtract(a, b), 2))",
    },
  },
];

const SPARSE_PRODUCT: Workload = {
  name: "sparse × vector, 5M entries",
  maxRatio: 0.9,
  inputs: { places: [5 * SPARSE_ROWS], values: [5 * SPARSE_ROWS], x: [SPARSE_ROWS] },
  repeats: 15,
  programs: {
    Gramian: {
      setUp: `const n = ${SPARSE_ROWS};
        const S = sparse(n, n, values.toArray().map((value, k): [number, number, number] => [Math.floor(k / 5), Math.floor(places[k] * n), value]))`,
      body: "result = S * x",
    },
    NumPy: {
      setUp: `n = ${SPARSE_ROWS}
rows, cols = np.arange(5 * n, dtype=np.int32) // 5, (places * n).astype(np.int32)
S = sp.csr_array((values, (rows, cols)), shape=(n, n))`,
      body: "result = S @ x",
    },
  },
};

const SMALL: Workload[] = [
  {
    name: "P = P * Q, 4×4",
    maxRatio: 0.2,
    inputs: { A: [4, 4] },
    repeats: 1,
    turns: TURNS,
    programs: {
      // Rows that sum to 1 keep the powers in range.
      Gramian: {
        setUp: `const Q = A.divEach(sum(A, { per: "row" }).repeatCols(4)); let P = A`,
        body: `P = A; for (let k = 0; k < ${TURNS}; k++) P = P * Q; result = P`,
      },
      NumPy: {
        setUp: "Q = A / A.sum(axis=1, keepdims=True)",
        body: `P = A\nfor k in range(${TURNS}): P = P @ Q\nresult = P`,
      },
      "numpy-ts": {
        setUp: "Q = np.divide(A, np.sum(A, 1, true))",
        body: `let P = A; for (let k = 0; k < ${TURNS}; k++) P = np.matmul(P, Q); result = P`,
      },
      "ml-matrix": {
        setUp: `Q = A.clone().divColumnVector(A.sum("row"))`,
        body: `let P = A; for (let k = 0; k < ${TURNS}; k++) P = P.mmul(Q); result = P`,
      },
      mathjs: {
        setUp: "Q = math.matrix(A.toArray().map((row) => math.divide(row, math.sum(row))))",
        body: `let P = A; for (let k = 0; k < ${TURNS}; k++) P = math.multiply(P, Q); result = P`,
      },
    },
  },
  {
    name: "x = x + h * (v - x), 3-vectors",
    maxRatio: 0.15,
    inputs: { start: [3], v: [3] },
    repeats: 1,
    turns: TURNS,
    programs: {
      Gramian: {
        setUp: "const h = 1e-6; let x = start",
        body: `x = start; for (let k = 0; k < ${TURNS}; k++) x = x + h * (v - x); result = x`,
      },
      NumPy: `h = 1e-6; x = start\nfor k in range(${TURNS}): x = x + h * (v - x)\nresult = x`,
      "numpy-ts": `let x = start; for (let k = 0; k < ${TURNS}; k++) x = np.add(x, np.multiply(np.subtract(v, x), 1e-6)); result = x`,
      "ml-matrix": `let x = start; for (let k = 0; k < ${TURNS}; k++) x = ml.Matrix.sub(v, x).mul(1e-6).add(x); result = x`,
      mathjs: `let x = start; for (let k = 0; k < ${TURNS}; k++) x = math.add(x, math.multiply(1e-6, math.subtract(v, x))); result = x`,
    },
  },
];

function indexing(side: number): Workload {
  const summing = (element: string): string =>
    `let total = 0; for (let i = 0; i < ${side}; i++) for (let j = 0; j < ${side}; j++) total += ${element}; result = total`;
  return {
    name: `summing A[i, j], ${side}²`,
    maxRatio: 0.05,
    inputs: { A: [side, side] },
    repeats: 1,
    turns: side ** 2,
    programs: {
      Gramian: summing("A[i, j]"),
      NumPy: `total = 0.0\nfor i in range(${side}):\n  for j in range(${side}): total += A[i, j]\nresult = total`,
      "numpy-ts": summing("A.get([i, j])"),
      "ml-matrix": summing("A.get(i, j)"),
      mathjs: summing("A.get([i, j])"),
    },
  };
}

function conjugateGradients(times: string): { Gramian: string; NumPy: string } {
  return {
    Gramian: `let x = zeros(b.size), r = b, p = b, rr = r * r;
      for (let k = 0; k < ${times}; k++) {
        const Ap = A * p, alpha = rr / (p * Ap);
        x = x + alpha * p;
        r = r - alpha * Ap;
        const next = r * r;
        p = r + (next / rr) * p;
        rr = next;
      }
      result = x`,
    NumPy: `x = np.zeros(b.size); r = b; p = b; rr = r @ r
for k in range(${times}):
  Ap = A @ p; alpha = rr / (p @ Ap)
  x = x + alpha * p
  r = r - alpha * Ap
  following = r @ r
  p = r + (following / rr) * p
  rr = following
result = x`,
  };
}

const POISSON = {
  Gramian: `const m = ${GRID}, entries: [number, number, number][] = [];
    for (let k = 0; k < m * m; k++) {
      entries.push([k, k, 4]);
      if (k % m > 0) entries.push([k, k - 1, -1], [k - 1, k, -1]);
      if (k >= m) entries.push([k, k - m, -1], [k - m, k, -1]);
    }
    const A = sparse(m * m, m * m, entries); entries.length = 0`,
  NumPy: `T = sp.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(${GRID}, ${GRID}))
A = sp.csr_array(sp.kronsum(T, T))`,
};

const ITERATIONS: Workload[] = [
  {
    name: "conjugate gradients, sparse, 250,000 unknowns",
    maxRatio: 0.8,
    inputs: { b: [GRID ** 2] },
    repeats: 1,
    programs: {
      Gramian: { setUp: POISSON.Gramian, body: conjugateGradients("200").Gramian },
      NumPy: { setUp: POISSON.NumPy, body: conjugateGradients("200").NumPy },
    },
  },
  {
    name: "conjugate gradients, dense, 1,000 unknowns",
    maxRatio: 0.8,
    inputs: { M: [SPD, SPD], b: [SPD] },
    repeats: 3,
    programs: {
      Gramian: { setUp: `const A = M.T * M + eye(${SPD})`, body: conjugateGradients("200").Gramian },
      NumPy: { setUp: `A = M.T @ M + np.eye(${SPD})`, body: conjugateGradients("200").NumPy },
    },
  },
  {
    name: "gradient descent, 10,000×100",
    maxRatio: 0.8,
    inputs: { X: [SAMPLES, 100], y: [SAMPLES] },
    repeats: 3,
    programs: {
      Gramian: `let w = zeros(X.cols); for (let k = 0; k < 200; k++) w = w - 1e-6 * (X.T * (X * w - y)); result = w`,
      NumPy: `w = np.zeros(X.shape[1])\nfor k in range(200): w = w - 1e-6 * (X.T @ (X @ w - y))\nresult = w`,
    },
  },
];

/** The rows that the JavaScript libraries are compared on, and iterative methods. */
export const CORE: readonly Workload[] = [
  PRODUCT,
  ...DECOMPOSITIONS,
  SOLVE,
  ...ELEMENT_WISE,
  SPARSE_PRODUCT,
  ...SMALL,
  indexing(scaled(3000)),
  ...ITERATIONS,
];

export const FURTHER: readonly Workload[] = [
  {
    name: "v[v < 0] = 0, 4M",
    maxRatio: 0.5,
    inputs: { a: [LONG] },
    repeats: 10,
    programs: {
      Gramian: "const v = a - 0.5; v[v < 0] = 0; result = v",
      NumPy: "v = a - 0.5; v[v < 0] = 0; result = v",
    },
  },
  {
    name: "A * B * C * y, 1024²",
    maxRatio: 0.1,
    inputs: { A: [SQUARE, SQUARE], B: [SQUARE, SQUARE], C: [SQUARE, SQUARE], y: [SQUARE] },
    repeats: 4,
    programs: { Gramian: "result = A * B * C * y", NumPy: "result = A @ B @ C @ y" },
  },
  // A cell is compiled afresh each time that it runs, which a short loop does not repay.
  { ...indexing(scaled(1000)), maxRatio: undefined },
  {
    name: "sparse solve, Poisson, 250,000 unknowns",
    maxRatio: 2,
    inputs: { b: [GRID ** 2] },
    repeats: 1,
    programs: {
      Gramian: { setUp: POISSON.Gramian, body: "result = solve(A, b)" },
      NumPy: { setUp: POISSON.NumPy, body: "result = sp.linalg.spsolve(A, b)" },
    },
  },
  {
    name: "copying a transpose, 2048²",
    inputs: { A: [2 * SQUARE, 2 * SQUARE] },
    repeats: 8,
    programs: { Gramian: "result = A.T.copy()", NumPy: "result = A.T.copy()" },
  },
  {
    // The loops' threads and OpenBLAS's take turns here.
    name: "tanh(A * B), 512², alternating",
    inputs: { A: [SQUARE / 2, SQUARE / 2], B: [SQUARE / 2, SQUARE / 2] },
    repeats: 40,
    programs: { Gramian: "result = tanh(A * B / 200)", NumPy: "result = np.tanh(A @ B / 200)" },
  },
];

/** For `GRAMIAN_NATIVE=0`, against ml-matrix. */
export const PORTABLE: readonly Workload[] = [PRODUCT, SOLVE].map(({ name, inputs, programs }) => ({
  name: `${name}, GRAMIAN_NATIVE=0`,
  maxRatio: 0.5,
  inputs,
  repeats: 1,
  programs: { Gramian: programs.Gramian, "ml-matrix": programs["ml-matrix"] },
}));
