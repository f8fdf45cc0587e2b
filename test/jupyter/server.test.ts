/** The kernel behind a real Jupyter server, driven by the library that JupyterLab itself uses. */
import { KernelManager, ServerConnection, SessionManager, type Kernel, type KernelMessage } from "@jupyterlab/services";
import { afterAll, beforeAll, expect, test } from "vitest";
import WebSocket from "ws";
import { isRunning } from "../support/kernel";
import { startLab, type Lab } from "../support/lab";
import { runPython } from "../support/python";

let lab: Lab;
let managers: { dispose(): void }[];
let kernel: Kernel.IKernelConnection;

beforeAll(async () => {
  lab = await startLab({ extension: false });
  const serverSettings = ServerConnection.makeSettings({
    baseUrl: lab.url,
    wsUrl: lab.url.replace("http", "ws"),
    token: lab.token,
    appendToken: true,
    WebSocket: WebSocket as any,
  });
  const kernelManager = new KernelManager({ serverSettings });
  const sessions = new SessionManager({ serverSettings, kernelManager });
  managers = [sessions, kernelManager];
  kernel = (
    await sessions.startNew({ path: "a.ipynb", name: "a.ipynb", type: "notebook", kernel: { name: "gramian" } })
  ).kernel!;
});

afterAll(async () => {
  for (const manager of managers) manager.dispose();
  await lab.stop();
});

async function run(code: string, onOutput = () => {}) {
  const future = kernel.requestExecute({ code });
  let text = "";
  future.onIOPub = ({ header, content }) => {
    if (header.msg_type !== "stream") return;
    text += (content as KernelMessage.IStreamMsg["content"]).text;
    onOutput();
  };
  future.onStdin = (request) => future.sendInputReply({ status: "ok", value: "21" }, request.header as any);
  return { content: (await future.done).content, text };
}

test("Pygments knows the lexer that the kernel names", async () => {
  const { pygments_lexer } = (await kernel.info).language_info;
  const program = "import sys, pygments.lexers as l; print(l.get_lexer_by_name(sys.argv[1]).name)";
  expect(runPython(program, { args: [pygments_lexer!] }).trim()).toBe("TypeScript");
});

test("prompt reaches the client", async () => {
  expect((await run('console.log(2 * Number(prompt("n?")))')).text).toBe("42\n");
});

test("output beyond the server's rate limits is slowed down, not dropped", async () => {
  const alternating = await run('for (let i = 0; i < 1600; i++) { console.log("a"); console.error("b"); }');
  expect(alternating.text).toBe("a\nb\n".repeat(1600));
  const bulky = await run('for (let i = 0; i < 3200; i++) console.log("x".repeat(999));');
  expect(bulky.text.length).toBe(3_200_000);
});

test("half a surrogate pair is replaced, so that the notebook can be saved", async () => {
  expect((await run('display("ok"); throw new Error("\\ud800")')).content).toMatchObject({ evalue: "\ufffd" });
});

test("the server can interrupt a cell, and restart the kernel", async () => {
  const { content, text } = await run(
    "const old = 1; console.log(process.pid); for (;;) {}",
    () => void kernel.interrupt(),
  );
  expect(content).toMatchObject({ status: "error", ename: "Interrupted" });
  await kernel.restart();
  expect(isRunning(Number(text))).toBe(false);
  expect((await run("old")).content).toMatchObject({ status: "error", execution_count: 1 });
});
