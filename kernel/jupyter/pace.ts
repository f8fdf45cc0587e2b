/** How fast output may be sent, which depends on who started the kernel. */
import { basename } from "node:path";

/** A burst that may be sent at once, and the rate at which that allowance comes back. */
export interface Allowance {
  readonly burst: number;
  readonly perSecond: number;
}

export interface Pace {
  readonly messages: Allowance;
  readonly streamBytes: Allowance;
}

/** Jupyter Server drops output above 3,000 messages or 3 MB of stream text in three seconds. */
export const SERVER_PACE: Pace = {
  messages: { burst: 900, perSecond: 600 },
  streamBytes: { burst: 700_000, perSecond: 500_000 },
};

/**
 * Other clients drop nothing, but see an interrupt only when they have read all that came before it. A client written
 * in Python reads a few thousand messages a second.
 */
export const DIRECT_PACE: Pace = {
  messages: { burst: 2_000, perSecond: 2_500 },
  streamBytes: { burst: 32_000_000, perSecond: 4_000_000 },
};

/** How a server or a gateway names the connection file of each of its kernels. */
const SERVER_FILE = /^kernel-[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\.json$/;

/** The pace for this kernel. Jupyter Server sets the variable only for a notebook's or a console's kernel. */
export function choosePace(connectionFile: string, env: NodeJS.ProcessEnv): Pace {
  return env.JPY_SESSION_NAME !== undefined || SERVER_FILE.test(basename(connectionFile)) ? SERVER_PACE : DIRECT_PACE;
}
