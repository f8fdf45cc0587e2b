/**
 * Before it can compare two matrices, a checker measures how the class varies with each type parameter, by comparing
 * all its members several times over. That costs more than the rest of a first cell, so each new checker is told.
 */
import ts from "typescript";
import { varianceRecordOf } from "./internals";
import { registerClasses } from "./made-types";
import { LIBRARY_FOLDER } from "./options";

const COVARIANT = 1;
const BIVARIANT = 3;

/** Sizes fit both ways, and an element type fits a union that holds it. A test compares this with what tsc measures. */
export const ARRAY_CLASSES = [
  { name: "Matrix", module: "src/dense/matrix", variances: [BIVARIANT, BIVARIANT, COVARIANT] },
  { name: "Vector", module: "src/dense/vector", variances: [BIVARIANT, COVARIANT] },
  { name: "SparseMatrix", module: "src/sparse/sparse-matrix", variances: [BIVARIANT, BIVARIANT, COVARIANT] },
] as const;

/** Adds nothing to the classes, but gives each a merged symbol, whose record is open to us. */
export const VARIANCE_FILE = `${LIBRARY_FOLDER}/variance.d.ts`;
export const VARIANCE_TEXT = ARRAY_CLASSES.map(
  ({ name, module }) => `import "./${module}"; declare module "./${module}" { interface ${name} {} }`,
).join("\n");

/** The merged symbol of each of `ARRAY_CLASSES`. */
export function arrayClassSymbols(checker: ts.TypeChecker, program: ts.Program): ts.Symbol[] {
  return program
    .getSourceFile(VARIANCE_FILE)!
    .statements.filter(ts.isModuleDeclaration)
    .map(({ name }, k) =>
      checker.tryGetMemberInModuleExports(ARRAY_CLASSES[k].name, checker.getSymbolAtLocation(name)!)!,
    );
}

export function presetVariances(checker: ts.TypeChecker, program: ts.Program): void {
  const symbols = arrayClassSymbols(checker, program);
  registerClasses(checker, symbols);
  symbols.forEach((symbol, k) => {
    varianceRecordOf(symbol).variances = ARRAY_CLASSES[k].variances;
  });
}
