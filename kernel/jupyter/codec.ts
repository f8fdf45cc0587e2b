import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";

export const PROTOCOL_VERSION = "5.3";

const DELIMITER = Buffer.from("<IDS|MSG>");

export type Fields = Readonly<Record<string, unknown>>;

export interface Header extends Fields {
  readonly msg_id: string;
  readonly msg_type: string;
}

/** A message whose signature has been verified. */
export interface Incoming {
  /** The routing frames that lead back to the sender. */
  readonly identities: readonly Buffer[];
  readonly header: Header;
  readonly parent: Fields;
  readonly content: Fields;
}

export interface Outgoing {
  readonly type: string;
  readonly content: object;
  readonly parent?: Header;
  readonly metadata?: object;
  readonly buffers?: readonly Uint8Array[];
  /** The message's id, when the sender needs to know it. */
  readonly id?: string;
}

/** Turns messages into signed frames and back. */
export class Codec {
  private readonly session = randomUUID();
  private readonly seenSignatures = new Set<string>();

  constructor(
    private readonly key: string,
    private readonly hash: string,
  ) {}

  encode(identities: readonly Buffer[], message: Outgoing): Uint8Array[] {
    const header = {
      msg_id: message.id ?? randomUUID(),
      msg_type: message.type,
      session: this.session,
      username: "kernel",
      date: new Date().toISOString(),
      version: PROTOCOL_VERSION,
    };
    const parts = [header, message.parent ?? {}, message.metadata ?? {}, message.content].map((part) =>
      Buffer.from(toWellFormedJson(part)),
    );
    return [...identities, DELIMITER, Buffer.from(this.sign(parts)), ...parts, ...(message.buffers ?? [])];
  }

  /** Throws when the frames are malformed, wrongly signed, or a repeat of an earlier message. */
  decode(frames: readonly Buffer[]): Incoming {
    const start = frames.findIndex((frame) => frame.equals(DELIMITER));
    if (start < 0 || frames.length < start + 6) throw new Error("frames are missing");
    const parts = frames.slice(start + 2, start + 6);
    if (this.key !== "") this.verify(frames[start + 1], parts);
    const [header, parent, , content] = parts.map(parseObject);
    if (typeof header.msg_id !== "string" || typeof header.msg_type !== "string") {
      throw new Error("its header has no msg_id or msg_type");
    }
    return { identities: frames.slice(0, start), header: header as Header, parent, content };
  }

  private sign(parts: readonly Buffer[]): string {
    if (this.key === "") return "";
    const hmac = createHmac(this.hash, this.key);
    for (const part of parts) hmac.update(part);
    return hmac.digest("hex");
  }

  private verify(signature: Buffer, parts: readonly Buffer[]): void {
    const expected = this.sign(parts);
    if (signature.length !== expected.length || !timingSafeEqual(signature, Buffer.from(expected))) {
      throw new Error("its signature is wrong");
    }
    if (this.seenSignatures.has(expected)) throw new Error("it is a replay");
    this.seenSignatures.add(expected);
  }
}

function parseObject(frame: Buffer): Fields {
  const value: unknown = JSON.parse(frame.toString());
  if (typeof value !== "object" || Array.isArray(value)) throw new Error("a frame is not a JSON object");
  return (value ?? {}) as Fields;
}

/** Python cannot encode half a surrogate pair, so one in an output would keep the notebook from being saved. */
function toWellFormedJson(value: object): string {
  const json = JSON.stringify(value);
  if (!json.includes("\\ud")) return json;
  return json.replace(/\\(?:\\|ud[89a-f][0-9a-f]{2})/g, (escape) => (escape === "\\\\" ? escape : "\ufffd"));
}
