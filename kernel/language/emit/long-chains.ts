import ts from "typescript";
import { type Code, js, sequence } from "./code";
import type { Emitter } from "./emitter";
import { isAssignment } from "./syntax";

/** The most operators in a chain that is emitted in one piece. */
const LONG = 64;
/** How many operators of a chain are emitted at a time. */
const STRETCH = 12;
/** How many steps share one pair of parentheses. */
const GROUP = 32;

/**
 * Rewrites a chain such as a sum of thousands of terms a stretch at a time. Its tree is as deep as it is long, which
 * would overflow the stack here, or in TypeScript or V8, and take time that grows with its square.
 */
export function emitLongChain(node: ts.Node, emitter: Emitter): Code | undefined {
  const spine: ts.BinaryExpression[] = [];
  for (let link = node; isLink(link) && !emitter.isSubstituted(link); link = link.left) spine.push(link);
  if (spine.length <= LONG) return undefined;
  const cuts = spine.filter((_, index) => index > 0 && index % STRETCH === 0).reverse();
  const total = emitter.temporary();
  const steps = cuts.map((cut) => {
    const step = js`${total} = (${emitter.releasing(() => emitter.render(cut))})`;
    emitter.substitute(cut, total);
    return step;
  });
  const groups: Code[] = [];
  while (steps.length > 0) groups.push(sequence(...steps.splice(0, GROUP)));
  return sequence(...groups, emitter.renderBare(node));
}

function isLink(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && !isAssignment(node);
}
