/** The inputs of the `operations` suite, in both languages. All are cut from one pool of numbers from 0 to 1. */
import type { Variant } from "./operation";

type Both = readonly [gramian: string, numpy: string];

/** What a variant makes of the array `$`. A layout applies to the first operand alone, so that layouts are mixed. */
const VARIANTS: Record<Variant, Both> = {
  f32: ['$.astype("f32")', "$.astype(np.float32)"],
  c128: ["$ * complex(0.8, 0.6) + complex(0, 0.1)", "$ * (0.8 + 0.6j) + 0.1j"],
  i32: ['(1000 * $).astype("i32")', "(1000 * $).astype(np.int32)"],
  transposed: ["$.T.copy().T", "$.T.copy().T"],
  strided: ["hstack($, $).flatten()[::2].assign($)", "np.repeat($, 2)[::2]"],
};
const LAID_OUT: Partial<Record<Variant, string>> = { transposed: "A", strided: "u" };

const part = (k: number, size: string): Both => [
  `pool[${k} * N : ${k} * N + ${size}].copy()`,
  `pool[${k} * N : ${k} * N + ${size}].copy()`,
];
const square = (k: number): Both => part(k, "N").map((code) => `${code}.reshape(n, n)`) as unknown as Both;

/** These take the variant. */
const BASIC: Record<string, Both> = {
  A: square(0),
  B: square(1),
  C: square(2),
  u: part(0, "N"),
  v: part(1, "N"),
  x: part(0, "n"),
  y: part(1, "n"),
};

const DERIVED: Record<string, Both> = {
  Tall: ["u.reshape(-1, 4)", "u.reshape(-1, 4)"],
  Wide: ["A[: n >> 1].copy()", "A[: n >> 1].copy()"],
  target: ["B.copy()", "B.copy()"],
  line: ["v.copy()", "v.copy()"],
  mask: ["pool[2 * N : 3 * N] > 0.5", "pool[2 * N : 3 * N] > 0.5"],
  other: ["pool[:N] > 0.5", "pool[:N] > 0.5"],
  Mask: ["mask.reshape(n, n)", "mask.reshape(n, n)"],
  picks: ['(pool[2 * N : 3 * N] * N).astype("i32")', "(pool[2 * N : 3 * N] * N).astype(np.intp)"],
  few: ["argsort(pool[:n])", "np.argsort(pool[:n])"],
  labels: ['(pool[:N] * n).astype("i32")', "(pool[:N] * n).astype(np.intp)"],
  holed: ["where(mask, u, where(other, v, NaN))", "np.where(mask, u, np.where(other, v, np.nan))"],
  knots: ["sort(x)", "np.sort(x)"],
  list: ["u.toArray()", "u.tolist()"],
  lists: ["A.toArray()", "A.tolist()"],
  taps: ["pool[:9].copy()", "pool[:9].copy()"],
  // Dense matrices that are well conditioned, Hermitian, positive definite, triangular, tridiagonal, stable, and whole.
  W: ["A - 0.5 + eye(n, A.dtype) * Math.sqrt(n)", "A - 0.5 + np.eye(n, dtype=A.dtype) * n ** 0.5"],
  Unit: ["W / Math.sqrt(n)", "W / n ** 0.5"],
  H: ["A + A.H", "A + A.conj().T"],
  P: ["(Unit * Unit.H + (Unit * Unit.H).H) / 2", "(Unit @ Unit.conj().T + (Unit @ Unit.conj().T).conj().T) / 2"],
  L: ["tril(W)", "np.tril(W)"],
  Band: ["triu(tril(W, 1), -1)", "np.triu(np.tril(W, 1), -1)"],
  Stable: ["-Unit", "-Unit"],
  F: ["factor(W)", "la.lu_factor(W)"],
  // Sparse: the Laplacian of an n×n grid, and about five random entries in each row.
  D: [
    'sparseDiags(n, { "-1": -1, 0: 2, 1: -1 })',
    "sp.diags_array([-1., 2, -1], offsets=[-1, 0, 1], shape=(n, n), format='csr')",
  ],
  S: ["kron(D, sparseEye(n)) + kron(sparseEye(n), D)", "sp.csr_array(sp.kronsum(D, D))"],
  Shifted: ["S + 0.1 * sparseEye(N)", "sp.csr_array(S + 0.1 * sp.eye_array(N))"],
  rows: ['(tile(arange(N), 5)).astype("i32")', "np.tile(np.arange(N, dtype=np.int32), 5)"],
  cols: ['(pool[: 5 * N] * N).astype("i32")', "(pool[: 5 * N] * N).astype(np.int32)"],
  values: ["pool[N : 6 * N].copy()", "pool[N : 6 * N].copy()"],
  R: ["sparse(N, N, { rows, cols, values })", "sp.csr_array((values, (rows, cols)), shape=(N, N))"],
  Z: ["R * complex(1, 2)", "R * (1 + 2j)"],
  Block: ["pool[: 8 * N].reshape(N, 8)", "pool[: 8 * N].reshape(N, 8)"],
  Thin: ["where(A > 0.9, A, 0)", "np.where(A > 0.9, A, 0)"],
  T: ["Thin.toSparse()", "sp.csr_array(Thin)"],
  SF: ["factor(S)", "spl.splu(sp.csc_array(S))"],
};

/** Enough for the largest inputs of any group. */
export const POOL_SIZE = 3 * 1500 ** 2;

const INPUTS = Object.entries({ ...BASIC, ...DERIVED });

/** The inputs that some code uses, with those that they are made from, in order. A member's name does not count. */
function inputsOf(code: string): [string, Both][] {
  let wanted = code;
  const isWanted = (name: string): boolean => new RegExp(`(?<![\\w.'"])${name}\\b(?!['"])`).test(wanted);
  return INPUTS.reduceRight<[string, Both][]>((found, [name, both]) => {
    if (!isWanted(name)) return found;
    wanted += ` ${both.join(" ")}`;
    return [[name, both], ...found];
  }, []);
}

/** The statements that make the inputs of `code`, from `pool`. */
export function setUpFor(code: string, side: number, variant?: Variant): Both {
  const varied = (name: string, made: string, language: 0 | 1): string => {
    const applies = variant && name in BASIC && (LAID_OUT[variant] ?? name) === name;
    return applies ? VARIANTS[variant][language].replaceAll("$", made) : made;
  };
  const inputs = inputsOf(code);
  return [
    [
      `const n: number = ${side}, N = n * n;`,
      ...inputs.map(([name, [made]]) => `const ${name} = ${varied(name, made, 0)};`),
    ].join("\n"),
    [`n = ${side}; N = n * n`, ...inputs.map(([name, [, made]]) => `${name} = ${varied(name, made, 1)}`)].join("\n"),
  ];
}
