import ts from "typescript";
import { extentText } from "../../../src/rules/wording";
import type { Hover } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { calleeName, spanOf } from "../compiler/tree";
import { markOf, symbolOf } from "../lowering/site-errors";
import { isIndexing, type Site } from "../lowering/sites";
import { arrayTypeOf, isLibraryNode } from "../types/library";
import { callSignaturesOf } from "../types/signatures";
import { readable, typeText, widenedText } from "../types/type-text";
import { documentationOf } from "./documentation";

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
  ) {}

  /** A name that is being called shows the signature of that call. */
  hover(offset: number): Hover | undefined {
    const name = this.nameAt(offset, false);
    const operator = name ? undefined : this.operatorAt(offset);
    if (operator) return this.describeOperator(operator);
    const touched = name ?? this.nameAt(offset, true);
    return touched && this.describeName(touched, true);
  }

  /** A function shows all its signatures. */
  inspect(offset: number): Hover | undefined {
    const name = this.nameAt(offset, true);
    const described = name && this.describeName(name, false);
    if (described) return described;
    const operator = this.operatorAt(offset);
    if (operator) return this.describeOperator(operator);
    const callee = this.calleeAround(offset);
    return callee && this.describeName(callee, false);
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

  private calleeAround(offset: number): ts.Node | undefined {
    const { nodes, parsed } = this.source;
    const call = parsed.nodes.filter(ts.isCallOrNewExpression).find(({ arguments: list, end }) => {
      const isClosed = parsed.file.text[end - 1] === ")" && list?.end !== end;
      return list && list.pos <= offset && (offset < end || !isClosed);
    });
    return call && nodes[parsed.nodes.indexOf(calleeName(call))];
  }

  private describeOperator(site: Site): Hover {
    const { checker } = this;
    const { lowering } = this.source;
    const node = lowering.current(site.node as ts.Expression);
    const [first, ...rest] = lowering
      .operandsOf(site)
      .map((operand) => widenedText(checker, checker.getTypeAtLocation(operand)));
    const type = checker.getTypeAtLocation(node);
    const plan = lowering.planOf(site);
    const result = plan.form === "opaque" && plan.error ? "" : ` → ${typeText(checker, type)}`;
    let signature = `${first} ${symbolOf(site)} ${rest[0]}${result}`;
    if (site.kind === "negation") signature = `-${first}${result}`;
    else if (site.kind === "store") signature = `${first}[${rest.slice(0, -1).join(", ")}] = ${rest.at(-1)}`;
    else if (isIndexing(site)) signature = `${first}[${rest.join(", ")}]${result}`;
    const method = ts.isCallExpression(node) ? checker.getResolvedSignature(node)?.declaration : undefined;
    const name = method && ts.getNameOfDeclaration(method);
    const overloads = (name && checker.getSymbolAtLocation(name)?.declarations) ?? [];
    const documentation = method && documentationOf([method, ...overloads]);
    return { ...markOf(site), signature, shape: this.shapeOf(type), documentation };
  }

  private describeName(name: ts.Node, prefersCall: boolean): Hover | undefined {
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

    const type = checker.getTypeAtLocation(name);
    const callee = ts.isPropertyAccessExpression(parent) && parent.name === name ? parent : name;
    const isCalled = prefersCall && ts.isCallExpression(callee.parent) && callee.parent.expression === callee;
    const resolved =
      isCalled &&
      type.getCallSignatures().length > 0 &&
      checker.getResolvedSignature(callee.parent as ts.CallExpression);
    const signatures = resolved ? [resolved] : callSignaturesOf(type);
    if (signatures.length === 0) {
      return {
        ...described,
        signature: `${keywordOf(symbol)}${text}: ${typeText(checker, type)}`,
        shape: this.shapeOf(type),
      };
    }
    return {
      ...spanOf(name),
      signature: this.signatureLines(text, signatures),
      shape: signatures.length === 1 ? this.shapeOf(signatures[0].getReturnType()) : undefined,
      documentation: documentationOf([
        ...(resolved && resolved.declaration ? [resolved.declaration] : []),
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
    const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
    const lines = signatures
      .slice(0, MOST_SIGNATURES)
      .map((signature) => {
        const text = readable(this.checker.signatureToString(signature, undefined, flags));
        // The library's type parameters are sizes and element types, which the rest of the signature makes plain.
        return (
          name + (signature.declaration && isLibraryNode(signature.declaration) ? text.replace(/^<.*?>\(/, "(") : text)
        );
      })
      .map((line) => line.replace(/(\?: [^,()]*) \| undefined(?=[,)])/g, "$1"));
    const hidden = signatures.length - lines.length;
    return [...lines, ...(hidden > 0 ? [`… and ${hidden} more`] : [])].join("\n");
  }

  private shapeOf(type: ts.Type): string | undefined {
    const array = arrayTypeOf(this.checker, type);
    if (!array) return undefined;
    const sizes = array.shape.map(extentText).join("×");
    const noun = { matrix: `${sizes} matrix`, sparse: `${sizes} sparse matrix`, vector: `${sizes}-element vector` };
    return array.dtype ? `${noun[array.kind]} of ${array.dtype}` : noun[array.kind];
  }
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
