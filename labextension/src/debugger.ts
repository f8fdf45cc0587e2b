import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { type Cell, isCodeCellModel } from "@jupyterlab/cells";
import { IConsoleTracker } from "@jupyterlab/console";
import { IDebugger, IDebuggerDisplayRegistry } from "@jupyterlab/debugger";
import { INotebookTracker } from "@jupyterlab/notebook";
import { CELL_PATH_START } from "../../wire/debugger";
import { isGramian } from "./control";

/** The debugger is JupyterLab's own. It has to be told what to call a cell, which it knows for ipykernel alone. */
export const debuggerPlugin: JupyterFrontEndPlugin<void> = {
  id: "gramian-labextension:debugger",
  description: "Calls cells by their numbers, and files by their names, in the debugger's call stack and breakpoints.",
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
    // After a reload JupyterLab finds the debugger on, but does not ask again which errors it can stop at.
    service.model.breakpoints.restored.connect(async () => {
      const { session } = service;
      if (!(await isGramian(session?.connection?.kernel)) || !session?.isStarted || session.capabilities) return;
      await session.start();
    });
    names?.register({
      canHandle: ({ path }) => /\.[cm]?[jt]s$/.test(path) && service.session?.connection?.kernel?.name === "gramian",
      getDisplayName: ({ path }) => path.split(/[/\\]/).at(-1)!,
    });
    // The later of two names wins.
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
