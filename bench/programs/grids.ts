/** Programs that update a grid or a matrix in place. */
import { scaled, type Workload } from "../workloads";
import { program } from "./program";

const square = (side: number): number[] => [scaled(side), scaled(side)];

export const GRID_PROGRAMS: Workload[] = [
  program(
    "five-point stencil, 1000², 20 steps",
    { start: square(1000) },
    {
      Gramian: `function run(start: Matrix) {
  const U = start.copy();
  for (let t = 0; t < 20; t++) U[1:-1, 1:-1] += 0.1 * (U[:-2, 1:-1] + U[2:, 1:-1] + U[1:-1, :-2] + U[1:-1, 2:] - 4 * U[1:-1, 1:-1]);
  return U;
}`,
      NumPy: `def run(start):
  U = start.copy()
  for t in range(20): U[1:-1, 1:-1] += 0.1 * (U[:-2, 1:-1] + U[2:, 1:-1] + U[1:-1, :-2] + U[1:-1, 2:] - 4 * U[1:-1, 1:-1])
  return U`,
      Numba: `@njit(parallel=True)
def run(start):
  U, V = start.copy(), start.copy()
  for t in range(20):
    for i in prange(1, len(U) - 1):
      for j in range(1, len(U) - 1): V[i, j] = U[i, j] + 0.1 * (U[i - 1, j] + U[i + 1, j] + U[i, j - 1] + U[i, j + 1] - 4 * U[i, j])
    U, V = V, U
  return U`,
      JAX: `step = lambda t, U: U.at[1:-1, 1:-1].add(0.1 * (U[:-2, 1:-1] + U[2:, 1:-1] + U[1:-1, :-2] + U[1:-1, 2:] - 4 * U[1:-1, 1:-1]))
run = jax.jit(lambda start: lax.fori_loop(0, 20, step, start))`,
    },
    0.4,
  ),
  program(
    "waves on a staggered grid, 600², 40 steps",
    { start: square(600) },
    {
      Gramian: `function run(start: Matrix) {
  const h = start.copy(), ex = 0 * start, ey = 0 * start;
  for (let t = 0; t < 40; t++) {
    ey[1:, :] -= 0.5 * (h[1:, :] - h[:-1, :]);
    ex[:, 1:] -= 0.5 * (h[:, 1:] - h[:, :-1]);
    h[:-1, :-1] -= 0.7 * (ex[:-1, 1:] - ex[:-1, :-1] + ey[1:, :-1] - ey[:-1, :-1]);
  }
  return h;
}`,
      NumPy: `def run(start):
  h, ex, ey = start.copy(), 0 * start, 0 * start
  for t in range(40):
    ey[1:, :] -= 0.5 * (h[1:, :] - h[:-1, :])
    ex[:, 1:] -= 0.5 * (h[:, 1:] - h[:, :-1])
    h[:-1, :-1] -= 0.7 * (ex[:-1, 1:] - ex[:-1, :-1] + ey[1:, :-1] - ey[:-1, :-1])
  return h`,
      Numba: `@njit(parallel=True)
def run(start):
  h, ex, ey, n = start.copy(), 0 * start, 0 * start, len(start)
  for t in range(40):
    for i in prange(1, n):
      for j in range(n): ey[i, j] -= 0.5 * (h[i, j] - h[i - 1, j])
    for i in prange(n):
      for j in range(1, n): ex[i, j] -= 0.5 * (h[i, j] - h[i, j - 1])
    for i in prange(n - 1):
      for j in range(n - 1): h[i, j] -= 0.7 * (ex[i, j + 1] - ex[i, j] + ey[i + 1, j] - ey[i, j])
  return h`,
      JAX: `def step(t, fields):
  h, ex, ey = fields
  ey = ey.at[1:, :].add(-0.5 * (h[1:, :] - h[:-1, :]))
  ex = ex.at[:, 1:].add(-0.5 * (h[:, 1:] - h[:, :-1]))
  return h.at[:-1, :-1].add(-0.7 * (ex[:-1, 1:] - ex[:-1, :-1] + ey[1:, :-1] - ey[:-1, :-1])), ex, ey
run = jax.jit(lambda start: lax.fori_loop(0, 40, step, (start, 0 * start, 0 * start))[0])`,
    },
  ),
  program(
    "Gaussian elimination by row slices, 200²",
    { start: square(200) },
    {
      Gramian: `function run(start: Matrix) {
  const n = start.rows, A = start + n * eye(n);
  for (let k = 0; k < n; k++) for (let i = k + 1; i < n; i++) A[i, k:] -= (A[i, k] / A[k, k]) * A[k, k:];
  return A;
}`,
      NumPy: `def run(start):
  n = len(start); A = start + n * np.eye(n)
  for k in range(n):
    for i in range(k + 1, n): A[i, k:] -= (A[i, k] / A[k, k]) * A[k, k:]
  return A`,
      Numba: `@njit
def run(start):
  n = len(start); A = start + n * np.eye(n)
  for k in range(n):
    for i in range(k + 1, n): A[i, k:] -= (A[i, k] / A[k, k]) * A[k, k:]
  return A`,
      JAX: `@jax.jit
def run(start):
  n = len(start)
  step = lambda k, A: A - jnp.outer(jnp.where(jnp.arange(n) > k, A[:, k] / A[k, k], 0), A[k])
  return lax.fori_loop(0, n, step, start + n * jnp.eye(n))`,
    },
    0.5,
  ),
  program(
    "shortest paths, 400 nodes",
    { start: square(400) },
    {
      Gramian: `function run(start: Matrix) {
  const D = start.copy();
  for (let k = 0; k < D.rows; k++) D[:, :] = minimum(D, D[:, k].asColumn() .+ D[k].T);
  return D;
}`,
      NumPy: `def run(start):
  D = start.copy()
  for k in range(len(D)): np.minimum(D, D[:, k, None] + D[k], out=D)
  return D`,
      Numba: `@njit(parallel=True)
def run(start):
  D = start.copy()
  for k in range(len(D)):
    row = D[k].copy()
    for i in prange(len(D)):
      first = D[i, k]
      for j in range(len(D)): D[i, j] = min(D[i, j], first + row[j])
  return D`,
      JAX: `run = jax.jit(lambda start: lax.fori_loop(0, len(start), lambda k, D: jnp.minimum(D, D[:, k, None] + D[k]), start))`,
    },
  ),
  program(
    "Mandelbrot set, 400², 50 steps",
    { x: [scaled(400)], y: [scaled(400)] },
    {
      Gramian: `function run(x: Vector, y: Vector) {
  const C = (3 * x - 2).T .+ (complex(0, 1) * (2 * y - 1)).asColumn();
  let Z = 0 * C, counts = zeros(C.rows, C.cols);
  for (let t = 0; t < 50; t++) {
    const inside = abs(Z) < 2;
    Z = where(inside, Z .* Z + C, Z);
    counts += inside;
  }
  return counts;
}`,
      NumPy: `def run(x, y):
  C = (3 * x - 2) + 1j * (2 * y - 1)[:, None]
  Z, counts = 0 * C, np.zeros(C.shape)
  for t in range(50):
    inside = abs(Z) < 2
    Z = np.where(inside, Z * Z + C, Z)
    counts += inside
  return counts`,
      Numba: `@njit(parallel=True)
def run(x, y):
  C = (3 * x - 2) + 1j * (2 * y - 1).reshape(-1, 1)
  Z, counts = 0 * C, np.zeros(C.shape)
  for t in range(50):
    inside = np.abs(Z) < 2
    Z = np.where(inside, Z * Z + C, Z)
    counts += inside
  return counts`,
      JAX: `@jax.jit
def run(x, y):
  C = (3 * x - 2) + 1j * (2 * y - 1)[:, None]
  def step(t, state):
    Z, counts = state; inside = abs(Z) < 2
    return jnp.where(inside, Z * Z + C, Z), counts + inside
  return lax.fori_loop(0, 50, step, (0 * C, jnp.zeros(C.shape)))[1]`,
    },
  ),
  program(
    "Gram–Schmidt, 1000×200",
    { start: [scaled(1000), scaled(200)] },
    {
      Gramian: `function run(start: Matrix) {
  const Q = start.copy();
  for (let k = 0; k < Q.cols; k++) {
    Q[:, k] /= norm(Q[:, k]);
    Q[:, k + 1:] -= outer(Q[:, k], Q[:, k] * Q[:, k + 1:]);
  }
  return Q;
}`,
      NumPy: `def run(start):
  Q = start.copy()
  for k in range(Q.shape[1]):
    Q[:, k] /= np.linalg.norm(Q[:, k])
    Q[:, k + 1:] -= np.outer(Q[:, k], Q[:, k] @ Q[:, k + 1:])
  return Q`,
      Numba: `@njit(parallel=True, fastmath=True)
def run(start):
  Q = start.T.copy()
  for k in range(len(Q)):
    Q[k] /= np.sqrt((Q[k] ** 2).sum())
    for j in prange(k + 1, len(Q)):
      along = 0.0
      for i in range(Q.shape[1]): along += Q[k, i] * Q[j, i]
      for i in range(Q.shape[1]): Q[j, i] -= along * Q[k, i]
  return Q.T`,
      JAX: `def step(k, Q):
  q = Q[:, k] / jnp.linalg.norm(Q[:, k])
  return (Q - jnp.outer(q, jnp.where(jnp.arange(Q.shape[1]) > k, q @ Q, 0))).at[:, k].set(q)
run = jax.jit(lambda start: lax.fori_loop(0, start.shape[1], step, start))`,
    },
  ),
];
