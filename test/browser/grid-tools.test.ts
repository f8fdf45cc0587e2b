import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { editCell, launchBrowser, openNotebook, runCell, runCommand, setTheme } from "../support/browser";
import { eventually, GridPage } from "../support/grid-page";
import { type Lab, startLab } from "../support/lab";

const SALES = `matrix([[3, 0.1 + 0.2], [1, NaN], [2, -12.5], [4, 8]]).withColumnNames(["day", "gain"])`;

let lab: Lab;
let browser: Browser;
let page: Page;
const pageErrors: Error[] = [];

beforeAll(async () => {
  [lab, browser] = await Promise.all([startLab(), launchBrowser()]);
  page = await openNotebook(browser, lab, [""]);
  page.on("pageerror", (error) => pageErrors.push(error));
});

afterAll(async () => {
  await browser?.close();
  await lab?.stop();
  expect(pageErrors).toEqual([]);
});

async function show(code: string): Promise<GridPage> {
  await editCell(page, 0, code);
  const grid = new GridPage(await runCell(page, 0));
  await grid.cell(0, 0).waitFor();
  return grid;
}

const styleOf = (grid: GridPage, position: number, col: number, property: string) =>
  grid.cell(position, col).evaluate((node, name) => getComputedStyle(node).getPropertyValue(name), property);

test("a 2×2 result is a small labelled table, with its tools out of sight", async () => {
  const grid = await show("matrix([[1, 2], [3, 4.5]])");
  await grid.says("2×2 matrix of f64");
  expect(await grid.rows()).toEqual(["0|1.0|2.0", "1|3.0|4.5"]);
  const { width, height } = (await grid.viewport.boundingBox())!;
  expect([width < 160, height < 90]).toEqual([true, true]);
  expect(await grid.root.locator(".gramian-Grid-tools").evaluate((node) => getComputedStyle(node).opacity)).toBe("0");
  expect(await grid.root.getByRole("grid", { name: "2×2 matrix of f64" }).count()).toBe(1);
});

test("complex values, NaN, infinities and absent entries each look different", async () => {
  const grid = await show("sparse(1, 4, [[0, 0, complex(1, -2)], [0, 1, complex(NaN)], [0, 2, complex(Infinity)]])");
  expect(await grid.rows()).toEqual(["0|1 - 2i|NaN + 0i|∞ + 0i|·"]);
  const colors = await Promise.all([0, 1, 2, 3].map((col) => styleOf(grid, 0, col, "color")));
  expect(new Set(colors).size).toBe(4);
});

test("a string's spaces and line breaks can be seen", async () => {
  const grid = await show(String.raw`Array2D.from([["  a\r\nb\tc"]])`);
  expect(await grid.cell(0, 0).innerText()).toBe("  a↵b⇥c");
});

test("a column fades only where it is cut off", async () => {
  const grid = await show("ones(1, 40) / 3");
  const fades = () => grid.root.locator(".gramian-mod-cut").count();
  await eventually(fades).toBe(1);
  await grid.goTo("0, -1");
  await eventually(fades).toBe(0);
});

test("the members of an object are grids side by side", async () => {
  await show("({ Q: eye(2), R: vector([7, 8]), rank: 2 })");
  const [Q, R] = [0, 1].map((i) => new GridPage(page.locator(".jp-OutputArea"), i));
  await Q.says(/^Q 2×2/);
  await R.shows(1, 0, "8");
  expect((await R.root.boundingBox())!.y).toBe((await Q.root.boundingBox())!.y);
});

test("members share one format, and a short vector has no header", async () => {
  const A = await show("({ A: matrix([[1 / 3, 1e-17]]), v: vector([2 / 3]) })");
  const v = new GridPage(page.locator(".jp-OutputArea"), 1);
  await v.shows(0, 0, "0.6667");
  expect((await v.viewport.boundingBox())!.height).toBeLessThan(0.6 * (await A.viewport.boundingBox())!.height);
  expect(await styleOf(A, 0, 1, "color")).not.toBe(await styleOf(A, 0, 0, "color"));
  await v.cell(0, 0).click();
  await v.says("[0] = 0.6666666666666666");
  await A.root.getByLabel("Number format").selectOption({ label: "Fractions" });
  await v.shows(0, 0, "2/3");
  await v.tool("Copy as code or LaTeX").click();
  await v.root.getByRole("button", { name: "NumPy" }).click();
  await v.says("Copied 1 cell as NumPy");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("np.array([0.6666666666666666], dtype=float)");
});

test("a window of 1100 pixels shows twelve whole columns of random numbers", async () => {
  await page.setViewportSize({ width: 1100, height: 500 });
  await runCommand(page, "application:toggle-left-area");
  const grid = await show("randn(40, 40)");
  const rightOf = (node: Locator) => node.evaluate((it) => it.getBoundingClientRect().right);
  expect(await rightOf(grid.cell(0, 11))).toBeLessThan(await rightOf(grid.viewport));
  await runCommand(page, "application:toggle-left-area");
});

test("the wheel scrolls the notebook until the grid is clicked", async () => {
  const grid = await show("ones(40, 2)");
  const top = async () => (await grid.viewport.boundingBox())!.y;
  await grid.cell(6, 0).hover();
  const before = await top();
  await page.mouse.wheel(0, 46);
  await eventually(top).toBeLessThan(before);
  await grid.shows(0, "index", "0");
  await grid.cell(8, 0).click();
  await page.mouse.wheel(0, 200);
  await grid.shows(20, "index", "20");
  await page.setViewportSize({ width: 1280, height: 900 });
});

test("Shift+Enter in a grid runs its cell", async () => {
  await show("var runs = 0; ones(1)");
  const grid = await show("vector([++runs])");
  await grid.cell(0, 0).click();
  await page.keyboard.press("Shift+Enter");
  await grid.shows(0, 0, "2");
  await runCommand(page, "notebook:delete-cell");
});

test("records are a grid with names, and a long list has pages", async () => {
  const records = await show('[{ name: "a", when: new Date(0) }, { name: "b", size: 2.5 }]');
  expect([await records.rows(), await records.header(2).innerText()]).toEqual([
    ["0|a|1970-01-01|", "1|b||2.5"],
    "size",
  ]);
  const grid = await show("Array.from({ length: 1000 }, (_, k) => full(1, 1, k))");
  await page.getByRole("button", { name: "Next page" }).click();
  await grid.shows(0, 0, "12");
  await page.getByRole("spinbutton", { name: "Page" }).fill("84");
  await page.keyboard.press("Enter");
  await grid.shows(0, 0, "996");
});

test("a header sorts up, down and back, and rows keep their indices", async () => {
  const grid = await show(SALES);
  for (const [order, sort] of [
    ["2031", "ascending"],
    ["3021", "descending"],
    ["0123", "none"],
  ]) {
    await grid.header(1).click();
    await eventually(async () => (await grid.rows()).map((row) => row[0]).join("")).toBe(order);
    expect(await grid.header(1).getAttribute("aria-sort")).toBe(sort);
  }
});

test("dragging a header's edge widens its column, and does not sort", async () => {
  const grid = await show(SALES);
  const { x, y, width } = (await grid.header(0).boundingBox())!;
  await page.mouse.move(x + width - 2, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + width + 40, y + 10, { steps: 4 });
  await page.mouse.up();
  await eventually(async () => (await grid.cell(0, 0).boundingBox())!.width).toBeGreaterThan(width + 30);
  expect(await grid.header(0).getAttribute("aria-sort")).toBe("none");
});

test("filters combine, say what passes, and can be removed", async () => {
  const grid = await show(SALES);
  await grid.filter("day", "is between", { Maximum: "3" });
  await grid.filter("gain", "is not NaN");
  await grid.says("2 of 4 rows");
  expect(await grid.rows()).toEqual(["0|3|0.3000", "2|2|-12.5000"]);
  await grid.goTo("1, gain");
  await grid.says("A filter hides row 1");
  await grid.tool("Remove the filter: gain is not NaN").click();
  await grid.filter("Any column", "is NaN");
  await eventually(() => grid.rows()).toEqual(["1|1|NaN"]);
  await grid.filter("day", "is between", { Minimum: "9" });
  await grid.says("0 of 4 rows");
});

test("precision is a choice, and the full value is on hover", async () => {
  const grid = await show(SALES);
  expect(await grid.cell(0, 1).getAttribute("title")).toBe("[0, 1] = 0.30000000000000004");
  await grid.root.getByLabel("Number format").selectOption({ label: "All digits" });
  await grid.shows(0, 1, "0.30000000000000004");
  expect(await grid.cell(0, 1).evaluate((node) => node.scrollWidth <= node.clientWidth)).toBe(true);
});

test("a range is selected by mouse or keys, totalled and copied", async () => {
  const grid = await show(SALES);
  await grid.cell(1, 0).dragTo(grid.cell(2, 1));
  await grid.says("2×2 selected Sum -9.5 Mean -3.1667 Min -12.5 Max 2 NaN left out 1");
  expect(await grid.copy()).toBe("1\tNaN\n2\t-12.5");
  for (const key of ["ControlOrMeta+Home", "Shift+ArrowDown", "Shift+ArrowDown"]) await page.keyboard.press(key);
  await grid.says("3×1 selected Sum 6 Mean 2 Min 1 Max 3");
  expect(await grid.root.getByRole("gridcell", { selected: true }).count()).toBe(3);
});

test("strings stay text on the page, in a copy and in a download", async () => {
  const grid = await show(`Array2D.from([["<img src=x>", "=1+1"], ["$a$", "b,c"]])`);
  expect(await grid.rows()).toEqual(["0|<img src=x>|=1+1", "1|$a$|b,c"]);
  expect(await grid.root.locator("img").count()).toBe(0);
  expect(await grid.download()).toBe(`<img src=x>,'=1+1\n$a$,"b,c"\n`);
  expect(await grid.copy()).toBe("<img src=x>\t'=1+1\n$a$\tb,c");
  const named = await show(`ones(1, 1).withColumnNames(["<i>x</i>"])`);
  expect(await named.header(0).innerText()).toBe("<i>x</i>");
});

test("no key in a grid is a notebook shortcut, and Escape hands the keys back", async () => {
  const grid = await show(SALES);
  await grid.cell(0, 0).click();
  for (const key of ["b", "a", "d", "d", "m", "x", "ArrowDown"]) await page.keyboard.press(key);
  await grid.says("[1, 0] = 1");
  await page.keyboard.press("ControlOrMeta+g");
  await page.keyboard.type("3, day\n");
  await grid.says("[3, 0] = 4");
  expect(await page.locator(".jp-Notebook .jp-Cell").count()).toBe(1);
  for (const key of ["Escape", "Escape", "b"]) await page.keyboard.press(key);
  await eventually(() => page.locator(".jp-Notebook .jp-Cell").count()).toBe(2);
  await runCommand(page, "notebook:delete-cell");
});

test("nor where the application takes keys first, as Notebook 7 does; but saving works", async () => {
  const grid = await show(SALES);
  await page.evaluate(() => {
    const { jupyterapp, document } = globalThis as any;
    document.addEventListener("keydown", (event) => jupyterapp.commands.processKeydownEvent(event), {
      capture: true,
      once: true,
    });
  });
  await grid.cell(0, 0).click();
  const isDirty = () => page.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.model.dirty);
  expect(await isDirty()).toBe(true);
  for (const key of ["b", "ControlOrMeta+s"]) await page.keyboard.press(key);
  await eventually(isDirty).toBe(false);
  expect(await page.locator(".jp-Notebook .jp-Cell").count()).toBe(1);
});

test("an output that is updated shows its latest value", async () => {
  const grid = await show(
    "const shown = display(ones(2, 2)); for (let k = 0; k <= 20; k++) shown.update(full(300, 300, k))",
  );
  await grid.shows(0, 0, "20");
  await grid.endsWith(299, 299, "20");
  expect(await page.locator(".gramian-Grid").count()).toBe(1);
});

test("a grid follows the theme and the settings as they change", async () => {
  const grid = await show(SALES);
  const light = await styleOf(grid, 0, 0, "color");
  const { height } = (await grid.viewport.boundingBox())!;
  await setTheme(page, "dark");
  await eventually(async () => (await grid.viewport.boundingBox())?.height).toBe(height);
  await eventually(() => styleOf(grid, 0, 0, "color")).not.toBe(light);

  const plain = await styleOf(grid, 2, 1, "background-color");
  await page.evaluate(async () => {
    const plugins = (globalThis as any).jupyterapp.pluginRegistry._plugins;
    const registry = plugins.get("@jupyterlab/apputils-extension:settings").service;
    const settings = await registry.load("gramian-labextension:grid");
    await settings.save(JSON.stringify({ precision: 2, heatMap: true, visibleRows: 3 }));
  });
  await eventually(() => grid.rows()).toEqual(["0|3|0.3", "1|1|NaN", "2|2|-12.5"]);
  await eventually(() => styleOf(grid, 2, 1, "background-color")).not.toBe(plain);
});
