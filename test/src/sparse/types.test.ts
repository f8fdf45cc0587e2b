import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, onTestFinished, test } from "vitest";
import { removeFolder, ROOT, scratchFolder } from "../../support/python";

const PRELUDE = `
import { Array2D, complex, eye, hstack, kron, Matrix, ones, solve, sparse, SparseMatrix, Vector, vstack } from ${JSON.stringify(join(ROOT, "dist", "src"))};
const S = sparse(2, 3, [[0, 0, 1]]);
const anyShape: SparseMatrix = S;
const anyCells: Array2D<unknown> = new Array2D(1, 1, "x");
declare const either: Matrix<2, 3> | SparseMatrix<2, 3>;
`;

const TYPES = {
  "S.mul(S.T)": 'SparseMatrix<2, 2, "f64">',
  "S.mul(ones(3, 4))": 'Matrix<2, 4, "f64">',
  "ones(2).mul(S)": 'Vector<3, "f64">',
  "S.add(ones(2, 3))": 'Matrix<2, 3, "f64">',
  "S.diag()": 'Vector<2, "f64">',
  "S.get(0).sub(S.row(1))": 'SparseVector<3, "f64">',
  "sparse(1, 2, [[0, 0, complex(1, 2)], [0, 1, 2]])": 'SparseMatrix<1, 2, "c128">',
  "ones(2, 3, 'i32').toSparse().mul(2)": 'SparseMatrix<2, 3, "f64">',
  "solve(S.mul(S.T), ones(2))": 'Vector<2, "f64">',
  "solve(S.mul(S.T), S.col(0))": 'Vector<2, "f64">',
  "ones(3).assign(S.get(0))": 'Vector<3, "f64">',
  "hstack(S, S)": 'SparseMatrix<2, 6, "f64">',
  "hstack(ones(2, 'c64'), S, eye(2))": 'SparseMatrix<2, 6, "c128">',
  "vstack(S, ones(3))": 'SparseMatrix<3, 3, "f64">',
  "vstack(...[S, S].slice())": 'SparseMatrix<number, 3, "f64">',
  "vstack(either, ones(3)).toDense()": 'Matrix<3, 3, "f64">',
  "kron(eye(2), S)": 'SparseMatrix<4, 6, "f64">',
  "kron(S, S.T)": 'SparseMatrix<6, 6, "f64">',
  "either.mul(ones(3))": 'Vector<2, "f64">',
  "either.toDense()": 'Matrix<2, 3, "f64">',
  "Array2D.from([['a']])": "Array2D<string>",
  "Array2D.from([['a'], [1]])": "Array2D<string | number>",
  "Array2D.from(eye(2))": "Array2D<number>",
  "Array2D.from<string | boolean>([[true]]).toMatrix()": 'Matrix<number, number, "bool">',
  "Array2D.from([[true]]).toMatrix()": 'Matrix<number, number, "bool">',
};
const REJECTED = [
  "S.mul(S)",
  "hstack(S, S.T)",
  "vstack(S, ones(2))",
  "kron(S, ones(2))",
  "S.add(1)",
  "ones(2, 2).set(0, S.get(0))",
  "S.add(ones(3, 2))",
  "S.set(0, 0, complex(0, 1))",
  "new Array2D(1, 1, 'x').addRow([1])",
];

test("plain TypeScript infers the shapes and element types of sparse matrices and tables", () => {
  const folder = scratchFolder();
  onTestFinished(() => removeFolder(folder));
  const file = join(folder, "sample.ts");
  const lines = [
    ...REJECTED.map((code) => `// @ts-expect-error\n${code};`),
    ...Object.keys(TYPES).map((code) => `${code};`),
  ];
  writeFileSync(file, PRELUDE + lines.join("\n"));

  const lib = ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"];
  const program = ts.createProgram([file], { strict: true, module: ts.ModuleKind.Node20, lib, types: [] });
  const [source, checker] = [program.getSourceFile(file), program.getTypeChecker()];
  const errors = program.getSemanticDiagnostics(source);
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
  const samples = source.statements.slice(-Object.keys(TYPES).length);
  const inferred = samples.map(({ expression }) => [
    expression.getText(),
    checker.typeToString(checker.getTypeAtLocation(expression)),
  ]);
  expect(Object.fromEntries(inferred)).toEqual(TYPES);
});
