/** The kernel behind a real Jupyter server, driven by the library that JupyterLab itself uses. */
import { KernelManager, ServerConnection, SessionManager, type Kernel, type KernelMessage } from "@jupyterlab/services";
import { afterAll, beforeAll, expect, test } from "vitest";
import WebSocket from "ws";
import { SERVER_PACE } from "../../kernel/jupyter/pace";
import { isRunning } from "../support/kernel";
import { startLab, type Lab } from "../support/lab";
import { runPython } from "../support/python";

let lab: Lab;
let managers: { dispose(): void }[];
let kernel: Kernel.IKernelConnection;

beforeAll(async () => {
  // A server that is kept waiting finds messages bunched up, and would drop them however well they were paced.
  lab = await startLab({ extension: false, args: ["--ZMQChannelsWebsocketConnection.limit_rate=False"] });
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

test("the pace for a server is within its default rate limits", () => {
  const program = `
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection as C
print([trait.default_value for trait in (C.rate_limit_window, C.iopub_msg_rate_limit, C.iopub_data_rate_limit)])`;
  const [window, messages, bytes] = JSON.parse(runPython(program));
  const rateOf = ({ burst, perSecond }) => burst / window + perSecond;
  expect(rateOf(SERVER_PACE.messages)).toBeLessThan(messages);
  expect(rateOf(SERVER_PACE.streamBytes)).toBeLessThan(bytes);
});

test.each([
  ["messages", 'for (let i = 0; i < 1600; i++) { console.log("a"); console.error("b"); }', 3200, "a\nb\n".repeat(1600)],
  [
    "streamBytes",
    'for (let i = 0; i < 3200; i++) console.log("x".repeat(999));',
    3e6,
    `${"x".repeat(999)}\n`.repeat(3200),
  ],
] as const)(
  "output of too many %s is slowed to that pace, and arrives whole",
  async (limit, code, amount, expected) => {
    const start = performance.now();
    expect((await run(code)).text === expected).toBe(true);
    // A lower bound, which a slow machine only helps to meet.
    const { burst, perSecond } = SERVER_PACE[limit];
    expect((performance.now() - start) / 1000).toBeGreaterThan((0.9 * (amount - burst)) / perSecond);
  },
);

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
  await expect.poll(() => isRunning(Number(text)), { timeout: 60_000 }).toBe(false);
  expect((await run("old")).content).toMatchObject({ status: "error", execution_count: 1 });
});
