/** The dotted operators, which work element by element and stretch a matrix's dimensions of 1. */
import { Complex } from "../core/complex";
import type { ComplexOf, DType, Floating, Promote, Signed } from "../core/dtype";
import { defineMethod, DOTTED_OPERATORS, type DottedOperator, reflectedMethod } from "../core/protocol";
import { singleOperation } from "../loops/expression";
import { enforce } from "../rules";
import type { SparseMatrix } from "../sparse/sparse-matrix";
import type { SparseVector } from "../sparse/sparse-vector";
import { ElementWise } from "./arithmetic";
import { commonSize } from "./broadcast";
import { Dense, denseLine, isSparse, isSparseLine } from "./dense";
import { fuse } from "./fuse";
import type { AnyMatrix, ArrayOf, Kind, SparseOf } from "./kinds";
import type { Matrix } from "./matrix";
import { explain } from "./operation";
import type { Vector } from "./vector";

/** A vector of the same size, or any matrix. In a notebook, the checker works out the sizes that matrices stretch to. */
type Stretched<K extends Kind, R extends number, D extends DType> = {
  matrix: Matrix<number, number, D>;
  vector: Vector<R, D>;
}[K];
type Operand<K extends Kind, R extends number, D extends DType> = {
  matrix: Matrix<number, number, D>;
  vector: Vector<R, D> | SparseVector<R, D>;
}[K];
type AnySparseOf<K extends Kind, D extends DType> = SparseOf<K, number, number, D>;
type Partner<K extends Kind, R extends number, D extends DType> = Operand<K, R, D> | AnySparseOf<K, D>;

/** The dotted operators of matrices and vectors. */
export abstract class Broadcasting<
  K extends Kind,
  R extends number,
  C extends number,
  D extends DType,
> extends ElementWise<K, R, C, D> {
  declare readonly ".+": DottedSignatures<K, R, C, D>["add"];
  declare readonly ".-": DottedSignatures<K, R, C, D>["sub"];
  declare readonly ".*": DottedSignatures<K, R, C, D>["mul"];
  declare readonly "./": DottedSignatures<K, R, C, D>["div"];
  declare readonly ".**": DottedSignatures<K, R, C, D>["pow"];
  declare readonly "r.+": DottedSignatures<K, R, C, D>["afterScalar"];
  declare readonly "r.-": DottedSignatures<K, R, C, D>["afterScalar"];
  declare readonly "r.*": DottedSignatures<K, R, C, D>["afterScalar"];
  declare readonly "r./": DottedSignatures<K, R, C, D>["afterScalar"];
  declare readonly "r.**": DottedSignatures<K, R, C, D>["afterScalar"];
}

export interface DottedSignatures<K extends Kind, R extends number, C extends number, D extends DType> {
  /** `a .+ b`: the sum of each pair of elements. Between matrices, a dimension of 1 stretches to the other's. */
  add<E extends DType>(other: Partner<K, R, E>): Stretched<K, R, Promote<D, E>>;
  add(other: number): ArrayOf<K, R, C, Floating<D>>;
  add(other: Complex): ArrayOf<K, R, C, ComplexOf<D>>;

  /** `a .- b`: the difference of each pair of elements. Between matrices, a dimension of 1 stretches to the other's. */
  sub<E extends DType>(other: Partner<K, R, E>): Stretched<K, R, Signed<Promote<D, E>>>;
  sub(other: number): ArrayOf<K, R, C, Floating<D>>;
  sub(other: Complex): ArrayOf<K, R, C, ComplexOf<D>>;

  /** `a .* b`: the product of each pair of elements. Between matrices, a dimension of 1 stretches to the other's. */
  mul<E extends DType>(other: Operand<K, R, E>): Stretched<K, R, Promote<D, E>>;
  mul<E extends DType>(other: AnySparseOf<K, E>): AnySparseOf<K, Promote<D, E>>;
  mul(other: number): ArrayOf<K, R, C, Floating<D>>;
  mul(other: Complex): ArrayOf<K, R, C, ComplexOf<D>>;

  /** `a ./ b`: the quotient of each pair of elements. Between matrices, a dimension of 1 stretches to the other's. */
  div<E extends DType>(other: Operand<K, R, E>): Stretched<K, R, Floating<Promote<D, E>>>;
  div(other: number): ArrayOf<K, R, C, Floating<D>>;
  div(other: Complex): ArrayOf<K, R, C, ComplexOf<D>>;

  /** `a .** b`: each element to a power. Between matrices, a dimension of 1 stretches to the other's. */
  pow<E extends DType>(other: Operand<K, R, E>): Stretched<K, R, Signed<Promote<D, E>>>;
  pow(other: number): ArrayOf<K, R, C, Floating<D>>;
  pow(other: Complex): ArrayOf<K, R, C, ComplexOf<D>>;

  /** A scalar with each element in turn. */
  afterScalar(left: number): ArrayOf<K, R, C, Floating<D>>;
  afterScalar(left: Complex): ArrayOf<K, R, C, ComplexOf<D>>;
}

const isMatrix = (value: unknown): value is AnyMatrix | SparseMatrix =>
  isSparse(value) || (value instanceof Dense && value.kind === "matrix");
const isLibraryValue = (value: unknown): boolean =>
  value instanceof Dense || value instanceof Complex || isSparse(value) || isSparseLine(value);

function dotted(operator: DottedOperator): (left: unknown, right: unknown) => unknown {
  const loop = fuse(singleOperation(operator, 2), "new");
  const method = DOTTED_OPERATORS[operator];
  const strictly = (left: object, right: unknown): unknown => Reflect.apply(Reflect.get(left, method), left, [right]);
  // What is left over holds a user's value, a sparse one, a power of integers, or a mistake.
  const otherwise = (left: unknown, right: unknown): unknown => {
    const reflected = isLibraryValue(right) ? undefined : reflectedMethod(right, operator);
    if (reflected) return reflected(left);
    if (isSparseLine(left) || isSparseLine(right)) return apply(denseLine(left), denseLine(right));
    enforce(`.${operator}`, left, right);
    if (isMatrix(left) && isMatrix(right)) {
      const [rows, cols] = [commonSize(left.rows, right.rows)!, commonSize(left.cols, right.cols)!];
      return strictly(left.stretchedTo(rows, cols), right.stretchedTo(rows, cols));
    }
    if (left instanceof Dense || isSparse(left)) return strictly(left, right);
    return isSparse(right) && operator === ".*" ? strictly(right, left) : explain(`.${operator}`, [left, right]);
  };
  const apply = (left: unknown, right: unknown): unknown => loop(left, right) ?? otherwise(left, right);
  return apply;
}

const OPERATIONS = Object.keys(DOTTED_OPERATORS).map((name) => [name, dotted(name as DottedOperator)] as const);

/** Gives a class of arrays each dotted operator, and its reflected form. */
export function defineDottedOperators(prototype: object): void {
  for (const [operator, apply] of OPERATIONS) {
    defineMethod(prototype, operator, function (this: unknown, right: unknown) {
      return apply(this, right);
    });
    defineMethod(prototype, `r${operator}`, function (this: unknown, left: unknown) {
      return apply(left, this);
    });
  }
}
defineDottedOperators(Broadcasting.prototype);
