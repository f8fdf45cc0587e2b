/**
 * What the compiler hands to the evaluator: plain data, and the names by which generated code reaches the run time.
 * Both sides import this file, so it must not load TypeScript.
 */

/** Every generated name holds this, so that it cannot be one of the user's and can be taken out of messages. */
export const MARK = "$$";
/** The object through which generated code reaches the services of its own cell or file. */
export const HOST = `${MARK}host`;
/** The object that holds the helpers which all generated code shares. */
export const SUPPORT = `${MARK}support`;

/** The name of the object whose `value` is a notebook variable. */
export function boxName(variable: string): string {
  return `${variable}${MARK}box`;
}

/** Leads from an offset in emitted TypeScript back to the user's text. */
export interface Anchors {
  /** The offset at which each line of the emitted text starts. */
  readonly lineStarts: readonly number[];
  /** In order of offset. */
  readonly pieces: readonly Anchor[];
}

/** Emitted text from `emitted` on stands for the source from `start` to `end`, or with no `end` is a copy of it. */
export interface Anchor {
  readonly emitted: number;
  /** How long that text is. What follows it, up to the next anchor, stands for nothing. */
  readonly length: number;
  readonly start: number;
  readonly end?: number;
}

/** The body of a function that returns the cell as an asynchronous function. */
export interface Script {
  readonly code: string;
  /** The source map's mappings from `code` to the emitted TypeScript. */
  readonly mappings: string;
  readonly anchors: Anchors;
}

/** A faster form of a cell, which keeps some variables in locals. It is right only if nothing else changes them. */
export interface MirroredScript extends Script {
  readonly mirrored: readonly string[];
  /** Those of them that are numbers and that the cell assigns. */
  readonly counters: readonly string[];
}

/** The kinds of value that a function checks a redeclared variable for, in words. */
export const KIND_WORDS: Readonly<Record<string, string>> = {
  number: "a number",
  bigint: "a bigint",
  string: "a string",
  boolean: "a boolean",
  matrix: "a matrix",
  vector: "a vector",
  sparse: "a sparse matrix",
  complex: "a complex number",
};

export interface CellOptions {
  /** What tracebacks call the cell, such as `Cell [3]`. */
  readonly name: string;
  /** The absolute path of the file that is being run as a cell, if it is one. Its imports start from there. */
  readonly path?: string;
  /** The local files that the cell imports, directly or not. */
  readonly modules?: readonly CompiledModule[];
}

export interface CompiledCell extends CellOptions {
  readonly source: string;
  readonly script: Script;
  readonly fastScript?: MirroredScript;
  /** The notebook variables that the cell declares. */
  readonly declared: readonly string[];
  /** The notebook variables that the cell's functions assign, which they may do at any later time. */
  readonly assignedInFunctions: readonly string[];
  readonly libraryNames: readonly string[];
  /** Whether the cell calls `eval`, which looks up notebook variables by name. */
  readonly callsEval: boolean;
}

/** A local file with its operators rewritten, still in TypeScript. */
export interface CompiledModule {
  readonly path: string;
  readonly source: string;
  readonly emitted: string;
  readonly anchors: Anchors;
  /** The specifiers of its import and export declarations. */
  readonly imports: readonly string[];
  readonly libraryNames: readonly string[];
  readonly hasTopLevelAwait: boolean;
}
