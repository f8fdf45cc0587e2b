/**
 * `npm run test:platforms`: the tests on other versions of Node, on Windows' Node under Wine and on ARM64 under QEMU.
 * Arguments that name platforms choose among them, and any others choose test files.
 */
import { delimiter, dirname } from "node:path";
import { runInForeground } from "../../kernel/cli/install/foreground";
import { CODE_CACHE, packageCommand, ROOT, SetupError } from "../setup/checkout";
import { fetchNode } from "./downloads";
import { testUnderQemu, testUnderWine } from "./foreign";

const NUMERICS_AND_FILES = "test/src/";
const KERNEL = ["test/kernel/", "test/jupyter/"];

/** Gives whether the tests passed. `files` is empty unless the user chose some. */
type Platform = (files: string[], python: string) => Promise<boolean>;

/** Runs Vitest, and every kernel that its tests start, on this Node. */
export async function vitestOn(node: string, files: string[], python: string): Promise<boolean> {
  const PATH = dirname(node) + delimiter + process.env.PATH;
  const env = { GRAMIAN_CACHE: CODE_CACHE, ...process.env, GRAMIAN_PYTHON: python, PATH };
  return (await runInForeground(node, [packageCommand("vitest"), "run", ...files], { cwd: ROOT, env })) === 0;
}

function onNode(major: number): Platform {
  return async (files, python) =>
    vitestOn(
      await fetchNode("linux", process.arch, major),
      files.length > 0 ? files : [NUMERICS_AND_FILES, ...KERNEL],
      python,
    );
}

const PLATFORMS: Record<string, Platform> = {
  node20: onNode(20),
  node22: onNode(22),
  node24: onNode(24),
  node26: onNode(26),
  wine: testUnderWine,
  arm64: testUnderQemu,
  macos: (_, python) => vitestOn(process.execPath, ["test/src/loops/targets.test.ts"], python),
};

export async function testPlatforms(args: string[], python: string): Promise<number> {
  if (process.platform !== "linux") throw new SetupError("The other platforms are tested from Linux.");
  const chosen = args.filter((arg) => Object.hasOwn(PLATFORMS, arg));
  const files = args.filter((arg) => !chosen.includes(arg));
  const results: [string, boolean][] = [];
  for (const name of chosen.length > 0 ? chosen : Object.keys(PLATFORMS)) {
    console.error(`\n== ${name} ==`);
    const passed = await PLATFORMS[name](files, python).catch((error: unknown) => {
      if (!(error instanceof SetupError)) throw error;
      console.error(error.message);
      return false;
    });
    results.push([name, passed]);
  }
  console.error(`\n${results.map(([name, passed]) => `${name}: ${passed ? "passed" : "FAILED"}`).join("\n")}`);
  return results.every(([, passed]) => passed) ? 0 : 1;
}
