import type { ISessionContext } from "@jupyterlab/apputils";
import { type ICellModel, isCodeCellModel } from "@jupyterlab/cells";
import type { ConsolePanel } from "@jupyterlab/console";
import type { NotebookPanel } from "@jupyterlab/notebook";
import type { IRenderMimeRegistry } from "@jupyterlab/rendermime";
import { KernelMessage } from "@jupyterlab/services";
import { Signal } from "@lumino/signaling";
import { GRID_REQUEST, type GridQuery, type GridReply } from "../../../wire/grid";
import { type ControlReply, isGramian, requestControl } from "../control";
import { idsIn, Ledger } from "./ledger";
import type { KernelLink } from "./sources";

/** The notebook or console that grids are shown in: their way to its kernel, and the account of what they hold there. */
export class Host implements KernelLink {
  readonly changed = new Signal<this, void>(this);
  readonly ledger: Ledger;

  constructor(
    readonly rendermime: IRenderMimeRegistry,
    private readonly context: ISessionContext,
    cells: () => Iterable<ICellModel>,
  ) {
    this.ledger = new Ledger(this, () => (context.isDisposed ? undefined : outputIds(cells())));
    context.kernelChanged.connect(() => this.onKernelChanged());
    context.connectionStatusChanged.connect(() => this.changed.emit());
    context.statusChanged.connect((_, status) => {
      if (status === "restarting" || status === "autorestarting" || status === "dead") this.changed.emit();
    });
    // An output may be cleared before it is ever drawn.
    context.iopubMessage.connect((_, message) => {
      const isOutput =
        KernelMessage.isExecuteResultMsg(message) ||
        KernelMessage.isDisplayDataMsg(message) ||
        KernelMessage.isUpdateDisplayDataMsg(message);
      if (isOutput && message.parent_header.session === context.session?.kernel?.clientId) {
        this.ledger.add(idsIn(message.content.data));
      }
    });
  }

  async request(query: GridQuery): Promise<ControlReply<GridReply> | undefined> {
    const kernel = this.context.session?.kernel;
    return kernel?.connectionStatus === "disconnected" ? undefined : requestControl(kernel, GRID_REQUEST, query);
  }

  /** Whether the kernel has a comm open. One that this page has not seen is asked about, which waits for a busy kernel. */
  async hasComm(id: string): Promise<boolean> {
    await this.context.ready;
    const kernel = this.context.session?.kernel;
    if (!kernel || kernel.hasComm(id)) return Boolean(kernel);
    const reply = await kernel.requestCommInfo({}).catch(() => undefined);
    return reply?.content.status === "ok" && Object.hasOwn(reply.content.comms, id);
  }

  private async onKernelChanged(): Promise<void> {
    this.changed.emit();
    // AG Grid is large, so it is fetched while the user types, and only for those who will need it.
    if (await isGramian(this.context.session?.kernel)) await import("./view");
  }
}

function outputIds(cells: Iterable<ICellModel>): string[] {
  return [...cells]
    .filter(isCodeCellModel)
    .flatMap(({ outputs }) => Array.from({ length: outputs.length }, (_, i) => idsIn(outputs.get(i).data)).flat());
}

/** Finds a renderer's host by its URL resolver, which each document has one of and all of its views share. */
class Hosts {
  private readonly byResolver = new WeakMap<object, Host>();

  addNotebook({ content, context }: NotebookPanel): void {
    const host = this.add(content.rendermime, context.sessionContext, () => context.model.cells);
    context.model.contentChanged.connect(() => host?.ledger.review());
  }

  addConsole({ console, sessionContext }: ConsolePanel): void {
    this.add(console.rendermime, sessionContext, () => [...console.cells].map((cell) => cell.model));
  }

  find(resolver: object | null): Host | undefined {
    return resolver ? this.byResolver.get(resolver) : undefined;
  }

  private add(
    rendermime: IRenderMimeRegistry,
    context: ISessionContext,
    cells: () => Iterable<ICellModel>,
  ): Host | undefined {
    const { resolver } = rendermime;
    if (!resolver || this.byResolver.has(resolver)) return undefined;
    const host = new Host(rendermime, context, cells);
    this.byResolver.set(resolver, host);
    return host;
  }
}

/** Those of all open documents. Grids and pictures share them. */
export const hosts = new Hosts();
