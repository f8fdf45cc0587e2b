/** Programs over tables of data and sets of points. */
import { scaled, type Workload } from "../workloads";
import { program } from "./program";

const LONG = [scaled(2_000_000)];

/** One body of array code that NumPy, Numba and JAX can all run. */
const everywhere = (source: string): { NumPy: string; Numba: string; JAX: string } => ({
  NumPy: source,
  Numba: `@njit(parallel=True)\n${source}`,
  JAX: `@jax.jit\n${source.replaceAll("np.", "jnp.")}`,
});

const SOFTMAX = everywhere(`def run(X):
  E = np.exp(X - X.max(1, keepdims=True))
  return E / E.sum(1, keepdims=True)`);

const FORCES = `def run(P, m):
  x, y, z = P[:, 0], P[:, 1], P[:, 2]
  dx, dy, dz = x - x[:, None], y - y[:, None], z - z[:, None]
  r2 = dx * dx + dy * dy + dz * dz + 0.01
  w = 1 / (r2 * np.sqrt(r2))
  return np.stack(((dx * w) @ m, (dy * w) @ m, (dz * w) @ m), 1)`;

export const DATA_PROGRAMS: Workload[] = [
  program(
    "softmax, 100,000×50",
    { X: [scaled(100_000), 50] },
    {
      Gramian: `function run(X: Matrix) {
  const E = exp(X .- max(X, { per: "row" }).asColumn());
  return E ./ sum(E, { per: "row" }).asColumn();
}`,
      ...SOFTMAX,
      Numba: `@njit(parallel=True)
def run(X):
  S = np.empty_like(X)
  for i in prange(len(X)):
    top, total = X[i].max(), 0.0
    for j in range(X.shape[1]): S[i, j] = np.exp(X[i, j] - top); total += S[i, j]
    for j in range(X.shape[1]): S[i, j] /= total
  return S`,
    },
    0.4,
  ),
  program(
    "N-body forces, 1,500 bodies",
    { P: [scaled(1500), 3], m: [scaled(1500)] },
    {
      Gramian: `function run(P: Matrix, m: Vector) {
  const [dx, dy, dz] = [0, 1, 2].map((k) => P[:, k].T .- P[:, k].asColumn());
  const r2 = dx .* dx + dy .* dy + dz .* dz + 0.01;
  const w = 1 ./ (r2 .* sqrt(r2));
  return hstack((dx .* w) * m, (dy .* w) * m, (dz .* w) * m);
}`,
      ...everywhere(FORCES),
      Numba: `@njit(parallel=True)
def run(P, m):
  x, y, z = P[:, 0].copy(), P[:, 1].copy(), P[:, 2].copy()
  dx, dy, dz = x - x.reshape(-1, 1), y - y.reshape(-1, 1), z - z.reshape(-1, 1)
  r2 = dx * dx + dy * dy + dz * dz + 0.01
  w = 1 / (r2 * np.sqrt(r2))
  return np.stack(((dx * w) @ m, (dy * w) @ m, (dz * w) @ m), 1)`,
    },
  ),
  program(
    "k-means, 50,000×8, 10 centres, 10 steps",
    { X: [scaled(50_000), 8] },
    {
      Gramian: `function run(X: Matrix) {
  let C = X[:10].copy();
  for (let t = 0; t < 10; t++) {
    const nearest = argmin(sum(C .* C, { per: "row" }).T .- 2 * X * C.T, { per: "row" });
    for (let k = 0; k < 10; k++) C[k] = mean(X[nearest.eq(k)], { per: "col" });
  }
  return C;
}`,
      NumPy: `def run(X):
  C = X[:10].copy()
  for t in range(10):
    nearest = ((C * C).sum(1) - 2 * X @ C.T).argmin(1)
    for k in range(10): C[k] = X[nearest == k].mean(0)
  return C`,
      Numba: `@njit(parallel=True)
def run(X):
  C, nearest = X[:10].copy(), np.empty(len(X), np.int64)
  for t in range(10):
    D = (C * C).sum(1) - 2 * (X @ C.T)
    for i in prange(len(X)): nearest[i] = D[i].argmin()
    for k in prange(10):
      members = X[nearest == k]
      C[k] = members.sum(0) / len(members)
  return C`,
      JAX: `@jax.jit
def run(X):
  def step(t, C):
    members = jax.nn.one_hot(((C * C).sum(1) - 2 * X @ C.T).argmin(1), 10)
    return members.T @ X / members.sum(0)[:, None]
  return lax.fori_loop(0, 10, step, X[:10])`,
    },
  ),
  program(
    "two-layer network, 2,000×64, 20 steps",
    { X: [scaled(2000), 64], Y: [scaled(2000), 10], first: [64, 128], second: [128, 10] },
    {
      Gramian: `function run(X: Matrix, Y: Matrix, first: Matrix, second: Matrix) {
  let W = 0.2 * first - 0.1, V = 0.2 * second - 0.1, b = zeros(128);
  for (let t = 0; t < 20; t++) {
    const H = tanh(X * W .+ b.T);
    const E = (H * V - Y) / X.rows;
    const G = (E * V.T) .* (1 - H .* H);
    V -= 0.05 * H.T * E;
    W -= 0.05 * X.T * G;
    b -= 0.05 * sum(G, { per: "col" });
  }
  return W;
}`,
      ...everywhere(`def run(X, Y, first, second):
  W, V, b = 0.2 * first - 0.1, 0.2 * second - 0.1, np.zeros(128)
  for t in range(20):
    H = np.tanh(X @ W + b)
    E = (H @ V - Y) / len(X)
    G = (E @ V.T) * (1 - H * H)
    V = V - 0.05 * (H.T @ E)
    W = W - 0.05 * (X.T @ G)
    b = b - 0.05 * G.sum(0)
  return W`),
    },
  ),
  program(
    "great-circle distances, 2M pairs",
    { lat1: LONG, lon1: LONG, lat2: LONG, lon2: LONG },
    {
      Gramian: `function run(lat1: Vector, lon1: Vector, lat2: Vector, lon2: Vector) {
  const h = sin((lat2 - lat1) / 2) ** 2 + cos(lat1) .* cos(lat2) .* sin((lon2 - lon1) / 2) ** 2;
  return 2 * atan2(sqrt(h), sqrt(1 - h));
}`,
      ...everywhere(`def run(lat1, lon1, lat2, lon2):
  h = np.sin((lat2 - lat1) / 2) ** 2 + np.cos(lat1) * np.cos(lat2) * np.sin((lon2 - lon1) / 2) ** 2
  return 2 * np.arctan2(np.sqrt(h), np.sqrt(1 - h))`),
    },
  ),
  program(
    "standardised correlations, 20,000×200",
    { X: [scaled(20_000), 200] },
    {
      Gramian: `function run(X: Matrix) {
  const centred = X .- mean(X, { per: "col" }).T;
  const Z = centred ./ sqrt(mean(centred .* centred, { per: "col" })).T;
  return Z.T * Z / X.rows;
}`,
      ...everywhere(`def run(X):
  centred = X - X.sum(0) / len(X)
  Z = centred / np.sqrt((centred * centred).sum(0) / len(X))
  return Z.T @ Z / len(X)`),
    },
  ),
];
