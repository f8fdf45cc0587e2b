/** A real JupyterLab server on loopback, with a token, that keeps all its files in a scratch folder. */
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PYTHON, isolatedJupyter, jupyterEnvironment, removeFolder, scratchFolder } from "./python";

export interface Server {
  /** Ends in a slash. */
  url: string;
  token: string;
  /** All that the server and its kernels have printed. */
  log(): string;
  /** Calls the REST API, as in `request("api/kernels")`. Throws unless the call succeeds. */
  request(path: string, init?: RequestInit): Promise<Response>;
  stop(): Promise<void>;
}

export interface Lab extends Server {
  /** The folder that the file browser shows, and that kernels start in. */
  folder: string;
  /** Ends every session, and so every kernel. */
  shutDownKernels(): Promise<void>;
}

export interface LabOptions {
  /** Set to false to leave out the Gramian extension. */
  extension?: boolean;
  /** Starts an installation other than this checkout's, which must find the kernel and the extension by itself. */
  command?: string[];
  args?: string[];
  env?: NodeJS.ProcessEnv;
  /** User settings by plugin, as in `{ "@jupyterlab/apputils-extension:themes": { theme: "JupyterLab Dark" } }`. */
  settings?: Record<string, object>;
}

// Long enough for `npm start` to install everything first. A server that fails is noticed at once.
const START_LIMIT_MS = 900_000;
const STOP_LIMIT_MS = 20_000;
const QUIET_SETTINGS = {
  "@jupyterlab/apputils-extension:notification": { fetchNews: "false", checkForUpdates: false },
  "@jupyterlab/docmanager-extension:plugin": { autosave: false },
};

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/** Starts a Jupyter server of any kind on a free port, and waits until it answers. */
export async function startServer(
  commandFor: (port: number, token: string) => string[],
  options: { cwd: string; env: NodeJS.ProcessEnv },
): Promise<Server> {
  const port = await freePort();
  const token = randomBytes(24).toString("hex");
  const url = `http://127.0.0.1:${port}/`;
  const [program, ...args] = commandFor(port, token);
  const child = spawn(program, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  let running = true;
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (log += chunk));
  const ended = once(child, "exit")
    .catch((error) => (log += error.message))
    .finally(() => (running = false));
  const terminate = () => child.kill();
  process.once("exit", terminate);

  async function request(path: string, init?: RequestInit): Promise<Response> {
    const response = await fetch(url + path, { ...init, headers: { Authorization: `token ${token}` } });
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
    return response;
  }

  async function stop(): Promise<void> {
    process.off("exit", terminate);
    terminate();
    const deadline = setTimeout(() => child.kill("SIGKILL"), STOP_LIMIT_MS);
    await ended;
    clearTimeout(deadline);
  }

  const deadline = Date.now() + START_LIMIT_MS;
  while (!(await request("api/kernelspecs").catch(() => undefined))) {
    if (!running || Date.now() > deadline) {
      await stop();
      // Another process may take the port before the server binds it.
      if (log.includes(`port ${port} is already in use`)) return startServer(commandFor, options);
      throw new Error(`The server did not start:\n${log}`);
    }
    await sleep(250);
  }
  return { url, token, log: () => log, request, stop };
}

function writeSettings(folder: string, settings: Record<string, object>): void {
  for (const [plugin, values] of Object.entries(settings)) {
    const file = join(folder, `${plugin.replace(":", "/")}.jupyterlab-settings`);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, JSON.stringify(values));
  }
}

/** Starts JupyterLab with the kernel and the extension that are in dist/. */
export async function startLab(options: LabOptions = {}): Promise<Lab> {
  const home = scratchFolder();
  const folder = join(home, "notebooks");
  mkdirSync(folder);
  const base = options.command ? { ...process.env, ...isolatedJupyter(home) } : jupyterEnvironment(home, options);
  const env = { ...base, ...options.env };
  writeSettings(env.JUPYTERLAB_SETTINGS_DIR!, { ...QUIET_SETTINGS, ...options.settings });

  const commandFor = (port: number, token: string) => [
    ...(options.command ?? [PYTHON, "-m", "jupyterlab"]),
    "--no-browser",
    "--allow-root",
    "--ip=127.0.0.1",
    `--port=${port}`,
    "--ServerApp.port_retries=0",
    `--IdentityProvider.token=${token}`,
    "--LabApp.expose_app_in_browser=True",
    "--JupyterNotebookApp.expose_app_in_browser=True",
    // Each of these would call a host on the internet.
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
    ...(options.args ?? []),
  ];
  const server = await startServer(commandFor, { cwd: folder, env }).catch((error) => {
    removeFolder(home);
    throw error;
  });

  return {
    ...server,
    folder,
    async shutDownKernels() {
      const sessions = (await (await server.request("api/sessions")).json()) as { id: string }[];
      await Promise.all(sessions.map(({ id }) => server.request(`api/sessions/${id}`, { method: "DELETE" })));
    },
    async stop() {
      await server.stop();
      removeFolder(home);
    },
  };
}
