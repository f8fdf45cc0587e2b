import { createHash, randomUUID } from "node:crypto";
import {
  accessSync,
  constants,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { cacheFolder } from "../../native/cache-folder";

const digestOf = (content: string | Buffer): string => createHash("sha256").update(content).digest("hex").slice(0, 40);

/** What is loaded from the folder runs as the user, so nobody else may write to it. */
function claim(folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const path of [folder, join(folder, "..")]) {
    const { uid, mode } = statSync(path);
    if (uid !== process.getuid?.() || (mode & 0o022) !== 0) throw new Error("other users can write to it");
  }
  accessSync(folder, constants.W_OK);
}

/**
 * Compiled libraries on disk. A library is named after the digest of its content, and a small file named after the
 * digest of its recipe points to it. Both appear by renaming, so processes can fill the cache at once, and the digest
 * is checked before loading, since a damaged library would crash the process.
 */
export class LibraryCache {
  folder: string = join(cacheFolder(), "loops");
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
      const digest = readFileSync(join(this.folder, pointer), "utf8");
      const path = join(this.folder, `${digest}.so`);
      if (/^[0-9a-f]+$/.test(digest) && digestOf(readFileSync(path)) === digest) return path;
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
      const digest = digestOf(readFileSync(draft));
      const path = join(this.folder, `${digest}.so`);
      renameSync(draft, path);
      writeFileSync(draft, digest);
      renameSync(draft, join(this.folder, pointer));
      return path;
    } finally {
      rmSync(draft, { force: true });
    }
  }

  /** Creating the file first shows whether the folder is still there and takes writes. */
  private newDraft(): string {
    const create = (): string => {
      const draft = join(this.folder, `${randomUUID()}.tmp`);
      writeFileSync(draft, "0");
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
    const folder = (this.folder = mkdtempSync(join(tmpdir(), "gramian-loops-")));
    process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  }
}
