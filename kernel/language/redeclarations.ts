/** Warns the cell that redeclares a name of the earlier functions which were written for another type. */
import ts from "typescript";
import { isComplex, isDType } from "../../src/core/dtype";
import type { CellDiagnostic } from "../../wire/editor";
import type { BoundSource } from "./bound-source";
import { spanOf } from "./compiler/tree";
import { warning } from "./lowering/site-errors";
import { type Binding, Scope, valueIn } from "./scope";
import { kindOfType } from "./source-types";
import type { Held } from "./types/held";
import { arrayTypeOf } from "./types/library";

export interface Checks {
  checkerFor(source: BoundSource): ts.TypeChecker;
  analyse(code: string, scope: Scope): BoundSource;
  /** What tracebacks call a cell that has run. */
  nameOf(source: BoundSource): string | undefined;
}

/** @param scope The names as they are before `cell` runs. */
export function redeclarationWarnings(cell: BoundSource, scope: Scope, checks: Checks): CellDiagnostic[] {
  const redeclared = [...cell.declared].filter(([name, { isValue }]) => isValue && valueIn(scope.lookUp(name))?.source);
  redeclared.push(...madeReal(cell, checks.checkerFor(cell)));
  if (redeclared.length === 0) return [];
  const earlier = scope.names().flatMap((name) => (cell.declared.has(name) ? [] : (valueIn(scope.lookUp(name)) ?? [])));
  const after = new Scope(scope);
  after.declare(cell);
  return redeclared.flatMap(([name, now]) => {
    const stale = earlier.filter((user) => isStale(user, name, now, after, checks));
    if (stale.length === 0) return [];
    const places = stale.map(
      ({ symbol, source }) => `${symbol.name} in ${checks.nameOf(source!) ?? "an earlier cell"}`,
    );
    const [verb, cells] = stale.length === 1 ? ["was", "that cell"] : ["were", "those cells"];
    const message = `${places.join(", ")} ${verb} written for another type of ${name}. Run ${cells} again, or choose a new name.`;
    const [declaration] = now.symbol.declarations!;
    const place = now.source === cell ? ts.getNameOfDeclaration(declaration) : cell.lowering.writes.to(name)[0].place;
    return warning(spanOf(place ?? declaration), message);
  });
}

/** The inherited variables that the cell takes from complex to real, after which `v[0].re` would be undefined. */
function madeReal(cell: BoundSource, checker: ts.TypeChecker): [name: string, binding: Binding][] {
  const isAllComplex = (held: Held): boolean =>
    held !== "any" && held.every(({ dtypes }) => dtypes.every((dtype) => isDType(dtype) && isComplex(dtype)));
  return [...cell.after.ifFinished].flatMap(([name, holding]): [string, Binding][] => {
    const binding = valueIn(cell.inherited.get(name) ?? []);
    if (!binding || !holding?.last || isAllComplex(holding.last)) return [];
    const before = cell.before.get(name)?.last;
    const declared = arrayTypeOf(checker, checker.getTypeOfSymbol(binding.symbol))?.dtype;
    return (before ? isAllComplex(before) : declared && isComplex(declared)) ? [[name, binding]] : [];
  });
}

/** Whether a function in the declaration of `user` uses the name, and cannot go on with its new type. */
function isStale(user: Binding, name: string, now: Binding, after: Scope, checks: Checks): boolean {
  const { source, symbol } = user;
  const then = source && valueIn([source.declared.get(name), ...(source.inherited.get(name) ?? [])]);
  const declaration = symbol.valueDeclaration;
  if (!then?.source || !declaration || declaration.getSourceFile() !== source?.file) return false;
  const checker = checks.checkerFor(now.source!);
  const [exactly, next] = [then, now].map((each) => checker.getTypeOfSymbol(each.symbol));
  // A constant's value matters only where it has become a size in the function's own type.
  const isSize =
    exactly.isNumberLiteral() &&
    next !== exactly &&
    typeText(checker, symbol)
      .split(/[^\w.]/)
      .includes(String(exactly.value));
  const before = isSize ? exactly : checker.getBaseTypeOfLiteralType(exactly);
  const isAssigned = then === now;
  if (!isAssigned && checker.isTypeAssignableTo(next, before)) return false;
  const whole = ts.findAncestor(declaration, ts.isVariableDeclaration) ?? declaration;
  const isUse = (node: ts.Node): boolean =>
    ts.isIdentifier(node) &&
    node.text === name &&
    !!ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) || ts.isPropertyDeclaration(outer)) &&
    (checker.getShorthandAssignmentValueSymbol(node.parent) ?? checker.getSymbolAtLocation(node))?.declarations?.[0] ===
      then.symbol.declarations?.[0];
  if (!source.nodes.some((node) => node.pos >= whole.pos && node.end <= whole.end && isUse(node))) return false;
  if (kindOfType(checker, before) !== kindOfType(checker, next)) return true;
  // Another size, or a member that it does not use, is no reason to warn: see whether it checks as it did.
  const text = ts.isVariableDeclaration(whole)
    ? `const ${whole.getText()}`
    : symbol.declarations!.map((each) => each.getText()).join("\n");
  const again = checks.analyse(text, after);
  if (again.diagnostics.some(({ severity }) => severity === "error")) return true;
  if (isAssigned) return false;
  const fresh = checks.checkerFor(again);
  return ![...again.declared.values()].some((each) => typeText(fresh, each.symbol) === typeText(fresh, symbol));
}

function typeText(checker: ts.TypeChecker, symbol: ts.Symbol): string {
  return checker.typeToString(checker.getTypeOfSymbol(symbol), undefined, ts.TypeFormatFlags.NoTruncation);
}
