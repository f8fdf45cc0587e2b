import { Notification } from "@jupyterlab/apputils";
import type { Kernel } from "@jupyterlab/services";
import { UUID } from "@lumino/coreutils";
import {
  CALL_REQUEST,
  type CallHelp,
  type CallReply,
  type CellDiagnostic,
  CHECK_REQUEST,
  type CheckReply,
  type EditorCell,
  type EditorReply,
  type Hover,
  HOVER_REQUEST,
  type HoverReply,
  type Member,
  MEMBERS_REQUEST,
  type MembersReply,
  type ShapeHint,
} from "../../../wire/editor";
import { requestControl } from "../control";
import type { Answer } from "./schedule";

const NOTICE_MS = 10_000;

/** What a check has found in one cell. */
export interface Finding {
  readonly diagnostics: readonly CellDiagnostic[];
  readonly hints: readonly ShapeHint[];
}

/** Puts one document's questions to its kernel. */
export class Questions {
  private readonly document = UUID.uuid4();
  private readonly reported = new Set<string>();

  constructor(private readonly kernel: () => Kernel.IKernelConnection | undefined) {}

  /** A check that fails counts as finding nothing, so that it is not asked for again and again. */
  async check(cells: readonly EditorCell[], targets: readonly string[], wantsHints: boolean): Promise<Answer<Finding>> {
    const reply = await this.ask<CheckReply>(CHECK_REQUEST, { cells, targets, wantsHints });
    if (reply?.status === "ok") {
      const found = Object.entries(reply.diagnostics);
      return Object.fromEntries(
        found.map(([id, diagnostics]) => [id, { diagnostics, hints: reply.hints?.[id] ?? [] }]),
      );
    }
    if (reply?.status !== "error") return undefined;
    if (!this.reported.has(reply.evalue)) {
      this.reported.add(reply.evalue);
      Notification.warning(`Cells could not be checked. ${reply.evalue}`, { autoClose: NOTICE_MS });
    }
    return {};
  }

  /** This and the next two ask about a place in the last of `cells`. */
  async hover(cells: readonly EditorCell[], offset: number): Promise<Hover | undefined> {
    return (await this.askAt<HoverReply>(HOVER_REQUEST, cells, offset))?.hover;
  }

  async members(cells: readonly EditorCell[], offset: number): Promise<readonly Member[]> {
    return (await this.askAt<MembersReply>(MEMBERS_REQUEST, cells, offset))?.members ?? [];
  }

  async call(cells: readonly EditorCell[], offset: number): Promise<CallHelp | undefined> {
    return (await this.askAt<CallReply>(CALL_REQUEST, cells, offset))?.call;
  }

  private async askAt<Reply>(type: string, cells: readonly EditorCell[], offset: number): Promise<Reply | undefined> {
    const reply = await this.ask<Reply>(type, { cells, target: cells.at(-1)?.id, offset });
    return reply?.status === "ok" ? reply : undefined;
  }

  private async ask<Reply>(type: string, fields: object): Promise<EditorReply<Reply> | undefined> {
    const kernel = this.kernel();
    // Otherwise requests would pile up until the connection is back, when all is checked afresh.
    if (kernel?.connectionStatus !== "connected") return undefined;
    return (await requestControl<EditorReply<Reply>>(kernel, type, { document: this.document, ...fields }))?.content;
  }
}
