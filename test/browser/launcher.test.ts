import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readExamples } from "../../kernel/cli/examples";
import { cell, launchBrowser, newPage } from "../support/browser";
import { startLab } from "../support/lab";

test("the launcher's card copies out the examples, overwrites none, and opens the tour", async () => {
  const [lab, browser] = await Promise.all([startLab(), launchBrowser()]);
  onTestFinished(async () => void (await Promise.all([browser.close(), lab.stop()])));
  const inCopy = (path) => join(lab.folder, "gramian-examples", path);
  mkdirSync(inCopy("course"), { recursive: true });
  writeFileSync(inCopy("course/04-svd.ipynb"), "my own work");

  const page = await newPage(browser);
  await page.goto(`${lab.url}lab?token=${lab.token}`);
  await page.locator(".jp-LauncherCard", { hasText: "Gramian Tour" }).click();
  await cell(page, 0).getByRole("heading", { name: "A tour of Gramian" }).waitFor();

  const { "01-tour.ipynb": _opened, ...others } = readExamples();
  const copies = Object.fromEntries(Object.keys(others).map((path) => [path, readFileSync(inCopy(path), "utf8")]));
  expect(copies).toEqual({ ...others, "course/04-svd.ipynb": "my own work" });
});
