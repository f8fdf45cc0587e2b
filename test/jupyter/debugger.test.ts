import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { GRID_MIME_TYPE, GRID_REQUEST } from "../../wire/grid";
import { VARIABLES_REQUEST } from "../../wire/variables";
import { startKernel, type TestKernel } from "../support/kernel";

let kernel: TestKernel;
let stopsSeen = 0;

beforeAll(async () => {
  kernel = await startKernel();
  await kernel.evaluate("const A = matrix([[1, 2], [3, 4]]), x = vector([1, 1]);");
  await kernel.evaluate("function early(n: number) {\n  const twice = 2 * n;\n  return twice + 1;\n}");
});
afterAll(() => kernel.stop());
beforeEach(() => debug("initialize"));
afterEach(async () => {
  await debug("disconnect");
  expect(await kernel.evaluate("A[1, 1]")).toBe("4");
});

async function send(command: string, args: object = {}) {
  return (await kernel.request("control", "debug_request", { type: "request", seq: 1, command, arguments: args }))
    .content;
}

async function debug(command: string, args: object = {}) {
  const { success, message, body } = await send(command, args);
  if (!success) throw new Error(`${command}: ${message}`);
  return body;
}

async function setBreakpoints(path: string, lines: number[]) {
  const { breakpoints } = await debug("setBreakpoints", {
    source: { path },
    breakpoints: lines.map((line) => ({ line })),
  });
  return breakpoints.map(({ line, verified }) => verified && line);
}

async function breakIn(code: string, ...lines: number[]) {
  return setBreakpoints((await debug("dumpCell", { code })).sourcePath, lines);
}

const stops = () => kernel.messagesOf(undefined).filter(({ content }) => content.event === "stopped");

/** Waits for the next stop, and gives its stack as "name:line", or nothing if the run ends first. */
async function nextStop(run: string) {
  const stopped = kernel.next(undefined, () => stops().length > stopsSeen).then(() => true);
  const isStopped =
    stops().length > stopsSeen || (await Promise.race([stopped, kernel.next(run, "execute_reply").then(() => false)]));
  stopped.catch(() => undefined);
  if (!isStopped) return undefined;
  stopsSeen++;
  const { stackFrames } = await debug("stackTrace", { threadId: 1 });
  return stackFrames.map(({ name, line }) => `${name.replace("(top level)", "")}:${line}`).join(" < ");
}

/** Runs a cell from a breakpoint on one line to its end, with one command at each stop. */
async function trace(code: string, line: number, command: string) {
  await breakIn(code, line);
  const run = kernel.execute(code);
  const places: string[] = [];
  for (let place; (place = await nextStop(run)); await debug(command)) places.push(place);
  expect((await kernel.result(run)).error).toBeUndefined();
  return places;
}

async function stopIn(code: string, line: number) {
  await breakIn(code, line);
  const run = kernel.execute(code);
  expect(await nextStop(run)).toBeDefined();
  return run;
}

async function variables(frameId = 1, scope = 0) {
  const { variablesReference } = (await debug("scopes", { frameId })).scopes[scope];
  const listed = (await debug("variables", { variablesReference })).variables;
  return Object.fromEntries(listed.map(({ name, value }) => [name, value]));
}

const evaluate = async (expression: string, frameId = 1) => (await debug("evaluate", { expression, frameId })).result;

test.each([
  ["operators", "const B = A * A.T;\nlet y = 2 * x + x;\n// a note\ny += B * x;\ny[0] = 1;\nsum(y)", [1, 2, 4, 5, 6]],
  ["a statement of several lines", "const M = matrix([\n  [1, 2],\n  [3, 4],\n]);\nM[0, 0]", [1, 5]],
  ["slices", "const S = A.copy();\nS[1:, :] .*= S[:1, :] + 1;\nS[S > 5] = 0;\nS", [1, 2, 3, 4]],
  ["a pattern", "x;\n{\n  const { Q } = qr(A * 2);\n}\nx", [1, 3, 5]],
  ["a loop on one line", "let j = 0;\nwhile (j < 2) j++;\nj", [1, 2, 2, 2, 3]],
  ["a loop", "let t = 0;\nfor (let i = 0; i < 2; i++) {\n  t += x[i];\n}\nt", [1, 2, 3, 2, 3, 2, 5]],
  ["a while loop", "let w = 0;\nwhile (w < 2)\n  w += x[0];\nw", [1, 2, 3, 2, 3, 2, 4]],
  ["branches", "const k = x[0];\nif (k > 5) {\n  early(1);\n} else {\n  early(2);\n}\nk", [1, 2, 5, 7]],
  ["await", "const p = 1;\nawait new Promise((r) => setTimeout(r, 1));\nconst q = await p;\nq", [1, 2, 3, 4]],
  ["types and functions", "const one = 1;\ntype T = 1;\nfunction g() {\n  return 1;\n}\ng();\none", [1, 6, 7]],
  ["try", "let c = 0;\ntry {\n  c = x[c + 9];\n} catch {\n  c = 2;\n}\nc", [1, 3, 5, 7]],
])("stepping over goes by the user's lines: %s", async (_, code, lines) => {
  expect(await trace(code, 1, "next")).toEqual(lines.map((line) => `:${line}`));
});

test("stepping in enters the user's functions and callbacks, and never the library", async () => {
  const code = "const r = early(norm(A * x + x));\nx.map((e) =>\n  e + r);\nr";
  const callback = "(anonymous):3 < :2";
  expect(await trace(code, 1, "stepIn")).toEqual([
    ":1",
    "early:2 < :1",
    "early:3 < :1",
    ":1",
    ":2",
    callback,
    callback,
    ":4",
  ]);
});

test("a breakpoint holds in a function from before the debugger was on, and stepping out returns to its caller", async () => {
  await breakIn("function early(n: number) {\n  const twice = 2 * n;\n  return twice + 1;\n}", 3);
  const run = kernel.execute("const pad = 0;\nearly(20) + early(pad)");
  expect(await nextStop(run)).toBe("early:3 < :2");
  expect(await variables()).toEqual({ n: "20", twice: "40" });
  await debug("stepOut");
  expect(await nextStop(run)).toBe(":2");
  await debug("continue");
  expect(await nextStop(run)).toBe("early:3 < :2");
  await debug("continue");
  expect((await kernel.result(run)).text).toBe("42");
});

test("a breakpoint moves to a line that has code, and stops once for each turn of a loop", async () => {
  const code = "// note\nconst N = matrix([\n  [1],\n]);\nfunction h() {\n  return 1;\n}\n";
  expect(await breakIn(code, 1, 3, 5, 8)).toEqual([2, 2, 6, false]);
  expect(
    await trace("let s = 0;\nfor (let i = 0; i < 3; i++) {\n  s += sum(2 * x + x) * i;\n}", 3, "continue"),
  ).toEqual([":3", ":3", ":3"]);
});

test("variables have their own names and values, and expressions have operators", async () => {
  const code = `let total = 1;
class Model { w = x * 3; apply(M: Matrix<2, 2>) {
  for (let i = 0; i < 1; i++) {
    let out = M * this.w + x;
    return out[0] + total;
  }
} }
new Model().apply(A)`;
  const run = await stopIn(code, 5);
  expect(await variables()).toEqual({
    i: "0",
    out: "Vector 2 f64 [10, 22]",
    M: "Matrix 2×2 f64 [[1, 2], [3, 4]]",
    this: "Model { w: Vector<2> }",
  });
  expect(await variables(2)).toMatchObject({ total: "1", x: "Vector 2 f64 [1, 1]" });
  expect(Object.keys(await variables(2)).filter((name) => /\$|require|matrix/.test(name))).toEqual([]);
  expect(await evaluate("M * out - 2 * this.w + x[0]")).toBe("Vector 2 f64 [49, 113]");
  expect(await evaluate("M[:, 1] .* out[::-1]")).toBe("Vector 2 f64 [44, 40]");
  expect(await evaluate("eye(2) * A")).toBe("Matrix 2×2 f64\n1  2\n3  4");
  expect(await evaluate("M * ones(3)")).toMatch(/^DimensionError: Cannot multiply 2×2/);
  expect(await evaluate("{ a: i + 1 }")).toBe("{ a: 1 }");
  expect(await evaluate("M +")).toMatch(/^SyntaxError/);
  expect(await evaluate("out", 2)).toBe("ReferenceError: out is not defined");
  await evaluate("out = out * 10; total = 5");
  expect((await variables()).out).toBe("Vector 2 f64 [100, 220]");
  await debug("continue");
  expect((await kernel.result(run)).text).toBe("105");
});

test("a large local opens as a grid, and the Variables panel is answered, while the code is stopped", async () => {
  const run = await stopIn("{\n  const L = zeros(2000, 300); L[1999, 299] = 7;\n  L.rows;\n}", 3);
  const { id, title } = (await debug("richInspectVariables", { variableName: "L", frameId: 1 })).data[GRID_MIME_TYPE]
    .parts[0].grid;
  expect(title).toBe("2000×300 matrix of f64");
  const ask = (type: string, query: object) => kernel.request("control", type, { version: 1, ...query });
  const area = { top: 1999, left: 299, rows: 1, cols: 1 };
  const { buffers } = await ask(GRID_REQUEST, { action: "window", id, arrangement: { filters: [] }, area });
  expect(buffers[1].readDoubleLE()).toBe(7);
  expect((await ask(VARIABLES_REQUEST, { action: "preview", path: ["x"] })).content.text).toBe("[1, 1]");
  await debug("continue");
  await kernel.result(run);
});

test("breakpoints hold in imported TypeScript and JavaScript files", async () => {
  const [typed, plain] = [join(kernel.folder, "scale.ts"), join(kernel.folder, "plain.mjs")];
  writeFileSync(plain, "export function inc(n) {\n  const m = n + 1;\n  return m;\n}\n");
  const source =
    'import { inc } from "./plain.mjs";\nexport const factor = 2;\nconst shift = 1;\nexport function scale(v: Vector<2>) {\n  const w = factor * v + shift;\n  return inc(w[0]);\n}';
  writeFileSync(typed, `// @ts-nocheck\n${source}`);
  expect((await debug("modules")).modules.map(({ name }) => name)).toEqual(["plain.mjs", "scale.ts"]);
  await setBreakpoints(typed, [4, 7]);
  await setBreakpoints(plain, [3]);
  const run = kernel.execute('import { scale } from "./scale.ts";\nscale(x)');
  expect(await nextStop(run)).toBe(":4");
  await debug("continue");
  expect(await nextStop(run)).toBe("scale:7 < :2");
  expect(Object.keys(await variables())).toEqual(["v", "w"]);
  expect(await variables(1, 1)).toEqual({ factor: "2", shift: "1", scale: "scale()", inc: "inc()" });
  expect(await evaluate("factor * w + inc(shift)")).toBe("Vector 2 f64 [8, 8]");
  await debug("continue");
  expect(await nextStop(run)).toBe("inc:3 < scale:7 < :2");
  expect(await variables()).toEqual({ n: "3", m: "4" });
  await debug("continue");
  expect((await kernel.result(run)).text).toBe("4");
});

test.each([
  [
    "uncaught",
    "const n: number = 3;\nfunction f(v: Vector) {\n  return A * v;\n}\nf(ones(n))",
    "f:3 < :5",
    "DimensionError",
  ],
  ["uncaught", "await 1;\nthrow new RangeError('late')", ":2", "RangeError: late"],
  [
    "uncaught",
    "try {\n  x[x.size + 1];\n  } catch {}\nawait (async () => { await 0; throw 1 })().catch(() => 0)",
    undefined,
    undefined,
  ],
  ["raised", "try {\n  throw new Error('mine');\n} catch {}", ":2", "Error: mine"],
])("with the filter %s, %j stops at %s", async (filter, code, place, text) => {
  await debug("setExceptionBreakpoints", { filters: [filter] });
  const run = kernel.execute(code);
  expect(await nextStop(run)).toBe(place);
  if (place) {
    expect(stops().at(-1).content.body).toMatchObject({ reason: "exception", text: expect.stringContaining(text) });
    await debug("continue");
    expect(await nextStop(run)).toBeUndefined();
  }
  const { ok, stderr } = await kernel.result(run);
  expect([ok, stderr]).toEqual([code.includes("catch"), ""]);
});

test.each([
  ["at the top level", "let reached = 1;\nreached = 2;\nreached = 3;"],
  ["after an await", "let reached = 1; await 0;\nreached = 2;\nreached = 3;"],
  ["in a timer", "let reached = 1; await new Promise((done) => setTimeout(() => {\nreached = 2;\ndone(0); }));"],
])("an interrupt ends code that is stopped %s, and the debugger goes on working", async (_, code) => {
  const run = await stopIn(code, 2);
  await kernel.interrupt();
  expect((await kernel.result(run)).error.ename).toBe("Interrupted");
  expect(await kernel.evaluate("reached")).toBe("1");
  expect((await debug("debugInfo")).stoppedThreads).toEqual([]);
  expect(await trace("x;\nx", 2, "continue")).toEqual([":2"]);
  await debug("setExceptionBreakpoints", { filters: ["uncaught"] });
  const failing = kernel.execute('const n = Number("3");\neye(2) * ones(n);');
  expect(await nextStop(failing)).toBe(":2");
  await debug("continue");
  await kernel.result(failing);
});

test("a running loop can be paused, given a breakpoint, and interrupted", async () => {
  const code = 'console.log("on");\nlet turns = 0;\nfor (;;) {\n  turns += sum(x + x);\n}';
  const run = kernel.execute(code);
  await kernel.next(run, "stream");
  await debug("pause");
  expect(await nextStop(run)).toMatch(/^:[1-4]$/);
  await debug("continue");
  await breakIn(code, 4);
  expect(await nextStop(run)).toBe(":4");
  await breakIn(code);
  await debug("continue");
  await kernel.interrupt();
  expect((await kernel.result(run)).error.ename).toBe("Interrupted");
});

test("a new page learns where things stand, and turning the debugger off lets the code go on", async () => {
  const code = "const é = '😀';\ndebugger;\né";
  const run = await stopIn(code, 3);
  const { sourcePath } = await debug("dumpCell", { code });
  expect(await debug("debugInfo")).toMatchObject({
    isStarted: true,
    stoppedThreads: [1],
    breakpoints: [{ source: sourcePath, breakpoints: [{ line: 3 }] }],
  });
  expect((await debug("source", { source: { path: sourcePath } })).content).toBe(code);
  await debug("disconnect");
  expect((await kernel.result(run)).text).toBe("'😀'");
  expect(await debug("debugInfo")).toMatchObject({ isStarted: false, stoppedThreads: [], breakpoints: [] });
  expect(await kernel.evaluate(code)).toBe("'😀'");
});

test("it opens no port, and a faulty request is refused with its cause", async () => {
  expect(await kernel.evaluate('(await import("node:inspector")).url() ?? "none"')).toBe("'none'");
  expect(await send("next")).toMatchObject({ success: false, message: "The code is not stopped." });
  expect((await send("fly")).message).toContain('"fly"');
  expect((await send("setBreakpoints", { source: { path: "a" }, breakpoints: [{}] })).message).toContain("line number");
});
