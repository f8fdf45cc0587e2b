/** A folder that we fill, with a receipt inside it, so that we can later take away our files and no others. */
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, rmdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";

/** Contents by relative path, with forward slashes. */
export type Files = Map<string, Buffer | string>;

const RECEIPT = "gramian-receipt.json";
const RECEIPT_VERSION = 1;

interface Receipt {
  version: number;
  files: string[];
}

export function readFiles(folder: string, prefix: string = ""): Files {
  return new Map(
    readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) => {
      const path = prefix + entry.name;
      return entry.isDirectory() ? [...readFiles(folder, `${path}/`)] : [[path, readFileSync(join(folder, path))]];
    }),
  );
}

export function writeFiles(folder: string, files: Files): void {
  for (const [path, contents] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), contents);
  }
}

export function isOurs(folder: string): boolean {
  return existsSync(join(folder, RECEIPT));
}

function parseOrUndefined(text: string): Partial<Receipt> | undefined {
  try {
    return JSON.parse(text) as Partial<Receipt>;
  } catch {
    return undefined;
  }
}

/** The full paths of the files that the receipt lists. */
function listedFiles(folder: string): string[] {
  const file = join(folder, RECEIPT);
  const receipt = parseOrUndefined(readFileSync(file, "utf8"));
  const isInside = (path: unknown): boolean =>
    typeof path === "string" && resolve(folder, path).startsWith(resolve(folder) + sep);
  if (receipt?.version !== RECEIPT_VERSION || !Array.isArray(receipt.files) || !receipt.files.every(isInside)) {
    throw new Error(`${file} is damaged, or from a newer Gramian: remove its folder by hand.`);
  }
  return receipt.files.map((path) => resolve(folder, path));
}

export function removeIfEmpty(folder: string): boolean {
  const empty = existsSync(folder) && readdirSync(folder).length === 0;
  if (empty) rmdirSync(folder);
  return empty;
}

function removeListedFiles(folder: string): void {
  for (const file of listedFiles(folder)) {
    rmSync(file, { force: true });
    // The receipt is still there, so this stops at `folder`.
    for (let parent = dirname(file); removeIfEmpty(parent);) parent = dirname(parent);
  }
}

/** Throws if filling the folder would overwrite a file that is not ours. */
export function checkFillable(folder: string, files: Files): void {
  const ours = new Set(isOurs(folder) ? listedFiles(folder) : []);
  const inTheWay = [...files.keys()].map((path) => resolve(folder, path)).find((p) => existsSync(p) && !ours.has(p));
  if (inTheWay) {
    throw new Error(
      `${inTheWay} was not put there by "gramian install". If pip installed Gramian, it is registered already; otherwise move that folder away and try again.`,
    );
  }
}

/** Replaces our earlier files, if any. The receipt is written first, so an interrupted run can be undone or redone. */
export function fill(folder: string, files: Files): void {
  if (isOurs(folder)) removeListedFiles(folder);
  const receipt: Receipt = { version: RECEIPT_VERSION, files: [...files.keys()] };
  writeFiles(folder, new Map([[RECEIPT, JSON.stringify(receipt, null, 2)], ...files]));
}

/** Removes our files, and the folder too if nothing else is in it. */
export function vacate(folder: string): void {
  removeListedFiles(folder);
  rmSync(join(folder, RECEIPT));
  removeIfEmpty(folder);
}
