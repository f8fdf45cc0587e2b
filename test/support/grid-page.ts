/** What a person sees of a grid in the browser, and does with it. */
import { readFileSync } from "node:fs";
import type { Locator } from "playwright-core";
import { expect } from "vitest";

/** Polls until an expectation holds. */
export const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 60_000, interval: 100 });

export class GridPage {
  readonly root: Locator;
  readonly viewport: Locator;

  constructor(output: Locator, index = 0) {
    this.root = output.locator(".gramian-Grid").nth(index);
    this.viewport = this.root.locator(".gramian-Grid-viewport");
  }

  cell(position: number, col: number | "index"): Locator {
    return this.root.locator(`.ag-row[row-id="${position}"] .ag-cell[col-id="${col}"]`);
  }

  header(col: number): Locator {
    return this.root.locator(`.ag-header-cell[col-id="${col}"]`);
  }

  tool(name: string): Locator {
    return this.root.getByRole("button", { name });
  }

  /** The text of each row in view, index first. */
  async rows(): Promise<string[]> {
    return this.root
      .locator(".ag-row")
      .evaluateAll((rows) =>
        rows.map((row) => [...row.querySelectorAll(".ag-cell")].map((c) => c.textContent).join("|")),
      );
  }

  async shows(position: number, col: number | "index", text: string): Promise<void> {
    await eventually(() => this.cell(position, col).allTextContents()).toEqual([text]);
  }

  async says(text: string | RegExp): Promise<void> {
    await eventually(async () => (await this.root.innerText()).replace(/\s+/g, " ")).toMatch(text);
  }

  /** Drags both scroll bars to their ends. */
  async scrollToEnd(): Promise<void> {
    await this.root.locator(".ag-cell").first().waitFor();
    await this.viewport.evaluate((node) => node.scrollTo(node.scrollWidth, node.scrollHeight));
  }

  /** Keeps the bars at their ends until this cell shows, since a grid is only its preview until its kernel connects. */
  async endsWith(position: number, col: number, text: string): Promise<void> {
    await eventually(async () => {
      await this.scrollToEnd();
      return this.cell(position, col).allTextContents();
    }).toEqual([text]);
  }

  async goTo(text: string): Promise<void> {
    await this.tool("Go to a cell").click();
    await this.root.locator("form input").fill(text);
    await this.root.locator("form input").press("Enter");
  }

  async filter(column: string | undefined, condition: string, fields: Record<string, string> = {}): Promise<void> {
    await this.tool("Filter rows").click();
    if (column) await this.root.getByLabel("Column", { exact: true }).selectOption({ label: column });
    await this.root.getByLabel("Condition").selectOption({ label: condition });
    for (const [name, text] of Object.entries(fields)) await this.root.getByLabel(name, { exact: true }).fill(text);
    await this.tool("Apply").click();
  }

  async download(): Promise<string> {
    const [download] = await Promise.all([
      this.root.page().waitForEvent("download"),
      this.tool("Download as CSV").click(),
    ]);
    return readFileSync(await download.path(), "utf8");
  }

  async copy(): Promise<string> {
    await this.viewport.press("ControlOrMeta+c");
    await this.says("Copied");
    return this.root.page().evaluate(() => navigator.clipboard.readText());
  }
}
