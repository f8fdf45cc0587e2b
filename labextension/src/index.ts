import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { gridPlugin } from "./grid/plugin";

const plugins: JupyterFrontEndPlugin<void>[] = [gridPlugin];

export default plugins;
