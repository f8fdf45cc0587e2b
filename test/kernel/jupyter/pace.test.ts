import { expect, test } from "vitest";
import { choosePace, DIRECT_PACE, SERVER_PACE } from "../../../kernel/jupyter/pace";

test.each([
  ["a notebook's session", "/run/kernel-mine.json", { JPY_SESSION_NAME: "a.ipynb" }, SERVER_PACE],
  ["a gateway", "/run/kernel-0f8fad5b-d9cb-469f-a165-70867728950e.json", {}, SERVER_PACE],
  ["jupyter console", "/run/kernel-4711.json", {}, DIRECT_PACE],
  ["nbconvert", "/tmp/tmpx1y2z3.json", {}, DIRECT_PACE],
])("the pace suits %s", (_, file, env, pace) => {
  expect(choosePace(file, env)).toBe(pace);
});
