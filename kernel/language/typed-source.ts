import type ts from "typescript";
import type { DType } from "../../src/core/dtype";

/**
 * What an expression's type says about its value.
 *
 * - "primitive": any other primitive, or a union of several.
 * - "overloading": an object with operator methods that is none of the library's four kinds, such as a user's class.
 * - "object": an object without operator methods, or a union of such objects and primitives.
 * - "dynamic": `any`, `unknown`, or a union in which some member has operator methods.
 */
export type ValueKind =
  | "number"
  | "bigint"
  | "string"
  | "boolean"
  | "primitive"
  | "matrix"
  | "vector"
  | "sparse"
  | "complex"
  | "overloading"
  | "object"
  | "dynamic";

/**
 * Who carries out an operator: JavaScript itself, the method of the left (or only, or indexed) operand, the reflected
 * method of the right operand, or whichever of those the values call for at run time.
 */
export type Dispatch = "native" | "left" | "right" | "dynamic";

/**
 * Where a name is declared: at the top level of this source, in a scope nested in it, in an earlier cell, in the
 * library (with no import), or anywhere else, such as JavaScript's and Node's globals.
 */
export type Origin = "top" | "nested" | "earlier" | "library" | "global";

/** A checked cell or file, as the emitter sees it. Every node passed in must be a node of `file`. */
export interface TypedSource {
  /** The text as the user wrote it, parsed, with parents set. For a file, `fileName` is its absolute path. */
  readonly file: ts.SourceFile;
  /** The names that this source declares at its top level and that have a value at run time. */
  readonly declaredValues: readonly string[];
  kindOf(expression: ts.Expression): ValueKind;
  /** The element type of a matrix, vector or sparse matrix, if it is one literal. */
  dtypeOf(expression: ts.Expression): DType | undefined;
  /**
   * How the checker resolved a binary operator, a compound assignment's operator, a negation, or an element access
   * (whether read or written). Anything else is "native".
   */
  dispatchOf(expression: ts.Expression): Dispatch;
  /** For a reference or a declaration's name. The name in a shorthand property counts as a reference. */
  originOf(name: ts.Identifier): Origin;
  /** The library's own name for the function or method that `callee` refers to, however it was imported. */
  libraryNameOf(callee: ts.Expression): string | undefined;
  /** Whether a name, such as an imported or exported one, stands for a type alone and so has no value. */
  isTypeOnly(name: ts.Identifier): boolean;
  /** Whether the parameter that takes this argument is `any`, `unknown` or an unconstrained type parameter. */
  acceptsAnything(argument: ts.Expression): boolean;
  /** Whether the expression is `any`, or a union such as `boolean | Vector<3, "bool">`. */
  mayHideMask(expression: ts.Expression): boolean;
  /** Whether the value goes to a variable, parameter or result that is declared a boolean, or to an `assert`. */
  expectsBoolean(expression: ts.Expression): boolean;
  /** Whether the call is one of an array's `filter` or its kin, which take a callback's result for a condition. */
  takesPredicate(call: ts.CallExpression): boolean;
}
