/**
 * Sees that no cell is lost on its way. Behind a gateway the browser connects twice under one name, and the kernel may
 * keep listening to the connection that was abandoned: the other then swallows what is sent on it, without an error.
 */
import type { Kernel, KernelMessage } from "@jupyterlab/services";
import { type Receipt, type ReceiptsReply, RECEIPTS_REQUEST } from "../../wire/delivery";
import { isGramian, requestControl } from "./control";

const PATIENCE_MS = 2000;
/** The kernel answers on the control channel at once, whatever it is running. */
const SILENCE_MS = 8000;
const MAX_RECONNECTIONS = 5;

interface Outstanding {
  readonly message: KernelMessage.IMessage;
  /** "held" is in JupyterLab's own queue. "done" has ended in the kernel, so its reply is due. */
  state: "held" | "sent" | "arrived" | "done";
  /** At how many checks in a row it was found to be stuck. The first may be a race. */
  strikes: number;
}

/** JupyterLab has no public way to send a request again and keep the future that waits for it. */
interface Resending {
  _sendMessage(message: KernelMessage.IMessage, queue: boolean): void;
}

const watched = new WeakSet<Kernel.IKernelConnection>();

/** Watches a connection for as long as it lives. `onLost` is called if requests still do not arrive after several tries. */
export function watchDelivery(kernel: Kernel.IKernelConnection, onLost: () => void): void {
  if (watched.has(kernel)) return;
  watched.add(kernel);
  const outstanding = new Map<string, Outstanding>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let reconnections = 0;
  /** Count the messages that came, and the sockets that were opened. */
  let [heard, sockets] = [0, 0];
  // Only Gramian is known not to run a request twice.
  let isOurs = false;
  void isGramian(kernel).then((answer) => (isOurs = answer));

  const schedule = (): void => void (timer ??= setTimeout(() => void check(), PATIENCE_MS));

  async function check(): Promise<void> {
    const due = [...outstanding].filter(([, { state }]) => state === "sent" || state === "done");
    const isWorthAsking = due.length > 0 && isOurs && kernel.connectionStatus === "connected";
    const [heardBefore, socket] = [heard, sockets];
    const reply = isWorthAsking
      ? await receiptsOf(
          kernel,
          due.map(([id]) => id),
        )
      : undefined;
    timer = undefined;
    if (due.length === 0 || kernel.isDisposed) return;
    schedule();
    if (socket !== sockets) return;
    due.forEach(([, request], k) => {
      if (reply === "silence") request.strikes += heard === heardBefore ? 2 : 0;
      else if (reply?.[k] === "pending") request.state = "arrived";
      else if (reply) request.strikes++;
    });
    if (![...outstanding.values()].some(({ strikes }) => strikes > 1)) return;
    for (const request of outstanding.values()) request.strikes = 0;
    // A failure shows in the connection's status.
    if (reconnections++ < MAX_RECONNECTIONS) return kernel.reconnect().catch(() => undefined);
    outstanding.clear();
    reconnections = 0;
    onLost();
  }

  kernel.anyMessage.connect((_, { msg, direction }) => {
    if (direction === "send") {
      if (msg.channel !== "shell" || !msg.header.msg_type.endsWith("_request")) return;
      const state = kernel.connectionStatus === "connected" ? "sent" : "held";
      if (isOurs || kernel.name === "gramian") outstanding.set(msg.header.msg_id, { message: msg, state, strikes: 0 });
      return schedule();
    }
    heard++;
    const id = (msg.parent_header as { msg_id?: string }).msg_id ?? "";
    const request = outstanding.get(id);
    if (!request) return;
    if (msg.channel === "shell") {
      outstanding.delete(id);
      reconnections = 0;
    } else if ((msg.content as { execution_state?: string }).execution_state === "idle") {
      request.state = "done";
      schedule();
    } else if (request.state !== "done") {
      Object.assign(request, { state: "arrived", strikes: 0 });
    }
  });

  kernel.connectionStatusChanged.connect((_, status) => {
    if (status !== "connected") return;
    sockets++;
    for (const request of outstanding.values()) {
      try {
        // The request for the kernel's info was made for this very connection, or is replaced by one that was.
        const isInfo = request.message.header.msg_type === "kernel_info_request";
        if (request.state === "sent" && !isInfo) (kernel as unknown as Resending)._sendMessage(request.message, false);
        if (isInfo && request !== [...outstanding.values()].at(-1)) outstanding.delete(request.message.header.msg_id);
      } catch {
        // The kernel is restarting. If the request is still wanted, the next check finds it.
      }
      // What had arrived may have ended while the connection was down.
      request.state = request.state === "held" || request.state === "sent" ? "sent" : "done";
    }
    schedule();
  });

  // JupyterLab gives up every request when the kernel restarts.
  kernel.statusChanged.connect((_, status) => {
    if (status === "restarting" || status === "autorestarting" || status === "dead") outstanding.clear();
  });
  kernel.disposed.connect(() => clearTimeout(timer));
}

/** Gives `undefined` if the kernel or its server does not know the request. */
function receiptsOf(
  kernel: Kernel.IKernelConnection,
  ids: string[],
): Promise<readonly Receipt[] | "silence" | undefined> {
  return new Promise((resolve) => {
    const limit = setTimeout(() => resolve("silence"), SILENCE_MS);
    void requestControl<ReceiptsReply>(kernel, RECEIPTS_REQUEST, { ids }, { quiet: true }).then((reply) => {
      clearTimeout(limit);
      resolve(reply?.content.receipts);
    });
  });
}
