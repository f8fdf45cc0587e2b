import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { chmodSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { deserialize } from "node:v8";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { findCompiler, toolchainIdentity } from "../../../src/loops/native/compiler";
import { removeFolder, ROOT, scratchFolder } from "../../support/python";

/** The bound that docs/performance.md states. */
const MOST_ULPS = 5;

const folder = scratchFolder();
const cache = join(folder, "cache");
afterAll(() => removeFolder(folder));

async function probe(scope, env) {
  const output = join(folder, randomUUID());
  const args = ["-r", "ts-node/register/transpile-only", join(__dirname, "native-probe.ts"), output, scope];
  const { stderr } = await promisify(execFile)(process.execPath, args, {
    cwd: ROOT,
    env: { ...process.env, GRAMIAN_NATIVE: "1", GRAMIAN_CACHE: cache, ...env },
  });
  return { ...deserialize(readFileSync(output)), warnings: stderr };
}

const differences = (a, b) =>
  a.reduce((count, x, k) => count + Number(!Object.is(x, b[k])), Math.abs(a.length - b.length));

function ulps(x, y) {
  if (Object.is(x, y)) return 0;
  if (!Number.isFinite(x) || !Number.isFinite(y)) return Infinity;
  return Math.abs(x - y) / Math.max(2 ** (Math.floor(Math.log2(Math.abs(x))) - 52), 5e-324);
}

let portable;
beforeAll(async () => (portable = await probe("all", { GRAMIAN_NATIVE: "0" })));

describe("compiled loops", () => {
  let onOne, onFive;
  // Both start on an empty cache, so they also fill it at once.
  beforeAll(
    async () =>
      ([onOne, onFive] = await Promise.all(["1", "5"].map((threads) => probe("all", { GRAMIAN_THREADS: threads })))),
  );

  test("are in use, unless turned off", () => {
    expect(onFive.status).toEqual({ native: true, detail: expect.stringMatching(/on 5 threads$/) });
    expect(portable.status).toEqual({ native: false, detail: "JavaScript: GRAMIAN_NATIVE=0" });
    expect(readdirSync(join(cache, "loops")).filter((name) => name.endsWith(".ref")).length).toBeGreaterThan(15);
  });

  test("agree exactly with JavaScript on arithmetic and reductions", () => {
    for (const [name, values] of Object.entries(portable.exact))
      expect(differences(values, onFive.exact[name]), name).toBe(0);
  });

  test("do not depend on the number of threads, the layout or fusion", () => {
    for (const group of ["exact", "close"]) {
      for (const [name, values] of Object.entries(onOne[group]))
        expect(differences(values, onFive[group][name]), name).toBe(0);
    }
    expect(onFive.consistent).toEqual({ fused: true, summed: true, moved: true });
  });
});

describe("when the toolchain is at fault, results are right and the status explains", () => {
  async function explained(env) {
    const { exact, status } = await probe("one", env);
    expect(differences(exact.mixed, portable.exact.mixed)).toBe(0);
    return status;
  }

  function compilerScript(body) {
    const path = join(folder, randomUUID());
    writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
    return path;
  }

  test("no compiler, which is said once", async () => {
    const { exact, status, warnings } = await probe("large", { GRAMIAN_CC: join(folder, "absent") });
    expect(differences(exact.mixed, portable.exact.mixed)).toBe(0);
    expect(status).toEqual({ native: false, detail: expect.stringContaining("no C compiler") });
    const turnedOff = await probe("large", { GRAMIAN_NATIVE: "0" });
    expect([turnedOff.warnings, warnings]).toEqual(["", expect.stringMatching(/^.* slower .*ziglang.*\n$/)]);
  });

  test("no compiler on PATH, but Zig among the Python packages", async () => {
    const { exact, close, status } = await probe("all", { PATH: folder, CC: "" });
    expect(status).toEqual({ native: true, detail: expect.stringMatching(/zig(\.exe)?, on \d+ threads?$/) });
    for (const [name, values] of Object.entries(portable.exact)) expect(differences(values, exact[name]), name).toBe(0);
    for (const [name, values] of Object.entries<Float64Array>(portable.close))
      expect(
        values.filter((x, k) => ulps(x, close[name][k]) > MOST_ULPS),
        name,
      ).toHaveLength(0);
  });

  test("a failing compiler", async () => {
    const GRAMIAN_CC = compilerScript('echo "error: out of order" >&2; exit 1');
    expect(await explained({ GRAMIAN_CC })).toEqual({
      native: false,
      detail: expect.stringContaining("error: out of order"),
    });
  });

  test("a compiler that cannot build for this very processor", async () => {
    const GRAMIAN_CC = compilerScript(`case "$*" in *=native*) exit 1;; esac; exec "${findCompiler()}" "$@"`);
    expect(await explained({ GRAMIAN_CC })).toMatchObject({ native: true });
  });

  test("a cache that cannot be written", async () => {
    const GRAMIAN_CACHE = join(compilerScript(""), "inside a file");
    expect(await explained({ GRAMIAN_CACHE })).toEqual({
      native: true,
      detail: expect.stringContaining("is not used"),
    });
  });

  test("a cache that other users can write to", async () => {
    const GRAMIAN_CACHE = join(folder, "public");
    mkdirSync(GRAMIAN_CACHE);
    chmodSync(GRAMIAN_CACHE, 0o777);
    expect((await explained({ GRAMIAN_CACHE })).detail).toContain("other users");
    expect(readdirSync(join(GRAMIAN_CACHE, "loops"))).toEqual([]);
  });

  test("a damaged cache", async () => {
    await explained({});
    for (const name of readdirSync(join(cache, "loops")))
      if (/\.(so|dll)$/.test(name)) truncateSync(join(cache, "loops", name), 2000);
    expect(await explained({})).toEqual({ native: true, detail: expect.stringContaining("damaged") });
  });
});

test("the cache's key names the processor", () => {
  expect(toolchainIdentity(findCompiler()!)).toContain(cpus()[0].model);
});
