import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { ICommandPalette, showErrorMessage } from "@jupyterlab/apputils";
import { ILauncher } from "@jupyterlab/launcher";
import { notebookIcon } from "@jupyterlab/ui-components";
import { EXAMPLES_FOLDER } from "../../../wire/examples";
import { placeTour } from "./copy";

const OPEN_TOUR = "gramian:open-tour";

export const examplesPlugin: JupyterFrontEndPlugin<void> = {
  id: "gramian-labextension:examples",
  description: "Adds a card to the launcher that opens the tour.",
  autoStart: true,
  optional: [ILauncher, ICommandPalette],
  activate({ commands, serviceManager }: JupyterFrontEnd, launcher: ILauncher | null, palette: ICommandPalette | null) {
    commands.addCommand(OPEN_TOUR, {
      label: "Gramian Tour",
      caption: `Open the tour, and copy the worked examples to ${EXAMPLES_FOLDER}`,
      icon: notebookIcon,
      async execute({ cwd }) {
        try {
          const path = await placeTour(serviceManager.contents, typeof cwd === "string" ? cwd : "");
          return await commands.execute("docmanager:open", { path });
        } catch (error) {
          return showErrorMessage("Cannot copy the examples", error as Error);
        }
      },
    });
    launcher?.add({ command: OPEN_TOUR, category: "Other", rank: 0 });
    palette?.addItem({ command: OPEN_TOUR, category: "Gramian" });
  },
};
