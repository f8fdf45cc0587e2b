/** Rewords those of TypeScript's diagnostics that would mislead in a notebook, or that are really about shapes. */
import ts from "typescript";
import type { CellDiagnostic } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { closestSpelling } from "../compiler/internals";
import { calleeName, isPlainAssignment, spanOf } from "../compiler/tree";
import type { Scope } from "../scope";
import { arrayTypeOf, isComplexType, isLibrarySymbol, libraryOperationOf } from "../types/library";
import { adviceFor } from "./advice";
import { asReported, Code, type ErrorLocator, is, spanOfError, valueBlamedAt } from "./compiler-errors";
import { mismatchError } from "./mismatch";
import { explainOverloads } from "./overloads";
import { error, markOf } from "../lowering/site-errors";

const TWO_OF_A_NAME =
  /type '(\w+)' (?:is not assignable to (?:parameter of )?|but required in |is missing the following properties from )type '\1'/i;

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
    const callback = is(diagnostic, Code.wrongArgument, Code.noOverload) && this.libraryCallback(diagnostic);
    if (callback) return callback;
    if (is(diagnostic, Code.noOverload))
      return explainOverloads(this.checker, this.locator.callOf(diagnostic), diagnostic);
    const node = this.locator.nodeOf(diagnostic);
    if (!node) return reported;
    const isLibraryName = (name: string): boolean => this.scope.lookUp(name).some((binding) => !binding.source);
    const advice = adviceFor(this.checker, diagnostic, node, isLibraryName);
    if (advice) return { ...reported, message: reported.message + advice };
    const [, twice] = TWO_OF_A_NAME.exec(reported.message) ?? [];
    if (twice) {
      const hint = `If ${twice} has been declared again, run the cells that use it again.`;
      return { ...reported, message: `${reported.message}\n${hint}` };
    }
    if (is(diagnostic, Code.notAssignable)) return this.mismatchAt(node, reported);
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

  /** TypeScript tries only the last overload of a function that is passed by name, and `map` also passes an index. */
  private libraryCallback(diagnostic: ts.Diagnostic): CellDiagnostic | undefined {
    const call = this.locator.callOf(diagnostic);
    const [callback] = call?.arguments ?? [];
    const method = call && (calleeName(call) as Partial<ts.Identifier>).text;
    if (!callback || !ts.isIdentifier(callback) || !["map", "flatMap", "reduce"].includes(method ?? ""))
      return undefined;
    if (!libraryOperationOf(this.checker, callback)) return undefined;
    const parameters = method === "reduce" ? "a, b" : "x";
    const text = `(${parameters}) => ${callback.text}(${parameters})`;
    const found = error("TypeError", spanOf(callback), `${callback.text} cannot be the callback here. Write ${text}.`);
    return { ...found, fix: { ...spanOf(callback), title: `Change to ${text}`, text } };
  }

  private mismatchAt(node: ts.Node, reported: CellDiagnostic): CellDiagnostic {
    const value = valueBlamedAt(node);
    const expected = value && this.checker.getContextualType(value);
    const mismatch = expected && mismatchError(this.checker, value, expected);
    if (!value || !isPlainAssignment(node.parent) || node.parent.left !== node) return mismatch ?? reported;
    const hint = this.declarationHint(node, value, mismatch);
    if (!mismatch) return { ...reported, message: reported.message + hint };
    const site = this.source.lowering.siteOf(node.parent);
    const isCompound = site?.kind === "compound";
    // No transposition mends `B *= C`, and undoing the one in `B = B.T` is not what was meant.
    if (!isCompound && mismatch.fix?.text !== node.getText()) return { ...mismatch, message: mismatch.message + hint };
    const message = mismatch.message.replace(/ Did you mean .*\?/, "") + hint;
    if (!isCompound) return error(mismatch.name, mismatch, message);
    return error(mismatch.name, markOf(site), message.replace("but this is", "but the result is"));
  }

  /** A variable keeps the type of its first value, which surprises those who grow a matrix or a total in a loop. */
  private declarationHint(target: ts.Node, value: ts.Expression, mismatch: CellDiagnostic | undefined): string {
    const { checker } = this;
    const symbol = ts.isIdentifier(target) ? checker.getSymbolAtLocation(target) : undefined;
    const declaration = symbol?.valueDeclaration;
    if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type) return "";
    const [type, given] = [checker.getTypeOfSymbol(symbol), checker.getTypeAtLocation(value)];
    const [array, givenArray] = [arrayTypeOf(checker, type), arrayTypeOf(checker, given)];
    const startAs = (example: string): string => ` Or start ${symbol.name} as ${example}.`;
    if (type.flags & ts.TypeFlags.Number) {
      if (isComplexType(checker, given)) return startAs("complex(0, 0)");
      return givenArray ? ` Start ${symbol.name} as an array, such as zeros(…).` : "";
    }
    if (array && givenArray && mismatch?.name === "DTypeError") return startAs(`an array of "${givenArray.dtype}"`);
    if (!array || mismatch?.name !== "DimensionError") return "";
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
