import ts from "typescript";
import type { CellDiagnostic, Span } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import type { Site } from "../lowering/sites";
import { isAboutSizes, isRuledOutByTest } from "../lowering/size-tests";
import { sizeArgumentOf } from "../types/library";
import { loosened } from "../types/loose";
import { isAll } from "../types/operands";
import type { Scope } from "../scope";
import { fitsAfterAll } from "../types/generic-dtypes";
import { Code, ErrorLocator, is, spanOfError, valueBlamedAt } from "./compiler-errors";
import { advised } from "./advice";
import { Mistake } from "./mistake";
import { applyDirectives } from "./directives";
import { LostWrites } from "./lost-writes";
import { Misuses } from "./misuses";
import { type Rejection, Rejections } from "./rejections";
import { Rewording } from "./rewording";

/** More errors than this in one cell help nobody, and each takes time to word. */
const MOST_ERRORS = 100;

/** Turns what TypeScript said of a lowered source into what the user is told. */
export class Review {
  /** The sites that TypeScript turned down, inner ones first. */
  readonly rejected = new Map<Site, Rejection>();
  private readonly remaining: ts.Diagnostic[] = [];
  private readonly locator: ErrorLocator;

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly source: BoundSource,
    errors: readonly ts.Diagnostic[],
  ) {
    this.locator = new ErrorLocator(source.file);
    if (errors.length === 0) return;
    const rejections = new Rejections(checker, source.lowering, this.locator);
    const causes = new Map<Site, ts.Diagnostic>();
    for (const diagnostic of errors.filter((found) => !this.isFalseAlarm(found))) {
      const site = rejections.siteOf(diagnostic);
      if (!site) this.remaining.push(diagnostic);
      else if (!causes.has(site)) causes.set(site, diagnostic);
    }
    for (const site of source.lowering.sites) {
      const cause = causes.get(site);
      if (cause) this.rejected.set(site, rejections.explain(site, cause));
    }
  }

  diagnostics(scope: Scope): CellDiagnostic[] {
    const { checker, source } = this;
    const planned = source.lowering.sites.flatMap((site) => {
      const plan = source.lowering.planOf(site);
      return (plan.form === "opaque" && plan.error) || [];
    });
    const finder = new Misuses(checker, source.lowering);
    const writes = new LostWrites(checker, source);
    const misuses = [
      ...source.nodes.flatMap((node) => finder.at(node) ?? []),
      ...source.lowering.sites.flatMap((site) => writes.at(site) ?? []),
    ];
    const rewording = new Rewording(checker, source, scope, this.locator);
    const causes = new Map<CellDiagnostic, ts.Diagnostic>();
    for (const diagnostic of this.remaining.filter((each) => !this.isSaidOtherwise(each, misuses))) {
      const reworded = rewording.of(diagnostic);
      if (reworded) causes.set(reworded, diagnostic);
    }
    const rejected = [...this.rejected.values()].flatMap(({ error }) => error ?? []);
    const all = [...planned, ...rejected, ...misuses, ...causes.keys()].filter((found) => !this.isRuledOut(found));
    // The target of a compound assignment is checked twice.
    const distinct = new Map(all.map((found) => [`${found.start} ${found.end} ${found.message}`, found]));
    const shown = applyDirectives(source.file, [...distinct.values()])
      .sort((a, b) => Number(a.severity === "warning") - Number(b.severity === "warning") || a.start - b.start)
      .slice(0, MOST_ERRORS);
    return withoutEchoes(shown.map((found) => advised(new Mistake(checker, source, scope, found, causes.get(found)))));
  }

  private isRuledOut(found: CellDiagnostic): boolean {
    const { lowering, nodes } = this.source;
    if (!isAboutSizes(found)) return false;
    const node = nodes.find(({ pos, end }) => pos <= found.start && found.end <= end);
    return node !== undefined && isRuledOutByTest(this.checker, lowering, node, found);
  }

  private isFalseAlarm(diagnostic: ts.Diagnostic): boolean {
    if (is(diagnostic, Code.noOverlap)) return this.comparesSizes(this.locator.nodeOf(diagnostic));
    const node = is(diagnostic, Code.notAssignable) ? this.locator.nodeOf(diagnostic) : undefined;
    const value = node && valueBlamedAt(node);
    const expected = value && this.checker.getContextualType(value);
    if (!expected) return false;
    const { checker } = this;
    const actual = checker.getTypeAtLocation(value);
    // An item of a list of several shapes may well be the one that fits.
    const mayFit = actual.isUnion() && actual.types.some((member) => checker.isTypeAssignableTo(member, expected));
    return (
      (mayFit && checker.isTypeAssignableTo(loosened(checker, actual), expected)) ||
      fitsAfterAll(checker, actual, expected)
    );
  }

  /** A test of a size is in order even where its outcome is known. */
  private comparesSizes(node: ts.Node | undefined): boolean {
    const sides = node && ts.isBinaryExpression(node) ? [node.left, node.right] : [];
    const types = sides.map((side) => this.checker.getTypeAtLocation(side));
    return (
      types.some((type) => sizeArgumentOf(this.checker, type)) &&
      types.every((type) => isAll(type, ts.TypeFlags.NumberLike))
    );
  }

  private isSaidOtherwise(diagnostic: ts.Diagnostic, misuses: readonly Span[]): boolean {
    if (is(diagnostic, Code.usedBeforeAssignment)) {
      return this.remaining.some((other) => other.start === diagnostic.start && is(other, Code.usedBeforeDeclaration));
    }
    const { start, end } = spanOfError(diagnostic);
    return is(diagnostic, Code.noOverlap) && misuses.some((misuse) => misuse.start >= start && misuse.end <= end);
  }
}

/** A name that is missing is reported once, if one fix declares it. */
function withoutEchoes(errors: readonly CellDiagnostic[]): CellDiagnostic[] {
  const declaring = errors.filter(({ fix }) => fix?.text.startsWith("let "));
  return errors.filter((error) => {
    const [, name] = /^Cannot find name '([^']*)'/.exec(error.message) ?? [];
    const declares = ({ fix }: CellDiagnostic): boolean =>
      fix!.text
        .split("=")[0]
        .split(/[\s,:{}]+/)
        .includes(name);
    return declaring.includes(error) || !declaring.some(declares);
  });
}
