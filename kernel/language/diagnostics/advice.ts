/** The table of advice: what to write instead, where an error alone leaves someone from NumPy or MATLAB guessing. */
import ts from "typescript";
import { DENSE_HINT } from "../../../src/rules/wording";
import type { CellDiagnostic } from "../../../wire/editor";
import { arrayTypeOf, isComplexType, isSparseType } from "../types/library";
import { isAll } from "../types/operands";
import { Code } from "./compiler-errors";
import * as habits from "./habits";
import { inPlace } from "./lost-writes";
import { type Advice, changeTo, type Mistake, operandSource } from "./mistake";

type Adviser = (mistake: Mistake) => Advice | undefined;
/** The text of a call in our terms, from the text of its arguments; `undefined` if they do not settle it. */
type Rewrite = (given: readonly string[], kind: string | undefined) => string | false | undefined;

const ofArray =
  (member: string): Rewrite =>
  ([array, ...rest], kind) =>
    kind && rest.length === 0 && `${array}.${member}`;
const renamed =
  (name: string): Rewrite =>
  (given) =>
    `${name}(${given.join(", ")})`;

/** `size(A, 1)` is left out, since it is the rows in MATLAB and the columns in NumPy. */
const SIZE_ALONG = new Map([
  ["", "shape"],
  ["0", "rows"],
  ["2", "cols"],
]);

/** Functions and constants of other languages. A rewrite is offered only where it means exactly the same. */
const NAMES: Readonly<Record<string, readonly [advice: string, rewrite?: Rewrite | string] | undefined>> = {
  size: [
    "Use A.shape, A.rows or A.cols, or A.size for the number of elements.",
    ([array, axis = ""], kind) => kind && SIZE_ALONG.has(axis) && `${array}.${SIZE_ALONG.get(axis)}`,
  ],
  shape: ["Use A.shape.", ofArray("shape")],
  numel: ["Use A.size.", ofArray("size")],
  len: [
    "Use size, rows or cols, or a plain array's length.",
    (given, kind) => ofArray(kind === "vector" ? "size" : "rows")(given, kind),
  ],
  length: [
    "Use size, rows or cols, or a plain array's length.",
    (given, kind) => kind === "vector" && ofArray("size")(given, kind),
  ],
  transpose: ["The transpose is written A.T.", ofArray("T")],
  ctranspose: ["The conjugate transpose is written A.H.", ofArray("H")],
  conj: ["Use z.conj().", ofArray("conj()")],
  real: ["Use A.real(), or z.re for a number.", ofArray("real()")],
  imag: ["Use A.imag(), or z.im for a number.", ofArray("imag()")],
  reshape: ["Use A.reshape(rows, cols), which reads and fills row by row."],
  identity: ["Use eye(n).", renamed("eye")],
  array: [
    "Use vector([…]) or matrix([[…]]).",
    ([list, ...rest]) =>
      rest.length === 0 && list?.startsWith("[") && `${/^\[\s*\[/.test(list) ? "matrix" : "vector"}(${list})`,
  ],
  matmul: ["The matrix product is written a * b.", ([a, b]) => b && `(${a} * ${b})`],
  chol: ["Use cholesky(A), which gives the lower factor."],
  range: ["Use arange(…), or count in a for loop."],
  print: ["Use console.log(…) or display(…).", renamed("console.log")],
  disp: ["Use console.log(…) or display(…).", renamed("display")],
  end: ["The last index is written -1, and a range to the end is left open, as in v[1:]."],
  np: ["The library needs no prefix: write zeros(3)."],
  pi: ["Use Math.PI.", "Math.PI"],
  PI: ["Use Math.PI.", "Math.PI"],
  True: ["Use true.", "true"],
  False: ["Use false.", "false"],
  None: ["Use null or undefined."],
};

/** What an array has in place of the members that it lacks. */
const MEMBERS: ReadonlyMap<string, string> = new Map([
  ["length", "size, rows or cols"],
  ["transpose", ".T"],
  ["t", ".T"],
  ["dot", "a * b"],
  ["matmul", "a * b"],
  ["inverse", "inv(A)"],
  ["clone", "copy()"],
  ["tolist", "toArray()"],
  ["forEach", "for…of"],
  ["push", "concat, vstack or hstack, since a shape never changes"],
  ...["reduce", "filter", "join", "indexOf", "includes"].map((name): [string, string] => [
    name,
    `toArray().${name}(…)`,
  ]),
]);

/** Advice on a syntax error, by the line's text before the parser's complaint and its text from there on. */
const notation =
  (before: RegExp, from: RegExp, hint: string): Adviser =>
  ({ code, error: { name, start } }) => {
    const [head, tail] = [
      code
        .slice(Math.max(0, start - 200), start)
        .split("\n")
        .at(-1)!,
      code.slice(start, start + 200).split("\n")[0],
    ];
    return name === "SyntaxError" && before.test(head) && from.test(tail) ? { hint } : undefined;
  };

/** Advice on one of TypeScript's errors, where the node passes a test. */
const on =
  (codes: readonly number[], applies: (mistake: Mistake) => unknown, hint: string): Adviser =>
  (mistake) =>
    mistake.is(codes) && applies(mistake) ? { hint } : undefined;

const isOnArray = (mistake: Mistake): unknown => mistake.arrayAt(mistake.node);

/** The first that has something to say is the one that is heard. Each has a case in the tests, which apply its fix. */
export const ADVICE: Readonly<Record<string, Adviser>> = {
  "A'": habits.prime,
  "v[a:b:c:d]": notation(/[\w$)\]]\[[^[\]:]*:[^[\]:]*:[^[\]:]*$/, /^:/, "A range is start:stop:step."),
  "A(1, :)": notation(
    /\w\((?:[^()[\]{}?]*,\s*)?$/,
    /^:/,
    "An index is written in brackets, and counts from 0, as in A[0, :].",
  ),
  "[1:3]": notation(
    /(?:=|\(|\[)[\w.\s+*-]*$/,
    /^:\s*[\w)-]/,
    "A range stands only in an index, as in v[1:3]. For a vector of numbers, use arange.",
  ),
  "A .^ 2": notation(/\.$/, /^\^/, "The power of each element is written .**."),
  "A .> 0": notation(/\.$/, /^(?:[<>%&|]|[=!]=)/, "Only +, -, *, / and ** take a dot. Write this one without it."),
  "A @ B": notation(/(?:)/, /^[\w.]*\s*@\s/, "The matrix product is written *."),
  "A \\ b": notation(/(?:)/, /^\\/, "To solve A * x = b, use solve(A, b)."),
  "2x": notation(/\d$/, /^\p{L}/u, "A product needs its *, and an imaginary number is complex(0, 1)."),
  "# comment": notation(/(?:^|\s)$/, /^#\s/, "A comment starts with //."),
  "{ a, b: 1 }": notation(/^\s*\{.*,\s*\w+\s*$/, /^:/, "To show an object, put it in parentheses."),
  "r.T * r": habits.rowTimesVector,
  "A - A.T": habits.ownTranspose,
  "{ axis: 1 }": habits.axisOption,
  "rand(3, 3, 3)": habits.thirdDimension,
  "zeros((2, 3))": habits.sizesInOneArgument,
  "[Q, R] = qr(A)": habits.resultsInOrder,
  "x = 5": habits.undeclared,
  "S = 0; S += M": habits.totalFromZero,
  "a real start": habits.realStart,
  "size(A)": foreignName,
  "A.det()": missingMember,
  "Math.sqrt(A)": withoutMath,
  "(a, b)": strayComma,
  "A(i, j)": on(Code.notCallable, isOnArray, "An element is written with brackets, as in A[i, j]."),
  "A.row(0) = v": on(
    Code.notAReference,
    isOnArray,
    "To write into a view, put [:] after it, or use its assign(…) or fill(…).",
  ),
  "const v; v += 1": updatedConstant,
  "[1, 2] * 2": on(
    Code.notArithmetic,
    hasListOfNumbers,
    "A plain array has no arithmetic. Make it a vector([…]) or a matrix([[…]]).",
  ),
  "new Matrix()": on(
    Code.privateConstructor,
    ({ node }) => /^new (Matrix|Vector)\b/.test(node.getText()),
    "Make one with matrix([[…]]), vector([…]) or zeros(…).",
  ),
};

/** The error with whatever advice there is for it. */
export function advised(mistake: Mistake): CellDiagnostic {
  const { error } = mistake;
  for (const adviser of Object.values(ADVICE)) {
    const advice = adviser(mistake);
    if (!advice) continue;
    const { start, end, severity, name } = error;
    const message = [advice.message ?? error.message, ...(advice.hint ? [advice.hint] : [])].join(" ");
    return { start, end, severity, name, message, ...(advice.fix && { fix: advice.fix }) };
  }
  return error;
}

/** The error for a name that another of the notebook's cells declares. `whereIs` finds such a cell. */
export function withDeclaringCell(
  error: CellDiagnostic,
  whereIs: (name: string) => string | undefined,
): CellDiagnostic {
  const [opening, name] = /^Cannot find name '([^']*)'\./.exec(error.message) ?? [];
  const place = name && whereIs(name);
  return place ? { ...error, message: `${opening} ${place}`, fix: undefined } : error;
}

function foreignName(mistake: Mistake): Advice | undefined {
  const { node, call } = mistake;
  const entry =
    mistake.is(Code.cannotFindName, Code.notCallable) &&
    ts.isIdentifier(node) &&
    Object.hasOwn(NAMES, node.text) &&
    NAMES[node.text];
  if (!entry || (ts.isPropertyAccessExpression(node.parent) && node.parent.name === node)) return undefined;
  const [hint, rewrite] = entry;
  const message = mistake.is(Code.notCallable)
    ? `'${node.getText()}' is not a function.`
    : `Cannot find name '${node.getText()}'.`;
  if (typeof rewrite === "string") return { message, hint, fix: changeTo(node, rewrite) };
  if (call?.expression !== node) return rewrite ? undefined : { message, hint };
  const kind = call.arguments.length > 0 ? mistake.arrayAt(call.arguments[0])?.kind : undefined;
  const text = rewrite?.(
    call.arguments.map((argument) => (mistake.arrayAt(argument) ? operandSource(argument) : argument.getText())),
    kind,
  );
  return { message, hint, fix: text ? changeTo(call, text) : undefined };
}

function missingMember(mistake: Mistake): Advice | undefined {
  const { parent } = mistake.node;
  if (!mistake.is(Code.noProperty) || !ts.isPropertyAccessExpression(parent)) return undefined;
  const isSparse = isSparseType(mistake.checker, mistake.typeOf(parent.expression));
  if (!isSparse && !mistake.arrayAt(parent.expression)) return undefined;
  const name = parent.name.text;
  const { parent: call } = parent;
  const isTransposing = name === "transpose" && ts.isCallExpression(call) && call.arguments.length === 0;
  if (isTransposing)
    return { hint: "Use .T.", fix: changeTo({ start: parent.name.getStart(), end: call.end }, "T", "Change to .T") };
  const other = MEMBERS.get(name) ?? (mistake.isLibraryName(name) && `the function ${name}(…)`);
  return other ? { hint: `Use ${other}.` } : isSparse ? { hint: DENSE_HINT.trim() } : undefined;
}

function updatedConstant(mistake: Mistake): Advice | undefined {
  const { node } = mistake;
  if (!mistake.is(Code.assignmentToConstant) || !ts.isBinaryExpression(node.parent)) return undefined;
  const symbol = mistake.checker.getSymbolAtLocation(mistake.source.nodes[mistake.source.parsed.nodes.indexOf(node)]);
  const isArray = symbol && arrayTypeOf(mistake.checker, mistake.checker.getTypeOfSymbol(symbol));
  const operator = node.parent.operatorToken.getText();
  if (!isArray || operator === "=") return undefined;
  return { hint: `To change its elements in place, write ${node.getText()}[:] ${operator} ….`, fix: inPlace(node) };
}

function withoutMath(mistake: Mistake): Advice | undefined {
  const { node, call } = mistake;
  const callee = mistake.is(Code.wrongArgument) && call?.expression;
  if (!callee || !ts.isPropertyAccessExpression(callee) || callee.expression.getText() !== "Math") return undefined;
  const name = callee.name.text;
  const isLibraryValue = mistake.arrayAt(node) ?? isComplexType(mistake.checker, mistake.typeOf(node));
  if (!isLibraryValue || !mistake.isLibraryName(name)) return undefined;
  const pairwise = call.arguments.length > 1 && /^(min|max)$/.test(name) ? `${name}imum` : name;
  // The library rounds halves to even, and Math.round upward.
  return { hint: `Use ${pairwise}(…), without Math.`, fix: name === "round" ? undefined : changeTo(callee, pairwise) };
}

/** TypeScript blames one operand of most operators, and the whole of a `+`. */
function hasListOfNumbers(mistake: Mistake): boolean {
  const { node, checker } = mistake;
  const elementOf = (type: ts.Type | undefined): ts.Type | undefined =>
    type && checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
  return (ts.isBinaryExpression(node) ? [node.left, node.right] : [node]).some((operand) => {
    const element = elementOf(mistake.typeOf(operand));
    return element !== undefined && isAll(elementOf(element) ?? element, ts.TypeFlags.NumberLike);
  });
}

function strayComma(mistake: Mistake): Advice | undefined {
  if (!mistake.is(Code.unusedComma)) return undefined;
  const parent = ts.findAncestor(mistake.node.parent, (node) => !ts.isBinaryExpression(node))!;
  if (ts.isElementAccessExpression(parent))
    return { hint: 'Only a matrix or a class with "[]" takes [i, j]; use [i][j].' };
  if (ts.isParenthesizedExpression(parent))
    return { hint: "There are no tuples in parentheses: write f(a, b) or [a, b]." };
  const isBareBlock = ts.isBlock(parent.parent) && ts.isSourceFile(parent.parent.parent);
  return isBareBlock ? { hint: "To show an object, put it in parentheses." } : undefined;
}
