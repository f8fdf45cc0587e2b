/** Builds the C for other systems, with Zig. Nothing here runs it. */
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, test } from "vitest";
import "../../../src";
import { SUM } from "../../../src/loops/folds";
import { loopUnit, walkerUnit } from "../../../src/loops/native/compile-loop";
import { compilerRuns, findZig } from "../../../src/loops/native/compiler";
import { KERNEL_SOURCES } from "../../../src/loops/native/kernel";
import { librarySource, runtimeUnit } from "../../../src/loops/native/runtime-source";
import { apply, arrayInput } from "../../../src/loops/term";
import { removeFolder, scratchFolder } from "../../support/python";

const folder = scratchFolder();
afterAll(() => removeFolder(folder));

const term = apply(
  "add",
  apply("lgamma", apply("abs", apply("asin", arrayInput(0, "c128")))),
  apply("sin", arrayInput(1, "f32")),
);
const sources = [
  runtimeUnit().source,
  ...[walkerUnit().source, loopUnit({ term, fold: SUM }).source].map(librarySource),
  ...[...new Set(KERNEL_SOURCES.map((source) => source()))].map(librarySource),
];

test.each([
  ["aarch64-macos", "darwin", "cffaedfe"],
  ["windows", "win32", "4d5a"],
] as const)("the runtime, a loop and the fixed kernels build and link for %s", async (target, platform, magic) => {
  const zig = findZig()!;
  for (const [k, source] of sources.entries()) {
    const output = join(folder, `${target}-${k}${platform === "win32" ? ".dll" : ".so"}`);
    writeFileSync(`${output}.c`, source);
    const env = { ...process.env, ZIG_GLOBAL_CACHE_DIR: folder, ZIG_LOCAL_CACHE_DIR: folder };
    const flags = platform === "win32" ? ["-O1"] : ["-target", target, "-O1"];
    for (const args of compilerRuns(zig, flags, `${output}.c`, output, platform))
      await promisify(execFile)(zig, args, { env });
    expect(readFileSync(output).toString("hex", 0, magic.length / 2)).toBe(magic);
  }
});
