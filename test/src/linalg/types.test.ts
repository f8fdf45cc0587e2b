import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../../support/python";

const PROGRAM = `
import * as g from "./dist/src";
import type { Complex, Matrix, Vector } from "./dist/src";

type Same<A, B> = (<T>() => T extends A ? 1 : 0) extends <T>() => T extends B ? 1 : 0 ? true : false;
declare function typeOf<A>(value: A): { is<B>(...proof: Same<A, B> extends true ? [] : [never]): void };

declare const tall: Matrix<5, 3>, square: Matrix<3, 3, "c64">, counts: Matrix<3, 3, "i32">, loose: Matrix;
declare const v3: Vector<3>, v5: Vector<5>, threeRows: Matrix<3, number>;

typeOf(g.solve(square, v3)).is<Vector<3, "c128">>();
typeOf(g.solve(counts, tall.T)).is<Matrix<3, 5>>();
typeOf(g.solve(g.sparse(3, 3, []), v3)).is<Vector<3>>();
typeOf(g.solve(loose, v3)).is<Vector>();
typeOf(g.lstsq(tall, v5)).is<Vector<3>>();
typeOf(g.lstsq(tall.T, counts)).is<Matrix<5, 3>>();
typeOf(g.inv(counts)).is<Matrix<3, 3>>();
typeOf(g.pinv(tall)).is<Matrix<3, 5>>();
typeOf(g.det(square)).is<Complex>();
typeOf(g.trace(counts)).is<number>();
typeOf(g.lu(tall)).is<{ P: Matrix<5, 5>; L: Matrix<5, 3>; U: Matrix<3, 3> }>();
typeOf(g.qr(tall.T)).is<{ Q: Matrix<3, 3>; R: Matrix<3, 5> }>();
typeOf(g.qr(threeRows).Q).is<Matrix<3, number>>();
typeOf(g.svd(tall)).is<{ U: Matrix<5, 3>; s: Vector<3>; V: Matrix<3, 3> }>();
typeOf(g.svd(square).s).is<Vector<3, "f32">>();
typeOf(g.eigh(square)).is<{ values: Vector<3, "f32">; vectors: Matrix<3, 3, "c64"> }>();
typeOf(g.eig(counts)).is<{ values: Vector<3, "c128">; vectors: Matrix<3, 3, "c128"> }>();
typeOf(g.kron(tall, square)).is<Matrix<15, 9, "c128">>();
typeOf(g.kron(v3, v5)).is<Vector<15>>();
typeOf(g.outer(v5, v3)).is<Matrix<5, 3>>();
typeOf(g.cross(v3, loose.col(0))).is<Vector<3>>();

export function generic<M extends number, N extends number>(X: Matrix<M, N>, y: Vector<M>, S: Matrix<N, N>): void {
  typeOf(g.solve(X.T.mul(X), X.T.mul(y))).is<Vector<N>>();
  typeOf(g.lstsq(X, y)).is<Vector<N>>();
  typeOf(g.qr(S).Q).is<Matrix<N, N>>();
  typeOf(g.expm(g.cholesky(S))).is<Matrix<N, N>>();
  const { U, s, V } = g.svd(X);
  typeOf(U.mul(g.diag(s)).mul(V.H)).is<Matrix<M, N>>();
  // @ts-expect-error
  g.inv(X);
  // @ts-expect-error
  g.solve(S, y);
}

${[
  "inv(tall)",
  "det(tall)",
  "trace(tall)",
  "eig(tall)",
  "eigh(tall)",
  "cholesky(tall)",
  "expm(tall)",
  "solve(tall, v5)",
  "solve(square, v5)",
  "solve(square, tall)",
  "lstsq(tall, v3)",
  "cross(v3, v5)",
  "kron(tall, v3)",
  "svd(v3)",
  "inv(g.sparse(2, 2, []))",
  'norm(tall, "max")',
]
  .map((call) => `// @ts-expect-error\ng.${call};`)
  .join("\n")}
`;

test("plain tsc infers the shapes and element types of results, and rejects mismatches", () => {
  const file = join(ROOT, "program.ts").replaceAll("\\", "/");
  const options = {
    strict: true,
    module: ts.ModuleKind.Node20,
    lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
    skipLibCheck: true,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => (path === file ? PROGRAM : ts.sys.readFile(path));
  const program = ts.createProgram([file], options, host);
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program, program.getSourceFile(file)), host)).toBe("");
});
