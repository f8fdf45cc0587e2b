import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as ui from "../support/browser";
import { eventually } from "../support/grid-page";
import { type Lab, startLab } from "../support/lab";

const CELLS = [
  "plot([0, 5, 10], { up: [0, 5, 10], down: [10, 6, 0] }, { xRange: [0, 10], yRange: [0, 10] })",
  "plot(arange(1e6) % 2, { xRange: [0, 1e6], height: 100 })",
  `interact({ k: slider(1, 9), broken: checkbox() }, ({ k, broken }) => {
    plot([0, k], { title: "k is " + k, height: 100 });
    if (broken) throw new Error("as asked");
  })`,
];

let lab: Lab;
let browser: Browser;
let page: Page;
const pageErrors: Error[] = [];

beforeAll(async () => {
  [lab, browser] = await Promise.all([startLab(), ui.launchBrowser()]);
  page = await ui.openNotebook(browser, lab, CELLS);
  page.on("pageerror", (error) => pageErrors.push(error));
});

afterAll(async () => {
  await browser?.close();
  await lab?.stop();
  expect(pageErrors).toEqual([]);
});

const svgOf = async (output: Locator) => decodeURIComponent((await imageIn(output).getAttribute("src"))!.split(",")[1]);
const imageIn = (output: Locator) => output.locator(".gramian-Picture-stage > img");

/** The place on the page of a part of the area inside the axes, measured from its top left corner. */
async function placeIn(output: Locator, across: number, down: number): Promise<[number, number]> {
  await imageIn(output).scrollIntoViewIfNeeded();
  const [svg, box] = [await svgOf(output), (await imageIn(output).boundingBox())!];
  const [left, top, width, height] = /translate\((\d+) (\d+)\)">.*?<svg width="(\d+)" height="(\d+)"/
    .exec(svg)!
    .slice(1)
    .map(Number);
  return [box.x + left + across * width, box.y + top + down * height];
}

async function readingAt(output: Locator, across: number, down: number) {
  const [x, y] = await placeIn(output, across, down);
  await page.mouse.move(x + 1, y);
  await page.mouse.move(x, y);
  return output.locator(".gramian-Picture-reading:visible > div").allTextContents();
}

async function drag(output: Locator, from: [number, number], to: [number, number]) {
  await page.mouse.move(...(await placeIn(output, ...from)));
  await page.mouse.down();
  await page.mouse.move(...(await placeIn(output, ...to)), { steps: 3 });
  await page.mouse.up();
}

async function saved(output: Locator, name: string) {
  const [download] = await Promise.all([page.waitForEvent("download"), output.getByRole("button", { name }).click()]);
  return readFileSync(await download.path());
}

test("a picture is read, panned, zoomed, thinned out and saved", async () => {
  const output = await ui.runCell(page, 0);
  await eventually(() => readingAt(output, 0.5, 0.4)).toEqual(["down", "x: 5", "y: 6"]);
  const first = await svgOf(output);
  await page.mouse.wheel(0, -300);
  await eventually(() => readingAt(output, 0.5, 0.5)).toEqual(["up", "x: 5", "y: 5"]);
  expect(await svgOf(output)).toBe(first);

  await drag(output, [0.5, 0.5], [0.25, 0.5]);
  await eventually(() => readingAt(output, 0.25, 0.5)).toEqual(["up", "x: 5", "y: 5"]);
  await page.mouse.wheel(0, -300);
  await eventually(() => readingAt(output, 0.25, 0.3)).toEqual(["down", "x: 5", "y: 6"]);
  await output.getByRole("button", { name: "Show down" }).click();
  await eventually(async () => (await svgOf(output)).match(/#e8791e/g)).toHaveLength(1);

  expect(String(await saved(output, "Save as SVG"))).toBe(await svgOf(output));
  const png = await saved(output, "Save as PNG");
  expect(png.readUInt32BE(16)).toBe(2 * (await imageIn(output).boundingBox())!.width);
  await output.getByRole("button", { name: "Reset the view" }).click();
  await eventually(() => svgOf(output)).toBe(first);
});

test("a picture shrinks to a narrow window", async () => {
  await page.setViewportSize({ width: 700, height: 900 });
  const right = async (node: Locator) => node.evaluate((it) => it.getBoundingClientRect().right);
  await eventually(async () => (await right(imageIn(ui.cellOutput(page, 0)))) <= (await right(ui.cell(page, 0)))).toBe(
    true,
  );
  expect((await imageIn(ui.cellOutput(page, 0)).boundingBox())!.width).toBeLessThan(560);
  await page.setViewportSize({ width: 1280, height: 900 });
});

test("zooming into a million points brings each of them from the kernel", async () => {
  const output = await ui.runCell(page, 1);
  await page.mouse.click(...(await placeIn(output, 0.5, 0.5)));
  for (let step = 0; step < 16; step++) await page.keyboard.press("+");
  await eventually(() => svgOf(output)).toMatch(/>500004</);
  expect(/<svg width="560"[^>]*><path d="([^"]*)"/.exec(await svgOf(output))![1].split("L").length).toBeLessThan(20);
});

test("a slider replaces its output, also after a reload, and the last output is saved", async () => {
  const output = await ui.runCell(page, 2);
  const press = async (key: string) => output.getByRole("slider").press(key);
  const shows = (k: number) => eventually(() => imageIn(output).getAttribute("alt")).toContain(`k is ${k}`);
  await shows(1);
  await press("ArrowRight");
  await shows(2);
  await ui.runCommand(page, "docmanager:save");

  const name = await page.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.context.path);
  await ui.openFile(page, lab, name);
  await page.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.content.scrollToItem(2));
  await shows(2);
  await press("ArrowRight");
  await shows(3);
  await output.getByRole("checkbox").click();
  await output.getByText("Error: as asked").waitFor();
  await output.getByRole("checkbox").click();
  await output.getByText("Error: as asked").waitFor({ state: "detached" });
  await ui.runCommand(page, "docmanager:save");
  const { outputs } = JSON.parse(readFileSync(join(lab.folder, name), "utf8")).cells[2];
  expect(outputs.map(({ data }) => String(data["text/plain"]))).toEqual([
    expect.stringContaining("k: a slider from 1 to 9"),
    "[k is 3: line plot of 2 points]",
    "",
  ]);
});

test("in a new kernel, a large picture and a slider say what they lack", async () => {
  const name = await page.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.context.path);
  await lab.shutDownKernels();
  await ui.openFile(page, lab, name);
  await ui.waitForKernel(page);
  await ui.cellOutput(page, 1).getByRole("application").press("+");
  await ui.cellOutput(page, 1).getByText("Run the cell again to explore it").waitFor();
  await ui.cellOutput(page, 2).getByText("Run the cell to get the controls").waitFor();
});

test("the saved samples of both versions show", async () => {
  const sample = (version: number) =>
    JSON.parse(readFileSync(join(__dirname, `../wire/picture-v${version}.json`), "utf8"));
  const cellOf = (data: object) => ({
    cell_type: "code",
    source: "",
    execution_count: 1,
    outputs: [{ output_type: "display_data", data, metadata: {} }],
  });
  await ui.openFile(page, lab, ui.writeNotebook(lab, [cellOf(sample(2)), cellOf(sample(1))]));
  await eventually(() => readingAt(ui.cellOutput(page, 0), 0.5, 0.5)).toEqual(["a", "x: 1", "y: 2"]);
  await eventually(() =>
    ui
      .cellOutput(page, 1)
      .locator("img")
      .evaluate((it: any) => it.naturalWidth),
  ).toBeGreaterThan(100);
});
