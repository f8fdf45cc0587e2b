import { beforeAll, expect, test } from "vitest";
import { runPython } from "../../support/python";
import { onBothBackends, Plain, viewOf } from "./support";

// J. W. Longley (1967), public domain: TOTEMP, then GNPDEFL, GNP, UNEMP, ARMED, POP and YEAR.
const LONGLEY = [
  [60323, 83, 234289, 2356, 1590, 107608, 1947],
  [61122, 88.5, 259426, 2325, 1456, 108632, 1948],
  [60171, 88.2, 258054, 3682, 1616, 109773, 1949],
  [61187, 89.5, 284599, 3351, 1650, 110929, 1950],
  [63221, 96.2, 328975, 2099, 3099, 112075, 1951],
  [63639, 98.1, 346999, 1932, 3594, 113270, 1952],
  [64989, 99, 365385, 1870, 3547, 115094, 1953],
  [63761, 100, 363112, 3578, 3350, 116219, 1954],
  [66019, 101.2, 397469, 2904, 3048, 117388, 1955],
  [67857, 104.6, 419180, 2822, 2857, 118734, 1956],
  [68169, 108.4, 442769, 2936, 2798, 120445, 1957],
  [66513, 110.8, 444546, 4681, 2637, 121950, 1958],
  [68655, 112.6, 482704, 3813, 2552, 123366, 1959],
  [69564, 114.2, 502601, 3931, 2514, 125368, 1960],
  [69331, 115.7, 518173, 4806, 2572, 127852, 1961],
  [70551, 116.9, 554894, 4007, 2827, 130081, 1962],
];
// From NIST's Statistical Reference Datasets.
const CERTIFIED = [
  -3482258.63459582, 15.0618722713733, -0.035819179292591, -2.02022980381683, -1.03322686717359, -0.0511041056535807,
  1829.15146461355,
];

// NumPy's and SciPy's answers, with their free signs and orders put in our conventions.
const REFERENCE = `
import json, numpy as np, numpy.linalg as la, scipy.linalg
def phases(v):
    lead = v[abs(v).argmax(axis=0), range(v.shape[1])]
    return (lead / abs(lead)).conj()
def plain(x):
    x = np.asarray(x, complex)
    x = x.reshape(x.shape[0] if x.ndim else 1, -1)
    return np.stack([x.real, x.imag], -1).tolist()
rng, cases = np.random.default_rng(7), []
for dtype in "f64", "c128":
    for n in 3, 33:
        draw = lambda *shape: rng.normal(size=shape) + (1j * rng.normal(size=shape) if dtype == "c128" else 0)
        A, T, B = draw(n, n), draw(n + 5, n), draw(n, 2)
        H = T.conj().T @ T
        P, L, U = scipy.linalg.lu(T)
        Q, R = la.qr(T)
        signs = np.sign(R.diagonal().real)
        left, s, vh = la.svd(T, full_matrices=False)
        real_values, real_vectors = la.eigh(H)
        values, vectors = la.eig(A)
        order = np.lexsort((values.imag, values.real))
        vectors = vectors[:, order]
        pivoted = scipy.linalg.qr(T, mode="economic", pivoting=True)
        modes, pencil = scipy.linalg.eigh(A + A.conj().T, H), scipy.linalg.eigvals(A, H)
        null, span = scipy.linalg.null_space(T.T), scipy.linalg.orth(T)
        sign, log = la.slogdet(A)
        answers = dict(
            nullProjector=null @ null.conj().T, spanProjector=span @ span.conj().T, pivots=pivoted[2],
            pivotedDiagonal=abs(pivoted[1].diagonal()), logDet=[sign, log], frequencies=modes[0],
            modes=modes[1] * phases(modes[1]), pencil=pencil[np.lexsort((pencil.imag, pencil.real.round(11)))],
            sqrtm=scipy.linalg.sqrtm(A @ A), logm=scipy.linalg.logm(A @ A),
            sylvester=scipy.linalg.solve_sylvester(A, B[:2], B),
            lyapunov=scipy.linalg.solve_continuous_lyapunov(A - n * np.eye(n), -H),
            stein=scipy.linalg.solve_discrete_lyapunov(A / n, H),
            riccati=scipy.linalg.solve_continuous_are(A, T.T, H, np.eye(n + 5)),
            discreteRiccati=scipy.linalg.solve_discrete_are(A, T.T, H, np.eye(n + 5)),
            product=T @ A, solve=la.solve(A, B), inv=la.inv(A), det=la.det(A), trace=A.trace(),
            tall=la.lstsq(T, T * T)[0], wide=la.lstsq(T.T, B)[0], pinv=la.pinv(T), expm=scipy.linalg.expm(A),
            kron=np.kron(B, B.T), P=P.T, L=L, U=U, Q=Q * signs, R=signs[:, None] * R, cholesky=la.cholesky(H),
            left=left * phases(left), s=s, right=vh.conj().T * phases(left),
            realValues=real_values, realVectors=real_vectors * phases(real_vectors),
            values=values[order], vectors=vectors * phases(vectors),
            norms=[la.norm(T, order) for order in ("fro", 1, 2, np.inf, "nuc")],
            conds=[la.cond(A, order) for order in ("fro", 1, 2, np.inf, "nuc")],
        )
        cases.append(dict(dtype=dtype, inputs=[plain(x) for x in (A, T, B, H)], answers={k: plain(x) for k, x in answers.items()}))
print(json.dumps(cases))
`;

const plainOf = (nested: number[][][]) => new Plain(nested.length, nested[0].length, (i, j) => nested[i][j]);

let cases: { dtype: string; inputs: number[][][][]; answers: Record<string, number[][][]> }[];
beforeAll(() => void (cases = JSON.parse(runPython(REFERENCE))));

onBothBackends((g) => {
  test("lstsq matches the certified Longley coefficients to ten digits", () => {
    const X = g.matrix(LONGLEY.map(([, ...predictors]) => [1, ...predictors]));
    const fit = g.lstsq(X, g.matrix(LONGLEY).col(0));
    CERTIFIED.forEach((expected, k) => expect(Math.abs(fit.get(k) / expected - 1)).toBeLessThan(1e-10));
  });

  test("every function agrees with NumPy and SciPy", () => {
    expect(cases).toHaveLength(4);
    for (const { dtype, inputs, answers } of cases) {
      const [A, T, B, H] = inputs.map((input) => viewOf(g, plainOf(input), dtype));
      const orders = ["fro", 1, 2, Infinity, "nuc"];
      const { U: left, s, V: right } = g.svd(T);
      const { values: realValues, vectors: realVectors } = g.eigh(H);
      const n = A.rows;
      const projector = (basis) => basis.mul(basis.H);
      const pivoted = g.qr(T, { pivot: true });
      const { values: frequencies, vectors: modes } = g.eigh(A.add(A.H), H);
      const ours: Record<string, unknown> = {
        ...{ left, s, right, realValues, realVectors, ...g.lu(T), ...g.qr(T), ...g.eig(A) },
        ...{ frequencies, modes, pivots: pivoted.pivots, pivotedDiagonal: pivoted.R.diag() },
        nullProjector: projector(g.nullSpace(T.T)),
        spanProjector: projector(g.orth(T)),
        logDet: g.vector(Object.values(g.logDet(A))),
        pencil: g.eig(A, H).values,
        sqrtm: g.sqrtm(A.mul(A)),
        logm: g.logm(A.mul(A)),
        sylvester: g.sylvester(A, B.block(0, 0, 2, 2), B),
        lyapunov: g.lyapunov(A.sub(g.eye(n).mul(n)), H),
        stein: g.lyapunov(A.div(n), H, { discrete: true }),
        riccati: g.riccati(A, T.T, H, g.eye(n + 5)),
        discreteRiccati: g.riccati(A, T.T, H, g.eye(n + 5), { discrete: true }),
        product: T.mul(A),
        solve: g.solve(A, B),
        inv: g.inv(A),
        det: g.vector([g.det(A)]),
        trace: g.vector([g.trace(A)]),
        tall: g.lstsq(T, T.mulEach(T)),
        wide: g.lstsq(T.T, B),
        pinv: g.pinv(T),
        expm: g.expm(A),
        kron: g.kron(B, B.T),
        cholesky: g.cholesky(H),
        norms: g.vector(orders.map((order) => g.norm(T, order))),
        conds: g.vector(orders.map((order) => g.cond(A, order))),
      };
      for (const [name, answer] of Object.entries(answers)) {
        const expected = plainOf(answer);
        const error = Plain.of(ours[name]).plus(expected, -1).norm / expected.norm;
        expect(error, `${name} of ${dtype}, size ${A.rows}`).toBeLessThan(1e-11);
      }
    }
  });
});
