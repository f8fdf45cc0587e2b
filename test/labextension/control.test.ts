import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { requestControl, unanswered } from "../../labextension/src/control";
import { PING_REQUEST } from "../../wire/editor";

const LONG_MS = 60_000;

/** A connection that at once answers the messages of these types, and no others. */
function connectionAnswering(...types: string[]) {
  return {
    name: "gramian",
    status: "idle",
    connectionStatus: "connected",
    reconnect: vi.fn(async () => undefined),
    sendControlMessage({ header }) {
      const future: any = { done: new Promise(() => undefined), dispose: () => undefined };
      if (types.includes(header.msg_type)) queueMicrotask(() => future.onReply({ content: { status: "ok" } }));
      return future;
    },
  } as any;
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test.each([
  ["brings no replies is made afresh", [], 1],
  ["has a slow kernel is left alone", ["kernel_info_request"], 0],
  ["answers is left alone", ["question"], 0],
])("a connection that %s", async (_, answered, reconnections) => {
  const kernel = connectionAnswering(...answered);
  void requestControl(kernel, "question", {});
  await vi.advanceTimersByTimeAsync(LONG_MS);
  expect(kernel.reconnect).toHaveBeenCalledTimes(reconnections);
});

test("a mute connection is made afresh once, however many requests are waiting", async () => {
  const kernel = connectionAnswering();
  for (let sent = 0; sent < 5; sent++) {
    void requestControl(kernel, "question", {});
    await vi.advanceTimersByTimeAsync(400);
  }
  await vi.advanceTimersByTimeAsync(LONG_MS);
  expect(kernel.reconnect).toHaveBeenCalledTimes(1);
});

test("a connection that has once answered is left alone", async () => {
  const kernel = connectionAnswering("question");
  expect(await requestControl(kernel, "question", {})).toEqual({ content: { status: "ok" }, buffers: [] });
  void requestControl(kernel, "another question", {});
  await vi.advanceTimersByTimeAsync(LONG_MS);
  expect(kernel.reconnect).not.toHaveBeenCalled();
});

test.each([
  ["has died", { status: "dead" }],
  ["is already reconnecting", { connectionStatus: "connecting" }],
])("a kernel that %s in the meantime is left alone", async (_, change) => {
  const kernel = connectionAnswering();
  void requestControl(kernel, "question", {});
  await vi.advanceTimersByTimeAsync(4000);
  Object.assign(kernel, change);
  await vi.advanceTimersByTimeAsync(LONG_MS);
  expect(kernel.reconnect).not.toHaveBeenCalled();
});

test.each([
  ["drops our messages", ["kernel_info_request"], "blocked"],
  ["loses one request", ["kernel_info_request", PING_REQUEST], "late"],
])("a request to a server that %s is given up, and that is told once", async (_, answered, reason) => {
  const told = vi.fn();
  unanswered.connect(told);
  const reply = requestControl(connectionAnswering(...answered), "question", {});
  await vi.advanceTimersByTimeAsync(2 * LONG_MS);
  unanswered.disconnect(told);
  expect(await reply).toBeUndefined();
  expect(told.mock.calls.map((call) => call[1])).toEqual([reason]);
});
