import { isCodeCellModel } from "@jupyterlab/cells";
import type { INotebookTracker, NotebookPanel } from "@jupyterlab/notebook";
import { KernelMessage } from "@jupyterlab/services";

/** The id that the kernel gives each output of `interact`, in its metadata too: a stage's id, a slash and a number. */
function displayIdIn(metadata: Readonly<Record<string, unknown>>): string | undefined {
  const id = (metadata.gramian as { display?: unknown } | undefined)?.display;
  return typeof id === "string" ? id : undefined;
}

/**
 * JupyterLab applies an update only to the outputs of cells that this page has run, so after a reload a slider would
 * move and change nothing. This finds the others by the id in their metadata.
 */
function followOrphans({ context }: NotebookPanel): void {
  const { sessionContext, model } = context;
  const own = new Set<string>();
  sessionContext.iopubMessage.connect((_, message) => {
    if (!KernelMessage.isUpdateDisplayDataMsg(message) && !KernelMessage.isDisplayDataMsg(message)) return;
    const { data, metadata } = message.content;
    const id = displayIdIn(metadata);
    if (id === undefined) return;
    const stage = id.slice(0, id.indexOf("/") + 1);
    if (
      KernelMessage.isDisplayDataMsg(message) &&
      message.parent_header.session === sessionContext.session?.kernel?.clientId
    ) {
      return void own.add(id);
    }
    if (own.has(id)) return;
    for (const { outputs } of [...model.cells].filter(isCodeCellModel)) {
      const ids = Array.from({ length: outputs.length }, (_, k) => displayIdIn(outputs.get(k).metadata));
      const output = { output_type: "display_data", data, metadata };
      if (ids.includes(id)) outputs.set(ids.indexOf(id), output);
      else if (ids.some((other) => other?.startsWith(stage))) outputs.add(output);
    }
  });
}

/** Keeps the output of `interact` following its controls in every notebook, whichever page ran the cell. */
export function followSliders(notebooks: INotebookTracker): void {
  const followed = new WeakSet<object>();
  notebooks.widgetAdded.connect((_, panel) => {
    // Several views may share one document.
    if (!followed.has(panel.context)) followOrphans(panel);
    followed.add(panel.context);
  });
}
