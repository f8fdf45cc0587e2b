import ts from "typescript";
import { spanOf } from "../compiler/tree";
import type { TypedSource } from "../typed-source";
import { type Code, js } from "./code";
import { MARK, SUPPORT } from "../../common/compiled";
import { isErased, isFunctionBody, startsFunction } from "./syntax";

/** Rewrites a node, or returns `undefined` to leave it to the next rule. */
export type Rule = (node: ts.Node, emitter: Emitter) => Code | undefined;

/** Adds to whatever a node has been rewritten to, or returns `undefined` to add nothing. */
export type Decoration = (node: ts.Node, code: () => Code, emitter: Emitter) => Code | undefined;

/** The temporaries of one function. */
interface Frame {
  inUse: number;
  declared: number;
}

/** Turns checked source into plain TypeScript. Text that no rule applies to is kept as it is. */
export class Emitter {
  /** The names of the library that the source uses without an import. */
  readonly libraryNames = new Set<string>();
  /** The operations that a fused loop has taken on. They are rendered again, unfused, for when it declines. */
  readonly fused = new Set<ts.Node>();
  private readonly constants = new Map<string, Code>();
  private readonly substitutes = new Map<ts.Node, Code>();
  private frame: Frame = { inUse: 0, declared: 0 };

  constructor(
    readonly typed: TypedSource,
    private readonly rules: readonly Rule[],
    private readonly decorations: readonly Decoration[],
  ) {}

  /** The node, emitted. */
  render(node: ts.Node): Code {
    return this.emit(node) ?? spanOf(node);
  }

  /** The node, emitted without its decorations: for a rule that has made substitutions and starts over. */
  renderBare(node: ts.Node): Code {
    return this.rewrite(node) ?? spanOf(node);
  }

  /** The node's own text, with its children emitted. */
  renderChildren(node: ts.Node): Code {
    return this.emitChildren(node) ?? spanOf(node);
  }

  /** From now on, `node` is rendered as `code`. */
  substitute(node: ts.Node, code: Code): void {
    this.substitutes.set(node, code);
  }

  isSubstituted(node: ts.Node): boolean {
    return this.substitutes.has(node);
  }

  /** A variable of the current function that is free until the end of the current statement. */
  temporary(): string {
    this.frame.declared = Math.max(this.frame.declared, ++this.frame.inUse);
    return `${MARK}${this.frame.inUse}`;
  }

  /** Adds a step that evaluates `node` now, and returns code that gives its value later, any number of times. */
  capture(node: ts.Expression, steps: Code[]): Code {
    const isFixed = ts.isNumericLiteral(node) || ts.isStringLiteral(node) || node.kind === ts.SyntaxKind.SuperKeyword;
    if (isFixed) return this.render(node);
    const name = this.temporary();
    steps.push(js`${name} = ${this.render(node)}`);
    return name;
  }

  /** Frees the temporaries that `build` takes, for code that has finished with them before anything else runs. */
  releasing<T>(build: () => T): T {
    const { inUse } = this.frame;
    const result = build();
    this.frame.inUse = inUse;
    return result;
  }

  /** Names a value that is computed once, before any of the source runs. With no name it gets a new one. */
  constant(value: Code, name = `${MARK}constant${this.constants.size}`): string {
    this.constants.set(name, value);
    return name;
  }

  /** The name of one of the run time's helpers. */
  helper(name: string): string {
    return this.constant(`${SUPPORT}.${name}`, `${MARK}${name}`);
  }

  /** The declarations of the constants so far. With `const`, V8 would test at each use that it has been reached. */
  declareConstants(): Code {
    return Array.from(this.constants, ([name, value]) => js`var ${name} = ${value};\n`);
  }

  /** The declaration of the current function's temporaries so far. It is hoisted, so it can come last. */
  declareTemporaries(): string {
    const names = Array.from({ length: this.frame.declared }, (_, index) => `${MARK}${index + 1}`);
    return names.length > 0 ? `;var ${names.join(", ")};` : "";
  }

  /** Gives `undefined` for a node that stays as it is. */
  private emit(node: ts.Node): Code | undefined {
    if (this.substitutes.has(node)) return this.substitutes.get(node);
    if (isLiteral(node) || isErased(node)) return undefined;
    if (needsOwnFrame(node)) return this.emitInOwnFrame(node);
    if (!ts.isStatement(node) && !ts.isPropertyDeclaration(node)) return this.applyRules(node);
    const code = ts.isStatement(node) ? this.releasing(() => this.applyRules(node)) : this.applyRules(node);
    return code === undefined ? undefined : separate(node, code);
  }

  /** Each decoration goes around those after it. */
  private applyRules(node: ts.Node, first = 0): Code | undefined {
    for (let k = first; k < this.decorations.length; k++) {
      const code = this.decorations[k](node, () => this.applyRules(node, k + 1) ?? spanOf(node), this);
      if (code !== undefined) return code;
    }
    return this.rewrite(node);
  }

  private rewrite(node: ts.Node): Code | undefined {
    for (const rule of this.rules) {
      const code = rule(node, this);
      if (code !== undefined) return code;
    }
    return this.emitChildren(node);
  }

  private emitChildren(node: ts.Node, end = node.end): Code | undefined {
    const parts: Code[] = [];
    let start: number | undefined;
    ts.forEachChild(node, (child) => {
      const code = this.emit(child);
      if (code === undefined) return;
      // The space keeps `return-x` from becoming one word.
      parts.push({ start: start ?? node.getStart(), end: child.getStart() }, " ", code);
      start = child.end;
    });
    return start === undefined ? undefined : [parts, { start, end }];
  }

  private emitInOwnFrame(node: ts.Node): Code | undefined {
    const outer = this.frame;
    this.frame = { inUse: 0, declared: 0 };
    const code = ts.isBlock(node) ? this.emitChildren(node, node.end - 1) : this.applyRules(node);
    const temporaries = this.declareTemporaries();
    this.frame = outer;
    if (code === undefined) return undefined;
    if (ts.isBlock(node)) return js`${code}${temporaries}}`;
    if (temporaries === "") return code;
    const body = js`{ return ${code}${temporaries} }`;
    return isFunctionBody(node) ? body : js`(() => ${body})()`;
  }
}

/** A pasted table is mostly these, and no rule applies to them. */
function isLiteral(node: ts.Node): boolean {
  return ts.isLiteralExpression(ts.isPrefixUnaryExpression(node) ? node.operand : node);
}

/** A function's body has temporaries of its own. So has an expression where none can be declared. */
function needsOwnFrame(node: ts.Node): boolean {
  if (startsFunction(node)) return !ts.isParameter(node);
  let { parent } = node;
  const isInitializer = (ts.isParameter(parent) || ts.isBindingElement(parent)) && parent.initializer === node;
  if (!isInitializer && !ts.isComputedPropertyName(parent)) return false;
  if (ts.isComputedPropertyName(parent)) parent = parent.parent;
  while (ts.isBindingElement(parent)) parent = parent.parent.parent;
  return ts.isParameter(parent);
}

/** Emitted code may start or end with a parenthesis, which would join it to a neighbour that has no semicolon. */
function separate(node: ts.Node, code: Code): Code {
  const endsInExpression =
    ts.isExpressionStatement(node) ||
    ts.isVariableStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isThrowStatement(node) ||
    ts.isExportAssignment(node) ||
    ts.isPropertyDeclaration(node);
  if (!endsInExpression) return code;
  const before = ts.isExpressionStatement(node) && "statements" in node.parent ? ";" : "";
  return [before, code, node.getSourceFile().text[node.end - 1] === ";" ? "" : ";"];
}
