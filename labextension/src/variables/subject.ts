import type { ISessionContext } from "@jupyterlab/apputils";
import type { Kernel, KernelMessage } from "@jupyterlab/services";
import { Signal } from "@lumino/signaling";
import { GRID_REQUEST, type GridQuery, type GridReply } from "../../../wire/grid";
import { VARIABLES_REQUEST, type VariablesQuery, type VariablesReply } from "../../../wire/variables";
import { type ControlReply, requestControl } from "../control";
import { KernelWatch } from "../editor/kernel-watch";
import type { KernelLink } from "../grid/sources";

/** The pause after a run that shows that no other is coming straight behind it. */
const SETTLING_MS = 120;

/** A notebook or console whose variables can be looked at. It sends nothing unless it is asked. */
export class Subject implements KernelLink {
  /** The kernel was replaced. */
  readonly changed = new Signal<this, void>(this);
  /** The variables may have changed. */
  readonly outdated = new Signal<this, void>(this);
  /** Goes up whenever code starts or stops running, so that long work can give way to it. */
  epoch = 0;
  private readonly watch: KernelWatch;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(readonly context: ISessionContext) {
    this.watch = new KernelWatch(context, {
      onKernelReplaced: () => {
        this.changed.emit();
        this.outdate();
      },
      onKernelChanged: () => this.outdate(),
      onRun: () => undefined,
      onFault: () => undefined,
    });
    context.iopubMessage.connect(this.onMessage, this);
  }

  /** Absent unless it is Gramian. */
  get kernel(): Kernel.IKernelConnection | undefined {
    return this.watch.kernel;
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.watch.dispose();
    Signal.clearData(this);
  }

  async ask<Query extends VariablesQuery>(query: Query): Promise<VariablesReply<Query["action"]> | undefined> {
    return (await this.send<VariablesReply<Query["action"]>>(VARIABLES_REQUEST, query))?.content;
  }

  request(query: GridQuery): Promise<ControlReply<GridReply> | undefined> {
    return this.send(GRID_REQUEST, query);
  }

  private async send<Content>(type: string, query: object): Promise<ControlReply<Content> | undefined> {
    return this.kernel?.connectionStatus === "connected" ? requestControl(this.kernel, type, query) : undefined;
  }

  private outdate(): void {
    this.epoch++;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.outdated.emit(), SETTLING_MS);
  }

  private onMessage(_: unknown, { header, parent_header: parent, content }: KernelMessage.IMessage): void {
    const { execution_state: state, event } = content as { execution_state?: string; event?: string };
    const hasMoved = state === "idle" && "msg_type" in parent && parent.msg_type === "comm_msg";
    if (hasMoved || (header.msg_type === "debug_event" && event === "stopped")) this.outdate();
    if (header.msg_type !== "execute_input") return;
    this.epoch++;
    clearTimeout(this.timer);
  }
}
