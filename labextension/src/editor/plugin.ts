import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { Notification } from "@jupyterlab/apputils";
import { IConsoleTracker } from "@jupyterlab/console";
import { INotebookTracker } from "@jupyterlab/notebook";
import { ISettingRegistry } from "@jupyterlab/settingregistry";
import type { Widget } from "@lumino/widgets";
import { unanswered } from "../control";
import { CheckedDocument, type EditorSettings } from "./document";
import { consoleSurface, notebookSurface, type Surface } from "./surfaces";

const PLUGIN_ID = "gramian-labextension:editor";
const DEFAULTS: EditorSettings = {
  underlines: true,
  hovers: true,
  shapeHints: true,
  membersAfterDot: true,
  signatureHelp: true,
};
/** The files that a cell can import. */
const MODULE_FILE = /\.([cm]?[jt]s|json)$/;
const NOTICES = {
  blocked:
    "This server does not pass on Gramian's messages, so there are no underlines, hints, Variables panel or large " +
    "grids. Cells run as usual. The server's allowed_message_types setting may be the cause.",
  late: "The Gramian kernel did not answer a request of the editor, a grid or the Variables panel. Cells run as usual.",
};

export const editorPlugin: JupyterFrontEndPlugin<void> = {
  id: PLUGIN_ID,
  description: "Underlines errors, and shows shapes, types and help, as cells are typed.",
  autoStart: true,
  optional: [INotebookTracker, IConsoleTracker, ISettingRegistry],
  activate(
    app: JupyterFrontEnd,
    notebooks: INotebookTracker | null,
    consoles: IConsoleTracker | null,
    registry: ISettingRegistry | null,
  ): void {
    const documents = new Set<CheckedDocument>();
    let settings = DEFAULTS;

    function add(panel: Widget, surface: Surface): void {
      const document = new CheckedDocument(surface, () => settings);
      documents.add(document);
      panel.disposed.connect(() => {
        documents.delete(document);
        document.dispose();
      });
    }

    function refresh(): void {
      for (const document of documents) document.refresh();
    }

    function applySettings({ composite }: ISettingRegistry.ISettings): void {
      settings = { ...DEFAULTS, ...composite };
      refresh();
    }

    const noticed = new Set<string>();
    unanswered.connect((_, reason) => {
      if (!noticed.has(reason)) Notification.warning(NOTICES[reason], { autoClose: false });
      noticed.add(reason);
    });
    notebooks?.widgetAdded.connect((_, panel) => add(panel, notebookSurface(panel)));
    consoles?.widgetAdded.connect((_, panel) => add(panel, consoleSurface(panel)));
    app.serviceManager.contents.fileChanged.connect((_, { oldValue, newValue }) => {
      if ([oldValue, newValue].some((file) => MODULE_FILE.test(file?.path ?? ""))) refresh();
    });
    registry?.load(PLUGIN_ID).then((stored) => {
      applySettings(stored);
      stored.changed.connect(applySettings);
    }, console.error);
  },
};
