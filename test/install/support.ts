/** What the installation tests share: a user's shell, and the proof that an installed Gramian works. */
import { execFile, execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { pythonIn } from "../../kernel/cli/install/environment";
import { cell, launchBrowser, openNotebook, runCell } from "../support/browser";
import type { Lab } from "../support/lab";
import { PYTHON, ROOT, isolatedJupyter } from "../support/python";

/** The environment of a user who has no checkout: none of the variables that npm, Vitest and the set-up add. */
export function userEnvironment(home: string, changes: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv {
  const added =
    /^(npm_(package|lifecycle|command|execpath|config_(local_)?prefix)|GRAMIAN_|NODE_(ENV|PATH)$|INIT_CWD$|VIRTUAL_ENV$)/;
  const cleared = Object.keys(process.env).map((name) => [name, added.test(name) ? undefined : process.env[name]]);
  return { ...Object.fromEntries(cleared), ...isolatedJupyter(home), GRAMIAN_CACHE: join(home, "cache"), ...changes };
}

/** Runs a command that must succeed, and gives all that it printed. */
export async function run([program, ...args]: string[], cwd: string, env: NodeJS.ProcessEnv): Promise<string> {
  const { stdout, stderr } = await promisify(execFile)(program, args, { cwd, env, maxBuffer: 1 << 28 }).catch(
    (error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    },
  );
  return stdout + stderr;
}

/** Commits the working tree as it is now to a new repository in `folder`. */
export function copyAsRepository(folder: string): string {
  const git = (cwd: string, ...args: string[]) => execFileSync("git", args, { cwd, encoding: "utf8" });
  const files = git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  git(folder, "init", "--quiet");
  git(folder, "add", ".");
  git(folder, "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "--quiet", "--message=Snapshot");
  return folder;
}

/** Makes a virtual environment with these packages, and gives the folder of its commands. */
export async function makeVenv(folder: string, packages: string[], env: NodeJS.ProcessEnv): Promise<string> {
  await run([PYTHON, "-m", "venv", folder], dirname(folder), env);
  await run([pythonIn(folder), "-m", "pip", "install", "--quiet", "--no-compile", ...packages], folder, env);
  return dirname(pythonIn(folder));
}

export async function expectListed(cwd: string, env: NodeJS.ProcessEnv, listed: boolean): Promise<void> {
  const kernels = await run(["jupyter", "kernelspec", "list"], cwd, env);
  const extensions = await run(["jupyter", "labextension", "list"], cwd, env);
  expect(/^\s+gramian\s/m.test(kernels), kernels).toBe(listed);
  expect(/gramian-labextension v\S+ .*enabled.*OK/.test(extensions), extensions).toBe(listed);
}

/** The grid's last row is not in the saved output, so showing it takes a request to the kernel. */
export const CELLS = [
  "const A = matrix([[1, 2, 3], [4, 5, 6]]);\nMatrix.from(5000, 40, (i, j) => 100 * i + j)",
  "A * A",
  "console.log(JSON.stringify(backend()))",
];

/** Checks an open notebook of `CELLS`, and gives what `backend()` says. */
export async function expectGridAndUnderline(page: Page): Promise<string> {
  const underline = cell(page, 1).locator(".cm-lintRange-error");
  expect(await underline.innerText()).toBe("*");

  const grid = await runCell(page, 0);
  await grid.locator(".ag-cell", { hasText: /^101$/ }).click();
  await page.keyboard.press("ControlOrMeta+ArrowDown");
  await grid.locator(".ag-cell", { hasText: /^499901$/ }).waitFor();

  const output = await runCell(page, 2);
  return output.locator("pre").innerText();
}

/** Uses a server as a person would, stops it, and gives what `backend()` says. */
export async function expectWorking(lab: Lab, open = openNotebook): Promise<string> {
  const browser = await launchBrowser();
  try {
    return await expectGridAndUnderline(await open(browser, lab, CELLS));
  } catch (error) {
    console.error(lab.log());
    throw error;
  } finally {
    await browser.close();
    await lab.stop();
  }
}
