import { inspect } from "node:util";
import { GRID_MIME_TYPE, LIST_MIME_TYPE, type SavedOutput, type SavedPart } from "../../../wire/grid";
import { clipText } from "../../../wire/sheet/cell-text";
import type { Bundle } from "../messages";
import { gridSourceOf, isGridValue } from "./grid-values";
import { outputHtml, tableHtml, textHtml } from "./html";
import { membersWithGrids } from "./members";
import { type Listed, listedMembers, saveList } from "./pages";
import { recordsSource } from "./records";
import { keptGrid, savedSize } from "./saved-grid";
import type { GridSource } from "./source";

/** Bytes in the notebook file, for each representation. Together they keep an output under 100 KB. */
const GRID_BUDGET = 66_000;
const HTML_BUDGET = 16_000;
const TEXT_BUDGET = 12_000;
const PLAIN_VALUE_BUDGET = 90_000;
const MAX_LABEL_LENGTH = 60;

interface Part {
  readonly label?: string;
  readonly value: unknown;
}

/**
 * How a value is shown. Matrices, vectors and tables, alone or as members of a small object, get plain text, HTML and
 * a grid, and so do a long list of them and an array of records. Anything else gets the text that Node would print.
 */
export function toBundle(value: unknown): Bundle {
  const parts = isGridValue(value) ? [{ value }] : membersWithGrids(value, isGridValue);
  return {
    data: parts
      ? gridData(
          parts,
          parts.map((part) => gridSourceOf(part.value)),
        )
      : otherData(value),
    metadata: {},
  };
}

function otherData(value: unknown): Bundle["data"] {
  const records = recordsSource(value);
  if (records) return gridData([{ value }], [records]);
  const listed = listedMembers(value);
  return listed ? listData(value, listed) : { "text/plain": fitText(inspectValue(value), PLAIN_VALUE_BUDGET) };
}

/** The HTML has the first page. */
function listData(value: unknown, listed: Listed): Bundle["data"] {
  const { members, pageSize } = listed;
  const first = members.slice(0, pageSize).map(({ label: fullLabel, value: member }) => {
    const [label, source] = [clipText(fullLabel, MAX_LABEL_LENGTH), gridSourceOf(member)];
    const budget = HTML_BUDGET / pageSize;
    return source ? tableHtml(source, label, budget) : textHtml(label, fitText(inspectValue(member), budget / 5));
  });
  return {
    "text/plain": fitText(inspectValue(value), TEXT_BUDGET),
    "text/html": outputHtml([...first, `<div>… and ${members.length - first.length} more</div>`]),
    [LIST_MIME_TYPE]: saveList(listed, GRID_BUDGET),
  };
}

function gridData(parts: readonly Part[], sources: readonly (GridSource | undefined)[]): Bundle["data"] {
  // A member that is only text gets an eighth of the room that a grid gets.
  const weights = sources.map((source): number => (source ? 8 : 1));
  const totalWeight = weights.reduce((total, weight) => total + weight);
  const shown = parts.map((part, i) => showPart(part, sources[i], weights[i] / totalWeight));
  const output: SavedOutput = { version: 1, parts: shown.map((part) => part.saved) };
  return {
    "text/plain": shown.map((part) => part.text).join("\n\n"),
    "text/html": outputHtml(shown.map((part) => part.html)),
    [GRID_MIME_TYPE]: output,
  };
}

function showPart(
  part: Part,
  source: GridSource | undefined,
  share: number,
): { text: string; html: string; saved: SavedPart } {
  const label = part.label === undefined ? undefined : clipText(part.label, MAX_LABEL_LENGTH);
  const labelled = label === undefined ? {} : { label };
  const body = fitText(inspectValue(part.value), TEXT_BUDGET * share);
  const text = label === undefined ? body : `${label}: ${body}`;
  if (!source) return { text, html: textHtml(label ?? "", body), saved: { ...labelled, text: body } };
  const grid = keptGrid(source, GRID_BUDGET * share);
  return { text, html: tableHtml(source, label, HTML_BUDGET * share), saved: { ...labelled, grid } };
}

function inspectValue(value: unknown): string {
  return inspect(value, { depth: 4, breakLength: 100 });
}

function fitText(text: string, budget: number): string {
  let fitted = clipText(text, Math.floor(budget));
  while (savedSize(fitted) > budget && fitted.length > 1) fitted = clipText(fitted, Math.floor(fitted.length * 0.8));
  return fitted;
}
