import type { Command } from "commander";

/** How long ZeroMQ has to deliver the last messages. */
const EXIT_DEADLINE_MS = 2000;

export function addKernelCommand(program: Command): void {
  program
    .command("kernel")
    .description("Start the kernel. Jupyter runs this for you.")
    .argument("<connection-file>", "the JSON file in which Jupyter names the ports and the key")
    // Some clients, such as `jupyter run`, add their own arguments to every kernel's command line.
    .allowUnknownOption()
    .allowExcessArguments()
    .action(async (connectionFile: string) => {
      // An interrupt that comes while the kernel is still loading must not end it.
      process.on("SIGINT", () => {});
      const { serve } = require("../jupyter/serve") as typeof import("../jupyter/serve");
      process.exitCode = await serve(connectionFile);
      setTimeout(() => process.exit(), EXIT_DEADLINE_MS).unref();
    });
}
