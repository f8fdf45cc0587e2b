import { afterAll, beforeAll, expect, test } from "vitest";
import { type Message, startKernel, type TestKernel } from "../support/kernel";

let kernel: TestKernel;
beforeAll(async () => void (kernel = await startKernel()));
afterAll(() => kernel.stop());

const textsOf = (messages: Message[], type = "update_display_data") =>
  messages.filter((message) => message.type === type).map(({ content }) => content.data["text/plain"]);

async function settled(id: string) {
  await kernel.next(id, ({ content }) => content.execution_state === "idle");
  return kernel.messagesOf(id);
}

/** Runs a cell with controls, which are then moved by their labels. */
async function panel(code: string) {
  const cell = kernel.execute(code);
  const messages = await settled(cell);
  expect(messages.find(({ type }) => type === "error")).toBeUndefined();
  const opened = messages.filter(({ type }) => type === "comm_open").map(({ content }) => content);
  const comm = (label: string) => opened.find(({ data }) => data.state.description === label);
  const send = (label: string, state: object) =>
    kernel.send("shell", "comm_msg", { comm_id: comm(label).comm_id, data: { method: "update", state } });
  const move = async (label: string, state: object) => textsOf(await settled(send(label, state)));
  return { cell, comm, send, move, first: textsOf(messages, "display_data").slice(1) };
}

test("each kind of control gives typed values, and the output is replaced", async () => {
  const { first, comm, move } = await panel(`
    const controls = { k: slider(1, 50), x: slider(0, 1), on: checkbox(), how: dropdown(["a", "b"]), A: dropdown({ I: eye(2), O: zeros(2, 2) }) };
    interact(controls, ({ k, x, on, how, A }) => {
      const typed: [number, number, boolean, "a" | "b", Matrix<2, 2>] = [k, x, on, how, A];
      console.log(...typed.slice(0, 4), sum(A));
    })`);
  expect(first).toEqual(["1 0 false a 2"]);
  expect(comm("k").data.state).toMatchObject({ _model_name: "IntSliderModel", min: 1, max: 50, step: 1 });
  expect(comm("x").data.state).toMatchObject({ _model_name: "FloatSliderModel", step: 0.01 });
  expect(await move("k", { value: 7 })).toEqual(["7 0 false a 2"]);
  expect(await move("x", { value: 0.1 + 0.2 })).toEqual(["7 0.3 false a 2"]);
  expect(await move("on", { value: true })).toEqual(["7 0.3 true a 2"]);
  expect(await move("how", { index: 1 })).toEqual(["7 0.3 true b 2"]);
  expect(await move("A", { index: 1 })).toEqual(["7 0.3 true b 0"]);
  expect(await move("A", { index: 9 })).toEqual([]);
  expect((await kernel.run("interact({ k: slider(1, 5) }, ({ k }) => k.length)")).ok).toBe(false);
});

test("an error shows in place, and goes when its cause does", async () => {
  const { cell, move } = await panel(`interact({ i: slider(0, 5) }, async ({ i }) => {
    console.log("at", i);
    await null;
    if (i > 0) return [1, 2].map((x) => vector([x, x])[i]);
  })`);
  expect(await move("i", { value: 3 })).toEqual(["at 3"]);
  expect(textsOf(kernel.messagesOf(cell), "display_data").at(-1)).toMatch(/IndexError[^]*Cell \[/);
  expect(await move("i", { value: 1 })).toEqual(["at 1", "[ 1, 2 ]"]);
  expect(await move("i", { value: 0 })).toEqual(["at 0", ""]);
});

test("moves that wait behind a busy kernel are dropped, all but the last", async () => {
  const { send } = await panel("const seen: number[] = []; interact({ k: slider(0, 99) }, ({ k }) => seen.push(k))");
  await kernel.next(kernel.execute("console.log(1); for (;;);", { stop_on_error: false }), "stream");
  for (let value = 1; value <= 30; value++) send("k", { value });
  await kernel.shellHasArrived();
  await kernel.interrupt();
  expect(await kernel.evaluate("seen")).toBe("[ 0, 30 ]");
});

test("a callback can be interrupted, and it and its progress bar say so", async () => {
  const { cell, send, move } = await panel(`interact({ k: slider(0, 5) }, ({ k }) => {
    if (k === 1) for (const _ of progress(1e15));
    return k;
  })`);
  const stuck = send("k", { value: 1 });
  await kernel.next(stuck, "update_display_data");
  await kernel.interrupt();
  expect(textsOf(await settled(stuck)).at(-1)).toContain(", interrupted");
  expect(textsOf(kernel.messagesOf(cell), "display_data").at(-1)).toContain("The callback was interrupted");
  expect(await move("k", { value: 2 })).toEqual(["2", ""]);
  expect(await kernel.evaluate("console.log('free')")).toBe("free");
});

test("a front end that comes later learns where the controls stand", async () => {
  const { cell, comm, move } = await panel("interact({ late: slider(0, 5) }, () => {})");
  expect((await kernel.next(cell, "display_data")).content.data).toEqual({
    "text/plain": "late: a slider from 0 to 5",
    "application/vnd.gramian.controls.v1+json": { version: 1 },
    "application/vnd.jupyter.widget-view+json": { version_major: 2, version_minor: 0, model_id: expect.any(String) },
  });
  await move("late", { value: 4 });
  const { comm_id } = comm("late");
  expect((await kernel.request("shell", "comm_info_request")).content.comms).toHaveProperty(comm_id);
  kernel.send("shell", "comm_open", { comm_id: "states", target_name: "jupyter.widget.control", data: {} });
  const asked = kernel.send("shell", "comm_msg", { comm_id: "states", data: { method: "request_states" } });
  expect((await kernel.next(asked, "comm_msg")).content.data.states[comm_id].state.value).toBe(4);
});

test.each([
  ["slider(5, 1)", /the lower first, not 5 and 1/],
  ["slider(0, 1, { value: 2 })", /from 0 to 1, not 2/],
  ["slider(0, 1, { log: true })", /cannot start at 0/],
  ["dropdown([])", /things to choose from/],
  ["interact({ k: 5 } as never, () => {})", /slider, checkbox or dropdown for k, not 5/],
])("refuses %s", async (code, message) => {
  expect((await kernel.run(code)).error?.evalue).toMatch(message);
});
