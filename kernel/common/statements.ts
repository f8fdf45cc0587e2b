import type { Span } from "../../wire/editor";

/** A stretch of the user's text, as the debugger sees it. They are listed outermost first, in the order written. */
export interface Statement extends Span {
  /** Counted from 1. */
  readonly line: number;
  readonly lastLine: number;
  /** A "container", such as a function, is no place to stop at. It keeps its braces from counting as what surrounds it. */
  readonly kind: "simple" | "compound" | "debugger" | "container";
  /** The offset of the function or class that it is in, or −1 at the top level. */
  readonly owner: number;
  /** Whether a loop may come round to it again without passing any other line. */
  readonly repeats: boolean;
}

/** The innermost. An offset just past the end counts, since that is where generated code is put. */
export function statementAt(statements: readonly Statement[], offset: number): Statement | undefined {
  return statements.findLast(({ start, end, kind }) => start <= offset && offset < end + Number(kind !== "container"));
}

/** Where a breakpoint on `line` goes: to the start of its statement, or else to the next one. */
export function stoppingLine(statements: readonly Statement[], line: number): number | undefined {
  const stops = statements.filter(({ kind }) => kind !== "container");
  if (stops.some((stop) => stop.line === line)) return line;
  const around = statements.findLast((statement) => statement.line <= line && line <= statement.lastLine);
  return around?.kind === "simple" ? around.line : stops.find((stop) => stop.line > line)?.line;
}
