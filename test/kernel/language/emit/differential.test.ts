import { join } from "node:path";
import { inspect } from "node:util";
import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";
import { FAULTY_STATEMENTS, PLAIN_PROGRAMS } from "./plain-programs";

const notebook = useNotebook();

const OUT = "declare const out: (...values: unknown[]) => void;\n";
const FILE = join(import.meta.dirname, "program.ts").replaceAll("\\", "/");
const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noImplicitAny: false,
  target: ts.ScriptTarget.ES2023,
  lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
  types: [],
  module: ts.ModuleKind.ESNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
};
const host = ts.createCompilerHost(OPTIONS);
const libraries = new Map<string, ts.SourceFile | undefined>();

/** What plain tsc makes of a program: the lines that have errors, and the JavaScript. */
function compileWithTsc(code: string) {
  const getSourceFile = (name, version) => {
    if (name === FILE) return ts.createSourceFile(name, code, version);
    if (!libraries.has(name)) libraries.set(name, host.getSourceFile(name, version));
    return libraries.get(name);
  };
  const program = ts.createProgram([FILE], OPTIONS, { ...host, getSourceFile });
  const file = program.getSourceFile(FILE);
  const errors = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  let output = "";
  program.emit(file, (_, text) => (output = text));
  return { errorLines: linesOf(code, errors), output: output.replace(/^export \{.*\};$/gm, "") };
}

function linesOf(code: string, errors: readonly { start?: number }[]) {
  return [...new Set(errors.map(({ start }) => code.slice(0, start).split("\n").length))].sort((a, b) => a - b);
}

/** Everything that a program reports, and the name of the error that ends it. */
async function record(run: () => Promise<unknown>) {
  const reports: string[] = [];
  Reflect.set(globalThis, "out", (...values) => void reports.push(inspect(values, { depth: 5 })));
  await run().catch((error) => reports.push(`threw ${error.name}`));
  return reports;
}

const quote = (code: string, lines: number[]) => lines.map((line) => code.split("\n")[line - 1]);

/** The lines in which tsc finds errors, and those in which the checker does. */
function faultyLines(program: string) {
  const code = OUT + program;
  return {
    plain: quote(code, compileWithTsc(code).errorLines),
    ours: quote(code, linesOf(code, notebook.staticErrors(code))),
  };
}

async function expectSameRun(program: string) {
  const code = OUT + program;
  const { errorLines, output } = compileWithTsc(code);
  expect(quote(code, errorLines)).toEqual([]);
  const plain = await record(new Function(`"use strict"; return async () => {${output}\n}`)());
  expect(plain).not.toEqual([]);
  notebook.compile(code);
  expect(await record(() => notebook.run(code))).toEqual(plain);
}

test.each(PLAIN_PROGRAMS)("runs as under tsc and Node: %s", expectSameRun);

test.each(FAULTY_STATEMENTS)("is refused as by tsc: %s", (program) => {
  const { plain, ours } = faultyLines(program.replaceAll("; ", ";\n"));
  expect(plain).not.toEqual([]);
  expect(ours).toEqual(plain);
});

const DECLARATIONS = `
  let n = 3 as number, s = "4" as string, big = 5n as bigint, yes = true as boolean, date = new Date(6);
  let x: any = 7, y: any = "8", z: any = null, xs = [1, 2, 3], o: any = { 1: 2, k: [3] };
  let either = 9 as number | string, maybe = 1 as number | undefined;
  enum E { A = 1, B }
  const f = <T>(value: T) => (out(value), value);
`;
const TYPED_TARGETS = ["n", "n", "n", "s", "big", "xs[1]", "xs[f(n) & 1]"];
const UNTYPED_TARGETS = ["x", "y", "z", "o[f(1)]", "o.k[0]", "o[y]"];
const TYPED_ATOMS = ["1", "0.5", "'a'", "2n", "yes", "date", "either", "maybe", "E.B", "xs?.[1]"];

function expressionsOver(targets: string[], atoms: string[]) {
  const target = fc.constantFrom(...targets);
  const operator = fc.constantFrom(..."+ + - * / % ** & | ^ << >>>".split(" "));
  const assignment = fc.oneof(operator, fc.constantFrom("", "??", "||")).map((text) => `${text}=`);
  const spaced = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => `(${texts.join(" ")})`);
  return fc.letrec<{ expression: string }>((tie) => {
    const inner = tie("expression");
    return {
      expression: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(target, target, fc.constantFrom(...atoms)),
        spaced(inner, operator, inner),
        spaced(inner, operator, inner, operator, inner),
        spaced(inner, fc.constantFrom("<", ">=", "==", "&&", "||"), inner),
        spaced(target, assignment, inner),
        spaced(fc.constantFrom("-", "+", "~", "typeof", "await"), inner),
        spaced(fc.constantFrom("++", "--"), target),
        spaced(target, fc.constantFrom("++", "--")),
        inner.map((text) => `f(${text})`),
      ),
    };
  }).expression;
}

test("generated expressions are refused exactly where tsc refuses them", () => {
  const expressions = fc.sample(expressionsOver(TYPED_TARGETS, TYPED_ATOMS), { seed: 1, numRuns: 480 });
  // In batches, because the checker reports only so many errors at once.
  while (expressions.length > 0) {
    const lines = expressions.splice(0, 40).map((text) => `void (async () => ${text});`);
    const { plain, ours } = faultyLines(DECLARATIONS + lines.join("\n"));
    expect(plain).not.toEqual([]);
    expect(ours).toEqual(plain);
  }
});

test.each([
  ["at the top level", (body: string) => body],
  ["in a loop", (body: string) => `for (let turn = 0; turn < 2; turn++) { ${body} }`],
  ["in a function", (body: string) => `await (async () => { ${body} })();`],
])("generated expressions that tsc accepts give what they give in Node, %s", async (place, wrap) => {
  const expression = expressionsOver([...TYPED_TARGETS, ...UNTYPED_TARGETS], [...TYPED_ATOMS, "z?.[0][1]"]);
  // Values are reset so that they neither all become NaN nor grow without bound.
  const reset =
    "n = 3 as number; s = '4' as string; big = 5n as bigint; x = 7; y = '8'; z = null; xs = [1, 2]; o = { 1: 2, k: [3] };";
  const lines = fc
    .sample(expression, { seed: place.length, numRuns: 250 })
    .map((text) =>
      wrap(`try { out(${text}, n, s, big, x, y, z, xs, o); } catch (e) { out((e as Error).name); } ${reset}`),
    );
  const programOf = (chosen: string[]) => `${DECLARATIONS}${chosen.join("\n")}`;
  const code = OUT + programOf(lines);
  const faulty = quote(code, compileWithTsc(code).errorLines);
  const valid = lines.filter((line) => !faulty.includes(line));
  expect(valid.length).toBeGreaterThan(80);
  await expectSameRun(programOf(valid));
});
