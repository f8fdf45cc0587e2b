import type ts from "typescript";
import type { CellDiagnostic, Span } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import type { Site } from "../lowering/sites";
import type { Scope } from "../scope";
import { fitsAfterAll } from "../types/generic-dtypes";
import { Code, ErrorLocator, is, spanOfError, valueBlamedAt } from "./compiler-errors";
import { applyDirectives } from "./directives";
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
    const misuses = source.nodes.flatMap((node) => finder.at(node) ?? []);
    const rewording = new Rewording(checker, source, scope, this.locator);
    const reworded = this.remaining
      .filter((diagnostic) => !this.isSaidOtherwise(diagnostic, misuses))
      .flatMap((diagnostic) => rewording.of(diagnostic) ?? []);
    const rejected = [...this.rejected.values()].flatMap(({ error }) => error ?? []);
    const all = [...planned, ...rejected, ...misuses, ...reworded];
    // The target of a compound assignment is checked twice.
    const distinct = new Map(all.map((found) => [`${found.start} ${found.end} ${found.message}`, found]));
    return applyDirectives(source.file, [...distinct.values()])
      .sort((a, b) => Number(a.severity === "warning") - Number(b.severity === "warning") || a.start - b.start)
      .slice(0, MOST_ERRORS);
  }

  private isFalseAlarm(diagnostic: ts.Diagnostic): boolean {
    const node = is(diagnostic, Code.notAssignable) ? this.locator.nodeOf(diagnostic) : undefined;
    const value = node && valueBlamedAt(node);
    const expected = value && this.checker.getContextualType(value);
    return !!expected && fitsAfterAll(this.checker, this.checker.getTypeAtLocation(value), expected);
  }

  private isSaidOtherwise(diagnostic: ts.Diagnostic, misuses: readonly Span[]): boolean {
    if (is(diagnostic, Code.usedBeforeAssignment)) {
      return this.remaining.some((other) => other.start === diagnostic.start && is(other, Code.usedBeforeDeclaration));
    }
    const { start, end } = spanOfError(diagnostic);
    return is(diagnostic, Code.noOverlap) && misuses.some((misuse) => misuse.start >= start && misuse.end <= end);
  }
}
