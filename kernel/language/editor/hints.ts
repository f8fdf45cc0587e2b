import ts from "typescript";
import type { ShapeHint } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { type ArrayAt, shapeInShort } from "./shapes";

/**
 * A hint for each line that ends declarations of arrays of which some size is known. They go by their names, unless
 * the line ends with the declaration of a single name.
 */
export function hintsOf({ nodes, file }: BoundSource, arrayAt: ArrayAt): ShapeHint[] {
  const lines = new Map<number, ts.VariableStatement[]>();
  for (const statement of nodes.filter(ts.isVariableStatement)) {
    const end = file.getLineEndOfPosition(statement.end);
    lines.set(end, [...(lines.get(end) ?? []), statement]);
  }
  return [...lines].flatMap(([lineEnd, statements]) => {
    const { end } = statements.at(-1)!;
    const declared = statements.flatMap(({ declarationList }) => declarationList.declarations.map(({ name }) => name));
    const isAlone =
      declared.length === 1 && ts.isIdentifier(declared[0]) && /^\s*($|\/\/)/.test(file.text.slice(end, lineEnd));
    const texts = declared.flatMap(namesIn).flatMap((name) => {
      const array = arrayAt(name);
      if (!array?.shape.some((extent) => extent !== undefined)) return [];
      return isAlone ? shapeInShort(array) : `${name.text} ${shapeInShort(array)}`;
    });
    return texts.length > 0 ? { offset: end, text: texts.join(", ") } : [];
  });
}

function namesIn(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? namesIn(element.name) : []));
}
