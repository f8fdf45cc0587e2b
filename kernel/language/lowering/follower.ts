/** Has variables follow what is assigned to them: at each read, one holds the join of the arrays that may reach it. */
import ts from "typescript";
import { bodyOf, lastAssigned, loopsThatRan, runnerOf } from "../compiler/flow";
import { flowNodeOf } from "../compiler/internals";
import { dtypesBeyond } from "../types/generic-dtypes";
import { type Held, type Holding, Join, typeOfHeld, withOpenSizes } from "../types/held";
import { type ArrayType, arrayTypeOf, unionMembers } from "../types/library";
import { arraysOf, isOpenSize } from "../types/loose";
import { isAny } from "../types/overloading";
import { Choices } from "./choices";
import { LoosePlaces } from "./loose-places";
import type { Lowering } from "./lowering";
import { carrying, NATIVE, type NewType, type Plan } from "./plan";
import { lenderFor } from "./retyper";
import { bareTarget, type Site } from "./sites";
import { fieldOf, isReassignable, isTopLevel, isWriteOnly, type Reference, rootOf, type Write } from "./writes";
import { Written } from "./written";

/** What a cell leaves in variables and fields, by place. `undefined` is whatever the declaration says. */
export interface Aftermath {
  readonly ifFinished: ReadonlyMap<string, Holding | undefined>;
  readonly ifFailed: ReadonlyMap<string, Holding | undefined>;
}

export const NO_AFTERMATH: Aftermath = { ifFinished: new Map(), ifFailed: new Map() };

/** A variable that holds arrays, and can be assigned to. */
interface ArrayVariable {
  readonly name: ts.Identifier;
  readonly type: ts.Type;
  readonly arrays: readonly ArrayType[];
  /** Whether an annotation fixes its sizes. It is then followed only because its element type is a type parameter. */
  readonly isPinned: boolean;
  /** Whether this source declares it. */
  readonly isOwn: boolean;
  readonly isTopLevel: boolean;
  readonly writes: ReadonlyMap<ts.Node, Write>;
  /** The writes that may happen at any time, as the declaration's own statements see it. */
  readonly inFunctions: readonly Write[];
  readonly before: Holding;
}

const ALL_SIZES = (): boolean => true;
const retypedTo = (to: NewType): Plan => ({ form: "native", retyped: [{ to }] });

export class Follower {
  private readonly variables = new Map<ts.Symbol, ArrayVariable | undefined>();
  private readonly written: Written;
  private readonly choices: Choices;
  private readonly loose: LoosePlaces;
  private positions: Map<ts.Node, number> | undefined;

  /**
   * @param looksAhead Whether the plans have settled. Until then, only what is written before a site may be asked for
   * its type, and what the site's plan carries stands for the rest.
   */
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly lowering: Lowering,
    private readonly before: ReadonlyMap<string, Holding>,
    private readonly looksAhead: boolean,
  ) {
    this.written = new Written(checker, lowering);
    this.choices = new Choices(checker, lowering, this.written, looksAhead);
    this.loose = new LoosePlaces(checker, lowering, this.written, before, looksAhead);
  }

  /** The site's plan, given the one that its operands' types call for. */
  amend(site: Site, plan: Plan): Plan {
    if (site.kind === "use") return this.planUse(site);
    if (site.kind === "read" && plan.form === "native") return this.loose.planFieldByKey(site, plan);
    if (site.kind === "compound") return this.isFree(site, plan) ? { ...plan, isFree: true } : plan;
    const retyped = plan.form === "native" || plan.form === "unsized" ? this.choices.retypingsOf(site) : [];
    return retyped.length > 0 ? { ...plan, retyped } : plan;
  }

  aftermath(declared: Iterable<string>): Aftermath {
    const ifFinished = new Map<string, Holding | undefined>();
    const ifFailed = new Map<string, Holding | undefined>();
    const record = (place: string, finished: Holding | undefined, failed: Holding | undefined = finished): void => {
      ifFinished.set(place, finished);
      ifFailed.set(place, failed);
    };
    // An older function still assigns to a variable that has been declared again.
    for (const name of declared) record(name, this.heldOver(name));
    for (const place of this.lowering.writes.places) {
      const writes = this.lowering.writes.to(place);
      const shared = writes.find((write) => place.startsWith(".") || this.isShared(write.place));
      if (!shared) continue;
      const variable = this.arrayVariableOf(shared.place);
      if (variable?.writes.size) record(place, ...this.holdingsOf(variable));
      else if (!variable && this.written.changesSizesOf(shared.place)) record(place, { isLoose: true });
    }
    return { ifFinished, ifFailed };
  }

  private isShared(name: Reference): boolean {
    const declaration = this.written.symbolOf(name)?.valueDeclaration;
    return declaration !== undefined && isTopLevel(declaration);
  }

  private heldOver(name: string): Holding | undefined {
    const held = this.before.get(name)?.inFunctions;
    return held && { inFunctions: [] };
  }

  private holdingsOf(variable: ArrayVariable): [finished: Holding, failed: Holding] {
    const heldAfter = (writes: readonly Write[], isUnchanged: boolean, earlier?: Held): Held => {
      const join = this.newJoin();
      if (isUnchanged) this.addFirstValue(join, variable, false);
      join.addHeld(earlier);
      for (const write of writes) this.addWrite(join, variable, write, false);
      return join.held;
    };
    const { before } = variable;
    const hasNone = variable.inFunctions.length === 0;
    const inFunctions = hasNone ? before.inFunctions : heldAfter(variable.inFunctions, false, before.inFunctions);
    const ifFailed = { last: heldAfter([...variable.writes.values()], true), inFunctions };
    const end = flowNodeOf(this.lowering.nodes.at(-1)!);
    return [
      end ? { last: heldAfter(...this.reaching(variable, this.lowering.nodes.at(-1)!)), inFunctions } : ifFailed,
      ifFailed,
    ];
  }

  private planUse(site: Site & { kind: "use" }): Plan {
    const { node } = site;
    const previous = this.lowering.planOf(site).retyped?.[0].to;
    const variable = this.arrayVariableOf(node);
    if (!variable) return previous === "loose" || this.loose.has(node) ? retypedTo("loose") : NATIVE;
    const write = variable.writes.get(node);
    if (write && isWriteOnly(write)) return this.needsFreeing(variable, write) ? retypedTo({ held: "any" }) : NATIVE;
    const before = typeof previous === "object" ? previous : undefined;
    const held = this.heldAt(node, variable, before?.carried);
    if (!held || this.isAsDeclared(variable, held)) return NATIVE;
    return retypedTo(carrying(held, before, this.looksAhead));
  }

  private isAsDeclared({ arrays: [declared, ...others] }: ArrayVariable, held: Held): boolean {
    const type = typeOfHeld(this.checker, held, lenderFor(this.checker, this.lowering));
    const [array, ...more] = arraysOf(this.checker, type) ?? [];
    if (others.length + more.length > 0 || array?.kind !== declared.kind) return false;
    return array.elements === declared.elements && array.sizes.every((size, axis) => size === declared.sizes[axis]);
  }

  /** Whether TypeScript would refuse an array that the variable can take. */
  private needsFreeing(variable: ArrayVariable, write: Write): boolean {
    const type = this.written.typeOf(write);
    if (!type) return !variable.isPinned;
    const arrays = arraysOf(this.checker, type);
    if (!arrays || this.checker.isTypeAssignableTo(type, variable.type)) return false;
    const [{ kind, sizes }] = variable.arrays;
    const fits = (size: ts.Type, axis: number): boolean =>
      this.checker.isTypeAssignableTo(size, sizes[axis]) || isOpenSize(size);
    return !variable.isPinned || arrays.every((array) => array.kind === kind && array.sizes.every(fits));
  }

  /** Whether a compound assignment gives an array to a variable that can take it. */
  private isFree(site: Site, { form }: Plan): boolean {
    const variable = this.arrayVariableOf(bareTarget(site.operands[0]));
    if (!variable || (form !== "left" && form !== "split")) return false;
    const [left, right] = this.lowering
      .operandsOf(site)
      .map((operand) => arraysOf(this.checker, this.checker.getTypeAtLocation(operand)) ?? []);
    const isDot = [left, right].every((arrays) => arrays.some(({ kind }) => kind === "vector"));
    return site.operator !== "*" || (variable.isPinned ? right.length === 0 : !isDot);
  }

  private heldAt(read: Reference, variable: ArrayVariable, carried: Held | undefined): Held | undefined {
    const { before, writes } = variable;
    const isInFunction = runnerOf(read) !== (variable.isOwn ? runnerOf(variable.name) : read.getSourceFile());
    // Any later cell may assign to the variable before it calls the function.
    const isOpen = (isInFunction && variable.isTopLevel) || before.inFunctions?.length === 0;
    const isUnpacked = this.loose.hasField(fieldOf(variable.name.parent));
    const isAsFirst = writes.size === 0 && !before.last && !before.inFunctions;
    if (isAsFirst && !isOpen && !isUnpacked && !carried) return undefined;

    const [reaching, isUnchanged] = isInFunction ? [[...writes.values()], true] : this.reaching(variable, read);
    const join = this.newJoin();
    if (isUnchanged || reaching.length === 0) this.addFirstValue(join, variable, true);
    join.addHeld(before.inFunctions);
    const all = [...new Set([...reaching, ...variable.inFunctions])];
    const isEarlier = ({ whole }: Write): boolean => whole.end <= read.pos;
    for (const write of all.filter(isEarlier)) this.addWrite(join, variable, write, !isInFunction);
    join.addHeld(carried);
    for (const write of this.looksAhead ? all.filter((each) => !isEarlier(each)) : []) {
      if (!this.written.followsFromError(write)) this.addWrite(join, variable, write, false);
    }
    // Code that was checked against `number` must not be stopped by a size that has become known.
    const wasOpen = (kind: string, axis: number): boolean =>
      variable.arrays.some((array) => array.kind === kind && isOpenSize(array.sizes[axis]));
    return withOpenSizes(join.held, (isOpen || isUnpacked) && !variable.isPinned ? ALL_SIZES : wasOpen);
  }

  /** The writes that may be the last before a point, and whether the variable may still have its first value there. */
  private reaching({ name, writes }: ArrayVariable, at: ts.Node): [Write[], boolean] {
    const point = flowNodeOf(at);
    if (!point) return [[...writes.values()], true];
    const targets = { has: (node: ts.Node): boolean => node === name || writes.has(node) };
    const { found, reachesStart } = lastAssigned(point, targets, loopsThatRan(this.checker, [...writes.keys()], at));
    const reaching = found.flatMap((target) => writes.get(target) ?? []).sort((a, b) => a.whole.end - b.whole.end);
    return [reaching, reachesStart || found.includes(name)];
  }

  private addFirstValue(join: Join, { arrays, name, before }: ArrayVariable, mayBorrow: boolean): void {
    if (before.last) return join.addHeld(before.last);
    for (const array of arrays) join.add(array, mayBorrow && arrays.length === 1 ? this.positionOf(name) : undefined);
  }

  private addWrite(join: Join, variable: ArrayVariable, write: Write, mayBorrow: boolean): void {
    const { checker } = this;
    const type = this.written.typeOf(write);
    if (!type || isAny(type)) return variable.isPinned ? this.addFirstValue(join, variable, true) : join.addHeld("any");
    const arrays = unionMembers(type).flatMap((member) => arrayTypeOf(checker, member) ?? []);
    if (arrays.length === 0) return this.addFirstValue(join, variable, !variable.isTopLevel);
    const [declared] = variable.arrays;
    const from =
      mayBorrow && write.value && arraysOf(checker, type)?.length === 1 ? this.positionOf(write.value) : undefined;
    for (const array of arrays) {
      const isSame = (a: ts.Type, b: ts.Type): boolean => dtypesBeyond(checker, a, b).length === 0;
      const keepsElements = isSame(array.elements, declared.elements) && isSame(declared.elements, array.elements);
      const keepsSizes = array.kind === declared.kind && array.sizes.every((size, k) => size === declared.sizes[k]);
      if (keepsElements && (keepsSizes || variable.isPinned) && !variable.isTopLevel)
        this.addFirstValue(join, variable, true);
      else join.add(array, from);
    }
  }

  private arrayVariableOf(node: ts.Node): ArrayVariable | undefined {
    const symbol = ts.isIdentifier(node) ? this.written.symbolOf(node) : undefined;
    if (!symbol) return undefined;
    if (!this.variables.has(symbol)) this.variables.set(symbol, this.describe(symbol));
    return this.variables.get(symbol);
  }

  private describe(symbol: ts.Symbol): ArrayVariable | undefined {
    const declaration = symbol.valueDeclaration;
    if (!declaration || !isReassignable(declaration) || declaration.getSourceFile().isDeclarationFile) return undefined;
    const type = this.checker.getTypeOfSymbol(symbol);
    const arrays = arraysOf(this.checker, type);
    if (!arrays || arrays.some(({ kind }) => kind !== arrays[0].kind)) return undefined;
    const isPinned = (rootOf(declaration) as ts.VariableDeclaration).type !== undefined;
    if (isPinned && unionMembers(arrays[0].elements).every((member) => member.isStringLiteral())) return undefined;
    const name = (declaration as ts.VariableDeclaration).name as ts.Identifier;
    const isOwn = this.lowering.declares(declaration);
    const writes = this.written.assignmentsTo(symbol);
    const home = isOwn ? bodyOf(name) : this.lowering.nodes.at(-1);
    const shared = isTopLevel(declaration);
    return {
      name,
      type,
      arrays,
      isPinned,
      isOwn,
      isTopLevel: shared,
      writes: new Map(writes.map((write) => [write.place, write])),
      inFunctions: writes.filter(({ whole }) => bodyOf(whole) !== home),
      before: (shared && (isOwn ? this.heldOver(name.text) : this.before.get(name.text))) || {},
    };
  }

  private newJoin(): Join {
    return new Join(this.checker, lenderFor(this.checker, this.lowering));
  }

  private positionOf(node: ts.Node): number | undefined {
    return (this.positions ??= new Map(this.lowering.nodes.map((each, k) => [each, k]))).get(node);
  }
}
