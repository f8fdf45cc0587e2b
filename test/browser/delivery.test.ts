import { expect, onTestFinished, test } from "vitest";
import { cellOutput, launchBrowser, openNotebook, runCell } from "../support/browser";
import { startLab } from "../support/lab";

test("cells that a connection swallows are sent again, and run once each, in order", async () => {
  const [lab, browser] = await Promise.all([startLab(), launchBrowser()]);
  onTestFinished(async () => void (await Promise.all([browser.close(), lab.stop()])));
  const page = await openNotebook(browser, lab, ["const ran = []", "ran.push('a')", "ran.push('b')", "ran.join('')"]);
  await runCell(page, 0);

  // The socket stays open and silent, as it does when the kernel listens to its abandoned twin.
  await page.evaluate(() => {
    const { send } = WebSocket.prototype;
    const deaf = new Set();
    WebSocket.prototype.send = function (data) {
      if (deaf.size === 0 && this.url.includes("/api/kernels/")) deaf.add(this);
      if (!deaf.has(this)) send.call(this, data);
    };
  });
  await runCell(page, 1, { wait: false });
  await runCell(page, 2, { wait: false });
  await cellOutput(page, 2).getByText("2", { exact: true }).waitFor({ timeout: 90_000 });

  expect(await (await runCell(page, 3)).innerText()).toContain("'ab'");
});
