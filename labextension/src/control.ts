import { type Kernel, KernelMessage } from "@jupyterlab/services";
import { WIRE_VERSION } from "../../wire/version";

export interface ControlReply<Content> {
  readonly content: Content;
  readonly buffers: readonly Uint8Array[];
}

const MUTE_MS = 3000;
/** The connections on which the control channel has been seen to work. */
const answered = new WeakSet<Kernel.IKernelConnection>();
const probed = new WeakSet<Kernel.IKernelConnection>();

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
 * Gives `undefined` if the kernel is not Gramian, in which case nothing is sent, or if it ends before it replies.
 */
export async function requestControl<Content>(
  kernel: MaybeKernel,
  type: string,
  content: object,
): Promise<ControlReply<Content> | undefined> {
  if (!(await isGramian(kernel)) || !isAlive(kernel)) return undefined;
  const future = send(kernel, type, { ...content, version: WIRE_VERSION });
  const watch = answered.has(kernel) ? undefined : setTimeout(() => reconnectIfMute(kernel), MUTE_MS);
  return new Promise((resolve) => {
    // These requests publish no status, so the future never finishes by itself.
    future.onReply = (reply): void => {
      answered.add(kernel);
      resolve({ content: reply.content as Content, buffers: (reply.buffers ?? []).map(toBytes) });
      future.dispose();
    };
    future.done.catch(() => resolve(undefined)).finally(() => clearTimeout(watch));
  });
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
  return isAlive(kernel) && kernel.connectionStatus === "connected" && !answered.has(kernel);
}

function isAlive(kernel: MaybeKernel): kernel is Kernel.IKernelConnection {
  return !!kernel && !kernel.isDisposed && kernel.status !== "dead";
}

function toBytes(buffer: ArrayBuffer | ArrayBufferView): Uint8Array {
  return ArrayBuffer.isView(buffer)
    ? new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength)
    : new Uint8Array(buffer);
}
