/** The arguments of the commands that connect Gramian to a Jupyter installation. */
import { type Command, Option } from "commander";
import type { PlaceOptions } from "./install/place";

const WHICH_JUPYTER = `
Jupyter is the one on PATH. To use another, set GRAMIAN_PYTHON to its Python.`;

function withPlaceOptions(command: Command): Command {
  return command
    .addOption(new Option("--user", "for this user, in every environment").conflicts(["sysPrefix", "prefix"]))
    .addOption(new Option("--sys-prefix", "in Jupyter's own Python environment").conflicts("prefix"))
    .option("--prefix <dir>", "in <dir>/share/jupyter");
}

export function addJupyterCommands(program: Command): void {
  program
    .command("lab")
    .description("Start JupyterLab with the kernel and the extension.")
    .argument("[path]", "a notebook or folder to open")
    .argument("[jupyter-options...]", "passed on to JupyterLab, such as --no-browser or --port=8899")
    .allowUnknownOption()
    .addHelpText("after", WHICH_JUPYTER)
    .action(async (_path, _rest, _options, command: Command) => {
      process.exitCode = await (require("./lab") as typeof import("./lab")).lab(command.args);
    });

  withPlaceOptions(program.command("install"))
    .description("Register the kernel and the extension with JupyterLab.")
    .addHelpText(
      "after",
      `\nThe default is --sys-prefix in a virtual or conda environment, and --user elsewhere.${WHICH_JUPYTER}`,
    )
    .action((options: PlaceOptions) => (require("./install") as typeof import("./install")).install(options));

  withPlaceOptions(program.command("uninstall"))
    .description('Remove what "gramian install" put in place, and nothing else.')
    .addHelpText("after", `\nThe default is every folder that Jupyter reads.${WHICH_JUPYTER}`)
    .action((options: PlaceOptions) => (require("./uninstall") as typeof import("./uninstall")).uninstall(options));
}
