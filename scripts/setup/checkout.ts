import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const ROOT = resolve(__dirname, "../..");

/** Takes the place of the user's own cache, so that nothing is written outside the checkout. */
export const CODE_CACHE = join(ROOT, ".cache", "gramian");

/** A failure that the user can put right. Its message is shown with no stack trace. */
export class SetupError extends Error {}

/** The script behind a package's command. Running it with Node needs no shell, on any platform. */
export function packageCommand(name: string, command: string = name): string {
  const folder = join(ROOT, "node_modules", name);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as {
    bin: string | Record<string, string>;
  };
  return join(folder, typeof bin === "string" ? bin : bin[command]);
}

export const TSC = packageCommand("typescript", "tsc");
