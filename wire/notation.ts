/**
 * Finds the characters that keep Gramian's notation from being TypeScript: the colons of ranges, and the dots of dotted
 * operators. With those replaced, a TypeScript parser reads the text, and nothing in it has moved. The kernel does that
 * to compile a cell, and the editor to highlight one.
 */

/** One index that holds colons, from its first character to its last. */
export interface RangeMark {
  /** Where its `[` is. */
  readonly bracket: number;
  readonly start: number;
  end: number;
  readonly colons: number[];
  /** Whether the start, the stop and the step are written. */
  readonly parts: boolean[];
}

export interface Marks {
  readonly ranges: readonly RangeMark[];
  readonly dots: readonly number[];
}

interface Group {
  readonly kind: "index" | "condition" | "template" | "other";
  readonly opening: number;
  /** The conditionals that still wait for their colon. */
  questions: number;
  index?: RangeMark;
}

const SPACE = /(?:\s+|\/\/.*|\/\*[^]*?(?:\*\/|$))*/y;
const STRING = /"[^"\\\n]*(?:\\[^][^"\\\n]*)*"?|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'?/y;
const NUMBER = /0[box][\da-f_]+n?|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[+-]?[\d_]+)?n?/iy;
const WORD = /[\p{ID_Continue}$#\\]+/uy;
const TEMPLATE_PART = /[`}][^`\\$]*(?:(?:\\[^]|\$(?!\{))[^`\\$]*)*(?:`|\$\{)?/y;
const REGULAR_EXPRESSION = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/\w*/y;
const PUNCTUATION = /\.\.\.|\?\?|\?\.(?!\d)|\+\+|--|!==?|[^]/y;
const OPERATOR_AFTER_DOT = /\*|\/(?![/*])|\+(?!\+)|-(?!-)/y;
const LEADS_TO_VALUE = new Set(
  "return typeof case do else in of instanceof new delete void throw yield await extends keyof readonly".split(" "),
);
const LEADS_TO_CONDITION = new Set(["if", "while", "for", "with"]);

/** It goes by tokens alone, so a mark may turn out to be in a type, as in `{ a: T ⏎ [key: string]: T }`. */
export function findMarks(text: string): Marks {
  const ranges: RangeMark[] = [];
  const dots: number[] = [];
  const groups: Group[] = [];
  let [at, previous, isAfterValue] = [0, "", false];
  const match = (pattern: RegExp, from: number = at): string | undefined => {
    pattern.lastIndex = from;
    return pattern.exec(text)?.[0];
  };
  const open = (kind: Group["kind"]): void => void groups.push({ kind, opening: at, questions: 0 });

  for (at = match(SPACE)!.length; at < text.length; at += match(SPACE)!.length) {
    const character = text[at];
    const isTemplate = character === "`" || (character === "}" && groups.at(-1)?.kind === "template");
    const word = match(NUMBER) ?? match(WORD);
    const literal: string | undefined =
      word ?? match(isTemplate ? TEMPLATE_PART : character === "/" && !isAfterValue ? REGULAR_EXPRESSION : STRING);
    const token: string = literal ?? match(PUNCTUATION)!;
    const closed = ")]}".includes(character) ? groups.pop() : undefined;
    const group = groups.at(-1);
    if (group?.kind === "index") extendIndex(group, token, at, ranges);

    const isDot: boolean = token === "." && isAfterValue && match(OPERATOR_AFTER_DOT, at + 1) !== undefined;
    if (isDot) dots.push(at);
    const isMember = previous === "." || previous === "?.";
    const opensTemplate: boolean = isTemplate && token.endsWith("${");
    if (opensTemplate) open("template");
    else if (token === "[") open(isAfterValue || previous === "?." ? "index" : "other");
    else if (token === "(" || token === "{")
      open(token === "(" && LEADS_TO_CONDITION.has(previous) ? "condition" : "other");

    if (literal !== undefined) isAfterValue = !opensTemplate && (isMember || !LEADS_TO_VALUE.has(token));
    else if (closed) isAfterValue = token !== "}" && closed.kind !== "condition";
    else isAfterValue &&= isDot || token === "!" || token === "++" || token === "--";
    previous = isMember && word ? "" : token;
    at += token.length;
  }
  return { ranges, dots };
}

/** Adds a token that stands directly between an index's brackets, or that closes a group there. */
function extendIndex(group: Group, token: string, at: number, ranges: RangeMark[]): void {
  if (token === ",") {
    group.index = undefined;
    return;
  }
  const index = (group.index ??= { bracket: group.opening, start: at, end: at, colons: [], parts: [] });
  index.end = at + token.length;
  if (token === "?") group.questions++;
  if (token !== ":") index.parts[index.colons.length] = true;
  else if (group.questions > 0) group.questions--;
  else if (index.colons.length < 2 && index.colons.push(at) === 1) ranges.push(index);
}

/** The text with a space for each dot, and for each colon a comma between two parts, a `0` alone, or else a space. */
export function withoutMarks(text: string, { ranges, dots }: Marks): string {
  const edits = dots.map((at): [number, string] => [at, " "]);
  for (const { colons, parts } of ranges) {
    colons.forEach((at, k) => {
      const isBetween = parts[k + 1] && parts.slice(0, k + 1).includes(true);
      edits.push([at, isBetween ? "," : k === 0 && parts.length === 0 ? "0" : " "]);
    });
  }
  let [result, from] = ["", 0];
  for (const [at, character] of edits.sort((a, b) => a[0] - b[0])) {
    result += text.slice(from, at) + character;
    from = at + 1;
  }
  return result + text.slice(from);
}
