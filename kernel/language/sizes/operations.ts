/** Applies the library's rules and signatures, and the user's signatures, to operands with all that is known of them. */
import ts from "typescript";
import { isDotted, OPERATORS } from "../../../src/core/protocol";
import { diagnose, hasRule, type Operand, type Problem } from "../../../src/rules";
import { numberOf, type Quantity } from "../../../src/rules/formula";
import { RESULT_SHAPES } from "../../../src/rules/results";
import { nounText } from "../../../src/rules/wording";
import type { CellDiagnostic } from "../../../wire/editor";
import { genericClassOf } from "../compiler/made-types";
import { spanOf, withoutRetyping } from "../compiler/tree";
import { error, ruleError } from "../lowering/site-errors";
import { isIndexing, type Site } from "../lowering/sites";
import { isAboutSizes } from "../lowering/size-tests";
import { libraryOperationOf } from "../types/library";
import { CLASS_NAMES } from "../types/loose";
import { OperandDescriber } from "../types/operands";
import { isAny } from "../types/overloading";
import { signaturesFor } from "../types/signatures";
import type { Cell } from "./cell";
import { columnsAfter, unknownColumn, unpairedSeries } from "./checks";
import { type ArrayFact, either, type Fact, FAILED, substituted, UNKNOWN } from "./facts";
import { genericOf, Instantiation, maySuit } from "./signature";

const METHOD_OF_OPERATOR: Readonly<Record<string, string | undefined>> = OPERATORS;

/** An operation's result, or why it has none, with the operands that it is about. */
export type Verdict = Fact | { readonly complaint: CellDiagnostic; readonly operands: readonly Operand[] };

/** One use of a function, a method or an operator. The receiver, or the left operand, is the first value. */
interface Application {
  readonly site: Site;
  /** Its name in the library's rules, if it is the library's. */
  readonly operation: string | undefined;
  readonly values: readonly ts.Expression[];
  readonly callee: ts.Type | undefined;
  /** The position of the value whose method it is. */
  readonly receiver?: number;
}

/** Describes operands by their types, and then adds the facts. */
class InformedDescriber extends OperandDescriber {
  constructor(private readonly cell: Cell) {
    super(cell.checker);
  }

  override ofExpression(expression: ts.Expression, type?: ts.Type): Operand {
    const operand = super.ofExpression(expression, type);
    const parsed = this.cell.original(expression) ?? this.cell.original(withoutRetyping(expression));
    const { array, amount } = parsed ? this.cell.factOf(parsed) : UNKNOWN;
    if (array) return { ...operand, ...array, text: expression.getText() };
    if (amount === undefined || operand.value !== undefined) return operand;
    return operand.kind === "number"
      ? { ...operand, amount, value: numberOf(amount) }
      : operand.kind === "unknown"
        ? { ...operand, amount }
        : operand;
  }
}

export class Operations {
  private readonly describer: InformedDescriber;

  constructor(private readonly cell: Cell) {
    this.describer = new InformedDescriber(cell);
  }

  /** For an operator or an index. Gives `undefined` unless an array is among its operands. */
  ofOperator(site: Site): Verdict | undefined {
    const values = site.operands.map((operand) => this.cell.original(operand)!);
    const facts = values.map((value) => this.cell.factOf(value));
    if (facts.includes(FAILED)) return FAILED;
    const isTable = isIndexing(site) && facts[0].columnNames !== undefined;
    const receiver = isTable ? 0 : facts.slice(0, isIndexing(site) ? 1 : 2).findIndex(({ array }) => array);
    const method = isDotted(site.operator) ? site.operator : METHOD_OF_OPERATOR[site.operator];
    if (receiver < 0 || !method) return undefined;
    // An untyped left operand may be an array too, and its own method then decides.
    if (receiver === 1 && isAny(this.cell.typeOf(values[0]))) return UNKNOWN;
    const { array } = facts[receiver];
    const callee = array && this.methodOf(array, receiver === 0 ? site.operator : `r${site.operator}`);
    return this.apply({ site, operation: `.${method}`, values, callee, receiver });
  }

  ofCall(
    site: Site,
    { expression: callee, arguments: given = [] as never }: ts.CallExpression | ts.NewExpression,
  ): Verdict {
    const { cell } = this;
    if (given.some(ts.isSpreadElement)) return UNKNOWN;
    const owner = ts.isPropertyAccessExpression(callee) ? cell.factOf(callee.expression) : UNKNOWN;
    if (owner === FAILED) return FAILED;
    if (ts.isPropertyAccessExpression(callee) && (owner.array || owner.columnNames)) {
      const method = owner.array && this.methodOf(owner.array, callee.name.text);
      return this.apply({
        site,
        operation: `.${callee.name.text}`,
        values: [callee.expression, ...given],
        callee: method,
        receiver: 0,
      });
    }
    if (ts.isPropertyAccessExpression(callee) && owner.typeArguments) {
      const method = genericOf(cell.typeOf(callee.expression))?.getProperty(callee.name.text);
      const values = [callee.expression, ...given];
      return this.apply({
        site,
        operation: undefined,
        values,
        callee: method && cell.checker.getTypeOfSymbol(method),
        receiver: 0,
      });
    }
    const operation = libraryOperationOf(cell.checker, cell.twin(callee));
    return this.apply({
      site,
      operation: operation?.startsWith(".") ? undefined : operation,
      values: given,
      callee: cell.typeOf(callee),
    });
  }

  /** Why a value cannot be of the type that is declared for it. */
  misfit(value: ts.Expression, declared: ts.Type): Verdict | undefined {
    if (!this.cell.factOf(value).array) return undefined;
    const operand = this.describe(value);
    const wanted = new Instantiation(this.cell.checker, []).match(declared, operand);
    return wanted && unexpected(value, wanted, operand);
  }

  private apply(application: Application): Verdict {
    const { cell } = this;
    const { site, operation, values, receiver } = application;
    const facts = values.map((value) => cell.factOf(value));
    if (facts.includes(FAILED)) return FAILED;
    const operands = values.map((value) => this.describe(value));
    if (operation) {
      const isOurs = receiver === undefined || facts[receiver].array;
      const problem = isOurs && problemWith(operation, operands);
      const broken = problem && ruleError(site, problem, values, receiver !== undefined);
      const [position, message] = unpairedSeries(operation, operands, facts) ?? [];
      const complaint =
        (broken && isAboutSizes(broken) ? broken : undefined) ??
        unknownColumn(operation, facts[0] ?? UNKNOWN, values) ??
        (message ? error("DimensionError", spanOf(values[position!]), message) : undefined);
      if (complaint) return { complaint, operands };
      if (broken) return UNKNOWN;
    }
    const signatures = this.signaturesOf(application, operands);
    const results = signatures.map((signature) => this.bySignature(signature, application, operands));
    const possible = results.filter((result): result is Fact => !("complaint" in result));
    if (possible.length === 0 && results.length > 0 && !(operation && hasRule(operation))) return results[0];
    const result = possible.length > 0 ? possible.reduce(either) : UNKNOWN;
    if (!operation) return this.byBody(signatures, receiver === 0 ? facts.slice(1) : facts, result);
    return {
      ...this.reshaped(operation, operands, result),
      columnNames: receiver === 0 ? columnsAfter(operation, facts[0], operands) : undefined,
    };
  }

  private reshaped(operation: string, operands: readonly Operand[], result: Fact): Fact {
    const isOurs = operands.length > 0 && (!operation.startsWith(".") || operands[0].shape);
    const shape = isOurs ? RESULT_SHAPES[operation]?.(...operands) : undefined;
    if (!shape) return result;
    if (shape.length < 2) return shape.length === 0 ? UNKNOWN : { array: { kind: "vector", shape } };
    const isSparse = (result.array ?? operands[0]).kind === "sparse";
    return { array: { kind: isSparse ? "sparse" : "matrix", shape } };
  }

  /** The body of a user's function may tell more than its signature does. */
  private byBody([signature, ...others]: readonly ts.Signature[], given: readonly Fact[], declared: Fact): Fact {
    const declaration = signature?.declaration;
    if (others.length > 0 || !declaration || ts.isJSDocSignature(declaration)) return declared;
    const found = this.cell.surroundings.resultOf(declaration, given);
    const { array } = declared;
    if (!array || found.array?.kind !== array.kind) return array || found === UNKNOWN ? declared : found;
    return { ...found, array: { ...array, shape: array.shape.map((size, axis) => size ?? found.array!.shape[axis]) } };
  }

  /** The one that the compiler chose; or, where it could not, all that may be meant. */
  private signaturesOf({ site, callee, values, receiver }: Application, operands: readonly Operand[]): ts.Signature[] {
    const { checker, source } = this.cell;
    const positions = values.map((_, k) => k).filter((k) => k !== receiver);
    const signatures = callee ? signaturesFor(checker, callee, positions.length) : [];
    if (signatures.length < 2) return signatures;
    const call = source.lowering.current(site.node as ts.Expression);
    const isResolved = ts.isCallExpression(call) && !isAny(checker.getTypeAtLocation(call));
    const resolved = isResolved ? checker.getResolvedSignature(call)?.declaration : undefined;
    const chosen = signatures.filter(({ declaration }) => declaration === resolved);
    if (chosen.length === 1) return chosen;
    return signatures.filter((signature) =>
      positions.every((k, position) =>
        maySuit(checker, signature.getTypeParameterAtPosition(position), operands[k], this.cell.typeOf(values[k])),
      ),
    );
  }

  private bySignature(
    signature: ts.Signature,
    { values, receiver }: Application,
    operands: readonly Operand[],
  ): Verdict {
    const { checker } = this.cell;
    const self = receiver === undefined ? undefined : values[receiver];
    const { array, typeArguments } = self ? this.cell.factOf(self) : UNKNOWN;
    const generic = array ? this.classOf(array) : self && genericOf(this.cell.typeOf(self));
    const call = new Instantiation(checker, signature.typeParameters ?? []);
    call.assume(generic?.typeParameters ?? [], array?.shape ?? typeArguments ?? []);
    let position = 0;
    for (const [k, operand] of operands.entries()) {
      const wanted = k === receiver ? undefined : call.match(signature.getTypeParameterAtPosition(position++), operand);
      if (wanted) return unexpected(values[k], wanted, operand);
    }
    const result = signature.getReturnType();
    return call.factOf(generic && result.isTypeParameter() && result.symbol === generic.symbol ? generic : result);
  }

  private classOf({ kind }: ArrayFact): ts.InterfaceType {
    return genericClassOf(this.cell.checker, CLASS_NAMES[kind]);
  }

  /** The method as its class declares it, with the class's own type parameters for sizes. */
  private methodOf(array: ArrayFact, name: string): ts.Type | undefined {
    const method = this.classOf(array).getProperty(name);
    return method && this.cell.checker.getTypeOfSymbol(method);
  }

  private describe(value: ts.Expression): Operand {
    return this.describer.ofExpression(this.cell.checked(value));
  }
}

/** A rule suggests a transposition wherever one might fit. It is kept only if it fits for unrelated values of the names. */
function problemWith(operation: string, operands: readonly Operand[]): Problem | undefined {
  const problem = diagnose(operation, operands);
  const [suggestion] = / Did you mean .*?\?(?= |$)/.exec(problem?.message ?? "") ?? [];
  if (!problem || !suggestion) return problem;
  const values = new Map<string, number>();
  const valueOf = ({ id, value }: Quantity): number => {
    if (!values.has(id)) values.set(id, value ?? 1009 * 31 ** values.size);
    return values.get(id)!;
  };
  const samples = operands.map((operand) => ({
    ...operand,
    shape: operand.shape?.map((size) => substituted(size, valueOf)),
  }));
  const holds = diagnose(operation, samples)?.message.includes(suggestion);
  return holds ? problem : { ...problem, message: problem.message.replace(suggestion, ""), transpose: undefined };
}

function unexpected(value: ts.Expression, wanted: ArrayFact, found: Operand): Verdict {
  const message = `Expected ${nounText(wanted)}, but this is ${nounText(found)}.`;
  return { complaint: error("DimensionError", spanOf(value), message), operands: [wanted, found] };
}
