import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startKernel } from "./support/kernel";
import { ROOT } from "./support/python";

test("every Gramian entry of the NumPy and Eigen table runs", async () => {
  const page = readFileSync(join(ROOT, "docs", "from-numpy-and-eigen.md"), "utf8");
  const firstColumn = page.split("\n").flatMap((line) => (line.startsWith("| `") ? [line.split(" | ")[0]] : []));
  const entries = firstColumn.flatMap((cell) => [...cell.matchAll(/`(.+?)`/g)].map((match) => match[1]));
  const kernel = await startKernel();
  onTestFinished(() => kernel.stop());
  await kernel.evaluate(/```ts\n(.*?)```/s.exec(page)![1]);
  expect(entries.length).toBeGreaterThan(60);
  for (const entry of entries)
    expect.soft((await kernel.run(entry, { stop_on_error: false })).error, entry).toBeUndefined();
});
