import type { Fields, Incoming, Outgoing } from "./codec";

export type Reply = Pick<Outgoing, "content" | "metadata" | "buffers">;

/** Serves one type of message. It gives `undefined` for a type that has no reply. */
export type Handler = (request: Incoming) => Reply | undefined | Promise<Reply | undefined>;

export type Handlers = Readonly<Record<string, Handler>>;

/** A field that must be a string. */
export function textField(content: Fields, name: string): string {
  const value = content[name];
  if (typeof value !== "string") throw new TypeError(`The request's "${name}" must be a string.`);
  return value;
}
