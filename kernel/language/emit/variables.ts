import ts from "typescript";
import type { TypedSource } from "../typed-source";
import {
  boundNames,
  contains,
  isAssignment,
  isOperatorTarget,
  isPatternTarget,
  isReference,
  startsFunction,
  walk,
} from "./syntax";

/** What Node gives a CommonJS file, and the evaluator gives a cell. */
const MODULE_NAMES = new Set(["arguments", "require", "module", "exports", "__dirname", "__filename"]);

/** One mention of a notebook variable. */
export interface Use {
  readonly name: string;
  /** Whether it may run after the cell has ended. */
  readonly inFunction: boolean;
  /** Whether the cell's own local variable of that name holds the right value here. */
  readonly isLocal: boolean;
}

/** How a cell uses the notebook's variables. */
export interface Variables {
  readonly uses: ReadonlyMap<ts.Node, Use>;
  /** The declarations of the cell's own variables. */
  readonly declarations: ReadonlyMap<string, readonly ts.Node[]>;
  readonly assignedInFunctions: ReadonlySet<string>;
  /** The variables that a loop at the top level uses and that, as far as this cell goes, can be kept in locals. */
  readonly mirrorable: ReadonlySet<string>;
  /** Those that are numbers and are assigned in such a loop. */
  readonly counters: ReadonlySet<string>;
  /** Each `var` that its own declaration reads. */
  readonly selfReferring: ReadonlySet<string>;
  readonly callsEval: boolean;
}

/** Finds a cell's declarations and uses of notebook variables. */
export function findVariables(typed: TypedSource): Variables {
  const declarations = findDeclarations(typed.file);
  const uses = new Map<ts.Node, Use>();
  const assignedInFunctions = new Set<string>();
  const inLoops = new Set<string>();
  const counters = new Set<string>();
  const selfReferring = new Set<string>();
  const unfit = new Set<string>();
  let callsEval = false;
  // The walk is in source order, so the end of the outermost function or loop tells whether a node is inside one.
  let functionEnd = 0;
  let loopEnd = 0;
  walk(typed.file, (node) => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return false;
    if (startsFunction(node) || ts.isModuleBlock(node)) functionEnd = Math.max(functionEnd, node.end);
    if (ts.isIterationStatement(node, false)) loopEnd = Math.max(loopEnd, node.end);
    if (!ts.isIdentifier(node) || !isReference(node)) return true;
    const name = node.text;
    callsEval ||= name === "eval";
    if (!isNotebookVariable(node, typed)) return true;
    const inFunction = node.end <= functionEnd;
    const own = declarations.get(name) ?? [];
    const isLocal = own.some((declaration) => isLocalAt(node, declaration, inFunction));
    uses.set(node, { name, inFunction, isLocal });
    if (!inFunction && !isLocal && own.some((declaration) => contains(declaration, node))) selfReferring.add(name);
    const isAssigned = isOperatorTarget(node) || isPatternTarget(node);
    if (inFunction && isAssigned) assignedInFunctions.add(name);
    const canWriteBoth = !isPatternTarget(node) || isInSwap(node);
    if (inFunction ? isAssigned : !canWriteBoth || !own.every(ts.isVariableDeclaration)) unfit.add(name);
    if (inFunction || isLocal || node.end > loopEnd) return true;
    inLoops.add(name);
    if (isAssigned && typed.kindOf(node) === "number") counters.add(name);
    return true;
  });
  const mirrorable = new Set([...inLoops].filter((name) => !callsEval && !unfit.has(name) && !selfReferring.has(name)));
  return { uses, declarations, assignedInFunctions, mirrorable, counters, selfReferring, callsEval };
}

/** Whether a declaration is a `var`, a `let`, or some kind of constant. */
export function keywordOf(declaration: ts.VariableDeclaration): "var" | "let" | "const" {
  const flags = declaration.parent.flags & ts.NodeFlags.BlockScoped;
  return flags === 0 ? "var" : flags === Number(ts.NodeFlags.Let) ? "let" : "const";
}

/** The name that a function, class, enum or namespace declares, if it has a value at run time. */
export function valueNameOf(node: ts.Node): string | undefined {
  if (ts.isFunctionDeclaration(node)) return node.body && node.name?.text;
  if (ts.isClassDeclaration(node) || ts.isEnumDeclaration(node)) return node.name?.text;
  return ts.isModuleDeclaration(node) && hasValues(node) ? node.name.text : undefined;
}

/** Whether a target is in an assignment like `[a, b] = [b, a]`, where nothing can run or fail between the stores. */
function isInSwap({ parent: pattern }: ts.Identifier): boolean {
  if (!ts.isArrayLiteralExpression(pattern) || !pattern.elements.every(ts.isIdentifier)) return false;
  return (
    isAssignment(pattern.parent) &&
    ts.isArrayLiteralExpression(pattern.parent.right) &&
    !isPatternTarget(pattern.parent)
  );
}

function hasValues(namespace: ts.ModuleDeclaration): boolean {
  let found = false;
  walk(namespace, (node) => {
    found ||= ts.isStatement(node) && !ts.isModuleDeclaration(node) && !ts.isImportEqualsDeclaration(node);
    return !found;
  });
  return found;
}

function findDeclarations(file: ts.SourceFile): Map<string, ts.Node[]> {
  const declarations = new Map<string, ts.Node[]>();
  const add = (name: string | undefined, node: ts.Node): void => {
    if (name !== undefined) declarations.set(name, [...(declarations.get(name) ?? []), node]);
  };
  walk(file, (node) => {
    if (ts.isVariableDeclaration(node) && ts.isVariableDeclarationList(node.parent)) {
      const isTop =
        keywordOf(node) === "var" || (ts.isVariableStatement(node.parent.parent) && node.parent.parent.parent === file);
      if (isTop) for (const name of boundNames(node.name)) add(name, node);
    } else if (
      ts.isImportClause(node) ||
      ts.isImportSpecifier(node) ||
      ts.isNamespaceImport(node) ||
      ts.isImportEqualsDeclaration(node)
    ) {
      add(node.name?.text, node);
    } else if (node.parent === file) {
      add(valueNameOf(node), node);
    }
    return !ts.isExpression(node) && !startsFunction(node) && !ts.isModuleDeclaration(node);
  });
  return declarations;
}

function isNotebookVariable(node: ts.Identifier, typed: TypedSource): boolean {
  const origin = typed.originOf(node);
  // A name that nothing declares yet gets past the checker only when told to, and a later cell may declare it.
  if (origin === "global") return !(node.text in globalThis) && !MODULE_NAMES.has(node.text);
  return origin === "top" || origin === "earlier";
}

/**
 * A constant cannot change while its cell runs. A function, class or namespace that mentions itself means itself. And
 * a declaration's pattern can use names that it has bound before they reach the notebook.
 */
function isLocalAt(use: ts.Identifier, declaration: ts.Node, inFunction: boolean): boolean {
  if (ts.isVariableDeclaration(declaration)) {
    const keyword = keywordOf(declaration);
    // Assigning to the local constant is what makes JavaScript throw.
    if (keyword === "const") return !inFunction || isOperatorTarget(use) || isPatternTarget(use);
    return !inFunction && contains(keyword === "let" ? declaration : declaration.name, use);
  }
  return valueNameOf(declaration) !== undefined && (!inFunction || contains(declaration, use));
}
