import { Notification } from "@jupyterlab/apputils";
import type { Kernel } from "@jupyterlab/services";
import { UUID } from "@lumino/coreutils";
import {
  CHECK_REQUEST,
  type CheckReply,
  type EditorCell,
  type EditorReply,
  type Hover,
  HOVER_REQUEST,
  type HoverReply,
} from "../../../wire/editor";
import { requestControl } from "../control";
import type { Answer } from "./schedule";

const NOTICE_MS = 10_000;

/** Puts one document's questions to its kernel. */
export class Questions {
  private readonly document = UUID.uuid4();
  private readonly reported = new Set<string>();

  constructor(private readonly kernel: () => Kernel.IKernelConnection | undefined) {}

  /** A check that fails counts as finding nothing, so that it is not asked for again and again. */
  async check(cells: readonly EditorCell[], targets: readonly string[]): Promise<Answer> {
    const reply = await this.ask<CheckReply>(CHECK_REQUEST, { cells, targets });
    if (reply?.status !== "error") return reply?.status === "ok" ? reply.diagnostics : undefined;
    if (!this.reported.has(reply.evalue)) {
      this.reported.add(reply.evalue);
      Notification.warning(`Cells could not be checked. ${reply.evalue}`, { autoClose: NOTICE_MS });
    }
    return {};
  }

  /** Describes a place in the last of `cells`. */
  async hover(cells: readonly EditorCell[], offset: number): Promise<Hover | undefined> {
    const reply = await this.ask<HoverReply>(HOVER_REQUEST, { cells, target: cells.at(-1)?.id, offset });
    return reply?.status === "ok" ? reply.hover : undefined;
  }

  private async ask<Reply>(type: string, fields: object): Promise<EditorReply<Reply> | undefined> {
    const kernel = this.kernel();
    // Otherwise requests would pile up until the connection is back, when all is checked afresh.
    if (kernel?.connectionStatus !== "connected") return undefined;
    return (await requestControl<EditorReply<Reply>>(kernel, type, { document: this.document, ...fields }))?.content;
  }
}
