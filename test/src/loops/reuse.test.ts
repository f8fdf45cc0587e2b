import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "../../support/python";

/** The most megabytes that array buffers hold while a loop makes 240 MB of temporaries, and what else a program can see. */
const PROGRAM = `
const { cachedDataVersionTag } = require("node:v8"), tag = cachedDataVersionTag();
const g = require("./dist/src"), step = g.ones(20000);
let x = step, peak = 0;
for (let k = 0; k < 1500; k++) {
  x = x.add(step);
  peak = Math.max(peak, process.memoryUsage().arrayBuffers / 2 ** 20);
}
const exposed = [typeof gc, require("node:vm").runInNewContext("typeof gc")];
console.log(JSON.stringify({ peak, last: x.get(19999), exposed, takesCachedCode: cachedDataVersionTag() === tag }));`;

test("dead temporaries are freed within a few megabytes, and V8's flags are left as they were", () => {
  const env = { ...process.env, GRAMIAN_NATIVE: "1" };
  const { peak, ...rest } = JSON.parse(
    execFileSync(process.execPath, ["-e", PROGRAM], { cwd: ROOT, env, encoding: "utf8" }),
  );
  expect(rest).toEqual({ last: 1501, exposed: ["undefined", "undefined"], takesCachedCode: true });
  expect(peak).toBeLessThan(20);
});
