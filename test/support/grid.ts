/** Grids without a browser: the kernel's side and the extension's, joined in one process. */
import { Signal } from "@lumino/signaling";
import { toBundle } from "../../kernel/runtime/display/bundle";
import { answerGridRequest } from "../../kernel/runtime/display/grid-requests";
import { GRID_MIME_TYPE, type SavedGrid } from "../../wire/grid";
import { decodeSheet, fromBase64 } from "../../wire/sheet/codec";
import { cellAt, type Sheet } from "../../wire/sheet/sheet";
import { WIRE_VERSION } from "../../wire/version";

const throughJson = (value: unknown) => JSON.parse(JSON.stringify(value));

/** Shows a value, and gives its grid as a notebook would hold it. */
export function show(value: unknown): SavedGrid {
  return throughJson(toBundle(value).data[GRID_MIME_TYPE]).parts[0].grid;
}

export function cellsOf(sheet: Sheet) {
  return Array.from({ length: sheet.rows }, (_, i) =>
    Array.from({ length: sheet.cols }, (_, j) => cellAt(sheet, i, j)),
  );
}

export function savedCells({ sheet, buffers }: SavedGrid) {
  return cellsOf(decodeSheet({ header: sheet, buffers: buffers.map(fromBase64) }));
}

export function ask(query: object): { content: any; buffers: Uint8Array[] } {
  const { content, buffers } = answerGridRequest(throughJson({ version: WIRE_VERSION, ...query }));
  return { content: throughJson(content), buffers };
}

/** The cells of an area, or the status that the kernel gave instead. */
export function read({ id }: SavedGrid, [top, left, rows, cols]: number[], arrangement: object = {}) {
  const area = { top, left, rows, cols };
  const { content, buffers } = ask({ action: "window", id, area, arrangement: { filters: [], ...arrangement } });
  if (content.status !== "ok") return content.status;
  return cellsOf(decodeSheet({ header: content.sheet, buffers: buffers.slice(1) }));
}

/** A link to the real answering code, whose kernel can be made busy or taken away. */
export class TestLink {
  readonly changed = new Signal<this, void>(this);
  readonly queries: any[] = [];
  state: "idle" | "busy" | "gone" = "idle";

  async request(query: object) {
    this.queries.push(query);
    if (this.state === "gone") return undefined;
    return this.state === "busy" ? { content: { version: WIRE_VERSION, status: "busy" }, buffers: [] } : ask(query);
  }
}
