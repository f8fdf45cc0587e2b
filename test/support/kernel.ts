/** A real kernel, started from dist/ in a scratch folder, and a client that speaks to it over ZeroMQ. */
import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { createHmac, randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Dealer, Subscriber } from "zeromq";

export const CLI = resolve(__dirname, "../../dist/kernel/cli/main.js");

const CHANNELS = ["shell", "control", "stdin", "iopub", "hb"] as const;
const DELIMITER = "<IDS|MSG>";
// Tests start kernels side by side, which may be given the same free port. The benchmark uses what Jupyter does.
const DEFAULT_TRANSPORT = process.env.VITEST && process.platform !== "win32" ? "ipc" : "tcp";

type Channel = (typeof CHANNELS)[number];
type SendingChannel = "shell" | "control" | "stdin";

export interface Message {
  channel: Channel;
  type: string;
  header: any;
  parentId?: string;
  metadata: any;
  content: any;
  buffers: Buffer[];
}

/** All that one request caused, up to its reply and idle status. */
export interface Result {
  ok: boolean;
  reply: Message;
  iopub: Message[];
  stdout: string;
  stderr: string;
  /** The plain text of the `execute_result`. */
  text?: string;
  /** The MIME bundles of the displays and the result, in order. */
  displays: Record<string, any>[];
  error?: { ename: string; evalue: string; traceback: string[] };
}

export interface KernelOptions {
  env?: NodeJS.ProcessEnv;
  /** The working folder. The default is a scratch folder, which `stop` removes. */
  cwd?: string;
  key?: string;
  transport?: "tcp" | "ipc";
  /** Arguments for Node that go before the kernel's own command line. */
  launcher?: string[];
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Starts a kernel, and waits until it answers. */
export async function startKernel(options: KernelOptions = {}): Promise<TestKernel> {
  for (let attempt = 1; ; attempt++) {
    const kernel = new TestKernel(await freePorts(CHANNELS.length), options);
    try {
      await kernel.ready();
      return kernel;
    } catch (error) {
      await kernel.stop();
      // Another process may take a free port before the kernel has bound it.
      if (attempt === 3 || !kernel.log.includes("cannot listen")) throw error;
    }
  }
}

export class TestKernel {
  readonly process: ChildProcess;
  readonly folder: string;
  readonly addresses: Record<Channel, string>;
  /** The kernel's exit status, or the signal that ended it. */
  readonly exited: Promise<number | string>;
  /** What the kernel wrote to its own standard error. */
  log = "";
  private readonly scratch = realpathSync(mkdtempSync(join(tmpdir(), "gramian-")));
  private readonly key: string;
  private readonly session = randomUUID();
  private readonly sockets: Record<SendingChannel, Dealer> & { iopub: Subscriber };
  private readonly received = new Map<string | undefined, Message[]>();
  private readonly changes = new EventEmitter().setMaxListeners(0);
  private sending: Promise<unknown> = Promise.resolve();
  private gone = false;

  constructor(
    ports: number[],
    { env, cwd, key = randomUUID(), transport = DEFAULT_TRANSPORT, launcher = [] }: KernelOptions,
  ) {
    this.key = key;
    this.folder = cwd ?? this.scratch;
    const ip = transport === "tcp" ? "127.0.0.1" : join(this.scratch, "socket");
    const connection: Record<string, unknown> = { ip, transport, key, signature_scheme: "hmac-sha256" };
    this.addresses = {} as Record<Channel, string>;
    for (const [i, channel] of CHANNELS.entries()) {
      connection[`${channel}_port`] = ports[i];
      this.addresses[channel] = `${transport}://${ip}${transport === "tcp" ? ":" : "-"}${ports[i]}`;
    }
    const file = join(this.scratch, "connection.json");
    writeFileSync(file, JSON.stringify(connection));
    // In a process group of its own, as Jupyter starts it.
    this.process = spawn(process.execPath, [...launcher, CLI, "kernel", file], {
      cwd: this.folder,
      env: { ...process.env, ...env },
      stdio: ["ignore", "ignore", "pipe"],
      detached: true,
    });
    this.process.stderr!.on("data", (text) => {
      this.log += text;
      this.changes.emit("change");
    });
    this.exited = once(this.process, "exit").then(([code, signal]) => code ?? signal);
    void this.exited.then(() => {
      // Its last messages may still be on their way.
      setTimeout(() => {
        this.gone = true;
        this.changes.emit("change");
      }, 15_000).unref();
    });

    const settings = { linger: 0, reconnectInterval: 10, receiveHighWaterMark: 0 };
    const dealer = () => new Dealer({ ...settings, routingId: this.session, sendHighWaterMark: 0 });
    this.sockets = { shell: dealer(), control: dealer(), stdin: dealer(), iopub: new Subscriber(settings) };
    this.sockets.iopub.subscribe();
    for (const [channel, socket] of Object.entries(this.sockets)) {
      socket.connect(this.addresses[channel as Channel]);
      void this.read(channel as Channel, socket);
    }
  }

  async ready(): Promise<void> {
    for (;;) {
      const id = this.send("shell", "kernel_info_request");
      await this.next(id, "kernel_info_reply");
      if (this.messagesOf(id).some((message) => message.channel === "iopub")) return;
    }
  }

  /** Runs a cell to its end. `fields` are further fields of the request. */
  run(code: string, fields: object = {}): Promise<Result> {
    return this.result(this.execute(code, fields));
  }

  /** Runs a cell that must succeed, and gives the plain text of its result, or else what it printed. */
  async evaluate(code: string): Promise<string> {
    const result = await this.run(code);
    if (!result.ok) throw new Error(`The cell failed:\n${result.error?.traceback.join("\n")}`);
    return result.text ?? result.stdout.trimEnd();
  }

  /** Starts a cell, and gives the request's id. */
  execute(code: string, fields: object = {}): string {
    return this.send("shell", "execute_request", { code, silent: false, allow_stdin: false, ...fields });
  }

  /** Sends a request, and gives its reply. */
  request(channel: "shell" | "control", type: string, content: object = {}): Promise<Message> {
    return this.next(this.send(channel, type, content), type.replace(/_request$/, "_reply"));
  }

  async interrupt(): Promise<void> {
    await this.request("control", "interrupt_request");
  }

  /** Waits until the kernel has all that was sent on shell. Even while busy, it logs a faulty message in its turn. */
  async shellHasArrived(): Promise<void> {
    const seen = this.log.length;
    this.sendFrames("shell", ["marker"]);
    while (!this.log.includes("ignored a message on shell", seen)) await once(this.changes, "change");
  }

  send(channel: SendingChannel, type: string, content: object = {}): string {
    const id = randomUUID();
    this.sendFrames(channel, this.frames(id, type, content));
    return id;
  }

  /** The signed frames of a message. A string as `content` is sent as it is. */
  frames(id: string, type: string, content: object | string, key = this.key): string[] {
    const header = { msg_id: id, msg_type: type, session: this.session, username: "test", version: "5.3" };
    const parts = [JSON.stringify(header), "{}", "{}", typeof content === "string" ? content : JSON.stringify(content)];
    return [DELIMITER, sign(key, parts), ...parts];
  }

  sendFrames(channel: SendingChannel, frames: (string | Buffer)[]): void {
    this.sending = this.sending.then(() => this.sockets[channel].send(frames));
  }

  /** What has come so far in answer to a request, on every channel. */
  messagesOf(id: string): Message[] {
    return this.received.get(id) ?? [];
  }

  /** Waits for the first answer to a request that has this type or passes this test. */
  async next(id: string, wanted: string | ((message: Message) => boolean)): Promise<Message> {
    const matches = typeof wanted === "string" ? (message: Message) => message.type === wanted : wanted;
    for (let seen = 0; ; await once(this.changes, "change")) {
      for (const messages = this.messagesOf(id); seen < messages.length; seen++) {
        if (matches(messages[seen])) return messages[seen];
      }
      if (this.gone) throw new Error(`The kernel has ended.\n${this.log}`);
    }
  }

  /** Waits for a shell request's reply and idle status. Its messages so far are then forgotten. */
  async result(id: string): Promise<Result> {
    const reply = await this.next(id, (message) => message.channel === "shell");
    await this.next(id, (message) => message.content.execution_state === "idle");
    const iopub = this.messagesOf(id).filter((message) => message.channel === "iopub");
    this.received.delete(id);
    const contents = (...types: string[]) => iopub.filter(({ type }) => types.includes(type)).map((m) => m.content);
    const stream = (name: string) =>
      contents("stream")
        .map((content) => (content.name === name ? content.text : ""))
        .join("");
    return {
      ok: reply.content.status === "ok",
      reply,
      iopub,
      stdout: stream("stdout"),
      stderr: stream("stderr"),
      text: contents("execute_result")[0]?.data["text/plain"],
      displays: contents("display_data", "execute_result").map((content) => content.data),
      error: contents("error")[0],
    };
  }

  /** Ends the kernel if it is still running, and cleans up. */
  async stop(): Promise<void> {
    this.process.kill("SIGTERM");
    await this.exited;
    for (const socket of Object.values(this.sockets)) socket.close();
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  private async read(channel: Channel, socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const [signature, ...rest] = frames.slice(frames.findIndex((frame) => frame.toString() === DELIMITER) + 1);
      const parts = rest.slice(0, 4).map(String);
      if (String(signature) !== sign(this.key, parts)) throw new Error("The kernel sent a wrong signature.");
      const [header, { msg_id: parentId }, metadata, content] = parts.map((part) => JSON.parse(part));
      const messages = this.messagesOf(parentId);
      messages.push({ channel, type: header.msg_type, header, parentId, metadata, content, buffers: rest.slice(4) });
      this.received.set(parentId, messages);
      this.changes.emit("change");
    }
  }
}

function sign(key: string, parts: string[]): string {
  return key === "" ? "" : createHmac("sha256", key).update(parts.join("")).digest("hex");
}

/** Whether a process is running. One that has ended but has not been collected by its parent is not. */
export function isRunning(pid: number): boolean {
  const { stdout } = spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" });
  return /^\s*[^Z\s]/.test(stdout);
}
