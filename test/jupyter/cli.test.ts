import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { CLI, isRunning } from "../support/kernel";
import { removeFolder, scratchFolder } from "../support/python";

const folder = scratchFolder();
afterAll(() => removeFolder(folder));

function write(name: string, text: string | Buffer): string {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
  return name;
}

/** A cell is its code, or its code and a tag. */
function notebook(...cells: (string | [string, string])[]): string {
  const codeCells = cells.map((cell) => {
    const [code, ...tags] = [cell].flat();
    return { cell_type: "code", source: code.split(/(?<=\n)/), metadata: { tags }, outputs: [] };
  });
  return JSON.stringify({
    nbformat: 4,
    metadata: {},
    cells: [{ cell_type: "markdown", source: "# A *" }, ...codeCells],
  });
}

function gramian(parameters: string[], { input = "", node = [] as string[] } = {}) {
  // With no PATH there is no Python, nor anything else but Node.
  const env = { ...process.env, PATH: "" };
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, CLI, ...parameters], {
    cwd: folder,
    env,
    input,
    encoding: "utf8",
  });
  return { status, stdout, stderr };
}

describe("run", () => {
  test("runs a script with its imports, arguments, input and timers, without ZeroMQ", () => {
    write("lib/square.ts", 'import { Matrix } from "gramian";\nexport const square = (A: Matrix<2, 2>) => A * A;');
    const script = write(
      "lib/main.ts",
      `#!/usr/bin/env gramian
      import { square } from "./square.ts";
      export const answer = trace(square(3 * eye(2)));
      console.log(answer, process.argv.slice(2), await Promise.resolve(prompt("name?")));
      setTimeout(() => { console.log("late"); process.exitCode = 4; }, 50);`,
    );
    const spy = write(
      "spy.js",
      'process.on("exit", () => /zeromq/.test(Object.keys(require.cache)) && console.log("zeromq"));',
    );
    expect(gramian(["run", script, "--help", "b"], { input: "Ada\n", node: ["-r", `./${spy}`] })).toEqual({
      status: 4,
      stdout: "18 [ '--help', 'b' ] Ada\nlate\n",
      stderr: "name? ",
    });
  });

  test("reads a script in UTF-8 or UTF-16, with a byte-order mark", () => {
    const code = '\ufeffconsole.log("é");';
    for (const bytes of [Buffer.from(code), Buffer.from(code, "utf16le"), Buffer.from(code, "utf16le").swap16()]) {
      expect(gramian(["run", write("marked.ts", bytes)])).toEqual({ status: 0, stdout: "é\n", stderr: "" });
    }
  });

  test("a script reads the standard input", () => {
    const script = write("cat.ts", "process.stdin.pipe(process.stdout);");
    expect(gramian(["run", script], { input: "abc" })).toEqual({ status: 0, stdout: "abc", stderr: "" });
  });

  test.each([
    ["a static error", "console.log(1);\nzeros(2, 3) * zeros(2, 3);", "", /DimensionError[^]*2 \| zeros/],
    ["a run-time error", 'console.log(1);\nthrow new RangeError("no");', "1\n", /RangeError: no[^]*bad\.ts/],
    ["an error in a timer", 'setInterval(() => { throw new Error("tick"); }, 1);', "", /Uncaught Error: tick/],
    ["an await that cannot end", "await new Promise(() => {});", "", /waiting for a promise/],
  ])("%s gives status 1", (_, code, stdout, stderr) => {
    expect(gramian(["run", write("bad.ts", code)])).toEqual({
      status: 1,
      stdout,
      stderr: expect.stringMatching(stderr),
    });
  });

  test("runs a notebook in its own folder, past the errors that are tagged, up to one that is not", () => {
    write("book/data.txt", "7");
    const text = notebook(
      'import { readFileSync } from "node:fs";\nconst n = Number(readFileSync("data.txt", "utf8"));',
      ["eye(2) * eye(3)", "raises-exception"],
      ["process.exit(9)", "skip-execution"],
      "n * 6",
      'throw new Error("stop")',
      "console.log('not reached')",
    );
    const { status, stdout, stderr } = gramian(["run", write("book/a.ipynb", text)]);
    expect([status, stdout]).toEqual([1, "42\n"]);
    expect(stderr).toMatch(/cell 2 .* as its tag expects:\nDimensionError[^]*cell 4 .* failed:\nError: stop/);
  });

  test("a notebook ends with its last cell, whatever timers are left", () => {
    const file = write("b.ipynb", notebook("void setInterval(() => {}, 10)", ["throw 1", "raises-exception"]));
    expect(gramian(["run", file]).status).toBe(0);
  });

  test("Ctrl+C ends a busy script", async () => {
    const child = spawn(process.execPath, [CLI, "run", write("loop.ts", "console.log(process.pid); for (;;) {}")], {
      cwd: folder,
    });
    const [pid] = await once(child.stdout, "data");
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([130, null]);
    expect(isRunning(Number(pid))).toBe(false);
  });
});

describe("check", () => {
  test("reports every error as file:line:col, and runs nothing", () => {
    const script = write("shapes.ts", "process.exit(9);\nconst A = zeros(2, 3);\nconst B = A * A;");
    const book = write(
      "c.ipynb",
      notebook("const A = zeros(2, 3);", ["const A = eye(2) + eye(3);", "raises-exception"], "\n  A * A"),
    );
    const { status, stdout } = gramian(["check", script, book]);
    expect(status).toBe(1);
    expect(stdout.split("\n").filter((line) => /^\S/.test(line))).toEqual([
      expect.stringMatching(/^shapes\.ts:3:13: DimensionError: .*2×3/),
      expect.stringMatching(/^c\.ipynb:2:5: cell 3: DimensionError: .*2×3/),
    ]);
  });

  test("prints the sizes that cannot fit but stop nothing, and fails on them only if strict", () => {
    const script = write("sums.ts", 'const n = Number("4");\nzeros(n + 1) + zeros(n);');
    const book = write("e.ipynb", notebook("let v = ones(3); const f = () => v + ones(2);", "v = ones(2); f()"));
    const stdout = expect.stringMatching(/^sums\.ts:2:14: DimensionError: .*n \+ 1.*\n.*\n.*\n$/);
    expect(gramian(["check", script, book])).toMatchObject({ status: 0, stdout });
    expect(gramian(["check", "--strict", script])).toMatchObject({ status: 1, stdout });
  });

  test("is silent about good files", () => {
    const files = [
      write("good.ts", "await 1; display(eye(2) * eye(2));"),
      write("d.ipynb", notebook("const A = eye(2);", "A * A")),
    ];
    expect(gramian(["check", ...files])).toEqual({ status: 0, stdout: "", stderr: "" });
  });
});

describe.each(["run", "check"])("%s", (command) => {
  test("has help", () => {
    expect(gramian([command, "--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("exit status") });
  });

  test("gives status 2 when it is misused", () => {
    expect(gramian([command])).toMatchObject({ status: 2, stderr: expect.stringContaining("missing required") });
    expect(gramian([command, "--nonsense", "a.ts"]).status).toBe(2);
  });

  test.each([
    ["missing.ts", undefined, "no such file"],
    ["notes.txt", "", "neither a .ts file"],
    ["cut.ipynb", '{"cells": [', "not valid JSON"],
    ["null.ipynb", "null", "not a notebook"],
    ["old.ipynb", '{"nbformat": 3}', "format 3"],
    ["cell.ipynb", '{"cells": [{"cell_type": "code"}]}', "cell 1"],
    ["python.ipynb", '{"cells": [], "metadata": {"kernelspec": {"language": "python"}}}', "python"],
  ])("explains what is wrong with %s", (name, text, reason) => {
    if (text !== undefined) write(name, text);
    const stderr = expect.stringMatching(new RegExp(`^gramian: cannot read ${name}: .*${reason}.*\n$`));
    expect(gramian([command, name])).toEqual({ status: 2, stdout: "", stderr });
  });
});

test.each([
  ["{", "JSON"],
  ['{"key": ""}', "shell_port"],
  ['{"key": "k", "signature_scheme": "hmac-none"}', "signature scheme"],
])("kernel explains the faulty connection file %s", (text, reason) => {
  expect(gramian(["kernel", write("connection.json", text)])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(reason),
  });
});
