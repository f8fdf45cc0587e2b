/** How long an underline takes to appear after the last keystroke, in real JupyterLab. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "playwright-core";
import { cell, editCell, launchBrowser, openNotebook, runCell } from "../../test/support/browser";
import { chainOfCells, expectUnderlines, scrollToCell } from "../../test/support/editor-page";
import { startLab } from "../../test/support/lab";
import { median, QUICK, type Row } from "../report";

const LONG = QUICK ? 20 : 200;
const ROUNDS = QUICK ? 1 : 9;
/** The pause before the last keystroke grows by this each round, so that it meets each phase of the other cells' checks. */
const PAUSE_STEP_MS = 120;

/** Runs in the page. Gives the time from the next keystroke to the frame that shows an underline in the active cell. */
const TIME_NEXT_KEY = `void (globalThis.underlined = new Promise((resolve) => {
  addEventListener("keydown", async ({ timeStamp }) => {
    const frame = () => new Promise(requestAnimationFrame);
    while (!document.querySelector(".jp-Cell.jp-mod-active .gramian-Underline")) await frame();
    await frame();
    resolve(performance.now() - timeStamp);
  }, { once: true, capture: true });
}))`;

/** Turns a correct cell of the chain into a wrong one with a single keystroke, several times. */
async function measure(page: Page, index: number, where: string): Promise<Row> {
  const times: number[] = [];
  await scrollToCell(page, index);
  // The first round warms up.
  for (let round = 0; round <= ROUNDS; round++) {
    await editCell(page, index, `const M${index} = M${index - 1} + ${round};\nM${index} * ones(3)`);
    await expectUnderlines(cell(page, index));
    await page.keyboard.press("ArrowLeft");
    await sleep(round * PAUSE_STEP_MS);
    await page.evaluate(TIME_NEXT_KEY);
    await page.keyboard.press("0");
    times.push(await page.evaluate<number>("underlined"));
  }
  const timed = times.slice(1);
  return {
    work: `keystroke to underline, ${where}`,
    value: median(timed),
    unit: "ms",
    maxValue: 250,
    note: `slowest of ${ROUNDS}: ${Math.round(Math.max(...timed))} ms`,
  };
}

export async function run(): Promise<Row[]> {
  const lab = await startLab();
  try {
    const browser = await launchBrowser();
    try {
      const short = await openNotebook(browser, lab, [...chainOfCells(2), "while (true) {}"]);
      const rows = [await measure(short, 1, "3 cells")];
      await runCell(short, 2, { wait: false });
      rows.push(await measure(short, 1, "while another cell runs"));
      await short.close();
      await lab.shutDownKernels();

      const long = await openNotebook(browser, lab, chainOfCells(LONG));
      rows.push(await measure(long, LONG - 1, `last of ${LONG} cells`));
      rows.push(await measure(long, 1, `second of ${LONG} cells`));
      return rows;
    } finally {
      await browser.close();
    }
  } finally {
    await lab.stop();
  }
}
