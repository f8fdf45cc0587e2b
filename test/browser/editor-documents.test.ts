import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import {
  cell,
  editCell,
  launchBrowser,
  newPage,
  openFile,
  openNotebook,
  runCell,
  runCommand,
  waitForKernel,
  writeNotebook,
} from "../support/browser";
import {
  chainOfCells,
  expectUnderlines,
  hoverOver,
  recordTraffic,
  scrollToCell,
  underlinesOf,
} from "../support/editor-page";
import { type Lab, startLab } from "../support/lab";

const MISTAKE = "ones(2, 3) * ones(2, 3)";

let lab: Lab;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  const settings = { "@jupyterlab/notebook-extension:tracker": { windowingMode: "full" } };
  [lab, browser] = await Promise.all([startLab({ settings }), launchBrowser()]);
});

afterEach(async () => {
  const errors = await page.pageErrors();
  await page.close();
  await lab.shutDownKernels();
  expect(errors).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  await lab?.stop();
});

async function changeKernel(name: string): Promise<void> {
  await page.evaluate(async (kernel) => {
    await (globalThis as any).jupyterapp.shell.currentWidget.sessionContext.changeKernel({ name: kernel });
  }, name);
  await waitForKernel(page);
}

test("in 200 windowed cells, an edit at the top reaches the bottom", async () => {
  page = await openNotebook(browser, lab, [...chainOfCells(199), "M198 * ones(4)"]);
  await scrollToCell(page, 199);
  await expectUnderlines(cell(page, 199), "error *");
  expect(await page.locator(".gramian-Underline").count()).toBe(1);
  await scrollToCell(page, 0);
  await editCell(page, 0, "const M0 = eye(4);");
  await scrollToCell(page, 199);
  await expectUnderlines(cell(page, 199));
  expect(await (await hoverOver(cell(page, 199), "M198")).innerText()).toContain("4×4");

  // The last cell is hidden with the pointer on it, and so is never told that the pointer has left.
  await scrollToCell(page, 0);
  await editCell(page, 0, "const M0 = eye(3);");
  await scrollToCell(page, 199);
  await expectUnderlines(cell(page, 199), "error *");
  expect(await (await hoverOver(cell(page, 198), "M197")).innerText()).toContain("3×3");
  expect(await page.locator(".cm-tooltip-hover").count()).toBe(1);
});

test("a console checks its prompt against what has run, and marks faults", async () => {
  page = await openNotebook(browser, lab, [""]);
  await runCommand(page, "console:create", { kernelPreference: { name: "gramian" } });
  const prompt = page.locator(".jp-CodeConsole-promptCell");
  const past = page.locator(".jp-CodeConsole-content .jp-CodeCell");
  await prompt.locator(".cm-content").click();
  await waitForKernel(page);
  await page.keyboard.insertText("const A = ones(2, 3), n: number = 5; await new Promise((r) => setTimeout(r, 1500));");
  await page.keyboard.press("Shift+Enter");
  await page.keyboard.insertText("A * A");
  await expectUnderlines(prompt, "error *");
  expect(await (await hoverOver(prompt, "A")).innerText()).toContain("2×3");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText("A * ones(n)");
  await page.keyboard.press("Shift+Enter");
  await expectUnderlines(past.nth(1), "fault *");
  expect([await underlinesOf(past.nth(0)), await underlinesOf(prompt)]).toEqual([[], []]);
});

test("another kernel is sent nothing of ours, and changing kernels turns underlines on and off", async () => {
  page = await newPage(browser);
  const ours: string[] = [];
  page.on("websocket", (socket) =>
    socket.on("framesent", ({ payload }) => ours.push(...(/gramian_\w+/.exec(payload.toString()) ?? []))),
  );
  await openFile(page, lab, writeNotebook(lab, ["", "import time; time.sleep(1)"], "python3"));
  await waitForKernel(page);
  await editCell(page, 0, MISTAKE);
  await cell(page, 0).getByText("ones").first().hover();
  await runCell(page, 1);
  expect([ours, await page.locator(".cm-lintRange").count()]).toEqual([[], 0]);

  await changeKernel("gramian");
  await expectUnderlines(cell(page, 0), "error *");
  expect(ours).toContain("gramian_check_request");

  await changeKernel("python3");
  await expectUnderlines(cell(page, 0));
  const traffic = await recordTraffic(page);
  await editCell(page, 0, `${MISTAKE};`);
  await runCell(page, 1);
  expect((await traffic()).sent.filter((type) => type.startsWith("gramian"))).toEqual([]);
});

test("a page that is reloaded while a cell runs gets its underlines, until the kernel is shut down", async () => {
  page = await openNotebook(browser, lab, ["console.log('looping'); while (true) {}", MISTAKE]);
  await (await runCell(page, 0, { wait: false })).getByText("looping").waitFor();
  await runCommand(page, "docmanager:save");
  await page.reload();
  await expectUnderlines(cell(page, 1), "error *");
  await runCommand(page, "notebook:shutdown-kernel");
  await expectUnderlines(cell(page, 1));
});
