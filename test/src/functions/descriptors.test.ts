import { writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { removeFolder, ROOT, scratchFolder } from "../../support/python";

const from = (path) => JSON.stringify(join(ROOT, "dist/src", path));

/** Each line under @ts-expect-error must fail, and no other. */
const PROGRAM = `
import { clip, complex, cumprod, Matrix, matrix, norm, std, Vector } from ${from("index")};
import { unary } from ${from("functions/each-element/declare")};
import { reducer } from ${from("functions/reduce/declare")};

const twice = unary({ name: "twice", gives: "float", ofNumbers: (x) => 2 * x, c: "2 * a" });
// @ts-expect-error
unary({ name: "twice", gives: "float", c: "2 * a" });
// @ts-expect-error
unary({ name: "twice", gives: "float", ofNumbers: (x) => 2 * x });
// @ts-expect-error
unary({ name: "twice", gives: "mask", ofNumbers: (x) => 2 * x, c: "2 * a" });
// @ts-expect-error
reducer({ name: "total", gives: "float" });
// @ts-expect-error
twice(complex(1));

const A = matrix([[1, 2, 3], [4, 5, 6]], "f32");
const results: [Matrix<2, 3, "f32">, Vector<2>, Vector<3, "f32">, Vector<2, "f32">, Matrix<2, 3, "f32">, Matrix<2, 3, "f32">] =
  [twice(A), twice([1, 2]), std(A, { per: "col", ddof: 0 }), norm(A, 1, { per: "row" }), cumprod(A, { per: "row" }), clip(A, 0, 1)];
// @ts-expect-error
const wrong: Vector<3, "f32"> = norm(A, { per: "row" });
`;

test("a descriptor gives its function's type, and does not compile without an implementation", () => {
  const folder = scratchFolder();
  try {
    const file = join(folder, "program.ts");
    writeFileSync(file, PROGRAM);
    const options = {
      strict: true,
      skipLibCheck: true,
      types: [],
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.Node20,
    };
    const program = ts.createProgram([file], options);
    const errors = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
    expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
  } finally {
    removeFolder(folder);
  }
});
