import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { transpileAlone, transpileWithChecker } from "../../../kernel/language/compiler/transpile";
import { ROOT } from "../../support/python";

/** The project's own functions, which use most of the language, each as the body of a cell. */
const bodies = ["src/linalg/svd.ts", "src/algebra/evaluate.ts", "kernel/jupyter/serve.ts", "src/files/csv/read.ts"]
  .flatMap((name) => ts.createSourceFile(name, readFileSync(join(ROOT, name), "utf8"), 99, true).statements)
  .filter((node) => !ts.isImportDeclaration(node))
  .map((node) => node.getFullText().replace(/^export /m, ""));
const asCell = (body: string) => `"use strict";\nreturn async function () {\n${body}\n};`;

test("the transformers alone give the code and the map that a whole program gives", () => {
  const texts = [
    ...bodies,
    "const x = <number>y! satisfies 1, { a = 1, ...b } = f<T>`z`; l: for await (const c of d);",
  ];
  const quick = texts.map(asCell).flatMap((text) => (transpileAlone(text) ? [text] : []));
  expect(quick.length).toBeGreaterThan(0.8 * texts.length);
  expect(quick.map(transpileAlone)).toEqual(quick.map(transpileWithChecker));
});

test.each([
  "enum E { a }",
  "namespace N { export const a = 1; }",
  "using x = f();",
  "class C { constructor(public a) {} }",
])("they decline %s", (body) => expect(transpileAlone(asCell(body))).toBeUndefined());
