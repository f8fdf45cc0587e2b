import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { findOpenBlas } from "../../../src/backend/openblas";
import { candidates, type Machine } from "../../../src/backend/openblas/discover";
import { PYTHON, removeFolder, ROOT, scratchFolder } from "../../support/python";
import { loadLibrary } from "../linalg/support";

const scratch = scratchFolder();
afterAll(() => removeFolder(scratch));
afterEach(() => void vi.unstubAllEnvs());

/** Puts a file that is no library where a wheel would put one. */
function fakeWheel(sitePackages: string, name: string = "libscipy_openblas.so") {
  const path = join(scratch, sitePackages, "scipy_openblas32", "lib", name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, "not a library");
  return path;
}

const pathsOn = (machine: Partial<Machine>) =>
  Array.from(candidates({ env: {}, platform: "linux", packageRoot: scratch, ...machine }), ({ path }) => path);

test("the kernel's Python comes first, then the project, the active environments and the system", () => {
  const wheels = ["kernel", "project/.venv", "venv", "conda"].map((prefix) =>
    fakeWheel(`${prefix}/lib/python3.12/site-packages`),
  );
  const env = {
    GRAMIAN_PYTHON: join(scratch, "kernel/bin/python"),
    VIRTUAL_ENV: join(scratch, "venv"),
    CONDA_PREFIX: join(scratch, "conda"),
  };
  const paths = pathsOn({ env, packageRoot: join(scratch, "project") });
  expect(paths.slice(0, 5)).toEqual([...wheels, join(scratch, "conda/lib/libopenblas.so.0")]);
  expect(paths).toContain("libopenblas.so.0");
  expect(pathsOn({ env: { ...env, GRAMIAN_BLAS: "chosen.so" } })).toEqual(["chosen.so"]);
});

test("the layouts of Windows and macOS", () => {
  const dll = fakeWheel("windows/Lib/site-packages", "libscipy_openblas.dll");
  fakeWheel("windows/Lib/site-packages", "libscipy_openblas.dll.a");
  for (const python of ["windows/python.exe", "windows/Scripts/python.exe"]) {
    const paths = pathsOn({ platform: "win32", env: { GRAMIAN_PYTHON: join(scratch, python) } });
    expect(paths).toEqual([dll, "libopenblas.dll", "openblas.dll"]);
  }
  const dylib = fakeWheel("mac/lib/python3.13/site-packages", "libscipy_openblas.dylib");
  const paths = pathsOn({ platform: "darwin", env: { VIRTUAL_ENV: join(scratch, "mac") } });
  expect(paths.slice(0, 2)).toEqual([dylib, "/opt/homebrew/opt/openblas/lib/libopenblas.dylib"]);
});

test("the Python on PATH is asked where its packages are", () => {
  const wheel = fakeWheel("elsewhere");
  const env = { PATH: dirname(PYTHON), PYTHONPATH: join(scratch, "elsewhere") };
  expect(pathsOn({ env, platform: process.platform })[0]).toBe(wheel);
});

test("a damaged library is passed over for the next", () => {
  fakeWheel("damaged/.venv/lib/python3.12/site-packages");
  const search = findOpenBlas({ packageRoot: join(scratch, "damaged"), env: { VIRTUAL_ENV: join(ROOT, ".venv") } });
  expect(search).toMatchObject({ found: true, path: expect.stringContaining(join(ROOT, ".venv")) });
});

test("backend() names the library in use", async () => {
  const g = await loadLibrary({ GRAMIAN_NATIVE: undefined, GRAMIAN_BLAS: undefined });
  expect(g.backend()).toMatchObject({
    name: "openblas",
    linearAlgebra: expect.stringMatching(/^OpenBLAS \d.*thread.* from /),
  });
});

test.each([
  ["is turned off", () => ({ GRAMIAN_NATIVE: "0" }), /GRAMIAN_NATIVE=0/],
  ["is missing", () => ({ GRAMIAN_BLAS: join(scratch, "absent.so") }), /Cannot use .*absent\.so.*pip install/],
  ["is not a library", () => ({ GRAMIAN_BLAS: fakeWheel("text") }), /Cannot use .*libscipy_openblas\.so/],
  [
    "lacks routines",
    () => ({
      GRAMIAN_BLAS: { win32: "kernel32.dll", darwin: "libSystem.dylib" }[process.platform as string] ?? "libm.so.6",
    }),
    /lacks the routine cblas_sgemm/,
  ],
])("a library that %s leaves the portable code, and backend() says why", async (_, env, reason) => {
  const g = await loadLibrary({ GRAMIAN_NATIVE: undefined, ...env() });
  expect(g.backend()).toMatchObject({ name: "portable", linearAlgebra: expect.stringMatching(reason) });
  expect(g.solve(g.eye(20).mul(2), g.ones(20)).toArray()).toEqual(Array(20).fill(0.5));
});

test("worker threads call OpenBLAS at once and in turn, and the process exits cleanly", () => {
  const work = `
    const g = require(${JSON.stringify(join(ROOT, "dist/src"))});
    const A = g.randn(300, 300).add(g.eye(300).mul(50));
    const error = g.norm(g.solve(A, A.mul(g.ones(300))).sub(1));
    require("node:worker_threads").parentPort.postMessage(g.backend().name + " " + (error < 1e-10));`;
  const program = `
    const start = () => new (require("node:worker_threads").Worker)(${JSON.stringify(work)}, { eval: true }).on("message", console.log);
    start().on("exit", () => [start(), start()]);`;
  const env = { ...process.env, GRAMIAN_NATIVE: undefined };
  expect(execFileSync(process.execPath, ["-e", program], { env, encoding: "utf8" })).toBe("openblas true\n".repeat(3));
});
