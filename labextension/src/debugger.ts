import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { type Cell, isCodeCellModel } from "@jupyterlab/cells";
import { IConsoleTracker } from "@jupyterlab/console";
import { IDebugger, IDebuggerDisplayRegistry } from "@jupyterlab/debugger";
import { INotebookTracker } from "@jupyterlab/notebook";
import { CELL_PATH_START } from "../../wire/debugger";

/** The debugger is JupyterLab's own. It only has to be told what to call a cell, which it knows for ipykernel alone. */
export const debuggerPlugin: JupyterFrontEndPlugin<void> = {
  id: "gramian-labextension:debugger",
  description: "Calls cells by their numbers in the debugger's call stack and breakpoints.",
  autoStart: true,
  optional: [IDebugger, IDebuggerDisplayRegistry, INotebookTracker, IConsoleTracker],
  activate(
    _app,
    service: IDebugger | null,
    names: IDebuggerDisplayRegistry | null,
    notebooks: INotebookTracker | null,
    consoles: IConsoleTracker | null,
  ): void {
    if (!service) return;
    names?.register({
      canHandle: ({ path }) => path?.startsWith(CELL_PATH_START) === true,
      getDisplayName({ path }): string {
        const cells: Cell[] = [];
        const isDebugged = (other: string): boolean => other === service.session?.connection?.path;
        notebooks?.forEach((panel) => isDebugged(panel.sessionContext.path) && cells.push(...panel.content.widgets));
        consoles?.forEach((panel) => isDebugged(panel.sessionContext.path) && cells.push(...panel.console.cells));
        const models = cells.map(({ model }) => model).filter(isCodeCellModel);
        const model = models.find(({ sharedModel }) => service.getCodeId(sharedModel.getSource()) === path);
        if (!model) return "Edited cell";
        return `Cell [${model.executionState === "running" ? "*" : (model.executionCount ?? " ")}]`;
      },
    });
  },
};
