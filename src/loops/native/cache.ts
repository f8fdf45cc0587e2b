import { cacheFolder } from "../../native/cache-folder";
import { Buffer, crypto, fs, os, paths, process } from "../../platform";

const digestOf = (content: string | Buffer): string =>
  crypto.createHash("sha256").update(content).digest("hex").slice(0, 40);

/** What is loaded from the folder runs as the user, so nobody else may write to it. */
function claim(folder: string): void {
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const path of [folder, paths.join(folder, "..")]) {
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
  folder: string = paths.join(cacheFolder(), "loops");
  /** Why the usual folder is not in use, or what was wrong in it. */
  remark: string | undefined;

  constructor() {
    try {
      claim(this.folder);
    } catch (error) {
      this.useTemporaryFolder(error);
    }
  }

  /** The path of the library for `recipe`. If there is none, `build` writes it to the path that it is given. */
  obtain(recipe: string, build: (output: string) => void): string {
    const pointer = `${digestOf(recipe)}.ref`;
    return this.find(pointer) ?? this.add(pointer, build);
  }

  private find(pointer: string): string | undefined {
    try {
      const digest = fs.readFileSync(paths.join(this.folder, pointer), "utf8");
      const path = paths.join(this.folder, `${digest}.so`);
      if (/^[0-9a-f]+$/.test(digest) && digestOf(fs.readFileSync(path)) === digest) return path;
      this.remark ??= "a damaged file in the cache was rebuilt";
    } catch {
      // Not built yet.
    }
    return undefined;
  }

  private add(pointer: string, build: (output: string) => void): string {
    const draft = this.newDraft();
    try {
      build(draft);
      const digest = digestOf(fs.readFileSync(draft));
      const path = paths.join(this.folder, `${digest}.so`);
      fs.renameSync(draft, path);
      fs.writeFileSync(draft, digest);
      fs.renameSync(draft, paths.join(this.folder, pointer));
      return path;
    } finally {
      fs.rmSync(draft, { force: true });
    }
  }

  /** Creating the file first shows whether the folder is still there and takes writes. */
  private newDraft(): string {
    const create = (): string => {
      const draft = paths.join(this.folder, `${crypto.randomUUID()}.tmp`);
      fs.writeFileSync(draft, "0");
      return draft;
    };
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
    process.once("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
  }
}
