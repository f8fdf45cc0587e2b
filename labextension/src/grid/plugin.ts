import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { IConsoleTracker } from "@jupyterlab/console";
import { INotebookTracker } from "@jupyterlab/notebook";
import { IRenderMimeRegistry } from "@jupyterlab/rendermime";
import { ISettingRegistry } from "@jupyterlab/settingregistry";
import { GRID_MIME_TYPE, LIST_MIME_TYPE } from "../../../wire/grid";
import { hosts } from "./hosts";
import { GridRenderer } from "./renderer";
import { LiveSettings } from "./settings";

const PLUGIN_ID = "gramian-labextension:grid";
/** Ahead of HTML, whose rank is 50. */
const RANK = 40;

export const gridPlugin: JupyterFrontEndPlugin<void> = {
  id: PLUGIN_ID,
  description: "Shows matrices, vectors and tables as grids.",
  autoStart: true,
  requires: [IRenderMimeRegistry],
  optional: [INotebookTracker, IConsoleTracker, ISettingRegistry],
  activate(
    _app,
    rendermime: IRenderMimeRegistry,
    notebooks: INotebookTracker | null,
    consoles: IConsoleTracker | null,
    registry: ISettingRegistry | null,
  ): void {
    const settings = new LiveSettings();
    if (registry) followSettings(registry, settings).catch(console.error);
    notebooks?.widgetAdded.connect((_, panel) => hosts.addNotebook(panel));
    consoles?.widgetAdded.connect((_, panel) => hosts.addConsole(panel));
    rendermime.addFactory(
      {
        // A grid puts nothing from its output into the page except as text, so untrusted notebooks may show it.
        safe: true,
        mimeTypes: [GRID_MIME_TYPE, LIST_MIME_TYPE],
        createRenderer: ({ resolver }) => new GridRenderer(settings, () => hosts.find(resolver)),
      },
      RANK,
    );
  },
};

async function followSettings(registry: ISettingRegistry, settings: LiveSettings): Promise<void> {
  const stored = await registry.load(PLUGIN_ID);
  settings.update(stored.composite);
  stored.changed.connect(() => settings.update(stored.composite));
}
