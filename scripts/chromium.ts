/** Finds a browser for the tests and the benchmark. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { ROOT } from "./setup/checkout";
import { makeIfStale } from "./setup/stale";

export interface Chromium {
  executablePath: string;
  env?: NodeJS.ProcessEnv;
}

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const USUAL_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];

/**
 * Unpacks the Chromium of @sparticuz/chromium with the libraries and the font that a bare Linux lacks. The package's
 * own code would unpack into the shared temporary folder, and leaves out the libraries except on AWS Lambda.
 */
async function unpackChromium(): Promise<Chromium> {
  const archives = join(ROOT, "node_modules", "@sparticuz", "chromium", "bin");
  const folder = join(ROOT, ".cache", "chromium");
  const executablePath = join(folder, "chromium");
  const unpacked = (name: string): Buffer => brotliDecompressSync(readFileSync(join(archives, `${name}.br`)));
  await makeIfStale({ stamp: join(folder, "stamp"), inputs: [archives], outputs: [] }, async () => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(executablePath, unpacked("chromium"), { mode: 0o755 });
    for (const name of ["al2023.tar", "swiftshader.tar", "fonts.tar"]) {
      execFileSync("tar", ["-xf", "-", "--no-same-owner"], { cwd: folder, input: unpacked(name) });
    }
    const fonts =
      '<dir>/usr/share/fonts</dir><dir prefix="relative">fonts</dir><cachedir prefix="xdg">fonts</cachedir>';
    writeFileSync(join(folder, "fonts.conf"), `<fontconfig>${fonts}</fontconfig>`);
  });
  const env = {
    ...process.env,
    LD_LIBRARY_PATH: join(folder, "lib"),
    FONTCONFIG_PATH: folder,
    XDG_CACHE_HOME: join(folder, "cache"),
  };
  return { executablePath, env };
}

/** The browser that GRAMIAN_CHROMIUM names, one that is installed, or on Linux the one in @sparticuz/chromium. */
export async function findChromium(): Promise<Chromium> {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => COMMANDS.map((c) => join(folder, c)));
  const executablePath = process.env.GRAMIAN_CHROMIUM || [...onPath, ...USUAL_PLACES].find(existsSync);
  if (executablePath) return { executablePath };
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new Error("The browser tests need Chrome or Chromium: install one, or set GRAMIAN_CHROMIUM to its path.");
  }
  return unpackChromium();
}
