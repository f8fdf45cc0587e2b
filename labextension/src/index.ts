import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { debuggerPlugin } from "./debugger";
import { deliveryPlugin } from "./delivery-plugin";
import { editorPlugin } from "./editor/plugin";
import { examplesPlugin } from "./examples/plugin";
import { gridPlugin } from "./grid/plugin";
import { highlightingPlugin } from "./highlighting";
import { picturePlugin } from "./pictures";
import { variablesPlugin } from "./variables/plugin";

const plugins: JupyterFrontEndPlugin<void>[] = [
  deliveryPlugin,
  gridPlugin,
  editorPlugin,
  highlightingPlugin,
  picturePlugin,
  variablesPlugin,
  debuggerPlugin,
  examplesPlugin,
];

export default plugins;
