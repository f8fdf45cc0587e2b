/** Fetches what the Variables panel lists, a slice at a time. */
import type { ValuePath, VariableRow, VariablesQuery, VariablesReply } from "../../../wire/variables";

/** A variable, or a member of one that has been unfolded. */
export interface Entry {
  readonly path: ValuePath;
  row: VariableRow;
  /** How many more members its parent has than are listed, on the last of those that are. */
  omitted?: number;
}

export type Ask = <Query extends VariablesQuery>(query: Query) => Promise<VariablesReply<Query["action"]> | undefined>;

/** Why a listing was not finished. */
export class Unfinished extends Error {
  constructor(
    readonly reason: "busy" | "silent" | "error",
    message?: string,
  ) {
    super(message);
  }
}

export const keyOf = (path: ValuePath): string => JSON.stringify(path);

const byName = new Intl.Collator("en", { numeric: true }).compare;

/** The variables by name, each followed by its members if it is among `unfolded`. */
export async function listEntries(ask: Ask, unfolded: ReadonlySet<string>, parent: ValuePath = []): Promise<Entry[]> {
  const own: Entry[] = [];
  for (let from: number | undefined = 0; from !== undefined;) {
    const reply: VariablesReply<"list"> | undefined = await ask({ action: "list", path: parent, from });
    if (reply?.status === "missing") break;
    if (reply?.status !== "ok") throw unfinished(reply);
    own.push(...reply.rows.map((row) => ({ path: [...parent, row.name], row })));
    from = reply.next;
    if (from === undefined && reply.omitted > 0) own.at(-1)!.omitted = reply.omitted;
  }
  if (parent.length === 0) own.sort((a, b) => byName(a.row.name, b.row.name));
  const entries: Entry[] = [];
  for (const entry of own) {
    entries.push(entry);
    if (entry.row.hasMembers && unfolded.has(keyOf(entry.path)))
      entries.push(...(await listEntries(ask, unfolded, entry.path)));
  }
  return entries;
}

/** Searches a large array for NaN and infinities, and puts the count in its row. */
export async function findFlaws(ask: Ask, entry: Entry): Promise<void> {
  const flaws = { nan: 0, infinite: 0 };
  for (let from: number | undefined = 0; from !== undefined;) {
    const reply: VariablesReply<"flaws"> | undefined = await ask({ action: "flaws", path: entry.path, from });
    if (reply?.status === "missing") break;
    if (reply?.status !== "ok") throw unfinished(reply);
    flaws.nan += reply.flaws.nan;
    flaws.infinite += reply.flaws.infinite;
    from = reply.next;
  }
  entry.row = { ...entry.row, flaws: flaws.nan + flaws.infinite > 0 ? flaws : undefined };
}

function unfinished(reply: VariablesReply | undefined): Unfinished {
  if (reply?.status === "error") return new Unfinished("error", reply.evalue);
  return new Unfinished(reply ? "busy" : "silent");
}
