import ts from "typescript";
import type { CellDiagnostic } from "../../wire/editor";
import { augmentationsOf, bindModule, declaredSymbol, parseModule, tablesOf, wordsOf } from "./compiler/internals";
import { COMPILER_OPTIONS } from "./compiler/options";
import type { ParsedSource } from "./compiler/parsed-source";
import { nodesOf } from "./compiler/tree";
import type { Link, Workspace } from "./compiler/workspace";
import { type Aftermath, NO_AFTERMATH } from "./lowering/follower";
import { Lowering } from "./lowering/lowering";
import { isReassignable } from "./lowering/writes";
import type { Holding } from "./types/held";
import { type Binding, bindingOf, type Scope, visibleBehind } from "./scope";

/** The user's files, by path. */
export type FileFinder = (path: string) => BoundSource | undefined;

/**
 * One parse of a cell or file, as the checker sees it. The names that it inherits are the earlier cells' own symbols,
 * put into its top-level table, so their types carry over exactly and are never written out or read back.
 */
export class BoundSource {
  readonly file: ts.SourceFile;
  /** The nodes as parsed, each at the same position as its twin in `parsed.nodes`. */
  readonly nodes: readonly ts.Node[];
  readonly lowering: Lowering;
  readonly declared = new Map<string, Binding>();
  readonly inherited = new Map<string, readonly Binding[]>();
  /** What earlier cells left in the variables and fields that it names. */
  readonly before: ReadonlyMap<string, Holding>;
  /** What it leaves in them. */
  after: Aftermath = NO_AFTERMATH;
  /** The local files that it imports, by specifier. */
  readonly imported = new Map<string, BoundSource>();
  /** The sources whose `declare global` and `declare module` blocks hold in it, perhaps itself among them. */
  augmenting: readonly BoundSource[] = [];
  diagnostics: readonly CellDiagnostic[] = [];
  /** Whether checking was given up. Nothing may then be asked about its types. */
  isAbandoned = false;

  constructor(
    private readonly workspace: Workspace,
    readonly parsed: ParsedSource,
    scope: Scope,
  ) {
    this.file = parseModule(parsed.path, parsed.file.text);
    this.nodes = nodesOf(this.file);
    bindModule(this.file, COMPILER_OPTIONS);
    for (const symbol of tablesOf(this.file).locals.values()) {
      this.declared.set(symbol.name, bindingOf(declaredSymbol(symbol), this));
    }
    for (const word of wordsOf(this.file)) this.inherit(word, scope);
    this.before = scope.holdingsOf(wordsOf(this.file));
    const isFollowed = (place: string): boolean => this.before.has(place) || this.inheritsVariable(place);
    this.lowering = new Lowering(workspace, this.file, this.nodes, isFollowed);
  }

  /** The sources whose types its own depend on. */
  get dependencies(): BoundSource[] {
    const cells = [...this.inherited.values()].flat().flatMap((binding) => binding.source ?? []);
    return [...cells, ...this.imported.values()];
  }

  /** The text of its `declare global` and `declare module` blocks. */
  get augmentationText(): string {
    return augmentationsOf(this.file)
      .map((name) => name.parent.getText())
      .join("\n");
  }

  /** Connects its imports. */
  link(findFile: FileFinder): void {
    const links = new Map<string, Link>();
    for (const { specifier, resolved, localPath } of this.parsed.imports) {
      const local = localPath === undefined ? undefined : findFile(localPath);
      if (local) this.imported.set(specifier.text, local);
      if (resolved) links.set(specifier.text, { resolved, file: local?.file });
    }
    this.workspace.admit(this.file, this.nodes.length, links);
  }

  /** Whether checking `parsed` in `scope` would come to the same as this. */
  isCurrent(parsed: ParsedSource, scope: Scope, findFile: FileFinder): boolean {
    const sameImports = (): boolean =>
      parsed.imports.every(
        ({ specifier, resolved, localPath }, k) =>
          resolved?.resolvedFileName === this.parsed.imports[k].resolved?.resolvedFileName &&
          (localPath === undefined || findFile(localPath) === this.imported.get(specifier.text)),
      );
    const sameBindings = (word: string): boolean => {
      const [now, then] = [this.visible(word, scope), this.inherited.get(word) ?? []];
      return now.length === then.length && now.every((binding, k) => binding === then[k]);
    };
    return (
      parsed.file.text === this.file.text &&
      sameImports() &&
      JSON.stringify([...scope.holdingsOf(wordsOf(this.file))]) === JSON.stringify([...this.before]) &&
      [...wordsOf(this.file)].every(sameBindings) &&
      scope.augmenting.every(
        (source) => this.augmenting.includes(source) || source.augmentationText === this.augmentationText,
      )
    );
  }

  private inheritsVariable(name: string): boolean {
    const declaration = this.inherited.get(name)?.find(({ isValue }) => isValue)?.symbol.valueDeclaration;
    return declaration !== undefined && isReassignable(declaration);
  }

  private visible(name: string, scope: Scope): readonly Binding[] {
    const own = this.declared.get(name);
    return own ? visibleBehind([own], scope.lookUp(name)) : scope.lookUp(name);
  }

  private inherit(name: string, scope: Scope): void {
    const bindings = this.visible(name, scope);
    if (bindings.length === 0) return;
    const key = ts.escapeLeadingUnderscores(name);
    const { locals, exports } = tablesOf(this.file);
    const free = [locals, exports].filter((table) => !table.has(key));
    bindings.forEach(({ symbol }, k) => free[k]?.set(key, symbol));
    this.inherited.set(name, bindings);
  }
}
