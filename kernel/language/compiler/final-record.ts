/** To JavaScript, `{ total: 7 }` at the end of a cell is a block with a label. As in Node's console, it is an object. */
import ts from "typescript";

/** Before a brace, this makes the parser expect an expression. */
const LEAD = ";!";

type Movable = { pos: number; end: number };

interface Parsed extends ts.SourceFile {
  readonly parseDiagnostics: readonly ts.Diagnostic[];
  readonly commentDirectives?: readonly { readonly range: Movable }[];
}

/** The text as `parse` reads it, except that final braces are an object if they can be one. */
export function parseWithFinalRecord(text: string, parse: (text: string) => ts.SourceFile): ts.SourceFile {
  const plain = parse(text);
  // A record that is misread as a block may seem to end early, but its start is right.
  for (const block of plain.statements.filter(ts.isBlock)) {
    const start = block.getStart(plain);
    if (!/\}[\s;]*(\/[/*][^]*)?$/.test(text.slice(start))) break;
    const file = parse(text.slice(0, start) + LEAD + text.slice(start)) as Parsed;
    const last = file.statements.at(-1)!;
    const led = ts.isExpressionStatement(last) && last.getStart(file) === start + 1 ? last.expression : undefined;
    if (!led || !ts.isPrefixUnaryExpression(led) || !isRecord(led.operand)) continue;
    if (file.parseDiagnostics.some((error) => error.start! >= start)) continue;
    Object.assign(last, { expression: Object.assign(led.operand, { parent: last }) });
    removeLead(file, start);
    return Object.assign(file, { text, lineMap: undefined });
  }
  return plain;
}

/** `{ x = 1 }` parses as an object too, for the sake of patterns. */
function isRecord(node: ts.Expression): boolean {
  const isDefault = (property: ts.Node): boolean =>
    ts.isShorthandPropertyAssignment(property) && property.objectAssignmentInitializer !== undefined;
  return ts.isObjectLiteralExpression(node) && !node.properties.some(isDefault);
}

/** Moves everything to where it is in the text as written. */
function removeLead(file: Parsed, start: number): void {
  const moved = (offset: number): number => (offset <= start ? offset : Math.max(start, offset - LEAD.length));
  const ranges = new Set<Movable>(file.commentDirectives?.map(({ range }) => range));
  const pending: ts.Node[] = [file];
  for (const node of pending) {
    ranges.add(node);
    ts.forEachChild(
      node,
      (child) => void pending.push(child),
      (children) => {
        ranges.add(children);
        for (const child of children) pending.push(child);
      },
    );
  }
  for (const range of ranges) Object.assign(range, { pos: moved(range.pos), end: moved(range.end) });
}
