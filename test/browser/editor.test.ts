import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import {
  cell,
  editCell,
  launchBrowser,
  openNotebook,
  replaceCells,
  runCell,
  runCommand,
  setTheme,
  waitForKernel,
} from "../support/browser";
import { expectUnderlines, hoverOver, recordTraffic, sourceOf, underlinesOf } from "../support/editor-page";
import { type Lab, startLab } from "../support/lab";

const WIDE = "const A = matrix([[1, 2, 3], [4, 5, 6]]);";
const SQUARE = "const A = eye(2);";

let lab: Lab;
let browser: Browser;
let page: Page;
const pageErrors: Error[] = [];

beforeAll(async () => {
  [lab, browser] = await Promise.all([startLab(), launchBrowser()]);
  page = await openNotebook(browser, lab, [WIDE, "const G = A * A.T;\r\nG * A * A", "G * G"]);
  page.on("pageerror", (error) => pageErrors.push(error));
});

afterAll(async () => {
  await browser?.close();
  await lab?.stop();
  expect(pageErrors).toEqual([]);
});

const write = (...sources: string[]) => replaceCells(page, ...sources);

async function commandOn(index: number, command: string): Promise<void> {
  await cell(page, index).locator(".jp-InputPrompt").click();
  await runCommand(page, command);
}

async function restart(): Promise<void> {
  await page.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.sessionContext.restartKernel());
  await waitForKernel(page);
}

test("a notebook is checked as it opens, each cell against the unrun cells above it", async () => {
  await expectUnderlines(cell(page, 1), "error *");
  expect(await underlinesOf(cell(page, 0))).toEqual([]);
  expect(await underlinesOf(cell(page, 2))).toEqual([]);
});

test("a mistake is underlined as it is typed, explained on hover and fixed by a click", async () => {
  await write(WIDE, "");
  const traffic = await recordTraffic(page);
  await editCell(page, 1, '"😀"; ');
  await page.keyboard.type("A * A");
  await expectUnderlines(cell(page, 1), "error *");
  const tooltip = await hoverOver(cell(page, 1), "*", ".gramian-Problem");
  expect(await tooltip.innerText()).toMatch(/DimensionError\s+Cannot multiply 2×3 by 2×3/);
  const { x, y, width, height } = (await tooltip.locator(".gramian-Fix").boundingBox())!;
  await page.mouse.move(x + width / 2, y + height / 2, { steps: 30 });
  await page.mouse.click(x + width / 2, y + height / 2);
  expect(await sourceOf(cell(page, 1))).toBe('"😀"; A * A.T');
  await expectUnderlines(cell(page, 1));
  const { sent, statuses } = await traffic();
  expect(sent).toContain("gramian_check_request");
  expect(statuses).toEqual([]);
});

test("an underline that appears under a resting pointer opens its message", async () => {
  await write(SQUARE, "A * A");
  await hoverOver(cell(page, 1), "*");
  await page.evaluate((source) => {
    (globalThis as any).jupyterapp.shell.currentWidget.model.sharedModel.cells[0].setSource(source);
  }, WIDE);
  expect(await page.locator(".gramian-Problem").innerText()).toContain("Cannot multiply 2×3 by 2×3");
});

test("a failed run's message wraps between words", async () => {
  await write("eye(2) * eye(3)");
  const message = (await runCell(page, 0)).locator("pre");
  expect(await message.evaluate((node) => getComputedStyle(node).wordBreak)).toBe("normal");
});

test("the keyboard goes to a problem and fixes it", async () => {
  await write(WIDE, "");
  await editCell(page, 1, "A * A;\n1;");
  await expectUnderlines(cell(page, 1), "error *");
  await page.keyboard.press("F8");
  await page.keyboard.press("ControlOrMeta+.");
  expect(await sourceOf(cell(page, 1))).toBe("A * A.T;\n1;");
});

test("an underline survives pasting a cell's text over itself", async () => {
  await write(WIDE, "A * A");
  await expectUnderlines(cell(page, 1), "error *");
  await page.evaluate(() => {
    (globalThis as any).jupyterapp.shell.currentWidget.model.sharedModel.cells[1].setSource("A * A");
  });
  await expectUnderlines(cell(page, 1), "error *");
});

test("an argument is underlined, and a warning looks different from an error", async () => {
  await write(SQUARE, "solve(A, ones(3));\nA == A.T");
  await expectUnderlines(cell(page, 1), "error ones(3)", "warning ==");
  const styles = await cell(page, 1)
    .locator(".gramian-Underline")
    .evaluateAll((marks) => marks.map((mark) => (globalThis as any).getComputedStyle(mark).textDecorationStyle));
  expect(styles).toEqual(["wavy", "dotted"]);
});

test("editing, moving, deleting and retyping a cell update the cells below", async () => {
  await write(SQUARE, WIDE, "A * A");
  await expectUnderlines(cell(page, 2), "error *");
  await commandOn(1, "notebook:move-cell-up");
  await expectUnderlines(cell(page, 2));
  await editCell(page, 1, "const A = ones(4, 1);");
  await expectUnderlines(cell(page, 2), "error *");
  await editCell(page, 1, SQUARE);
  await expectUnderlines(cell(page, 2));
  await commandOn(1, "notebook:change-cell-to-raw");
  await expectUnderlines(cell(page, 2), "error *");
  await commandOn(1, "notebook:change-cell-to-code");
  await expectUnderlines(cell(page, 2));
  await commandOn(1, "notebook:delete-cell");
  await expectUnderlines(cell(page, 1), "error *");
  await commandOn(1, "notebook:move-cell-up");
  await expectUnderlines(cell(page, 0), "error A", "error A");
});

test("what the kernel has run counts, until it restarts", async () => {
  await write("later + 1", "const later = 1;");
  await expectUnderlines(cell(page, 0), "error later");
  await runCell(page, 1);
  await expectUnderlines(cell(page, 0));
  await restart();
  await expectUnderlines(cell(page, 0), "error later");
});

test("saving an imported file updates the cells that use it", async () => {
  writeFileSync(join(lab.folder, "sizes.ts"), "export const N = 2;");
  await write('import { N } from "./sizes";\neye(N) * eye(3)');
  await expectUnderlines(cell(page, 0), "error *");
  await page.evaluate(() =>
    (globalThis as any).jupyterapp.serviceManager.contents.save("sizes.ts", {
      type: "file",
      format: "text",
      content: "export const N = 3; // changed",
    }),
  );
  await expectUnderlines(cell(page, 0));
});

test("underlines and hovers work while a cell runs, and the kernel stays busy", async () => {
  await write(WIDE, "console.log('looping'); while (true) {}", "");
  await (await runCell(page, 1, { wait: false })).getByText("looping").waitFor();
  const traffic = await recordTraffic(page);
  await editCell(page, 2, "A * A");
  await expectUnderlines(cell(page, 2), "error *");
  expect(await (await hoverOver(cell(page, 2), "A")).innerText()).toContain("2×3");
  expect((await traffic()).statuses).toEqual([]);
  await runCommand(page, "notebook:interrupt-kernel");
  await waitForKernel(page);
});

test("a run-time fault is marked until its cell is edited, even if the cell moves", async () => {
  await write("const n: number = 3;", "eye(2) * eye(n)");
  await runCell(page, 0);
  await runCell(page, 1);
  await expectUnderlines(cell(page, 1), "fault *");
  const tooltip = await hoverOver(cell(page, 1), "*", ".gramian-Problem");
  expect(await tooltip.innerText()).toMatch(/DimensionError in the last run\s+Cannot multiply 2×2 by 3×3/);
  await editCell(page, 0, "const n: number = missing;");
  await expectUnderlines(cell(page, 0), "error missing");
  await commandOn(1, "notebook:move-cell-up");
  await expectUnderlines(cell(page, 0), "fault *");
  await cell(page, 0).locator(".cm-content").click();
  await page.keyboard.type(";");
  expect(await underlinesOf(cell(page, 0))).not.toContain("fault *");
  await expectUnderlines(cell(page, 0), "warning *");
});

test("a fault inside a function is marked where it is declared, until the call succeeds", async () => {
  await write("const pick = (i: number) => ones(3)[i];", "pick(7)");
  await runCell(page, 0);
  await runCell(page, 1);
  await expectUnderlines(cell(page, 0), "fault [i]");
  await editCell(page, 1, "pick(1)");
  await runCell(page, 1);
  await expectUnderlines(cell(page, 0));
});

test("hovering gives the type, shape and help of a name or an operator, as text", async () => {
  await write(WIDE, "/** Holds <img src=x> and `<b>`. */\nconst G = A * A.T;\ninv(G)");
  const textAt = async (text: string) => (await hoverOver(cell(page, 1), text)).innerText();
  expect(await textAt("A.T")).toMatch(/const A: Matrix<2, 3>\s+2×3 matrix of f64/);
  expect(await textAt("* A.T")).toMatch(/Matrix<2, 3> \* Matrix<3, 2> → Matrix<2, 2>\s+2×2 matrix/);
  expect(await textAt("inv")).toContain("SingularMatrixError");
  expect(await textAt("G)")).toContain("Holds <img src=x> and <b>.");
});

test.each(["dark", "light"] as const)("a tooltip covers the next cell, in the %s theme's colours", async (theme) => {
  await setTheme(page, theme);
  await write("solve(eye(2), ones(2))", "1", "2");
  const tooltip = await hoverOver(cell(page, 0), "solve");
  const seen = await tooltip.evaluate((node) => {
    const { document, getComputedStyle } = globalThis as any;
    const { left, right, top, bottom } = node.getBoundingClientRect();
    const corners = [left + 4, right - 4].flatMap((x) => [top + 8, bottom - 8].map((y) => [x, y]));
    return {
      isOnTop: corners.every(([x, y]) => node.contains(document.elementFromPoint(x, y))),
      isDark: Number(/\d+/.exec(getComputedStyle(node.firstChild).backgroundColor)) < 128,
    };
  });
  expect(seen).toEqual({ isOnTop: true, isDark: theme === "dark" });
});

test("the setting turns underlines off and on", async () => {
  await write(WIDE, "A * A");
  await expectUnderlines(cell(page, 1), "error *");
  const turn = (on: boolean) =>
    page.evaluate(async (value) => {
      const { pluginRegistry } = (globalThis as any).jupyterapp;
      const settings = pluginRegistry._plugins.get("@jupyterlab/apputils-extension:settings").service;
      await settings.set("gramian-labextension:editor", "underlines", value);
    }, on);
  await turn(false);
  await expectUnderlines(cell(page, 1));
  await turn(true);
  await expectUnderlines(cell(page, 1), "error *");
});

test("cells are highlighted as TypeScript, Tab completes and Shift+Tab helps", async () => {
  await write("interface P { x: number }", "");
  await cell(page, 0).locator(".cm-line > span[class]").getByText("interface", { exact: true }).waitFor();
  await editCell(page, 1, '"😀"; ');
  await page.keyboard.type("chole");
  await page.keyboard.press("Tab");
  await page.locator(".jp-Completer-item").getByText("sky").click();
  expect(await sourceOf(cell(page, 1))).toBe('"😀"; cholesky');
  await page.keyboard.press("Shift+Tab");
  await page.locator(".jp-Tooltip").getByText("NotPositiveDefiniteError").waitFor();
});

test("ranges and dotted operators are highlighted as their plain forms are, and a vector gets both fixes", async () => {
  const tail = 'sum(A) / Number("two"); // end';
  await write(WIDE, `A[0, 1] / ${tail}`, `A[:, 1:] ./ ${tail}`, "A .- A[0]");
  await expectUnderlines(cell(page, 3), "error .-");
  const colours = (index: number) =>
    cell(page, index)
      .locator(".cm-line span")
      .evaluateAll((spans) => spans.filter((span) => /[a-z]/i.test(span.textContent)).map((span) => span.outerHTML));
  expect((await colours(1)).length).toBeGreaterThan(1);
  expect(await colours(2)).toEqual(await colours(1));
  const syntaxTree = await cell(page, 2)
    .locator(".cm-content")
    .evaluate((content: any) =>
      String((content.cmTile ?? content.cmView).view.state.values.find((value) => value?.tree).tree),
    );
  expect(syntaxTree).toMatch(/^Script\([^⚠]*$/);
  const tooltip = await hoverOver(cell(page, 3), "-", "button >> nth=1");
  expect(await tooltip.locator("button").allInnerTexts()).toEqual(["Change to A[0].T", "Change to A[0].asColumn()"]);
});
