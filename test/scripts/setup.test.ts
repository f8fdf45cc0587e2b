import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { SetupError } from "../../scripts/setup/checkout";
import { diagnosePip, diagnoseVenv, findPython } from "../../scripts/setup/python";
import { makeIfStale } from "../../scripts/setup/stale";
import { labArguments } from "../../scripts/setup/start";
import { runStep } from "../../scripts/setup/step";
import { PYTHON, ROOT, removeFolder, scratchFolder } from "../support/python";

let folder: string;
beforeEach(() => void (folder = scratchFolder()));
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  removeFolder(folder);
});

/** An address on loopback where nothing listens. */
async function deadAddress() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return `http://127.0.0.1:${port}/`;
}

describe("finding Python", () => {
  function onlyOnPath(versions: Record<string, string>) {
    for (const [name, version] of Object.entries(versions)) {
      writeFileSync(join(folder, name), `#!/bin/sh\necho ${version}\n`, { mode: 0o755 });
    }
    vi.stubEnv("PATH", folder);
    vi.stubEnv("GRAMIAN_PYTHON", undefined);
  }

  it("passes over an old one", () => {
    onlyOnPath({ python3: "3.9", "python3.10": "3.10" });
    expect(findPython()).toBe("python3.10");
  });

  it.each([
    [{}, "there is none on PATH"],
    [{ python3: "3.9", python: "2.7" }, "python3 is 3.9"],
  ])("gives one sentence when there is only %o", (versions, cause) => {
    onlyOnPath(versions);
    expect(findPython).toThrow(
      new SetupError(
        `Gramian needs Python 3.10 or later, but ${cause}: install it from python.org, or set GRAMIAN_PYTHON to its path.`,
      ),
    );
  });

  it("does not replace a chosen Python by another", () => {
    vi.stubEnv("GRAMIAN_PYTHON", join(folder, "absent"));
    expect(findPython).toThrow(/absent does not run/);
  });

  it("names the package that Debian splits off", () => {
    expect(diagnoseVenv("not created successfully because ensurepip is not\navailable.")).toContain("python3-venv");
    expect(diagnoseVenv("No space left on device")).toBeUndefined();
  });
});

describe("a registry that cannot be reached", () => {
  it("is one sentence for pip", async () => {
    vi.spyOn(process.stderr, "write").mockReturnValue(true);
    const pip = ["-m", "pip", "--isolated", "download", "--no-cache-dir", "--disable-pip-version-check", "--retries=1"];
    vi.stubEnv("PIP_CONFIG_FILE", process.platform === "win32" ? "nul" : "/dev/null");
    vi.stubEnv("no_proxy", "127.0.0.1");
    const args = [...pip, "--dest", folder, "--index-url", await deadAddress(), "jupyterlab"];
    await expect(runStep("Installing", PYTHON, args, { diagnose: diagnosePip })).rejects.toThrow(
      /^The Python package index cannot be reached: [^\n]*try again\.$/,
    );
  });

  it("is not blamed for a package that has no build for the platform", () => {
    expect(diagnosePip("ERROR: Could not find a version that satisfies x (from versions: none)")).toBeUndefined();
  });

  it("is one sentence for npm", async () => {
    for (const file of ["package.json", "package-lock.json", "scripts/bootstrap.js"]) {
      cpSync(join(ROOT, file), join(folder, file));
    }
    const { status, stderr } = spawnSync(process.execPath, [join(folder, "scripts/bootstrap.js"), "build"], {
      env: {
        ...process.env,
        npm_config_registry: await deadAddress(),
        npm_config_noproxy: "127.0.0.1",
        npm_config_fetch_retries: "0",
      },
      encoding: "utf8",
    });
    expect(status).toBe(1);
    expect(stderr.trim().split("\n")).toEqual([
      expect.stringMatching(/^Installing npm packages/),
      expect.stringMatching(/^The npm registry cannot be reached: .*try again\.$/),
    ]);
  });
});

it("shows a step's own output when the cause is unknown", async () => {
  vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const step = runStep("Building", process.execPath, ["-e", "console.log('the cause'); process.exit(3)"]);
  await expect(step).rejects.toThrow("the cause\nBuilding failed");
});

describe("a build step", () => {
  let runs: number;
  const [input, output] = ["in/a.txt", "out.txt"].map((name) => () => join(folder, name));
  const make = (action = () => cpSync(input(), output())) =>
    makeIfStale({ stamp: join(folder, "stamp"), inputs: [join(folder, "in")], outputs: [output()] }, async () => {
      runs++;
      action();
    });

  beforeEach(async () => {
    runs = 0;
    mkdirSync(join(folder, "in"));
    writeFileSync(input(), "one");
    await make();
  });

  it("is skipped when nothing has changed", async () => {
    writeFileSync(input(), "one");
    await make();
    expect(runs).toBe(1);
  });

  it.each([
    ["an input is edited", () => writeFileSync(input(), "two")],
    ["an input is added", () => writeFileSync(join(folder, "in", "b.txt"), "")],
    ["an output is lost", () => rmSync(output())],
  ])("runs again when %s", async (_, change) => {
    change();
    await make();
    expect(runs).toBe(2);
    expect(existsSync(output())).toBe(true);
  });

  it("runs again after an interrupted run", async () => {
    writeFileSync(input(), "two");
    await expect(make(() => expect.unreachable("interrupted"))).rejects.toThrow("interrupted");
    await make();
    expect(readFileSync(output(), "utf8")).toBe("two");
  });
});

describe("npm start", () => {
  it("opens the tour, and passes options on", () => {
    const args = labArguments(["--no-browser", "--port", "8899"], folder);
    expect(args).toContain("--LabApp.default_url=/lab/tree/01-tour.ipynb");
    expect(args.slice(-3)).toEqual(["--no-browser", "--port", "8899"]);
  });

  it.each([[["."]], [["--notebook-dir=work"]], [["--ServerApp.root_dir", "work"]]])("opens %j instead", (args) => {
    expect(labArguments(args, folder)).toEqual(args);
  });
});

describe("the lock file", () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));

  it("names no registry", () => {
    expect(Object.keys(packages).filter((path) => "resolved" in packages[path])).toEqual([]);
  });

  it("has the optional packages of every platform", () => {
    const wanted = Object.values<any>(packages).flatMap((entry) => Object.keys(entry.optionalDependencies ?? {}));
    const paths = Object.keys(packages);
    expect(wanted).toContain("@koromix/koffi-win32-x64");
    expect(wanted.filter((name) => !paths.some((path) => path.endsWith(`node_modules/${name}`)))).toEqual([]);
  });
});
