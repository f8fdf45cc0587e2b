/**
 * Parses ranges, dotted operators and `-x ** 2` with TypeScript's own parser. A text that it accepts is left as it is.
 * Any other is parsed again with its marks replaced, and the tree is then mended to say what was written.
 */
import ts from "typescript";
import { findMarks, type Marks, type RangeMark, withoutMarks } from "../../../wire/notation";
import { noteOf, RANGE_PARTS, withNote } from "./notation";
import { indicesOf, nodesOf } from "./tree";

const { SyntaxKind } = ts;
const UNARY_BEFORE_POWER = 17006;
/** What valid TypeScript may hold that means more here: a number's dot before an operator, or a negative index. */
const MAY_NEED_NOTES = /\d\.[*/]|[[,](?:\s|\/\*[^]*?\*\/)*-\s*\d/;

/** What this takes from TypeScript beyond its published API. */
export interface ParserParts {
  parse(text: string): ts.SourceFile;
  errorsOf(file: ts.SourceFile): ts.Diagnostic[];
  readonly factory: ts.NodeFactory;
}

export function parseWithNotation(text: string, parts: ParserParts): ts.SourceFile {
  const plain = parts.parse(text);
  const isValid = parts.errorsOf(plain).length === 0;
  if (isValid && !MAY_NEED_NOTES.test(text)) return plain;
  let marks: Marks = isValid ? { ranges: [], dots: [] } : findMarks(text);
  let tree = new Tree(count(marks) > 0 ? parts.parse(withoutMarks(text, marks)) : plain, parts);
  const confirmed = tree.confirm(marks);
  if (count(confirmed) < count(marks)) {
    tree = new Tree(count(confirmed) > 0 ? parts.parse(withoutMarks(text, confirmed)) : plain, parts);
    marks = tree.confirm(confirmed);
  }
  return tree.mend(text, marks);
}

const count = ({ ranges, dots }: Marks): number => ranges.length + dots.length;

const isNegation = (node: ts.Node): node is ts.PrefixUnaryExpression =>
  ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken;

function adopt<T extends ts.Node>(node: T, fields: object): T {
  ts.forEachChild(Object.assign(node, fields), (child) => void Object.assign(child, { parent: node }));
  return node;
}

class Tree {
  private readonly nodes: readonly ts.Node[];
  /** By the position of the opening bracket. */
  private readonly accesses = new Map<number, ts.ElementAccessExpression>();
  /** By the position of the operator. */
  private readonly operations = new Map<number, ts.BinaryExpression>();

  constructor(
    private readonly file: ts.SourceFile,
    private readonly parts: ParserParts,
  ) {
    this.nodes = nodesOf(file);
    for (const node of this.nodes) {
      if (ts.isElementAccessExpression(node)) this.accesses.set(node.argumentExpression.pos - 1, node);
      if (ts.isBinaryExpression(node)) this.operations.set(node.operatorToken.getStart(file), node);
    }
  }

  /** The marks that have turned out to be in an index or at an operator. */
  confirm({ ranges, dots }: Marks): Marks {
    return {
      ranges: ranges.filter(({ bracket }) => this.accesses.has(bracket)),
      dots: dots.filter((at) => this.operations.has(at + 1)),
    };
  }

  mend(text: string, { ranges, dots }: Marks): ts.SourceFile {
    for (const at of dots) withNote(this.operations.get(at + 1)!.operatorToken, "dotted");
    const byBracket = new Map<number, RangeMark[]>();
    for (const range of ranges) byBracket.set(range.bracket, [...(byBracket.get(range.bracket) ?? []), range]);
    const bases = new Set<number>();
    for (const [at, operation] of this.operations) {
      if (text[at - 1] === "." && !noteOf(operation.operatorToken)) noteDotOfNumber(operation);
    }
    for (const operation of this.operations.values()) this.raiseBeforeNegating(operation, bases);
    for (const [bracket, marks] of byBracket) this.gatherRanges(this.accesses.get(bracket)!, marks);
    for (const access of this.accesses.values()) {
      const items = indicesOf(access).flatMap((index) => (ts.isArrayLiteralExpression(index) ? index.elements : index));
      for (const item of items) if (isNegation(item) && ts.isNumericLiteral(item.operand)) withNote(item, "from end");
    }
    const errors = this.parts.errorsOf(this.file);
    const left = errors.filter(({ code, start }) => code !== UNARY_BEFORE_POWER || !bases.has(start!));
    errors.splice(0, errors.length, ...left);
    return Object.assign(this.file, { text });
  }

  /** The parser reads `-x ** 2` as `(-x) ** 2`, and complains. The two nodes exchange their parts. */
  private raiseBeforeNegating(power: ts.BinaryExpression, bases: Set<number>): void {
    const { left, operatorToken, right, end } = power;
    if (operatorToken.kind !== SyntaxKind.AsteriskAsteriskToken || !isNegation(left)) return;
    let base: ts.Expression = left;
    while (isNegation(base)) base = base.operand;
    if (!ts.isLeftHandSideExpression(base)) return;
    bases.add(left.getStart(this.file));
    const { operand, operator } = left;
    const binary = { kind: SyntaxKind.BinaryExpression, left: operand, operatorToken, right, pos: operand.pos, end };
    const inner = adopt(left as ts.Node as ts.BinaryExpression, { ...binary, operand: undefined });
    const none = { left: undefined, operatorToken: undefined, right: undefined };
    adopt(power, { ...none, kind: SyntaxKind.PrefixUnaryExpression, operator, operand: inner });
    this.raiseBeforeNegating(inner, bases);
  }

  /** The parts of each range have been read as indices of their own. */
  private gatherRanges(access: ts.ElementAccessExpression, marks: readonly RangeMark[]): void {
    const { factory } = this.parts;
    const flags = access.flags & ts.NodeFlags.ContextFlags;
    const place = <T extends ts.Node>(node: T, pos: number, end: number): T => adopt(node, { pos, end, flags });
    const items = indicesOf(access);
    const starts = items.map((item) => item.getStart(this.file));
    const commas = items.map(({ parent }) => (parent as ts.BinaryExpression).operatorToken);
    let whole: ts.Expression | undefined;
    for (let k = 0; k < items.length;) {
      const first = k++;
      const mark = marks.find(({ start, end }) => starts[first] >= start && starts[first] < end);
      let index = items[first];
      if (mark) {
        while (starts[k] < mark.end) k++;
        const { pos } = index;
        const properties = (mark.parts.length === 0 ? [] : items.slice(first, k)).map((part, j) => {
          const before = mark.colons.filter((colon) => colon < starts[first + j]);
          if (before.length > 0) startAt(part, before[before.length - 1] + 1);
          const name = place(factory.createIdentifier(RANGE_PARTS[before.length]), part.pos, part.pos);
          return place(factory.createPropertyAssignment(name, part), part.pos, part.end);
        });
        const list = Object.assign(factory.createNodeArray(properties), { pos, end: mark.end });
        index = withNote(place(factory.createObjectLiteralExpression(list), pos, mark.end), "range");
      }
      const comma = whole && Object.assign(commas[first], { pos: whole.end });
      whole = whole ? place(factory.createBinaryExpression(whole, comma!, index), whole.pos, index.end) : index;
    }
    adopt(access, { argumentExpression: whole });
  }
}

/** Keeps a colon that was replaced by a space out of what leads up to the node. */
function startAt(root: ts.Node, pos: number): void {
  const old = root.pos;
  for (let node: ts.Node | undefined = root; node?.pos === old; node = ts.forEachChild(node, (first) => first)) {
    Object.assign(node, { pos });
  }
}

/**
 * `1./A` and `2.**A` are dotted, since the plain operators would refuse a matrix there. The other operators do take
 * one, and so stay plain in `A * 2.*B`, unless the number belongs to a dotted operator, as in `x.**2.*y`.
 */
function noteDotOfNumber({ left, operatorToken }: ts.BinaryExpression): void {
  const { kind } = operatorToken;
  let [last, isInDotted] = [left, false];
  while (ts.isBinaryExpression(last) || ts.isPrefixUnaryExpression(last)) {
    isInDotted ||= ts.isBinaryExpression(last) && noteOf(last.operatorToken) === "dotted";
    last = ts.isBinaryExpression(last) ? last.right : last.operand;
  }
  const isQuotientOrPower = kind === SyntaxKind.SlashToken || kind === SyntaxKind.AsteriskAsteriskToken;
  const isOther = kind === SyntaxKind.AsteriskToken || kind === SyntaxKind.PlusToken || kind === SyntaxKind.MinusToken;
  if (!ts.isNumericLiteral(last)) return;
  if (isInDotted && (isQuotientOrPower || isOther)) withNote(operatorToken, "dotted");
  else if (isQuotientOrPower) withNote(operatorToken, "after number");
}
