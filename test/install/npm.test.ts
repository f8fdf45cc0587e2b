import { mkdirSync, mkdtempSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { filesAt } from "../../scripts/setup/stale";
import { startLab } from "../support/lab";
import { ROOT, removeFolder, scratchFolder } from "../support/python";
import { copyAsRepository, expectListed, expectWorking, makeVenv, run, userEnvironment } from "./support";

const home = scratchFolder();
const venv = join(home, "their jupyter");
let jupyterCommands: string;

beforeAll(async () => {
  jupyterCommands = await makeVenv(venv, ["jupyterlab"], userEnvironment(home));
});
afterAll(() => removeFolder(home));

async function tarball() {
  await run(["npm", "pack", "--pack-destination", home], ROOT, userEnvironment(home));
  return join(
    home,
    readdirSync(home).find((name) => name.endsWith(".tgz"))!,
  );
}

async function gitUrl() {
  return `git+${pathToFileURL(copyAsRepository(mkdtempSync(join(home, "repository-"))))}`;
}

describe.each([
  ["a tarball", tarball],
  ["a git URL", gitUrl],
])("installed by npm from %s", (name, source) => {
  const prefix = join(home, `from ${name}`);
  let env: NodeJS.ProcessEnv;

  beforeAll(async () => {
    env = userEnvironment(home, { PATH: [join(prefix, "bin"), jupyterCommands, process.env.PATH].join(delimiter) });
    mkdirSync(prefix);
    await run(["npm", "install", "--global", "--install-links", "--prefix", prefix, await source()], home, env);
  });

  it("registers itself with an existing JupyterLab, works there, and leaves it as it was", async () => {
    const before = filesAt(join(venv, "share"));
    expect(await run(["gramian", "install"], home, env)).toContain(join(venv, "share", "jupyter", "kernels"));
    await expectListed(home, env, true);
    await expectWorking(await startLab({ command: ["gramian", "lab"], env }));
    await run(["gramian", "uninstall"], home, env);
    await expectListed(home, env, false);
    expect(filesAt(join(venv, "share"))).toEqual(before);
  });

  it("lends itself to JupyterLab for one run when it is not registered", async () => {
    const lab = await startLab({ command: ["gramian", "lab"], env });
    try {
      expect(await (await lab.request("api/kernelspecs")).json()).toHaveProperty("kernelspecs.gramian");
      expect(await (await lab.request("lab")).text()).toContain("gramian-labextension");
    } finally {
      await lab.stop();
    }
  });

  it("runs a file that imports another", async () => {
    writeFileSync(join(home, "part.ts"), `import { eye } from "gramian";\nexport const B = eye(2) * 3;`);
    writeFileSync(join(home, "whole.ts"), `import { B } from "./part";\nconsole.log(trace(B * B));`);
    expect(await run(["gramian", "run", "whole.ts"], home, env)).toBe("18\n");
  });
});

it("names the missing flag when npm would break a global install from a git URL", async () => {
  const install = ["npm", "install", "--global", "--prefix", join(home, "broken"), await gitUrl()];
  await expect(run(install, home, userEnvironment(home))).rejects.toThrow("add --install-links");
});
