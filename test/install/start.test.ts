import { mkdirSync } from "node:fs";
import { join, relative } from "node:path";
import { afterAll, expect, it } from "vitest";
import { filesAt } from "../../scripts/setup/stale";
import { cell, launchBrowser, newPage, waitForKernel } from "../support/browser";
import { startLab } from "../support/lab";
import { removeFolder, scratchFolder } from "../support/python";
import { copyAsRepository, run, userEnvironment } from "./support";

const home = scratchFolder();
afterAll(() => removeFolder(home));

it("npm start sets up a fresh clone and opens the tour, and has nothing to do the second time", async () => {
  const clone = copyAsRepository(join(home, "fresh clone"));
  const userHome = join(home, "user");
  mkdirSync(userHome);
  // An empty home, so no caches; npm and pip keep their settings, which may name a proxy.
  const settings = {
    npm_config_userconfig: (await run(["npm", "config", "get", "userconfig"], home, process.env)).trim(),
  };
  const env = userEnvironment(userHome, {
    ...settings,
    HOME: userHome,
    npm_config_cache: undefined,
    GRAMIAN_CACHE: undefined,
  });
  const start = () => startLab({ command: ["npm", "--prefix", clone, "start", "--"], env });
  // A signal to npm does not reach the server behind its shell.
  const stop = async (lab) => {
    await lab.request("api/shutdown", { method: "POST" });
    await lab.stop();
  };

  const first = await start();
  const browser = await launchBrowser();
  try {
    expect((await fetch(`${first.url}api/contents`)).status).toBe(403);
    const page = await newPage(browser);
    await page.goto(`${first.url}?token=${first.token}`);
    await cell(page, 0).waitFor();
    await waitForKernel(page);
    const tour = await (await first.request("api/contents/01-tour.ipynb")).json();
    const codeCells = tour.content.cells.filter((c) => c.cell_type === "code");
    expect(new Set(codeCells.map((c) => c.metadata.trusted))).toEqual(new Set([true]));
    expect(await page.title()).toContain("01-tour");
  } finally {
    await browser.close();
    await stop(first);
  }
  expect(first.log()).toMatch(/Installing npm packages[^]*Installing JupyterLab[^]*Building/);

  const second = await start();
  await stop(second);
  expect(second.log()).not.toMatch(/Installing|Building/);

  expect(await run(["git", "status", "--porcelain"], clone, env)).toBe("");
  const written = filesAt(userHome).map((file) => relative(userHome, file));
  // npm logs being run, pip asks any rustc for its version, and the settings are the test's.
  expect(written.filter((file) => !/^(\.npm.(_logs|_update)|\.rustup|settings)/.test(file))).toEqual([]);
});
