import type { ISessionContext } from "@jupyterlab/apputils";
import { type Cell, isCodeCellModel } from "@jupyterlab/cells";
import type { ConsolePanel } from "@jupyterlab/console";
import type { NotebookPanel } from "@jupyterlab/notebook";

/** A notebook or a console, as far as checking goes. */
export interface Surface {
  readonly sessionContext: ISessionContext;
  /** The code cells, in order. */
  cells(): Cell[];
  /** Whether a cell is checked, and counts for those below it. */
  isChecked(cell: Cell): boolean;
  /** Calls `listener` when cells come, go or move, until the signals of `receiver` are cleared. */
  onRearranged(listener: () => void, receiver: object): void;
}

function isCode(cell: Cell | null): cell is Cell {
  return !!cell && !cell.isDisposed && isCodeCellModel(cell.model);
}

export function notebookSurface({ content, context }: NotebookPanel): Surface {
  return {
    sessionContext: context.sessionContext,
    cells: () => content.widgets.filter(isCode),
    isChecked: () => true,
    onRearranged: (listener, receiver) => context.model.cells.changed.connect(listener, receiver),
  };
}

/** What a console has finished running is known to the kernel, so only the prompt and what is queued are checked. */
export function consoleSurface({ console, sessionContext }: ConsolePanel): Surface {
  return {
    sessionContext,
    cells: () => [...console.cells, console.promptCell].filter(isCode),
    isChecked: (cell) =>
      cell === console.promptCell || (isCodeCellModel(cell.model) && cell.model.executionState === "running"),
    onRearranged(listener, receiver): void {
      console.promptCellCreated.connect(listener, receiver);
      console.cells.changed.connect(listener, receiver);
    },
  };
}
