/** Headless Chromium, and the few things that a person does in a notebook. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Browser, type Locator, type Page, chromium } from "playwright-core";
import { findChromium } from "../../scripts/chromium";
import type { Lab } from "./lab";

const WAIT_LIMIT_MS = 90_000;

export async function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    ...(await findChromium()),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/** A page in a profile of its own, allowed to use the clipboard. */
export async function newPage(browser: Browser): Promise<Page> {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  page.setDefaultTimeout(WAIT_LIMIT_MS);
  return page;
}

/** The source of a code cell, or a whole cell in the notebook format. */
export type CellInput = string | object;

let namesTaken = 0;

/** Saves a notebook in the server's folder, and gives its name. */
export function writeNotebook(lab: Lab, cells: CellInput[], kernel = "gramian"): string {
  const name = `notebook-${++namesTaken}.ipynb`;
  const codeCell = (source: string) => ({ cell_type: "code", source, outputs: [], execution_count: null });
  const notebook = {
    nbformat: 4,
    nbformat_minor: 5,
    metadata: { kernelspec: { name: kernel, display_name: kernel } },
    cells: cells.map((cell, i) => ({
      id: `c${i}`,
      metadata: {},
      ...(typeof cell === "string" ? codeCell(cell) : cell),
    })),
  };
  writeFileSync(join(lab.folder, name), JSON.stringify(notebook));
  return name;
}

/** Opens a notebook of the server's folder, alone in a fresh workspace. Does not wait for its kernel. */
export async function openFile(page: Page, lab: Lab, name: string): Promise<void> {
  const workspace = `workspace-${++namesTaken}`;
  await page.goto(`${lab.url}lab/workspaces/${workspace}/tree/${encodeURIComponent(name)}?token=${lab.token}`);
  await cell(page, 0).waitFor();
  await page.locator("#jupyterlab-splash").waitFor({ state: "detached" });
}

/** Opens a new notebook with these cells in a new page, and waits for its kernel. */
export async function openNotebook(browser: Browser, lab: Lab, cells: CellInput[], kernel?: string): Promise<Page> {
  const page = await newPage(browser);
  await openFile(page, lab, writeNotebook(lab, cells, kernel));
  await waitForKernel(page);
  return page;
}

/** The same in Notebook 7, which the server also serves. */
export async function openInNotebook7(browser: Browser, lab: Lab, cells: CellInput[]): Promise<Page> {
  const page = await newPage(browser);
  await page.goto(`${lab.url}notebooks/${writeNotebook(lab, cells)}?token=${lab.token}`);
  await cell(page, 0).waitFor();
  await waitForKernel(page);
  return page;
}

/** Replaces the cells of the notebook in front. */
export async function replaceCells(page: Page, ...sources: string[]): Promise<void> {
  await page.evaluate((texts) => {
    const { sharedModel } = (globalThis as any).jupyterapp.shell.currentWidget.model;
    const count = sharedModel.cells.length;
    sharedModel.insertCells(
      count,
      texts.map((source) => ({ cell_type: "code", source })),
    );
    sharedModel.deleteCellRange(0, count);
  }, sources);
}

/** Waits until the kernel of the notebook or console in front is connected and idle. */
export async function waitForKernel(page: Page): Promise<void> {
  await page.waitForFunction(() => {
    const kernel = (globalThis as any).jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
    return kernel?.connectionStatus === "connected" && kernel.status === "idle";
  });
}

/** A cell of the notebook in front, counted from 0. */
export function cell(page: Page, index: number): Locator {
  return page.locator(`.jp-NotebookPanel:not(.lm-mod-hidden) .jp-Cell[data-windowed-list-index="${index}"]`);
}

export function cellOutput(page: Page, index: number): Locator {
  return cell(page, index).locator(".jp-OutputArea");
}

/** Replaces a cell's text through its editor. */
export async function editCell(page: Page, index: number, source: string): Promise<void> {
  await cell(page, index).locator(".jp-InputArea .cm-content").click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
}

/** Runs one of JupyterLab's commands, such as "docmanager:save", and waits for it to finish. */
export async function runCommand(page: Page, id: string, args: object = {}): Promise<void> {
  await page.evaluate(
    async (command) => {
      await (globalThis as any).jupyterapp.commands.execute(command.id, command.args);
    },
    { id, args },
  );
}

/** Runs a cell, and waits for the kernel's reply unless `wait` is false. Gives the cell's output area. */
export async function runCell(page: Page, index: number, { wait = true } = {}): Promise<Locator> {
  await page.evaluate(
    async (run) => {
      const app = (globalThis as any).jupyterapp;
      const notebook = app.shell.currentWidget.content;
      notebook.deselectAll();
      notebook.activeCellIndex = run.index;
      await notebook.scrollToItem(run.index);
      const finished = app.commands.execute("notebook:run-cell");
      if (run.wait) await finished;
    },
    { index, wait },
  );
  return cellOutput(page, index);
}

/** Switches the theme. The choice is a setting, so it also holds for the server's later pages. */
export async function setTheme(page: Page, theme: "light" | "dark"): Promise<void> {
  const name = theme === "dark" ? "JupyterLab Dark" : "JupyterLab Light";
  await runCommand(page, "apputils:change-theme", { theme: name });
  await page.locator(`body[data-jp-theme-name="${name}"]`).waitFor({ state: "attached" });
  await page.locator("#jupyterlab-splash").waitFor({ state: "detached" });
}
