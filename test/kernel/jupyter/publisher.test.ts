import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { SERVER_PACE } from "../../../kernel/jupyter/pace";
import { Publisher } from "../../../kernel/jupyter/publisher";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const parents = ["a", "b"].map((msg_id) => ({ msg_id, msg_type: "execute_request" }));

function setUp() {
  const sent: { at: number; parent: string; name: string; text: string }[] = [];
  const state = { backlogged: false };
  const publisher = new Publisher(
    SERVER_PACE,
    ({ parent, content }) => sent.push({ at: Date.now(), parent: parent!.msg_id, ...(content as any) }),
    (backlogged) => (state.backlogged = backlogged),
  );
  return { publisher, sent, state };
}

/** The text of each stretch that has one parent and one stream. */
function stretches(writes: { parent: string; name: string; text: string }[]) {
  const joined: string[][] = [];
  for (const { parent, name, text } of writes) {
    if (joined.at(-1)?.[0] === parent + name) joined.at(-1)![1] += text;
    else joined.push([parent + name, text]);
  }
  return joined;
}

test("text keeps its order, cell and stream, and no character is cut in two", () => {
  const write = fc.record({
    parent: fc.constantFrom(...parents),
    name: fc.constantFrom("stdout" as const, "stderr" as const),
    text: fc.tuple(fc.constantFrom("x", "😀", "é😀"), fc.integer({ min: 1, max: 50_000 })).map(([s, n]) => s.repeat(n)),
    pause: fc.nat(50),
  });
  const property = fc.property(fc.array(write, { maxLength: 12 }), (writes) => {
    const { publisher, sent } = setUp();
    for (const { parent, name, text, pause } of writes) {
      publisher.add(parent, { kind: "stream", name, text });
      vi.advanceTimersByTime(pause);
    }
    vi.runAllTimers();
    expect(stretches(sent)).toEqual(stretches(writes.map((each) => ({ ...each, parent: each.parent.msg_id }))));
    expect(sent.some(({ text }) => /\p{Surrogate}/u.test(text))).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test.each([1, 20_000])(
  "endless writes of %i characters stay within the server's limits, and are told to wait",
  (length) => {
    const { publisher, sent, state } = setUp();
    let written = 0;
    for (let tick = 0; tick < 100; tick++) {
      while (!state.backlogged) {
        publisher.add(parents[0], {
          kind: "stream",
          name: written++ % 2 ? "stdout" : "stderr",
          text: "x".repeat(length),
        });
      }
      vi.advanceTimersByTime(100);
    }
    expect((written - sent.length) * length).toBeLessThan(300_000);
    for (const start of new Set(sent.map(({ at }) => at))) {
      const window = sent.filter(({ at }) => at >= start && at <= start + 3000);
      expect(window.length).toBeLessThan(3000);
      expect(window.length * (length + 600)).toBeLessThan(3_000_000);
    }
  },
);

test("a hurry sends the whole backlog, however long that takes", () => {
  let sent = 0;
  const slowSend = ({ content }: any) => {
    sent += content.text.length;
    vi.advanceTimersByTime(20);
  };
  const publisher = new Publisher(SERVER_PACE, slowSend, () => {});
  publisher.add(parents[0], { kind: "stream", name: "stdout", text: "x".repeat(10_000_000) });
  expect(sent).toBeLessThan(2_000_000);
  publisher.hurry();
  expect(sent).toBe(10_000_000);
});
