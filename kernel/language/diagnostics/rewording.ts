/** Rewords those of TypeScript's diagnostics that would mislead in a notebook, or that are really about shapes. */
import ts from "typescript";
import type { CellDiagnostic } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { closestSpelling } from "../compiler/internals";
import { isAssignment } from "../compiler/tree";
import type { Scope } from "../scope";
import { arrayTypeOf, isLibrarySymbol } from "../types/library";
import { asReported, Code, type ErrorLocator, is, spanOfError, valueBlamedAt } from "./compiler-errors";
import { mismatchError } from "./mismatch";
import { explainOverloads } from "./overloads";
import { error, markOf } from "./site-errors";

export class Rewording {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly source: BoundSource,
    private readonly scope: Scope,
    private readonly locator: ErrorLocator,
  ) {}

  /** The diagnostic as the user should see it, or `undefined` if it does not hold in a notebook. */
  of(diagnostic: ts.Diagnostic): CellDiagnostic | undefined {
    const reported = asReported(diagnostic);
    if (is(diagnostic, Code.noOverload))
      return explainOverloads(this.checker, this.locator.callOf(diagnostic), diagnostic);
    const node = this.locator.nodeOf(diagnostic);
    if (!node) return reported;
    if (is(diagnostic, Code.notAssignable)) return this.mismatchAt(node) ?? reported;
    if (is(diagnostic, Code.unusedComma) && isInsideIndex(node)) {
      return {
        ...reported,
        message: `${reported.message} Only a matrix or a class with "[]" takes [i, j]; use [i][j].`,
      };
    }
    if (!ts.isIdentifier(node)) return reported;
    if (is(diagnostic, Code.usedBeforeAssignment) && this.mayBeSetByAnotherCell(node)) return undefined;
    if (is(diagnostic, Code.cannotFindName)) return this.misspelled(node.text, diagnostic) ?? reported;
    const [outer] = this.scope.lookUp(node.text);
    if (outer && is(diagnostic, Code.usedBeforeDeclaration)) {
      const hidden = outer.source ? `the earlier '${node.text}'` : `the library's '${node.text}'`;
      return {
        ...reported,
        message: `${reported.message} The declaration hides ${hidden}; give the new one another name.`,
      };
    }
    if (is(diagnostic, Code.assignmentToConstant) && isLibrarySymbol(this.checker.getSymbolAtLocation(node))) {
      return {
        ...reported,
        message: `Cannot assign to the library's '${node.text}'. Declare your own with let or const.`,
      };
    }
    return reported;
  }

  private mismatchAt(node: ts.Node): CellDiagnostic | undefined {
    const value = valueBlamedAt(node);
    const expected = value && this.checker.getContextualType(value);
    const mismatch = expected && mismatchError(this.checker, value, expected);
    if (!mismatch || !isAssignment(node.parent) || node.parent.left !== node) return mismatch;
    const site = this.source.lowering.siteOf(node.parent);
    const isCompound = site?.kind === "compound";
    const hint = this.declarationHint(node, mismatch);
    // No transposition mends `B *= C`, and undoing the one in `B = B.T` is not what was meant.
    if (!isCompound && mismatch.fix?.text !== node.getText()) return { ...mismatch, message: mismatch.message + hint };
    const message = mismatch.message.replace(/ Did you mean .*\?/, "") + hint;
    if (!isCompound) return error(mismatch.name, mismatch, message);
    return error(mismatch.name, markOf(site), message.replace("but this is", "but the result is"));
  }

  /** A variable keeps the shape of its first value, which surprises those who grow a matrix in a loop. */
  private declarationHint(target: ts.Node, mismatch: CellDiagnostic): string {
    const symbol = ts.isIdentifier(target) ? this.checker.getSymbolAtLocation(target) : undefined;
    const declaration = symbol?.valueDeclaration;
    if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type) return "";
    const type = this.checker.getTypeOfSymbol(symbol);
    const array = mismatch.name === "DimensionError" ? arrayTypeOf(this.checker, type) : undefined;
    if (!array) return "";
    const parameters =
      array.dtype === "f64" ? "" : `<${array.shape.map(() => "number").join(", ")}, "${array.dtype ?? "f64"}">`;
    return ` To let its shape change, declare it as ${symbol.name}: ${type.symbol.name}${parameters}.`;
  }

  private mayBeSetByAnotherCell(name: ts.Identifier): boolean {
    const declaration = this.checker.getSymbolAtLocation(name)?.valueDeclaration;
    if (declaration?.getSourceFile() !== this.source.file) return true;
    const functionAround = (node: ts.Node): ts.Node | undefined => ts.findAncestor(node, ts.isFunctionLike);
    return !functionAround(declaration) && functionAround(name) !== undefined;
  }

  private misspelled(name: string, diagnostic: ts.Diagnostic): CellDiagnostic | undefined {
    const span = spanOfError(diagnostic);
    const [, compilers] = /Did you mean '(.*)'\?/.exec(asReported(diagnostic).message) ?? [];
    const text = closestSpelling(name, [...this.scope.names(), ...(compilers ? [compilers] : [])]);
    if (text === undefined) return undefined;
    const fix = { ...span, title: `Change to ${text}`, text };
    return { ...error("TypeError", span, `Cannot find name '${name}'. Did you mean '${text}'?`), fix };
  }
}

function isInsideIndex(node: ts.Node): boolean {
  while (ts.isBinaryExpression(node.parent)) node = node.parent;
  return ts.isElementAccessExpression(node.parent);
}
