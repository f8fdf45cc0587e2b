import { type Buffer, zlib } from "../../platform";
import { fileError, MAX_DEFLATE_RATIO, type Source } from "./source";

const BASE_BYTES = 2 ** 30;
const BYTES_PER_FILE_BYTE = 16;
/** About what a small matrix, a list or a record takes. */
const OBJECT_BYTES = 256;
/** Objects live on the JavaScript heap, and running out of that ends the process instead of throwing. */
const MAX_OBJECTS = 2 ** 22;

/** The memory that reading one file may take: 1 GiB, and 16 times the file's size. Each claim is made before its use. */
export class Budget {
  readonly file: string;
  private readonly limit: number;
  private spent = 0;
  private objects = 0;

  constructor({ file, size }: Source) {
    this.file = file;
    this.limit = BASE_BYTES + BYTES_PER_FILE_BYTE * size;
  }

  spend(bytes: number): void {
    this.spent += bytes;
    if (this.spent <= this.limit) return;
    throw fileError(
      this.file,
      `would expand to more than ${Math.floor(this.limit / 2 ** 20)} MiB, the limit for a file of its size. ` +
        "If it really holds so much, save it without compression.",
    );
  }

  spendObjects(count: number): void {
    this.objects += count;
    if (this.objects > MAX_OBJECTS) {
      throw fileError(this.file, `holds more than the limit of ${MAX_OBJECTS} separate matrices, texts and cells.`);
    }
    this.spend(count * OBJECT_BYTES);
  }
}

/** Unpacks data that claims to give exactly `size` bytes. No more than that is ever held. */
export function inflateExactly(file: string, packed: Buffer, size: number, wrapper: "zlib" | "none"): Buffer {
  let problem = "its size is not the one that it states";
  try {
    if (size <= MAX_DEFLATE_RATIO * packed.length) {
      const inflate = wrapper === "zlib" ? zlib.inflateSync : zlib.inflateRawSync;
      // One chunk for the whole saves a copy.
      const content = inflate(packed, { maxOutputLength: Math.max(size, 1), chunkSize: size + 64 });
      if (content.length === size) return content;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== "ERR_BUFFER_TOO_LARGE") problem = message;
  }
  throw fileError(file, `is damaged: a compressed part cannot be unpacked (${problem}).`);
}
