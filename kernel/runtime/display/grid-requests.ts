import {
  type Area,
  type AreaQuery,
  type Arrangement,
  type GridReply,
  type GridRequest,
  type LocateQuery,
  MAX_WINDOW_CELLS,
} from "../../../wire/grid";
import { bytesOf, encodeSheet, isCount } from "../../../wire/sheet/codec";
import { cut, rowIndices } from "../../../wire/sheet/cut";
import { arrangeRows, locate, type RowOrder } from "../../../wire/sheet/order";
import { clipArea, type Sheet, wholeArea } from "../../../wire/sheet/sheet";
import { Summary } from "../../../wire/sheet/summary";
import { WIRE_VERSION } from "../../../wire/version";
import { answerPictureQuery } from "../plots/picture-requests";
import { keptValues, type OpenValue } from "./kept-values";
import { answerPageQuery } from "./pages";
import { toBase64 } from "./saved-grid";

export interface GridAnswer {
  readonly content: GridReply;
  readonly buffers: Uint8Array[];
}

/** A summary is answered in slices of about this many cells, so that the user's cells can run in between. */
const SUMMARY_SLICE_CELLS = 2 ** 23;
const MAX_SEARCHED_CELLS = 2 ** 28;
const REMEMBERED_ORDERS = 2;

const version = WIRE_VERSION;
const CHANGED: GridAnswer = { content: { version, status: "changed" }, buffers: [] };

/** The latest sorted or filtered orders, newest first, so that scrolling does not sort again. */
let orders: { id: string; key: string; order: RowOrder }[] = [];

/** Answers the content of a `gramian_grid_request`. It never throws: a faulty request gets an error reply. */
export function answerGridRequest(content: unknown): GridAnswer {
  try {
    const answered = answer(content as GridRequest);
    // Jupyter Server decodes every message from a gateway as text, and a binary one breaks the connection.
    if (!process.env.KERNEL_GATEWAY) return answered;
    return { content: { ...answered.content, base64: answered.buffers.map(toBase64) }, buffers: [] };
  } catch (error) {
    const evalue = error instanceof Error ? error.message : String(error);
    return { content: { version, status: "error", evalue }, buffers: [] };
  }
}

function answer(request: GridRequest): GridAnswer {
  if (request.version !== version) {
    throw new Error("The kernel and the JupyterLab extension are different versions of Gramian. Install both again.");
  }
  if (request.action === "release") {
    for (const id of request.ids) keptValues.release(id);
    orders = orders.filter(({ id }) => !request.ids.includes(id));
    return { content: { version, status: "ok" }, buffers: [] };
  }
  if (request.action === "draw" || request.action === "read") {
    return { content: { version, ...answerPictureQuery(request) }, buffers: [] };
  }
  if (request.action === "page")
    return { content: { version, ...answerPageQuery(request.id, request.page) }, buffers: [] };
  const value = keptValues.open(request.id);
  if (typeof value === "string") return { content: { version, status: value }, buffers: [] };
  checkArrangement(request.arrangement, value.sheet);
  const order = orderOf(request, value);
  if (order === "changed") return CHANGED;
  switch (request.action) {
    case "window":
      return answerWindow(value, areaInside(request.area, value.sheet, order), order);
    case "summary":
      return answerSummary(value, areaInside(request.area, value.sheet, order), order);
    case "locate": {
      const location = locate(value.sheet, order, request.row, request.name);
      return { content: { version, status: "ok", ...location }, buffers: [] };
    }
    default:
      throw new Error("A grid can ask for a window, a summary or a location, or release a value.");
  }
}

function areaInside(area: Area, sheet: Sheet, order: RowOrder | undefined): Area {
  if (![area.top, area.left, area.rows, area.cols].every(isCount)) throw new Error("An area is four whole numbers.");
  return clipArea(area, order?.length ?? sheet.rows, sheet.cols);
}

function checkArrangement({ sort, filters }: Arrangement, sheet: Sheet): void {
  for (const col of [sort, ...filters].map((step) => step?.col)) {
    if (col !== undefined && !(isCount(col) && col < sheet.cols)) throw new Error(`There is no column ${col}.`);
  }
  const searchesAll = sheet.layout !== "sparse" && filters.some((filter) => filter.col === undefined);
  if (searchesAll && sheet.rows * sheet.cols > MAX_SEARCHED_CELLS) {
    throw new Error("There are too many cells to filter on every column. Choose one column.");
  }
}

function orderOf({ id, arrangement }: AreaQuery | LocateQuery, value: OpenValue): RowOrder | undefined | "changed" {
  const key = JSON.stringify(arrangement);
  const known = orders.find((entry) => entry.id === id && entry.key === key);
  if (known) return known.order;
  if (!areasReadBy(arrangement, value.sheet).every((area) => isUnchanged(value, area))) return "changed";
  const order = arrangeRows(value.sheet, arrangement);
  if (order) orders = [{ id, key, order }, ...orders].slice(0, REMEMBERED_ORDERS);
  return order;
}

function areasReadBy({ sort, filters }: Arrangement, sheet: Sheet): Area[] {
  const all = wholeArea(sheet);
  const cols = new Set([...filters, ...(sort ? [sort] : [])].map((step) => step.col));
  return [...cols].map((col) => (col === undefined ? all : { ...all, left: col, cols: 1 }));
}

function isUnchanged({ sheet, reader }: OpenValue, area: Area, order?: RowOrder): boolean {
  return reader?.matches?.(sheet, area, order) ?? true;
}

function answerWindow(value: OpenValue, area: Area, order: RowOrder | undefined): GridAnswer {
  const { sheet } = value;
  if (area.rows * (sheet.layout === "sparse" ? 1 : Math.max(area.cols, 1)) > MAX_WINDOW_CELLS) {
    throw new Error(`A window holds at most ${MAX_WINDOW_CELLS} cells.`);
  }
  // Checking after reading also catches a write from another thread in between.
  const { header, buffers } = encodeSheet(cut(sheet, area, order));
  if (!isUnchanged(value, area, order)) return CHANGED;
  return {
    content: { version, status: "ok", shownRows: order?.length ?? sheet.rows, sheet: header },
    buffers: [bytesOf(rowIndices(area, order)), ...buffers],
  };
}

function answerSummary(value: OpenValue, area: Area, order: RowOrder | undefined): GridAnswer {
  const cellsInRow = value.sheet.layout === "sparse" ? 1 : area.cols;
  const slice = { ...area, rows: Math.min(area.rows, Math.ceil(SUMMARY_SLICE_CELLS / cellsInRow)) };
  const summary = new Summary().addArea(value.sheet, slice, order);
  if (!isUnchanged(value, slice, order)) return CHANGED;
  return { content: { version, status: "ok", rowsDone: slice.rows }, buffers: [summary.pack()] };
}
