import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT, scratchFolder } from "../../support/python";

/** Expressions, and the types that plain TypeScript gives them from the built declarations. */
const TYPES = {
  A: `Matrix<2, 3, "f64">`,
  "matrix([])": `Matrix<0, 0, "f64">`,
  "matrix([[1], [2]], 'i32')": `Matrix<2, 1, "i32">`,
  "matrix([[1, complex(0, 1)]])": `Matrix<1, 2, "c128">`,
  "matrix([[1]] as number[][])": `Matrix<number, number, "f64">`,
  "matrix([v, v])": `Matrix<2, 3, "f64">`,
  "vector([true])": `Vector<1, "bool">`,
  "vector(new Float64Array(2))": `Vector<number, "f64">`,
  "A.mul(A.T).add(eye(2))": `Matrix<2, 2, "f64">`,
  "A.mul(v)": `Vector<2, "f64">`,
  "v.astype('i32').add(zeros(3, 'f32'))": `Vector<3, "f64">`,
  "v.astype('f32').mul(complex(0, 1))": `Vector<3, "c64">`,
  "zeros(A.cols, A.rows)": `Matrix<3, 2, "f64">`,
  "zeros(A.rows + 1)": `Vector<number, "f64">`,
  "rand(2, 5)": `Matrix<2, 5, "f64">`,
  "gram(A)": `Matrix<3, 3, "f64">`,
  "withIntercept(A)": `Matrix<2, 4, "f64">`,
  "vstack(zeros(60099, 3), zeros(39901, 3), v)": `Matrix<100001, 3, "f64">`,
  "hstack(A, zeros(2, 'c64'))": `Matrix<2, 4, "c128">`,
  "hstack(...[A, A].slice())": `Matrix<2, number, "f64">`,
  "concat(v, v)": `Vector<6, "f64">`,
  "A.diag()": `Vector<2, "f64">`,
  "zeros(1003, 3).slice([9, 1000])": `Matrix<991, 3, "f64">`,
  "A.slice([0, 1], [0, 3, 2])": `Matrix<1, number, "f64">`,
  "A.takeCols([0, 0])": `Matrix<2, 2, "f64">`,
  "v.take(argsort(v))": `Vector<3, "f64">`,
  "v.take(v.gt(0))": `Vector<number, "f64">`,
  "arange(5)": `Vector<5, "f64">`,
  "arange(2.5)": `Vector<number, "f64">`,
  "arange(-2, 3)": `Vector<number, "f64">`,
  "sum(A, { per: 'col' })": `Vector<3, "f64">`,
  "sum(v.astype('c64'))": "Complex",
  "abs(v.astype('c64'))": `Vector<3, "f32">`,
  "exp(2)": "number",
  "[1, 2].map((x) => sqrt(x))": "number[]",
  "v.map(sqrt)": `Vector<3, "f64">`,
  "[v, v].map(sum)": "number[]",
  "[A, A].map(max)": "number[]",
  "[[1], [2]].map(vector)": `Vector<number, "f64">[]`,
  "[[[1]]].map(matrix)": `Matrix<number, number, "f64">[]`,
  "[1, 2].map(zeros)": `Vector<number, "f64">[]`,
  "v.map((x) => (x > 0 ? x : false)).mul(2)": `Vector<3, "f64">`,
  "where(v.gt(0), v.astype('f32'), 0)": `Vector<3, "f32">`,
  "maximum(A, 0)": `Matrix<2, 3, "f64">`,
  "v.map((x) => x > 0)": `Vector<3, "bool">`,
  "Matrix.wrap(new Int32Array(2), 1, 2)": `Matrix<1, 2, "i32">`,
};

const ACCEPTED = [
  "const loose: Matrix = A, tight: Matrix<2, 3> = loose",
  "const any: Matrix<number, number, DType> = A",
  "let state = v; state = eye(Number('3')).mul(state)",
  "const given: Vector<3> = zeros(Number('3'))",
  "A.assign(A.astype('i32'))",
  "const masked: Matrix<2, 3> = abs(A.mulEach(A.toSparse())).toDense(), top: number = max(A.toSparse())",
];

const REJECTED = [
  "A.mul(A)",
  "A.add(A.T)",
  "A.add(v)",
  "v.mul(zeros(2))",
  "hstack(A, v)",
  "where(v.gt(0), zeros(2), 0)",
  "minimum(v, zeros(2))",
  "A.astype('i32').assign(A)",
  "A.set(0, 0, complex(1))",
  "max(v.astype('c64'))",
  "const wrong: Matrix<3, 3> = A",
  "const narrow: Matrix<2, 3, 'f32'> = A",
  "const untyped: Vector<3, 'i32'> = zeros(3)",
  "function square<M extends number, N extends number>(X: Matrix<M, N>) { return X.mul(X); }",
];

test("plain TypeScript infers shapes and element types, and rejects mismatches", () => {
  const folder = scratchFolder();
  const file = join(folder, "types.ts");
  const lines = [
    `import { abs, arange, argsort, complex, Complex, concat, type DType, exp, eye, hstack, matrix, Matrix, max, maximum, minimum, ones, rand, sqrt, sum, vector, Vector, vstack, where, zeros } from ${JSON.stringify(join(ROOT, "dist", "src"))};`,
    "const A = matrix([[1, 2, 3], [4, 5, 6]]), v = vector([1, 2, 3]);",
    "function gram<M extends number, N extends number>(X: Matrix<M, N>) { return X.T.mul(X).add(zeros(X.cols, X.cols)); }",
    "function withIntercept<M extends number, N extends number>(X: Matrix<M, N>) { return hstack(ones(X.rows), X); }",
    ...[...ACCEPTED, ...REJECTED].map((statement) => `{ ${statement} }`),
    `[${Object.keys(TYPES).join(", ")}];`,
  ];
  writeFileSync(file, lines.join("\n"));
  const program = ts.createProgram([file], { strict: true, types: [], lib: ["lib.es2020.d.ts"] });
  const source = program.getSourceFile(file)!;
  const checker = program.getTypeChecker();
  const faulty = program
    .getSemanticDiagnostics(source)
    .map(({ start }) => lines[source.getLineAndCharacterOfPosition(start!).line]);
  const declarations = program
    .getSourceFiles()
    .filter((other) => other !== source && !program.isSourceFileDefaultLibrary(other));
  const ownErrors = declarations.flatMap((other) => program.getSemanticDiagnostics(other));
  const { elements } = (source.statements.at(-1) as any).expression;
  rmSync(folder, { recursive: true });
  expect
    .soft(
      Object.fromEntries(
        elements.map((node) => [node.getText(), checker.typeToString(checker.getTypeAtLocation(node))]),
      ),
    )
    .toEqual(TYPES);
  expect(ownErrors.map(({ messageText }) => messageText)).toEqual([]);
  expect(faulty).toEqual(REJECTED.map((statement) => `{ ${statement} }`));
});
