import {
  ClientSideRowModelModule,
  type ColDef,
  createGrid,
  type GridApi,
  type ICellRendererComp,
  type ICellRendererParams,
  themeBalham,
} from "ag-grid-community";
import type { CellKind } from "./columns";
import { element } from "../dom";

export interface PaintedCell {
  readonly text: string;
  readonly kind: CellKind | "index" | "pending";
  readonly hover?: string;
  /** Characters of space on the right. */
  readonly padding?: number;
  readonly background?: string;
  readonly isSelected?: boolean;
  /** The sides on which it is at the edge of the selection, such as `top left`. */
  readonly edges?: string;
  readonly isCursor?: boolean;
}

export interface PaintedRow {
  readonly position: number;
  readonly index: PaintedCell;
  /** By column. */
  readonly cells: Readonly<Record<number, PaintedCell>>;
}

export interface PaintedColumn {
  readonly col: number;
  readonly title: string;
  readonly width: number;
  readonly isText: boolean;
  readonly sort?: "ascending" | "descending";
}

/** Everything that is in view. */
export interface Picture {
  readonly rows: PaintedRow[];
  readonly columns: readonly PaintedColumn[];
  readonly indexWidth: number;
  readonly rowHeight: number;
  readonly headerHeight: number;
  readonly totalRows: number;
  readonly totalCols: number;
  readonly canSort: boolean;
}

export interface TableEvents {
  onHeaderClicked(col: number): void;
  onColumnResized(col: number, width: number): void;
}

const INDEX_COLUMN = "index";

/** Made of JupyterLab's own variables, so that it follows any theme as it changes. */
const THEME = themeBalham.withParams({
  backgroundColor: "var(--jp-layout-color0)",
  foregroundColor: "var(--jp-content-font-color1)",
  accentColor: "var(--jp-brand-color1)",
  borderColor: "var(--gramian-rule)",
  headerBackgroundColor: "var(--gramian-chrome)",
  headerTextColor: "var(--jp-ui-font-color2)",
  headerFontWeight: "normal",
  oddRowBackgroundColor: "transparent",
  rowHoverColor: "transparent",
  fontFamily: "var(--jp-code-font-family)",
  fontSize: "var(--gramian-font-size)",
  dataFontSize: "var(--gramian-font-size)",
  cellHorizontalPadding: "var(--gramian-cell-padding)",
  wrapperBorder: false,
  wrapperBorderRadius: 0,
  columnBorder: true,
  headerColumnBorder: true,
  headerColumnBorderHeight: "100%",
  headerColumnResizeHandleColor: "transparent",
  browserColorScheme: "inherit",
});

/**
 * AG Grid, holding only the cells in view. Given all the rows and columns it would skip rows past a million or so,
 * and take seconds over its column definitions, so scrolling is done outside it.
 */
export class Table {
  private api?: GridApi<PaintedRow>;
  private columnsKey = "";
  private picture?: Picture;
  /** AG Grid reports the end of a drag on a header's edge as a click too. */
  private isResizing = false;

  constructor(
    private readonly node: HTMLElement,
    private readonly label: string,
    private readonly events: TableEvents,
  ) {
    const notePress = ({ target }: Event): void => {
      this.isResizing = (target as Element).closest(".ag-header-cell-resize") !== null;
    };
    node.addEventListener("pointerdown", notePress, { capture: true });
  }

  paint(picture: Picture): void {
    if (JSON.stringify(picture) === JSON.stringify(this.picture)) return;
    if (picture.rowHeight !== this.picture?.rowHeight || picture.headerHeight !== this.picture.headerHeight)
      this.dispose();
    const columnsKey = JSON.stringify([picture.columns, picture.indexWidth]);
    if (!this.api) this.api = this.create(picture);
    else if (columnsKey === this.columnsKey) this.api.setGridOption("rowData", picture.rows);
    else this.api.updateGridOptions({ rowData: picture.rows, columnDefs: columnDefinitions(picture) });
    this.columnsKey = columnsKey;
    this.picture = picture;
    this.describe();
  }

  dispose(): void {
    this.api?.destroy();
    this.api = this.picture = undefined;
    this.columnsKey = "";
  }

  private create(picture: Picture): GridApi<PaintedRow> {
    return createGrid<PaintedRow>(
      this.node,
      {
        theme: THEME,
        rowData: picture.rows,
        columnDefs: columnDefinitions(picture),
        rowHeight: picture.rowHeight,
        headerHeight: picture.headerHeight,
        defaultColDef: { sortable: false, suppressMovable: true, minWidth: 24, cellRenderer: CellView },
        getRowId: ({ data }) => String(data.position),
        overlayNoRowsTemplate: "<span></span>",
        animateRows: false,
        ensureDomOrder: true,
        scrollbarWidth: 0,
        tabIndex: -1,
        suppressAnimationFrame: true,
        suppressCellFocus: true,
        suppressHeaderFocus: true,
        suppressColumnMoveAnimation: true,
        suppressColumnVirtualisation: true,
        suppressRowVirtualisation: true,
        suppressHorizontalScroll: true,
        onFirstDataRendered: () => this.describe(),
        onColumnHeaderClicked: ({ column }) => {
          if (column.getId() !== INDEX_COLUMN && !this.isResizing) this.events.onHeaderClicked(Number(column.getId()));
        },
        onColumnResized: ({ column, finished, source }) => {
          if (!column || !finished || source !== "uiColumnResized") return;
          this.events.onColumnResized(Number(column.getId()), column.getActualWidth());
        },
      },
      { modules: [ClientSideRowModelModule] },
    );
  }

  /** AG Grid would tell a screen reader of the cells in view as if they were all. */
  private describe(): void {
    if (!this.picture) return;
    const { columns, totalRows, totalCols, canSort } = this.picture;
    const grid = this.node.querySelector("[role=grid], [role=treegrid]");
    grid?.setAttribute("aria-label", this.label);
    grid?.setAttribute("aria-multiselectable", "true");
    grid?.setAttribute("aria-rowcount", String(totalRows + 1));
    grid?.setAttribute("aria-colcount", String(totalCols + 1));
    for (const row of this.node.querySelectorAll("[row-id]")) {
      row.setAttribute("aria-rowindex", String(Number(row.getAttribute("row-id")) + 2));
    }
    for (const { col, title, sort } of columns) {
      for (const cell of this.node.querySelectorAll(`[col-id="${col}"]`)) {
        cell.setAttribute("aria-colindex", String(col + 2));
      }
      const header = this.node.querySelector(`[role=columnheader][col-id="${col}"]`);
      header?.setAttribute("aria-sort", sort ?? "none");
      header?.setAttribute("title", canSort ? `${title}\nClick to sort` : title);
    }
  }
}

function columnDefinitions({ columns, indexWidth }: Picture): ColDef<PaintedRow, PaintedCell>[] {
  return [
    {
      colId: INDEX_COLUMN,
      headerName: "",
      width: indexWidth,
      resizable: false,
      valueGetter: ({ data }) => data?.index,
    },
    ...columns.map(({ col, title, width, isText }): ColDef<PaintedRow, PaintedCell> => ({
      colId: String(col),
      headerName: title,
      headerClass: isText ? "gramian-mod-text" : "gramian-mod-numbers",
      width,
      valueGetter: ({ data }) => data?.cells[col],
    })),
  ];
}

class CellView implements ICellRendererComp<PaintedRow> {
  private readonly node = element("span", "gramian-Cell");

  init(params: ICellRendererParams<PaintedRow, PaintedCell>): void {
    this.refresh(params);
  }

  getGui(): HTMLElement {
    return this.node;
  }

  refresh({ value: cell, eGridCell }: ICellRendererParams<PaintedRow, PaintedCell>): boolean {
    if (!cell) return true;
    this.node.textContent = cell.text;
    this.node.style.marginRight = cell.padding ? `${cell.padding}ch` : "";
    eGridCell.dataset.kind = cell.kind;
    eGridCell.dataset.edges = cell.edges ?? "";
    eGridCell.title = cell.hover ?? "";
    eGridCell.style.backgroundColor = cell.background ?? "";
    eGridCell.toggleAttribute("data-cursor", cell.isCursor === true);
    eGridCell.setAttribute("aria-selected", String(cell.isSelected === true));
    if (cell.kind === "index") eGridCell.setAttribute("role", "rowheader");
    return true;
  }
}
