import { Complex, Matrix, SparseMatrix, Vector } from "../../../src/basics";
import { KIND_WORDS } from "../../common/compiled";
import type { Variable } from "./variable";

/**
 * Stands between one cell's functions and one variable, and throws where a later declaration has given them a kind of
 * value that they were not compiled for. Until the variable is redeclared it lets everything through, as Node would.
 */
export class Watch {
  /** Which of the variable's declarations the cell was compiled for. None if the cell never reached it. */
  private compiledFor = -1;

  constructor(
    private readonly variable: Variable,
    private readonly cellName: string,
  ) {}

  /** Takes the variable's present declaration as the one that the cell was compiled for. */
  adopt(): void {
    this.compiledFor = this.variable.declarations;
  }

  /** Passes on the value of `path`, which is the variable or is reached through it, if it is still of that kind. `ownKind` is the variable's. */
  expect(value: unknown, kind: string, path: string, ownKind: string): unknown {
    return typeof value === kind || this.compiledFor === this.variable.declarations
      ? value
      : this.judge(value, kind, path, ownKind);
  }

  private judge(value: unknown, kind: string, path: string, ownKind: string): unknown {
    const { name } = this.variable;
    const [was, is] = [KIND_WORDS[kind], wordsFor(value)];
    if (was === is) return value;
    if (value === undefined && path !== name) {
      // An element that is not there is `undefined` whatever the types say, so only the variable itself can be blamed.
      if (ownKind in KIND_WORDS) this.judge(this.variable.box.value, ownKind, name, ownKind);
      return value;
    }
    const change = path === name ? "it has been redeclared and" : `${name} has been redeclared and it`;
    throw new TypeError(
      `${path} was ${was} when ${this.cellName} ran, but ${change} is now ${is}. Run that cell again.`,
    );
  }
}

function wordsFor(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (typeof value !== "object") return `a ${typeof value}`;
  if (value instanceof Matrix) return KIND_WORDS.matrix;
  if (value instanceof Vector) return KIND_WORDS.vector;
  if (value instanceof SparseMatrix) return KIND_WORDS.sparse;
  return value instanceof Complex ? KIND_WORDS.complex : Array.isArray(value) ? "an array" : "an object";
}
