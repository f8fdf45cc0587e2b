/** A list of matrices that is too long to show at once. */
import { inspect, types } from "node:util";
import type { Refusal, SavedList, SavedPart } from "../../../wire/grid";
import { clipText } from "../../../wire/sheet/cell-text";
import { gridSourceOf, isGridValue } from "./grid-values";
import { keptValues } from "./kept-values";
import { MAX_GRIDS, type Member, membersWithGrids } from "./members";
import { keptGrid, savedSize } from "./saved-grid";
import type { GridSource } from "./source";

/** The kernel keeps copies of this many members at most, and of this many bytes. */
const MAX_KEPT = { members: 100_000, bytes: 128 * 2 ** 20 };
/** About what a copy takes besides its elements. */
const MEMBER_BYTES = 400;
const MAX_TEXT_LENGTH = 200;

type KeptMember = { readonly label: string } & ({ readonly source: GridSource } | { readonly text: string });

class KeptList {
  constructor(
    readonly members: readonly KeptMember[],
    readonly pageSize: number,
    readonly budget: number,
  ) {}

  page(index: number): SavedPart[] {
    const { members, pageSize, budget } = this;
    return members
      .slice(index * pageSize, (index + 1) * pageSize)
      .map((member) =>
        "text" in member ? member : { label: member.label, grid: keptGrid(member.source, budget / pageSize) },
      );
  }
}

export interface Listed {
  readonly members: readonly Member[];
  /** Holds whole items, where each item is an object with the same number of members. */
  readonly pageSize: number;
}

/** The members of an array whose items are all grids, or small objects that hold some. It runs no getter. */
export function listedMembers(value: unknown): Listed | undefined {
  if (types.isProxy(value) || !Array.isArray(value) || Object.getPrototypeOf(value) !== Array.prototype)
    return undefined;
  const members: Member[] = [];
  let pageSize = 0;
  for (let i = 0; i < value.length; i++) {
    const item: unknown = Object.getOwnPropertyDescriptor(value, i)?.value;
    const own = isGridValue(item) ? [{ label: `[${i}]`, value: item }] : membersWithGrids(item, isGridValue, `[${i}]`);
    if (!own) return undefined;
    pageSize ||= Math.max(Math.floor(MAX_GRIDS / own.length), 1) * own.length;
    members.push(...own);
  }
  return pageSize > 0 ? { members, pageSize } : undefined;
}

/** Saves the pages that fit in `budget` bytes, and keeps copies of all members in the kernel for the rest. */
export function saveList({ members, pageSize }: Listed, budget: number): SavedList {
  const kept: KeptMember[] = [];
  let bytes = 0;
  for (const { label: fullLabel, value } of members.slice(0, MAX_KEPT.members)) {
    const [label, source] = [clipText(fullLabel, 60), gridSourceOf(value)];
    const isFirstPage = kept.length < pageSize;
    const copy = source?.preserve();
    bytes += MEMBER_BYTES + (copy?.bytes ?? 0);
    if (!isFirstPage && (bytes > MAX_KEPT.bytes || (source && !(copy && "sheet" in copy)))) break;
    if (!source) kept.push({ label, text: clipText(inspect(value, { depth: 1 }), MAX_TEXT_LENGTH) });
    else
      kept.push({
        label,
        source: { ...source, ...(copy && "sheet" in copy && { sheet: copy.sheet }), preserve: () => copy },
      });
  }
  const list = new KeptList(kept, pageSize, budget);
  const parts = list.page(0);
  for (let [index, size] = [1, savedSize(parts)]; parts.length < kept.length; index++) {
    const page = list.page(index);
    // Members are nested deeper in the file than here, and so indented more.
    if ((size += 1.1 * savedSize(page)) > budget) break;
    parts.push(...page);
  }
  const id = parts.length < kept.length ? keptValues.keep({ bytes, object: list }) : undefined;
  return { version: 2, parts, count: members.length, pageSize, ...(id && { id }) };
}

/** A page that was not saved. It is short, or empty, beyond the members that the kernel kept. */
export function answerPageQuery(id: string, index: number): { status: "ok"; parts: SavedPart[] } | { status: Refusal } {
  const list = keptValues.openObject(id);
  if (!(list instanceof KeptList)) return { status: typeof list === "string" ? list : "released" };
  return { status: "ok", parts: list.page(index) };
}
