import { Buffer, crypto, fs, paths, zlib } from "../../platform";
import { withCleanup } from "./cleanup";
import { expandHome } from "./source";

const TEXT_CHUNK = 2 ** 18;

/**
 * Writes the chunks to a file beside `path`, which takes its place only once it is complete. Whatever fails, an
 * existing file stays whole.
 */
export function writeWhole(path: string, chunks: Iterable<Uint8Array>): void {
  try {
    const place = expandHome(path);
    const existing = fs.statSync(place, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      throw new Error(`Cannot write ${path}: it is ${existing.isDirectory() ? "a folder" : "a pipe or device"}.`);
    }
    // Renaming would replace a read-only file, and a link instead of what it points to.
    if (existing) fs.accessSync(place, fs.constants.W_OK);
    const target = existing ? fs.realpathSync(place) : paths.resolve(place);
    const draft = paths.join(paths.dirname(target), `.gramian-${crypto.randomBytes(6).toString("hex")}.tmp`);
    const discard = (): void => fs.rmSync(draft, { force: true });
    withCleanup(discard, () => {
      const descriptor = fs.openSync(draft, "wx", existing?.mode);
      const close = (): void => fs.closeSync(descriptor);
      withCleanup(close, () => {
        if (existing) fs.fchmodSync(descriptor, existing.mode & 0o777);
        for (const chunk of chunks) fs.writeFileSync(descriptor, chunk);
        fs.fsyncSync(descriptor);
      });
      fs.renameSync(draft, target);
    });
  } catch (error) {
    throw inUsersTerms(error, path);
  }
}

/** Like `writeWhole`, for UTF-8 text. A path that ends in .gz is compressed. */
export function writeText(path: string, pieces: Iterable<string>): void {
  // A gzip file may consist of several members, one after another.
  const encode = (text: string): Uint8Array => (/\.gz$/i.test(path) ? zlib.gzipSync(text) : Buffer.from(text));
  function* chunks(): Generator<Uint8Array> {
    let text = "";
    for (const piece of pieces) {
      text += piece;
      if (text.length < TEXT_CHUNK) continue;
      yield encode(text);
      text = "";
    }
    yield encode(text);
  }
  writeWhole(path, chunks());
}

/** A system error would name the draft, which the user has never heard of. */
function inUsersTerms(error: unknown, path: string): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return error;
  const reason =
    code === "ENOENT" ? `the folder ${paths.dirname(path)} does not exist` : /: ([^,]*)/.exec(message)?.[1];
  return Object.assign(new Error(`Cannot write ${path}: ${reason ?? message} (${code}).`), { code });
}
