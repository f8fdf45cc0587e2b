/** A test of sizes is believed: code under `if (A.rows === A.cols)` runs only for a square matrix. */
import ts from "typescript";
import type { Extent } from "../../../src/rules";
import { compareSizes } from "../../../src/rules/formula";
import type { CellDiagnostic } from "../../../wire/editor";
import { calleeName, withoutParentheses } from "../compiler/tree";
import { arrayTypeOf, extentOf } from "../types/library";
import type { Lowering } from "./lowering";

const { SyntaxKind } = ts;
/** The signs of `left - right` for which each comparison holds. */
const SIGNS = new Map<ts.SyntaxKind, readonly number[]>([
  [SyntaxKind.EqualsEqualsEqualsToken, [0]],
  [SyntaxKind.EqualsEqualsToken, [0]],
  [SyntaxKind.ExclamationEqualsEqualsToken, [-1, 1]],
  [SyntaxKind.ExclamationEqualsToken, [-1, 1]],
  [SyntaxKind.LessThanToken, [-1]],
  [SyntaxKind.LessThanEqualsToken, [-1, 0]],
  [SyntaxKind.GreaterThanToken, [1]],
  [SyntaxKind.GreaterThanEqualsToken, [0, 1]],
]);
/** How many constants are followed back to a test. */
const LONGEST_TRAIL = 4;

/** How sizes are read, which is either from types alone or from all that is known. */
export interface SizeReader {
  amountOf(expression: ts.Expression): Extent;
  shapeOf(expression: ts.Expression): readonly Extent[];
}

/** A condition, and what it came to on the way to some code. */
type Passed = readonly [condition: ts.Expression, outcome: boolean];

export const isAboutSizes = ({ name }: CellDiagnostic): boolean => name === "DimensionError" || name === "IndexError";

/** Whether a complaint about sizes at `node` is one that a test on the way there may have ruled out. */
export function isRuledOutByTest(
  checker: ts.TypeChecker,
  lowering: Lowering,
  node: ts.Node,
  complaint: CellDiagnostic,
  reader: SizeReader = typeReader(checker, lowering),
): boolean {
  if (!isAboutSizes(complaint)) return false;
  const words = complaint.message.split(/[^\p{L}\p{N}_$.]+|\.(?!\p{L})/u);
  const isNamed = (extent: Extent): boolean =>
    typeof extent === "object"
      ? extent.quantities.some((each) => words.includes(each.name))
      : words.includes(String(extent));

  const compares = (left: ts.Expression, right: ts.Expression, signs: readonly number[]): boolean => {
    const sizes = [reader.amountOf(left), reader.amountOf(right)];
    const order = compareSizes(sizes[0], sizes[1]);
    if (order !== undefined) return !signs.includes(order);
    const areParameters = typeof sizes[0] === "string" && typeof sizes[1] === "string";
    // Two type parameters are also left equal by `M <= N` and `M >= N` together.
    const isEquality = signs.includes(0) && (signs.length === 1 || areParameters);
    return isEquality && !sizes.includes(undefined) && sizes.some((size) => typeof size !== "number" && isNamed(size));
  };
  const rulesOut = ([condition, outcome]: Passed, depth: number): boolean => {
    const bare = withoutParentheses(condition);
    const test = lowering.siteOf(bare)?.node ?? bare;
    if (ts.isPrefixUnaryExpression(test) && test.operator === SyntaxKind.ExclamationToken)
      return rulesOut([test.operand, !outcome], depth);
    // The user's own `isSquare(A)` may test anything.
    if (ts.isCallExpression(test))
      return isUsersFunction(checker, test) && test.arguments.flatMap(reader.shapeOf).some(isNamed);
    if (ts.isIdentifier(test)) {
      const declaration = depth < LONGEST_TRAIL ? checker.getSymbolAtLocation(test)?.valueDeclaration : undefined;
      const isOwn = declaration?.getSourceFile() === node.getSourceFile();
      const value = isOwn && ts.isVariableDeclaration(declaration) && declaration.initializer;
      return !!value && (declaration.parent.flags & ts.NodeFlags.Const) !== 0 && rulesOut([value, outcome], depth + 1);
    }
    if (!ts.isBinaryExpression(test)) return false;
    const { left, operatorToken, right } = test;
    const signs = SIGNS.get(operatorToken.kind);
    if (signs)
      return compares(
        left,
        right,
        [-1, 0, 1].filter((sign) => signs.includes(sign) === outcome),
      );
    const isAnd = operatorToken.kind === SyntaxKind.AmpersandAmpersandToken;
    if (!isAnd && operatorToken.kind !== SyntaxKind.BarBarToken) return false;
    const verdicts = [left, right].map((side) => rulesOut([side, outcome], depth));
    return isAnd === outcome ? verdicts.some(Boolean) : verdicts.every(Boolean);
  };

  for (let inner = node; inner.parent; inner = inner.parent) {
    if (conditionsBefore(inner).some((passed) => rulesOut(passed, 0))) return true;
    if (ts.isCaseClause(inner) && compares(inner.parent.parent.expression, inner.expression, [0])) return true;
  }
  return false;
}

function typeReader(checker: ts.TypeChecker, lowering: Lowering): SizeReader {
  const typeOf = (expression: ts.Expression): ts.Type => checker.getTypeAtLocation(lowering.current(expression));
  return {
    amountOf: (expression) => extentOf(checker, typeOf(expression)),
    shapeOf: (expression) => arrayTypeOf(checker, typeOf(expression))?.shape ?? [],
  };
}

function isUsersFunction(checker: ts.TypeChecker, call: ts.CallExpression): boolean {
  return checker.getSymbolAtLocation(call.expression)?.valueDeclaration?.getSourceFile().isDeclarationFile === false;
}

/** The conditions that its parent tests before it gets to `node`. */
function conditionsBefore(node: ts.Node): Passed[] {
  const { parent } = node;
  // Lowering may have put another node in its place, so it is known by its offsets.
  const isIn = ({ pos, end }: ts.Node): boolean => pos <= node.pos && node.end <= end;
  if (ts.isIfStatement(parent) && !isIn(parent.expression)) return [[parent.expression, isIn(parent.thenStatement)]];
  if (ts.isConditionalExpression(parent) && !isIn(parent.condition)) return [[parent.condition, isIn(parent.whenTrue)]];
  if (ts.isWhileStatement(parent) && isIn(parent.statement)) return [[parent.expression, true]];
  if (ts.isBinaryExpression(parent) && isIn(parent.right)) {
    const { kind } = parent.operatorToken;
    const isLogical = kind === SyntaxKind.AmpersandAmpersandToken || kind === SyntaxKind.BarBarToken;
    return isLogical ? [[parent.left, kind === SyntaxKind.AmpersandAmpersandToken]] : [];
  }
  const earlier = (parent as Partial<ts.Block>).statements?.filter(({ end }) => end <= node.pos) ?? [];
  return earlier.flatMap((statement): Passed[] => {
    if (ts.isIfStatement(statement)) return leaves(statement.thenStatement) ? [[statement.expression, false]] : [];
    const call = ts.isExpressionStatement(statement) && statement.expression;
    const isAssertion =
      call && ts.isCallExpression(call) && /^(assert|ok)$/.test((calleeName(call) as ts.Identifier).text);
    return isAssertion && call.arguments.length > 0 ? [[call.arguments[0], true]] : [];
  });
}

function leaves(statement: ts.Statement | undefined): boolean {
  if (!statement || ts.isBlock(statement)) return !!statement && leaves(statement.statements.at(-1));
  return ts.isThrowStatement(statement) || ts.isReturnStatement(statement) || ts.isBreakOrContinueStatement(statement);
}
