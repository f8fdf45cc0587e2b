import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { nodeFactory, parseModule, syntaxErrorsOf } from "../../../../kernel/language/compiler/internals";
import { dotOf, noteOf, rangeOf } from "../../../../kernel/language/compiler/notation";
import { parseWithNotation } from "../../../../kernel/language/compiler/parse-notation";
import { indicesOf, nodesOf } from "../../../../kernel/language/compiler/tree";
import { completenessOf } from "../../../../kernel/language/editor/completeness";
import { findMarks } from "../../../../wire/notation";

/** The expression with every operation in parentheses, and each range in braces. */
function spelled(node: ts.Node): string {
  const parts = rangeOf(node);
  if (parts) return `{${parts.map((part) => (part ? spelled(part) : "")).join("|")}}`;
  if (ts.isElementAccessExpression(node)) return `${spelled(node.expression)}[${indicesOf(node).map(spelled)}]`;
  if (ts.isPrefixUnaryExpression(node)) return noteOf(node) ? `end${node.getText()}` : `(-${spelled(node.operand)})`;
  if (!ts.isBinaryExpression(node)) return node.getText();
  return `(${spelled(node.left)} ${dotOf(node)}${ts.tokenToString(node.operatorToken.kind)} ${spelled(node.right)})`;
}

test.each([
  ["A[:, :]", "A[{||},{||}]"],
  ["A[::, a:b:c]", "A[{||},{a|b|c}]"],
  ["A[:n - 1, 1::2]", "A[{|(n - 1)|},{1||2}]"],
  ["v[ /* a */ : /* b */ n\n: ]", "v[{|n|}]"],
  ["v[::-1][-1]", "v[{||(-1)}][end-1]"],
  ["v[p ? 1 : 2 : q ? 3 : 4]", "v[{p ? 1 : 2|q ? 3 : 4|}]"],
  ["v[w[1:][0]:f({ a: 1 }, (b: number) => b)]", "v[{w[{1||}][0]|f({ a: 1 }, (b: number) => b)|}]"],
  ["v?.[a?.b ?? 1:]", "v[{(a?.b ?? 1)||}]"],
  ["v![1:] ./ 2 / w[:1]", "((v![{1||}] ./ 2) / w[{|1|}])"],
  ["a .+ b .* c .** d .** e", "(a .+ (b .* (c .** (d .** e))))"],
  ["a\n  .- b.*c", "(a .- (b .* c))"],
  ["a ./= b.in ./ 2", "(a ./= (b.in ./ 2))"],
  ["1./A + 2.**A", "((1. ./ A) + (2. .** A))"],
  ["1e3.*x + 1.5./x", "((1e3 .* x) + (1.5 ./ x))"],
  ["A * 2.*B", "((A * 2.) * B)"],
  ["x.**2.*y", "((x .** 2.) .* y)"],
  ["-x ** 2", "(-(x ** 2))"],
  ["a * - -x .** -y ** 2", "(a * (-(-(x .** (-(y ** 2))))))"],
])("%j is read as %s", (code, expected) => {
  const file = parseModule("cell.ts", code);
  expect(syntaxErrorsOf(file)).toEqual([]);
  expect(spelled((file.statements[0] as ts.ExpressionStatement).expression)).toBe(expected);
  expect(file.text).toBe(code);
});

test.each([
  "const s = 'a[1:2] .* b', r = /[a:b].*/, t = `${'x'}[1:2] ${`.*`}`; // v[1:] .* w",
  "if (a) /[a:b].*/.test(s);",
  "type Pair = [a: number, b?: string]; type Named = readonly [a: 1];",
  "interface Table { size: number\n [key: string]: number }",
  "class Bag { a = 1; [key: string]: unknown }",
  "switch (k) { case v[0]: a./* member */ b; f(...-x as any) }",
  "const o = { [a]: v[b ? c : d] }; o. // member\n a",
])("beside a range, %j is still TypeScript", (code) => {
  const file = parseModule("cell.ts", `${code}\n;v[1:]`);
  expect(syntaxErrorsOf(file)).toEqual([]);
  expect(
    nodesOf(file)
      .filter(noteOf)
      .map((node) => node.getText()),
  ).toEqual(["1:"]);
});

test("the library's own sources hold no mark", () => {
  const folder = join(import.meta.dirname, "../../../../src");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  const marked = names.filter((name) => {
    const { ranges, dots } = findMarks(readFileSync(join(folder, name), "utf8"));
    return ranges.length + dots.length > 0;
  });
  expect(names.length).toBeGreaterThan(100);
  expect(marked).toEqual([]);
});

test("a text is parsed twice, however many marks it has", () => {
  let parses = 0;
  const file = parseWithNotation("A[1:, :] .*= B[:-1, ::2];\n".repeat(500), {
    parse: (text) => (parses++, ts.createSourceFile("cell.ts", text, ts.ScriptTarget.ESNext, true)),
    errorsOf: (each) => syntaxErrorsOf(each) as ts.Diagnostic[],
    factory: nodeFactory,
  });
  expect([parses, nodesOf(file).filter(noteOf).length]).toEqual([2, 2500]);
});

test.each([
  ["A[1:, :] .* B", "complete"],
  ["-x ** 2", "complete"],
  ["A[1:,", "incomplete"],
  ["A[:", "incomplete"],
  ["A .*", "incomplete"],
  ["for (;;) {\n  v[1:] += 1", "incomplete"],
  ["v[1:2:3:4]", "invalid"],
  ["[1:2]", "invalid"],
  ["!x ** 2", "invalid"],
])("to a console, %j is %s", (code, status) => expect(completenessOf(code).status).toBe(status));
