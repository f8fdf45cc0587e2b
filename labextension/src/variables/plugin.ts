import { ILayoutRestorer, type JupyterFrontEnd, type JupyterFrontEndPlugin } from "@jupyterlab/application";
import { ICommandPalette, type ISessionContext } from "@jupyterlab/apputils";
import { IConsoleTracker } from "@jupyterlab/console";
import { INotebookTracker } from "@jupyterlab/notebook";
import { ISettingRegistry } from "@jupyterlab/settingregistry";
import { spreadsheetIcon } from "@jupyterlab/ui-components";
import { UUID } from "@lumino/coreutils";
import type { Widget } from "@lumino/widgets";
import type { ValuePath } from "../../../wire/variables";
import { LiveSettings } from "../grid/settings";
import { variablesIcon } from "./icon";
import { keyOf } from "./listing";
import { VariablesPanel } from "./panel";
import { Subject } from "./subject";
import { VariableTab } from "./tab";

const PLUGIN_ID = "gramian-labextension:variables";
const GRID_PLUGIN_ID = "gramian-labextension:grid";
const PANEL_ID = "gramian-variables";
const SHOW_COMMAND = "gramian:show-variables";

export const variablesPlugin: JupyterFrontEndPlugin<void> = {
  id: PLUGIN_ID,
  description: "Lists the variables of the current notebook or console, and opens them as grids.",
  autoStart: true,
  optional: [INotebookTracker, IConsoleTracker, ISettingRegistry, ICommandPalette, ILayoutRestorer],
  activate(
    app: JupyterFrontEnd,
    notebooks: INotebookTracker | null,
    consoles: IConsoleTracker | null,
    registry: ISettingRegistry | null,
    palette: ICommandPalette | null,
    restorer: ILayoutRestorer | null,
  ): void {
    const { shell, commands } = app;
    const subjects = new Map<Widget, Subject>();
    const tabs = new Set<VariableTab>();
    const gridSettings = new LiveSettings();
    const panel = new VariablesPanel(open);
    let followed: Widget | undefined;

    function open(subject: Subject, path: ValuePath): void {
      const known = [...tabs].find((tab) => tab.subject === subject && keyOf(tab.path) === keyOf(path));
      if (known) return shell.activateById(known.id);
      const neighbour = [...tabs].at(-1);
      const tab = new VariableTab(subject, path, gridSettings);
      tab.id = `gramian-variable-${UUID.uuid4()}`;
      tab.title.icon = spreadsheetIcon;
      tabs.add(tab);
      tab.disposed.connect(() => tabs.delete(tab));
      // Notebook 7 has room for one document, and a row of tabs below it.
      if (!("mode" in shell)) shell.add(tab, "down");
      else shell.add(tab, "main", neighbour ? { ref: neighbour.id } : { mode: "split-bottom", ref: followed?.id });
      shell.activateById(tab.id);
    }

    function follow(widget: Widget | null | undefined): void {
      if (!widget || !subjects.has(widget)) return;
      followed = widget;
      panel.follow(subjects.get(widget));
    }

    function add(widget: Widget & { readonly sessionContext: ISessionContext }): void {
      const subject = new Subject(widget.sessionContext);
      subjects.set(widget, subject);
      if (!followed || shell.currentWidget === widget) follow(widget);
      widget.disposed.connect(() => {
        for (const tab of tabs) if (tab.subject === subject) tab.dispose();
        subjects.delete(widget);
        if (followed === widget) panel.follow((followed = undefined));
        subject.dispose();
      });
    }

    panel.id = PANEL_ID;
    Object.assign(panel.title, { icon: variablesIcon, caption: "Variables" });
    shell.add(panel, "right", { rank: 150 });
    restorer?.add(panel, PANEL_ID);
    commands.addCommand(SHOW_COMMAND, {
      label: "Variables",
      caption: "Show the variables of the current notebook or console",
      describedBy: { args: { type: "object", properties: {} } },
      execute(): void {
        // The same keys lead back to the document.
        if (followed && panel.node.contains(document.activeElement)) return shell.activateById(followed.id);
        shell.activateById(PANEL_ID);
        panel.activate();
      },
    });
    palette?.addItem({ command: SHOW_COMMAND, category: "Gramian" });
    notebooks?.widgetAdded.connect((_, widget) => add(widget));
    consoles?.widgetAdded.connect((_, widget) => add(widget));
    shell.currentChanged?.connect((_, { newValue }) => follow(newValue));
    registry?.load(GRID_PLUGIN_ID).then((stored) => {
      gridSettings.update(stored.composite);
      stored.changed.connect(() => gridSettings.update(stored.composite));
    }, console.error);
  },
};
