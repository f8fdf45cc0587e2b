import { afterAll, beforeAll, expect, test } from "vitest";
import { ABUSIVE_CELLS } from "../support/abusive-cells";
import { startKernel, type TestKernel } from "../support/kernel";

let kernel: TestKernel;
beforeAll(async () => {
  kernel = await startKernel();
  await kernel.evaluate("const kept = 3 * eye(2);");
});
afterAll(() => kernel.stop());

test.each(ABUSIVE_CELLS)("$name gives $outcome, and loses nothing", async ({ code, outcome }) => {
  const { text, error } = await kernel.run(code);
  expect(error?.ename ?? text).toBe(outcome);
  expect(await kernel.evaluate("trace(kept)")).toBe("6");
});

test("redefined matrices are freed", async () => {
  for (let i = 0; i < 60; i++) await kernel.evaluate(`const big = full(1000, 2000, ${i}); big[0, 0]`);
  // When V8 collects by itself depends on the machine's load, so the test asks it to.
  const held = await kernel.evaluate(`
    import { setFlagsFromString } from "node:v8";
    import { runInNewContext } from "node:vm";
    setFlagsFromString("--expose-gc");
    runInNewContext("gc(); gc();");
    process.memoryUsage().arrayBuffers`);
  expect(Number(held)).toBeLessThan(5 * 16e6);
});
