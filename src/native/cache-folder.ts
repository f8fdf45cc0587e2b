import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** Where compiled code is kept between runs: `GRAMIAN_CACHE`, or else a folder in the user's own cache. */
export function cacheFolder(): string {
  const { GRAMIAN_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return resolve(GRAMIAN_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || usual, "gramian"));
}
