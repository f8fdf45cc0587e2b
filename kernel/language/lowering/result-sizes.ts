/** The sizes of selections and broadcasts. Their signatures say `number`, since only the rules can work them out. */
import ts from "typescript";
import { BROADCASTING_FUNCTIONS, isDotted } from "../../../src/core/protocol";
import { stretchedShape } from "../../../src/rules/broadcasting";
import { selectedShape } from "../../../src/rules/indexing";
import { arrayTypeOf, libraryOperationOf } from "../types/library";
import { makeArrayType } from "../types/loose";
import type { OperandDescriber } from "../types/operands";
import { isAny } from "../types/overloading";
import type { Plan, ResultSize } from "./plan";
import type { Site } from "./sites";

/** The plan, with what is known of its result's sizes. */
export function withResultSizes(
  checker: ts.TypeChecker,
  describer: OperandDescriber,
  site: Site,
  operands: readonly ts.Expression[],
  plan: Plan,
): Plan {
  const isSelection = (site.kind === "read" || site.kind === "update") && plan.form === "left";
  const isBroadcast =
    site.kind === "call"
      ? plan.form === "native" && BROADCASTING_FUNCTIONS.has(libraryOperationOf(checker, operands[0]) ?? "")
      : isDotted(site.operator) && plan.form === "left";
  if ((!isSelection && !isBroadcast) || ts.isOptionalChain(site.node)) return plan;
  const first = site.kind === "call" ? 1 : 0;
  const types = operands.map((operand) => checker.getTypeAtLocation(operand));
  if (site.kind !== "call" && !arrayTypeOf(checker, types[0])) return plan;
  // An untyped index may be a number, a list or a mask.
  if (isSelection && types.some(isAny)) return { ...plan, resultSizes: "any" };
  const described = operands.slice(first).map((operand) => describer.ofExpression(operand));
  const isOneMatrix = described.filter(({ shape }) => shape).length < 2;
  if (isBroadcast && isOneMatrix) return plan;
  const shape = isSelection ? selectedShape(described[0], ...described.slice(1)) : stretchedShape(...described);
  if (!shape?.length || (isSelection && shape.every((extent) => extent === undefined))) return plan;
  const sizes = shape.map((extent): ResultSize => {
    if (typeof extent !== "string") return typeof extent === "number" ? extent : null;
    const operand = types.findIndex((type) => arrayTypeOf(checker, type)?.shape.includes(extent));
    return operand < 0 ? null : { operand, axis: arrayTypeOf(checker, types[operand])!.shape.indexOf(extent) };
  });
  return { ...plan, resultSizes: sizes };
}

/** The type of `result`, with these sizes in place of its own. */
export function resizedType(
  checker: ts.TypeChecker,
  result: ts.Expression,
  sizes: NonNullable<Plan["resultSizes"]>,
  operands: readonly ts.Expression[],
): ts.Type {
  if (sizes === "any") return checker.getAnyType();
  const type = checker.getTypeAtLocation(result);
  const array = arrayTypeOf(checker, type);
  if (array?.sizes.length !== sizes.length) return type;
  const typeOf = (size: ResultSize): ts.Type | undefined =>
    typeof size === "number"
      ? checker.getNumberLiteralType(size)
      : (size ?? undefined) &&
        arrayTypeOf(checker, checker.getTypeAtLocation(operands[size!.operand]))?.sizes[size!.axis];
  const known = sizes.map((size) => typeOf(size) ?? checker.getNumberType());
  return makeArrayType(checker, { ...array, sizes: known });
}
