/**
 * Loads TypeScript from V8's code cache, which saves compiling 9 MB of JavaScript at each launch. Import this before
 * anything that imports "typescript". Without a usable cache, the compiler loads as usual.
 */
import { createHash } from "node:crypto";
import fs from "node:fs";
import Module, { createRequire } from "node:module";
import path from "node:path";
import vm from "node:vm";
import { cacheFolder } from "../../../src/native/cache-folder";

const compilerPath = require.resolve("typescript");
let uncached: { script: vm.Script; cacheFile: string } | undefined;

function cacheFileFor(source: fs.Stats): string {
  const identity = [process.version, process.arch, source.size, source.mtimeMs].join();
  return path.join(cacheFolder(), `compiler-${digest(Buffer.from(identity)).toString("hex", 0, 8)}.bin`);
}

function digest(data: Buffer): Buffer {
  return createHash("sha1").update(data).digest();
}

/** V8 runs a cache without checking it, so take only one that is whole and that nobody else could have written. */
function readCache(cacheFile: string): Buffer | undefined {
  try {
    const { uid, mode } = fs.statSync(cacheFile);
    if (process.getuid && (uid !== process.getuid() || mode & 0o022)) return undefined;
    const stored = fs.readFileSync(cacheFile);
    const code = stored.subarray(0, -20);
    return digest(code).equals(stored.subarray(-20)) ? code : undefined;
  } catch {
    return undefined;
  }
}

function preload(): void {
  const cacheFile = cacheFileFor(fs.statSync(compilerPath));
  const cachedData = readCache(cacheFile);
  const script = new vm.Script(Module.wrap(fs.readFileSync(compilerPath, "utf8")), {
    filename: compilerPath,
    cachedData,
  });
  const compiler = Object.assign(new Module(compilerPath), { filename: compilerPath, loaded: true });
  const run = script.runInThisContext() as (...parameters: unknown[]) => void;
  run(compiler.exports, createRequire(compilerPath), compiler, compilerPath, path.dirname(compilerPath));
  require.cache[compilerPath] = compiler;
  if (!cachedData || script.cachedDataRejected) uncached = { script, cacheFile };
}

/** Writes the cache if there was none. Call it after a first check, so that it holds the functions a check runs. */
export function saveCodeCache(): void {
  if (!uncached) return;
  const { script, cacheFile } = uncached;
  uncached = undefined;
  const draft = `${cacheFile}.${process.pid}`;
  try {
    fs.mkdirSync(path.dirname(cacheFile), { recursive: true, mode: 0o700 });
    const code = script.createCachedData();
    fs.writeFileSync(draft, Buffer.concat([code, digest(code)]), { mode: 0o600 });
    fs.renameSync(draft, cacheFile);
  } catch {
    // The next launch is a little slower, and nothing else.
  }
}

if (!require.cache[compilerPath]) preload();
