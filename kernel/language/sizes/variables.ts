/** What a cell's variables hold at each point of its control flow. */
import ts from "typescript";
import { numberOf, times } from "../../../src/rules/formula";
import { antecedentsOf, bodyOf, isLoop, isUnreachable, nameAssignedAt, runnerOf } from "../compiler/flow";
import { type FlowNode, flowNodeOf } from "../compiler/internals";
import { fieldOf, isReassignable, isTopLevel, type Write } from "../lowering/writes";
import { Written } from "../lowering/written";
import { arrayTypeOf, libraryOperationOf } from "../types/library";
import { loosened } from "../types/loose";
import type { Cell } from "./cell";
import { type ArrayFact, either, type Fact, FAILED, named, partOf, UNKNOWN, withType } from "./facts";

/** Its nodes are those of the checked tree, which the control flow refers to. */
interface Variable {
  readonly symbol: ts.Symbol;
  /** Absent if it is inherited. */
  readonly declared?: ts.Identifier;
  readonly isShared: boolean;
  readonly writes: ReadonlyMap<ts.Node, Write>;
  /** Whether a function may assign to it at any time. */
  readonly isVolatile: boolean;
  /** Whether a list or record that it holds may be written into. */
  readonly isFilled: boolean;
  /** What each loop has been found to leave as it was. */
  readonly keptBy: Map<FlowNode, Fact>;
  readonly values: Map<FlowNode | ts.Node, Fact>;
}

/** Facts outlast one inference, so a label has the same number in all. */
const versions = new WeakMap<FlowNode, number>();
let labelsSeen = 0;

export class Variables {
  private readonly variables = new Map<ts.Symbol, Variable>();
  private readonly written: Written;
  /** What was taken to hold at the top of a loop, before the loop's body was looked at. */
  private assumptions: [variable: Variable, loop: FlowNode, assumed: Fact][] = [];

  constructor(private readonly cell: Cell) {
    this.written = new Written(cell.checker, cell.source.lowering);
  }

  /** The value of a name in the parsed tree, be it read or declared there. */
  at(name: ts.Identifier): Fact {
    const node = this.cell.twin(name);
    const variable = this.variableOf(this.written.symbolOf(node));
    if (!variable) return UNKNOWN;
    const { declared, writes, symbol } = variable;
    const write = writes.get(node);
    if (node === declared || (write && write.value !== write.whole)) return this.assigned(variable, node);
    if (variable.isVolatile) return UNKNOWN;
    const isInFunction = runnerOf(node) !== (declared ? runnerOf(declared) : this.cell.source.file);
    const mayChange = isInFunction && variable.isShared && this.cell.surroundings.isChangedElsewhere(symbol.name);
    if (mayChange && isReassignable(symbol.valueDeclaration!)) return UNKNOWN;
    if (writes.size === 0) return this.first(variable);
    const point = flowNodeOf(node);
    return isInFunction || !point ? UNKNOWN : this.valueAt(variable, point);
  }

  /** What a top-level variable holds once the cell has run. */
  atEnd(symbol: ts.Symbol): Fact {
    const variable = this.variableOf(symbol);
    const end = flowNodeOf(this.cell.source.file);
    if (!variable || variable.isVolatile) return UNKNOWN;
    return variable.writes.size === 0 ? this.first(variable) : end ? this.valueAt(variable, end) : UNKNOWN;
  }

  /** Whether a field of this name is assigned to after its object has been made. */
  isFieldChanged(place: string): boolean {
    const isChange = ({ kind, whole }: Write): boolean =>
      kind === "assignment" && !ts.isConstructorDeclaration(bodyOf(whole));
    return (
      this.cell.source.lowering.writes.to(place).some(isChange) || this.cell.surroundings.isChangedElsewhere(place)
    );
  }

  /** Checks what has been assumed of loops. If any of it was wrong, everything must be worked out again. */
  confirm(): boolean {
    let holds = true;
    for (let next = this.assumptions.pop(); next; next = this.assumptions.pop()) {
      const [variable, loop, assumed] = next;
      const again = antecedentsOf(loop).slice(1);
      const kept = again.reduce((all, point) => either(all, this.valueAt(variable, point)), assumed);
      if (countKnown(kept) === countKnown(assumed)) continue;
      variable.keptBy.set(loop, kept);
      holds = false;
    }
    if (!holds) for (const { values } of this.variables.values()) values.clear();
    return holds;
  }

  private variableOf(symbol: ts.Symbol | undefined): Variable | undefined {
    const declaration = symbol?.valueDeclaration;
    if (!symbol || !declaration || !(symbol.flags & ts.SymbolFlags.Variable)) return undefined;
    if (declaration.getSourceFile().isDeclarationFile) return undefined;
    const variable = this.variables.get(symbol) ?? this.describe(symbol, declaration as ts.VariableDeclaration);
    this.variables.set(symbol, variable);
    return variable;
  }

  private describe(symbol: ts.Symbol, declaration: ts.VariableDeclaration): Variable {
    const { checker, source, surroundings } = this.cell;
    const declared = declaration.getSourceFile() === source.file ? (declaration.name as ts.Identifier) : undefined;
    const isShared = isTopLevel(declaration);
    const writes = this.written.assignmentsTo(symbol);
    const home = declared ? bodyOf(declared) : source.file;
    const fills = ({ kind, place, whole }: Write): boolean =>
      kind !== "assignment" &&
      this.written.symbolOf(place) === symbol &&
      (kind !== "escape" ||
        (checker.isArrayLikeType(checker.getTypeOfSymbol(symbol)) &&
          !(ts.isCallExpression(whole) && libraryOperationOf(checker, whole.expression))));
    return {
      symbol,
      declared,
      isShared,
      writes: new Map(writes.map((write) => [write.place, write])),
      isVolatile:
        writes.some(({ whole }) => bodyOf(whole) !== home) ||
        symbol.declarations!.filter(ts.isVariableDeclaration).length > 1 ||
        (isShared && isReassignable(declaration) && surroundings.isVolatile(symbol.name)),
      isFilled:
        source.lowering.writes.to(symbol.name).some(fills) ||
        (isShared && surroundings.isChangedElsewhere(`${symbol.name}[]`)),
      keptBy: new Map(),
      values: new Map(),
    };
  }

  private first(variable: Variable): Fact {
    const { declared, symbol } = variable;
    if (declared) return this.assigned(variable, declared);
    return this.stored(variable, this.cell.surroundings.inherited(symbol.name) ?? UNKNOWN);
  }

  private stored({ isFilled }: Variable, fact: Fact): Fact {
    return isFilled && !fact.array && fact !== FAILED ? { amount: fact.amount } : fact;
  }

  /** The value that the variable is given where `target` declares it or assigns to it. */
  private assigned(variable: Variable, target: ts.Node): Fact {
    const { cell } = this;
    const { symbol, declared, values, writes, isShared } = variable;
    const known = values.get(target);
    if (known) return known;
    values.set(target, UNKNOWN);
    const write = writes.get(target);
    const live = isShared && writes.size === 0 ? cell.surroundings.live(symbol.name) : undefined;
    const value = write?.value && cell.original(write.value);
    const found = write
      ? value
        ? cell.factOf(value)
        : this.unpacked(target)
      : this.initial(cell.original(declared!)!.parent);
    const type = write ? this.written.typeOf(write) : this.declaredTypeOf(symbol);
    const typed = withType(withLive(found, live), type && arrayTypeOf(cell.checker, type));
    const fact = named(this.stored(variable, typed), cell.identityAt(target, symbol.name));
    values.set(target, fact);
    return fact;
  }

  private declaredTypeOf(symbol: ts.Symbol): ts.Type {
    const type = this.cell.checker.getTypeOfSymbol(symbol);
    return this.isFieldChanged(fieldOf(symbol.valueDeclaration!)) ? loosened(this.cell.checker, type) : type;
  }

  /** For a target in `[a, b] = [b, a]`. */
  private unpacked(target: ts.Node): Fact {
    const element = this.cell.original(target as ts.Expression)!;
    const { parent: pattern } = element;
    const isWhole = ts.isArrayLiteralExpression(pattern) && ts.isBinaryExpression(pattern.parent);
    return (isWhole && this.cell.factOf(pattern.parent.right).items?.[pattern.elements.indexOf(element)]) || UNKNOWN;
  }

  /** The value of a declaration, or of the part that a binding element takes from it. */
  private initial(declaration: ts.Node): Fact {
    if (ts.isVariableDeclaration(declaration)) {
      if (declaration.initializer) return this.cell.factOf(declaration.initializer);
      const loop = declaration.parent.parent;
      const { array, items } = ts.isForOfStatement(loop) ? this.cell.factOf(loop.expression) : UNKNOWN;
      if (array?.kind === "matrix") return { array: { ...array, kind: "vector", shape: array.shape.slice(1) } };
      return items?.length ? items.reduce(either) : UNKNOWN;
    }
    if (!ts.isBindingElement(declaration) || declaration.dotDotDotToken || declaration.initializer) return UNKNOWN;
    const pattern = declaration.parent;
    const whole = this.initial(pattern.parent);
    if (whole === FAILED) return FAILED;
    if (ts.isArrayBindingPattern(pattern)) return whole.items?.[pattern.elements.indexOf(declaration)] ?? UNKNOWN;
    return this.member(whole, fieldOf(declaration).slice(1));
  }

  /** A property of a value. */
  member({ array, fields, identity }: Fact, name: string): Fact {
    if (array) return memberOfArray(array, name);
    if (name === "length" || this.isFieldChanged(`.${name}`)) return UNKNOWN;
    const field = fields?.get(name) ?? UNKNOWN;
    return identity && !field.identity ? { ...field, identity: partOf(identity, name) } : field;
  }

  private valueAt(variable: Variable, from: FlowNode): Fact {
    let point = from;
    for (;;) {
      const name = nameAssignedAt(point);
      if (name && (name === variable.declared || variable.writes.has(name))) return this.assigned(variable, name);
      const [only, ...others] = antecedentsOf(point);
      if (!only)
        return isUnreachable(point)
          ? FAILED
          : variable.declared && !ts.isParameter(variable.declared.parent)
            ? UNKNOWN
            : this.first(variable);
      if (others.length > 0) break;
      point = only;
    }
    const fact = variable.values.get(point) ?? this.joinedAt(variable, point);
    variable.values.set(point, fact);
    return fact;
  }

  /** Where paths meet, what they disagree on becomes a quantity of its own. */
  private joinedAt(variable: Variable, label: FlowNode): Fact {
    const paths = antecedentsOf(label);
    const values = (isLoop(label) ? paths.slice(0, 1) : paths).map((path) => this.valueAt(variable, path));
    let joined = values.reduce(either);
    if (isLoop(label)) {
      const kept = variable.keptBy.get(label);
      if (kept) joined = limitedTo(joined, kept);
      this.assumptions.push([variable, label, joined]);
    }
    if (!versions.has(label)) versions.set(label, ++labelsSeen);
    const version = `#${versions.get(label)}`;
    return named(
      joined,
      this.cell.identityAt(variable.declared ?? this.cell.source.file, variable.symbol.name, version),
    );
  }
}

/** A size that the text settles is kept, so that a message says 5 where it might say `n + 1`. */
function withLive(fact: Fact, live: Fact | undefined): Fact {
  return !live || fact === FAILED || (live.amount !== undefined && numberOf(fact.amount) !== undefined) ? fact : live;
}

/** The fact, with nothing known that is unknown in `limit`. */
function limitedTo(fact: Fact, { amount, array, columnNames }: Fact): Fact {
  if (fact === FAILED) return fact;
  const shape = fact.array?.shape.map((size, axis) => (array?.shape[axis] === undefined ? undefined : size));
  return {
    amount: amount === undefined ? undefined : fact.amount,
    array: array && fact.array && { kind: fact.array.kind, shape: shape!, dtype: array.dtype && fact.array.dtype },
    columnNames: columnNames && fact.columnNames,
  };
}

function countKnown({ amount, array, typeArguments = [], columnNames, fields, items, identity }: Fact): number {
  const parts = [amount, array, array?.dtype, ...(array?.shape ?? []), ...typeArguments, columnNames, identity];
  const inner = [...(fields?.values() ?? []), ...(items ?? [])];
  return inner.reduce((count, part) => count + countKnown(part), parts.filter((part) => part !== undefined).length);
}

function memberOfArray(array: ArrayFact, name: string): Fact {
  const [rows, cols] = array.kind === "vector" ? [array.shape[0], 1] : array.shape;
  switch (name) {
    case "rows":
      return { amount: rows };
    case "cols":
      return { amount: cols };
    case "size":
      return { amount: times(rows, cols) };
    case "shape":
      return { items: array.shape.map((amount) => ({ amount })) };
    case "T":
    case "H":
      return { array: { ...array, kind: array.kind === "vector" ? "matrix" : array.kind, shape: [cols, rows] } };
    default:
      return UNKNOWN;
  }
}
