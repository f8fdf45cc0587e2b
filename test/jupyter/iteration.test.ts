import { expect, onTestFinished, test } from "vitest";
import { startKernel } from "../support/kernel";

test("a long iteration shows a bar, and an interrupt stops it", async () => {
  const kernel = await startKernel();
  onTestFinished(() => kernel.stop());
  await kernel.evaluate(`const n = 200_000, S = sparseDiags(n, { "-1": -1, 0: 2, 1: -1 });`);
  // It needs as many iterations as there are rows, which is minutes.
  const id = kernel.execute("cg(S, arange(n))");
  const { content } = await kernel.next(id, "display_data");
  expect(content.data["text/plain"]).toMatch(/^cg \[.*\] \d+%, \d+ iterations, residual /);
  await kernel.interrupt();
  expect((await kernel.result(id)).error?.ename).toBe("Interrupted");
  expect(await kernel.evaluate("cg(S + sparseEye(n), ones(n)).residual < 1e-9")).toBe("true");
});
