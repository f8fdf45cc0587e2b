import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { editorPlugin } from "./editor/plugin";
import { gridPlugin } from "./grid/plugin";
import { picturePlugin } from "./pictures";

const plugins: JupyterFrontEndPlugin<void>[] = [gridPlugin, editorPlugin, picturePlugin];

export default plugins;
