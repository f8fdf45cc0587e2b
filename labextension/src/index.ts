import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { editorPlugin } from "./editor/plugin";
import { gridPlugin } from "./grid/plugin";

const plugins: JupyterFrontEndPlugin<void>[] = [gridPlugin, editorPlugin];

export default plugins;
