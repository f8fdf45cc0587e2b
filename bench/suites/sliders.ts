/** How soon a picture follows a slider in real JupyterLab. */
import { cellOutput, launchBrowser, openNotebook, runCell } from "../../test/support/browser";
import { startLab } from "../../test/support/lab";
import { median, QUICK, type Row } from "../report";

const MOVES = QUICK ? 2 : 30;

const CELL = `
seed(1);
const photo = Matrix.from(256, 256, (i, j) => (1 + Math.sin((i * j) / 900)) * 0.45) + 0.1 * rand(256, 256);
const { U, s, V } = svd(photo);
interact({ k: slider(1, 50) }, ({ k }) => imshow(U[:, :k] * diag(s[:k]) * V[:, :k].T, { title: "Rank " + k }));`;

/** Runs in the page. Steps the slider to `k`, and times it until the frame after that rank's picture is in place. */
const timeOneMove = (k: number): string => `(async () => {
  const frame = () => new Promise(requestAnimationFrame);
  await frame();
  const started = performance.now();
  document.querySelector(".jupyter-widgets [role=slider]").dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
  while (!document.querySelector('.gramian-Picture img[alt^="[Rank ${k}:"]')) {
    if (performance.now() - started > 60000) throw new Error("The picture did not follow the slider.");
    await frame();
  }
  await frame();
  return performance.now() - started;
})()`;

export async function run(): Promise<Row[]> {
  const lab = await startLab();
  try {
    const browser = await launchBrowser();
    try {
      const page = await openNotebook(browser, lab, [CELL]);
      await runCell(page, 0);
      for (const part of ["[role=slider]", "img"]) await cellOutput(page, 0).locator(part).waitFor();
      const timings: number[] = [];
      for (let k = 2; k < 2 + MOVES; k++) timings.push(await page.evaluate<number>(timeOneMove(k)));
      const note = `the slowest of ${MOVES} moves took ${Math.round(Math.max(...timings))} ms`;
      const work = "a rank-k approximation of a 256² picture, from the slider's move to the screen";
      return [{ work, value: median(timings), unit: "ms", maxValue: 100, note }];
    } finally {
      await browser.close();
    }
  } finally {
    await lab.stop();
  }
}
