import { type Receipt, RECEIPTS_REQUEST, type ReplyPart } from "../../wire/delivery";
import { WIRE_VERSION } from "../../wire/version";
import type { Incoming, Outgoing } from "./codec";
import { type RequestChannel, Transport } from "./transport";

const REPLIES_KEPT = 200;
const GATEWAY_BYTES = 10 * 2 ** 20;
/** As base64, and with its envelope, this stays under a gateway's limit. */
const PART_BYTES = 2 ** 22;
/** A gateway's Python escapes each character outside ASCII, which makes it up to three times as long. */
const WHOLE_BYTES = 2 ** 21;

/** A transport over which the extension can send a request again with no harm, and get any reply through a gateway. */
export class ReliableTransport extends Transport {
  private readonly receipts = new Map<string, Receipt>();
  /** The latest replies on the shell channel, by the id of their request. */
  private readonly replies = new Map<string, [Incoming, Outgoing]>();
  private isRelayed = false;

  override listen(receive: (channel: RequestChannel, message: Incoming) => void): Promise<void> {
    return super.listen((channel, message) => {
      const { msg_id: id, msg_type: type } = message.header;
      this.isRelayed ||= channel === "control" && message.content.relayed === true;
      if (channel === "control" && type === RECEIPTS_REQUEST) return this.giveReceipts(message);
      if (channel === "shell" && type.endsWith("_request")) {
        if (this.receipts.has(id) && type === "execute_request") return;
        this.receipts.set(id, "pending");
      }
      receive(channel, message);
    });
  }

  override async reply(channel: RequestChannel, request: Incoming, message: Outgoing): Promise<boolean> {
    if (channel === "shell") this.remember(request, message);
    const messages = channel === "control" && request.content.relayed === true ? inParts(message) : [message];
    return (await Promise.all(messages.map((part) => super.reply(channel, request, part)))).every(Boolean);
  }

  /** An output that is too large would break the connection, and the cell would never be seen to end. */
  override broadcast(message: Outgoing): void {
    const isOutput = /^(execute_result|(update_)?display_data)$/.test(message.type);
    const bytes = this.isRelayed && isOutput ? relayedBytes(message.content) : 0;
    if (bytes < GATEWAY_BYTES) return super.broadcast(message);
    const note = `This output of ${Math.ceil(bytes / 2 ** 20)} MiB is not shown, since a gateway passes on at most 10. Show less, or write it to a file.`;
    super.broadcast({ ...message, content: { ...message.content, data: { "text/plain": note }, metadata: {} } });
  }

  private remember(request: Incoming, reply: Outgoing): void {
    this.receipts.set(request.header.msg_id, "answered");
    this.replies.set(request.header.msg_id, [request, reply]);
    if (this.replies.size > REPLIES_KEPT) this.replies.delete(this.replies.keys().next().value as string);
  }

  private giveReceipts(request: Incoming): void {
    const ids = Array.isArray(request.content.ids) ? (request.content.ids as string[]) : [];
    for (const id of new Set(ids)) {
      const kept = this.replies.get(id);
      if (kept) void super.reply("shell", ...kept);
    }
    const content = {
      status: "ok",
      version: WIRE_VERSION,
      receipts: ids.map((id) => this.receipts.get(id) ?? "unknown"),
    };
    void super.reply("control", request, { type: RECEIPTS_REQUEST.replace(/request$/, "reply"), content });
  }
}

/** With an envelope, and with six bytes for each character outside ASCII. */
function relayedBytes(content: object): number {
  const json = JSON.stringify(content);
  return 1000 + json.length + 5 * json.replace(/[\0-\x7f]+/g, "").length;
}

function inParts(message: Outgoing): Outgoing[] {
  const pieces = [Buffer.from(JSON.stringify(message.content)), ...(message.buffers ?? [])];
  if (pieces.length === 1 && pieces[0].length <= WHOLE_BYTES) return [message];
  const bytes = Buffer.concat(pieces);
  const lengths = pieces.map(({ length }) => length);
  return Array.from({ length: Math.ceil(bytes.length / PART_BYTES) }, (_, k) => {
    const offset = k * PART_BYTES;
    const content: ReplyPart = {
      status: "part",
      lengths,
      offset,
      base64: bytes.toString("base64", offset, offset + PART_BYTES),
    };
    return { type: message.type, content };
  });
}
