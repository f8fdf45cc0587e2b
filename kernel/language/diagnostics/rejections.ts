/** Explains why TypeScript turned down a lowered operator or a call of the library, where no rule saw it coming. */
import ts from "typescript";
import { diagnose, type Problem } from "../../../src/rules";
import { DENSE_HINT } from "../../../src/rules/wording";
import type { CellDiagnostic } from "../../../wire/editor";
import { calleeName, spanOf } from "../compiler/tree";
import type { Lowering } from "../lowering/lowering";
import type { LooseSize } from "../lowering/plan";
import { Planner } from "../lowering/planner";
import { isIndexing, type Site, valuesOf } from "../lowering/sites";
import {
  arrayTypeOf,
  isComputedSize,
  isLibrarySymbol,
  libraryOperationOf,
  sparseRowOf,
  unionMembers,
} from "../types/library";
import { OperandDescriber, type Scrutiny } from "../types/operands";
import { isNullish } from "../types/overloading";
import { signaturesFor } from "../types/signatures";
import { typeText, widenedText } from "../types/type-text";
import { asReported, Code, type ErrorLocator, is, spanOfError } from "./compiler-errors";
import { mismatchError } from "./mismatch";
import { explainOverloads, mismatchesWith } from "./overloads";
import { error, markOf, operandTypeText, symbolOf, textHint } from "../lowering/site-errors";

export interface Rejection {
  readonly error?: CellDiagnostic;
  readonly loose?: readonly LooseSize[];
}

export class Rejections {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly lowering: Lowering,
    private readonly locator: ErrorLocator,
  ) {}

  /** The site that the diagnostic rejects, if it is one whose errors are ours to word. */
  siteOf(diagnostic: ts.Diagnostic): Site | undefined {
    const { start, end } = spanOfError(diagnostic);
    const isLowered = (site: Site): boolean => ["left", "right", "split"].includes(this.lowering.planOf(site).form);
    const marked = this.lowering.sites.find(
      (site) => site.mark.end === end && isLowered(site) && markOf(site).start === start,
    );
    if (marked) return marked;
    const call = this.locator.callOf(diagnostic);
    if (!call) return undefined;
    const site = this.lowering.siteOf(call);
    if (site?.kind === "call") return libraryOperationOf(this.checker, call.expression) ? site : undefined;
    return this.lowering.sites.find((other) => isLowered(other) && isCallOf(other, call));
  }

  /** The user's mistake, or else the sizes that may well fit at run time though TypeScript could not match them. */
  explain(site: Site, diagnostic: ts.Diagnostic): Rejection {
    const operands = this.lowering.operandsOf(site);
    const found = this.absentValue(site, operands) ?? this.brokenRule(site, "objects");
    if (found) return { error: found };
    const loose = is(diagnostic, Code.argumentCount) ? [] : this.undecidedSizes(valuesOf(site, operands));
    if (loose.length > 0) return { loose };
    const fault = this.brokenRule(site, "unions") ?? this.explainOtherwise(site, operands, diagnostic);
    const hasSparseRow = operands.some((operand) => sparseRowOf(this.checker, this.checker.getTypeAtLocation(operand)));
    const needsHint = hasSparseRow && !is(diagnostic, Code.argumentCount) && !fault.message.endsWith(DENSE_HINT);
    return { error: needsHint ? { ...fault, message: fault.message + DENSE_HINT } : fault };
  }

  private brokenRule(site: Site, scrutiny: Scrutiny): CellDiagnostic | undefined {
    const plan = new Planner(this.checker, this.lowering, scrutiny).plan(site);
    return plan.form === "opaque" ? plan.error : undefined;
  }

  private explainOtherwise(site: Site, operands: readonly ts.Expression[], diagnostic: ts.Diagnostic): CellDiagnostic {
    if (site.kind !== "call") return this.explainOperator(site, operands, diagnostic);
    if (is(diagnostic, Code.noOverload)) return explainOverloads(this.checker, site.node, diagnostic);
    const argument = this.locator.nodeOf(diagnostic) as ts.Expression;
    const expected = is(diagnostic, Code.notAssignable) && this.checker.getContextualType(argument);
    return (expected && mismatchError(this.checker, argument, expected)) || asReported(diagnostic);
  }

  /** The result of `A[i, j] *= x` does not fit where it came from. */
  private explainStore(site: Site, store: ts.CallExpression | ts.NewExpression): CellDiagnostic {
    const operands = [(store.expression as ts.PropertyAccessExpression).expression, ...store.arguments!];
    const problem = this.storeProblem(store);
    const [holder, value] = [operands[0], operands.at(-1)!].map((operand) =>
      widenedText(this.checker, this.checker.getTypeAtLocation(operand)),
    );
    return error(problem?.name ?? "TypeError", markOf(site), problem?.message ?? `Cannot store ${value} in ${holder}.`);
  }

  /** The call that writes a compound assignment's result back into an array, if a rule forbids it. */
  private libraryStoreOf(site: Site): ts.CallExpression | undefined {
    const lowered = this.lowering.current(site.node as ts.Expression);
    const store = ts.isCallExpression(lowered) ? lowered.arguments.at(-1)! : lowered;
    const isStore = ts.isCallExpression(store) && libraryOperationOf(this.checker, store.expression) === ".[]=";
    return isStore && this.storeProblem(store) ? store : undefined;
  }

  private storeProblem(store: ts.CallExpression | ts.NewExpression): Problem | undefined {
    const operands = [(store.expression as ts.PropertyAccessExpression).expression, ...store.arguments!];
    const described = operands.map((operand) => new OperandDescriber(this.checker, "objects").ofExpression(operand));
    return described[0].shape ? diagnose(".set", described) : undefined;
  }

  /** Sizes that are computed from type parameters, and unions such as `2 | 3` beside `3 | 4`. */
  private undecidedSizes(values: readonly ts.Expression[]): LooseSize[] {
    const sizes = values.flatMap((value, operand) =>
      (arrayTypeOf(this.checker, this.checker.getTypeAtLocation(value))?.sizes ?? []).map((size, axis) => ({
        size,
        place: { operand, axis },
      })),
    );
    const overlap = (a: ts.Type, b: ts.Type): boolean =>
      a !== b && a.isUnion() && b.isUnion() && a.types.some((member) => b.types.includes(member));
    return sizes
      .filter(({ size }) => isComputedSize(size) || sizes.some((other) => overlap(size, other.size)))
      .map(({ place }) => place);
  }

  private absentValue(site: Site, operands: readonly ts.Expression[]): CellDiagnostic | undefined {
    for (const operand of site.kind === "call" ? [] : operands) {
      const members = unionMembers(this.checker.getTypeAtLocation(operand));
      const absent = members.length > 1 && members.find(isNullish);
      if (!absent) continue;
      const subject = operand.getWidth() > 30 ? "This value" : `'${operand.getText()}'`;
      return error("TypeError", spanOf(operand), `${subject} is possibly '${typeText(this.checker, absent)}'.`);
    }
    return undefined;
  }

  private explainOperator(site: Site, operands: readonly ts.Expression[], diagnostic: ts.Diagnostic): CellDiagnostic {
    const { checker } = this;
    const names = operands.map((operand) => operandTypeText(checker, operand));
    const store = site.kind === "compound" ? this.libraryStoreOf(site) : undefined;
    if (store) return this.explainStore(site, store);
    const opening = isIndexing(site)
      ? indexingFailure(site, names)
      : `Operator ${symbolOf(site)} is not defined for ${names.join(" and ")}`;
    const call = this.lowering.planOf(site).form === "split" ? undefined : this.locator.callOf(diagnostic);
    const callee = call && checker.getTypeAtLocation(call.expression);
    const method = call && (calleeName(call) as ts.Identifier).text;
    if (call && site.kind === "compound" && method === "[]=") return this.explainStore(site, call);
    if (!call?.arguments || !callee || isLibrarySymbol(checker.getSymbolAtLocation(call.expression))) {
      return error("TypeError", markOf(site), `${opening}.${textHint(site, opening)}`);
    }
    const signatures = signaturesFor(checker, callee, call.arguments.length);
    const inferred = signatures.length === 1 ? [checker.getResolvedSignature(call) ?? signatures[0]] : signatures;
    const [mismatch, ...others] = mismatchesWith(checker, inferred, call.arguments);
    if (mismatch && others.length === 0) return mismatch;
    const takes = callee.getCallSignatures().map((signature) => parametersText(checker, signature));
    const reason = takes.length <= 3 ? `: the "${method}" method takes ${[...new Set(takes)].join(" or ")}` : "";
    return error(mismatch?.name ?? "TypeError", markOf(site), `${opening}${reason}.${textHint(site, opening)}`);
  }
}

/** A lowered call's method name stands where the operator does. */
function isCallOf(site: Site, { expression }: ts.CallExpression | ts.NewExpression): boolean {
  return ts.isPropertyAccessExpression(expression) && expression.name.pos === site.mark.pos;
}

function indexingFailure(site: Site, [receiver, ...rest]: readonly string[]): string {
  if (site.kind !== "store") return `Cannot index ${receiver} with [${rest.join(", ")}]`;
  return `Cannot store ${rest.at(-1)} in ${receiver} at [${rest.slice(0, -1).join(", ")}]`;
}

function parametersText(checker: ts.TypeChecker, { parameters }: ts.Signature): string {
  const types = parameters.map((parameter) => typeText(checker, checker.getTypeOfSymbol(parameter)));
  return types.length === 1 ? types[0] : `(${types.join(", ")})`;
}
