import { expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();
/** No size here is a literal type, so each result's has to be worked out. */
const VALUES = `const n = 2 + 3, m = 1 + 2, v = linspace(1, 2, n), w = linspace(1, 2, m), A = vander(v, m), B = A.T;
  const S = diag(v) + 9 * eye(n), P = S.toSparse();`;

const CALLS = `
  eye(n, m); diag(v, -2); A.diag(); triu(A); blockDiag(A, S); toeplitz(v); meshgrid(v, w).X; logspace(0, 1, n); tile(A, 2, m);
  A.flatten(); A.reshape(-1, n); roll(v, 1); searchSorted(v, w); histogramCounts(v, m).edges; diff(v); diff(A, { per: "row" });
  cumsum(A, { per: "col" }); quantile(v, w / 2); cov(A); std(A, { per: "col" }); randint(0, 5, n, m); permutation(n); choice(v, m);
  svd(B).V; svd(A).s; qr(A).Q; qr(B).R; lu(A).L; rref(A).R; factor(S).solve(v);
  factor(S).inv(); eigh(S).values; schur(S).T; sylvester(S, eye(m), A); lyapunov(-S, S); sparseEye(n); eigsh(P, 2).vectors;
  svds(P, 2).U; cg(P, v).x; fft2(A); convolve(v, w); interp(w, v, v); polyfit(v, v, m); ode((t, y) => -y, v, w); lstsq(A, v);
  pinv(A); solve(eye(m), [1, 2, 3]); kron(A, B); outer(v, w); hstack(A, v); vstack(w, [1, 2, 3]); concat(v, 1, [1, 2]);
  hstack(P, P); P * A; v.repeatRows(m); v * A; A[1:, ::2]; A[:, 0]; A[[0, 1], -2:]; v[::-1]; v[argsort(w)]; A .* w.T;
  v.asColumn() .- w.T; maximum(A, w.T); A.block(0, 0, m, m - 1); v.slice([0, n, 2]); where(v > 0, v, 0); v.map((x) => x);
  Matrix.from(n, m, () => 1); arange(1, n); arange(n, m); matrix([v, v]); zeros(2 ** m); zeros(Math.floor(n / 2))`
  .split(";")
  .map((call) => call.trim());

test("the shape that is worked out for a result is the one that it has", { timeout: 120_000 }, async () => {
  const code = CALLS.map((call, k) => `const r${k} = ${call};`).join("\n");
  const cells = [VALUES, code].map((text, k) => ({ id: String(k), code: text }));
  const { diagnostics, hints } = notebook.session.check({
    version: 1,
    document: "results",
    cells,
    targets: ["1"],
    wantsHints: true,
  });
  expect(diagnostics).toEqual({ 1: [] });
  const inferred = hints![1].map(({ offset, text }) => [
    CALLS[code.slice(0, offset).split("\n").length - 1],
    text.split(/[- ]/)[0],
  ]);
  const values = (await notebook.run(`${VALUES}\n${code}\n[${CALLS.map((_, k) => `r${k}`)}]`)) as { shape: number[] }[];
  expect(Object.fromEntries(inferred)).toEqual(
    Object.fromEntries(CALLS.map((call, k) => [call, values[k].shape.join("×")])),
  );
});
