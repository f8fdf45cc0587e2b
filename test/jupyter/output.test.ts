import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startKernel, type Message, type TestKernel } from "../support/kernel";

let kernel: TestKernel;
beforeAll(async () => {
  kernel = await startKernel();
  await kernel.evaluate(`
    const sleep = (ms: number) => new Promise((r) => setTimeout(r, ms));
    const rich = (method: () => unknown) => ({ [Symbol.for("Jupyter.display")]: method });`);
});
afterAll(() => kernel.stop());

const outputsOf = (iopub: Message[]) => iopub.filter(({ type }) => type !== "status" && type !== "execute_input");
const summarise = (iopub: Message[]) =>
  outputsOf(iopub).map(({ type, content }) => [
    content.name ?? type,
    content.text ?? content.data?.["text/plain"] ?? content.wait,
  ]);

describe("streams", () => {
  test("text, displays and clearing keep their order", async () => {
    const { iopub } = await kernel.run(`
      console.log("a"); console.error("b"); display(1); process.stdout.write("c"); clearOutput({ wait: true }); console.clear()`);
    expect(summarise(iopub)).toEqual([
      ["stdout", "a\n"],
      ["stderr", "b\n"],
      ["display_data", "1"],
      ["stdout", "c"],
      ["clear_output", true],
      ["clear_output", false],
    ]);
  });

  test("many lines arrive whole, in few messages", async () => {
    const { stdout, iopub } = await kernel.run("for (let i = 0; i < 30000; i++) console.log(i);");
    expect(stdout).toBe(Array.from({ length: 30000 }, (_, i) => `${i}\n`).join(""));
    expect(iopub.length).toBeLessThan(3000);
  });

  test("one long text arrives whole", async () => {
    expect((await kernel.run('process.stdout.write("x" + "😀".repeat(500_000));')).stdout).toBe(
      "x" + "😀".repeat(500_000),
    );
  });

  test("the whole console works", async () => {
    const { stdout, stderr } = await kernel.run(`
      console.group("g"); console.info("%d%s", 1, "a"); console.groupEnd(); console.count(); console.dir({ a: 1 });
      console.table([{ b: 2 }]); console.time("t"); console.timeEnd("t"); console.assert(false, "no"); console.warn("w");`);
    expect(stdout).toMatch(/^g\n {2}1a\ndefault: 1\n\{ a: 1 \}\n┌[^]*│ b │[^]*\nt: [\d.]+m?s\n$/);
    expect(stderr).toBe("Assertion failed: no\nw\n");
  });

  test("process.stdout takes bytes, callbacks and pipes, and stays open", async () => {
    const { stdout } = await kernel.run(`
      import { Readable } from "node:stream";
      import { pipeline } from "node:stream/promises";
      process.stdout.write(Buffer.from([0xc3]));
      await new Promise((r) => process.stdout.write(Buffer.from([0xa9]), r));
      await pipeline(Readable.from(["p", "q"]), process.stdout);
      process.stdout.end("r");
      console.log("s");`);
    expect(stdout).toBe("épqrs\n");
  });

  test("an unfinished character is shown in its place, and does not spoil later bytes", async () => {
    const code =
      'process.stdout.write(Buffer.from([0xe2, 0x82])); console.log("a"); process.stdout.write(Buffer.from("b"));';
    expect((await kernel.run(code)).stdout).toBe("\ufffda\nb");
  });

  test("what a subprocess prints is shown", async () => {
    const { stdout, stderr } = await kernel.run(`
      import { execFileSync } from "node:child_process";
      execFileSync(process.execPath, ["-e", "console.log('out'); console.error('err')"], { stdio: "inherit" });`);
    expect([stdout, stderr]).toEqual(["out\n", "err\n"]);
  });

  test("/dev/stdout and /dev/stderr can be opened", async () => {
    const { stdout, stderr } = await kernel.run(`
      require("node:fs").writeFileSync("/dev/stdout", "out\\n");
      require("node:child_process").execSync("echo err > /dev/stderr", { stdio: "inherit" });`);
    expect([stdout, stderr]).toEqual(["out\n", "err\n"]);
  });

  test.each([1, 2])("process.stdin is empty for reader %i, who is pointed to prompt", async () => {
    const result = await kernel.run('await new Promise((r) => process.stdin.on("end", () => r("end")).resume())');
    expect(result).toMatchObject({ text: "'end'", stderr: expect.stringContaining("prompt()") });
  });

  test("process.chdir moves the working folder", async () => {
    await kernel.evaluate(
      'import * as fs from "node:fs"; fs.mkdirSync("sub"); fs.writeFileSync("sub/a", "here"); process.chdir("sub");',
    );
    expect(await kernel.evaluate('fs.readFileSync("a", "utf8")')).toBe("'here'");
    await kernel.evaluate('process.chdir("..")');
  });
});

describe("late output", () => {
  test.each([
    ["a timer", "const timer = setInterval(() => { if (go) { clearInterval(timer); console.log(late()); } }, 5);"],
    ["an async function", "(async () => { while (!go) await sleep(5); console.log(late()); })();"],
    ["an error in a timer", "(function poll() { if (go) throw new Error(late()); setTimeout(poll, 5); })();"],
    ["a rejection", "(async () => { while (!go) await sleep(5); throw new Error(late()); })();"],
  ])("from %s goes to the cell that caused it", async (_, code) => {
    const cause = kernel.execute(`let go = false; const late = () => ((go = false), "overdue"); ${code}`);
    await kernel.result(cause);
    const later = await kernel.run("go = true; while (go) await sleep(5);");
    expect([later.ok, later.stdout, later.stderr]).toEqual([true, "", ""]);
    expect((await kernel.next(cause, "stream")).content.text).toContain("overdue");
  });

  test.each([
    ["uncaughtException", "setTimeout(() => { throw 7; })"],
    ["uncaughtException", "Promise.reject(7)"],
    ["unhandledRejection", "Promise.reject(7)"],
  ])("the user's own %s listener takes over from the kernel's for %s", async (event, code) => {
    const result = await kernel.run(`${code}; await new Promise((r) => process.once("${event}", (e) => r(e)))`);
    expect(result).toMatchObject({ text: "7", stderr: "" });
  });

  test("the kernel takes over again when the user's listener is gone, even with node:domain loaded", async () => {
    await kernel.evaluate(`
      import "node:domain";
      const listener = () => {};
      void process.on("uncaughtException", listener).off("uncaughtException", listener);`);
    expect((await kernel.run('void Promise.reject(new Error("seen"))')).stderr).toContain("Error: seen");
  });

  test("a rejection in the last line is shown before the cell ends", async () => {
    expect((await kernel.run('void Promise.reject(new RangeError("lost"))')).stderr).toContain("RangeError: lost");
  });
});

describe("display", () => {
  test("a handle updates its output, also from a later cell", async () => {
    const [shown] = outputsOf((await kernel.run("const handle = display(1);")).iopub);
    const updates = outputsOf((await kernel.run("for (let i = 0; i <= 5000; i++) handle.update(i);")).iopub);
    expect(updates.length).toBeLessThan(1000);
    expect(updates.at(-1)).toMatchObject({
      type: "update_display_data",
      content: { data: { "text/plain": "5000" }, transient: { display_id: shown.content.transient.display_id } },
    });
  });

  test("as the last expression shows one output", async () => {
    expect((await kernel.run("display(1)")).displays).toEqual([{ "text/plain": "1" }]);
  });

  test("a value's own bundle is used, and completed with plain text", async () => {
    const code = 'const own = rich(() => ({ "text/html": "<b>", "image/png": Buffer.from("hi") })); display(own); own';
    const bundle = { "text/html": "<b>", "image/png": "aGk=", "text/plain": expect.any(String) };
    expect((await kernel.run(code)).displays).toEqual([bundle, bundle]);
  });

  test("an asynchronous bundle keeps its place, and the cell waits for it", async () => {
    const { iopub } = await kernel.run(`
      const slow = rich(async () => (await sleep(20), { "text/plain": "ready" }));
      display(slow); console.log("next"); slow`);
    expect(summarise(iopub)).toEqual([
      ["display_data", ""],
      ["stdout", "next\n"],
      ["update_display_data", "ready"],
      ["execute_result", "ready"],
    ]);
  });

  test.each([
    ['rich(() => { throw new RangeError("broken"); })', "broken"],
    ['rich(() => "text")', "must return an object"],
    ['rich(() => ({ "text/html": 7 }))', "text/html"],
    ['rich(() => ({ "application/json": { big: 1n } }))', "BigInt"],
  ])("%s is an error of the cell", async (code, message) => {
    expect((await kernel.run(code)).error?.evalue).toContain(message);
  });
});
