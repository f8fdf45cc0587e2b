import type { EditorCell, RunTimeFault } from "../../../wire/editor";

interface Entry {
  /** The id of the cell that ran. */
  readonly origin: string;
  /** The id of the cell that holds the place: an earlier one, if the failure was in a function that it declares. */
  readonly holder: string;
  readonly fault: RunTimeFault;
}

/** The text as an editor holds it, in which each line break counts as one character. */
export function editorText(source: string): string {
  return source.replace(/\r\n?/g, "\n");
}

/** The places where cells failed while running. Each lasts until its cell is edited or the failed run is repeated. */
export class Faults {
  private entries: Entry[] = [];

  /** Does nothing if no cell holds the failed code any longer. */
  add(reported: RunTimeFault, origin: string, cells: readonly EditorCell[]): void {
    const offset = (raw: number): number => editorText(reported.code.slice(0, raw)).length;
    const code = editorText(reported.code);
    const fault = { ...reported, code, start: offset(reported.start), end: offset(reported.end) };
    const holds = (cell: EditorCell): boolean => cell.code === code;
    const upToOrigin = cells.slice(0, cells.findIndex(({ id }) => id === origin) + 1);
    const holder = upToOrigin.findLast(holds) ?? cells.find(holds);
    if (holder) this.entries.push({ origin, holder: holder.id, fault });
  }

  /** Call when a cell is about to run. */
  forgetRunOf(id: string): void {
    this.entries = this.entries.filter(({ origin, holder }) => origin !== id && holder !== id);
  }

  /** Call when a cell's text has changed. */
  forgetEdited({ id, code }: EditorCell): void {
    this.entries = this.entries.filter(({ holder, fault }) => holder !== id || fault.code === code);
  }

  clear(): void {
    this.entries = [];
  }

  /** The faults to mark in a cell: the latest one at each place. */
  within({ id, code }: EditorCell): RunTimeFault[] {
    const held = this.entries.filter(({ holder, fault }) => holder === id && fault.code === code);
    return [...new Map(held.map(({ fault }) => [`${fault.start}-${fault.end}`, fault])).values()];
  }
}
