import ts from "typescript";
import { diagnose, hasRule } from "../../../src/rules";
import type { CellDiagnostic } from "../../../wire/editor";
import { nodesOf } from "../compiler/tree";
import { ruleError } from "./site-errors";
import { sizeConflict } from "./size-conflicts";
import { arrayTypeOf, factorizedMatrixOf, libraryOperationOf } from "../types/library";
import type { OperandDescriber } from "../types/operands";
import { casesOf, isNullish } from "../types/overloading";
import { resultDependsOnAny, signaturesFor } from "../types/signatures";
import { isStaleSize } from "../types/sizes";
import { planBranches } from "./branches";
import { failed, NATIVE, OPAQUE, type Plan, WIDENED } from "./plan";
import type { CallSite } from "./sites";

/** A call stays as written, unless a rule forbids it or its arguments are beyond TypeScript's overload resolution. */
export function planCall(
  checker: ts.TypeChecker,
  describer: OperandDescriber,
  site: CallSite,
  [callee, ...rest]: readonly ts.Expression[],
): Plan {
  if (rest.some(ts.isSpreadElement)) return NATIVE;
  const operation = libraryOperationOf(checker, callee);
  const plan =
    operation && ts.isCallExpression(site.node)
      ? planByRule(checker, describer, site, operation, callee, rest)
      : NATIVE;
  if (plan.form !== "native") return plan;
  const signatures = signaturesFor(checker, checker.getTypeAtLocation(callee), rest.length);
  const conflict = site.node.typeArguments ? undefined : sizeConflict(checker, signatures, rest);
  if (conflict) return failed(conflict);
  if (operation && resultDependsOnAny(checker, signatures, rest)) return WIDENED;
  if (!signatures.some(({ typeParameters }) => typeParameters)) return NATIVE;
  const positions = rest.flatMap((argument, position) => (isStaleSize(checker, argument) ? [position] : []));
  return positions.length > 0 ? { form: "unsized", positions } : NATIVE;
}

function planByRule(
  checker: ts.TypeChecker,
  describer: OperandDescriber,
  site: CallSite,
  operation: string,
  callee: ts.Expression,
  rest: readonly ts.Expression[],
): Plan {
  const isMethod = operation.startsWith(".");
  const operands = isMethod ? [(callee as ts.PropertyAccessExpression).expression, ...rest] : rest;
  const cases = operands.map((operand) => arrayCasesOf(checker, operand));
  const factorized = operation === ".solve" && factorizedMatrixOf(checker, cases[0][0]);
  const misfit = factorized && diagnose("solve", [factorized, ...rest.map((side) => describer.ofExpression(side))]);
  if (misfit) return failed(ruleError(site, misfit, operands, true));
  if (isMethod && (ts.isOptionalChain(callee) || !cases[0].every((type) => arrayTypeOf(checker, type)))) return NATIVE;
  const judge = (combination: readonly ts.Type[]): "native" | CellDiagnostic => {
    if (!hasRule(operation)) return "native";
    const problem = diagnose(
      operation,
      operands.map((operand, k) => describer.ofExpression(operand, combination[k])),
    );
    return problem ? ruleError(site, problem, operands, isMethod) : "native";
  };
  const plan = planBranches(checker, cases, judge);
  if (plan.form !== "split") return plan;
  // Each branch has its own copy of the other arguments, and a function cannot be copied.
  const hasCallback = rest.some((argument) => nodesOf(argument).some(ts.isFunctionLike));
  if (hasCallback || site.node.typeArguments) return operation === ".map" || hasRule(operation) ? OPAQUE : NATIVE;
  return { ...plan, branches: plan.branches.map((branch) => ({ ...branch, form: isMethod ? "left" : "native" })) };
}

/** Only a union with arrays in it has several. A list or a callback is described by its syntax, and need not be typed. */
function arrayCasesOf(checker: ts.TypeChecker, operand: ts.Expression): ts.Type[] {
  if (ts.isArrayLiteralExpression(operand) || ts.isFunctionLike(operand)) return [checker.getUnknownType()];
  const type = checker.getTypeAtLocation(operand);
  const cases = casesOf(checker, type);
  const isSplit = cases.length > 1 && cases.some((member) => arrayTypeOf(checker, member)) && !cases.some(isNullish);
  return isSplit ? cases : [type];
}
