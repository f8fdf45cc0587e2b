import { readFileSync } from "node:fs";

/** A source file's text. As in `tsc`, a byte-order mark may announce UTF-16, which is what Windows PowerShell writes. */
export function readSourceText(path: string): string {
  const bytes = readFileSync(path);
  const mark = bytes.toString("hex", 0, 2);
  return new TextDecoder(mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8").decode(bytes);
}
