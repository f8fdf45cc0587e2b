/** What keeps messages whole on their way through a gateway, which may drop a connection or mangle what it relays. */

/** Asks, on the control channel, what became of some shell requests. The replies of answered ones are sent again. */
export const RECEIPTS_REQUEST = "gramian_receipts_request";

export type Receipt = "unknown" | "pending" | "answered";

export interface ReceiptsRequest {
  readonly ids: readonly string[];
}

export interface ReceiptsReply {
  readonly status: "ok";
  /** One for each id. */
  readonly receipts: readonly Receipt[];
}

/**
 * A control request with `relayed: true` says that a gateway may be on the way, which passes on only text, and at most
 * 10 MiB of it at once. If its reply has buffers or is large, it comes as several replies with this content instead.
 */
export interface ReplyPart {
  readonly status: "part";
  /** The lengths of the reply's JSON and of each buffer. Those bytes, joined, are what the parts hold. */
  readonly lengths: readonly number[];
  /** Where this part's bytes go. */
  readonly offset: number;
  readonly base64: string;
}
