#!/usr/bin/env node
import { Command } from "commander";
import { addJupyterCommands } from "./jupyter-commands";

const { version } = require("../../../package.json") as { version: string };

const program = new Command("gramian")
  .description("A TypeScript kernel for Jupyter in which matrices are first-class.")
  .version(version)
  .showHelpAfterError("(add --help for usage)")
  .enablePositionalOptions();

addJupyterCommands(program);

// Each command is loaded when it is used, so that none pays for another's dependencies.

program.parseAsync().catch((error: unknown) => {
  console.error(`gramian: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(2);
});
