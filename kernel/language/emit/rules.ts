import ts from "typescript";
import { emitAlgebraCall } from "./algebra";
import { emitAssignment } from "./assignments";
import { emitBuilder } from "./builders";
import { emitAwait, emitImportExpression, emitThrow, emitTry } from "./control";
import { emitFormula } from "./formulas";
import { emitFusedCall } from "./fusion";
import { emitIndexer } from "./indexing";
import { emitLongChain } from "./long-chains";
import type { Emitter, Rule } from "./emitter";
import { emitNotation } from "./notation";
import { emitOperator } from "./operators";
import { emitOptionalChain } from "./optional-chains";
import { isReference } from "./syntax";

/** The rules that cells and local files share, in the order in which they are tried. */
export const LANGUAGE_RULES: readonly Rule[] = [
  noteLibraryName,
  emitLongChain,
  emitOptionalChain,
  emitAssignment,
  emitOperator,
  emitIndexer,
  emitAlgebraCall,
  emitFusedCall,
  emitNotation,
  emitBuilder,
  emitFormula,
  emitAwait,
  emitTry,
  emitThrow,
  emitImportExpression,
];

/** The library's names stay as they are: the evaluator puts those that are used in a scope around the code. */
function noteLibraryName(node: ts.Node, emitter: Emitter): undefined {
  if (ts.isIdentifier(node) && isReference(node) && emitter.typed.originOf(node) === "library") {
    emitter.libraryNames.add(node.text);
  }
  return undefined;
}
