import { afterAll, beforeAll, expect, test } from "vitest";
import { CHECK_REQUEST, HOVER_REQUEST } from "../../wire/editor";
import { GRID_MIME_TYPE, GRID_REQUEST } from "../../wire/grid";
import { WIRE_VERSION as version } from "../../wire/version";
import { startKernel, type TestKernel } from "../support/kernel";
import { SLOW_TO_CHECK } from "../support/abusive-cells";

let kernel: TestKernel;
beforeAll(async () => {
  kernel = await startKernel();
  await kernel.evaluate("const A = zeros(2, 3);");
});
afterAll(() => kernel.stop());

const checkOf = (code: string, document = "one") => ({ version, document, cells: [{ id: "a", code }], targets: ["a"] });
const check = async (code: string, document?: string) =>
  (await kernel.request("control", CHECK_REQUEST, checkOf(code, document))).content;

async function whileLooping(action: () => Promise<void>) {
  const id = kernel.execute("console.log(1); for (;;) {}");
  await kernel.next(id, "stream");
  await action();
  await kernel.interrupt();
  await kernel.result(id);
}

test("Tab and Shift+Tab do not wait for a running cell, and leave the kernel shown as busy", async () => {
  await whileLooping(async () => {
    const statuses = () =>
      kernel.messagesOf(undefined).filter(({ content }) => content.execution_state === "busy").length;
    const before = statuses();
    expect((await kernel.request("shell", "complete_request", { code: "A.toSp" })).content.matches).toEqual([
      "toSparse",
    ]);
    const { data } = (await kernel.request("shell", "inspect_request", { code: "solve" })).content;
    expect(data["text/plain"]).toMatch(/^solve\(.*\n\nThe solution[^]*\nExample\n[^]*\nOther forms\n/);
    expect(data["text/plain"] + data["text/html"]).not.toMatch(/[`@]|Promote|Floating/);
    await kernel.next(undefined, () => statuses() === before + 2);
  });
});

test("a doc comment stays text in Shift+Tab", async () => {
  const code = "/** <img src=x> and `<b>` */ const q = 1; q";
  const { data } = (await kernel.request("shell", "inspect_request", { code })).content;
  expect(data["text/plain"]).toContain("<img src=x> and <b>");
  expect(data["text/html"]).not.toMatch(/<img|<b>/);
});

test("checks and hovers work while a cell runs, and publish no status", async () => {
  const ids: string[] = [];
  await whileLooping(async () => {
    ids.push(kernel.send("control", CHECK_REQUEST, checkOf("A * A")));
    ids.push(kernel.send("control", HOVER_REQUEST, { ...checkOf("A"), target: "a", offset: 0 }));
    const { content } = await kernel.next(ids[0], "gramian_check_reply");
    expect(content).toMatchObject({
      status: "ok",
      version,
      diagnostics: { a: [{ name: "DimensionError", start: 2, end: 3 }] },
    });
    expect((await kernel.next(ids[1], "gramian_hover_reply")).content.hover.signature).toContain("Matrix<2, 3");
  });
  expect(ids.flatMap((id) => kernel.messagesOf(id).map((message) => message.channel))).toEqual(["control", "control"]);
});

/** Starts a check that takes minutes, and waits until the checker has it in hand. */
async function startEndlessCheck() {
  // Once this is answered, nothing that earlier tests left is ahead in the queue.
  await check("0");
  const reply = check(SLOW_TO_CHECK);
  await kernel.request("control", "kernel_info_request");
  return { reply };
}

test("an endless check does not keep a cell from running", async () => {
  const endless = await startEndlessCheck();
  expect(await kernel.evaluate("A.cols")).toBe("3");
  expect((await check("1")).diagnostics).toEqual({ a: [] });
  expect((await endless.reply).diagnostics).toBeUndefined();
});

test("only a document's newest check is answered, however soon it follows an endless one", async () => {
  const endless = await startEndlessCheck();
  const [outdated, other, newest] = await Promise.all([check(SLOW_TO_CHECK), check("2", "two"), check("A * A")]);
  expect([(await endless.reply).diagnostics, outdated.diagnostics]).toEqual([undefined, undefined]);
  expect([(await endless.reply).status, outdated.status]).toContain("superseded");
  expect(other.diagnostics).toEqual({ a: [] });
  expect(newest.diagnostics.a).toHaveLength(1);
});

test.each([{ version: version + 1 }, { cells: 7 }, { document: null }])(
  "a check with %o gets an error reply",
  async (fields) => {
    expect((await kernel.request("control", CHECK_REQUEST, { ...checkOf("1"), ...fields })).content.status).toBe(
      "error",
    );
    expect((await check("1")).status).toBe("ok");
  },
);

test("a run-time fault is in the reply's metadata", async () => {
  const code = "const n: number = 3; zeros(2, n) * zeros(2, n)";
  const start = code.indexOf("*");
  const { reply } = await kernel.run(code);
  expect(reply.metadata.gramian).toMatchObject({ version, name: "DimensionError", code, start, end: start + 1 });
});

test("a grid's window comes as binary, and is busy while the user's thread is", async () => {
  const { displays } = await kernel.run("Matrix.from(1000, 1000, (i, j) => 1000 * i + j)");
  const { id } = displays[0][GRID_MIME_TYPE].parts[0].grid;
  const request = {
    version,
    action: "window",
    id,
    arrangement: { filters: [] },
    area: { top: 900, left: 5, rows: 1, cols: 2 },
  };
  await whileLooping(async () => {
    expect((await kernel.request("control", GRID_REQUEST, request)).content).toEqual({ version, status: "busy" });
  });
  // "Busy" is also the answer of a thread that is slow to start, so a client asks again.
  let reply;
  do reply = await kernel.request("control", GRID_REQUEST, request);
  while (reply.content.status === "busy");
  const { content, buffers } = reply;
  expect(content.status).toBe("ok");
  expect([buffers[1].readDoubleLE(0), buffers[1].readDoubleLE(8)]).toEqual([900005, 900006]);
});
