import { setTimeout as sleep } from "node:timers/promises";
import { capability, Router, XPublisher } from "zeromq";
import { Codec, type Incoming, type Outgoing } from "./codec";
import type { Channel, Connection } from "./connection";

export type RequestChannel = "shell" | "control" | "stdin";

/** How long the first request waits for its sender to subscribe, so that the sender misses no output. */
const SUBSCRIPTION_WAIT_MS = 300;

function encryptionOf({ curve }: Connection): object {
  if (!curve) return {};
  if (!capability.curve) throw new Error("Jupyter asks for encryption, but this build of ZeroMQ has no Curve.");
  return { curveServer: true, curvePublicKey: curve.publicKey, curveSecretKey: curve.secretKey };
}

/** The kernel's sockets. It deals in whole, verified messages, and knows nothing of their meaning. */
export class Transport {
  private readonly codec: Codec;
  private readonly sockets: Record<Channel, Router | XPublisher>;
  /** A socket takes one send at a time, so each has a chain of them. */
  private readonly sending = new Map<Channel, Promise<unknown>>();

  constructor(private readonly connection: Connection) {
    this.codec = new Codec(connection.key, connection.hash);
    // With any high-water mark, ZeroMQ drops what a slow client has not read.
    const ipv6 = connection.addresses.shell.startsWith("tcp://[");
    const options = { linger: 1000, sendHighWaterMark: 0, ipv6, ...encryptionOf(connection) };
    this.sockets = {
      shell: new Router({ ...options, handover: true }),
      control: new Router({ ...options, handover: true }),
      stdin: new Router({ ...options, handover: true, mandatory: true }),
      iopub: new XPublisher(options),
      hb: new Router(options),
    };
  }

  /** Binds every socket, then hands each good message to `receive`. */
  async listen(receive: (channel: RequestChannel, message: Incoming) => void): Promise<void> {
    for (const [channel, socket] of Object.entries(this.sockets)) {
      const address = this.connection.addresses[channel as Channel];
      await socket.bind(address).catch((error: Error) => {
        throw new Error(`cannot listen on ${address}: ${error.message}`, { cause: error });
      });
    }
    const subscribed = new Promise<void>((resolve) => void this.read("iopub", () => resolve()));
    let audience: Promise<void> | undefined;
    void this.read("hb", (frames) => this.sendFrames("hb", frames));
    for (const channel of ["shell", "control", "stdin"] as const) {
      void this.read(channel, async (frames) => {
        const message = this.codec.decode(frames);
        await (audience ??= Promise.race([subscribed, sleep(SUBSCRIPTION_WAIT_MS)]));
        receive(channel, message);
      });
    }
  }

  /** Sends to the client that sent `request`. Resolves to false if that client cannot be reached. */
  reply(channel: RequestChannel, request: Incoming, message: Outgoing): Promise<boolean> {
    return this.sendFrames(channel, this.codec.encode(request.identities, { ...message, parent: request.header }));
  }

  /** Sends to every client. */
  broadcast(message: Outgoing): void {
    void this.sendFrames("iopub", this.codec.encode([Buffer.from(message.type)], message));
  }

  /** Closes the sockets once everything queued has been sent. */
  async close(): Promise<void> {
    await Promise.all(this.sending.values());
    for (const socket of Object.values(this.sockets)) socket.close();
  }

  private sendFrames(channel: Channel, frames: Uint8Array[]): Promise<boolean> {
    const sent = (this.sending.get(channel) ?? Promise.resolve())
      .then(() => this.sockets[channel].send(frames))
      .then(
        () => true,
        () => false,
      );
    this.sending.set(channel, sent);
    return sent;
  }

  private async read(channel: Channel, handle: (frames: Buffer[]) => unknown): Promise<void> {
    const socket = this.sockets[channel];
    while (!socket.closed) {
      try {
        await handle(await socket.receive());
      } catch (error) {
        if (!socket.closed) console.error(`gramian: ignored a message on ${channel}: ${(error as Error).message}`);
      }
    }
  }
}
