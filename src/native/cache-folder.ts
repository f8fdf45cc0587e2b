import { os, paths, process } from "../platform";

/** Where compiled code is kept between runs: `GRAMIAN_CACHE`, or else a folder in the user's own cache. */
export function cacheFolder(): string {
  const { GRAMIAN_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = paths.join(os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return paths.resolve(GRAMIAN_CACHE || paths.join(XDG_CACHE_HOME || LOCALAPPDATA || usual, "gramian"));
}
