import { GRID_MIME_TYPE, LIST_MIME_TYPE, type SavedList } from "../../../wire/grid";
import { PICTURE_MIME_TYPE } from "../../../wire/picture";
import type { KernelLink } from "./sources";

/** Long enough for a cell that is being moved to arrive at its new place. */
const REVIEW_DELAY_MS = 1000;

/** The ids of the kernel's values that an output refers to. The output may be anything. */
export function idsIn(data: Readonly<Record<string, unknown>>): string[] {
  const { parts, id: own } = Object(
    data[GRID_MIME_TYPE] ?? data[LIST_MIME_TYPE] ?? data[PICTURE_MIME_TYPE],
  ) as Partial<SavedList>;
  const ids: unknown[] = Array.isArray(parts) ? parts.map((part) => part?.grid?.id) : [];
  return [own, ...ids].filter((id) => typeof id === "string");
}

/** Tells the kernel to release each value once no output of the document refers to it. */
export class Ledger {
  private readonly held = new Set<string>();
  private isReviewDue = false;

  /** `idsInUse` gives `undefined` once the document is closed. Its values then stay, for when it is opened again. */
  constructor(
    private readonly link: KernelLink,
    private readonly idsInUse: () => readonly string[] | undefined,
  ) {}

  add(ids: readonly string[]): void {
    for (const id of ids) this.held.add(id);
    if (ids.length > 0) this.review();
  }

  /** Looks soon for values that are no longer in use. */
  review(): void {
    if (this.isReviewDue || this.held.size === 0) return;
    this.isReviewDue = true;
    setTimeout(() => void this.releaseUnused(), REVIEW_DELAY_MS);
  }

  private async releaseUnused(): Promise<void> {
    this.isReviewDue = false;
    const inUse = new Set(this.idsInUse() ?? this.held);
    const ids = [...this.held].filter((id) => !inUse.has(id));
    if (ids.length === 0) return;
    for (const id of ids) this.held.delete(id);
    const reply = await this.link.request({ action: "release", ids });
    if (reply?.content.status === "busy") this.add(ids);
  }
}
