import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { debuggerPlugin } from "./debugger";
import { editorPlugin } from "./editor/plugin";
import { gridPlugin } from "./grid/plugin";
import { picturePlugin } from "./pictures";
import { variablesPlugin } from "./variables/plugin";

const plugins: JupyterFrontEndPlugin<void>[] = [
  gridPlugin,
  editorPlugin,
  picturePlugin,
  variablesPlugin,
  debuggerPlugin,
];

export default plugins;
