import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as ui from "../support/browser";
import { type Lab, startLab } from "../support/lab";
import { isolatedJupyter, runPython } from "../support/python";

const PICTURES = `
const t = linspace(0, 10, 200);
plot(t, { sine: sin(t), cosine: cos(t) }, { title: "<b>Waves</b>" });
scatter(randn(1e5, 2));
histogram(randn(1000));
heatmap(outer(t, t));
spy(eye(30).toSparse())`;
// The loop is busy until the test has seen the bar half way.
const LOOP = `
import { existsSync } from "node:fs";
for (const i of progress(4, "Costs $1 or $2")) {
  const end = Date.now() + 150;
  while (Date.now() < end || (i === 2 && !existsSync("seen")));
}`;

let lab: Lab;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  [lab, browser] = await Promise.all([startLab({ extension: false }), ui.launchBrowser()]);
  page = await ui.openNotebook(browser, lab, [PICTURES, LOOP]);
});

afterAll(async () => {
  await browser?.close();
  await lab?.stop();
});

async function expectFivePictures(within: Locator) {
  const loaded = () => within.locator("img").evaluateAll((images) => images.map((it: any) => it.naturalWidth > 300));
  await expect.poll(loaded, { timeout: 60_000 }).toEqual(Array(5).fill(true));
}

test("a bar moves during a synchronous loop", async () => {
  const output = await ui.runCell(page, 1, { wait: false });
  await output.getByText("Costs $1 or $2 50%, 2 of 4").waitFor();
  writeFileSync(join(lab.folder, "seen"), "");
  await output.getByText("100%, 4 of 4").waitFor();
  expect(await output.locator("progress").getAttribute("value")).toBe("1.000");
});

test("each picture shows once: live, in an untrusted copy, and in exported HTML", async () => {
  await expectFivePictures(await ui.runCell(page, 0));
  await page.setViewportSize({ width: 700, height: 900 });
  const widths = () =>
    ui
      .cellOutput(page, 0)
      .locator("img")
      .evaluateAll((images) => images.map((it) => it.clientWidth));
  await expect.poll(async () => Math.max(...(await widths())), { timeout: 20_000 }).toBeLessThan(450);

  await ui.runCommand(page, "docmanager:save");
  const name = await page.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.context.path);
  // Any change breaks the signature by which Jupyter trusts a notebook.
  writeFileSync(join(lab.folder, "copy.ipynb"), readFileSync(join(lab.folder, name), "utf8").replace("Waves", "Tides"));
  await ui.openFile(page, lab, "copy.ipynb");
  await expectFivePictures(ui.cellOutput(page, 0));

  const program = "import nbconvert; print(nbconvert.HTMLExporter().from_filename('copy.ipynb')[0])";
  const html = runPython(program, { cwd: lab.folder, env: isolatedJupyter(join(lab.folder, "export")) });
  const exported = await browser.newPage({ javaScriptEnabled: false, offline: true });
  await exported.setContent(html);
  await expectFivePictures(exported.locator("body"));
});

test("with the extension, a large picture shows in an untrusted notebook too", async () => {
  const extended = await startLab();
  try {
    const own = await ui.openNotebook(browser, extended, ['heatmap(rand(256, 256), { title: "Noise" })']);
    await ui.runCell(own, 0);
    await ui.runCommand(own, "docmanager:save");
    const name = await own.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.context.path);
    const saved = readFileSync(join(extended.folder, name), "utf8");
    expect(saved).not.toContain("text/html");
    writeFileSync(join(extended.folder, "copy.ipynb"), saved.replace("Noise", "Static"));
    await ui.openFile(own, extended, "copy.ipynb");
    const image = ui.cellOutput(own, 0).locator('.gramian-Picture img[alt*="heat map"]');
    await expect.poll(() => image.evaluate((it: any) => it.naturalWidth), { timeout: 60_000 }).toBeGreaterThan(300);
  } finally {
    await extended.stop();
  }
});
