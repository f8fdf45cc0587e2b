/** JupyterLab's own debugger, worked as a person would. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import {
  cell,
  cellOutput,
  launchBrowser,
  openInNotebook7,
  openNotebook,
  runCell,
  runCommand,
} from "../support/browser";
import { type Lab, startLab } from "../support/lab";

const FUNCTION = `function smooth(U: Matrix, rate: number) {
  const M = eye(U.rows) * (1 - rate); // é
  const next = M * U + rate;
  return next;
}`;
const CALL = `const U = zeros(40, 3000);
const once = smooth(U, 0.25);
console.log("ended", once[0, 0]);`;

let lab: Lab;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  [lab, browser] = await Promise.all([startLab(), launchBrowser()]);
  writeFileSync(join(lab.folder, "half.ts"), "export function half(v: Vector) {\n  return v / 2;\n}\n");
  const failing = "const n: number = 3;\neye(2) * ones(n);";
  page = await openNotebook(browser, lab, [
    FUNCTION,
    CALL,
    failing,
    'import { half } from "./half.ts";\nhalf(ones(2))',
  ]);
});

afterAll(async () => {
  await browser?.close();
  await lab?.stop();
});

const texts = (selector: string) =>
  expect.poll(async () => (await page.locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, " ")), {
    timeout: 60_000,
  });
const stack = () => texts(".jp-DebuggerCallstackFrame");

async function turnOn(): Promise<void> {
  await page.locator(".jp-DebuggerBugButton:not([disabled])").click();
  await page.locator('.jp-DebuggerBugButton[aria-pressed="true"]').waitFor();
}

async function breakAt(editor: Locator, line: number): Promise<void> {
  const box = (await editor
    .locator(".cm-line")
    .nth(line - 1)
    .boundingBox())!;
  await editor.locator("div.cm-breakpoint-gutter").waitFor();
  const gutter = (await editor.locator("div.cm-breakpoint-gutter").boundingBox())!;
  await page.mouse.click(gutter.x + gutter.width / 2, box.y + box.height / 2);
}

test("a breakpoint stops in a function, with the user's calls and variables", async () => {
  await runCell(page, 0);
  await turnOn();
  await breakAt(cell(page, 0), 3);
  await texts(".jp-DebuggerBreakpoint").toEqual([expect.stringContaining("Cell [1]")]);
  await runCell(page, 1, { wait: false });
  await stack().toEqual(["smooth Cell [1]:3", "(top level) Cell [*]:2"]);
  await texts(".jp-DebuggerVariables-detail").toContain("0.25");
  await texts(".jp-DebuggerVariables-name").toEqual(["U", "rate", "M", "next"]);
  expect(await page.locator(".jp-DebuggerEditor-highlight").innerText()).toContain("const next");
});

test("a key steps, and a matrix opens as a grid that reaches its last element", async () => {
  await page.keyboard.press("F10");
  await stack().toContain("smooth Cell [1]:4");
  const row = page.locator(".jp-DebuggerVariables .jp-TreeItem", { hasText: /next.*Matrix 40×3000/ });
  await row.hover();
  await row.locator(".jp-DebuggerVariables-renderVariable").click();
  const grid = page.locator(".jp-DebuggerRichVariable [role=application]");
  await grid.locator(".ag-cell").first().click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.locator(".jp-DebuggerRichVariable").getByText("[39, 2999] = 0.25").waitFor();
  await runCommand(page, "application:close");
});

test("the stop outlasts a reload, and an expression with operators is evaluated in it", async () => {
  await page.reload();
  await stack().toEqual([expect.stringMatching(/^smooth Cell .*:4$/), expect.stringContaining("(top level)")]);
  await runCommand(page, "debugger:evaluate");
  await page.locator(".jp-CodeConsole-promptCell .cm-content").fill("sum(2 * M - M) + rate");
  await page.keyboard.press("Shift+Enter");
  await page.locator(".jp-CodeConsole .jp-OutputArea").getByText("30.25").waitFor();
});

test("an interrupt ends the stopped cell, and an error then stops the next", async () => {
  await cell(page, 1).locator(".jp-InputPrompt").click();
  await runCommand(page, "notebook:interrupt-kernel");
  await stack().toEqual([]);
  await runCommand(page, "debugger:pause-on-exceptions", { filter: "uncaught" });
  await runCell(page, 2, { wait: false });
  await stack().toEqual(["(top level) Cell [*]:2"]);
  await page.keyboard.press("F9");
  await cellOutput(page, 2).getByText("DimensionError").waitFor();
});

test("an imported file takes a breakpoint from the list of sources", async () => {
  await runCommand(page, "debugger:open-source", { path: join(lab.folder, "half.ts") });
  await breakAt(
    page.locator(".jp-MainAreaWidget:not(.lm-mod-hidden) .cm-editor", { hasText: "export function half" }),
    2,
  );
  await texts(".jp-DebuggerBreakpoint").toHaveLength(2);
  await page
    .locator(".lm-DockPanel-tabBar")
    .getByText(/^notebook-/)
    .click();
  await runCell(page, 3, { wait: false });
  await stack().toEqual(["half half.ts:2", "(top level) Cell [*]:2"]);
  await texts(".jp-DebuggerVariables-name").toEqual(["v"]);
  await page.close();
});

test("it works in Notebook 7", async () => {
  page = await openInNotebook7(browser, lab, [`${FUNCTION}\n${CALL}`]);
  await turnOn();
  await breakAt(cell(page, 0), 4);
  await runCommand(page, "debugger:show-panel");
  await texts(".jp-DebuggerBreakpoint").toHaveLength(1);
  await runCell(page, 0, { wait: false });
  await stack().toEqual(["smooth Cell [*]:4", "(top level) Cell [*]:7"]);
  await page.keyboard.press("F9");
  await cellOutput(page, 0).getByText("ended 0.25").waitFor();
});
