/** The extension's connection through one real Jupyter server to another, which runs the kernel with encryption. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { KernelManager, ServerConnection, type Kernel } from "@jupyterlab/services";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import WebSocket from "ws";
import { Dealer } from "zeromq";
import { requestControl } from "../../labextension/src/control";
import { watchDelivery } from "../../labextension/src/delivery";
import { KernelSource, AS_STORED } from "../../labextension/src/grid/sources";
import { jupyterFoldersUnder } from "../../scripts/setup/start";
import { RECEIPTS_REQUEST } from "../../wire/delivery";
import { GRID_MIME_TYPE, GRID_REQUEST } from "../../wire/grid";
import { cellAt } from "../../wire/sheet/sheet";
import { startLab, type Lab } from "../support/lab";

let back: Lab;
let front: Lab;
let manager: KernelManager;
let kernel: Kernel.IKernelConnection;
const rivals: Dealer[] = [];
const onLost = vi.fn();

beforeAll(async () => {
  back = await startLab({ extension: false, args: ["--MappingKernelManager.transport_encryption=required"] });
  const args = [`--gateway-url=${back.url.slice(0, -1)}`, `--GatewayClient.auth_token=${back.token}`];
  front = await startLab({ extension: false, args });
  const serverSettings = ServerConnection.makeSettings({
    baseUrl: front.url,
    wsUrl: front.url.replace("http", "ws"),
    token: front.token,
    appendToken: true,
    WebSocket: WebSocket as any,
  });
  manager = new KernelManager({ serverSettings });
  kernel = await manager.startNew({ name: "gramian" });
  watchDelivery(kernel, onLost);
  await run("let runs = 0");
});

afterAll(async () => {
  for (const rival of rivals) rival.close();
  manager?.dispose();
  await Promise.all([front?.stop(), back?.stop()]);
});

async function run(code: string) {
  const future = kernel.requestExecute({ code });
  let data: any;
  future.onIOPub = ({ content }: any) => void (data = content.data ?? data);
  expect((await future.done).content.status).toBe("ok");
  return data;
}

function connectionFile() {
  const folder = jupyterFoldersUnder(join(back.folder, "..")).JUPYTER_RUNTIME_DIR!;
  return JSON.parse(readFileSync(join(folder, `kernel-${kernel.id}.json`), "utf8"));
}

/** Does what the browser's abandoned socket does: connects later under the same name, and so takes these channels. */
async function takeOver(channels: string[]) {
  const file = connectionFile();
  const keys = {
    curvePublicKey: file.curve_publickey,
    curveSecretKey: file.curve_secretkey,
    curveServerKey: file.curve_publickey,
  };
  for (const channel of channels) {
    const rival = new Dealer({ routingId: kernel.clientId, linger: 0, ...keys });
    rivals.push(rival);
    rival.connect(`tcp://${file.ip}:${file[`${channel}_port`]}`);
    const faults = () => back.log().split(`ignored a message on ${channel}`).length;
    const before = faults();
    await rival.send("not a message");
    await expect.poll(faults, { timeout: 60_000 }).toBeGreaterThan(before);
  }
}

test("the kernel runs with encryption", () => expect(connectionFile().curve_secretkey).toHaveLength(40));

test("a grid's cells come through, even more than 10 MiB of them", async () => {
  const link = { request: (query: object) => requestControl(kernel, GRID_REQUEST, query) } as any;
  const windowOf = async (code: string) => {
    const { id, rows, cols } = (await run(code))[GRID_MIME_TYPE].parts[0].grid;
    return (await new KernelSource(link, id).window(AS_STORED, { top: 0, left: 0, rows, cols })).sheet;
  };
  expect(await windowOf("Matrix.from(300, 300, (i, j) => -i / (j + 1))")).toMatchObject({ rows: 300, cols: 300 });
  const texts = await windowOf('new Array2D(2000, 3, "é".repeat(1000)).map((text, i, j) => `${text} ${i} ${j}`)');
  expect([cellAt(texts, 0, 0), cellAt(texts, 1999, 2)]).toEqual(
    ["0 0", "1999 2"].map((end) => `${"é".repeat(1000)} ${end}`),
  );
  expect(front.log()).not.toMatch(/Lost connection|UnicodeDecodeError/);
});

test.each([[["shell"]], [["shell", "control"]]])(
  "cells run once, in order, after another socket took %j",
  async (channels) => {
    await run("runs = 0");
    await takeOver(channels);
    const [, second] = await Promise.all([run("runs += 1"), run("runs *= 10")]);
    expect([second["text/plain"], (await run("runs"))["text/plain"], onLost.mock.calls]).toEqual(["10", "10", []]);
  },
);

test("a note stands for an output that is too large for a gateway", async () => {
  await requestControl(kernel, RECEIPTS_REQUEST, { ids: [] });
  const shown = (count: number) =>
    run(`({ [Symbol.for("Jupyter.display")]: () => ({ "text/html": "é".repeat(${count}) }) })`);
  expect(await shown(2e6)).toEqual({ "text/plain": expect.stringContaining("output of 12 MiB is not shown") });
  expect((await shown(1e5))["text/html"]).toHaveLength(1e5);
});

test("a cell ends although its reply went to the other socket", async () => {
  const running = run(`import * as fs from "node:fs"; runs = 0; fs.writeFileSync("started", "");
    while (!fs.existsSync("go")) await new Promise((resolve) => setTimeout(resolve, 10)); ++runs`);
  await expect.poll(() => existsSync(join(back.folder, "started")), { timeout: 60_000 }).toBe(true);
  await takeOver(["shell"]);
  writeFileSync(join(back.folder, "go"), "");
  await running;
  expect((await run("runs"))["text/plain"]).toBe("1");
});
