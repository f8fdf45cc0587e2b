/** The Variables panel, shape hints and help while typing. */
import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  cell,
  editCell,
  launchBrowser,
  openInNotebook7,
  openNotebook,
  replaceCells,
  runCell,
  runCommand,
  setTheme,
  waitForKernel,
} from "../support/browser";
import { hoverOver, recordTraffic, sourceOf } from "../support/editor-page";
import { type Lab, startLab } from "../support/lab";

const DATA = `const A = matrix([[1, 2, 3], [4, 5, 6.5]]);
const v = vector([1, NaN, Infinity]);
const big = zeros(3000, 400); big[2999, 399] = NaN;
const fit = { weights: ones(4, "f32"), get trap() { throw new Error("ran") }, note: "<b>bold</b>" };
let rate = 0.25;`;
const PATIENCE = { timeout: 60_000 };

let lab: Lab;
let browser: Browser;
let page: Page;
const pageErrors: Error[] = [];

beforeAll(async () => {
  [lab, browser] = await Promise.all([startLab(), launchBrowser()]);
  page = await openNotebook(browser, lab, [DATA, "", ""]);
  page.on("pageerror", (error) => pageErrors.push(error));
});

afterAll(async () => {
  await browser?.close();
  await lab?.stop();
  expect(pageErrors).toEqual([]);
});

const texts = (locator: Locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, " ")), PATIENCE);
const hints = (index: number) =>
  expect.poll(
    () =>
      cell(page, index)
        .locator(".gramian-ShapeHint")
        .evaluateAll((all) => all.map((hint) => hint.dataset.shape)),
    PATIENCE,
  );

async function typeInto(on: Page, index: number, text: string): Promise<void> {
  await cell(on, index).locator(".cm-content").click();
  await on.keyboard.press("ControlOrMeta+a");
  await on.keyboard.type(text);
}

async function interrupt(): Promise<void> {
  await runCommand(page, "notebook:interrupt-kernel");
  await waitForKernel(page);
}

describe("the Variables panel", () => {
  test("asks nothing while it is closed, and lists the variables once its keys open it", async () => {
    const traffic = await recordTraffic(page);
    await runCell(page, 0);
    await hints(0).toHaveLength(3);
    expect((await traffic()).sent).not.toContain("gramian_variables_request");
    await page.keyboard.press("Alt+Shift+V");
    await texts(page.locator(".gramian-Variable")).toEqual([
      "A Matrix 2×3 f64 48 B [[1, 2, 3], [4, 5, 6.5]]",
      expect.stringMatching(/^big Matrix 3000×400 f64 9.6 MB 1 NaN \[\[0, 0/),
      'fit Object { weights: Vector<4>, trap: (getter), note: "<b>bold</b>" }',
      "rate number 0.25",
      "v Vector 3 f64 24 B 1 NaN 1 ∞ [1, NaN, ∞]",
    ]);
  });

  test("the keys unfold a record, and open a member as a grid", async () => {
    for (const key of ["Home", "ArrowDown", "ArrowDown", "ArrowRight"]) await page.keyboard.press(key);
    await texts(page.locator('.gramian-Variable[aria-level="2"] .gramian-Variable-name')).toEqual([
      "weights",
      "trap",
      "note",
    ]);
    for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
    await texts(page.locator(".gramian-VariableTab .gramian-Grid-label")).toEqual(["fit.weights"]);
    await page.locator(".gramian-VariableTab [role=application]:focus").waitFor();
  });

  test("a double click opens the whole value, which follows each run", async () => {
    await page.locator(".gramian-Variable", { hasText: "big" }).dblclick();
    const tab = page.locator(".gramian-VariableTab:not(.lm-mod-hidden)", { hasText: "3000×400" });
    await tab.locator("[role=application]:focus").waitFor();
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.press("ControlOrMeta+End");
    await tab.locator(".ag-cell", { hasText: "NaN" }).waitFor();
    await editCell(page, 1, "big.fill(7); rate = 1 / 0;");
    await runCell(page, 1);
    await tab
      .locator(".ag-cell", { hasText: /^\s*7(\.0+)?\s*$/ })
      .first()
      .waitFor();
    await tab.getByText("2999", { exact: true }).waitFor();
    await texts(page.locator(".gramian-Variable-flag")).toEqual(["∞", "1 NaN", "1 ∞"]);
  });

  test("it suits the dark theme", async () => {
    const colours = () =>
      page.locator(".gramian-Variables").evaluate((node) => {
        const { color, backgroundColor } = (globalThis as any).getComputedStyle(node);
        return [color, backgroundColor].map((text) => Number(/\d+/.exec(text)![0]) > 128);
      });
    expect(await colours()).toEqual([false, true]);
    await setTheme(page, "dark");
    expect(await colours()).toEqual([true, false]);
    await setTheme(page, "light");
  });

  test("it follows a console, and then the notebook again", async () => {
    await runCommand(page, "console:create", { kernelPreference: { name: "gramian" } });
    await texts(page.locator(".gramian-Variables > .gramian-Variables-note")).toEqual([
      expect.stringContaining("no variables yet"),
    ]);
    await runCommand(page, "console:inject", {
      code: "const own = eye(2)",
      path: await page.evaluate(() => (globalThis as any).jupyterapp.shell.currentWidget.sessionContext.path),
    });
    await texts(page.locator(".gramian-Variable-name")).toEqual(["own"]);
    await page.evaluate(async () => {
      const { shell } = (globalThis as any).jupyterapp;
      await shell.currentWidget.sessionContext.shutdown();
      for (const widget of [...shell.widgets("main")]) if (!widget.context) widget.dispose();
    });
    await cell(page, 0).click();
    await texts(page.locator(".gramian-Variable-name")).toEqual(["A", "big", "fit", "rate", "v"]);
  });
});

describe("shapes beside the code", () => {
  test("hints follow the typing, stay out of the text, and a setting turns them off", async () => {
    await editCell(page, 1, "const G = A * A.T;\nconst { Q, R } = qr(G * A), n = 2;");
    await hints(1).toEqual(["2×2", "Q 2×2, R 2×3"]);
    await editCell(page, 1, "const G = A.T * A;");
    await hints(1).toEqual(["3×3"]);
    expect(await sourceOf(cell(page, 1))).toBe("const G = A.T * A;");
    const setting = (value: boolean) =>
      page.evaluate(async (isOn) => {
        const app = (globalThis as any).jupyterapp;
        const registry = app.pluginRegistry._plugins.get("@jupyterlab/apputils-extension:settings").service;
        await registry.set("gramian-labextension:editor", "shapeHints", isOn);
      }, value);
    await setting(false);
    await hints(1).toEqual([]);
    await setting(true);
    await hints(1).toEqual(["3×3"]);
  });

  test("a hover traces a long expression, and previews a variable", async () => {
    await editCell(page, 2, "const y = (A * A.T + eye(2)) * v;");
    const tooltip = await hoverOver(cell(page, 2), "*", ".gramian-Hover-steps");
    expect((await tooltip.locator("tr").allInnerTexts()).slice(-3)).toEqual([
      "A * A.T + eye(2)\t2×2",
      "v\t3-vector",
      "(A * A.T + eye(2)) * v\tDimensionError",
    ]);
    const preview = await hoverOver(cell(page, 1), "A", ".gramian-Hover-value");
    expect(await preview.locator(".gramian-Hover-value").innerText()).toBe("1  2    3\n4  5  6.5");
    await page.mouse.move(0, 0);
  });
});

describe("help while a cell runs", () => {
  beforeAll(async () => {
    await editCell(page, 1, 'console.log("running"); for (;;);');
    await (await runCell(page, 1, { wait: false })).getByText("running").waitFor();
  });
  afterAll(interrupt);

  test("a dot lists the members with their types and help, and the keys choose one", async () => {
    await typeInto(page, 2, "A.");
    await page.locator(".gramian-Members").waitFor();
    await page.keyboard.type("toSp");
    await texts(page.locator(".gramian-Members li")).toEqual([
      expect.stringMatching(/^toSparse\(\): SparseMatrix<2, 3> \w+ .{10}/),
    ]);
    await page.keyboard.press("Tab");
    expect(await sourceOf(cell(page, 2))).toBe("A.toSparse");
  });

  test("Enter after a whole name starts a new line", async () => {
    await typeInto(page, 2, "A.T");
    await page.locator(".gramian-Members").waitFor();
    await page.keyboard.press("Enter");
    await page.keyboard.type("1");
    expect(await sourceOf(cell(page, 2))).toMatch(/^A\.T\n\s*1$/);
  });

  test("a call shows the overload that fits, with its argument marked", async () => {
    const marked = page.locator(".gramian-Call > .gramian-Call-form mark");
    await typeInto(page, 2, "lstsq(");
    await texts(marked).toEqual([expect.stringMatching(/^A: Matrix/)]);
    await page.keyboard.type("A, A");
    await texts(marked).toEqual([expect.stringMatching(/^B: Matrix/)]);
    await page.keyboard.type(")");
    await texts(marked).toEqual([]);
  });

  test("Shift+Tab reads like the hover, and Tab offers options", async () => {
    await typeInto(page, 2, "plot(v, { ");
    await page.keyboard.press("Shift+Tab");
    const help = await page.locator(".jp-Tooltip .gramian-Hover").innerText();
    expect(help).toMatch(/^plot\(y: .*\s+Draws [^]*Example\s+plot\([^]*Throws [^]*Other forms/);
    expect(help).not.toMatch(/[`@]/);
    await typeInto(page, 2, "plot(v, { ");
    await page.keyboard.press("Tab");
    await texts(page.locator(".jp-Completer-item")).toContainEqual(expect.stringContaining("title"));
    expect(await page.locator(".jp-Completer").first().innerText()).not.toContain("mulEach");
    await page.keyboard.press("Escape");
    expect(
      await page.evaluate(
        () => (globalThis as any).jupyterapp.shell.currentWidget.sessionContext.session.kernel.status,
      ),
    ).toBe("busy");
  });
});

test("after an error in Run All, the skipped cells show no number", async () => {
  await replaceCells(page, "1", "throw new Error('stop')", "2", "3");
  await runCommand(page, "notebook:run-all-cells").catch(() => undefined);
  const numbered = expect.stringMatching(/^\[\d+\]:$/);
  await texts(page.locator(".jp-Notebook .jp-InputPrompt")).toEqual([numbered, numbered, "[ ]:", "[ ]:"]);
  await page.close();
});

test("Notebook 7 has the panel, its grids and the help", async () => {
  page = await openInNotebook7(browser, lab, [DATA, ""]);
  await runCell(page, 0);
  await hints(0).toEqual(["2×3", "3-vector", "big 3000×400"]);
  await typeInto(page, 1, "A.toSp");
  await page.locator(".gramian-Members").waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.type("(");
  await page.locator(".gramian-Call").waitFor();
  await page.keyboard.press("Escape");
  await page.keyboard.type(")");
  expect(await sourceOf(cell(page, 1))).toBe("A.toSparse()");
  await page.keyboard.press("Alt+Shift+V");
  await page.locator(".gramian-Variable", { hasText: "big" }).dblclick();
  await page.locator(".gramian-VariableTab .ag-cell").first().waitFor();
  await page.close();
});

test("a server that drops our messages gets a plain notice, and cells still run", async () => {
  const allowed = [
    ...["kernel_info", "execute", "history", "comm_info", "debug"].map((name) => `${name}_request`),
    "comm_open",
    "comm_msg",
  ];
  const strict = await startLab({
    args: allowed.map((type) => `--MappingKernelManager.allowed_message_types=${type}`),
  });
  try {
    page = await openNotebook(browser, strict, ["6 * 7"]);
    await page.getByText("does not pass on Gramian's messages").waitFor();
    await (await runCell(page, 0)).getByText("42").waitFor();
    await page.keyboard.press("Alt+Shift+V");
    await page.getByText("The kernel does not answer").waitFor();
  } finally {
    await page.close();
    await strict.stop();
  }
});
