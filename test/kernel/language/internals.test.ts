/** Pins what the checker assumes of TypeScript beyond its published API. After an upgrade, start here. */
import ts from "typescript";
import { expect, test } from "vitest";
import { createProgram } from "../../../kernel/language/compiler/declarations";
import { lastAssigned } from "../../../kernel/language/compiler/flow";
import { instanceTypeOf } from "../../../kernel/language/compiler/made-types";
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

test("the binder records the control flow", () => {
  const file = bound("let a = 1; while (a) { a = 2; [0].map(() => a) }");
  const names = nodesOf(file).filter((node) => ts.isIdentifier(node) && node.text === "a");
  const last = (at: ts.Node) =>
    lastAssigned(internals.flowNodeOf(at)!, new Set(names), new Set()).found.map((name) => names.indexOf(name));
  expect([last(names[1]).sort(), last(names[3]), last(file).sort()]).toEqual([[0, 2], [2], [0, 2]]);
  expect(names.map(internals.isExpressionNode)).toEqual([false, true, true, true]);
});

test("types can be made that no text spells", () => {
  const file = bound("const record = { a: 1 }; function same<T>(x: T) { return x } const list = [1]");
  const [record, same, list] = ["record", "same", "list"].map((name) =>
    checker.getTypeOfSymbol(internals.tablesOf(file).locals.get(name as ts.__String)!),
  );
  const text = checker.getStringType();
  const made = [
    internals.recordTypeLike(checker, record, [text]),
    internals.functionTypeLike(checker, same.getCallSignatures()[0], text),
    instanceTypeOf(checker, list.symbol, [internals.unionOf(checker, [text, checker.getNumberType()])]),
    internals.listTypeOf(checker, text),
  ];
  expect(made.map((type) => checker.typeToString(type))).toEqual([
    "{ a: string; }",
    "<T>(x: T) => string",
    "(string | number)[]",
    "string[]",
  ]);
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
