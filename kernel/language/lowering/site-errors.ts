/** The errors that planning a site can find. */
import ts from "typescript";
import type { Problem } from "../../../src/rules";
import { DENSE_HINT } from "../../../src/rules/wording";
import type { CellDiagnostic, Fix, Span } from "../../../wire/editor";
import { parseModule } from "../compiler/internals";
import { isRange } from "../compiler/notation";
import { spanOf } from "../compiler/tree";
import { isIndexing, type Site } from "./sites";
import { arrayTypeOf, isComplexType, isLibrarySymbol, isSparseType } from "../types/library";
import { isOverloading } from "../types/overloading";
import { widenedText } from "../types/type-text";

const POWER_HINT = " For a power, use **.";
const TEXT_HINT = " To put it in text, use a template such as `${value}`.";

export const error = (name: string, span: Span, message: string): CellDiagnostic => ({
  severity: "error",
  name,
  message,
  start: span.start,
  end: span.end,
});

export const warning = (span: Span, message: string): CellDiagnostic => ({
  ...error("Warning", span, message),
  severity: "warning",
});

/** The operator, the brackets or the function's name, without the white space and comments before it. */
export function markOf(site: Site): Span {
  const { text } = site.node.getSourceFile();
  const scanner = ts.createScanner(ts.ScriptTarget.ESNext, true, undefined, text, undefined, site.mark.pos);
  scanner.scan();
  return { start: scanner.getTokenStart(), end: site.mark.end };
}

/** The operator as it is written. */
export function symbolOf(site: Site): string {
  return isIndexing(site) ? "[]" : site.operator.replace("u-", "-") + (site.kind === "compound" ? "=" : "");
}

/** An operand's type. A range is shown as it is written. */
export function operandTypeText(checker: ts.TypeChecker, operand: ts.Expression): string {
  return isRange(operand) ? operand.getText() : widenedText(checker, checker.getTypeAtLocation(operand));
}

/** Advice for `"x = " + x`. */
export function textHint(site: Site, message: string): string {
  return site.operator === "+" && /\bstring\b/.test(message) ? TEXT_HINT : "";
}

/** Places a problem from the rule table: on the operator, or on the index or argument at fault. */
export function ruleError(
  site: Site,
  problem: Problem,
  operands: readonly ts.Expression[],
  hasReceiver: boolean,
): CellDiagnostic {
  const isPower = site.operator === "^" && ts.isNumericLiteral(operands[1]);
  const isOperator = site.kind !== "call" && !isIndexing(site);
  const culprit = isOperator || (hasReceiver && problem.operand === 0) ? undefined : operands[problem.operand];
  const found = error(
    problem.name,
    culprit ? spanOf(culprit) : markOf(site),
    problem.message + (isPower ? POWER_HINT : ""),
  );
  const { orient } = problem;
  if (orient && !(site.kind === "compound" && orient.operand === 0)) {
    const [fix, ...otherFixes] = orient.members.map((member) => withMember(operands[orient.operand], member));
    return { ...found, fix, otherFixes };
  }
  const isTarget = site.kind === "compound" && problem.transpose === 0;
  if (problem.transpose === undefined || isTarget) return found;
  return { ...found, fix: transposition(operands[problem.transpose]) };
}

/** The edit that transposes an operand. */
export function transposition(operand: ts.Expression): Fix {
  if (ts.isPropertyAccessExpression(operand) && operand.name.text === "T") {
    return { ...spanOf(operand), title: "Remove .T", text: operand.expression.getText() };
  }
  const fix = withMember(operand, "T");
  return fix.text.length > 30 ? { ...fix, title: "Transpose with .T" } : fix;
}

/** The edit that puts a member after an operand. */
function withMember(operand: ts.Expression, member: string): Fix {
  const written = operand.getText();
  const text = `${bindsTightly(written) ? written : `(${written})`}.${member}`;
  return { ...spanOf(operand), title: text.length > 30 ? `Add .${member}` : `Change to ${text}`, text };
}

/** Decided from the text, since an operator that has been lowered looks like a call. */
function bindsTightly(expression: string): boolean {
  const [statement] = parseModule("", `(${expression})`).statements;
  const inner = ((statement as ts.ExpressionStatement).expression as ts.ParenthesizedExpression).expression;
  return ts.isLeftHandSideExpression(inner);
}

/** A range on a value that has no indexer. */
export function rangeError(checker: ts.TypeChecker, range: ts.Expression, receiver: ts.Type): CellDiagnostic {
  const advice = checker.getApparentType(receiver).getProperty("slice")
    ? "Use slice(start, stop)."
    : 'It needs a vector, a matrix, a table or a class with a "[]" method.';
  return error("TypeError", spanOf(range), `Cannot take a range of ${widenedText(checker, receiver)}. ${advice}`);
}

/** An operand has operator methods, but not the one that this site needs. */
export function missingMethodError(checker: ts.TypeChecker, site: Site, cases: readonly ts.Type[]): CellDiagnostic {
  const names = cases.map((type) => widenedText(checker, type));
  if (isIndexing(site)) {
    const [action, method] = cases[0].getProperty("[]") ? ["written", "[]="] : ["read", "[]"];
    const message = `An element of ${names[0]} cannot be ${action}: it has no "${method}" method.`;
    return error("TypeError", markOf(site), message);
  }
  const opening = `Operator ${symbolOf(site)} is not defined for ${names.join(" and ")}.`;
  return error("TypeError", markOf(site), opening + remedy(checker, site, cases, names));
}

function remedy(checker: ts.TypeChecker, site: Site, cases: readonly ts.Type[], names: readonly string[]): string {
  const own = cases.findIndex((type) => isOverloading(checker, type) && !isLibrarySymbol(type.getSymbol()));
  if (own >= 0) return ` Give ${names[own]} a method named "${own === 1 ? "r" : ""}${site.operator}".`;
  if (site.operator === "^") return POWER_HINT;
  if (cases.some((type) => isSparseType(checker, type))) return DENSE_HINT;
  if (cases.some((type) => arrayTypeOf(checker, type))) return " Use map to apply it to each element.";
  return cases.some((type) => isComplexType(checker, type)) ? " Use abs(z), z.re or z.im for a real number." : "";
}
