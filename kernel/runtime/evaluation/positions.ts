import type * as TraceMapping from "@jridgewell/trace-mapping";
import type { Span } from "../../../wire/editor";
import type { Anchor, Anchors } from "../../common/compiled";

const TOKEN = /[\p{ID_Continue}$#]+|[-+*/%&|^<>=!]+|[^]/uy;
const NAME_AT_END = /[\p{ID_Continue}$#]+$/u;
/** More than any name's length. */
const LOOK_BACK = 200;

/** Leads from a place in generated JavaScript, through the emitted TypeScript, to the user's text. */
export class Positions {
  private map: TraceMapping.TraceMap | undefined;

  constructor(
    private readonly source: string,
    private readonly mappings: string,
    private readonly anchors: Anchors,
  ) {}

  /** The operator or name at a line and column that count from 1, or `undefined` in code that is not the user's. */
  spanAt(line: number, column: number): Span | undefined {
    const found = this.locate(line, column);
    return typeof found === "number" ? this.tokenAt(found) : found;
  }

  /** Where in the user's text the code at a line and column starts. */
  offsetAt(line: number, column: number): number | undefined {
    const found = this.locate(line, column);
    return typeof found === "number" ? found : found?.start;
  }

  /**
   * For the debugger, an offset in the statement that the code at a line and column belongs to. Code that was only
   * generated goes with the user's text before it on its line, or else with that after it.
   */
  nearestOffset(line: number, column: number): number | undefined {
    const segment = this.segmentAt(line, column);
    if (!segment) return undefined;
    const { lineStarts, pieces } = this.anchors;
    const [lineStart, lineEnd = Infinity] = lineStarts.slice(segment[2], segment[2] + 2);
    const emitted = lineStart + segment[3];
    const position = pieces.findLastIndex((each) => each.emitted <= emitted);
    const [before, after] = [pieces[position], pieces[position + 1]] as (Anchor | undefined)[];
    if (before && before.emitted + before.length >= lineStart) {
      return before.end === undefined ? before.start + Math.min(emitted - before.emitted, before.length) : before.start;
    }
    return after && after.emitted < lineEnd ? after.start : undefined;
  }

  private segmentAt(line: number, column: number): readonly number[] | undefined {
    // Needed only once something has failed.
    const { TraceMap, traceSegment } = require("@jridgewell/trace-mapping") as typeof TraceMapping;
    this.map ??= new TraceMap({ version: 3, names: [], sources: [""], mappings: this.mappings });
    const segment = traceSegment(this.map, line - 1, column - 1);
    return segment && segment.length > 1 ? segment : undefined;
  }

  /** An offset in text that was copied, or the span that generated text stands for. */
  private locate(line: number, column: number): number | Span | undefined {
    const segment = this.segmentAt(line, column);
    if (!segment) return undefined;
    const emitted = this.anchors.lineStarts[segment[2]] + segment[3];
    // V8 points at an operator, which TypeScript does not map. It does map the end of the operand before it.
    const isBetweenTokens = segment[0] < column - 1;
    const piece = this.anchors.pieces.findLast((each) => each.emitted <= emitted + Number(isBetweenTokens));
    if (!piece) return undefined;
    if (piece.end !== undefined) return { start: piece.start, end: piece.end };
    return Math.min(piece.start + Math.max(0, emitted - piece.emitted), this.source.length - 1);
  }

  private tokenAt(offset: number): Span {
    const start = offset + Math.max(0, this.source.slice(offset, offset + LOOK_BACK).search(/[^\s.]/));
    // A call is blamed on what it calls.
    const callee =
      this.source[start] === "(" && NAME_AT_END.exec(this.source.slice(Math.max(0, start - LOOK_BACK), start));
    if (callee) return { start: start - callee[0].length, end: start };
    TOKEN.lastIndex = start;
    return { start, end: start + (TOKEN.exec(this.source)?.[0].length ?? 0) };
  }
}
