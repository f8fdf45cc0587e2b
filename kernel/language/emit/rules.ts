import ts from "typescript";
import { lowerAssignment } from "./assignments";
import { lowerBuilder } from "./builders";
import { lowerAwait, lowerImportExpression, lowerThrow, lowerTry } from "./control";
import { lowerFusedCall } from "./fusion";
import { lowerIndexer } from "./indexing";
import { lowerLongChain } from "./long-chains";
import type { Lowering, Rule } from "./lowering";
import { lowerOperator } from "./operators";
import { lowerOptionalChain } from "./optional-chains";
import { isReference } from "./syntax";

/** The rules that cells and local files share, in the order in which they are tried. */
export const LANGUAGE_RULES: readonly Rule[] = [
  noteLibraryName,
  lowerLongChain,
  lowerOptionalChain,
  lowerAssignment,
  lowerOperator,
  lowerIndexer,
  lowerFusedCall,
  lowerBuilder,
  lowerAwait,
  lowerTry,
  lowerThrow,
  lowerImportExpression,
];

/** The library's names stay as they are: the evaluator puts those that are used in a scope around the code. */
function noteLibraryName(node: ts.Node, lowering: Lowering): undefined {
  if (ts.isIdentifier(node) && isReference(node) && lowering.typed.originOf(node) === "library") {
    lowering.libraryNames.add(node.text);
  }
  return undefined;
}
