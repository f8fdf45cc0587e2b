import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { pythonIn } from "../../../kernel/cli/install/environment";
import { kernelspec } from "../../../kernel/cli/install/kernelspec";
import { COMMAND_SCRIPT } from "../../../kernel/cli/install/package";
import { filesAt } from "../../../scripts/setup/stale";
import { PYTHON, isolatedJupyter, removeFolder, runPython, scratchFolder } from "../../support/python";

let home: string;
let data: string;
let kernel: string;

beforeEach(() => {
  home = scratchFolder();
  data = join(home, "data");
  kernel = join(data, "kernels", "gramian");
});
afterEach(() => removeFolder(home));

function gramian(args: string[], env = {}) {
  return spawnSync(process.execPath, [COMMAND_SCRIPT, ...args], {
    cwd: home,
    env: { ...process.env, ...isolatedJupyter(home), GRAMIAN_PYTHON: PYTHON, GRAMIAN_NATIVE: undefined, ...env },
    encoding: "utf8",
  });
}

function jupyter(...args: string[]) {
  const env = { ...process.env, ...isolatedJupyter(home) };
  const { stdout, stderr } = spawnSync(PYTHON, ["-m", "jupyter", ...args], { env, encoding: "utf8" });
  return stdout + stderr;
}

function write(file: string, text: string) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
}

const filesIn = (folder: string) => filesAt(folder).map((file) => relative(folder, file));
const NO_JUPYTER = { GRAMIAN_PYTHON: undefined, PATH: "" };

describe("gramian install", () => {
  it("registers a kernel and an extension that Jupyter lists", () => {
    const { status, stdout } = gramian(["install", "--user"]);
    expect(status).toBe(0);
    expect(stdout).not.toContain("OpenBLAS");
    const { resource_dir, spec } = JSON.parse(jupyter("kernelspec", "list", "--json")).kernelspecs.gramian;
    expect(resource_dir).toBe(kernel);
    expect(spec).toMatchObject({
      argv: [process.execPath, COMMAND_SCRIPT, "kernel", "{connection_file}"],
      language: "typescript",
      interrupt_mode: "message",
      env: { GRAMIAN_PYTHON: PYTHON },
    });
    expect(filesIn(kernel)).toEqual(expect.arrayContaining(["logo-32x32.png", "logo-64x64.png", "logo-svg.svg"]));
    expect(jupyter("labextension", "list")).toMatch(/gramian-labextension v\S+ .*enabled.*OK/);
  });

  it("goes into the virtual environment of the jupyter on PATH by default, and comes out again", () => {
    const venv = join(home, "my env");
    execFileSync(PYTHON, ["-m", "venv", "--without-pip", venv]);
    const libraries = "import sysconfig; print(sysconfig.get_path('purelib'), end='')";
    const ownLibraries = execFileSync(pythonIn(venv), ["-c", libraries], { encoding: "utf8" });
    write(join(ownLibraries, "shared.pth"), runPython(libraries));
    // As pipx does it: only a link to the command is on PATH.
    write(join(venv, "bin", "jupyter"), "#!/bin/sh\n");
    mkdirSync(join(home, "links"));
    symlinkSync(join(venv, "bin", "jupyter"), join(home, "links", "jupyter"));
    const env = { GRAMIAN_PYTHON: undefined, PATH: join(home, "links") };

    expect(gramian(["install"], env).status).toBe(0);
    const spec = JSON.parse(readFileSync(join(venv, "share/jupyter/kernels/gramian/kernel.json"), "utf8"));
    expect(spec.env.GRAMIAN_PYTHON).toBe(pythonIn(venv));
    expect(gramian(["uninstall", "--sys-prefix"], env).status).toBe(0);
    expect(filesIn(join(venv, "share"))).toEqual([]);
  });

  it("says when Jupyter will not look where it was told to install", () => {
    const { stdout } = gramian(["install", "--prefix", "a b"]);
    expect(existsSync(join(home, "a b/share/jupyter/kernels/gramian/kernel.json"))).toBe(true);
    expect(stdout).toContain("add it to JUPYTER_PATH");
  });

  it("says how to get the fast path", () => {
    const { status, stdout } = gramian(["install", "--user"], {
      PATH: "",
      GRAMIAN_CC: join(home, "no-cc"),
      GRAMIAN_BLAS: join(home, "no.so"),
    });
    expect(status).toBe(0);
    expect(stdout).toMatch(/will be slow.*pip install scipy-openblas32/);
    expect(stdout).toMatch(/No C compiler was found.*For the fast path/);
  });

  it("overwrites nothing that is not its own", () => {
    write(join(data, "labextensions/gramian-labextension/package.json"), "theirs");
    const { status, stderr } = gramian(["install", "--user"]);
    expect(status).toBe(2);
    expect(stderr).toContain('package.json was not put there by "gramian install"');
    expect(filesIn(data)).toEqual([join("labextensions", "gramian-labextension", "package.json")]);
  });

  it("replaces the files of an earlier version", () => {
    write(join(kernel, "static/old.js"), "");
    write(join(kernel, "kernel.json"), "{}");
    cpSync(join(__dirname, "samples/receipt-1.json"), join(kernel, "gramian-receipt.json"));
    expect(gramian(["install", "--user"]).status).toBe(0);
    expect(existsSync(join(kernel, "static"))).toBe(false);
    expect(readFileSync(join(kernel, "kernel.json"), "utf8")).toContain("connection_file");
  });

  it.each([
    [["install"], NO_JUPYTER, "Jupyter was not found"],
    [["lab"], NO_JUPYTER, "Jupyter was not found"],
    [["install"], { GRAMIAN_PYTHON: "absent" }, "absent is not a Python that has Jupyter"],
    [["install", "--user", "--sys-prefix"], {}, "cannot be used with"],
    [["install", "--prefix", COMMAND_SCRIPT], {}, "choose another place"],
  ])("refuses %j with %j", (args, env, message) => {
    const { status, stderr } = gramian(args, env);
    expect(status).not.toBe(0);
    expect(stderr).toContain(message);
    expect(filesIn(home)).toEqual([]);
  });

  it("keeps a dollar sign in Python's path from being expanded", () => {
    const { GRAMIAN_PYTHON } = kernelspec("/a/$HOME/python").env;
    const expand = "import string, sys; print(string.Template(sys.argv[1]).safe_substitute(HOME='x'), end='')";
    expect(runPython(expand, { args: [GRAMIAN_PYTHON] })).toBe("/a/$HOME/python");
  });
});

describe("gramian uninstall", () => {
  it("removes only what was installed, even after Jupyter has gone", () => {
    write(join(data, "kernels/other/kernel.json"), "{}");
    gramian(["install", "--user"]);
    write(join(kernel, "notes.txt"), "mine");
    expect(gramian(["uninstall"], NO_JUPYTER).status).toBe(0);
    expect(filesIn(data)).toEqual([join("kernels", "gramian", "notes.txt"), join("kernels", "other", "kernel.json")]);
    expect(existsSync(join(data, "labextensions"))).toBe(false);
  });

  it("leaves a kernel of the same name that it did not install", () => {
    write(join(kernel, "kernel.json"), "{}");
    expect(gramian(["uninstall", "--user"]).stdout).toContain("pip uninstall gramian");
    expect(filesIn(kernel)).toEqual(["kernel.json"]);
  });

  it.each([`{"version":1,"files":["../../kept"]}`, `{"version":2,"files":[]}`, "null", "{"])(
    "does not act on the receipt %s",
    (receipt) => {
      write(join(data, "kept"), "");
      write(join(kernel, "gramian-receipt.json"), receipt);
      expect(gramian(["uninstall", "--user"]).stderr).toContain("is damaged, or from a newer Gramian");
      expect(existsSync(join(data, "kept"))).toBe(true);
    },
  );

  it("succeeds when there is nothing to remove", () => {
    expect(gramian(["uninstall", "--user"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Nothing") });
  });
});
