import type { ISessionContext } from "@jupyterlab/apputils";
import { type Kernel, KernelMessage } from "@jupyterlab/services";
import { Signal } from "@lumino/signaling";
import type { RunTimeFault } from "../../../wire/editor";
import { WIRE_VERSION } from "../../../wire/version";
import { isGramian } from "../control";

/** A request to run code. Notebooks name the cell; consoles do not. */
export interface Run {
  readonly code: string;
  readonly cellId?: string;
}

export interface KernelListener {
  /** A Gramian kernel has come or gone. */
  onKernelReplaced(): void;
  /** What the kernel knows may have changed, or a request to it may have been lost. */
  onKernelChanged(): void;
  /** Gives the id of the cell that is being run, if it is one of the listener's. */
  onRun(run: Run): string | undefined;
  onFault(fault: RunTimeFault, cellId: string): void;
}

const FRESH_STATUSES: readonly Kernel.Status[] = ["starting", "restarting", "autorestarting"];

/** Follows a session's kernel, for as long as it is Gramian. It sends nothing. */
export class KernelWatch {
  /** Absent unless the session has a living Gramian kernel. */
  kernel: Kernel.IKernelConnection | undefined;
  /** The cells that await a reply, by the id of their request. */
  private readonly running = new Map<string, string>();
  private isFresh = false;
  private isDisposed = false;

  constructor(
    private readonly context: ISessionContext,
    private readonly listener: KernelListener,
  ) {
    context.kernelChanged.connect(this.identify, this);
    context.statusChanged.connect(this.onStatus, this);
    void context.ready.then(() => this.identify());
  }

  dispose(): void {
    this.isDisposed = true;
    this.kernel = undefined;
    Signal.clearData(this);
  }

  private async identify(): Promise<void> {
    const kernel = this.context.session?.kernel ?? undefined;
    if (kernel !== this.kernel) this.follow(undefined);
    if ((await isGramian(kernel)) && kernel === this.context.session?.kernel) this.follow(kernel);
  }

  private follow(kernel: Kernel.IKernelConnection | undefined): void {
    if (this.isDisposed || kernel === this.kernel) return;
    if (this.kernel) Signal.disconnectBetween(this.kernel, this);
    this.kernel = kernel;
    this.running.clear();
    kernel?.anyMessage.connect(this.onMessage, this);
    kernel?.connectionStatusChanged.connect(this.onConnectionStatus, this);
    this.listener.onKernelReplaced();
  }

  private onStatus(_: unknown, status: Kernel.Status): void {
    const wasFresh = this.isFresh;
    this.isFresh = FRESH_STATUSES.includes(status);
    if (status === "dead") this.follow(undefined);
    else if (this.isFresh) this.running.clear();
    else if (wasFresh && this.kernel) this.listener.onKernelChanged();
    else if (wasFresh) void this.identify();
  }

  private onConnectionStatus(_: unknown, status: Kernel.ConnectionStatus): void {
    if (status === "connected") this.listener.onKernelChanged();
  }

  private onMessage(_: unknown, { msg }: Kernel.IAnyMessageArgs): void {
    const { header, parent_header: parent, metadata } = msg;
    if (header.msg_type === "execute_request") {
      const { code } = (msg as KernelMessage.IExecuteRequestMsg).content;
      const cellId = this.listener.onRun({ code, cellId: metadata.cellId as string | undefined });
      if (cellId !== undefined) this.running.set(header.msg_id, cellId);
    } else if (KernelMessage.isExecuteReplyMsg(msg)) {
      const cellId = this.running.get(msg.parent_header.msg_id);
      this.running.delete(msg.parent_header.msg_id);
      const fault = metadata.gramian as unknown as RunTimeFault | undefined;
      if (cellId !== undefined && fault?.version === WIRE_VERSION) this.listener.onFault(fault, cellId);
    } else if (KernelMessage.isStatusMsg(msg) && msg.content.execution_state === "idle") {
      // Unlike replies, statuses also tell of what other notebooks and consoles run on this kernel.
      if ("msg_type" in parent && parent.msg_type === "execute_request") this.listener.onKernelChanged();
    }
  }
}
