import { type Kernel, KernelMessage } from "@jupyterlab/services";
import { Signal } from "@lumino/signaling";
import type { ReplyPart } from "../../wire/delivery";
import { PING_REQUEST } from "../../wire/editor";
import { fromBase64 } from "../../wire/sheet/codec";
import { WIRE_VERSION } from "../../wire/version";

export interface ControlReply<Content> {
  readonly content: Content;
  readonly buffers: readonly Uint8Array[];
}

const MUTE_MS = 3000;
/** How long a ping may go unanswered, and how long any other request. */
const LIMIT_MS = { ping: 3000, request: 60_000 };
/** The connections on which the control channel has been seen to work. */
const answered = new WeakSet<Kernel.IKernelConnection>();
const probed = new WeakSet<Kernel.IKernelConnection>();
/** The connections on which our own requests have been seen to get through, or are being tried. */
const pinged = new WeakSet<Kernel.IKernelConnection>();
/** The connections whose server passes on none of our requests. */
const blocked = new WeakSet<Kernel.IKernelConnection>();
/** For each connection, a way to give up each request that it is waiting for. */
const waiting = new WeakMap<Kernel.IKernelConnection, Set<() => void>>();

/** Tells of a request that was given up: all of a connection's are "blocked", or one is "late". */
export const unanswered = new Signal<object, "blocked" | "late">({});

type MaybeKernel = Kernel.IKernelConnection | null | undefined;

/**
 * Whether `kernel` is Gramian. Under any name but the usual one it has to say so itself, which it cannot do while it is
 * starting, nor while it runs a cell from before the page was loaded.
 */
export async function isGramian(kernel: MaybeKernel): Promise<boolean> {
  return isAlive(kernel) && (kernel.name === "gramian" || (await kernel.info).implementation === "gramian");
}

/**
 * Sends one of our requests on the control channel, with the wire version added, and gives the reply.
 * Gives `undefined` if the kernel is not Gramian, in which case nothing is sent, or if no reply comes. The user is
 * told of that, unless the request is `quiet`.
 */
export async function requestControl<Content>(
  kernel: MaybeKernel,
  type: string,
  content: object,
  { quiet = false } = {},
): Promise<ControlReply<Content> | undefined> {
  if (!(await isGramian(kernel)) || !isAlive(kernel) || blocked.has(kernel)) return undefined;
  const future = send(kernel, type, { ...content, version: WIRE_VERSION, relayed: mayBeRelayed(kernel) });
  const assemble = assembler();
  const pending = waiting.get(kernel) ?? new Set();
  waiting.set(kernel, pending);
  return new Promise((resolve) => {
    const finish = (reply?: ControlReply<Content>): void => {
      if (!pending.delete(finish)) return;
      clearTimeout(watch);
      clearTimeout(limit);
      resolve(reply);
      // These requests publish no status, so the future never finishes by itself.
      future.dispose();
    };
    const watch = setTimeout(() => {
      reconnectIfMute(kernel);
      ping(kernel);
    }, MUTE_MS);
    const limit = setTimeout(() => {
      if (isConnected(kernel) && !quiet) unanswered.emit("late");
      finish();
    }, LIMIT_MS.request);
    pending.add(finish);
    future.onReply = (reply): void => {
      answered.add(kernel);
      pinged.add(kernel);
      const whole = assemble({ content: reply.content, buffers: (reply.buffers ?? []).map(toBytes) });
      if (whole) finish(whole as ControlReply<Content>);
    };
    future.done.catch(() => finish());
  });
}

/** A server that relays to a gateway never agrees to Jupyter's binary protocol. */
function mayBeRelayed(kernel: Kernel.IKernelConnection): boolean {
  return !(kernel as unknown as { _ws?: WebSocket | null })._ws?.protocol;
}

/** Gives a reply as it is, or once all its parts have come. */
function assembler(): (reply: ControlReply<object>) => ControlReply<object> | undefined {
  let bytes: Uint8Array | undefined;
  let filled = 0;
  return (reply) => {
    const { status, lengths, offset, base64 } = reply.content as ReplyPart;
    if (status !== "part") return reply;
    const whole = (bytes ??= new Uint8Array(lengths.reduce((total, length) => total + length, 0)));
    const part = fromBase64(base64);
    whole.set(part, offset);
    if ((filled += part.length) < whole.length) return undefined;
    let end = 0;
    const [json, ...buffers] = lengths.map((length) => whole.slice(end, (end += length)));
    return { content: JSON.parse(new TextDecoder().decode(json)) as object, buffers };
  };
}

/** Tells a slow kernel from a server that passes on Jupyter's own messages but drops ours. */
function ping(kernel: Kernel.IKernelConnection): void {
  if (pinged.has(kernel) || !isConnected(kernel)) return;
  pinged.add(kernel);
  const [ours, theirs] = [send(kernel, PING_REQUEST, {}), send(kernel, "kernel_info_request", {})];
  // The kernel answers the two in order, so the second reply without the first means that the first was dropped.
  let outcome: "passed" | "dropped" | undefined;
  ours.onReply = (): void => void (outcome = "passed");
  theirs.onReply = (): void => void (outcome ??= "dropped");
  setTimeout(() => {
    for (const future of [ours, theirs]) future.dispose();
    if (outcome === undefined) pinged.delete(kernel);
    if (outcome !== "dropped") return;
    blocked.add(kernel);
    unanswered.emit("blocked");
    for (const giveUp of waiting.get(kernel) ?? []) giveUp();
  }, LIMIT_MS.ping);
}

function send(kernel: Kernel.IKernelConnection, type: string, content: object): Kernel.IControlFuture {
  // The library's types know only the standard messages.
  const message = KernelMessage.createMessage({
    msgType: type,
    channel: "control",
    session: kernel.clientId,
    username: kernel.username,
    content,
  } as unknown as KernelMessage.IOptions<KernelMessage.IDebugRequestMsg>);
  return kernel.sendControlMessage(message, true);
}

/**
 * Behind a gateway, a new connection now and then opens but brings no replies. A kernel that is only slow still
 * answers `kernel_info` at once; if it does not, the connection is made afresh.
 */
function reconnectIfMute(kernel: Kernel.IKernelConnection): void {
  if (probed.has(kernel) || !isMute(kernel)) return;
  probed.add(kernel);
  const probe = send(kernel, "kernel_info_request", {});
  probe.onReply = (): void => void answered.add(kernel);
  setTimeout(() => {
    probe.dispose();
    probed.delete(kernel);
    // A failure shows in the connection's status.
    if (isMute(kernel)) kernel.reconnect().catch(() => undefined);
  }, MUTE_MS);
}

function isMute(kernel: Kernel.IKernelConnection): boolean {
  return isConnected(kernel) && !answered.has(kernel);
}

function isConnected(kernel: Kernel.IKernelConnection): boolean {
  return isAlive(kernel) && kernel.connectionStatus === "connected";
}

function isAlive(kernel: MaybeKernel): kernel is Kernel.IKernelConnection {
  return !!kernel && !kernel.isDisposed && kernel.status !== "dead";
}

function toBytes(buffer: ArrayBuffer | ArrayBufferView): Uint8Array {
  return ArrayBuffer.isView(buffer)
    ? new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength)
    : new Uint8Array(buffer);
}
