import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeEach } from "vitest";
import { ParseError } from "../../../src";
import { setReporter } from "../../../src/files/reporter";
import { removeFolder, scratchFolder } from "../../support/python";

/** A folder for one test file, and what readers report during each test. */
export function useScratch() {
  const folder = scratchFolder();
  const warnings: string[] = [];
  const progress: (number | "finished")[] = [];
  afterAll(() => removeFolder(folder));
  beforeEach(() => {
    warnings.length = progress.length = 0;
    setReporter({
      warn: (text) => warnings.push(text),
      begin: (_, total) => ({
        advance: (done) => progress.push(done / total),
        finish: () => progress.push("finished"),
      }),
    });
  });
  const path = (name: string) => join(folder, name);
  const save = (content: string | Uint8Array, name = "data.txt") => {
    // Some file systems wait for the disk when a file is overwritten.
    rmSync(path(name), { force: true });
    writeFileSync(path(name), content);
    return path(name);
  };
  return { folder, warnings, progress, path, save };
}

export function parseErrorOf(read: () => unknown): ParseError {
  try {
    read();
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
  throw new Error("The file was read without an error.");
}
