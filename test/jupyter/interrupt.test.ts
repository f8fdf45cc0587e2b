import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startKernel, type TestKernel } from "../support/kernel";
import { SLOW_TO_CHECK } from "../support/abusive-cells";

let kernel: TestKernel;
beforeAll(async () => {
  kernel = await startKernel();
  await kernel.evaluate(`
    import { execFileSync } from "node:child_process";
    import { existsSync, readFile } from "node:fs";
    import { createRequire } from "node:module";
    let kept = 41;
    const sleep = (ms: number) => new Promise((r) => setTimeout(r, ms));
    const forever = () => new Promise(() => {});
    const started = () => console.log("started");
    function spin() { started(); for (;;) {} }`);
});
afterAll(() => kernel.stop());

const WAYS: Record<string, () => unknown> = {
  "a message": () => kernel.interrupt(),
  SIGINT: () => kernel.process.kill("SIGINT"),
  "SIGINT to the group": () => process.kill(-kernel.process.pid!, "SIGINT"),
};

async function interrupted(code: string, interrupt = WAYS["a message"]) {
  const id = kernel.execute(code, { allow_stdin: true });
  await kernel.next(id, "stream");
  await interrupt();
  const result = await kernel.result(id);
  expect(result.error?.ename).toBe("Interrupted");
  return result;
}

/** Variables, timers, immediates, promises and output all still work. */
async function expectHealth() {
  const code = "await sleep(1); await new Promise((r) => setImmediate(r)); console.log(kept + 1)";
  expect(await kernel.run(code)).toMatchObject({ stdout: "42\n", stderr: "" });
}

describe.each(Object.entries(WAYS))("%s", (_, interrupt) => {
  test.each([
    ["a busy loop", "spin()"],
    ["a pending await", "started(); await forever()"],
    ["a loop after an await", "await sleep(1); spin()"],
    ["a loop in a timer", "setInterval(spin, 1); await forever()"],
    ["a prompt", 'started(); prompt("?")'],
  ])("stops %s", async (_, code) => {
    await interrupted(code, interrupt);
    await expectHealth();
  });

  test("does no harm to an idle kernel", async () => {
    await interrupt();
    // A signal has no reply, so it may still be on its way, and stop the first cell instead.
    const first = await kernel.run("await sleep(1)");
    expect([undefined, "Interrupted"]).toContain(first.error?.ename);
    await expectHealth();
  });
});

test.each([
  ["a loop that catches everything", "for (;;) try { spin(); } catch {}"],
  ["a loop in an I/O callback", 'readFile("none", spin); await forever()'],
  [
    "three looping timers",
    `setTimeout(spin); setTimeout(spin); setTimeout(() => /(a+)+b/.test("a".repeat(99)));
     // All must be due when the first one starts, or the others would need interrupts of their own.
     for (const due = performance.now() + 5; performance.now() < due; );
     await forever()`,
  ],
  ["endless intervals", "started(); for (;;) clearInterval(setInterval(spin, 1));"],
  ["endless microtasks", "started(); for (;;) await 0;"],
  ["endless rejections", "started(); for (;;) await Promise.reject(1).catch(() => 0);"],
  ["endless ticks", "started(); (function again() { process.nextTick(again); })(); await forever()"],
  ["a backtracking regular expression", 'started(); /(a+)+b/.test("a".repeat(99))'],
  ["Atomics.wait", "started(); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)"],
  ["endless printing", 'for (;;) console.log("x".repeat(10000));'],
  ["endless displays", "started(); for (;;) display(1);"],
  ["a result that is endless to show", '({ [Symbol.for("nodejs.util.inspect.custom")]: spin })'],
  ["a subprocess", `execFileSync(process.execPath, ["-e", "console.log(1); for (;;);"], { stdio: "inherit" })`],
])("an interrupt stops %s", async (_, code) => {
  await interrupted(code);
  await expectHealth();
});

// Node 24 and later swallow a termination that strikes inside these two, which a few of these interrupts do.
test.each([
  ["avoids V8's own reject and then", ["reject", "then"]],
  ["recovers from a termination that was swallowed", ["unknown", "unknown"]],
])("an interrupt of endless rejections %s, time after time", async (_, names) => {
  const rename = (to: string[]) =>
    kernel.evaluate(`[Promise.reject, Promise.prototype.then].forEach((f, k) =>
      Object.defineProperty(f, "name", { value: ${JSON.stringify(to)}[k] }))`);
  await rename(names);
  for (let round = 0; round < Number(process.env.GRAMIAN_TEST_INTERRUPTS ?? 20); round++) {
    await interrupted("started(); for (;;) await Promise.reject(1).catch(() => 0);");
  }
  await rename(["reject", "then"]);
  await expectHealth();
});

test.each([0, 1, 2])("a loop in immediate %i of three is stopped, and the other two run", async (looping) => {
  await interrupted(`
    const order: number[] = [];
    for (const i of [0, 1, 2]) setImmediate(i === ${looping} ? spin : () => order.push(i));
    await forever();`);
  await expectHealth();
  expect(await kernel.evaluate("console.log(order.join())")).toBe([0, 1, 2].filter((i) => i !== looping).join());
});

test("the traceback shows where the cell was, and what it had assigned is kept", async () => {
  const { error } = await interrupted("const early = 7; function inner() { spin(); } inner();");
  expect(error?.traceback.join("\n")).toMatch(/spin[^]*inner/);
  expect(await kernel.evaluate("early")).toBe("7");
});

test("an interrupted cell never resumes, nor do the functions that it awaits", async () => {
  await interrupted(`
    const steps: string[] = [];
    let open!: (value: unknown) => void;
    const gate = new Promise((resolve) => (open = resolve));
    async function inner() { try { await gate; steps.push("inner"); } catch { steps.push("catch"); } }
    started(); await Promise.race([inner(), gate]); steps.push("cell");`);
  expect(await kernel.evaluate("open(0); await sleep(50); steps")).toBe("[]");
});

test.each([
  ["setInterval", "setInterval(() => beats++, 1);"],
  ["setTimeout", "(function beat() { beats++; setTimeout(beat, 1); })();"],
  ["a new closure each time", "(function beat() { beats++; setTimeout(() => beat(), 1); })();"],
  ["setImmediate", "(function beat() { beats++; setImmediate(beat); })();"],
])("what an interrupted cell repeats with %s stops", async (_, code) => {
  await interrupted(`let beats = 0; ${code} while (beats < 3) await sleep(1); started(); await forever();`);
  // Timers fire in the order in which they are due, so the beats would come first however slow the machine is.
  expect(await kernel.evaluate("await sleep(5); beats = 0; await sleep(5); await sleep(5); beats")).toBe("0");
});

test("a promise that waits for an interrupted cell's timeout settles, and a package's timers go on", async () => {
  writeFileSync(
    join(kernel.folder, "clock.js"),
    `exports.ticks = exports.tocks = 0;
     setInterval(() => exports.ticks++, 5);
     (function tock() { exports.tocks++; setTimeout(tock, 5); })();`,
  );
  await interrupted(`
    const clock = createRequire(process.cwd() + "/")("./clock.js");
    const later = new Promise((resolve) => setTimeout(() => resolve(7), 500));
    spin();`);
  const code = "clock.ticks = clock.tocks = 0; while (clock.ticks < 3 || clock.tocks < 3) await sleep(5); await later";
  expect(await kernel.evaluate(code)).toBe("7");
});

test("timeouts that do not repeat still fire when they descend from an interrupted cell", async () => {
  writeFileSync(
    join(kernel.folder, "ticker.js"),
    `module.exports = new (require("node:events"))();
     setInterval(module.exports.emit.bind(module.exports, "tick"), 5);`,
  );
  await interrupted(`
    const metronome = createRequire(process.cwd() + "/")("./ticker.js");
    const nested = new Promise((resolve) => setTimeout(() => setTimeout(() => resolve(7), 1), 500));
    spin();`);
  const code = `
    await new Promise((resolve) => metronome.once("tick", () => setTimeout(resolve, 1)));
    await new Promise((resolve) => metronome.once("tick", () => setImmediate(resolve)));
    await nested`;
  expect(await kernel.evaluate(code)).toBe("7");
});

test("a running cell does not hold on to the intervals that it has cleared", async () => {
  const code = `
    (await import("node:v8")).setFlagsFromString("--expose-gc");
    const collect = (await import("node:vm")).runInNewContext("gc");
    function setAndClear() {
      const interval = setInterval(() => {}, 1000);
      clearInterval(interval);
      return new WeakRef(interval);
    }
    const cleared = setAndClear();
    await sleep(1);
    collect();
    cleared.deref() === undefined`;
  expect(await kernel.evaluate(code)).toBe("true");
});

test("the timer functions can still be promisified", async () => {
  expect(await kernel.evaluate('import { promisify } from "node:util"; await promisify(setTimeout)(1, 7)')).toBe("7");
});

test("recursion that leaves no room for an interrupt gets a note, and the kernel can still be shut down", async () => {
  const stuck = await startKernel();
  onTestFinished(() => stuck.stop());
  // Only a call that has caught an overflow, and has room to print, says that the stack is full.
  const id = stuck.execute(`
    let said = false;
    function dive(): void { try { dive(); } catch { if (!said) { fs.writeSync(1, "full"); said = true; } dive(); } }
    import * as fs from "node:fs";
    dive();`);
  await stuck.next(id, "stream");
  await stuck.interrupt();
  expect((await stuck.next(id, ({ content }) => content.name === "stderr")).content.text).toContain("restart");
  await stuck.interrupt();
  await expect
    .poll(() => stuck.messagesOf(id).filter(({ content }) => content.name === "stderr").length, { timeout: 60_000 })
    .toBe(2);
  await stuck.request("control", "shutdown_request", { restart: true });
  expect(await stuck.exited).toBe(0);
});

test("an earlier cell's timers go on", async () => {
  await kernel.evaluate("let ticks = 0; const ticker = setInterval(() => ticks++, 5);");
  await interrupted("spin()");
  expect(await kernel.evaluate("ticks = 0; while (ticks < 3) await sleep(5); clearInterval(ticker); true")).toBe(
    "true",
  );
});

test("a timer that loops after its cell has ended is stopped, and so is a cell that waits behind it", async () => {
  const owner = kernel.execute('let ran = false; setInterval(() => existsSync("go") && spin(), 5);');
  await kernel.result(owner);
  writeFileSync(join(kernel.folder, "go"), "");
  await kernel.next(owner, (message) => message.content.text === "started\n");
  const waiting = kernel.execute("ran = true");
  await kernel.next(waiting, "execute_input");
  await kernel.interrupt();
  expect((await kernel.result(waiting)).error?.ename).toBe("Interrupted");
  const note = await kernel.next(owner, ({ content }) => content.text?.includes("Interrupted"));
  expect(note.content.name).toBe("stderr");
  expect(await kernel.evaluate("ran")).toBe("false");
});

test("the cells queued behind an interrupted one are aborted", async () => {
  const [first, second] = [kernel.execute("spin()"), kernel.execute("kept = 0")];
  await kernel.next(first, "stream");
  await kernel.shellHasArrived();
  await kernel.interrupt();
  expect((await kernel.result(second)).reply.content.status).toBe("aborted");
  await expectHealth();
});

test("a module whose loading was interrupted loads afresh", async () => {
  writeFileSync(join(kernel.folder, "slow.js"), "if (!process.env.QUICK) { console.log(1); for (;;); } exports.n = 3;");
  const load = 'createRequire(process.cwd() + "/")("./slow.js").n';
  await interrupted(load);
  expect(await kernel.evaluate(`process.env.QUICK = "1"; ${load}`)).toBe("3");
});

test("loops are still stopped once a local file has been imported", async () => {
  writeFileSync(join(kernel.folder, "local.ts"), "export function idle(): void { console.log(1); for (;;); }");
  await interrupted('import { idle } from "./local"; idle()');
  await interrupted("await sleep(1); spin()");
  await expectHealth();
});

test("a long type check is stopped, and the notebook's types are intact", async () => {
  await kernel.evaluate("const wide = zeros(2, 3);");
  const id = kernel.execute(SLOW_TO_CHECK);
  await kernel.next(id, "execute_input");
  // Any moment must do. The pause only makes it likely that the check is well under way.
  await sleep(200);
  await kernel.interrupt();
  expect((await kernel.result(id)).error?.ename).toBe("Interrupted");
  expect(await kernel.run("started(); wide * wide")).toMatchObject({ stdout: "", error: { ename: "DimensionError" } });
  await expectHealth();
});
