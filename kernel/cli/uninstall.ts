/** `gramian uninstall` */
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { findJupyter } from "./install/environment";
import { isOurs, removeIfEmpty, vacate } from "./install/owned-folder";
import { type PlaceOptions, chosenData, userData, withRemedy } from "./install/place";
import { EXTENSION_FOLDER, KERNEL_FOLDER } from "./install/registration";

function remove(folder: string): string {
  if (!isOurs(folder)) {
    return `Left ${folder}, which "gramian install" did not make. If pip did, run "pip uninstall gramian".`;
  }
  try {
    vacate(folder);
  } catch (error) {
    throw withRemedy(error, "run this as the user who installed it");
  }
  if (existsSync(folder)) return `Removed our files from ${folder}, and left the others.`;
  removeIfEmpty(dirname(folder));
  return `Removed ${folder}`;
}

/** With no option, removes our files from every folder that Jupyter reads. */
export function uninstall(options: PlaceOptions): void {
  const jupyter = findJupyter(options.prefix);
  const chosen = chosenData(options, jupyter);
  const places = chosen === undefined ? new Set([...(jupyter?.searchPath ?? []), userData(jupyter)]) : [chosen];
  const folders = [...places].flatMap((data) => [join(data, KERNEL_FOLDER), join(data, EXTENSION_FOLDER)]);
  if (!folders.some(existsSync)) console.log(`Nothing to remove: Gramian is not in ${[...places].join(", ")}.`);
  for (const folder of folders) if (existsSync(folder)) console.log(remove(folder));
}
