import { type Kernel, KernelMessage } from "@jupyterlab/services";
import { WIRE_VERSION } from "../../wire/version";

export interface ControlReply<Content> {
  readonly content: Content;
  readonly buffers: readonly Uint8Array[];
}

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
  // The library's types know only the standard messages.
  const message = KernelMessage.createMessage({
    msgType: type,
    channel: "control",
    session: kernel.clientId,
    username: kernel.username,
    content: { ...content, version: WIRE_VERSION },
  } as unknown as KernelMessage.IOptions<KernelMessage.IDebugRequestMsg>);
  const future = kernel.sendControlMessage(message, true);
  return new Promise((resolve) => {
    // These requests publish no status, so the future never finishes by itself.
    future.onReply = (reply): void => {
      resolve({ content: reply.content as Content, buffers: (reply.buffers ?? []).map(toBytes) });
      future.dispose();
    };
    future.done.catch(() => resolve(undefined));
  });
}

function isAlive(kernel: MaybeKernel): kernel is Kernel.IKernelConnection {
  return !!kernel && !kernel.isDisposed && kernel.status !== "dead";
}

function toBytes(buffer: ArrayBuffer | ArrayBufferView): Uint8Array {
  return ArrayBuffer.isView(buffer)
    ? new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength)
    : new Uint8Array(buffer);
}
