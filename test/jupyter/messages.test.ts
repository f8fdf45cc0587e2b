import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Request } from "zeromq";
import { startKernel, type TestKernel } from "../support/kernel";

let kernel: TestKernel;
beforeAll(async () => void (kernel = await startKernel()));
afterAll(() => kernel.stop());

const ask = async (type: string, content: object = {}) =>
  (await kernel.result(kernel.send("shell", type, content))).reply.content;

describe("execute", () => {
  test("publishes busy, the input, the output, the result and idle, in that order", async () => {
    const { iopub, reply, text } = await kernel.run('console.log("a"); 6 * 7');
    expect(iopub.map((message) => message.type)).toEqual([
      "status",
      "execute_input",
      "stream",
      "execute_result",
      "status",
    ]);
    expect(text).toBe("42");
    const { execution_count } = reply.content;
    expect(reply.content).toEqual({ status: "ok", execution_count, payload: [], user_expressions: {} });
    expect([iopub[1].content.execution_count, iopub[3].content.execution_count]).toEqual([
      execution_count,
      execution_count,
    ]);
  });

  test("counts only what is stored in the history, errors included", async () => {
    const count = async (code: string, fields = {}) => (await kernel.run(code, fields)).reply.content.execution_count;
    const first = await count("1");
    expect(await count("1", { store_history: false })).toBe(first);
    expect(await count("", { silent: true, store_history: true })).toBe(first);
    expect(await count("notDeclared")).toBe(first + 1);
  });

  test("a silent cell runs, and publishes only its status", async () => {
    const { iopub } = await kernel.run('const quiet = 5; console.log("x"); display(1); quiet', { silent: true });
    expect(iopub.map((message) => message.type)).toEqual(["status", "status"]);
    expect(await kernel.evaluate("quiet")).toBe("5");
  });

  test("each user expression succeeds or fails alone", async () => {
    const user_expressions = { sum: "base + 1", object: "{ base }", unknown: "missing", thrown: 'JSON.parse("{")' };
    const { reply } = await kernel.run("const base = 2;", { user_expressions });
    expect(reply.content.user_expressions).toMatchObject({
      sum: { status: "ok", data: { "text/plain": "3" }, metadata: {} },
      object: { status: "ok", data: { "text/plain": "{ base: 2 }" } },
      unknown: { status: "error", evalue: expect.stringContaining("missing") },
      thrown: { status: "error", ename: "SyntaxError" },
    });
  });

  test.each([
    [true, "aborted"],
    [false, "ok"],
  ])("with stop_on_error %s, cells queued behind a failure are %s", async (stop_on_error, status) => {
    const failing = kernel.execute('throw prompt("fail now?");', { stop_on_error, allow_stdin: true });
    const queued = [kernel.execute("1"), kernel.send("shell", "comm_info_request"), kernel.execute("2")];
    await Promise.all([kernel.next(failing, "input_request"), kernel.shellHasArrived()]);
    kernel.send("stdin", "input_reply", { value: "yes" });
    expect((await kernel.result(failing)).ok).toBe(false);
    const results = await Promise.all(queued.map((id) => kernel.result(id)));
    expect(results.map(({ reply }) => reply.content.status)).toEqual([status, "ok", status]);
    expect(await kernel.evaluate("3")).toBe("3");
  });

  test("a warning is shown and does not stop the cell", async () => {
    const { stderr, text } = await kernel.run("eye(2) === eye(2)");
    expect(stderr).toContain("equals");
    expect(text).toBe("false");
  });

  test("a promise as the result is not awaited", async () => {
    expect(await kernel.evaluate("new Promise(() => {})")).toBe("Promise { <pending> }");
  });

  test("a failed cell keeps what it had declared", async () => {
    await kernel.run('const before = 1; JSON.parse("{"); const after = 2;');
    expect(await kernel.evaluate("before")).toBe("1");
    expect((await kernel.run("after")).ok).toBe(false);
  });
});

describe("prompt", () => {
  test("asks after the earlier output, and gives the answer", async () => {
    const id = kernel.execute('prompt("a?") + prompt("b?", { password: true })', { allow_stdin: true });
    for (const [prompt, password] of [
      ["a?", false],
      ["b?", true],
    ]) {
      expect((await kernel.next(id, (message) => message.content.prompt === prompt)).content.password).toBe(password);
      kernel.send("stdin", "input_reply", { value: `${prompt}é` });
    }
    expect((await kernel.result(id)).text).toBe("'a?éb?é'");
  });

  test.each([
    ["node:readline/promises", "lines.question(text)"],
    ["node:readline", "new Promise<string>((r) => lines.question(text, r))"],
  ])("answers the questions of %s", async (module, asking) => {
    const code = `
      import { createInterface } from "${module}";
      const lines = createInterface({ input: process.stdin, output: process.stdout });
      const question = (text: string) => ${asking};
      const answers = (await question("a?")) + (await question("b?"));
      lines.close();
      answers`;
    const id = kernel.execute(code, { allow_stdin: true });
    for (const prompt of ["a?", "b?"]) {
      await kernel.next(id, (message) => message.content.prompt === prompt);
      kernel.send("stdin", "input_reply", { value: prompt[0] });
    }
    expect(await kernel.result(id)).toMatchObject({ text: "'ab'", stdout: "", stderr: "" });
    expect((await kernel.run(code)).error?.evalue).toContain("takes no input");
  });

  test("fails at once for a client that takes no input", async () => {
    expect((await kernel.run('prompt("a?")')).error?.evalue).toContain("takes no input");
  });
});

describe("other requests", () => {
  test("kernel_info is the same on shell and control", async () => {
    const info = await ask("kernel_info_request");
    expect(info.language_info).toMatchObject({ name: "typescript", mimetype: "application/typescript" });
    expect((await kernel.request("control", "kernel_info_request")).content).toEqual(info);
  });

  test("completion counts code points", async () => {
    await kernel.evaluate("const record = { longName: 1 };");
    const reply = await ask("complete_request", { code: '"😀😀"; record.lon; 1', cursor_pos: 16 });
    expect(reply).toMatchObject({ matches: ["longName"], cursor_start: 13, cursor_end: 16 });
    expect(reply.metadata._jupyter_types_experimental).toMatchObject([{ text: "longName", start: 13, end: 16 }]);
  });

  test("inspection gives the signature and the doc comment", async () => {
    await kernel.evaluate("/** Doubles. */ function twice(A: Matrix<2, 3>) { return 2 * A; }");
    const { data } = await ask("inspect_request", { code: "twice", cursor_pos: 2, detail_level: 0 });
    expect(data["text/plain"]).toMatch(/Matrix<2, 3[^]*Doubles\./);
    expect(await ask("inspect_request", { code: " ", cursor_pos: 0 })).toMatchObject({
      status: "ok",
      found: false,
      data: {},
    });
  });

  test("a comm is closed as soon as it is opened", async () => {
    const id = kernel.send("shell", "comm_open", { comm_id: "c", target_name: "none", data: {} });
    expect((await kernel.next(id, "comm_close")).content.comm_id).toBe("c");
    expect(await ask("comm_info_request")).toEqual({ status: "ok", comms: {} });
  });

  test("the heartbeat and the control channel answer during a busy loop", async () => {
    const id = kernel.execute('console.log("looping"); for (;;) {}');
    await kernel.next(id, "stream");
    const heart = new Request({ linger: 0 });
    heart.connect(kernel.addresses.hb);
    await heart.send("ping");
    expect(String(await heart.receive())).toBe("ping");
    heart.close();
    expect((await kernel.request("control", "kernel_info_request")).content.status).toBe("ok");
    await kernel.interrupt();
    await kernel.result(id);
  });
});

describe("faulty messages", () => {
  const increment = { code: "counter++" };

  test("a wrong signature, a missing one and a replay are never acted on", async () => {
    await kernel.evaluate("let counter = 0;");
    const id = randomUUID();
    const good = kernel.frames(id, "execute_request", increment);
    kernel.sendFrames("shell", good);
    await kernel.result(id);
    kernel.sendFrames("shell", good);
    kernel.sendFrames("shell", good.with(1, good[1].toUpperCase()));
    for (const key of ["another key", ""]) {
      kernel.sendFrames("shell", kernel.frames(id, "execute_request", increment, key));
      kernel.sendFrames("control", kernel.frames(id, "shutdown_request", {}, key));
    }
    await kernel.request("control", "kernel_info_request");
    expect(await kernel.evaluate("counter")).toBe("1");
    expect(kernel.messagesOf(id)).toEqual([]);
  });

  test("malformed ones are survived on every channel", async () => {
    for (const channel of ["shell", "control", "stdin"] as const) {
      kernel.sendFrames(channel, ["nonsense"]);
      kernel.sendFrames(channel, ["<IDS|MSG>", Buffer.from([0xff, 0])]);
      for (const content of ["{", "[]", "7"])
        kernel.sendFrames(channel, kernel.frames(randomUUID(), "execute_request", content));
      for (const type of ["constructor", "input_reply", "comm_msg"]) kernel.send(channel, type);
    }
    expect(await kernel.evaluate("1 + 1")).toBe("2");
  });

  test.each(["execute_request", "complete_request", "inspect_request", "is_complete_request", "unheard_of_request"])(
    "a faulty %s gets an error reply and idle status",
    async (type) => expect(await ask(type, { code: 7 })).toMatchObject({ status: "error", evalue: expect.any(String) }),
  );
});
