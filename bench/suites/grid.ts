/** How long a result takes to appear as a grid in real JupyterLab. */
import type { Page } from "playwright-core";
import { editCell, launchBrowser, openNotebook, runCell } from "../../test/support/browser";
import { startLab } from "../../test/support/lab";
import { median, QUICK, type Row } from "../report";

const SHAPES = QUICK
  ? [[300, 300]]
  : [
      [2, 2],
      [3, 20_000],
      [2_000_000, 1],
      [10_000, 10_000],
    ];
const ROUNDS = QUICK ? 1 : 5;

/** Runs in the page. Clears the outputs, runs the active cell, and times the result's arrival and its first cell. */
const TIME_ONE_RUN = `(async () => {
  const { commands, shell } = jupyterapp;
  const { sessionContext } = shell.currentWidget;
  const frame = () => new Promise(requestAnimationFrame);
  await commands.execute("notebook:clear-all-cell-outputs");
  await frame();
  let arrived;
  sessionContext.session.kernel.anyMessage.connect((_, { msg }) => {
    if (msg.header.msg_type === "execute_result") arrived ??= performance.now();
  });
  const started = performance.now();
  await commands.execute("notebook:run-cell");
  if (arrived === undefined) throw new Error("The cell gave no result.");
  while (!document.querySelector(".gramian-Grid .ag-cell[data-kind=number]")) await frame();
  await frame();
  return { fromResult: performance.now() - arrived, fromRun: performance.now() - started };
})()`;

interface Timing {
  fromResult: number;
  fromRun: number;
}

async function measure(page: Page, rows: number, cols: number): Promise<Row> {
  await editCell(page, 0, `const A = rand(${rows}, ${cols});`);
  await runCell(page, 0);
  await editCell(page, 0, "A");
  const timings: Timing[] = [];
  for (let round = 0; round < ROUNDS; round++) timings.push(await page.evaluate<Timing>(TIME_ONE_RUN));
  return {
    work: `first paint of a ${rows.toLocaleString("en-US")}×${cols.toLocaleString("en-US")} grid, from the result`,
    value: median(timings.map((timing) => timing.fromResult)),
    unit: "ms",
    maxValue: 500,
    note: `${Math.round(median(timings.map((timing) => timing.fromRun)))} ms from running the cell that names it`,
  };
}

export async function run(): Promise<Row[]> {
  const lab = await startLab();
  try {
    const browser = await launchBrowser();
    try {
      const page = await openNotebook(browser, lab, [""]);
      const results: Row[] = [];
      for (const [rows, cols] of SHAPES) results.push(await measure(page, rows, cols));
      return results;
    } finally {
      await browser.close();
    }
  } finally {
    await lab.stop();
  }
}
