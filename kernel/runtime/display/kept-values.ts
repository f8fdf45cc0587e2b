import { randomUUID } from "node:crypto";
import type { Refusal } from "../../../wire/grid";
import type { Sheet } from "../../../wire/sheet/sheet";
import type { Copy, Reader, Watch } from "./source";

export interface KeepingLimits {
  /** The most bytes in copies, and separately the most in watched values that are kept from being collected. */
  readonly bytes: number;
  readonly count: number;
}

export interface OpenValue {
  readonly sheet: Sheet;
  readonly reader?: Reader;
}

interface Entry {
  readonly bytes: number;
  readonly copy?: Sheet;
  /** A picture's scene or a list's pages, which are copies too. */
  readonly object?: object;
  readonly reader?: Reader;
  /** A watched value is pinned at first. Later it lasts only as long as the user's own variables hold it. */
  pinned?: object;
  unpinned?: WeakRef<object>;
  /** Whether the code that showed the value has since returned to the event loop. */
  settled: boolean;
}

/**
 * A new WeakRef holds its target until the running code returns, so a loop of displays would keep every value.
 * Of the values that one run of code both shows and crowds out, only this many are followed: enough for `{ P, L, U }`.
 */
const MAX_UNPINNED_EARLY = 3;

/** The values behind large grids and pictures. The least recently used go first, and the most recent of each kind always stays. */
export class KeptValues {
  private readonly prefix = `${randomUUID()}/`;
  private readonly entries = new Map<string, Entry>();
  private issued = 0;
  private settling = false;
  private unpinnedEarly = 0;

  constructor(private readonly limits: KeepingLimits = { bytes: 256 * 2 ** 20, count: 1000 }) {}

  /** Keeps a value, and gives the id by which its grid asks for it. */
  keep(value: Copy | Watch | { readonly bytes: number; readonly object: object }): string {
    const id = this.prefix + this.issued++;
    const held =
      "target" in value
        ? { pinned: value.target, reader: value.reader }
        : "sheet" in value
          ? { copy: value.sheet }
          : { object: value.object };
    this.entries.set(id, { ...held, bytes: value.bytes, settled: false });
    this.trim();
    this.settleSoon();
    return id;
  }

  open(id: string): OpenValue | Refusal {
    const entry = this.use(id);
    if (typeof entry === "string") return entry;
    const { copy, reader } = entry;
    if (copy) return { sheet: copy };
    const target = entry.pinned ?? entry.unpinned?.deref();
    const sheet = target && reader ? reader.open(target) : "released";
    return typeof sheet === "string" ? sheet : { sheet, reader };
  }

  openObject(id: string): object | Refusal {
    const entry = this.use(id);
    if (typeof entry === "string") return entry;
    return entry.object ?? "released";
  }

  release(id: string): void {
    this.entries.delete(id);
  }

  private use(id: string): Entry | Refusal {
    const entry = this.entries.get(id);
    if (!entry) return id.startsWith(this.prefix) ? "released" : "restarted";
    this.entries.delete(id);
    this.entries.set(id, entry);
    return entry;
  }

  private trim(): void {
    const used = { copies: 0, pins: 0 };
    for (const [age, [id, entry]] of [...this.entries].reverse().entries()) {
      if (age >= this.limits.count) this.entries.delete(id);
      if (!entry.copy && !entry.object && !entry.pinned) continue;
      const kind = entry.pinned ? "pins" : "copies";
      if (used[kind] === 0 || used[kind] + entry.bytes <= this.limits.bytes) used[kind] += entry.bytes;
      else this.letGo(id, entry);
    }
  }

  private letGo(id: string, entry: Entry): void {
    if (entry.pinned && (entry.settled || this.unpinnedEarly++ < MAX_UNPINNED_EARLY))
      entry.unpinned = new WeakRef(entry.pinned);
    else this.entries.delete(id);
    entry.pinned = undefined;
  }

  private settleSoon(): void {
    if (this.settling) return;
    this.settling = true;
    setImmediate(() => {
      this.settling = false;
      this.unpinnedEarly = 0;
      for (const entry of this.entries.values()) entry.settled = true;
    });
  }
}

/** What this kernel keeps. */
export const keptValues = new KeptValues();
