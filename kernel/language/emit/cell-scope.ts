import ts from "typescript";
import { spanOf } from "../compiler/tree";
import { named, referenceToPlace, renderAssignment, renderUpdate } from "./assignments";
import { blame, type Code, join, js, quote, sequence } from "./code";
import { boxName, HOST, MARK } from "../../common/compiled";
import { prefixBody } from "./control";
import type { Reference } from "./indexing";
import type { Emitter } from "./emitter";
import {
  boundNames,
  contains,
  isAnonymousFunction,
  isAssignment,
  isCallee,
  isPatternTarget,
  isUpdate,
  unwrap,
  type Update,
} from "./syntax";
import { keywordOf, type Use, valueNameOf, type Variables } from "./variables";

/**
 * Rewrites a cell's declarations and uses of notebook variables.
 *
 * Each variable lives in a box that all cells share. One that is mirrored is also a local variable of the cell: the
 * top level reads the local, which V8 keeps in a register, and writes both, so that the box is right at any moment.
 */
export class CellScope {
  constructor(
    private readonly variables: Variables,
    private readonly mirrored: ReadonlySet<string>,
  ) {}

  /** The rule for everything that involves a notebook variable. */
  readonly emit = (node: ts.Node, emitter: Emitter): Code | undefined => {
    if (ts.isIdentifier(node)) return this.emitUse(node, emitter);
    if (ts.isShorthandPropertyAssignment(node)) return this.emitShorthand(node, emitter);
    if (ts.isTypeOfExpression(node)) return this.emitTypeOf(node, emitter);
    if (isAssignment(node) || isUpdate(node)) return this.emitWrite(node, emitter);
    if (ts.isVariableDeclaration(node)) return this.emitVariable(node, emitter);
    if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return this.publishLoopVariable(node, emitter);
    if (ts.isTryStatement(node)) return this.tidyCaughtError(node, emitter);
    // A decorator is a name or a call, unless it is in parentheses.
    if (ts.isDecorator(node)) return js`@(${emitter.render(node.expression)})`;
    const name = ts.isSourceFile(node.parent) && !ts.isFunctionDeclaration(node) ? valueNameOf(node) : undefined;
    return name === undefined ? undefined : js`${emitter.renderChildren(node)}; ${declare(name, name)};`;
  };

  /** Whether a name stays a plain JavaScript variable. */
  isLocal(name: ts.Identifier): boolean {
    return !this.isBoxed(this.variables.uses.get(name));
  }

  /** The statements that give hoisted names and mirrors their first values. */
  renderHoisted(): Code {
    const { declarations } = this.variables;
    const own = Array.from(declarations, ([name, nodes]) => {
      if (nodes.some(ts.isFunctionDeclaration)) return `${declare(name, name)};\n`;
      const isVar = nodes.some((node) => ts.isVariableDeclaration(node) && keywordOf(node) === "var");
      if (!isVar) return "";
      if (!this.isDeclaredLate(name)) return `${declare(name, "void 0")};\n`;
      return this.variables.selfReferring.has(name)
        ? `${HOST}.isDefined(${quote(name)}) || ${declare(name, "void 0")};\n`
        : "";
    });
    const earlier = [...this.mirrored].filter((name) => !declarations.has(name));
    const homes = Array.from(this.mirrored, (name) => `const ${homeName(name)} = ${HOST}.box(${quote(name)});\n`);
    return [own, homes, earlier.map((name) => `let ${name} = ${homeName(name)}.value;\n`)];
  }

  /** Whether a `var` need not be hoisted, so that its earlier value serves `var x = x + 1` and outlives a failure. */
  private isDeclaredLate(name: string): boolean {
    const [first, ...others] = this.variables.declarations.get(name)!;
    if (others.length > 0 || !ts.isVariableDeclaration(first) || !first.initializer) return false;
    const statement = first.parent.parent;
    if (!ts.isVariableStatement(statement) || !ts.isSourceFile(statement.parent)) return false;
    // A function is hoisted too, and may be called before the declaration is reached.
    const mayComeFirst = (node: ts.Node, use: Use): boolean =>
      node.pos < first.pos || (use.inFunction && ts.findAncestor(node, ts.isFunctionDeclaration) !== undefined);
    for (const [node, use] of this.variables.uses) if (use.name === name && mayComeFirst(node, use)) return false;
    return true;
  }

  private isBoxed(use: Use | undefined): use is Use {
    return use !== undefined && !use.isLocal && (use.inFunction || !this.mirrored.has(use.name));
  }

  private emitUse(node: ts.Identifier, emitter: Emitter): Code | undefined {
    const use = this.variables.uses.get(node);
    if (!this.isBoxed(use)) return undefined;
    const value = boxed(use.name, emitter);
    return blame(spanOf(node), isCallee(node) ? `(0, ${value})` : value);
  }

  private emitShorthand(node: ts.ShorthandPropertyAssignment, emitter: Emitter): Code | undefined {
    if (!this.isBoxed(this.variables.uses.get(node.name))) return undefined;
    // A plain `__proto__:` would set the prototype.
    const key = node.name.text === "__proto__" ? '["__proto__"]' : node.name.text;
    return js`${key}: ${emitter.renderChildren(node)}`;
  }

  /** `typeof` may ask about a name that has no value. */
  private emitTypeOf(node: ts.TypeOfExpression, emitter: Emitter): Code | undefined {
    const use = this.variables.uses.get(unwrap(node.expression));
    if (!this.isBoxed(use) || this.variables.declarations.has(use.name)) return undefined;
    return `(${HOST}.isDefined(${quote(use.name)}) ? typeof ${boxed(use.name, emitter)} : "undefined")`;
  }

  private emitWrite(node: ts.BinaryExpression | Update, emitter: Emitter): Code | undefined {
    const target = unwrap(isUpdate(node) ? node.operand : node.left);
    if (ts.isArrayLiteralExpression(target)) return this.emitSwap(node, target, emitter);
    const use = this.variables.uses.get(target);
    if (!use || use.isLocal || isPatternTarget(node)) return undefined;
    const { name } = use;
    const box = blame(spanOf(target), use.inFunction ? boxed(name, emitter) : this.stored(name, emitter));
    if (!use.inFunction && this.mirrored.has(name)) {
      const mirror: Reference = {
        steps: [],
        read: spanOf(target),
        write: (value) => js`(${box} = ${name} = ${value})`,
      };
      return isUpdate(node) ? renderUpdate(node, mirror, emitter) : renderAssignment(node, mirror, emitter);
    }
    if (isUpdate(node) || !isAnonymousFunction(node.right)) return undefined;
    emitter.substitute(node.right, named(name, emitter.render(node.right)));
    return renderAssignment(node, referenceToPlace(box), emitter);
  }

  /** `[a, b] = [b, a + b]` assigns the locals, and then their boxes. */
  private emitSwap(node: ts.Expression, pattern: ts.ArrayLiteralExpression, emitter: Emitter): Code | undefined {
    const uses = pattern.elements.flatMap((element) => this.variables.uses.get(element) ?? []);
    const mirrors = uses.filter((use) => !use.inFunction && this.mirrored.has(use.name));
    if (mirrors.length === 0) return undefined;
    const value = emitter.temporary();
    const stores = mirrors.map(({ name }) => `${this.stored(name, emitter)} = ${name}`);
    return sequence(js`${value} = ${emitter.renderChildren(node)}`, ...stores, value);
  }

  /** Where the top level stores a variable. */
  private stored(name: string, emitter: Emitter): string {
    return this.mirrored.has(name) ? `${homeName(name)}.value` : boxed(name, emitter);
  }

  /** Follows a declaration with one more, of nothing, whose initial value publishes the first. */
  private emitVariable(node: ts.VariableDeclaration, emitter: Emitter): Code | undefined {
    const names = this.namesDeclaredBy(node);
    const keyword = keywordOf(node);
    if (names.length === 0 || (keyword === "var" && !node.initializer)) return undefined;
    const steps = names.map((name) =>
      keyword === "var" && !this.isDeclaredLate(name) ? `${this.stored(name, emitter)} = ${name}` : declare(name, name),
    );
    // A local that nothing reads must not keep its first value alive.
    const unread =
      keyword === "const" || this.variables.callsEval ? [] : names.filter((name) => !this.mirrored.has(name));
    const published = sequence(...steps, ...unread.map((name) => `${name} = void 0`), "null");
    return js`${emitter.renderChildren(node)}, ${HOST}${String(node.pos)} = ${published}`;
  }

  private publishLoopVariable(node: ts.ForInOrOfStatement, emitter: Emitter): undefined {
    if (!ts.isVariableDeclarationList(node.initializer)) return undefined;
    const names = node.initializer.declarations.flatMap((declaration) => this.namesDeclaredBy(declaration));
    const steps = names.map((name) => `${this.stored(name, emitter)} = ${name}`);
    if (steps.length > 0) prefixBody(node.statement, join(steps), emitter);
    return undefined;
  }

  /** V8 quotes generated code in messages such as "x is not a function", and the user's handler may read them. */
  private tidyCaughtError(node: ts.TryStatement, emitter: Emitter): undefined {
    const caught = node.catchClause?.variableDeclaration?.name;
    if (!node.catchClause || !caught || !ts.isIdentifier(caught)) return undefined;
    if (![...this.variables.uses.keys()].some((use) => contains(node.tryBlock, use))) return undefined;
    prefixBody(node.catchClause.block, `${emitter.helper("tidyError")}(${caught.text})`, emitter);
    return undefined;
  }

  private namesDeclaredBy(node: ts.VariableDeclaration): string[] {
    return boundNames(node.name).filter((name) => this.variables.declarations.get(name)?.includes(node));
  }
}

/** The expression that gives a notebook variable a new declaration and value. */
export function declare(name: string, value: string): string {
  return `${HOST}.declare(${quote(name)}, ${value})`;
}

/** A second name for a mirror's box. No closure shares it, so it too stays in a register. */
function homeName(name: string): string {
  return `${name}${MARK}home`;
}

export function boxed(name: string, emitter: Emitter): string {
  return `${emitter.constant(`${HOST}.box(${quote(name)})`, boxName(name))}.value`;
}
