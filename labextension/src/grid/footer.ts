import { shownText } from "../../../wire/sheet/cell-text";
import { cellAt } from "../../../wire/sheet/sheet";
import type { Summary } from "../../../wire/sheet/summary";
import { element, setText } from "../dom";
import { heatColor, type HeatRange } from "./heat";
import { Latest } from "./latest";
import type { GridModel } from "./model";
import { areaOf, type Selection } from "./selection";
import { cellText, noticeText, summaryFigures } from "./wording";

/** A selection is totalled once it has rested this long, so that a drag does not flood the kernel. */
const SETTLE_MS = 80;
const LEGEND_STOPS = 9;

/** The lines under a grid: the selection's figures, the heat map's scale, and the state of the data. */
export class Footer {
  private readonly figures = element("div", "gramian-Grid-figures");
  private readonly legend = element("div", "gramian-Grid-legend");
  private readonly notice = element("div", "gramian-Grid-notice");
  readonly node = element("div", "gramian-Grid-footer", this.figures, this.legend, this.notice);
  private readonly totals: Latest<Summary>;

  constructor(
    private readonly model: GridModel,
    onChanged: () => void,
  ) {
    this.totals = new Latest(onChanged);
    this.figures.setAttribute("role", "status");
    this.notice.setAttribute("role", "status");
  }

  /** `heat` is "pending" while its range is being found. */
  update(selection: Selection | undefined, precision: number, heat: HeatRange | "pending" | undefined): void {
    setText(this.notice, noticeText(this.model));
    if (!selection) this.totals.forget();
    const figures = element("div", "", ...(selection ? this.describe(selection, precision) : []));
    if (figures.textContent !== this.figures.textContent) this.figures.replaceChildren(...figures.childNodes);
    this.legend.replaceChildren(...this.scale(heat, precision));
  }

  dispose(): void {
    this.totals.forget();
  }

  private describe(selection: Selection, precision: number): HTMLElement[] {
    const { model } = this;
    const area = areaOf(selection);
    if (area.rows * area.cols === 1) {
      this.totals.forget();
      const window = model.windowAt(area.top, area.left);
      if (!window) return [element("span", "", "…")];
      const cell = cellAt(window.sheet, area.top - window.top, area.left - window.left);
      return [element("b", "", cellText(model, window.rowIndices[area.top - window.top], area.left, cell))];
    }
    const { arrangement } = model;
    const summary = this.totals.get(JSON.stringify([area, arrangement, !model.absence]), async (signal) => {
      if (!model.saved.whole) await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
      return model.summarize(area, arrangement, signal);
    });
    const figures = summary ? summaryFigures(summary, model.savedSheet.dtype, precision) : [["", "…"]];
    return [
      element("span", "", `${area.rows}×${area.cols} selected `),
      ...figures.map(([name, value]) => element("span", "", `${name} `, element("b", "", value), " ")),
    ];
  }

  private scale(heat: HeatRange | "pending" | undefined, precision: number): (HTMLElement | string)[] {
    if (heat === undefined) return [];
    if (heat === "pending") return ["Finding the range of values…"];
    if (!(heat.min < heat.max)) return ["The heat map needs two different finite values."];
    const stops = Array.from({ length: LEGEND_STOPS }, (_, i) => i / (LEGEND_STOPS - 1));
    const colors = stops.map((share) => heatColor((1 - share) * heat.min + share * heat.max, heat));
    const bar = element("span", "gramian-Grid-scale");
    bar.style.backgroundImage = `linear-gradient(to right, ${colors.join(", ")})`;
    const end = (value: number): HTMLElement =>
      element("b", "", shownText(value, this.model.savedSheet.dtype, precision));
    return [end(heat.min), bar, end(heat.max)];
  }
}
