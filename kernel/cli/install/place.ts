/** Turns --user, --sys-prefix and --prefix into one of Jupyter's data folders. */
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { type JupyterEnvironment, jupyterNotFound } from "./environment";

export interface PlaceOptions {
  user?: boolean;
  sysPrefix?: boolean;
  prefix?: string;
}

/** Jupyter's own answer where it can be asked, and otherwise its documented default. */
export function userData(jupyter: JupyterEnvironment | undefined): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (jupyter) return jupyter.userData;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (process.platform === "win32" && APPDATA) return join(APPDATA, "jupyter");
  return join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
}

/** The data folder that the options name, if they name one. */
export function chosenData(options: PlaceOptions, jupyter: JupyterEnvironment | undefined): string | undefined {
  if (options.prefix === "") throw new Error("--prefix needs a folder.");
  if (options.prefix !== undefined) return resolve(options.prefix, "share", "jupyter");
  if (options.user) return userData(jupyter);
  if (!options.sysPrefix) return undefined;
  if (!jupyter) throw jupyterNotFound();
  return jupyter.environmentData;
}

/** Gives a refusal by the file system its remedy. Any other error stays as it is. */
export function withRemedy(error: unknown, remedy: string): unknown {
  const { code, path } = error as NodeJS.ErrnoException;
  const refused = code !== undefined && ["EACCES", "EPERM", "EROFS", "ENOTDIR", "EEXIST"].includes(code);
  return refused ? new Error(`Cannot write to ${path} (${code}): ${remedy}.`) : error;
}
