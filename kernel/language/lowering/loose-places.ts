/**
 * A field, a list or a record keeps its sizes until it is given others, and has `number` for them from then on. So has
 * the result of a function that uses a name which has been declared again.
 */
import ts from "typescript";
import type { Holding } from "../types/held";
import { unionMembers } from "../types/library";
import { arraysOf, loosened, withLooseResult } from "../types/loose";
import type { Lowering } from "./lowering";
import type { Plan } from "./plan";
import type { Site } from "./sites";
import { fieldOf, placeOf, type Reference } from "./writes";
import type { Written } from "./written";

/** As in `const v = o?.v`, `o?.v ?? w` and `o?.v!`. */
function isTakenAsValue({ parent }: ts.Node): boolean {
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.QuestionQuestionToken;
  return ts.isVariableDeclaration(parent) || (ts.isNonNullExpression(parent) && !ts.isOptionalChain(parent));
}

export class LoosePlaces {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly lowering: Lowering,
    private readonly written: Written,
    private readonly before: ReadonlyMap<string, Holding>,
    private readonly looksAhead: boolean,
  ) {}

  has(node: Reference): boolean {
    const symbol = this.written.symbolOf(node);
    const declaration = symbol?.valueDeclaration;
    const isForeign = declaration !== undefined && !this.lowering.declares(declaration);
    if (symbol && isForeign && this.before.get(placeOf(node))?.isOutdated) {
      const type = this.checker.getTypeOfSymbol(symbol);
      return withLooseResult(this.checker, type) !== type || (!ts.isIdentifier(node) && this.mayLoosen(node));
    }
    if (!symbol || !declaration || !this.written.isInferred(node, declaration)) return false;
    const isInherited = ts.isPropertyAccessExpression(node) || isForeign;
    const hasChanged =
      (isInherited && this.before.get(placeOf(node))?.isLoose) ||
      (this.looksAhead && this.written.changesSizesOf(node)) ||
      this.hasField(fieldOf(declaration));
    return hasChanged && this.mayLoosen(node);
  }

  /** `log["states"]` is `log.states`. */
  planFieldByKey(site: Site, plan: Plan): Plan {
    const { resultSizes } = this.lowering.planOf(site);
    if (resultSizes) return { ...plan, resultSizes };
    const keys = unionMembers(this.checker.getTypeAtLocation(this.lowering.operandsOf(site)[1]));
    const isLoose = keys.some((key) => key.isStringLiteral() && this.hasField(`.${key.value}`));
    if (!isLoose || !this.mayLoosen(site.node)) return plan;
    const [array, ...others] = arraysOf(this.checker, this.checker.getTypeAtLocation(site.node)) ?? [];
    return { ...plan, resultSizes: array && others.length === 0 ? array.sizes.map(() => null) : "any" };
  }

  /** A test of a retyped expression narrows nothing, so a union is left alone where it may be tested. */
  private mayLoosen(node: ts.Node): boolean {
    const type = this.checker.getTypeAtLocation(node);
    const mayBeNarrowed = type.isUnion() && !arraysOf(this.checker, type) && !isTakenAsValue(node);
    return !mayBeNarrowed && loosened(this.checker, type) !== type;
  }

  hasField(place: string): boolean {
    return !!this.before.get(place)?.isLoose || (this.looksAhead && this.written.changesSizesOfField(place));
  }
}
