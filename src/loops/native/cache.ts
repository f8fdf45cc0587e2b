import { cacheFolder } from "../../native/cache-folder";
import { Buffer, crypto, fs, os, paths, process } from "../../platform";

const digestOf = (content: string | Buffer): string =>
  crypto.createHash("sha256").update(content).digest("hex").slice(0, 40);

export const usualFolder = (): string => paths.join(cacheFolder(), "loops");

const extension = (): string => (process.platform === "win32" ? ".dll" : ".so");
const isWhole = (path: string, digest: string): boolean =>
  fs.existsSync(path) && digestOf(fs.readFileSync(path)) === digest;

/** What is loaded from the folder runs as the user, so nobody else may write to it. */
function claim(folder: string): void {
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  // Windows has no such modes; there the user's own folders are private.
  for (const path of process.platform === "win32" ? [] : [folder, paths.join(folder, "..")]) {
    const { uid, mode } = fs.statSync(path);
    if (uid !== process.getuid?.() || (mode & 0o022) !== 0) throw new Error("other users can write to it");
  }
  fs.accessSync(folder, fs.constants.W_OK);
}

/**
 * Compiled libraries on disk. A library is named after the digest of its content, and a small file named after the
 * digest of its recipe points to it. Both appear by renaming, so processes can fill the cache at once, and the digest
 * is checked before loading, since a damaged library would crash the process.
 */
export class LibraryCache {
  folder: string = usualFolder();
  /** Why the usual folder is not in use, or what was wrong in it. */
  remark: string | undefined;

  constructor() {
    try {
      claim(this.folder);
    } catch (error) {
      this.useTemporaryFolder(error);
    }
  }

  /** The paths of the libraries for `recipes`. `build` writes those that are missing, each to the path at its position. */
  obtain(recipes: readonly string[], build: (outputs: readonly (string | undefined)[]) => void): string[] {
    const pointers = recipes.map((recipe) => `${digestOf(recipe)}.ref`);
    const found = pointers.map((pointer) => this.find(pointer));
    if (found.every((path) => path !== undefined)) return found;
    const drafts = this.newDrafts();
    try {
      const draftOf = (k: number): string => paths.join(drafts, `library${k}${extension()}`);
      build(found.map((path, k) => (path ? undefined : draftOf(k))));
      return found.map((path, k) => path ?? this.add(pointers[k], draftOf(k)));
    } finally {
      fs.rmSync(drafts, { recursive: true, force: true });
    }
  }

  private find(pointer: string): string | undefined {
    try {
      const digest = fs.readFileSync(paths.join(this.folder, pointer), "utf8");
      const path = paths.join(this.folder, digest + extension());
      if (/^[0-9a-f]+$/.test(digest) && isWhole(path, digest)) return path;
      this.remark ??= "a damaged file in the cache was rebuilt";
    } catch {
      // Not built yet.
    }
    return undefined;
  }

  private add(pointer: string, draft: string): string {
    const digest = digestOf(fs.readFileSync(draft));
    const path = paths.join(this.folder, digest + extension());
    // Windows would refuse to replace a library that another process has loaded.
    if (!isWhole(path, digest)) fs.renameSync(draft, path);
    fs.writeFileSync(draft, digest);
    fs.renameSync(draft, paths.join(this.folder, pointer));
    return path;
  }

  /** Making the folder also shows whether the cache is still there and takes writes. */
  private newDrafts(): string {
    const create = (): string => fs.mkdtempSync(paths.join(this.folder, "drafts-"));
    try {
      return create();
    } catch (error) {
      this.useTemporaryFolder(error);
      return create();
    }
  }

  private useTemporaryFolder(cause: unknown): void {
    const { code, message } = cause as NodeJS.ErrnoException;
    this.remark = `the cache ${this.folder} is not used (${code ?? message}), so each process compiles afresh`;
    const folder = (this.folder = fs.mkdtempSync(paths.join(os.tmpdir(), "gramian-loops-")));
    process.once("exit", () => {
      try {
        fs.rmSync(folder, { recursive: true, force: true });
      } catch {
        // Windows keeps the libraries that are loaded.
      }
    });
  }
}
