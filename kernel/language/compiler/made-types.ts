/** Makes types that no text spells. */
import ts from "typescript";
import { nodeFactory as factory, typeAliasFor } from "./internals";

const classes = new WeakMap<ts.TypeChecker, ReadonlyMap<string, ts.Symbol>>();

export function registerClasses(checker: ts.TypeChecker, symbols: readonly ts.Symbol[]): void {
  classes.set(checker, new Map(symbols.map((symbol) => [symbol.name, symbol])));
}

export const classNamed = (checker: ts.TypeChecker, name: string): ts.Symbol => classes.get(checker)!.get(name)!;

/** A class with these type arguments. The checker reads it from a reference in a block of its own. */
export function instanceTypeOf(checker: ts.TypeChecker, symbol: ts.Symbol, typeArguments: readonly ts.Type[]): ts.Type {
  const { name } = symbol;
  const locals = new Map([
    [name, symbol],
    ...typeArguments.map((type, k) => [`T${k}`, typeAliasFor(checker, type)] as const),
  ]);
  const block = Object.assign(factory.createBlock([]), { locals, parent: symbol.declarations![0].getSourceFile() });
  const referTo = (text: string, parts?: readonly ts.TypeNode[]): ts.TypeNode => {
    const reference = factory.createTypeReferenceNode(text, parts);
    ts.forEachChild(reference, (child) => void Object.assign(child, { parent: reference, pos: 0, end: 1 }));
    return Object.assign(reference, { parent: block, pos: 0, end: 1 });
  };
  const parts = typeArguments.map((_, k) => referTo(`T${k}`));
  return checker.getTypeFromTypeNode(referTo(name, parts));
}

/** A registered class with its own type parameters for arguments. */
export function genericClassOf(checker: ts.TypeChecker, name: string): ts.InterfaceType {
  return checker.getDeclaredTypeOfSymbol(classNamed(checker, name)) as ts.InterfaceType;
}
