import ts from "typescript";
import { isDotted, OPERATORS } from "../../../src/core/protocol";
import { diagnose, type Operand, type Problem } from "../../../src/rules";
import { stretchedShape } from "../../../src/rules/broadcasting";
import { assignable } from "../../../src/rules/indexing";
import { operandText } from "../../../src/rules/wording";
import type { CellDiagnostic } from "../../../wire/editor";
import { isRange, noteOf } from "../compiler/notation";
import { isPlainAssignment, isNothing, withoutParentheses, withParentheses } from "../compiler/tree";
import { missingMethodError, rangeError, ruleError } from "./site-errors";
import { sizeConflict } from "./size-conflicts";
import {
  arrayTypeOf,
  constraintOf,
  isComplexType,
  isLibrarySymbol,
  libraryOperationOf,
  sizeArgumentOf,
  sparseRowOf,
  unionMembers,
} from "../types/library";
import { isAll, OperandDescriber, type Scrutiny } from "../types/operands";
import { casesOf, isAny, isComparison, isOverloading, operatorMethod } from "../types/overloading";
import { signaturesFor } from "../types/signatures";
import { planBranches } from "./branches";
import { planCall } from "./call-planner";
import { sizesOfLargeLiteral } from "./long-code";
import type { Lowering } from "./lowering";
import { dispatchOfPlan, failed, type Form, NATIVE, OPAQUE, type Plan, WIDENED } from "./plan";
import { withResultSizes } from "./result-sizes";
import { bareTarget, isEmptyArray, isIndexing, type Site } from "./sites";

const DYNAMIC: Plan = { form: "dynamic" };
/** The name under which an operator has its rule. */
const methodOfOperator = (operator: string): string | undefined =>
  isDotted(operator) ? operator : (OPERATORS as Readonly<Record<string, string | undefined>>)[operator];

/** Chooses each site's plan from the types of its operands. A site that plain TypeScript handles is left as written. */
export class Planner {
  private readonly describer: OperandDescriber;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly lowering: Lowering,
    scrutiny?: Scrutiny,
  ) {
    this.describer = new OperandDescriber(checker, scrutiny);
  }

  plan(site: Site): Plan {
    if (site.kind === "use" || site.kind === "choice") return NATIVE;
    const operands = this.lowering.operandsOf(site);
    if (site.kind === "variable") return this.planVariable(operands[0]);
    if (site.kind === "literal") return this.planLiteral(site);
    const plan =
      site.kind === "call"
        ? planCall(this.checker, this.describer, site, operands)
        : isIndexing(site)
          ? this.planIndexing(site, operands)
          : this.planOperator(site, operands);
    const overflow = plan.form === "left" && this.outgrowsTarget(site, operands);
    if (overflow) return failed(ruleError(site, overflow, operands, true));
    const sized = withResultSizes(this.checker, this.describer, site, operands, plan);
    return plan.form === "left" && this.stepsIntegers(site, operands) ? { ...sized, isFree: true } : sized;
  }

  /** `A[:, :1] .+= row` stretches beyond what it is to be stored in. */
  private outgrowsTarget(site: Site, operands: readonly ts.Expression[]): Problem | undefined {
    if (!isDotted(site.operator) || !this.updatesElements(site)) return undefined;
    const [target, step] = operands.map((operand) => this.describer.ofExpression(operand));
    const shape = stretchedShape(target, step);
    return shape && assignable(target, { kind: "matrix", shape }, 1, `a part that is ${operandText(target)}`);
  }

  private updatesElements(site: Site): boolean {
    return site.kind === "compound" && this.lowering.siteOf(bareTarget(site.operands[0]))?.kind === "update";
  }

  /** `counts[1:] += 1` makes `f64`, which is stored if it is whole, as for one element. */
  private stepsIntegers(site: Site, [target, step]: readonly ts.Expression[]): boolean {
    if (!this.updatesElements(site)) return false;
    const isInteger = arrayTypeOf(this.checker, this.typeOf(target))?.dtype === "i32";
    return isInteger && isAll(constraintOf(this.checker, this.typeOf(step)), ts.TypeFlags.NumberLike);
  }

  /** Left alone, `[]` could hold nothing, `null` could stay only null, and `A.rows` would pass for 3 after `n--`. */
  private planVariable(initializer: ts.Expression): Plan {
    const bare = withoutParentheses(initializer);
    if (isEmptyArray(bare)) return { form: "widened", to: "any[]" };
    if (isNothing(bare)) return WIDENED;
    const isRead = ts.isIdentifier(bare) || ts.isPropertyAccessExpression(bare) || ts.isElementAccessExpression(bare);
    return isRead && sizeArgumentOf(this.checker, this.typeOf(bare)) ? { form: "widened", to: "number" } : NATIVE;
  }

  private planLiteral(site: Site & { kind: "literal" }): Plan {
    const { parent } = this.lowering.current(site.node);
    const sizes = sizesOfLargeLiteral(site.node)!;
    const callee = this.lowering.siteOf(parent)?.operands[0];
    const isBuilder = callee && libraryOperationOf(this.checker, callee) === (sizes.length === 1 ? "vector" : "matrix");
    return isBuilder ? { form: "summary", sizes } : NATIVE;
  }

  private planOperator(site: Site, operands: readonly ts.Expression[]): Plan {
    const isSpecial = (operand: ts.Expression): boolean => {
      const type = this.isNativeArithmetic(operand) ? undefined : this.typeOf(operand);
      return type !== undefined && (isAny(type) || isOverloading(this.checker, type));
    };
    if (!operands.some(isSpecial)) return NATIVE;
    const types = operands.map((operand) => this.typeOf(operand));
    if (isDotted(site.operator) && this.keepsPlainMeaning(site, types)) {
      const operator = site.operator.slice(1);
      return { ...this.planOperator({ ...site, operator }, operands), operator };
    }
    if (types.some(isAny)) return this.planWithAny(site, types);
    const allCases = types.map((type) => casesOf(this.checker, type));
    return this.planCases(site, operands, allCases, (cases) => this.operatorForm(site.operator, cases));
  }

  /** `1./q` is valid TypeScript, so where `q` is of a user's class, its plain method comes first. */
  private keepsPlainMeaning(site: Site, types: readonly ts.Type[]): boolean {
    if (!ts.isBinaryExpression(site.node) || noteOf(site.node.operatorToken) !== "after number") return false;
    return types.some((type, k) =>
      casesOf(this.checker, type).some((member) => {
        const method = operatorMethod(this.checker, member, (k === 0 ? "" : "r") + site.operator.slice(1));
        return method !== undefined && !isLibrarySymbol(method);
      }),
    );
  }

  /** Spares a long sum from being typed again at each of its terms. */
  private isNativeArithmetic(operand: ts.Expression): boolean {
    const site = this.lowering.siteOf(withoutParentheses(operand));
    return site?.kind === "binary" && this.lowering.planOf(site).form === "native";
  }

  private planWithAny(site: Site, types: readonly ts.Type[]): Plan {
    const method = operatorMethod(this.checker, constraintOf(this.checker, types[0]), site.operator);
    if (method && this.checker.getTypeOfSymbol(method).getCallSignatures().length === 1 && !isLibrarySymbol(method)) {
      return { form: "left" };
    }
    if (types.some((type) => isOverloading(this.checker, type))) return OPAQUE;
    const joinsText = site.operator === "+" && types.some((type) => isAll(type, ts.TypeFlags.StringLike));
    return joinsText || site.kind === "compound" || this.isStoredAsPlain(site) ? DYNAMIC : WIDENED;
  }

  /** Whether the result goes straight into a variable whose declared type has no operators. */
  private isStoredAsPlain(site: Site): boolean {
    const value = withParentheses(this.lowering.current(site.node as ts.Expression));
    const { parent } = value;
    const declared = ts.isVariableDeclaration(parent) && parent.type;
    const target = declared || (isPlainAssignment(parent) && parent.right === value && parent.left);
    const type = target && constraintOf(this.checker, this.checker.getTypeAtLocation(target));
    return !!type && !(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) && !isOverloading(this.checker, type);
  }

  private planIndexing(site: Site, operands: readonly ts.Expression[]): Plan {
    const type = this.typeOf(operands[0]);
    const indices = operands.slice(1, site.kind === "store" ? -1 : undefined);
    if (isAny(type)) {
      if (indices.length > 1 || this.picksSeveral(indices[0])) return OPAQUE;
      return ts.isStringLiteralLike(indices[0]) ? NATIVE : DYNAMIC;
    }
    // `v[v == 1]` has its error at the `==`.
    if (indices.some((index) => this.comparesArrayWithNumber(index))) return OPAQUE;
    const range = indices.find(isRange);
    const takesNoRange = (receiver: ts.Type): boolean => this.indexingForm(site, receiver, indices) === "native";
    const plain = range && casesOf(this.checker, type).find(takesNoRange);
    if (plain) return failed(rangeError(this.checker, range, plain));
    if (!isOverloading(this.checker, type)) return this.picksAnyField(type, indices[0]) ? OPAQUE : NATIVE;
    return this.planCases(site, operands, [casesOf(this.checker, type)], ([receiver]) =>
      this.indexingForm(site, receiver, indices),
    );
  }

  private comparesArrayWithNumber(index: ts.Expression): boolean {
    if (!ts.isBinaryExpression(index) || !/^[=!]==?$/.test(ts.tokenToString(index.operatorToken.kind) ?? ""))
      return false;
    const types = [index.left, index.right].map((side) => this.typeOf(side));
    return (
      types.some((type) => arrayTypeOf(this.checker, type)) &&
      types.some(({ flags }) => flags & ts.TypeFlags.NumberLike)
    );
  }

  /** Whether the index may be a range, a list or a mask, which TypeScript takes for no index at all. */
  private picksSeveral(index: ts.Expression): boolean {
    if (isRange(index) || ts.isArrayLiteralExpression(index)) return true;
    return unionMembers(constraintOf(this.checker, this.typeOf(index))).some(
      (member) => member.flags & ts.TypeFlags.Object || arrayTypeOf(this.checker, member),
    );
  }

  /** In `p[key] -= g[key]` the two sides match, though each is a union of all the record's arrays to TypeScript. */
  private picksAnyField(record: ts.Type, key: ts.Expression): boolean {
    const keys = unionMembers(constraintOf(this.checker, this.typeOf(key)));
    const fields = keys.flatMap((name) => (name.isStringLiteral() && record.getProperty(name.value)) || []);
    const types = new Set(fields.map((field) => this.checker.getTypeOfSymbol(field)));
    return (
      fields.length === keys.length && types.size > 1 && [...types].some((type) => arrayTypeOf(this.checker, type))
    );
  }

  /** @param formOf Gives `undefined` where a method is needed and there is none. */
  private planCases(
    site: Site,
    operands: readonly ts.Expression[],
    allCases: readonly ts.Type[][],
    formOf: (cases: readonly ts.Type[]) => Form | undefined,
  ): Plan {
    const plan = planBranches(this.checker, allCases, (cases) => {
      const form = formOf(cases);
      const method = this.isLibraryOperation(form, cases) ? methodOfOperator(site.operator) : undefined;
      const describe = (operand: ts.Expression, k: number): Operand => this.describer.ofExpression(operand, cases[k]);
      const problem = method && diagnose(`.${method}`, operands.map(describe));
      if (problem) return ruleError(site, problem, operands, true);
      if (!form) return missingMethodError(this.checker, site, cases);
      return (form === "native" ? undefined : this.conflictInMethod(site, form, cases, operands)) ?? form;
    });
    return dispatchOfPlan(plan) === "native" ? NATIVE : plan;
  }

  private conflictInMethod(
    site: Site,
    form: Form,
    cases: readonly ts.Type[],
    operands: readonly ts.Expression[],
  ): CellDiagnostic | undefined {
    const [owner, name, rest] =
      form === "left" ? [cases[0], site.operator, operands.slice(1)] : [cases[1], `r${site.operator}`, [operands[0]]];
    const method = operatorMethod(this.checker, owner, name);
    if (!method || isLibrarySymbol(method)) return undefined;
    return sizeConflict(
      this.checker,
      signaturesFor(this.checker, this.checker.getTypeOfSymbol(method), rest.length),
      rest,
    );
  }

  private isLibraryOperation(form: Form | undefined, cases: readonly ts.Type[]): boolean {
    const isArray = (type: ts.Type): boolean => !!(arrayTypeOf(this.checker, type) ?? sparseRowOf(this.checker, type));
    const owner = form && cases[form === "left" ? 0 : 1];
    return form !== "native" && cases.some(isArray) && (!owner || isArray(owner) || isComplexType(this.checker, owner));
  }

  private operatorForm(operator: string, cases: readonly ts.Type[]): Form | undefined {
    const [left, right] = cases;
    const joinsText = operator === "+" && cases.some((type) => isAll(type, ts.TypeFlags.StringLike));
    // Beside a string, a library value turns into text.
    const methodOf = (type: ts.Type | undefined, name: string): ts.Symbol | undefined => {
      const method = type && operatorMethod(this.checker, type, name);
      return joinsText && isLibrarySymbol(method) ? undefined : method;
    };
    const [direct, reflected] = [methodOf(left, operator), methodOf(right, `r${operator}`)];
    if (direct && !(reflected && this.rank(right, reflected) > this.rank(left, direct))) return "left";
    if (reflected) return "right";
    const overloading = cases.filter((type) => isOverloading(this.checker, type));

    const converts = (type: ts.Type): boolean =>
      joinsText || ((isComparison(operator) || operator === "u-") && hasOwnValueOf(this.checker, type));
    return overloading.every(converts) ? "native" : undefined;
  }

  /** A library type defers to a right operand that ranks above it: a scalar to an array, and any to a user's class. */
  private rank(type: ts.Type, method: ts.Symbol): number {
    if (!isLibrarySymbol(method)) return 3;
    return isComplexType(this.checker, type) ? 0 : arrayTypeOf(this.checker, type) ? 1 : 2;
  }

  private indexingForm(site: Site, receiver: ts.Type, indices: readonly ts.Expression[]): Form | undefined {
    const [getter, setter] = ["[]", "[]="].map((name) => operatorMethod(this.checker, receiver, name));
    if (!(getter ?? setter) || (indices.length === 1 && this.namesProperty(receiver, indices[0]))) return "native";
    const isSupported = (site.kind === "store" || getter) && (site.kind === "read" || setter);
    return isSupported ? "left" : undefined;
  }

  /** `A["rows"]` and `A[Symbol.iterator]` are property accesses, whatever the indexer takes. */
  private namesProperty(receiver: ts.Type, index: ts.Expression): boolean {
    const key = constraintOf(this.checker, this.typeOf(index));
    if (isAll(key, ts.TypeFlags.ESSymbolLike)) return true;
    if (!isAll(key, ts.TypeFlags.StringLike)) return false;
    const names = key.isUnion() ? key.types : [key];
    const exists = (name: ts.Type): boolean => name.isStringLiteral() && receiver.getProperty(name.value) !== undefined;
    return names.every(exists);
  }

  private typeOf(expression: ts.Expression): ts.Type {
    return this.checker.getTypeAtLocation(expression);
  }
}

function hasOwnValueOf(checker: ts.TypeChecker, type: ts.Type): boolean {
  return checker.getPropertiesOfType(type).some((member) => member.name === "valueOf");
}
