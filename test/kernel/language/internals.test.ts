/** Pins what the checker assumes of TypeScript beyond its published API. After an upgrade, start here. */
import ts from "typescript";
import { expect, test } from "vitest";
import { createProgram } from "../../../kernel/language/compiler/declarations";
import * as internals from "../../../kernel/language/compiler/internals";
import { COMPILER_OPTIONS, LIBRARY_INDEX } from "../../../kernel/language/compiler/options";
import { nodesOf } from "../../../kernel/language/compiler/tree";
import { ARRAY_CLASSES, arrayClassSymbols, VARIANCE_FILE } from "../../../kernel/language/compiler/variance";

const program = createProgram([LIBRARY_INDEX, VARIANCE_FILE]) as internals.CheckerHost;
const checker = internals.createChecker(program);

function bound(text: string) {
  const file = internals.parseModule("/cell.ts", text);
  internals.bindModule(file, COMPILER_OPTIONS);
  return file;
}
const codes = (file: ts.SourceFile) => internals.typeErrorsOf(checker, file).map(({ code }) => code);

test("a checker takes modules that its program does not hold, and keeps their errors apart", () => {
  expect(codes(bound("const a: string = await 1; let b, b;"))).toEqual([2451, 2451, 2322]);
  expect(codes(bound("const a = 1"))).toEqual([]);
});

test("a name is looked up in a module's locals, and then in its exports", () => {
  const earlier = internals.tablesOf(bound("const value = 1; export type Type = string")).locals;
  const [value, type] = [...earlier.values()].map(internals.declaredSymbol);
  const file = bound("const a: Both = Both");
  internals.tablesOf(file).locals.set("Both" as ts.__String, value);
  internals.tablesOf(file).exports.set("Both" as ts.__String, type);
  expect(internals.typeErrorsOf(checker, file)[0].messageText).toBe(
    "Type 'number' is not assignable to type 'string'.",
  );
});

test("a declared variable has the type that it is given", () => {
  const file = bound("const a: string = given");
  internals.declareVariable(checker, file, "given", () => checker.getNumberType());
  expect(codes(file)).toEqual([2322]);
});

test("a copied node is narrowed as its original is", () => {
  const file = bound("declare const a: string | number; if (typeof a === 'string') [a]");
  const name = nodesOf(file).findLast(ts.isIdentifier)!;
  expect(checker.typeToString(checker.getTypeAtLocation(internals.copyNode(name)))).toBe("string");
});

test("a made node passes for a parsed one", () => {
  expect(internals.nodeFactory.createIdentifier("*").flags & ts.NodeFlags.Synthesized).toBe(0);
});

test("the parser records words, directives and syntax errors", () => {
  const file = bound("// @ts-nocheck\n// @ts-expect-error\n[a.b] = c;\n// @ts-ignore\n1 +");
  expect([...internals.wordsOf(file)]).toEqual(expect.arrayContaining(["a", "b", "c"]));
  expect(internals.directivesOf(file).map(({ expectsError }) => expectsError)).toEqual([true, false]);
  expect([internals.isUnchecked(file), internals.isUnchecked(bound(""))]).toEqual([true, false]);
  expect(internals.syntaxErrorsOf(file)).toHaveLength(1);
  expect(internals.isAssignmentTarget(nodesOf(file).find(ts.isPropertyAccessExpression)!)).toBe(true);
  expect(internals.closestSpelling("zeroes", ["ones", "zeros"])).toBe("zeros");
});

// What tsc measures depends on which class it meets first, and users of plain TypeScript get no preset.
test.each(ARRAY_CLASSES.map(({ name }, k) => [name, k] as const))(
  "the preset variances are those that tsc measures, starting from %s",
  (_, first) => {
    const fresh = internals.createChecker(program);
    const symbols = arrayClassSymbols(fresh, program);
    for (const symbol of [symbols[first], ...symbols]) {
      const file = bound("const a: Class = null! as Class<2>");
      internals.tablesOf(file).locals.set("Class" as ts.__String, symbol);
      expect(internals.typeErrorsOf(fresh, file)).toEqual([]);
    }
    expect(symbols.map((symbol) => internals.varianceRecordOf(symbol).variances)).toEqual(
      ARRAY_CLASSES.map(({ variances }) => variances),
    );
  },
);
