import { afterAll, expect, test } from "vitest";
import { SLOW_TO_CHECK } from "../support/abusive-cells";

// From dist/, because a thread starts from a JavaScript file.
const { Checker } = require("../../dist/kernel/runtime/supervisor/checker");

const checker = new Checker(__dirname);
afterAll(() => checker.close());

const errorsOf = async (code: string) => (await checker.call("compile", { code, name: "Cell" })).diagnostics;

test("a checker whose thread dies fails only the call in hand, and comes back with the committed types", async () => {
  checker.commit({ code: "const A = eye(2);" });
  checker.commit({ code: "const A = zeros(2, 3);" });
  checker.commit({ code: "const A = eye(3);", unset: ["A"] });
  await errorsOf("1");
  const [inHand, waiting] = [errorsOf(SLOW_TO_CHECK), errorsOf("A * A")];
  void checker.thread.terminate();
  await expect(inHand).rejects.toThrow("The type checker stopped");
  expect(await waiting).toMatchObject([{ name: "DimensionError", message: expect.stringContaining("2×3") }]);
});
