import type { Refusal } from "../../../wire/grid";
import { isCount } from "../../../wire/sheet/codec";
import type { Sheet } from "../../../wire/sheet/sheet";
import type { ValuePath, VariableRow, VariablesAnswers, VariablesQuery, VariablesReply } from "../../../wire/variables";
import { gridSourceOf } from "../display/grid-values";
import { keptValues } from "../display/kept-values";
import { saveGrid } from "../display/saved-grid";
import type { Reader } from "../display/source";
import { describe } from "./describe";
import { elementsOf } from "./flaws";
import { libraryClassOf, type Member, membersOf } from "./members";
import { blockPreviewOf } from "./preview";

/** The longest that a cell may have to wait behind one request. */
const SLICE_MS = 3;
/** How many members of one value are listed. */
export const MOST_MEMBERS = 200;
/** The bytes of a value that come with its grid. The rest is asked for as it is scrolled to. */
const GRID_BUDGET = 66_000;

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
    return found ? { status: "ok", ...answer(query, found[1], variables) } : { status: "missing" };
  } catch (error) {
    return { status: "error", evalue: error instanceof Error ? error.message : String(error) };
  }
}

function answer(query: VariablesQuery, value: unknown, variables: Variables): VariablesAnswers[keyof VariablesAnswers] {
  switch (query.action) {
    case "list": {
      const { members, count } = membersOf(value, MOST_MEMBERS);
      return list(members, query.from, count - members.length);
    }
    case "flaws":
      return search(value, query.from);
    case "preview":
      return { text: blockPreviewOf(value) };
    case "grid":
      return gridOf(value, () => follow(query.path, variables)?.[1]);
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

/**
 * A grid that reads the variable where it lies. Unlike an output's, it is not meant to stay as it was, so nothing is
 * copied or summed, and the value is not kept alive.
 */
function gridOf(value: unknown, current: () => unknown): VariablesAnswers["grid"] {
  const source = libraryClassOf(value) && gridSourceOf(value);
  if (!source) return { text: blockPreviewOf(value) };
  const grid = saveGrid(source, GRID_BUDGET);
  if (grid.whole) return { grid };
  // A table's source reads every cell for its title, so its sheet, which is live, is kept.
  const table = source.sheet.layout === "table" ? source.sheet : undefined;
  const reader = liveReader(current, new WeakRef(value as object), grid.rows, grid.cols);
  const target = { table };
  return { grid: { ...grid, id: keptValues.keep({ bytes: 0, target, reader }) } };
}

function liveReader(
  current: () => unknown,
  shown: WeakRef<object>,
  rows: number,
  cols: number,
): Reader<{ table?: Sheet }> {
  return {
    open({ table }): Sheet | Refusal {
      const value = current() as { rows: number; cols: number } | undefined;
      if (!value || value !== shown.deref() || value.rows !== rows || value.cols !== cols) return "changed";
      return table ?? gridSourceOf(value)?.sheet ?? "disposed";
    },
  };
}
