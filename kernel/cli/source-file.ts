import { extname, resolve } from "node:path";
import { readSourceText } from "../common/source-text";

export interface NotebookCell {
  /** Its place among the notebook's code cells, from 1, which is its prompt number after "Run All". */
  readonly number: number;
  readonly code: string;
  /** Whether it is tagged `raises-exception`. */
  readonly mayFail: boolean;
}

export type SourceFile = { readonly path: string } & (
  { readonly kind: "script"; readonly code: string } | { readonly kind: "notebook"; readonly cells: NotebookCell[] }
);

interface SavedNotebook {
  readonly nbformat?: unknown;
  readonly metadata?: { readonly kernelspec?: { readonly language?: unknown } };
  readonly cells?: unknown;
}

interface SavedCell {
  readonly cell_type?: unknown;
  readonly source?: unknown;
  readonly metadata?: { readonly tags?: unknown };
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** Reads a `.ts` file or a notebook. Throws an error that names the file and what is wrong with it. */
export function readSourceFile(file: string): SourceFile {
  const path = resolve(file);
  try {
    const text = readSourceText(path);
    const extension = extname(path).toLowerCase();
    if (extension === ".ipynb") return { kind: "notebook", path, cells: parseNotebook(text) };
    if ([".ts", ".mts", ".cts"].includes(extension)) return { kind: "script", path, code: text };
    throw new Error("it is neither a .ts file nor an .ipynb notebook");
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    const reason = error instanceof SyntaxError ? `it is not valid JSON (${message})` : (REASONS[code] ?? message);
    throw new Error(`cannot read ${file}: ${reason}.`, { cause: error });
  }
}

function parseNotebook(text: string): NotebookCell[] {
  const notebook = JSON.parse(text) as SavedNotebook | null;
  if (typeof notebook?.nbformat === "number" && notebook.nbformat !== 4) {
    throw new Error(`it is in notebook format ${notebook.nbformat}, and only format 4 is supported`);
  }
  if (!Array.isArray(notebook?.cells)) throw new Error('it is not a notebook, since it has no list of "cells"');
  const language = notebook.metadata?.kernelspec?.language;
  if (typeof language === "string" && !/^(type|java)script$/i.test(language)) {
    throw new Error(`its language is ${language}, not TypeScript`);
  }

  const cells: NotebookCell[] = [];
  for (const [index, cell] of (notebook.cells as (SavedCell | null)[]).entries()) {
    if (typeof cell?.cell_type !== "string") throw new Error(`cell ${index + 1} has no "cell_type"`);
    if (cell.cell_type !== "code") continue;
    const lines = [cell.source].flat();
    if (!lines.every((line) => typeof line === "string"))
      throw new Error(`cell ${index + 1} has no text as its "source"`);
    const tags = [cell.metadata?.tags].flat();
    const code = lines.join("");
    if (code.trim() === "" || tags.includes("skip-execution")) continue;
    cells.push({ number: cells.length + 1, code, mayFail: tags.includes("raises-exception") });
  }
  return cells;
}
