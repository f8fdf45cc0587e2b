import { afterEach, expect, test } from "vitest";
import { isRunning, startKernel, type KernelOptions, type TestKernel } from "../support/kernel";

let kernel: TestKernel;
afterEach(() => kernel.stop());

/** Starts a kernel whose cell has started a subprocess, and gives the ids of all three processes. */
async function startFamily(options?: KernelOptions): Promise<number[]> {
  kernel = await startKernel(options);
  const printed = await kernel.evaluate(`
    import { spawn } from "node:child_process";
    const child = spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
    console.log(JSON.stringify([process.ppid, process.pid, child.pid]));`);
  const pids = JSON.parse(printed);
  expect(pids.filter(isRunning)).toHaveLength(3);
  return pids;
}

async function startLooping(): Promise<string> {
  const id = kernel.execute("console.log(1); for (;;) {}");
  await kernel.next(id, "stream");
  return id;
}

const expectGone = (pids: number[]) => expect.poll(() => pids.filter(isRunning), { timeout: 30_000 }).toEqual([]);

test("shutdown during a busy loop answers both requests, and leaves no process", async () => {
  const pids = await startFamily();
  const looping = await startLooping();
  expect((await kernel.request("control", "shutdown_request", { restart: true })).content).toEqual({
    status: "ok",
    restart: true,
  });
  expect((await kernel.result(looping)).ok).toBe(false);
  expect(await kernel.exited).toBe(0);
  await expectGone(pids);
  expect(kernel.log).toBe("");
});

test("SIGKILL during a busy loop leaves no process", async () => {
  const pids = await startFamily();
  await startLooping();
  kernel.process.kill("SIGKILL");
  await expectGone(pids);
});

test("the death of the parent leaves no process", async () => {
  const parent = 'require("child_process").spawn(process.execPath, process.argv.slice(1), { stdio: "inherit" })';
  const pids = await startFamily({ launcher: ["-e", parent] });
  await startLooping();
  kernel.process.kill("SIGKILL");
  await expectGone(pids);
});

test.each([0, 3])(
  "process.exit(%i) ends the kernel with that status, after the cell's output and reply",
  async (status) => {
    const pids = await startFamily();
    const { stdout, ok } = await kernel.run(`console.log("bye"); process.exit(${status});`);
    expect([stdout, ok]).toEqual(["bye\n", status === 0]);
    expect(await kernel.exited).toBe(status);
    await expectGone(pids);
  },
);

test("running out of heap is explained before the kernel ends", async () => {
  kernel = await startKernel({ env: { NODE_OPTIONS: "--max-old-space-size=300" } });
  const { error } = await kernel.run("const all: number[][] = []; for (;;) all.push(new Array(1e6).fill(0.5));");
  expect(error).toMatchObject({ ename: "KernelDied", evalue: expect.stringContaining("memory") });
  expect(await kernel.exited).toBe(1);
});

test("the ipc transport and an empty key work, and so does shutdown on the shell channel", async () => {
  kernel = await startKernel({ transport: "ipc", key: "" });
  expect(await kernel.evaluate("1 + 1")).toBe("2");
  expect((await kernel.result(kernel.send("shell", "shutdown_request", { restart: false }))).ok).toBe(true);
  expect(await kernel.exited).toBe(0);
});
