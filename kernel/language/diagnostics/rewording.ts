/** Rewords those of TypeScript's diagnostics that would mislead in a notebook, or that are really about shapes. */
import ts from "typescript";
import type { CellDiagnostic } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { closestSpelling } from "../compiler/internals";
import { calleeName, isPlainAssignment, spanOf } from "../compiler/tree";
import type { Scope } from "../scope";
import { isLibrarySymbol, libraryOperationOf } from "../types/library";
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
    const [, twice] = TWO_OF_A_NAME.exec(reported.message) ?? [];
    if (twice) {
      const hint = `If ${twice} has been declared again, run the cells that use it again.`;
      return { ...reported, message: `${reported.message}\n${hint}` };
    }
    if (is(diagnostic, Code.notAssignable)) return this.mismatchAt(node, reported);
    if (!ts.isIdentifier(node)) return reported;
    if (is(diagnostic, Code.usedBeforeAssignment) && this.mayBeSetByAnotherCell(node)) return undefined;
    if (is(diagnostic, Code.cannotFindName)) return this.misspelled(node, diagnostic) ?? reported;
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
    if (!mismatch) return reported;
    const site = this.source.lowering.siteOf(node.parent);
    const isCompound = site?.kind === "compound";
    // No transposition mends `B *= C`, and undoing the one in `B = B.T` is not what was meant.
    if (!isCompound && mismatch.fix?.text !== node.getText()) return mismatch;
    const message = mismatch.message.replace(/ Did you mean .*\?/, "");
    if (!isCompound) return error(mismatch.name, mismatch, message);
    return error(mismatch.name, markOf(site), message.replace("but this is", "but the result is"));
  }

  private mayBeSetByAnotherCell(name: ts.Identifier): boolean {
    const declaration = this.checker.getSymbolAtLocation(name)?.valueDeclaration;
    if (declaration?.getSourceFile() !== this.source.file) return true;
    const functionAround = (node: ts.Node): ts.Node | undefined => ts.findAncestor(node, ts.isFunctionLike);
    return !functionAround(declaration) && functionAround(name) !== undefined;
  }

  private misspelled(node: ts.Identifier, diagnostic: ts.Diagnostic): CellDiagnostic | undefined {
    const span = spanOfError(diagnostic);
    const [, compilers] = /Did you mean '(.*)'\?/.exec(asReported(diagnostic).message) ?? [];
    const isType = ts.isPartOfTypeNode(node);
    const names = this.scope
      .names()
      .filter((other) => this.scope.lookUp(other).some((binding) => (isType ? binding.isType : binding.isValue)));
    const text = closestSpelling(node.text, [...names, ...(compilers ? [compilers] : [])]);
    if (text === undefined) return undefined;
    const fix = { ...span, title: `Change to ${text}`, text };
    return { ...error("TypeError", span, `Cannot find name '${node.text}'. Did you mean '${text}'?`), fix };
  }
}
