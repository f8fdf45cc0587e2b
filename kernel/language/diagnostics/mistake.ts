/** An error, with what a piece of advice needs to know to recognise it. */
import ts from "typescript";
import type { CellDiagnostic, Fix, Span } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { nodesOf, spanOf } from "../compiler/tree";
import type { Scope } from "../scope";
import { type ArrayType, arrayTypeOf, libraryOperationOf } from "../types/library";
import { is } from "./compiler-errors";

export interface Advice {
  /** Takes the place of the error's message. */
  readonly message?: string | undefined;
  /** Follows the message. */
  readonly hint?: string;
  /** Takes the place of any fix that the error has. */
  readonly fix?: Fix | undefined;
}

const LONGEST_TITLE = 40;

export function changeTo(place: ts.Node | Span, text: string, title?: string): Fix {
  const { start, end } = "kind" in place ? spanOf(place) : place;
  const isShort = text.length <= LONGEST_TITLE && !text.includes("\n");
  return { start, end, text, title: title ?? (isShort ? `Change to ${text}` : "Rewrite it") };
}

/** One fix that makes several changes, which must be in order. */
export function changeAll(code: string, changes: readonly (Span & { text: string })[], title: string): Fix {
  const text = changes.map(({ end, text }, k) => text + code.slice(end, changes.at(k + 1)?.start ?? end)).join("");
  return { start: changes[0].start, end: changes.at(-1)!.end, text, title };
}

/** The expression's text, ready for a member access. */
export function operandSource(expression: ts.Expression): string {
  const isTight = ts.isLeftHandSideExpression(expression) && !ts.isNumericLiteral(expression);
  return isTight ? expression.getText() : `(${expression.getText()})`;
}

/** Its nodes are those of the parsed tree, as the user wrote them. */
export class Mistake {
  /** The innermost node that holds the underlined text. */
  readonly node: ts.Node;

  /** @param diagnostic What TypeScript said, if the error is its. */
  constructor(
    readonly checker: ts.TypeChecker,
    readonly source: BoundSource,
    private readonly scope: Scope,
    readonly error: CellDiagnostic,
    private readonly diagnostic?: ts.Diagnostic,
  ) {
    const { nodes, file } = source.parsed;
    this.node = nodes.find(({ pos, end }) => pos <= error.start && error.end <= end) ?? file;
  }

  get code(): string {
    return this.source.file.text;
  }

  is(...groups: (readonly number[])[]): boolean {
    return this.diagnostic !== undefined && is(this.diagnostic, ...groups);
  }

  /** The call of which the node is the callee, an argument, or a part of a literal argument. */
  get call(): ts.CallExpression | undefined {
    const isPart = (node: ts.Node): boolean =>
      node === this.node || ts.isObjectLiteralElement(node) || ts.isObjectLiteralExpression(node);
    const around = ts.findAncestor(this.node, (node) => !isPart(node));
    return around && ts.isCallExpression(around) ? around : undefined;
  }

  libraryNameOf({ expression }: ts.CallExpression): string | undefined {
    return libraryOperationOf(this.checker, this.twin(expression));
  }

  isLibraryName(name: string): boolean {
    return this.scope.lookUp(name).some(({ source }) => !source);
  }

  isDeclared(name: ts.Node): boolean {
    return this.checker.getSymbolAtLocation(this.twin(name))?.declarations !== undefined;
  }

  typeOf(node: ts.Node): ts.Type {
    return this.checker.getTypeAtLocation(this.source.lowering.current(this.twin(node) as ts.Expression));
  }

  arrayAt(node: ts.Node): ArrayType | undefined {
    return arrayTypeOf(this.checker, this.typeOf(node));
  }

  /** The declaration of a variable or a field, if it is in this source and has no annotation. */
  inferredDeclarationOf(name: ts.Node): (ts.Declaration & { name: ts.Node; initializer: ts.Expression }) | undefined {
    const { nodes, parsed } = this.source;
    const checked = this.checker.getSymbolAtLocation(this.twin(name))?.valueDeclaration;
    const declaration = (checked && parsed.nodes[nodes.indexOf(checked)]) as ts.VariableDeclaration | undefined;
    return declaration?.initializer && !declaration.type ? (declaration as never) : undefined;
  }

  /** The nodes of an expression, and of the values of the variables that it is computed from. */
  partsOf(expression: ts.Node): ts.Node[] {
    const parts = new Set(nodesOf(expression));
    for (const part of parts) {
      const value = ts.isIdentifier(part) ? this.inferredDeclarationOf(part)?.initializer : undefined;
      if (value && !ts.isFunctionLike(value)) for (const inner of nodesOf(value)) parts.add(inner);
    }
    return [...parts];
  }

  private twin<T extends ts.Node>(node: T): T {
    return this.source.nodes[this.source.parsed.nodes.indexOf(node)] as T;
  }
}
