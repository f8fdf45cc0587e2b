import { readFileSync } from "node:fs";
import { getHashes } from "node:crypto";

const CHANNELS = ["shell", "control", "stdin", "iopub", "hb"] as const;

export type Channel = (typeof CHANNELS)[number];

/** Where the kernel listens, and how it signs. An empty key means that messages are not signed. */
export interface Connection {
  readonly addresses: Readonly<Record<Channel, string>>;
  readonly key: string;
  readonly hash: string;
  /** The keys with which CurveZMQ encrypts every channel, if Jupyter asks for that. */
  readonly curve?: { readonly publicKey: string; readonly secretKey: string };
}

/** Reads the connection file that Jupyter wrote. Throws an error that names the file and what is wrong with it. */
export function readConnection(path: string): Connection {
  try {
    return parseConnection(JSON.parse(readFileSync(path, "utf8")) as Record<string, unknown> | null);
  } catch (error) {
    throw new Error(`cannot use the connection file ${path}: ${(error as Error).message}`, { cause: error });
  }
}

function parseConnection(fields: Record<string, unknown> | null): Connection {
  const { transport = "tcp", ip = "127.0.0.1", key, signature_scheme: scheme = "hmac-sha256" } = fields ?? {};
  if (transport !== "tcp" && transport !== "ipc") throw new Error('"transport" must be "tcp" or "ipc".');
  if (typeof ip !== "string") throw new Error('"ip" must be a string.');
  if (typeof key !== "string") throw new Error('"key" must be a string, which is empty for unsigned messages.');
  const hash = String(scheme).replace(/^hmac-/, "");
  if (key !== "" && !getHashes().includes(hash)) throw new Error(`the signature scheme "${hash}" is not known.`);

  const addressOf = (channel: Channel): string => {
    const port = fields?.[`${channel}_port`];
    if (typeof port !== "number" || !Number.isInteger(port) || port < 1) {
      throw new Error(`"${channel}_port" must be a positive integer.`);
    }
    if (transport === "ipc") return `ipc://${ip}-${port}`;
    // ZeroMQ binds to addresses and interfaces, not to host names.
    return `tcp://${ip === "localhost" ? "127.0.0.1" : /^[^[]*:/.test(ip) ? `[${ip}]` : ip}:${port}`;
  };
  const addresses = Object.fromEntries(CHANNELS.map((channel) => [channel, addressOf(channel)]));
  return { addresses: addresses as Connection["addresses"], key, hash, curve: curveKeysOf(fields ?? {}) };
}

function curveKeysOf({
  curve_publickey: publicKey,
  curve_secretkey: secretKey,
}: Record<string, unknown>): Connection["curve"] {
  if (publicKey == null && secretKey == null) return undefined;
  const isKey = (text: unknown): text is string => typeof text === "string" && /^[!-~]{40}$/.test(text);
  if (isKey(publicKey) && isKey(secretKey)) return { publicKey, secretKey };
  throw new Error('"curve_publickey" and "curve_secretkey" must both be keys of 40 characters.');
}
