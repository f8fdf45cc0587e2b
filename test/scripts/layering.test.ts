import { ESLint } from "eslint";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/python";

const eslint = new ESLint({ cwd: ROOT });

async function complaints(filePath, code) {
  const [result] = await eslint.lintText(code, { filePath });
  expect(result.fatalErrorCount).toBe(0);
  return result.messages.filter((m) => m.ruleId === "gramian/layering" && m.severity === 2).map((m) => m.message);
}

describe("the lint rule for layers", () => {
  it.each([
    ["src/dense/a.ts", `import { a } from "../../kernel/a";`, "src/ may not import kernel/."],
    ["src/dense/a.ts", `import type { A } from "../../wire/a";`, "src/ may not import wire/."],
    ["src/dense/a.ts", `type A = import("../../wire/a").A;`, "src/ may not import wire/."],
    ["src/dense/a.ts", `const ts = require("typescript");`, "src/ may not import typescript."],
    ["kernel/a.ts", `export * from "../labextension/src/a";`, "kernel/ may not import labextension/."],
    ["kernel/a.ts", `import a = require("../scripts/a");`, "kernel/ may not import scripts/."],
    ["labextension/src/a.ts", `import("../../src/index");`, "labextension/ may not import src/."],
    ["wire/a.ts", `export { a } from "../src";`, "wire/ may not import src/."],
    ["src/core/a.ts", `require("../dense/matrix");`, "src/core may not import src/dense, which is above it."],
    ["src/files/a.ts", `import { a } from "..";`, "src/files may not import src/index, which is above it."],
    [
      "kernel/language/lowering/a.ts",
      `import type { A } from "../diagnostics/a";`,
      "kernel/language/lowering may not import kernel/language/diagnostics, which is above it.",
    ],
    [
      "kernel/common/a.ts",
      `import "../language/session";`,
      "kernel/common may not import kernel/language, which is above it.",
    ],
    [
      "kernel/runtime/a.ts",
      `import "../jupyter/codec";`,
      "kernel/runtime may not import kernel/jupyter, which is above it.",
    ],
  ])("%s: refuses %s", async (file, code, message) => {
    expect(await complaints(file, code)).toEqual([message]);
  });

  it.each([
    ["kernel/runtime/a.ts", `import "../../src/index"; import "../../wire/a"; import "zeromq";`],
    ["labextension/src/a.ts", `import "../../wire/a";`],
    ["src/linalg/a.ts", `import "../dense/matrix"; import "./lu";`],
    ["src/dense/a.ts", `import type { SparseMatrix } from "../sparse/matrix";`],
    ["src/index.ts", `export * from "./files";`],
    ["kernel/language/diagnostics/a.ts", `import "../lowering/a"; import "../scope"; import "../../common/a";`],
    ["bench/a.ts", `import "../kernel/a";`],
  ])("%s: allows %s", async (file, code) => {
    expect(await complaints(file, code)).toEqual([]);
  });
});
