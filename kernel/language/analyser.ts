import ts from "typescript";
import { BoundSource, type FileFinder } from "./bound-source";
import { typeErrorsOf } from "./compiler/internals";
import type { ParsedSource } from "./compiler/parsed-source";
import { type Limits, withinLimits } from "./compiler/limits";
import type { Workspace } from "./compiler/workspace";
import { advised } from "./diagnostics/advice";
import { Mistake } from "./diagnostics/mistake";
import { Review } from "./diagnostics/review";
import { error } from "./lowering/site-errors";
import { syntaxErrorsIn } from "./diagnostics/syntax-errors";
import { Follower } from "./lowering/follower";
import { type LooseSize, NATIVE, type Plan, samePlan } from "./lowering/plan";
import { Planner } from "./lowering/planner";
import type { Scope } from "./scope";

/** Most code settles in one round. Each callback whose result feeds an operator, each rejection, and each variable that a loop resizes may add one. */
const MOST_ROUNDS = 32;
const CAREFUL_ROUNDS = 8;

/** What is known so far of one source, by the position of each site. */
interface Draft {
  readonly parsed: ParsedSource;
  readonly plans: Plan[];
  /** The sites that TypeScript turned down. Their plans are final. */
  readonly rejected: Set<number>;
  /** The sizes that TypeScript could not match, and that are left to run time. */
  readonly loose: Map<number, readonly LooseSize[]>;
}

/**
 * Checks sources. How a site is lowered depends on its operands' types, which depend on how other sites are lowered, so
 * each round first plans the sites in the order written, lowering each before anything asks for its type, and then
 * checks a fresh parse under those plans. A source is done when that parse would be planned the same way.
 */
export class Analyser {
  private readonly settled = new WeakMap<ts.TypeChecker, WeakSet<BoundSource>>();

  constructor(
    private readonly workspace: Workspace,
    private readonly limits: Limits,
  ) {}

  /** Checks sources that may import one another. Those that others need should come first. */
  analyse(group: readonly ParsedSource[], scope: Scope, findFile: FileFinder): BoundSource[] {
    for (const parsed of group) this.workspace.include(parsed);
    // Reading declaration files is not the cell's fault, so it is done before the clock starts.
    void this.workspace.checker;
    const drafts = group.map((parsed): Draft => ({ parsed, plans: [], rejected: new Set(), loose: new Map() }));
    const size = group.reduce((total, { nodes }) => total + nodes.length, 0);
    const outcome = withinLimits(this.workspace, this.limits, size, (token) =>
      this.converge(drafts, scope, findFile, token),
    );
    if (typeof outcome !== "string") return outcome;
    return group.map((parsed) => this.abandoned(parsed, scope, findFile, outcome));
  }

  /** The checker, ready for questions about `source`. */
  checkerFor(source: BoundSource): ts.TypeChecker {
    this.workspace.augmentWith(source.augmenting.map(({ file }) => file));
    this.settle(source.dependencies);
    return this.workspace.checker;
  }

  private converge(drafts: Draft[], scope: Scope, findFile: FileFinder, token: ts.CancellationToken): BoundSource[] {
    for (let round = 1; ; round++) {
      token.throwIfCancellationRequested();
      let sources = this.bind(drafts, scope, findFile);
      if (sources.some(({ lowering }) => lowering.sites.length > 0)) {
        sources.forEach((source, k) => this.replan(source, drafts[k], true));
        sources = this.bind(drafts, scope, findFile);
      }
      const { checker } = this.workspace;
      // Checking comes before any question of ours, so that ordinary code is checked in the order that tsc takes.
      const errors = sources.map(({ file }) => typeErrorsOf(checker, file, token));
      if (errors.flat().length > 0 && this.workspace.includeNodeTypes()) continue;
      const isLast = round === MOST_ROUNDS;
      const isUnsettled = !isLast && sources.filter((source, k) => this.replan(source, drafts[k], false)).length > 0;
      // Plans that go round in a circle may settle once the variables in them are wider.
      if (isUnsettled && round < MOST_ROUNDS / 2) continue;
      const followers = sources.map(({ lowering, before }) => new Follower(checker, lowering, before, true));
      if (!isLast && followers.filter((follower, k) => widen(follower, sources[k], drafts[k])).length > 0) continue;
      if (isUnsettled) continue;
      const reviews = sources.map((source, k) => new Review(checker, source, errors[k]));
      if (!isLast && reviews.some((review, k) => loosen(review, sources[k], drafts[k]))) continue;
      // Later rejections may only follow from the first, whose type is about to become `any`.
      const count = round < CAREFUL_ROUNDS ? 1 : Infinity;
      if (!isLast && reviews.some((review, k) => reject(review, sources[k], drafts[k], count))) continue;
      sources.forEach((source, k) => {
        // After a syntax error, the parser's guesses give rise to errors of type.
        const syntaxErrors = syntaxErrorsIn(source.file).map((found) =>
          advised(new Mistake(checker, source, scope, found)),
        );
        source.diagnostics = syntaxErrors.length > 0 ? syntaxErrors : reviews[k].diagnostics(scope);
        source.after = followers[k].aftermath(source.declared.keys());
      });
      return sources;
    }
  }

  private bind(drafts: readonly Draft[], scope: Scope, findFile: FileFinder): BoundSource[] {
    const sources = drafts.map(({ parsed }) => new BoundSource(this.workspace, parsed, scope));
    for (const source of sources)
      source.link((path) => sources.find(({ parsed }) => parsed.path === path) ?? findFile(path));
    const imported = sources.flatMap((source) => [...source.imported.values()]).flatMap(({ augmenting }) => augmenting);
    const all = [...scope.augmenting, ...imported, ...sources.filter(({ parsed }) => parsed.augments)];
    // A cell that is run again replaces its own blocks.
    const augmenting = [...new Map(all.map((source) => [source.augmentationText, source])).values()];
    this.workspace.augmentWith(augmenting.map(({ file }) => file));
    sources.forEach((source, k) => {
      source.augmenting = augmenting;
      source.lowering.sites.forEach((site, position) => {
        const plan = drafts[k].plans[position] ?? NATIVE;
        if (!samePlan(plan, NATIVE)) source.lowering.apply(site, plan);
      });
    });
    this.settle(sources.flatMap(({ dependencies }) => dependencies).filter((source) => !sources.includes(source)));
    return sources;
  }

  /** Plans every site again, and tells whether any plan changed. */
  private replan({ lowering, before }: BoundSource, draft: Draft, applies: boolean): boolean {
    const { checker } = this.workspace;
    const planner = new Planner(checker, lowering);
    const follower = new Follower(checker, lowering, before, false);
    let changed = false;
    lowering.sites.forEach((site, position) => {
      if (draft.rejected.has(position)) return;
      const plan = withLooseSizes(follower.amend(site, planner.plan(site)), draft.loose.get(position));
      if (samePlan(plan, lowering.planOf(site))) return;
      changed = true;
      draft.plans[position] = plan;
      if (applies) lowering.apply(site, plan);
    });
    return changed;
  }

  /** Has a new checker work out earlier cells' types oldest first, where on demand it would recurse through them all. */
  private settle(sources: readonly BoundSource[]): void {
    const { checker } = this.workspace;
    const seen = this.settled.get(checker) ?? new WeakSet();
    this.settled.set(checker, seen);
    const pending = sources.map((source) => ({ source, isReady: false }));
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { source, isReady } = next;
      if (isReady) for (const { symbol } of source.declared.values()) checker.getTypeOfSymbol(symbol);
      if (isReady || seen.has(source)) continue;
      seen.add(source);
      pending.push({ source, isReady: true }, ...source.dependencies.map((source) => ({ source, isReady: false })));
    }
  }

  /** Stands for a source that could not be checked. */
  private abandoned(parsed: ParsedSource, scope: Scope, findFile: FileFinder, reason: string): BoundSource {
    const source = new BoundSource(this.workspace, parsed, scope);
    source.link(findFile);
    source.isAbandoned = true;
    source.augmenting = scope.augmenting;
    const start = parsed.file.getStart();
    source.diagnostics = [error("TypeError", { start, end: parsed.file.getLineEndOfPosition(start) }, reason)];
    return source;
  }
}

function withLooseSizes(plan: Plan, loose: readonly LooseSize[] | undefined): Plan {
  return loose && ["native", "unsized", "left", "right"].includes(plan.form) ? { ...plan, loose } : plan;
}

/** Lets what loops and functions assign flow back to earlier sites, and tells whether any has changed. */
function widen(follower: Follower, { lowering }: BoundSource, draft: Draft): boolean {
  let changed = false;
  lowering.sites.forEach((site, position) => {
    const plan = lowering.planOf(site);
    const wider = ["use", "call", "read"].includes(site.kind) ? follower.amend(site, plan) : plan;
    if (samePlan(plan, wider)) return;
    changed = true;
    draft.plans[position] = wider;
  });
  return changed;
}

/** Gives another try to the sites that may have been turned down only for their sizes, and tells whether there were any. */
function loosen({ rejected }: Review, { lowering }: BoundSource, draft: Draft): boolean {
  const before = draft.loose.size;
  for (const [site, { loose }] of rejected) {
    const position = lowering.sites.indexOf(site);
    if (loose && !draft.loose.has(position)) draft.loose.set(position, loose);
  }
  return draft.loose.size > before;
}

/** Gives the first `count` of the sites that TypeScript turned down their final plans, and tells whether there were any. */
function reject({ rejected }: Review, { lowering }: BoundSource, draft: Draft, count: number): boolean {
  for (const [site, { error }] of [...rejected].slice(0, count)) {
    const position = lowering.sites.indexOf(site);
    draft.plans[position] = { form: "opaque", error };
    draft.rejected.add(position);
  }
  return rejected.size > 0;
}
