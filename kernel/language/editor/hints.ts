import ts from "typescript";
import type { ShapeHint } from "../../../wire/editor";
import type { BoundSource } from "../bound-source";
import { type ArrayAt, shapeInShort } from "./shapes";

/** A hint at the end of each statement that declares arrays of which some size is known. Several go by their names. */
export function hintsOf({ nodes }: BoundSource, arrayAt: ArrayAt): ShapeHint[] {
  return nodes.filter(ts.isVariableStatement).flatMap(({ declarationList: { declarations }, end }) => {
    const names = declarations.flatMap(({ name }) => namesIn(name));
    const isPlain = names.length === 1 && ts.isIdentifier(declarations[0].name);
    const texts = names.flatMap((name) => {
      const array = arrayAt(name);
      if (!array?.shape.some((extent) => extent !== undefined)) return [];
      return isPlain ? shapeInShort(array) : `${name.text} ${shapeInShort(array)}`;
    });
    return texts.length > 0 ? { offset: end, text: texts.join(", ") } : [];
  });
}

function namesIn(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? namesIn(element.name) : []));
}
