/** Says what the writes of a source write. */
import ts from "typescript";
import { withoutRetyping } from "../compiler/tree";
import { isLibrarySymbol, libraryOperationOf } from "../types/library";
import { elementTypeOf, isOpenTuple, isRecord, loosened, statesTruly } from "../types/loose";
import { isAny } from "../types/overloading";
import type { Lowering } from "./lowering";
import { isRuledOutByTest } from "./size-tests";
import { placeOf, type Reference, rootOf, type Write } from "./writes";

/** How many constants are followed back to an error. */
const LONGEST_TRAIL = 16;

export class Written {
  private readonly symbols = new Map<ts.Node, ts.Symbol | undefined>();
  private readonly changes = new Map<ts.Symbol | string, boolean>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly lowering: Lowering,
  ) {}

  symbolOf(node: Reference): ts.Symbol | undefined {
    if (!this.symbols.has(node)) {
      const { checker } = this;
      const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
      const symbol = isShorthand
        ? checker.getShorthandAssignmentValueSymbol(node.parent)
        : checker.getSymbolAtLocation(node);
      this.symbols.set(node, symbol && checker.getExportSymbolOfSymbol(symbol));
    }
    return this.symbols.get(node);
  }

  assignmentsTo(variable: ts.Symbol): Write[] {
    const writes = this.lowering.writes.to(variable.name);
    return writes.filter(({ kind, place }) => kind === "assignment" && this.symbolOf(place) === variable);
  }

  /** The type of the value, or `undefined` where it is not known. */
  typeOf({ value, target }: Write): ts.Type | undefined {
    const { checker } = this;
    if (value) return this.typeAt(value);
    const part = this.lowering.current(target);
    const { parent } = part;
    if (ts.isForOfStatement(parent)) return this.typeAt(parent.expression).getNumberIndexType();
    const [pattern, key] = ts.isArrayLiteralExpression(parent)
      ? [parent, String(parent.elements.indexOf(part))]
      : [parent.parent, ((parent as ts.PropertyAssignment).name as ts.Identifier | undefined)?.text];
    if (key === undefined || !(ts.isArrayLiteralExpression(pattern) || ts.isObjectLiteralExpression(pattern)))
      return undefined;
    const source = checker.getTypeOfAssignmentPattern(pattern);
    const property = source.getProperty(key);
    return property ? checker.getTypeOfSymbol(property) : source.getNumberIndexType();
  }

  /** Whether the type that the declaration gives this reference comes from a first value, and may be loosened. */
  isInferred(node: Reference, declaration: ts.Declaration): boolean {
    const root = rootOf(declaration);
    if ((root as ts.VariableDeclaration).type || root.getSourceFile().isDeclarationFile) return false;
    const isConstant =
      ts.getCombinedNodeFlags(root) & ts.NodeFlags.Const ||
      ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly;
    // TypeScript sees no assignment through a cast, and would not refuse it.
    if (isConstant && this.lowering.writes.assignmentTo(node)) return false;
    return !ts.isFunctionLike(root) && !ts.isClassLike(root);
  }

  /** Whether this source may put arrays of other sizes in the variable, or in any field of that name. */
  changesSizesOf(node: Reference): boolean {
    if (!ts.isIdentifier(node)) return this.changesSizesOfField(placeOf(node));
    const symbol = this.symbolOf(node);
    const writes = (): Write[] =>
      this.lowering.writes.to(node.text).filter(({ place }) => this.symbolOf(place) === symbol);
    return symbol !== undefined && this.remembered(symbol, writes);
  }

  changesSizesOfField(place: string): boolean {
    return this.remembered(place, () => this.lowering.writes.to(place));
  }

  /** Whether the value has no type only because of a mistake in it, so that the write never happens. */
  followsFromError({ value, whole }: Write): boolean {
    return this.fails(value ?? whole, 0);
  }

  fails(node: ts.Node, depth: number): boolean {
    const site = this.lowering.siteOf(node);
    const plan = site && this.lowering.planOf(site);
    if (site && plan?.form === "opaque" && plan.error)
      return !isRuledOutByTest(this.checker, this.lowering, site.node, plan.error);
    if (site && site.kind !== "use" && site.kind !== "choice")
      return site.operands.some((operand) => this.fails(operand, depth));
    const bare = site?.node ?? withoutRetyping(node as ts.Expression);
    if (ts.isParenthesizedExpression(bare) || ts.isPropertyAccessExpression(bare))
      return this.fails(bare.expression, depth);
    const declaration = ts.isIdentifier(bare) && depth < LONGEST_TRAIL && this.symbolOf(bare)?.valueDeclaration;
    if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return false;
    return (declaration.parent.flags & ts.NodeFlags.Const) !== 0 && this.fails(declaration.initializer, depth + 1);
  }

  private remembered(key: ts.Symbol | string, writes: () => readonly Write[]): boolean {
    if (!this.changes.has(key))
      this.changes.set(
        key,
        writes().some((write) => this.changesSizes(write)),
      );
    return this.changes.get(key)!;
  }

  private changesSizes(write: Write): boolean {
    const { checker } = this;
    const { kind, place, value } = write;
    const symbol = this.symbolOf(place);
    if (isLibrarySymbol(symbol)) return false;
    const declared = symbol ? checker.getTypeOfSymbol(symbol) : checker.getAnyType();
    if (isOpenTuple(checker, declared)) return write.depth < 2;
    if (kind === "escape") return this.mayBeFilled(write, declared);
    // Behind a field that states no sizes there may be an object whose type does.
    const isVague = loosened(checker, declared) === declared;
    if (isVague && ts.isIdentifier(place)) return false;
    const slot = kind === "assignment" ? declared : this.slotOf(write, declared);
    const whole = this.typeOf(write);
    const given = value && ts.isSpreadElement(value) ? this.typeAt(value.expression).getNumberIndexType() : whole;
    if (!slot || this.followsFromError(write)) return false;
    if (!given || !isVague) return !given || !statesTruly(checker, slot, given);
    const isInferred = symbol?.valueDeclaration && this.isInferred(place, symbol.valueDeclaration);
    return !isInferred && (given.flags & (ts.TypeFlags.Any | ts.TypeFlags.Object | ts.TypeFlags.Union)) !== 0;
  }

  /** The declared type of what a write by index or an insertion writes to. An array's own elements have no sizes. */
  private slotOf({ kind, depth }: Write, declared: ts.Type): ts.Type | undefined {
    const { checker } = this;
    if (isAny(declared)) return kind === "insertion" ? declared : undefined;
    let slot: ts.Type | undefined = declared;
    for (let k = 0; slot && k < depth; k++) {
      const fields: ts.Symbol[] = isRecord(slot) ? slot.getProperties() : [];
      const sized: ts.Type | undefined = fields
        .map((field) => checker.getTypeOfSymbol(field))
        .find((type) => loosened(checker, type) !== type);
      slot = elementTypeOf(checker, slot) ?? sized;
    }
    return slot;
  }

  /** Whether a list goes where arrays of any size may be put in it. */
  private mayBeFilled({ whole, place }: Write, declared: ts.Type): boolean {
    const { checker } = this;
    if (!elementTypeOf(checker, declared) || loosened(checker, declared) === declared) return false;
    if (ts.isCallOrNewExpression(whole) && libraryOperationOf(checker, whole.expression)) return false;
    const expected = checker.getContextualType(this.lowering.current(place));
    return !expected || loosened(checker, expected) === expected;
  }

  private typeAt(expression: ts.Expression): ts.Type {
    return this.checker.getTypeAtLocation(this.lowering.current(expression));
  }
}
