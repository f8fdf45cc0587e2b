import { Engine } from "../runtime/supervisor/engine";
import { readConnection } from "./connection";
import { choosePace } from "./pace";
import { watchParent } from "./parent";

/** Runs a kernel until it is told to stop, its parent ends or a cell exits. Gives the exit status. */
export async function serve(connectionFile: string): Promise<number> {
  const connection = readConnection(connectionFile);
  // A gateway passes on only the variables that start with KERNEL_.
  for (const [name, value] of Object.entries(process.env)) {
    if (name.startsWith("KERNEL_GRAMIAN_")) process.env[name.slice("KERNEL_".length)] = value;
  }
  // The checker and the runner take longest to start, so they start before ZeroMQ is even loaded.
  const engine = new Engine({ folder: process.cwd() });
  const { ReliableTransport } = require("./delivery") as typeof import("./delivery");
  const { Dispatcher } = require("./dispatcher") as typeof import("./dispatcher");
  const transport = new ReliableTransport(connection);

  let stop!: (status: number) => void;
  const stopped = new Promise<number>((resolve) => (stop = resolve));
  const dispatcher = new Dispatcher(engine, transport, choosePace(connectionFile, process.env), () => stop(0));
  process.on("SIGINT", () => dispatcher.interrupt());
  for (const signal of ["SIGTERM", "SIGHUP"]) process.on(signal, () => stop(0));
  // The log may be a pipe to a parent that has gone.
  process.stderr.on("error", () => {});
  watchParent(() => stop(0));
  void engine.exited.then(({ code }) => stop(code ?? 1));

  try {
    await transport.listen((channel, message) => dispatcher.receive(channel, message));
    dispatcher.publishStatus("starting");
    return await stopped;
  } finally {
    await dispatcher.close();
    await transport.close();
  }
}
