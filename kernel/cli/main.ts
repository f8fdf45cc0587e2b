#!/usr/bin/env node
import { Command } from "commander";
import { addCheckCommand } from "./check";
import { addExamplesCommand } from "./examples";
import { addJupyterCommands } from "./jupyter-commands";
import { addKernelCommand } from "./kernel";
import { addRunCommand } from "./run";

const { version } = require("gramian/package.json") as { version: string };

const program = new Command("gramian")
  .description("A TypeScript kernel for Jupyter in which matrices are first-class.")
  .version(version)
  .showHelpAfterError("(add --help for usage)")
  // Status 1 is kept for errors in the user's code, so that CI can tell them from a mistyped command.
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .enablePositionalOptions();

// Each command loads what it needs when it is used, so that none pays for another's dependencies.
addJupyterCommands(program);
addExamplesCommand(program);
addRunCommand(program);
addCheckCommand(program);
addKernelCommand(program);

program.parseAsync().catch((error: unknown) => {
  console.error(`gramian: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(2);
});
