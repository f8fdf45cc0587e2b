import ts from "typescript";
import type { BoundSource } from "./bound-source";
import { nodesOf } from "./compiler/tree";
import type { Holding } from "./types/held";

/** What a name stands for. */
export interface Binding {
  readonly symbol: ts.Symbol;
  readonly isValue: boolean;
  readonly isType: boolean;
  /** The cell that declares it; none for the library. */
  readonly source?: BoundSource;
}

/** The cells of a document: those that have been checked, from the top, and the code of the rest. */
export interface Notebook {
  readonly cells: readonly BoundSource[];
  readonly below: readonly string[];
}

export const NO_CELLS: Notebook = { cells: [], below: [] };

type Meaning = Pick<Binding, "isValue" | "isType">;

/** An import hides both meanings of a name, whatever it turns out to be. */
export function bindingOf(symbol: ts.Symbol, source?: BoundSource): Binding {
  const { Alias, Namespace, Type, Value } = ts.SymbolFlags;
  const isValue = (symbol.flags & (Value | Alias)) !== 0;
  return { symbol, isValue, isType: (symbol.flags & (Type | Namespace | Alias)) !== 0, source };
}

/** Those of `bindings`, newest first, that `newer` leaves visible: a value does not hide a type, nor a type a value. */
export function visibleBehind(newer: readonly Meaning[], bindings: readonly Binding[]): Binding[] {
  const visible: Binding[] = [];
  for (const binding of bindings) {
    const hiding = [...newer, ...visible];
    const shows = (meaning: keyof Meaning): boolean => binding[meaning] && !hiding.some((other) => other[meaning]);
    if (shows("isValue") || shows("isType")) visible.push(binding);
  }
  return visible;
}

export function valueIn(bindings: readonly (Binding | undefined)[]): Binding | undefined {
  return bindings.find((binding) => binding?.isValue);
}

const OUTDATED: Holding = { isOutdated: true };
const namesInDeclarations = new WeakMap<ts.Node, readonly string[]>();
const membersInSources = new WeakMap<BoundSource, readonly Member[]>();

/** A method, or a field of a class: code that runs later, and reads names as they are then. */
interface Member {
  readonly place: string;
  readonly declaration: ts.Node;
  readonly source: BoundSource;
}

/** The names that a function or a member uses, if it leaves its result's type to be inferred. */
function namesIn(declaration: ts.Node | undefined): readonly string[] {
  if (!declaration || (declaration as ts.VariableDeclaration).type) return [];
  const isHolder = ts.isVariableDeclaration(declaration) || ts.isPropertyAssignment(declaration);
  const code = isHolder ? declaration.initializer : declaration;
  if (!code || !(ts.isFunctionLike(code) || ts.isPropertyDeclaration(code)) || code.type) return [];
  const names = namesInDeclarations.get(code) ?? [
    ...new Set(nodesOf(code).flatMap((node) => (ts.isIdentifier(node) ? node.text : []))),
  ];
  namesInDeclarations.set(code, names);
  return names;
}

function membersOf(source: BoundSource): readonly Member[] {
  const members =
    membersInSources.get(source) ??
    nodesOf(source.file)
      .flatMap((node): readonly ts.NamedDeclaration[] =>
        ts.isClassLike(node) ? node.members : ts.isObjectLiteralExpression(node) ? node.properties : [],
      )
      .filter((declaration) => declaration.name && ts.isMemberName(declaration.name) && namesIn(declaration).length > 0)
      .map((declaration) => ({ place: `.${(declaration.name as ts.MemberName).text}`, declaration, source }));
  membersInSources.set(source, members);
  return members;
}

/** The names that a cell inherits: from the cells before it, and behind those from the library. */
export class Scope {
  private readonly bindings = new Map<string, readonly Binding[]>();
  /** By a variable's name, or by a field's after a dot. */
  private readonly holdings = new Map<string, Holding | undefined>();
  private readonly members = new Map<string, Member[]>();
  private augmentations: readonly BoundSource[];

  constructor(private readonly outer?: Scope) {
    this.augmentations = outer?.augmenting ?? [];
  }

  static ofLibrary(exported: ReadonlyMap<string, ts.Symbol>): Scope {
    const scope = new Scope();
    for (const [name, symbol] of exported) scope.bindings.set(name, [bindingOf(symbol)]);
    return scope;
  }

  /** The sources whose `declare global` and `declare module` blocks hold here. */
  get augmenting(): readonly BoundSource[] {
    return this.augmentations;
  }

  /** At most a value and a type, the newer first. */
  lookUp(name: string): readonly Binding[] {
    const own = this.bindings.get(name);
    const outer = this.outer?.lookUp(name) ?? [];
    return own ? [...own, ...visibleBehind(own, outer)] : outer;
  }

  names(): string[] {
    return [...new Set([...this.bindings.keys(), ...(this.outer?.names() ?? [])])];
  }

  /** What is known of the variables and fields that have these names. */
  holdingsOf(words: Iterable<string>): Map<string, Holding> {
    const found = new Map<string, Holding>();
    for (const word of words) {
      for (const place of [word, `.${word}`]) {
        const holding = this.holdingOf(place) ?? (this.isOutdated(place, new Set()) ? OUTDATED : undefined);
        if (holding) found.set(place, holding);
      }
    }
    return found;
  }

  /** Adds a cell's declarations, apart from the names in `unset`, and what it has assigned. */
  declare(source: BoundSource, unset: readonly string[] = [], hasFailed: boolean = false): void {
    if (source.isAbandoned) return;
    for (const [place, holding] of hasFailed ? source.after.ifFailed : source.after.ifFinished) {
      if (!unset.includes(place)) this.holdings.set(place, holding);
    }
    for (const [name, binding] of source.declared) {
      if (!unset.includes(name))
        this.bindings.set(name, visibleBehind([], [binding, ...(this.bindings.get(name) ?? [])]));
    }
    for (const member of membersOf(source)) {
      this.members.set(member.place, [member, ...(this.members.get(member.place) ?? [])]);
    }
    this.augmentations = source.augmenting;
  }

  /** Whether a function, or any member of that name, uses a name that has since been declared again. */
  private isOutdated(place: string, seen: Set<string>): boolean {
    if (seen.has(place)) return false;
    seen.add(place);
    const { symbol, source } = valueIn(this.lookUp(place)) ?? {};
    const users = source ? [{ declaration: symbol!.valueDeclaration, source }] : this.membersAt(place);
    return users.some(({ declaration, source }) =>
      namesIn(declaration).some((used) => {
        const then = valueIn([source.declared.get(used), ...(source.inherited.get(used) ?? [])]);
        const isReplaced = then?.source && valueIn(this.lookUp(used))?.symbol !== then.symbol;
        return isReplaced || (then?.source && this.isOutdated(used, seen)) || this.isOutdated(`.${used}`, seen);
      }),
    );
  }

  private membersAt(place: string): readonly Member[] {
    return [...(this.members.get(place) ?? []), ...(this.outer?.membersAt(place) ?? [])];
  }

  private holdingOf(place: string): Holding | undefined {
    return this.holdings.has(place) ? this.holdings.get(place) : this.outer?.holdingOf(place);
  }
}
