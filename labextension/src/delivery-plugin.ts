import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { type ISessionContext, Notification } from "@jupyterlab/apputils";
import { IConsoleTracker } from "@jupyterlab/console";
import { INotebookTracker } from "@jupyterlab/notebook";
import { watchDelivery } from "./delivery";

const LOST =
  "The connection to the Gramian kernel loses messages, so cells marked [*] may not have run. Reload the page.";

export const deliveryPlugin: JupyterFrontEndPlugin<void> = {
  id: "gramian-labextension:delivery",
  description: "Sends a cell again if its connection lost it.",
  autoStart: true,
  optional: [INotebookTracker, IConsoleTracker],
  activate(_: JupyterFrontEnd, notebooks: INotebookTracker | null, consoles: IConsoleTracker | null): void {
    function follow(context: ISessionContext): void {
      const watch = (): void => {
        const kernel = context.session?.kernel;
        if (kernel) watchDelivery(kernel, () => void Notification.error(LOST, { autoClose: false }));
      };
      context.kernelChanged.connect(watch);
      watch();
    }
    notebooks?.widgetAdded.connect((_, panel) => follow(panel.sessionContext));
    consoles?.widgetAdded.connect((_, panel) => follow(panel.sessionContext));
  },
};
