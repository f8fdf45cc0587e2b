import { Clipboard } from "@jupyterlab/apputils";
import type { Area } from "../../../wire/grid";
import type { Style } from "../../../wire/sheet/number-format";
import { button, download, element } from "../dom";
import { csvPieces, isListedAsEntries, type Notation, type Progress, selectionCode, selectionText } from "./export";
import type { GridModel } from "./model";
import { countText } from "./wording";

const RESULT_SHOWN_MS = 3000;

/** Copying and downloading, one at a time, with a line that shows the progress or the outcome. */
export class Transfers {
  readonly node = element("div", "gramian-Grid-transfer");
  private running?: AbortController;

  constructor(private readonly model: GridModel) {
    this.node.setAttribute("role", "status");
  }

  /** As tab-separated text, unless `as` says otherwise. */
  copy(area: Area, as?: { notation: Notation; style: Style }): void {
    void this.run("Copying", async (progress) => {
      const text = await (as
        ? selectionCode(this.model, area, as.notation, as.style, progress)
        : selectionText(this.model, area, progress));
      progress.signal.throwIfAborted();
      // Only pages on HTTPS or on this machine have the newer interface.
      if (navigator.clipboard) await navigator.clipboard.writeText(text);
      else Clipboard.copyToSystem(text);
      return `Copied ${countText(area.rows * area.cols, "cell")}${as ? ` as ${as.notation}` : ""}.`;
    });
  }

  download(): void {
    void this.run("Preparing the CSV", async (progress) => {
      // The browser may move a blob to disk, which it cannot do with a string.
      const pieces: Blob[] = [];
      for await (const piece of csvPieces(this.model, progress)) pieces.push(new Blob([piece]));
      progress.signal.throwIfAborted();
      download(new Blob(pieces, { type: "text/csv;charset=utf-8" }), this.fileName());
      return `Downloaded ${this.fileName()}.`;
    });
  }

  cancel(): void {
    this.running?.abort();
    this.node.replaceChildren();
  }

  private fileName(): string {
    const { saved, savedSheet } = this.model;
    if (saved.isVector) return `vector-${saved.rows}.csv`;
    const kind = savedSheet.layout === "table" ? "table" : "matrix";
    return `${kind}-${saved.rows}x${saved.cols}${isListedAsEntries(this.model) ? "-entries" : ""}.csv`;
  }

  private async run(activity: string, work: (progress: Progress) => Promise<string>): Promise<void> {
    this.cancel();
    const { signal } = (this.running = new AbortController());
    const line = element("span", "", `${activity}…`);
    this.node.append(
      line,
      button("gramian-Grid-button", "Cancel", () => this.cancel()),
    );
    const report = (fraction: number): void => {
      line.textContent = `${activity}: ${Math.floor(100 * fraction)}%`;
    };
    try {
      const outcome = await work({ signal, report });
      if (signal.aborted) return;
      this.node.replaceChildren(outcome);
      setTimeout(() => signal.aborted || this.node.replaceChildren(), RESULT_SHOWN_MS);
    } catch (error) {
      if (!signal.aborted) this.node.replaceChildren(element("span", "gramian-Grid-problem", (error as Error).message));
    }
  }
}
