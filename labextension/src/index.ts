import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { debuggerPlugin } from "./debugger";
import { deliveryPlugin } from "./delivery-plugin";
import { editorPlugin } from "./editor/plugin";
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
];

export default plugins;
