import type { ISignal } from "@lumino/signaling";
import type {
  Area,
  Arrangement,
  GridQuery,
  GridReply,
  Location,
  Refusal,
  SummaryReply,
  WindowReply,
} from "../../../wire/grid";
import { decodeSheet, fromBase64, numbersIn } from "../../../wire/sheet/codec";
import { cut, rowIndices } from "../../../wire/sheet/cut";
import { arrangeRows, locate, type RowOrder } from "../../../wire/sheet/order";
import { clipArea, type Sheet } from "../../../wire/sheet/sheet";
import { Summary } from "../../../wire/sheet/summary";
import type { ControlReply } from "../control";

export const AS_STORED: Arrangement = { filters: [] };

/** Some of the rows and columns, from position `top` and column `left`. */
export interface CellWindow {
  readonly top: number;
  readonly left: number;
  readonly sheet: Sheet;
  /** Each row's index in the value. */
  readonly rowIndices: Float64Array;
  /** How many rows of the whole value pass the filters. */
  readonly shownRows: number;
}

/** Where a grid gets its cells. Every method may reject with `Unavailable`. */
export interface CellSource {
  window(arrangement: Arrangement, area: Area): Promise<CellWindow>;
  summary(arrangement: Arrangement, area: Area, signal: AbortSignal): Promise<Summary>;
  locate(arrangement: Arrangement, row: number, name?: string): Promise<Location>;
}

export interface KernelLink {
  /** The kernel was replaced, restarted, lost or reached again. */
  readonly changed: ISignal<unknown, void>;
  /** Gives `undefined` when there is no Gramian kernel to ask. */
  request(query: GridQuery): Promise<ControlReply<GridReply> | undefined>;
}

export type Absence = Refusal | "no-kernel" | "not-kept";

const EXPLANATIONS: Record<Absence, string> = {
  busy: "The kernel is busy.",
  changed: "The value has changed since it was shown. Run the cell again to see all of it.",
  disposed: "The value has been disposed of.",
  released: "The kernel no longer keeps this value. Run the cell again to see all of it.",
  restarted: "The kernel has restarted since this output was made. Run the cell again to see the whole value.",
  "no-kernel": "No Gramian kernel is connected. Run the cell to see the whole value.",
  "not-kept": "The table holds too many objects for a grid. Show a block of it, or map them to text.",
};

export class Unavailable extends Error {
  constructor(readonly reason: Absence) {
    super(EXPLANATIONS[reason]);
  }
}

/** A sheet that was saved in the output. */
export class SavedSource implements CellSource {
  private arranged?: { arrangement: Arrangement; order: RowOrder | undefined };

  constructor(private readonly sheet: Sheet) {}

  async window(arrangement: Arrangement, wanted: Area): Promise<CellWindow> {
    const { order, area, shownRows } = this.place(arrangement, wanted);
    const sheet = cut(this.sheet, area, order);
    return { top: area.top, left: area.left, sheet, rowIndices: rowIndices(area, order), shownRows };
  }

  async summary(arrangement: Arrangement, wanted: Area): Promise<Summary> {
    const { order, area } = this.place(arrangement, wanted);
    return new Summary().addArea(this.sheet, area, order);
  }

  async locate(arrangement: Arrangement, row: number, name?: string): Promise<Location> {
    return locate(this.sheet, this.orderOf(arrangement), row, name);
  }

  private place(arrangement: Arrangement, wanted: Area): { order?: RowOrder; area: Area; shownRows: number } {
    const order = this.orderOf(arrangement);
    const shownRows = order?.length ?? this.sheet.rows;
    return { order, shownRows, area: clipArea(wanted, shownRows, this.sheet.cols) };
  }

  private orderOf(arrangement: Arrangement): RowOrder | undefined {
    if (this.arranged?.arrangement !== arrangement) {
      this.arranged = { arrangement, order: arrangeRows(this.sheet, arrangement) };
    }
    return this.arranged.order;
  }
}

/** A value that stays in the kernel. */
export class KernelSource implements CellSource {
  constructor(
    private readonly link: KernelLink | undefined,
    private readonly id: string | undefined,
  ) {}

  async window(arrangement: Arrangement, area: Area): Promise<CellWindow> {
    const { content, buffers } = await this.ask<WindowReply>((id) => ({ action: "window", id, arrangement, area }));
    const sheet = decodeSheet({ header: content.sheet, buffers: buffers.slice(1) });
    const indices = numbersIn(buffers[0], Float64Array, sheet.rows);
    return { top: area.top, left: area.left, sheet, rowIndices: indices, shownRows: content.shownRows };
  }

  async summary(arrangement: Arrangement, whole: Area, signal: AbortSignal): Promise<Summary> {
    const summary = new Summary();
    for (let done = 0; done < whole.rows;) {
      signal.throwIfAborted();
      const area = { ...whole, top: whole.top + done, rows: whole.rows - done };
      const { content, buffers } = await this.ask<SummaryReply>((id) => ({ action: "summary", id, arrangement, area }));
      if (content.rowsDone === 0) break;
      summary.addPacked(buffers[0]);
      done += content.rowsDone;
    }
    return summary;
  }

  async locate(arrangement: Arrangement, row: number, name?: string): Promise<Location> {
    return (await this.ask<Location>((id) => ({ action: "locate", id, arrangement, row, name }))).content;
  }

  private async ask<Content>(query: (id: string) => GridQuery): Promise<ControlReply<Content>> {
    if (this.id === undefined) throw new Unavailable("not-kept");
    const reply = await this.link?.request(query(this.id));
    if (!reply) throw new Unavailable("no-kernel");
    const { content, buffers } = reply;
    if (content.status === "error") throw new Error(content.evalue);
    if (content.status !== "ok") throw new Unavailable(content.status);
    return { content: content as Content, buffers: content.base64?.map(fromBase64) ?? buffers };
  }
}
