/** `gramian install` */
import { join, resolve } from "node:path";
import { fastPathAdvice } from "./install/advice";
import { type JupyterEnvironment, findJupyter, jupyterNotFound, labProblem } from "./install/environment";
import { type PlaceOptions, chosenData, withRemedy } from "./install/place";
import { EXTENSION_FOLDER, KERNEL_FOLDER, kernelHome, register } from "./install/registration";

function defaultData(jupyter: JupyterEnvironment | undefined): string {
  if (!jupyter) throw jupyterNotFound();
  return jupyter.isPrivate ? jupyter.environmentData : jupyter.userData;
}

/** Says why Jupyter would not use what is in `data`, if it would not. */
function visibilityProblem(data: string, jupyter: JupyterEnvironment): string | undefined {
  if (!jupyter.searchPath.some((folder) => resolve(folder) === resolve(data))) {
    return `Jupyter does not look in ${data}: add it to JUPYTER_PATH.`;
  }
  const winner = kernelHome(jupyter.searchPath) ?? data;
  return resolve(winner) === resolve(data)
    ? undefined
    : `Jupyter will use the kernel in ${join(winner, KERNEL_FOLDER)} instead of this one, until that is removed.`;
}

export function install(options: PlaceOptions): void {
  const jupyter = findJupyter(options.prefix);
  const data = chosenData(options, jupyter) ?? defaultData(jupyter);
  const python = jupyter?.python ?? process.env.GRAMIAN_PYTHON;
  try {
    register(data, python);
  } catch (error) {
    throw withRemedy(error, "choose another place with --user or --prefix");
  }
  console.log(`Installed the kernel in ${join(data, KERNEL_FOLDER)}`);
  console.log(`Installed the extension in ${join(data, EXTENSION_FOLDER)}`);
  const problems = jupyter ? [visibilityProblem(data, jupyter), labProblem(jupyter)] : [jupyterNotFound().message];
  for (const note of [...problems, ...fastPathAdvice(python)]) if (note) console.log(`Note: ${note}`);
  console.log('Start JupyterLab with "gramian lab" or "jupyter lab".');
}
