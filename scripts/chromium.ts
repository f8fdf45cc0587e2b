import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const USUAL_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];

/** The browser for tests: GRAMIAN_CHROMIUM, one that is installed, or on Linux the one in @sparticuz/chromium. */
export async function findChromium(): Promise<string> {
  if (process.env.GRAMIAN_CHROMIUM) return process.env.GRAMIAN_CHROMIUM;
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => COMMANDS.map((c) => join(folder, c)));
  const installed = [...onPath, ...USUAL_PLACES].find((path) => existsSync(path));
  if (installed) return installed;
  if (process.platform !== "linux" || process.arch !== "x64") {
    throw new Error("The browser tests need Chrome or Chromium: install one, or set GRAMIAN_CHROMIUM to its path.");
  }
  return (require("@sparticuz/chromium") as { executablePath(): Promise<string> }).executablePath();
}
