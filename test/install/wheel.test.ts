import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { WHEEL_FOLDER } from "../../scripts/setup/wheel";
import { cell, newPage, waitForKernel, writeNotebook } from "../support/browser";
import { type Lab, startLab, startServer } from "../support/lab";
import { ROOT, removeFolder, runPython, scratchFolder } from "../support/python";
import { copyAsRepository, expectListed, expectWorking, makeVenv, run, userEnvironment } from "./support";

const FRONT_ENDS = ["jupyterlab", "notebook", "jupyter-console", "jupyter-kernel-gateway"];

const home = scratchFolder();
afterAll(() => removeFolder(home));

describe("the wheel, in a clean environment with no Node on PATH", () => {
  let wheel: string;
  let env: NodeJS.ProcessEnv;

  beforeAll(async () => {
    removeFolder(WHEEL_FOLDER);
    await run(["npm", "run", "wheel"], ROOT, userEnvironment(home));
    [wheel] = readdirSync(WHEEL_FOLDER);
    const packages = [join(WHEEL_FOLDER, wheel), ...FRONT_ENDS];
    env = userEnvironment(home, { PATH: await makeVenv(join(home, "clean env"), packages, userEnvironment(home)) });
    expect(spawnSync("node", ["--version"], { env }).error).toMatchObject({ code: "ENOENT" });
  });

  it("is tagged for its platform", () => {
    expect(wheel).toMatch(/^gramian-[\d.]+-py3-none-(manylinux|musllinux|macosx|win)/);
  });

  it("brings a C compiler", async () => {
    expect(await run(["python", "-m", "ziglang", "version"], home, env)).toMatch(/^0\.\d+/);
  });

  it("is listed by Jupyter", () => expectListed(home, env, true));

  it("works in JupyterLab, with OpenBLAS", async () => {
    expect(await expectWorking(await startLab({ command: ["jupyter", "lab"], env }))).toContain("scipy_openblas32");
  });

  it("works in Notebook 7", async () => {
    const lab = await startLab({
      command: ["jupyter", "notebook"],
      env,
    });
    await expectWorking(lab, async (browser, _, cells) => {
      const page = await newPage(browser);
      await page.goto(`${lab.url}notebooks/${writeNotebook(lab, cells)}?token=${lab.token}`);
      await cell(page, 0).waitFor();
      await waitForKernel(page);
      return page;
    });
  });

  it("works through Kernel Gateway", async () => {
    const gateway = await startServer(
      (port, token) => [
        ...["jupyter", "kernelgateway", "--KernelGatewayApp.ip=127.0.0.1", `--KernelGatewayApp.port=${port}`],
        ...[`--KernelGatewayApp.auth_token=${token}`, "--JupyterWebsocketPersonality.list_kernels=True"],
      ],
      { cwd: home, env },
    );
    onTestFinished(() => gateway.stop());
    const args = [`--gateway-url=${gateway.url}`, `--GatewayClient.auth_token=${gateway.token}`];
    await expectWorking(await startLab({ command: ["jupyter", "lab"], args, env }));
    expect(gateway.log()).toContain("Kernel started");
  });

  it("executes a notebook under nbconvert, and exports its grid and its plot to HTML", async () => {
    const cells = ["matrix([[1.5, 2]]) * 4321", "plot(linspace(0, 1, 5))"];
    const name = writeNotebook({ folder: home } as Lab, cells);
    await run(["jupyter", "nbconvert", "--execute", "--to", "html", "--output", "exported", name], home, env);
    const html = readFileSync(join(home, "exported.html"), "utf8");
    expect(html).toMatch(/<td[^>]*>6481\.5/);
    expect(html).toMatch(/<img[^>]*data:image\/|jp-RenderedSVG[^>]*>\s*<svg/);
  });

  it("answers in jupyter console", () => {
    const session = `
import pexpect
console = pexpect.spawn("jupyter", ["console", "--kernel=gramian", "--simple-prompt"], timeout=120, encoding="utf-8")
for number, line in enumerate(["const A = matrix([[1, 2, 3]]);", "A * A.T * 101", "A * A", "1"], 1):
    console.expect_exact(f"In [{number}]:")
    print(console.before)
    console.sendline(line)
console.terminate(force=True)`;
    const screen = runPython(session, { cwd: home, env });
    expect(screen).toContain("1414");
    expect(screen).toContain("Cannot multiply 1×3 by 1×3");
  });

  it("has the gramian command, and pip removes all of it", async () => {
    writeFileSync(join(home, "a file.ts"), "console.log(det(eye(2) * 3));");
    expect(await run(["gramian", "run", "a file.ts"], home, env)).toBe("9\n");
    expect(await run(["gramian", "uninstall"], home, env)).toContain("pip uninstall gramian");
    await run(["python", "-m", "pip", "uninstall", "--yes", "gramian"], home, env);
    await expectListed(home, env, false);
  });
});

it("is built by pip from a git URL, on a machine with no Node, no compiler and no way to get one", async () => {
  const url = `git+${pathToFileURL(copyAsRepository(join(home, "repository")))}`;
  const tools = join(home, "tools");
  mkdirSync(tools);
  for (const tool of ["git", "sh"]) {
    symlinkSync((await run(["sh", "-c", `command -v ${tool}`], home, process.env)).trim(), join(tools, tool));
  }
  writeFileSync(join(home, "refusal.txt"), "ziglang<0.1");
  // pip would split a path at its spaces.
  const PIP_CONSTRAINT = pathToFileURL(join(home, "refusal.txt")).href;
  const commands = await makeVenv(
    join(home, "from git"),
    [url],
    userEnvironment(home, { PATH: tools, PIP_CONSTRAINT }),
  );
  writeFileSync(join(home, "b.ts"), "console.log(det(eye(2) * 4), sum(ones(4e6) * 2), sum(ones(4e6) + 2));");
  const env = userEnvironment(home, { PATH: [commands, tools].join(delimiter) });
  const { stdout, stderr } = spawnSync("gramian", ["run", "b.ts"], { cwd: home, env, encoding: "utf8" });
  expect(stdout).toBe("16 8000000 12000000\n");
  expect(stderr.match(/slower/g)).toHaveLength(1);
});
