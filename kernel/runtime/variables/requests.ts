import { isCount } from "../../../wire/sheet/codec";
import type { ValuePath, VariableRow, VariablesAnswers, VariablesQuery, VariablesReply } from "../../../wire/variables";
import { describe } from "./describe";
import { elementsOf } from "./flaws";
import { liveGridOf } from "./live-grid";
import { type Member, membersOf } from "./members";
import { blockPreviewOf } from "./preview";

/** The longest that a cell may have to wait behind one request. */
const SLICE_MS = 3;
/** How many members of one value are listed. */
export const MOST_MEMBERS = 200;

/** The notebook's variables, in the order of their first declarations. */
export type Variables = () => readonly Member[];

/** Answers the content of a `gramian_variables_request`. It never throws. */
export function answerVariablesRequest(query: VariablesQuery, variables: Variables): VariablesReply {
  try {
    if (!Array.isArray(query.path) || ("from" in query && !isCount(query.from))) {
      throw new Error("A request needs a list of names as its path, and a whole number to start from.");
    }
    if (query.action === "list" && query.path.length === 0)
      return { status: "ok", ...list(variables(), query.from, 0) };
    const found = follow(query.path, variables);
    return found ? { status: "ok", ...answer(query, found[1]) } : { status: "missing" };
  } catch (error) {
    return { status: "error", evalue: error instanceof Error ? error.message : String(error) };
  }
}

function answer(query: VariablesQuery, value: unknown): VariablesAnswers[keyof VariablesAnswers] {
  switch (query.action) {
    case "list": {
      const { members, count } = membersOf(value, MOST_MEMBERS);
      return list(members, query.from, count - members.length);
    }
    case "flaws":
      return search(value, query.from);
    case "preview":
      return { text: blockPreviewOf(value) };
    case "grid": {
      const grid = liveGridOf(value);
      return grid ? { grid } : { text: blockPreviewOf(value) };
    }
    default:
      throw new Error("The Variables panel can ask for a list, flaws, a preview or a grid.");
  }
}

function follow([name, ...keys]: ValuePath, variables: Variables): Member | undefined {
  let found = variables().find(([other]) => other === name);
  for (const key of keys) found = membersOf(found?.[1], MOST_MEMBERS).members.find(([other]) => other === key);
  return found;
}

function list(members: readonly Member[], from: number, omitted: number): VariablesAnswers["list"] {
  const deadline = performance.now() + SLICE_MS;
  const rows: VariableRow[] = [];
  for (let next = from; next < members.length; next++) {
    if (rows.length > 0 && performance.now() > deadline) return { rows, next, omitted };
    rows.push(describe(...members[next]));
  }
  return { rows, omitted };
}

function search(value: unknown, from: number): VariablesAnswers["flaws"] {
  const deadline = performance.now() + SLICE_MS;
  const flaws = { nan: 0, infinite: 0 };
  const elements = elementsOf(value);
  for (let next = from; elements && next < elements.count; next += elements.stretch) {
    if (next > from && performance.now() > deadline) return { flaws, next };
    elements.search(next, Math.min(next + elements.stretch, elements.count), flaws);
  }
  return { flaws };
}
