import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startKernel } from "../support/kernel";
import { removeFolder, scratchFolder } from "../support/python";

test("an interrupted write leaves no draft behind", async () => {
  const folder = scratchFolder();
  const kernel = await startKernel();
  onTestFinished(async () => {
    await kernel.stop();
    removeFolder(folder);
  });
  const id = kernel.execute(`writeCsv(${JSON.stringify(join(folder, "big.csv"))}, rand(1000).repeatRows(500_000))`);
  await expect.poll(() => readdirSync(folder), { timeout: 120_000 }).toHaveLength(1);
  await kernel.interrupt();
  expect((await kernel.result(id)).error?.ename).toBe("Interrupted");
  expect(readdirSync(folder)).toEqual([]);
});
