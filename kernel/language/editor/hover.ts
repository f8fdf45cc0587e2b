import ts from "typescript";
import type { CellDiagnostic, Hover } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { calleeName, spanOf, withoutRetyping } from "../compiler/tree";
import { markOf, operandTypeText, symbolOf } from "../lowering/site-errors";
import { isIndexing, type Site } from "../lowering/sites";
import { isLibraryNode } from "../types/library";
import { readable, typeText } from "../types/type-text";
import { isWriteOnly } from "../lowering/writes";
import { type Call, callAround, Calls, commonestFirst, positionIn } from "./calls";
import { documentationOf } from "./documentation";
import { type ArrayAt, shapeInWords } from "./shapes";
import { signatureText } from "./signature-text";
import { stepsAt } from "./steps";

const { SymbolFlags } = ts;
const MOST_SIGNATURES = 8;
const TYPE_KEYWORDS: readonly [ts.SymbolFlags, string][] = [
  [SymbolFlags.Class, "class"],
  [SymbolFlags.Interface, "interface"],
  [SymbolFlags.Enum, "enum"],
  [SymbolFlags.TypeAlias, "type"],
  [SymbolFlags.TypeParameter, "type"],
];

/** Describes the names and operators of one checked source. */
export class Describer {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly source: BoundSource,
    private readonly arrayAt: ArrayAt,
    /** The mismatches that do not stop the cell. */
    private readonly findings: readonly CellDiagnostic[],
  ) {}

  /** A name that is being called shows the signature of that call. */
  hover(offset: number): Hover | undefined {
    const name = this.nameAt(offset, false);
    const operator = name ? undefined : this.operatorAt(offset);
    if (operator) return this.withSteps(this.describeOperator(operator));
    const touched = name ?? this.nameAt(offset, true);
    return touched && this.withSteps(this.describeName(touched, offset, true));
  }

  /** A function shows all its signatures, with the one that suits its call first. */
  inspect(offset: number): Hover | undefined {
    const name = this.nameAt(offset, true);
    const described = name && this.describeName(name, offset, false);
    if (described) return this.withSteps(described);
    const operator = this.operatorAt(offset);
    if (operator) return this.withSteps(this.describeOperator(operator));
    const { nodes, parsed } = this.source;
    const call = callAround(this.source, offset);
    return call && this.describeName(nodes[parsed.nodes.indexOf(calleeName(call))], offset, false);
  }

  private withSteps(hover: Hover | undefined): Hover | undefined {
    return hover && { ...hover, steps: stepsAt(hover.start, this.source, this.checker, this.arrayAt, this.findings) };
  }

  private nameAt(offset: number, includesEnd: boolean): ts.Node | undefined {
    const isName = (node: ts.Node): boolean => ts.isMemberName(node) || node.kind === ts.SyntaxKind.ThisKeyword;
    return this.source.nodes.find(
      (node) =>
        isName(node) && offset < node.end + Number(includesEnd) && node.getStart() <= offset && node.getWidth() > 0,
    );
  }

  private operatorAt(offset: number): Site | undefined {
    return this.source.lowering.sites.find((site) => {
      if (!site.operator || offset < site.mark.pos || offset >= site.mark.end) return false;
      const { start, end } = markOf(site);
      return isIndexing(site) ? offset === start || offset === end - 1 : offset >= start;
    });
  }

  private describeOperator(site: Site): Hover {
    const { checker } = this;
    const { lowering } = this.source;
    const node = lowering.current(site.node as ts.Expression);
    const [first, ...rest] = lowering.operandsOf(site).map((operand) => operandTypeText(checker, operand));
    const type = checker.getTypeAtLocation(node);
    const plan = lowering.planOf(site);
    const result = plan.form === "opaque" && plan.error ? "" : ` → ${typeText(checker, type)}`;
    let signature = `${first} ${symbolOf(site)} ${rest[0]}${result}`;
    if (site.kind === "negation") signature = `-${first}${result}`;
    else if (site.kind === "store") signature = `${first}[${rest.slice(0, -1).join(", ")}] = ${rest.at(-1)}`;
    else if (isIndexing(site)) signature = `${first}[${rest.join(", ")}]${result}`;
    const call = withoutRetyping(node);
    const method = ts.isCallExpression(call) ? checker.getResolvedSignature(call)?.declaration : undefined;
    const name = method && ts.getNameOfDeclaration(method);
    const overloads = (name && checker.getSymbolAtLocation(name)?.declarations) ?? [];
    const documentation = method && documentationOf([method, ...overloads]);
    return { ...markOf(site), signature, shape: this.shapeAt(site.node), documentation };
  }

  /** The type of a variable or a field that holds something other than its first value here, or is being given it. */
  private followedTypeOf(name: ts.Node): ts.Type | undefined {
    const { lowering } = this.source;
    const use = (
      ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name
    ) as ts.Expression;
    if (lowering.siteOf(use)?.kind !== "use" || lowering.current(use) === use) return undefined;
    const write = lowering.writes.assignmentTo(use);
    const value = write && isWriteOnly(write) ? write.value : use;
    return value && this.checker.getTypeAtLocation(lowering.current(value));
  }

  private describeName(name: ts.Node, offset: number, prefersCall: boolean): Hover | undefined {
    const { checker } = this;
    const { parent } = name;
    const isShorthand = ts.isShorthandPropertyAssignment(parent);
    const found = isShorthand ? checker.getShorthandAssignmentValueSymbol(parent) : checker.getSymbolAtLocation(name);
    const symbol = found && found.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    if (!symbol || checker.isUnknownSymbol(symbol)) return undefined;
    const text = name.getText();
    const declarations = symbol.declarations ?? [];
    const described = { ...spanOf(name), documentation: documentationOf(declarations) };
    const asType = ts.isMemberName(name) && this.typeSignature(symbol, name);
    if (asType) return { ...described, signature: asType };

    const type = this.followedTypeOf(name) ?? checker.getTypeAtLocation(name);
    const callee = ts.isPropertyAccessExpression(parent) && parent.name === name ? parent : name;
    const isCalled = prefersCall && ts.isCallExpression(callee.parent) && callee.parent.expression === callee;
    const resolved =
      isCalled &&
      type.getCallSignatures().length > 0 &&
      checker.getResolvedSignature(callee.parent as ts.CallExpression);
    const call = this.callOf(name);
    const ranked = call && new Calls(checker, this.source).overloadsOf(call, positionIn(call, offset));
    const signatures = resolved ? [resolved] : ranked?.length ? ranked : commonestFirst(checker, type);
    if (signatures.length === 0) {
      return {
        ...described,
        signature: `${keywordOf(symbol)}${text}: ${typeText(checker, type)}`,
        shape: this.shapeAt(this.expressionOf(name)),
        variable: this.variableAt(name),
      };
    }
    return {
      ...spanOf(name),
      signature: resolved ? this.callLine(text, resolved) : this.signatureLines(text, signatures),
      shape: call && this.shapeAt(this.twinOf(call)),
      documentation: documentationOf([
        ...(call && signatures[0].declaration ? [signatures[0].declaration] : []),
        ...declarations,
      ]),
    };
  }

  /** For a name that stands for a class, a type or a namespace. */
  private typeSignature(symbol: ts.Symbol, name: ts.MemberName): string | undefined {
    const { checker } = this;
    if (symbol.flags & (SymbolFlags.Variable | SymbolFlags.Function) && !ts.isPartOfTypeNode(name)) return undefined;
    const keyword = TYPE_KEYWORDS.find(([flags]) => symbol.flags & flags)?.[1];
    if (!keyword) return symbol.flags & SymbolFlags.Module ? `namespace ${name.text}` : undefined;
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (symbol.flags & SymbolFlags.TypeAlias) {
      return `type ${name.text} = ${readable(checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias))}`;
    }
    const heading = `${keyword} ${typeText(checker, type)}`;
    const isPublic = ({ declaration }: ts.Signature): boolean =>
      !declaration || !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
    const constructors =
      keyword === "class" ? checker.getTypeOfSymbol(symbol).getConstructSignatures().filter(isPublic) : [];
    return constructors.length > 0 ? `${heading}\n${this.signatureLines(`new ${name.text}`, constructors)}` : heading;
  }

  private signatureLines(name: string, signatures: readonly ts.Signature[]): string {
    const lines = [...new Set(signatures.map((signature) => signatureText(this.checker, name, signature).text))];
    const hidden = lines.length - MOST_SIGNATURES;
    return [...lines.slice(0, MOST_SIGNATURES), ...(hidden > 0 ? [`… and ${hidden} more`] : [])].join("\n");
  }

  /** A signature with the sizes and types of one call. */
  private callLine(name: string, signature: ts.Signature): string {
    if (signature.declaration && isLibraryNode(signature.declaration)) return this.signatureLines(name, [signature]);
    const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
    const text = readable(this.checker.signatureToString(signature, undefined, flags));
    return name + text.replace(/(\?: [^,()]*) \| undefined(?=[,)])/g, "$1");
  }

  private shapeAt(node: ts.Node): string | undefined {
    const array = ts.isExpression(node) ? this.arrayAt(node) : undefined;
    return array && shapeInWords(array);
  }

  /** The parsed call of which `name` is the callee's name. */
  private callOf(name: ts.Node): Call | undefined {
    const parsedName = this.parsedOf(name);
    const { parent } = wholeName(parsedName);
    return ts.isCallExpression(parent) && calleeName(parent) === parsedName ? parent : undefined;
  }

  private expressionOf(name: ts.Node): ts.Node {
    return this.twinOf(wholeName(this.parsedOf(name)));
  }

  /** The names that lead to `name` from a variable at the top level of a cell, as in `model.weights`. */
  private variableAt(name: ts.Node): string[] | undefined {
    const members: string[] = [];
    let root = wholeName(this.parsedOf(name));
    for (; ts.isPropertyAccessExpression(root); root = root.expression) members.unshift(root.name.text);
    if (!ts.isIdentifier(root)) return undefined;
    const declaration = this.checker.getSymbolAtLocation(this.twinOf(root))?.valueDeclaration;
    const variable =
      declaration && ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
    if (!variable || !ts.isVariableDeclaration(variable) || variable.getSourceFile().isDeclarationFile)
      return undefined;
    const statement = variable.parent.parent;
    return ts.isVariableStatement(statement) && ts.isSourceFile(statement.parent) ? [root.text, ...members] : undefined;
  }

  private parsedOf(node: ts.Node): ts.Node {
    return this.source.parsed.nodes[this.source.nodes.indexOf(node)];
  }

  private twinOf(node: ts.Node): ts.Node {
    return this.source.nodes[this.source.parsed.nodes.indexOf(node)];
  }
}

/** `a.b` for its `b`, and any other name as it is. */
function wholeName(name: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
}

function keywordOf({ flags, valueDeclaration }: ts.Symbol): string {
  if (!valueDeclaration || !(flags & SymbolFlags.Variable)) return "";
  const declaration = ts.isBindingElement(valueDeclaration)
    ? ts.walkUpBindingElementsAndPatterns(valueDeclaration)
    : valueDeclaration;
  if (!ts.isVariableDeclaration(declaration)) return "";
  const kind = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped;
  return ["var ", "let ", "const "][kind] ?? "using ";
}
