import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { GRID_MIME_TYPE, GRID_REQUEST } from "../../wire/grid";
import * as ui from "../support/browser";
import { eventually, GridPage } from "../support/grid-page";
import { type Lab, startLab } from "../support/lab";

const counting = (rows: number, cols: number) => `Matrix.from(${rows}, ${cols}, (i, j) => i * ${cols} + j)`;

let lab: Lab;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  [lab, browser] = await Promise.all([startLab(), ui.launchBrowser()]);
  page = await ui.openNotebook(browser, lab, ["", ""]);
});

afterEach(() => ui.runCommand(page, "notebook:clear-all-cell-outputs"));

afterAll(async () => {
  await browser?.close();
  await lab?.stop();
});

async function run(index: number, code: string, options?: { wait: boolean }): Promise<GridPage> {
  await ui.editCell(page, index, code);
  return new GridPage(await ui.runCell(page, index, options));
}

test.each([
  [10_000, 10_000],
  [2_000_000, 1],
  [3, 20_000],
])("the corners of %i×%i are reached by scroll bar, keys and name", async (rows, cols) => {
  const grid = await run(0, counting(rows, cols));
  await grid.endsWith(rows - 1, cols - 1, String(rows * cols - 1));
  const [frame, last] = await Promise.all([grid.viewport, grid.cell(rows - 1, cols - 1)].map((it) => it.boundingBox()));
  expect([
    last!.x + last!.width <= frame!.x + frame!.width,
    last!.y + last!.height <= frame!.y + frame!.height,
  ]).toEqual([true, true]);
  await grid.viewport.press("ControlOrMeta+Home");
  await grid.viewport.press("End");
  await grid.shows(0, cols - 1, String(cols - 1));
  await grid.goTo("-1, 0");
  await grid.says(`[${rows - 1}, 0] = ${(rows - 1) * cols}`);
  expect(
    await grid
      .cell(rows - 1, 0)
      .locator("xpath=ancestor::*[@role='row']")
      .getAttribute("aria-rowindex"),
  ).toBe(String(rows + 1));
});

test("the wheel moves a few rows at a time among two million", async () => {
  const grid = await run(0, "arange(0, 2e6)");
  await grid.goTo("1500000");
  await grid.cell(1_500_000, 0).hover();
  await page.mouse.wheel(0, 100);
  await grid.shows(1_500_004, 0, "1500004");
  await grid.shows(1_500_000, 0, "1500000");
});

test("sorting, filtering, totals, the heat map and the CSV cover what was never loaded", async () => {
  const grid = await run(0, `const B = ${counting(50_000, 2)}; B[49_000, 1] = NaN; B`);
  await grid.tool("Heat map").click();
  await grid.says(/ 0 99999$/);
  await grid.viewport.press("ControlOrMeta+a");
  await grid.says(`50000×2 selected Sum ${99_999 * 50_000 - 98_001}`);
  await grid.header(0).click();
  await grid.header(0).click();
  await grid.shows(0, "index", "49999");
  await grid.filter("Column 1", "is NaN");
  await eventually(() => grid.rows()).toEqual(["49000|98000|NaN"]);
  const lines = (await grid.download()).split("\n");
  expect([lines.length, lines[0], lines[49_999]]).toEqual([50_001, "0,1", "99998,99999"]);
});

test("after a change, a grid shows the old values or says that it cannot", async () => {
  const script = `const data = new Float64Array(4e6), C = zeros(300, 300); ({ C, W: Matrix.wrap(data, 2000, 2000) })`;
  const copied = await run(0, script);
  const watched = new GridPage(ui.cellOutput(page, 0), 1);
  await watched.shows(0, 0, "0");
  await run(1, "data.fill(7); C.fill(7); undefined");
  await copied.endsWith(299, 299, "0");
  await watched.scrollToEnd();
  await watched.says(/Preview of .* The value has changed/);
  expect(await watched.root.locator(".ag-cell[data-kind=number]", { hasText: "7" }).count()).toBe(0);
});

test("a grid says when the kernel is busy, and when it has restarted", async () => {
  const grid = await run(0, counting(1000, 100));
  await grid.shows(0, 1, "1");
  await run(1, "console.log('looping'); for (;;);", { wait: false });
  await ui.cellOutput(page, 1).getByText("looping").waitFor();
  await grid.scrollToEnd();
  await grid.says("The kernel is busy");
  await ui.runCommand(page, "notebook:interrupt-kernel");
  await grid.shows(999, 99, "99999");
  await page.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.sessionContext.restartKernel());
  await grid.says(/Preview of the first 100 rows and 20 columns\. The kernel has restarted/);
  expect(await grid.tool("Download as CSV").isDisabled()).toBe(true);
});

test("moving a cell keeps its value in the kernel, and clearing its output releases it", async () => {
  await page.evaluate((type) => {
    const { kernel } = (globalThis as any).jupyterapp.shell.currentWidget.sessionContext.session;
    const ids: string[] = ((globalThis as any).releasedIds = []);
    kernel.anyMessage.connect((_, { msg }) => msg.header.msg_type === type && ids.push(...(msg.content.ids ?? [])));
  }, GRID_REQUEST);
  const released = () => page.evaluate(() => (globalThis as any).releasedIds);
  const idIn = (index: number) =>
    page.evaluate(
      ({ at, type }) =>
        (globalThis as any).jupyterapp.shell.currentWidget.model.cells.get(at).outputs.get(0).data[type].parts[0].grid
          .id,
      { at: index, type: GRID_MIME_TYPE },
    );
  await (await run(1, counting(2000, 100))).shows(0, 1, "1");
  await (await run(0, counting(1000, 100))).shows(0, 1, "1");
  const [moved, other] = [await idIn(0), await idIn(1)];
  await ui.runCommand(page, "notebook:move-cell-down");
  // The other value's release shows that the outputs have been reviewed since the move.
  await run(0, "0");
  await eventually(released).toContain(other);
  expect(await released()).not.toContain(moved);
  await new GridPage(ui.cellOutput(page, 1)).endsWith(999, 99, "99999");
  await ui.runCommand(page, "notebook:clear-all-cell-outputs");
  await eventually(released).toContain(moved);
});

test("a saved notebook works after a reload, and untrusted with no kernel", async () => {
  await run(0, "matrix([[2, -0], [1, NaN]])");
  await (await run(1, counting(1000, 100))).shows(0, 1, "1");
  await ui.runCommand(page, "docmanager:save");
  const name = await page.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.context.path);
  const [small, large] = [0, 1].map((index) => new GridPage(ui.cellOutput(page, index)));

  await ui.openFile(page, lab, name);
  await large.endsWith(999, 99, "99999");

  // A copy has no signature, so it is untrusted. One more output has been damaged.
  const { cells } = JSON.parse(readFileSync(join(lab.folder, name), "utf8"));
  const damaged = structuredClone({ ...cells[0], id: "damaged" });
  damaged.outputs[0].data[GRID_MIME_TYPE].parts[0].grid.buffers = ["AAAA"];
  await ui.openFile(page, lab, ui.writeNotebook(lab, [...cells, damaged], "gramian"));
  await ui.waitForKernel(page);
  await page.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.sessionContext.shutdown());
  expect(await page.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.model.cells.get(0).trusted)).toBe(
    false,
  );
  await small.header(0).click();
  await eventually(() => small.rows()).toEqual(["1|1|NaN", "0|2|0"]);
  expect(await small.download()).toBe("2,-0\n1,NaN\n");
  await large.says(/Preview of the first 100 rows and 20 columns\. No Gramian kernel is connected/);
  await large.endsWith(99, 19, "9919");
  await ui.cell(page, 2).scrollIntoViewIfNeeded();
  await eventually(() => ui.cellOutput(page, 2).innerText()).toMatch(/Matrix 2×2[^]*damaged/);
});

test("a console has grids too", async () => {
  const other = await ui.newPage(browser);
  await ui.openFile(other, lab, ui.writeNotebook(lab, [""]));
  await ui.runCommand(other, "console:create", { kernelPreference: { name: "gramian" } });
  await other.locator(".jp-CodeConsole-promptCell .cm-content").fill(counting(1000, 100));
  await ui.waitForKernel(other);
  await ui.runCommand(other, "console:run-forced");
  const grid = new GridPage(other.locator(".jp-CodeConsole"));
  await grid.endsWith(999, 99, "99999");
  await other.close();
});

test("without the extension, an untrusted output is a static table whose strings are text", async () => {
  const plain = await startLab({ extension: false });
  try {
    const other = await ui.openNotebook(browser, plain, [`Array2D.from([["<img src=x>", "$a$"]])`]);
    await (await ui.runCell(other, 0)).locator("table").waitFor();
    await ui.runCommand(other, "docmanager:save");
    const name = await other.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.context.path);
    const { cells } = JSON.parse(readFileSync(join(plain.folder, name), "utf8"));
    await ui.openFile(other, plain, ui.writeNotebook(plain, [...cells, "1"]));
    await eventually(() => ui.cellOutput(other, 0).locator("td").allInnerTexts()).toEqual(["<img src=x>", "$a$"]);
    await other.close();
  } finally {
    await plain.stop();
  }
});
